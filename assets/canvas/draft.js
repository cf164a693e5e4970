// Applies an edit to the scene in the browser, so that it shows before the server has answered.
// The server's answer is the truth and replaces the draft.
import { linkId } from "./geometry.js";
import { withGroupEdit } from "./grouping.js";

function labelled(node, name) {
  return { ...node, id: name, title: name, lines: [name], details: [], w: Math.max(40, name.length * 8.4 + 16), h: 29 };
}

const asLink = ([source, target, kind]) => ({ source, target, kind });
const eachNode = (scene, change) => ({ ...scene, nodes: scene.nodes.map(change) });

const DRAFTS = {
  add: (scene, { name, position: [x, y] }) => ({ ...scene, nodes: [...scene.nodes, labelled({ x, y }, name)] }),
  connect: (scene, { link }) => ({ ...scene, links: [...scene.links, asLink(link)] }),
  relink: (scene, { old, link }) => DRAFTS.connect(DRAFTS.delete(scene, { names: [], links: [old] }), { link }),
  move: (scene, { moved }) =>
    eachNode(scene, (node) => {
      const [, x, y] = moved.find(([id]) => id === node.id) ?? [node.id, node.x, node.y];
      return { ...node, x, y };
    }),
  role: (scene, { names, role }) =>
    eachNode(scene, (node) => (names.includes(node.id) ? { ...node, roles: role ? [role] : [] } : node)),
  describe: (scene, { name, text }) => eachNode(scene, (node) => (node.id === name ? { ...node, note: text } : node)),
  group: withGroupEdit,
  ungroup: withGroupEdit,
  regroup: withGroupEdit,
  delete(scene, { names, links }) {
    const gone = links.map(asLink).map(linkId);
    return {
      nodes: scene.nodes.filter((node) => !names.includes(node.id)),
      links: scene.links.filter((link) => !gone.includes(linkId(link))),
    };
  },
  rename(scene, { old, name }) {
    const end = (id) => (id === old ? name : id);
    return {
      nodes: scene.nodes.map((node) => (node.id === old ? labelled(node, name) : node)),
      links: scene.links.map((link) => ({ ...link, source: end(link.source), target: end(link.target) })),
    };
  },
};

export function drafted(scene, edits) {
  const draft = edits.reduce((sofar, edit) => DRAFTS[edit.type]?.(sofar, edit) ?? sofar, scene);
  const nodes = new Map(draft.nodes.map((node) => [node.id, node]));
  const links = draft.links.filter((link) => nodes.has(link.source) && nodes.has(link.target));
  return { nodes: [...nodes.values()], links: [...new Map(links.map((link) => [linkId(link), link])).values()] };
}
