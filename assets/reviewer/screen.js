/** The page's parts. Text only ever goes in as text. */

/** @param {string} id @returns {HTMLElement} */
export function part(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no “${id}”.`);
  return found;
}

/** @param {string} id */
export function field(id) {
  return /** @type {HTMLInputElement} */ (part(id));
}

/** @param {string} tag @param {(string | Node)[]} content */
export function element(tag, ...content) {
  const made = document.createElement(tag);
  made.append(...content);
  return made;
}

/** @param {string} word */
export const capitalized = (word) => word.charAt(0).toUpperCase() + word.slice(1);

export const pageData = () => JSON.parse(part("data").textContent ?? "");

/** @param {"welcome" | "claim" | "message"} name @param {string} place */
export function showScreen(name, place = "") {
  for (const id of ["inert", "welcome", "claim", "message"]) part(id).hidden = id !== name;
  part("answers").hidden = name !== "claim";
  part("place").textContent = place;
  part("sheet").scrollTop = 0;
}

/** @param {string} headline @param {string} detail */
export function showMessage(headline, detail) {
  showScreen("message");
  part("headline").textContent = headline;
  part("detail").textContent = detail;
  part("headline").focus();
}

/** @param {string} text */
export function showStatus(text, { trouble = false } = {}) {
  if (part("status").textContent !== text) part("status").textContent = text;
  part("status").classList.toggle("trouble", trouble);
}

/** @param {(name: string) => void} enter */
export function onName(enter) {
  part("welcome").addEventListener("submit", (event) => {
    event.preventDefault();
    enter(field("name").value.trim());
  });
}
