// What every page needs from the browser.
import { dataOf } from "./dom.js";
import { SavingLabel } from "./saving.js";
import { TypedText } from "./typed_text.js";

// A tab at the bottom of the window would open out of sight.
function revealTab(event) {
  const tab = event.target.closest?.('[role="tab"]');
  const top = tab?.getBoundingClientRect().top;
  if (top > innerHeight * 0.75) tab.closest('[data-testid="stMain"]').scrollBy(0, top - innerHeight * 0.45);
}

// Unlike a cookie, this is hidden from pages and servers on the same host's other ports.
function keptSecret(offered) {
  try {
    return (localStorage.dagfoldVisitor ??= offered);
  } catch {
    return offered;
  }
}

export default (component) => {
  const data = dataOf(component);
  document.cookie = `${data.name}=${data.token}; max-age=34560000; path=/; samesite=strict`;
  const saving = (window.dagfoldSaving ??= new SavingLabel());
  const greet = (secret) => component.setStateValue("greeting", { secret, time: Date.now() });
  // Streamlit does not rerun on reconnecting, and a restarted server knows no widget until it does.
  saving.onReconnect = () => greet(null);
  const typed = (window.dagfoldTyped ??= new TypedText());
  saving.onDisconnect = () => typed.hold();
  if (data.connection !== window.dagfoldConnection) setTimeout(() => typed.giveBack());
  window.dagfoldConnection = data.connection;
  saving.show(data.page, data.stored);
  if (data.offer && data.offer !== window.dagfoldOffer) greet(keptSecret(data.offer));
  window.dagfoldOffer = data.offer;
  document.addEventListener("click", revealTab, true);
  return () => document.removeEventListener("click", revealTab, true);
};
