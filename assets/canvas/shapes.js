// The SVG for one node or one link.
import { svg } from "./dom.js";
import { distance, mix, pathData, pointAt } from "./geometry.js";

// As in drawing/labels.py, which sizes the boxes.
const TITLE_LINE = 17;
const DETAIL_LINE = 15;
const ARROW_SIGNS = { directed: "→", bidirected: "↔", undirected: "—" };

export function nodeShape(node) {
  const members = node.members ?? [];
  const top = -node.h / 2 + 6;
  const line = (text, y, kind) => svg("tspan", { x: 0, y, class: kind }, text);
  const detailTop = top + node.lines.length * TITLE_LINE;
  const listed = members.length > 60 ? [...members.slice(0, 60), "…"] : members;
  return svg(
    "g",
    {
      "data-node": node.id,
      class: ["node", node.tone, ...(node.roles ?? []), members.length && "cluster"]
        .filter(Boolean)
        .join(" "),
      style: node.colour ? `--colour: ${node.colour}` : null,
      role: "button",
      "aria-label": node.title,
    },
    svg("title", {}, [node.title, listed.join(", "), node.note].filter(Boolean).join("\n")),
    svg("rect", { x: -node.w / 2, y: -node.h / 2, width: node.w, height: node.h, rx: 8 }),
    svg(
      "text",
      {},
      ...node.lines.map((text, row) => line(text, top + row * TITLE_LINE + 13.5, "title")),
      ...node.details.map((text, row) => line(text, detailTop + row * DETAIL_LINE + 12, "detail")),
    ),
  );
}

export function place(shape, [x, y]) {
  const transform = `translate(${x.toFixed(1)} ${y.toFixed(1)})`;
  if (shape.getAttribute("transform") !== transform) shape.setAttribute("transform", transform);
}

function arrowhead(tip, behind) {
  const base = mix(tip, behind, 9 / (distance(tip, behind) || 1));
  const [dx, dy] = [(base[1] - tip[1]) * 0.42, (tip[0] - base[0]) * 0.42];
  return `M${tip}L${base[0] + dx} ${base[1] + dy}L${base[0] - dx} ${base[1] - dy}Z`;
}

// A point about an arrowhead's length from the end, so that the head follows the curve.
function approach(route) {
  const tip = route.at(-1);
  for (let share = 0.995; share > 0; share -= 0.01) {
    if (distance(pointAt(route, share), tip) > 8) return pointAt(route, share);
  }
  return route[0];
}

export function linkShape(link, titleOf) {
  const name = `${titleOf(link.source)} ${ARROW_SIGNS[link.kind]} ${titleOf(link.target)}`;
  const { route } = link;
  const d = pathData(route);
  let heads = link.kind === "undirected" ? "" : arrowhead(route.at(-1), approach(route));
  if (link.kind === "bidirected") heads += arrowhead(route[0], approach(route.toReversed()));
  return svg(
    "g",
    {
      "data-edge": `${link.source} ${ARROW_SIGNS[link.kind]} ${link.target}`,
      class: `link ${link.kind} ${link.tone ?? ""}`,
      role: "button",
      "aria-label": name,
    },
    svg("title", {}, link.note ? `${name}\n${link.note}` : name),
    svg("path", { class: "grip", d }),
    svg("path", { class: "line", d }),
    svg("path", { class: "head", d: heads }),
  );
}
