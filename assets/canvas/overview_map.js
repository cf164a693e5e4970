// A small map in the corner, shown while part of the picture lies outside the frame.
/** @import { Scene } from "./scene_types.js" */
/** @import { Viewport } from "./viewport.js" */
import { svg } from "./dom.js";
import { showsAll } from "./framing.js";

const [WIDTH, HEIGHT] = [132, 84];

export class OverviewMap {
  /** @param {Viewport} viewport */
  constructor(viewport) {
    this.viewport = viewport;
    this.boxes = svg("g");
    this.window = svg("rect", { class: "window" });
    const hint = svg("title", {}, "The picture is larger than its frame. Drag here or in the picture to see the rest.");
    this.element = svg("svg", { class: "map", "aria-hidden": true, hidden: "" }, hint, this.boxes, this.window);
    this.element.addEventListener("pointerdown", (/** @type {PointerEvent} */ event) => {
      this.element.setPointerCapture(event.pointerId);
      this.goTo(event);
    });
    this.element.addEventListener("pointermove", (/** @type {PointerEvent} */ event) => {
      if (this.element.hasPointerCapture(event.pointerId)) this.goTo(event);
    });
    /** @type {Scene | null} */
    this.undrawn = null;
  }

  /** @param {Scene} scene */
  draw(scene) {
    this.undrawn = scene;
    this.follow();
  }

  follow() {
    const { box, view, measured } = this.viewport;
    const needless = !box || !measured?.[0] || showsAll(view, box, /** @type {[number, number]} */ (measured));
    this.element.toggleAttribute("hidden", needless);
    if (needless) return;
    const [wide, high] = [box.right - box.left, box.bottom - box.top];
    const scale = Math.min(WIDTH / wide, HEIGHT / high);
    this.element.setAttribute("viewBox", `${box.left} ${box.top} ${wide} ${high}`);
    Object.assign(this.element.style, { width: `${wide * scale + 8}px`, height: `${high * scale + 8}px` });
    const shown = { x: -view.x, y: -view.y, width: measured[0], height: measured[1] };
    for (const [name, value] of Object.entries(shown)) this.window.setAttribute(name, String(value / view.zoom));
    if (!this.undrawn) return;
    this.boxes.replaceChildren(
      ...this.undrawn.nodes.map(({ x, y, w, h, colour, open }) =>
        svg("rect", { x: x - w / 2, y: y - h / 2, width: w, height: h, fill: colour, opacity: open ? 0.25 : 0.8 }),
      ),
    );
    this.undrawn = null;
  }

  /** @param {PointerEvent} event */
  goTo(event) {
    const point = new DOMPoint(event.clientX, event.clientY).matrixTransform(this.element.getScreenCTM().inverse());
    this.viewport.centreOn([point.x, point.y], 0);
  }
}
