// The key to the colours of a graph's groups.
/** @import { Box } from "./scene_types.js" */
import { button, html } from "./dom.js";

/** @param {Box[]} nodes @returns {{ name: string, colour: string, ids: string[] }[]} */
export function groupsOf(nodes) {
  const grouped = Map.groupBy(nodes.filter((node) => node.group), (node) => node.group ?? "");
  return [...grouped].map(([name, members]) => ({ name, colour: members[0].colour ?? "", ids: members.map((node) => node.id) }));
}

export class GroupKey {
  /** @param {{ light: (ids: string[] | null) => void, choose: (name: string) => void }} handlers */
  constructor(handlers) {
    this.handlers = handlers;
    this.element = html("div", { class: "groups", role: "group", "aria-label": "Groups", hidden: "" });
    this.drawn = "[]";
  }

  /** @param {Box[]} nodes */
  draw(nodes) {
    const groups = groupsOf(nodes);
    if (JSON.stringify(groups) === this.drawn) return;
    this.drawn = JSON.stringify(groups);
    const { light, choose } = this.handlers;
    const entries = groups.map(({ name, colour, ids }) => {
      const [on, off] = [() => light(ids), () => light(null)];
      return button(name, () => choose(name), { style: `--colour: ${colour}`, title: name, onpointerenter: on, onfocus: on, onpointerleave: off, onblur: off });
    });
    this.element.replaceChildren(...entries);
    this.element.hidden = !groups.length;
  }
}
