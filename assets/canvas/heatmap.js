// The similarity heat map: hover to read, click to edit, zoom, drag and search.
import { button, html, mount } from "./dom.js";
import { NO_SCORE, cellImage, colourScale, paint, plotArea, rgb, scoreText } from "./heatmap_paint.js";

const CLOSEST_SPAN = 8;
const READABLE_SPAN = 20;

async function unpack(text) {
  const bytes = Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

class HeatMap {
  found = -1;
  byCluster = false;

  constructor(parent) {
    this.surface = html("canvas", { role: "img", "aria-label": "Similarity of each pair" });
    this.caption = html("span", { class: "caption" });
    this.legend = html("div", { class: "legend" });
    this.tip = html("div", { class: "tip", hidden: true });
    const ordering = html(
      "select",
      { "aria-label": "Order", onchange: () => this.reorder(ordering.selectedIndex === 1) },
      html("option", {}, "Similar ones together"),
      html("option", {}, "By the summary's clusters"),
    );
    const search = html("input", {
      type: "search", placeholder: "Find", "aria-label": "Find a variable",
      oninput: () => search.classList.toggle("nothing", !this.find(search.value)),
    });
    const bar = html(
      "div", { class: "bar" }, this.caption, ordering, search,
      button("−", () => this.zoom(1.6), { "aria-label": "Zoom out" }),
      button("+", () => this.zoom(1 / 1.6), { "aria-label": "Zoom in" }),
      button("Fit", () => this.zoom(Infinity)),
    );
    const attributes = { class: "canvas heatmap", "data-canvas": "similarity" };
    this.element = html("div", attributes, bar, this.surface, this.legend, this.tip);
    parent.append(this.element);
    this.listen();
  }

  listen() {
    const on = (name, act) => this.surface.addEventListener(name, act, { passive: false });
    on("pointerdown", (event) => {
      this.grip = { x: event.offsetX, y: event.offsetY, ...this.view };
      this.surface.setPointerCapture(event.pointerId);
    });
    on("pointermove", (event) => (this.grip ? this.drag(event) : this.hover(event)));
    on("pointerup", (event) => {
      const pair = !this.grip?.moved && this.pairAt(event);
      this.grip = null;
      if (!pair || pair[0] === pair[1]) return;
      this.send("pick", { pair: pair.map((index) => this.data.names[index]), at: Date.now() });
    });
    on("pointerleave", () => (this.tip.hidden = true));
    on("wheel", (event) => {
      event.preventDefault();
      this.zoom(Math.exp(event.deltaY / 400), this.shareAt(event));
      this.hover(event);
    });
    new ResizeObserver(() => this.draw()).observe(this.surface);
    // The style sheet animates the text colour, so that a change of theme ends in this event.
    on("transitionend", () => this.reorder());
  }

  async update(data) {
    this.latest = data;
    const scores = data.scores === this.data?.scores ? this.scores : await unpack(data.scores);
    if (data !== this.latest) return;
    const size = data.names.length;
    if (size !== this.data?.names.length) this.view = { left: 0, top: 0, span: size };
    [this.data, this.scores] = [data, scores];
    // The lower triangle, row by row.
    this.score = (a, b) => (a > b ? scores[(a * (a - 1)) / 2 + b] : scores[(b * (b - 1)) / 2 + a]);
    const owners = new Map(data.clusters.flatMap((c) => c.members.map((member) => [member, c])));
    this.clusterOf = (variable) => owners.get(variable);
    this.found = data.names.indexOf(this.foundName);
    this.element.style.height = `${data.height}px`;
    this.reorder();
  }

  reorder(byCluster = this.byCluster) {
    if (!this.data) return;
    const { names, clusters, highest, threshold } = this.data;
    const style = getComputedStyle(this.surface);
    const parts = (colour) => colour.match(/[\d.]+/g).slice(0, 3).map(Number);
    this.theme = {
      ink: parts(style.color), paper: parts(style.backgroundColor),
      font: style.fontFamily, mark: style.getPropertyValue("--bad"),
    };
    this.byCluster = byCluster;
    this.order = byCluster && clusters.length ? clusters.flatMap((c) => c.members) : [...names.keys()];
    this.place = [];
    this.order.forEach((variable, index) => (this.place[variable] = index));
    this.scale = colourScale(this.theme, highest, threshold);
    this.image = cellImage(this);
    this.explain();
    this.draw();
  }

  explain() {
    const { highest, threshold, edited, clusters } = this.data;
    const key = (background, kind = "") => html("i", { class: kind, style: `background: ${background}` });
    const entry = (...parts) => html("span", {}, ...parts);
    const ramp = `linear-gradient(90deg, ${this.scale.slice(0, highest + 1).map(rgb)}, transparent 101%)`;
    const colours = clusters.map((cluster) => cluster.colour).filter(Boolean);
    const entries = [
      entry("Unrelated 0", key(ramp, "ramp"), `${scoreText(highest)} most alike`),
      threshold > 0 && entry(key(rgb(this.scale[Math.min(threshold, highest + 1) >> 1])), "Below the threshold"),
      this.scores.includes(NO_SCORE) && entry(key(rgb(this.scale[NO_SCORE])), "No score"),
      edited.length && entry(key(this.theme.mark, "corner"), "Edited"),
      colours.length && entry(...colours.slice(0, 3).map((c) => key(c, "strip")), " Cluster in the summary"),
    ];
    this.legend.replaceChildren(...entries.filter(Boolean));
  }

  draw() {
    const { clientWidth: width, clientHeight: height } = this.surface;
    if (!this.image || !width) return;
    [this.surface.width, this.surface.height] = [width, height].map((side) => side * devicePixelRatio);
    const pen = this.surface.getContext("2d");
    pen.scale(devicePixelRatio, devicePixelRatio);
    this.area = plotArea(pen, this, width, height);
    const allNamed = paint(pen, this);
    this.caption.textContent = allNamed ? "Click a square to change its score" : "Zoom in to see every name";
    this.element.dataset.span = Math.round(this.view.span);
  }

  look(left, top, span) {
    const within = (start) => Math.max(0, Math.min(this.order.length - span, start));
    this.view = { left: within(left), top: within(top), span };
    this.draw();
  }

  zoom(factor, [across, down] = [0.5, 0.5]) {
    const { left, top, span } = this.view;
    const next = Math.min(this.order.length, Math.max(CLOSEST_SPAN, span * factor));
    this.look(left + across * (span - next), top + down * (span - next), next);
  }

  drag({ offsetX, offsetY }) {
    const { x, y, left, top, span } = this.grip;
    this.grip.moved ||= Math.hypot(offsetX - x, offsetY - y) > 4;
    if (!this.grip.moved) return;
    this.tip.hidden = true;
    const { width, height } = this.area;
    this.look(left - ((offsetX - x) * span) / width, top - ((offsetY - y) * span) / height, span);
  }

  find(text) {
    const wanted = text.trim().toLowerCase();
    const names = this.data.names.map((name) => name.toLowerCase());
    const exact = names.indexOf(wanted);
    this.found = exact < 0 && wanted ? names.findIndex((name) => name.includes(wanted)) : exact;
    this.foundName = this.data.names[this.found];
    const span = Math.min(this.view.span, READABLE_SPAN);
    const start = this.place[this.found] + 0.5 - span / 2;
    if (this.found >= 0) this.look(start, start, span);
    else this.draw();
    return this.found >= 0 || !wanted;
  }

  shareAt({ offsetX, offsetY }) {
    return [(offsetX - this.area.x) / this.area.width, (offsetY - this.area.y) / this.area.height];
  }

  pairAt(event) {
    if (!this.area) return null;
    const [across, down] = this.shareAt(event);
    if (Math.min(across, down) < 0 || Math.max(across, down) >= 1) return null;
    const { left, top, span } = this.view;
    return [top + down * span, left + across * span].map((line) => this.order[Math.floor(line)]);
  }

  hover(event) {
    const pair = this.pairAt(event);
    this.tip.hidden = !pair;
    if (!pair) return;
    const [one, other] = pair;
    const lines = [...new Set(pair)].map((index) => html("b", {}, this.data.names[index]));
    const cluster = this.clusterOf(one);
    if (one !== other) {
      const value = this.score(one, other);
      const blocked = this.data.threshold > 0 && (value === NO_SCORE || value < this.data.threshold);
      lines.push(html("span", {}, `Similarity: ${scoreText(value)}${blocked ? ", so they stay apart" : ""}`));
    }
    if (cluster?.colour && cluster === this.clusterOf(other)) {
      lines.push(html("span", {}, `In the cluster ${cluster.name}`));
    }
    this.tip.replaceChildren(...lines);
    const { offsetWidth, offsetHeight } = this.tip;
    const [across, down] = this.shareAt(event);
    this.tip.style.left = `${event.offsetX + (across > 0.5 ? -offsetWidth - 12 : 14)}px`;
    this.tip.style.top = `${this.surface.offsetTop + event.offsetY + (down > 0.5 ? -offsetHeight - 10 : 14)}px`;
  }
}

export default (component) => mount(component, HeatMap);
