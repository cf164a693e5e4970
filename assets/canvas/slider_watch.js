// Reads a Streamlit slider as it moves, some hundred milliseconds before the server hears of it.

const THUMB = "input[type=range], [role=slider]";

/**
 * The value of the slider in the container with this key, or null if there is none.
 * @param {string} key
 * @returns {number | null}
 */
export function sliderValue(key) {
  const thumb = document.querySelector(`.st-key-${key} :is(${THUMB})`);
  if (!thumb) return null;
  return Number(thumb instanceof HTMLInputElement ? thumb.value : thumb.getAttribute("aria-valuenow"));
}

/**
 * Calls back whenever the slider may have moved, for as long as `owner` is on the page.
 * @param {string} key
 * @param {Element} owner
 * @param {() => void} moved
 */
export function watchSlider(key, owner, moved) {
  // The whole page is watched, since Streamlit may draw the slider later, or replace it.
  const observer = new MutationObserver((changes) => {
    if (!owner.isConnected) return observer.disconnect();
    if (changes.some(({ target }) => target instanceof Element && target.closest(`.st-key-${key}`))) moved();
  });
  observer.observe(document.body, { subtree: true, childList: true, attributeFilter: ["value", "aria-valuenow", "aria-valuetext"] });
}
