// Routes for links between freely placed nodes. A straight line behind an unrelated node would
// read as a false cause, so such a line bends round it.
import { centre, distance, inside, mix, sample } from "./geometry.js";

const CLEARANCE = 7;
const BENDS = [0, 22, -22, 45, -45, 75, -75, 110, -110, 160, -160, 230, -230];

// Fills in each missing route.
export function routeAround(scene) {
  const byId = new Map(scene.nodes.map((node) => [node.id, node]));
  const pairOf = (link) => JSON.stringify([link.source, link.target].sort());
  const twins = Map.groupBy(scene.links, pairOf);
  const links = scene.links.map((link) => {
    if (link.route) return link;
    const [from, to] = [byId.get(link.source), byId.get(link.target)];
    if (from === to) return { ...link, route: loop(from) };
    const turn = twins.get(pairOf(link)).indexOf(link);
    const side = (link.source < link.target ? 1 : -1) * (turn % 2 ? -1 : 1);
    const arched = link.kind === "bidirected" || twins.get(pairOf(link)).length > 1;
    const bends = arched ? BENDS.filter((bend) => bend > 22 * (turn >> 1)).map((bend) => bend * side) : BENDS;
    return { ...link, route: clearest(from, to, bends, scene.nodes) };
  });
  return { nodes: scene.nodes, links };
}

export function nodesCrossed(route, nodes, ends) {
  const points = sample(route, Math.min(120, 8 + Math.ceil(distance(route[0], route.at(-1)) / 10)));
  const [xs, ys] = [points.map((point) => point[0]), points.map((point) => point[1])];
  const [left, right, top, bottom] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
  const near = (node) =>
    node.x + node.w > left && node.x - node.w < right && node.y + node.h > top && node.y - node.h < bottom;
  return nodes.filter(
    (node) => near(node) && !node.open && !ends.includes(node.id) && points.some((point) => inside(point, node, CLEARANCE)),
  ).length;
}

export function gentleArc(from, to, nodes) {
  const length = distance(centre(from), centre(to));
  const route = clearest(from, to, BENDS.filter((bend) => Math.abs(bend) < length * 0.7), nodes);
  return nodesCrossed(route, nodes, [from.id, to.id]) ? null : route;
}

function clearest(from, to, bends, nodes) {
  let best = null;
  for (const bend of bends) {
    const route = curve(from, to, bend);
    const crossed = nodesCrossed(route, nodes, [from.id, to.id]);
    if (!crossed) return route;
    if (!best || crossed < best.crossed) best = { route, crossed };
  }
  return best.route;
}

function curve(from, to, bend) {
  const [a, b] = [centre(from), centre(to)];
  const length = distance(a, b) || 1;
  const beside = (point, offset) => [
    point[0] + ((b[1] - a[1]) / length) * offset,
    point[1] - ((b[0] - a[0]) / length) * offset,
  ];
  const start = border(from, beside(mix(a, b, 0.3), bend));
  const end = border(to, beside(mix(a, b, 0.7), bend));
  return [start, beside(mix(start, end, 0.3), bend * 0.8), beside(mix(start, end, 0.7), bend * 0.8), end];
}

function border(node, towards) {
  const reach = Math.max(
    Math.abs(towards[0] - node.x) / (node.w / 2 + 1),
    Math.abs(towards[1] - node.y) / (node.h / 2 + 1),
  );
  return mix(centre(node), towards, reach ? 1 / reach : 0);
}

function loop({ x, y, w }) {
  const side = x + w / 2;
  return [[side, y - 8], [side + 45, y - 30], [side + 45, y + 30], [side, y + 8]];
}
