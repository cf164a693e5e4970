// Groups in the editor: what can be done with a selection, and how that shows before it is saved.

/** @typedef {{ id: string, group?: string, colour?: string }} Variable */
/**
 * @typedef {{ type: "group", names: string[], title: string }
 *   | { type: "ungroup", names: string[] }
 *   | { type: "regroup", old: string, title: string }} GroupEdit
 */
/**
 * @typedef {object} GroupEditor
 * @property {(edit: GroupEdit) => void} edit
 * @property {(value: string, done: (title: string) => void) => void} askGroup
 */

/**
 * @param {GroupEditor} editor
 * @param {Variable[]} selected
 */
export function groupActions(editor, selected) {
  if (!selected.length) return [];
  const names = selected.map((variable) => variable.id);
  const [old, ...others] = new Set(selected.map((variable) => variable.group));
  const actions = [
    {
      label: "Group",
      key: "g",
      help: "Name a theme, such as Lifestyle, that the summary should keep together",
      run: () => editor.askGroup("", (title) => editor.edit({ type: "group", names, title })),
    },
  ];
  if (old && !others.length) {
    const run = () => editor.askGroup(old, (title) => editor.edit({ type: "regroup", old, title }));
    actions.push({ label: "Rename group", key: "n", help: `Give “${old}” another name`, run });
  }
  if (old || others.length) {
    const run = () => editor.edit({ type: "ungroup", names });
    actions.push({ label: "Ungroup", key: "u", help: "Take the selection out of its groups", run });
  }
  return actions;
}

/**
 * A new group has no colour until the server has given it one.
 * @template {{ nodes: Variable[] }} Scene
 * @param {Scene} scene
 * @param {GroupEdit} edit
 * @returns {Scene}
 */
export function withGroupEdit(scene, edit) {
  const group = edit.type === "ungroup" ? undefined : edit.title;
  const colour = group && scene.nodes.find((node) => node.group === group)?.colour;
  /** @param {Variable} node */
  const edited = (node) => {
    if (edit.type === "regroup") return node.group === edit.old ? { ...node, group, colour: colour ?? node.colour } : node;
    return edit.names.includes(node.id) ? { ...node, group, colour } : node;
  };
  return { ...scene, nodes: scene.nodes.map(edited) };
}
