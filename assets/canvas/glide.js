// Animates one merge: the two clusters light up and glide into one. The canvas already holds the
// new picture; stand-ins in the overlay play the pair and the links.
import { svg } from "./dom.js";
import { foldLink } from "./frames.js";
import { centre, linkId, mix, sample } from "./geometry.js";
import { nodeShape, place } from "./shapes.js";

const LIGHT_MS = 260;
const GLIDE_MS = 620;
const POINTS = 24;

// `fine` is the frame before the merge and `coarse` the one after. Returns a way to skip to the end.
export function glide(canvas, fine, coarse, pair, forwards, done) {
  const { viewport, overlay, nodeShapes } = canvas;
  const places = new Map(coarse.nodes.map((node) => [node.id, centre(node)]));
  const goal = (id) => places.get(coarse.owner.get(id).id);
  const routes = new Map(coarse.links.map((link) => [linkId(foldLink(link, coarse.owner)), link.route]));
  const standIn = (node) => {
    const shape = nodeShape({ ...node, tone: "focus" });
    shape.removeAttribute("data-node");
    shape.setAttribute("aria-hidden", true);
    return overlay.appendChild(shape);
  };
  const lines = svg("path", { class: "line" });
  overlay.replaceChildren(svg("g", { class: "link" }, lines));
  const nodes = fine.nodes.map((node) => ({
    shape: pair.includes(node.id) ? standIn(node) : nodeShapes.get(node.id),
    from: centre(node),
    to: goal(node.id),
  }));
  const links = fine.links.map((link) => {
    const route = routes.get(linkId(foldLink(link, coarse.owner)));
    return { from: sample(link.route, POINTS), to: route ? sample(route, POINTS) : Array(POINTS).fill(goal(link.source)) };
  });
  const hidden = [canvas.linkLayer, ...pair.flatMap((id) => nodeShapes.get(id) ?? [])];
  for (const shape of hidden) shape.classList.add("stood-in");

  const [firstView, lastView] = [viewport.view, viewport.framing(viewport.box)];
  const follows = viewport.followsContent;
  const start = performance.now() + (forwards ? LIGHT_MS : 0);
  let request;
  const finish = () => {
    cancelAnimationFrame(request);
    overlay.replaceChildren();
    for (const shape of hidden) shape.classList.remove("stood-in");
    for (const node of canvas.scene.nodes) place(nodeShapes.get(node.id), centre(node));
    if (viewport.followsContent) viewport.fit();
    done();
  };
  const paint = () => {
    const time = Math.max(0, (performance.now() - start) / GLIDE_MS);
    if (time >= 1) return finish();
    const eased = time * time * (3 - 2 * time);
    const share = forwards ? eased : 1 - eased;
    for (const { shape, from, to } of nodes) place(shape, mix(from, to, share));
    const points = ({ from, to }) => from.map((point, index) => mix(point, to[index], share).map(Math.round));
    lines.setAttribute("d", links.map((link) => `M${points(link).join("L")}`).join(""));
    const between = (part) => firstView[part] + (lastView[part] - firstView[part]) * eased;
    if (follows && viewport.followsContent) viewport.set({ x: between("x"), y: between("y"), zoom: between("zoom") });
    request = requestAnimationFrame(paint);
  };
  paint();
  return finish;
}
