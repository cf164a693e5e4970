// The component for a picture that is looked at and clicked, not edited.
import { Canvas } from "./canvas.js";
import { button, html, mount, svg } from "./dom.js";
import { Explorer } from "./explorer.js";
import { layered } from "./layered.js";
import { routeAround } from "./routing.js";

class Picture {
  constructor(parent) {
    this.parent = parent;
    this.legend = html("div", { class: "legend" });
  }

  update(data) {
    if (!this.canvas) {
      const pick = ({ node, link }) => {
        // Pages know the summary's clusters and arrows, not what is shown inside them.
        const whole = (id) => this.canvas.nodes.get(id).cluster ?? id;
        const [from, to] = (link ? [link.source, link.target] : node ? [node.id, node.id] : []).map(whole);
        const member = node?.within && !node.members ? node.id : undefined;
        this.send("pick", { ...(from === to ? { node: from, member } : { link: [from, to, link.kind] }), at: Date.now() });
      };
      const missing = (query) => this.partial && this.send("search", query);
      this.canvas = new Canvas(data.name, { missing, pick: data.clickable ? pick : null });
      this.canvas.element.classList.toggle("clickable", data.clickable);
      this.explorer = new Explorer(this.canvas, { send: (name, value) => this.send(name, value) });
      this.enlarge = button("Enlarge", () => this.toggleSize(), { title: "Fill the window" });
      this.canvas.bar.append(this.enlarge);
      this.canvas.element.addEventListener("keydown", (event) => event.key === "Escape" && this.canvas.element.popover && this.toggleSize());
      this.canvas.element.append(this.legend);
      this.parent.append(this.canvas.element);
    }
    this.partial = data.partial;
    const drawn = JSON.stringify(data);
    if (drawn === this.drawn) return;
    this.drawn = drawn;
    this.canvas.element.style.height = `${data.height}px`;
    this.canvas.caption.textContent = this.canvas.caption.title = data.caption;
    this.canvas.surface.setAttribute("aria-label", data.caption);
    const scene = data.summary?.full ?? data.scene;
    this.canvas.search.hidden = scene.nodes.flatMap((node) => node.members ?? node.id).length < 7 && !data.partial;
    this.canvas.meanings = new Map(data.legend);
    this.legend.replaceChildren(...data.legend.map((entry) => legendEntry(entry, scene)));
    if (data.summary) return this.explorer.show(data.summary);
    this.explorer.leave();
    this.canvas.show(scene.placed ? routeAround(scene) : layered(scene, "LR"));
  }

  toggleSize() {
    const { element, viewport } = this.canvas;
    element.popover = element.popover ? null : "manual";
    if (element.popover) element.showPopover();
    this.enlarge.textContent = element.popover ? "Exit" : "Enlarge";
    viewport.fit();
  }
}

function legendEntry([tone, text], { nodes, links }) {
  const has = (things) => things.some((thing) => thing.tone === tone);
  const sample =
    has(nodes) && !has(links)
      ? svg("g", { class: `node ${tone}` }, svg("rect", { x: 4, y: 2, width: 18, height: 9, rx: 3 }))
      : svg("g", { class: `link ${tone}` }, svg("path", { class: "line", d: "M0 7H26" }));
  return html("span", {}, svg("svg", { width: 26, height: 13, "aria-hidden": true }, sample), text);
}

export default (component) => mount(component, Picture);
