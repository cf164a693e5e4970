// What lies next to a box: on screen, and along its arrows.
/** @import { Box, Link, Point, Scene } from "./scene_types.js" */

/** @type {Record<string, Point | undefined>} */
export const HEADINGS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const MAX_NAMED = 8;

// An opened cluster is reached at its title.
const anchor = (/** @type {Box} */ { x, y, h, open }) => [x, open ? y - h / 2 : y];

/**
 * The nearest box that way, with a liking for those straight ahead.
 * @param {Box[]} nodes @param {Box} from @param {Point} heading
 */
export function nextBox(nodes, from, [right, down]) {
  const [x, y] = anchor(from);
  const scored = nodes.flatMap((node) => {
    const [dx, dy] = [anchor(node)[0] - x, anchor(node)[1] - y];
    const [ahead, aside] = [dx * right + dy * down, Math.abs(dx * down - dy * right)];
    return ahead > 0 ? [{ node, score: Math.hypot(ahead, 2 * aside) * (aside > 2 * ahead ? 3 : 1) }] : [];
  });
  return scored.sort((a, b) => a.score - b.score).at(0)?.node;
}

/**
 * A box's links, those that leave it first. An opened cluster has those of all that is in it.
 * @param {Scene} scene @param {Box} box
 */
export function linksOf({ nodes, links }, box) {
  const own = new Set([box.id]);
  for (const node of nodes) if (node.within && own.has(node.within)) own.add(node.id);
  return [...links.filter((link) => own.has(link.source)), ...links.filter((link) => !own.has(link.source) && own.has(link.target))];
}

/**
 * What a screen reader says after a box's name.
 * @param {Scene} scene @param {Box} box
 */
export function described({ nodes, links }, box) {
  const titles = new Map(nodes.map((node) => [node.id, node.title]));
  const real = links.filter((link) => link.tone !== "absent");
  /** @param {string} kind @param {"source" | "target"} near @param {"source" | "target"} far */
  const ends = (kind, near, far) => real.filter((link) => link.kind === kind && link[near] === box.id).map((link) => titles.get(link[far]));
  /** @type {[string, (string | undefined)[]][]} */
  const clauses = [
    ["In", box.within ? [titles.get(box.within)] : []],
    [`${box.members?.length} variables:`, box.members ?? []],
    ["Arrows from", ends("directed", "target", "source")],
    ["Arrows to", ends("directed", "source", "target")],
    ["Shares a hidden cause with", [...ends("bidirected", "source", "target"), ...ends("bidirected", "target", "source")]],
  ];
  const listed = (/** @type {unknown[]} */ names) =>
    names.slice(0, MAX_NAMED).join("; ") + (names.length > MAX_NAMED ? ` and ${names.length - MAX_NAMED} more` : "");
  return clauses.filter(([, names]) => names.length).map(([words, names]) => `${words} ${listed(names)}.`).join(" ");
}
