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
  const opens = members.length > 1 && node.cluster !== undefined;
  const line = (text, y, kind) => svg("tspan", { x: 0, y, class: kind }, text);
  const detailTop = top + node.lines.length * TITLE_LINE;
  const listed = members.length > 60 ? [...members.slice(0, 60), "…"] : members;
  return svg(
    "g",
    {
      "data-node": node.id,
      class: ["node", node.tone, ...(node.roles ?? []), members.length && "cluster", node.open && "open"]
        .filter(Boolean)
        .join(" "),
      style: node.colour ? `--colour: ${node.colour}` : null,
      role: "button",
      "aria-label": [node.lines.join(""), ...node.details, node.part].filter(Boolean).join(" "),
      "aria-expanded": opens && String(Boolean(node.open)),
    },
    svg("title", {}, [node.title, listed.join(", "), node.note].filter(Boolean).join("\n")),
    svg("rect", { x: -node.w / 2, y: -node.h / 2, width: node.w, height: node.h, rx: 8 }),
    node.open && svg("path", { class: "header", d: `M${-node.w / 2} ${-node.h / 2}h${node.w}v28h${-node.w}z` }),
    svg(
      "text",
      {},
      ...node.lines.map((text, row) => line(text, top + row * TITLE_LINE + 13.5, "title")),
      // The spaces part the lines for screen readers, which must hear what is written.
      ...node.details.map((text, row) => line(` ${text} `, detailTop + row * DETAIL_LINE + 12, "detail")),
    ),
    node.part && pill("part", ` ${node.part} `, [0, node.open ? node.h / 2 : node.h / 2 - 14], node.partWidth),
    opens && toggle(node),
  );
}

function pill(kind, text, [x, y], width) {
  const outline = `M${9 - width / 2} -9h${width - 18}a9 9 0 0 1 0 18h${18 - width}a9 9 0 0 1 0 -18z`;
  return svg("g", { class: `pill ${kind}`, transform: `translate(${x} ${y})` }, svg("path", { d: outline }), svg("text", { y: 4.8 }, text));
}

function toggle({ w, h, open }) {
  return svg(
    "g",
    { class: "toggle", transform: `translate(${w / 2 - 3} ${3 - h / 2})` },
    svg("title", {}, open ? "Close this cluster" : "Open this cluster"),
    svg("circle", { class: "reach", r: 16 }),
    svg("circle", { r: 9.5 }),
    svg("path", { d: open ? "M-5 0h10" : "M-5 0h10M0 -5v10" }),
  );
}

export function place(shape, [x, y]) {
  const transform = `translate(${x.toFixed(1)} ${y.toFixed(1)})`;
  if (shape.getAttribute("transform") !== transform) shape.setAttribute("transform", transform);
}

function arrowhead(tip, behind) {
  const base = mix(tip, behind, 10.5 / (distance(tip, behind) || 1));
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
  const behind = link.count ? `, stands for ${link.count.toLocaleString("en")} ${link.count === 1 ? "edge" : "edges"}` : "";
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
      "aria-label": name + behind,
      style: [link.width && `--width: ${link.width}`, link.colour && `--colour: ${link.colour}`].filter(Boolean).join(";") || null,
    },
    svg("title", {}, link.note ? `${name}${behind}\n${link.note}` : name + behind),
    svg("path", { class: "grip", d }),
    svg("path", { class: "line", d }),
    svg("path", { class: "head", d: heads }),
    link.count ? pill("count", link.count.toLocaleString("en"), link.countAt ?? pointAt(route, 0.5), link.countWidth) : null,
  );
}
