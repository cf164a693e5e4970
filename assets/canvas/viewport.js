// Pan, zoom and fit.
import { svg } from "./dom.js";

const MARGIN = 14;

export class Viewport {
  constructor(surface) {
    this.surface = surface;
    this.world = svg("g");
    surface.append(this.world);
    this.view = { x: 0, y: 0, zoom: 1 };
    this.followsContent = true;
    surface.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    new ResizeObserver(() => {
      this.measured = null;
      if (this.box && this.followsContent) this.fit();
    }).observe(surface);
  }

  // Remembered, because asking the browser right after a change makes it lay everything out.
  get size() {
    if (!this.measured?.[0]) this.measured = [this.surface.clientWidth, this.surface.clientHeight];
    return this.measured;
  }

  set(view) {
    this.view = view;
    this.world.setAttribute("transform", `translate(${view.x} ${view.y}) scale(${view.zoom})`);
  }

  framing(box) {
    const [width, height] = this.size;
    const zoom = Math.max(
      0.005,
      Math.min(
        this.largestFit ?? Math.max(1.1, height / 280),
        (width - 2 * MARGIN) / (box.right - box.left),
        (height - 2 * MARGIN) / (box.bottom - box.top),
      ),
    );
    const x = (width - (box.left + box.right) * zoom) / 2;
    return { x, y: (height - (box.top + box.bottom) * zoom) / 2, zoom };
  }

  fit() {
    this.followsContent = true;
    this.set(this.framing(this.box));
  }

  centreOn([x, y]) {
    const zoom = Math.max(this.view.zoom, 0.9);
    this.followsContent = false;
    const [width, height] = this.size;
    this.set({ x: width / 2 - x * zoom, y: height / 2 - y * zoom, zoom });
  }

  zoomBy(factor, [x, y] = this.size.map((side) => side / 2)) {
    const old = this.view;
    const zoom = Math.min(4, Math.max(0.005, old.zoom * factor));
    this.followsContent = false;
    const ratio = zoom / old.zoom;
    this.set({ x: x - (x - old.x) * ratio, y: y - (y - old.y) * ratio, zoom });
  }

  panBy(dx, dy) {
    this.followsContent = false;
    this.set({ ...this.view, x: this.view.x + dx, y: this.view.y + dy });
  }

  // The plain wheel scrolls the page until the picture has been clicked.
  wheel(event) {
    if (!event.ctrlKey && !event.metaKey && !this.surface.matches(":focus-within")) return;
    event.preventDefault();
    this.zoomBy(Math.exp(-Math.max(-60, Math.min(60, event.deltaY)) / 300), this.local(event));
  }

  local(event) {
    const frame = this.surface.getBoundingClientRect();
    return [event.clientX - frame.left, event.clientY - frame.top];
  }

  toWorld(event) {
    const [x, y] = this.local(event);
    return [(x - this.view.x) / this.view.zoom, (y - this.view.y) / this.view.zoom];
  }

  toScreen([x, y]) {
    return [x * this.view.zoom + this.view.x, y * this.view.zoom + this.view.y];
  }
}
