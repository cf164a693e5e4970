// A field that floats over the canvas and asks for one name.

/**
 * @typedef {object} Asking
 * @property {string} label
 * @property {string} value
 * @property {string[]} suggestions
 * @property {(name: string) => void} done Gets a name that is neither empty nor the old one.
 * @property {() => void} leave Takes the keyboard back.
 */

/**
 * @param {HTMLElement} parent
 * @param {[number, number]} middle In pixels from the parent's corner.
 * @param {Asking} asking
 */
export function askForName(parent, [x, y], { label, value, suggestions, done, leave }) {
  const field = Object.assign(document.createElement("input"), { value, className: "name" });
  field.placeholder = field.ariaLabel = label;
  field.style.left = `${Math.max(90, Math.min(x, parent.clientWidth - 90))}px`;
  field.style.top = `${Math.max(60, Math.min(y, parent.clientHeight - 60))}px`;
  const list = Object.assign(document.createElement("datalist"), { id: "suggested-names" });
  list.append(...suggestions.map((name) => new Option(name, name)));
  if (suggestions.length) field.setAttribute("list", list.id);
  let open = true;
  /** @param {string} name */
  const close = (name) => {
    if (!open) return;
    open = false;
    field.remove();
    list.remove();
    if (name && name !== value.trim()) done(name);
  };
  field.addEventListener("blur", () => close(field.value.trim()));
  field.addEventListener("keydown", (event) => {
    if (event.isComposing || !["Enter", "Escape"].includes(event.key)) return;
    close(event.key === "Enter" ? field.value.trim() : "");
    leave();
  });
  parent.append(field, list);
  field.focus();
  field.select();
}
