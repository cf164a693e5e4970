// What can be done with the editor's selection: a button for each action, and its key.
import { button, html } from "./dom.js";
import { groupActions } from "./grouping.js";

const HINT =
  "Double-click to add a variable. Drag one onto another to draw an arrow, or onto free space to move it. " +
  "Click to select; Shift selects several, to group them.";
const ROLE_HELP = {
  exposure: "The cause that you are studying",
  outcome: "The effect that you are studying",
  latent: "Not measured, so it cannot be adjusted for",
};

export function actions(editor) {
  const nodes = editor.selected.nodes.map((id) => editor.canvas.nodes.get(id));
  const links = editor.selectedLinks();
  const names = editor.selected.nodes;
  const list = [];
  if (nodes.length === 1 && !links.length) {
    list.push({ label: "Rename", key: "F2", run: () => editor.askName(nodes[0]) });
  }
  for (const [role, help] of nodes.length ? Object.entries(ROLE_HELP) : []) {
    const pressed = nodes.every((node) => node.roles?.includes(role));
    const run = () => editor.edit({ type: "role", names, role: pressed ? null : role });
    list.push({ label: role[0].toUpperCase() + role.slice(1), key: role[0], help, pressed, run });
  }
  list.push(...groupActions(editor, nodes));
  if (nodes.length === 2) {
    const run = () => editor.edit({ type: "connect", link: [...names, "directed"] });
    list.push({ label: names.join(" → "), key: "c", help: "Draw this arrow", run });
  }
  if (links.length === 1 && !nodes.length) {
    const [old] = links;
    const [source, target, kind] = old;
    const become = (label, key, link, help) => ({ label, key, help, run: () => editor.relink(old, link) });
    if (kind === "directed") list.push(become("Reverse", "r", [target, source, kind]));
    else list.push(...[[source, target], [target, source]].map((ends) => become(ends.join(" → "), null, [...ends, "directed"])));
    if (kind !== "bidirected") list.push(become("Make bidirected", "b", [source, target, "bidirected"], "A hidden common cause"));
  }
  if (nodes.length || links.length) {
    list.push({ label: "Delete", key: "Delete", run: () => editor.edit({ type: "delete", names, links }) });
  }
  return list;
}

export function toolbar(editor) {
  const buttons = actions(editor).map(({ label, key, help, pressed, run }) =>
    button(label, () => (editor.focus(), run()), {
      title: [help, key && `Key: ${key.length > 1 ? key : key.toUpperCase()}`].filter(Boolean).join(". "),
      "aria-pressed": pressed === undefined ? null : String(pressed),
    }),
  );
  if (editor.selected.nodes.length === 1) {
    const [name] = editor.selected.nodes;
    const description = html("input", {
      value: editor.canvas.nodes.get(name).note ?? "",
      placeholder: "Description",
      "aria-label": "Description",
      onchange: () => editor.edit({ type: "describe", name, text: description.value.trim() }),
      onkeydown: (event) => event.key === "Enter" && editor.focus(),
    });
    buttons.push(description);
  }
  return buttons.length ? buttons : [html("span", {}, HINT)];
}
