// Pan, zoom and fit.
import { svg } from "./dom.js";
import { MIN_ZOOM, including, viewOf } from "./framing.js";

export class Viewport {
  constructor(surface) {
    this.surface = surface;
    this.world = svg("g");
    surface.append(this.world);
    this.view = { x: 0, y: 0, zoom: 1 };
    this.followsContent = true;
    this.box = this.interest = this.onresize = this.onchange = undefined;
    surface.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    new ResizeObserver(() => {
      this.measured = null;
      this.onresize?.();
      if (this.box && this.followsContent) this.fit(this.least);
      else this.set(this.view);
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
    this.onchange?.();
  }

  framing(box, least = MIN_ZOOM) {
    const most = this.largestFit ?? Math.max(1.1, this.size[1] / 340);
    return viewOf(box, this.size, { least, most, interest: this.interest });
  }

  // A picture that would be too small to read is shown in part, unless `least` allows it.
  fit(least = MIN_ZOOM) {
    this.followsContent = true;
    this.least = least;
    this.set(this.framing(this.box, least));
  }

  reveal(box) {
    this.interest = box;
    this.set(including(this.view, box, this.size));
  }

  centreOn([x, y], least = 0.9) {
    const zoom = Math.max(this.view.zoom, least);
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
