// Animates one merge: the two clusters light up and glide into one. The real picture is already
// in place underneath; only copies in the overlay move.
import { svg } from "./dom.js";
import { foldLink } from "./frames.js";
import { centre, linkId, mix, sample } from "./geometry.js";
import { nodeShape } from "./shapes.js";

const LIGHT_MS = 260;
const GLIDE_MS = 620;
const POINTS = 24;

// `fine` is the frame before the merge and `coarse` the one after. Returns a way to skip to the end.
export function glide(canvas, fine, coarse, pair, forwards) {
  const { viewport, overlay, surface } = canvas;
  const places = new Map(coarse.nodes.map((node) => [node.id, centre(node)]));
  const goal = (id) => places.get(coarse.owner.get(id).id);
  const routes = new Map(coarse.links.map((link) => [linkId(foldLink(link, coarse.owner)), link.route]));
  const nodes = fine.nodes.map((node) => {
    const shape = nodeShape({ ...node, tone: pair.includes(node.id) ? "focus" : "" });
    shape.removeAttribute("data-node");
    shape.setAttribute("aria-hidden", true);
    return { shape, from: centre(node), to: goal(node.id) };
  });
  const links = fine.links.map((link) => {
    const route = routes.get(linkId(foldLink(link, coarse.owner)));
    const to = route ? sample(route, POINTS) : Array(POINTS).fill(goal(link.source));
    return { shape: svg("path", { class: "line" }), from: sample(link.route, POINTS), to };
  });
  const lines = svg("g", { class: "link" }, ...links.map(({ shape }) => shape));
  overlay.replaceChildren(lines, ...nodes.map(({ shape }) => shape));
  surface.classList.add("gliding");

  const [firstView, lastView] = [viewport.view, viewport.framing(viewport.box)];
  const follows = viewport.followsContent;
  const start = performance.now() + (forwards ? LIGHT_MS : 0);
  let request;
  const finish = () => {
    cancelAnimationFrame(request);
    overlay.replaceChildren();
    surface.classList.remove("gliding");
    if (viewport.followsContent) viewport.fit();
  };
  const paint = () => {
    const time = Math.max(0, (performance.now() - start) / GLIDE_MS);
    if (time >= 1) return finish();
    const eased = time * time * (3 - 2 * time);
    const share = forwards ? eased : 1 - eased;
    for (const { shape, from, to } of nodes) shape.setAttribute("transform", `translate(${mix(from, to, share)})`);
    for (const { shape, from, to } of links) {
      shape.setAttribute("d", `M${from.map((point, index) => mix(point, to[index], share)).join("L")}`);
    }
    const between = (part) => firstView[part] + (lastView[part] - firstView[part]) * eased;
    if (follows && viewport.followsContent) viewport.set({ x: between("x"), y: between("y"), zoom: between("zoom") });
    request = requestAnimationFrame(paint);
  };
  paint();
  return finish;
}
