// Points are [x, y]. A route is a cubic spline: a start point, then three points a segment.

export const mix = (a, b, share) => [a[0] + (b[0] - a[0]) * share, a[1] + (b[1] - a[1]) * share];
export const distance = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
export const centre = (node) => [node.x, node.y];
export const linkId = (link) => JSON.stringify([link.source, link.target, link.kind]);

export function pathData(route) {
  const text = route.map(([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`);
  return `M${text[0]}C${text.slice(1).join(" ")}`;
}

export function pointAt(route, share) {
  const segments = (route.length - 1) / 3;
  const segment = Math.min(segments - 1, Math.floor(share * segments));
  const t = share * segments - segment;
  const [a, b, c, d] = route.slice(segment * 3, segment * 3 + 4);
  const middle = mix(b, c, t);
  return mix(mix(mix(a, b, t), middle, t), mix(middle, mix(c, d, t), t), t);
}

export function sample(route, count) {
  return Array.from({ length: count }, (_, index) => pointAt(route, index / (count - 1)));
}

export function inside(point, node, margin = 0) {
  return (
    Math.abs(point[0] - node.x) < node.w / 2 + margin &&
    Math.abs(point[1] - node.y) < node.h / 2 + margin
  );
}

export function bounds(nodes, links = []) {
  const box = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
  const cover = (x, y) => {
    box.left = Math.min(box.left, x);
    box.right = Math.max(box.right, x);
    box.top = Math.min(box.top, y);
    box.bottom = Math.max(box.bottom, y);
  };
  for (const node of nodes) {
    cover(node.x - node.w / 2, node.y - node.h / 2);
    cover(node.x + node.w / 2, node.y + node.h / 2);
  }
  for (const link of links) for (const point of sample(link.route, 9)) cover(...point);
  return nodes.length ? box : { left: 0, top: 0, right: 600, bottom: 400 };
}
