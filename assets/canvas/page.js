// What every page needs from the browser.
import { dataOf } from "./dom.js";

// A tab at the bottom of the window would open out of sight.
function revealTab(event) {
  const tab = event.target.closest?.('[role="tab"]');
  const top = tab?.getBoundingClientRect().top;
  if (top > innerHeight * 0.75) tab.closest('[data-testid="stMain"]').scrollBy(0, top - innerHeight * 0.45);
}

export default (component) => {
  const data = dataOf(component);
  // By this cookie the server finds the browser's recent work.
  document.cookie = `${data.name}=${data.token}; max-age=34560000; path=/; samesite=strict`;
  document.addEventListener("click", revealTab, true);
  return () => document.removeEventListener("click", revealTab, true);
};
