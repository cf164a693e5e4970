// The component for a picture that is looked at and clicked, not edited.
import { Canvas } from "./canvas.js";
import { html, mount, svg } from "./dom.js";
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
        const ends = link && [link.source, link.target, link.kind];
        this.send("pick", { node: node?.id, link: ends, at: Date.now() });
      };
      const missing = (query) => this.partial && this.send("search", query);
      this.canvas = new Canvas(data.name, { missing, pick: data.clickable ? pick : null });
      this.canvas.element.classList.toggle("clickable", data.clickable);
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
    this.canvas.search.hidden = data.scene.nodes.flatMap((node) => node.members ?? node.id).length < 7 && !data.partial;
    this.legend.replaceChildren(...data.legend.map((entry) => legendEntry(entry, data.scene)));
    this.canvas.show(data.scene.placed ? routeAround(data.scene) : layered(data.scene, "LR"));
  }
}

function legendEntry([tone, text], { nodes, links }) {
  const has = (things) => things.some((thing) => thing.tone === tone);
  const sample =
    has(nodes) && !has(links)
      ? svg("g", { class: `node ${tone}` }, svg("rect", { x: 4, y: 2, width: 18, height: 9, rx: 3 }))
      : svg("g", { class: `link ${tone}` }, svg("path", { class: "line", d: "M0 7H26" }));
  return html("span", {}, svg("svg", { width: 26, height: 13 }, sample), text);
}

export default (component) => mount(component, Picture);
