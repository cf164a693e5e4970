// Lets boxes glide from where they stood on screen to their new places.
/** @import { Canvas } from "./canvas.js" */
/** @import { Box } from "./scene_types.js" */

const GLIDE = { duration: 380, easing: "ease-in-out" };

const identity = (/** @type {Box} */ { id, members = [id] }) => `${members.length} ${members[0]}`;

/**
 * Where each new box comes from: itself, open or closed, or else the box that held its first variable.
 * @param {Box[]} before @param {Box[]} after @returns {Map<string, Box | undefined>}
 */
export function origins(before, after) {
  const holder = new Map(before.flatMap((node) => (node.members ?? [node.id]).map((name) => [name, node])));
  const same = new Map(before.map((node) => [identity(node), node]));
  return new Map(after.map((node) => [node.id, same.get(identity(node)) ?? holder.get(node.members?.[0] ?? node.id)]));
}

/** @param {Canvas} canvas @param {() => void} change */
export function gliding(canvas, change) {
  const [before, old] = [canvas.scene.nodes, canvas.viewport.view];
  change();
  if (matchMedia("(prefers-reduced-motion: reduce)").matches) return;
  const { view } = canvas.viewport;
  const from = origins(before, canvas.scene.nodes);
  let moved = false;
  for (const node of canvas.scene.nodes) {
    const origin = from.get(node.id);
    if (!origin) continue;
    const [x, y] = [(origin.x * old.zoom + old.x - view.x) / view.zoom, (origin.y * old.zoom + old.y - view.y) / view.zoom];
    const scale = (old.zoom / view.zoom) * (node.open ? Math.min(1, origin.w / node.w) : 1);
    if (Math.hypot(x - node.x, y - node.y) < 2 && Math.abs(scale - 1) < 0.02) continue;
    moved = true;
    const transform = [`translate(${x}px, ${y}px) scale(${scale})`, `translate(${node.x}px, ${node.y}px) scale(1)`];
    canvas.nodeShapes?.get(node.id).animate({ transform }, GLIDE);
  }
  if (moved) canvas.linkLayer.animate({ opacity: [0, 0, 1], offset: [0, 0.7, 1] }, GLIDE.duration + 100);
}
