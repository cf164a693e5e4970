/** The claim's picture. As an image, nothing in it can run or load anything. */

import { closeUp } from "./framing.js";
import { part } from "./screen.js";

/** @import { Box } from "./framing.js" */

/** @param {Element} shape @param {string} name */
const numbers = (shape, name) => (shape.getAttribute(name)?.match(/-?[\d.]+/g) ?? []).map(Number);

/** The corners of the boxes and the course of the line that are not faded. @param {Element} svg */
function claimPoints(svg) {
  return [...svg.querySelectorAll("g:not([opacity]) > :is(rect, path)")].flatMap((shape) => {
    const [x, y, width, height] = ["x", "y", "width", "height"].flatMap((n) => numbers(shape, n));
    const flat = shape.tagName === "rect" ? [x, y, x + width, y + height] : numbers(shape, "d");
    return flat.flatMap((value, index) => (index % 2 ? [[flat[index - 1], value]] : []));
  });
}

/** @param {string} source @param {boolean} showAll */
export function showPicture(source, showAll = false) {
  const frame = part("frame");
  frame.hidden = !source;
  if (!source) return;
  const svg = new DOMParser().parseFromString(source, "image/svg+xml").documentElement;
  const whole = /** @type {Box} */ (numbers(svg, "viewBox"));
  const near = closeUp(whole, claimPoints(svg), [frame.clientWidth, frame.clientHeight]);
  const isCut = near[2] * near[3] < 0.85 * whole[2] * whole[3];
  if (isCut && !showAll) {
    svg.setAttribute("viewBox", near.join(" "));
    svg.setAttribute("width", `${near[2]}pt`);
    svg.setAttribute("height", `${near[3]}pt`);
  }
  const image = encodeURIComponent(new XMLSerializer().serializeToString(svg));
  part("picture").setAttribute("src", `data:image/svg+xml,${image}`);
  part("zoom").hidden = !isCut;
  part("zoom").textContent = showAll ? "Look closer" : "Show the whole diagram";
  part("zoom").onclick = () => showPicture(source, !showAll);
}
