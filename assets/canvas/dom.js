// Element builders. Text always goes in as text, never as markup.

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) element.setAttribute(name, value);
  }
  element.append(...children.filter((child) => child != null && child !== false));
  return element;
}

export function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

export function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function button(label, onclick, attributes = {}) {
  return html("button", { type: "button", onclick, ...attributes }, label);
}

export function isTyping(event) {
  const target = event.composedPath()[0];
  const field = ["INPUT", "TEXTAREA", "SELECT"].includes(target.tagName);
  return field || target.isContentEditable;
}

export const dataOf = (component) => JSON.parse(new TextDecoder().decode(component.data));

// Streamlit calls a component's function on every change of its data. Keeping the instance on
// the parent keeps zoom, focus and running animations.
export function mount(component, Widget) {
  const parent = component.parentElement;
  parent.widget ??= new Widget(parent);
  parent.widget.send = component.setStateValue;
  parent.widget.update(dataOf(component));
}
