/** Which part of a picture a small frame shows. */

/** @typedef {[left: number, top: number, width: number, height: number]} Box */

/** Titles are 15 units high, so this draws them at 12 pixels. */
const READABLE_SCALE = 0.8;
const MARGIN = 12;

/**
 * The part of `whole` that holds all `points`, and as much around them as stays readable.
 * @param {Box} whole @param {number[][]} points @param {[number, number]} frame @returns {Box}
 */
export function closeUp(whole, points, frame) {
  const spans = [0, 1].map((axis) => {
    const values = points.map((point) => point[axis]);
    return [Math.min(...values) - MARGIN, Math.max(...values) + MARGIN];
  });
  const scale = Math.min(READABLE_SCALE, ...spans.map(([low, high], n) => frame[n] / (high - low)));
  const [[left, width], [top, height]] = spans.map(([low, high], axis) => {
    const size = Math.min(frame[axis] / scale, whole[axis + 2]);
    const last = whole[axis] + whole[axis + 2] - size;
    return [Math.max(whole[axis], Math.min(last, (low + high - size) / 2)), size];
  });
  return [left, top, width, height];
}
