// Which part of a picture the frame shows, and how large.
/** @import { Bounds, Box, Point, Scene, View } from "./scene_types.js" */
import { bounds, inside } from "./geometry.js";

// Titles are 15 units high, and must be 11 px on screen.
export const MIN_ZOOM = 11.05 / 15;
// Below this, the members under a title are too small to be worth their room.
const MIN_DETAIL_ZOOM = 0.8;
const MARGIN = 14;

/** @param {Bounds} box @param {Point} size */
export function zoomToFit(box, [width, height]) {
  return Math.min((width - 2 * MARGIN) / (box.right - box.left), (height - 2 * MARGIN) / (box.bottom - box.top));
}

/**
 * The whole picture if it fits at `least` or more. Otherwise the part around `interest`.
 * @param {Bounds} box @param {Point} size
 * @param {{ least: number, most: number, interest?: Bounds | null }} limits
 * @returns {View}
 */
export function viewOf(box, size, { least, most, interest }) {
  const zoom = Math.max(least, Math.min(most, zoomToFit(box, size)));
  const wanted = interest ?? box;
  /** @param {"left" | "top"} low @param {"right" | "bottom"} high @param {number} room */
  const offset = (low, high, room) => {
    const centred = (/** @type {Bounds} */ part) => (room - (part[low] + part[high]) * zoom) / 2;
    if ((box[high] - box[low]) * zoom <= room) return centred(box);
    // Of something larger than the frame, the start is shown, where its title is.
    const ideal = interest ? Math.max(centred(wanted), MARGIN - wanted[low] * zoom) : centred(wanted);
    return Math.min(MARGIN - box[low] * zoom, Math.max(room - MARGIN - box[high] * zoom, ideal));
  };
  return { x: offset("left", "right", size[0]), y: offset("top", "bottom", size[1]), zoom };
}

/**
 * The view moved as little as it takes to show `box`.
 * @param {View} view @param {Bounds} box @param {Point} size @returns {View}
 */
export function including({ x, y, zoom }, box, [width, height]) {
  /** @param {number} at @param {number} low @param {number} high @param {number} room */
  const moved = (at, low, high, room) => Math.max(MARGIN - low * zoom, Math.min(at, room - MARGIN - high * zoom));
  return { x: moved(x, box.left, box.right, width), y: moved(y, box.top, box.bottom, height), zoom };
}

/** @param {View} view @param {Bounds} box @param {Point} size */
export function showsAll({ x, y, zoom }, box, [width, height]) {
  const [left, top] = [box.left * zoom + x, box.top * zoom + y];
  return left > -2 && top > -2 && box.right * zoom + x < width + 2 && box.bottom * zoom + y < height + 2;
}

/**
 * Where to look in a picture that is too large: at most of the marks, else at the question,
 * else where most boxes are.
 * @param {Scene} scene @param {Point} size @returns {Bounds | null}
 */
export function interestOf({ nodes, links }, size) {
  const isMarked = (/** @type {{ tone?: string }} */ thing) => Boolean(thing.tone) && thing.tone !== "faded";
  const ends = new Set(links.filter(isMarked).flatMap((link) => [link.source, link.target]));
  const marked = nodes.filter((node) => isMarked(node) || ends.has(node.id));
  const asked = nodes.filter((node) => node.roles?.some((role) => role === "exposure" || role === "outcome"));
  const wanted = [marked, asked, nodes].find((some) => some.length);
  if (!wanted) return null;
  const [width, height] = size.map((side) => (side - 2 * MARGIN) / MIN_ZOOM);
  /** @param {number} left @param {number} top */
  const seenFrom = (left, top) =>
    wanted.filter(({ x, y, w, h }) => x - w / 2 >= left && x + w / 2 <= left + width && y - h / 2 >= top && y + h / 2 <= top + height);
  const corners = wanted.filter((_, index) => index % Math.ceil(wanted.length / 16) === 0);
  const sights = corners.flatMap((one) => corners.map((other) => seenFrom(one.x - one.w / 2, other.y - other.h / 2)));
  const best = sights.reduce((most, sight) => (sight.length > most.length ? sight : most), wanted.slice(0, 1));
  return bounds(best);
}

/**
 * The members are listed where the frame has room for them.
 * @param {{ full: Scene, brief: Scene }} sizes @param {Point} size
 */
export function sizeFor({ full, brief }, size) {
  const [roomy, tight] = [full, brief].map((scene) => zoomToFit(bounds(scene.nodes, scene.links), size));
  return roomy >= MIN_DETAIL_ZOOM || (roomy >= MIN_ZOOM && tight < roomy * 1.1) ? "full" : "brief";
}

/**
 * The innermost box at a point.
 * @param {Box[]} nodes @param {number[]} point
 */
export function boxAt(nodes, point) {
  return nodes.findLast((node) => inside(point, node));
}
