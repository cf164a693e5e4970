// The one picture of every page: draws a scene, and offers pan, zoom, fit, search and highlighting.
import { button, html, svg } from "./dom.js";
import { bounds, centre, linkId } from "./geometry.js";
import { linkShape, nodeShape, place } from "./shapes.js";
import { Viewport } from "./viewport.js";

const DRAG_DISTANCE = 4;
const MOST_TAB_STOPS = 80;

export class Canvas {
  // handlers: pick(thing, event), hover(node), drag(thing, event) and missing(query), all optional.
  // A thing is { node }, { link } or {} for the background.
  constructor(name, handlers = {}) {
    this.handlers = handlers;
    this.surface = svg("svg", { "data-canvas": name, tabindex: 0, role: "group" });
    this.viewport = new Viewport(this.surface);
    this.linkLayer = svg("g", { class: "links" });
    this.nodeLayer = svg("g");
    this.overlay = svg("g", { class: "overlay" });
    this.viewport.world.append(this.linkLayer, this.nodeLayer, this.overlay);
    this.caption = html("span", { class: "caption" });
    this.search = html("input", {
      type: "search",
      placeholder: "Find a variable",
      "aria-label": "Find a variable",
      oninput: () => this.find(0),
      onkeydown: (event) => {
        // The page's single-letter keys cannot see that a field in here has focus.
        event.stopPropagation();
        if (event.key === "Enter") this.find(this.found + 1);
      },
    });
    this.bar = html(
      "div",
      { class: "bar" },
      this.caption,
      this.search,
      button("−", () => this.viewport.zoomBy(1 / 1.3), { "aria-label": "Zoom out" }),
      button("+", () => this.viewport.zoomBy(1.3), { "aria-label": "Zoom in" }),
      button("Fit", () => this.viewport.fit(), { title: "Show the whole picture" }),
    );
    this.element = html("div", { class: "canvas" }, this.bar, this.surface);
    this.things = new Map();
    this.draw({ nodes: [], links: [] });
    this.listen();
  }

  // Shapes that look as before are kept, which makes a step or an edit cheap to draw.
  draw(scene) {
    const focused = this.things.get(this.surface.getRootNode().activeElement);
    const spare = this.byLook ?? new Map();
    this.byLook = new Map();
    this.scene = scene;
    this.nodes = new Map(scene.nodes.map((node) => [node.id, node]));
    this.things = new Map();
    const shapeFor = (thing, look, layer, make) => {
      const shape = spare.get(look) ?? layer.appendChild(make());
      spare.delete(look);
      this.byLook.set(look, shape);
      this.things.set(shape, thing);
      return shape;
    };
    const tabStops = this.handlers.pick && scene.nodes.length <= MOST_TAB_STOPS;
    this.nodeShapes = new Map();
    for (const node of scene.nodes) {
      const look = JSON.stringify({ ...node, x: 0, y: 0 });
      const shape = shapeFor({ node }, look, this.nodeLayer, () => nodeShape(node));
      place(shape, centre(node));
      if (tabStops) shape.setAttribute("tabindex", 0);
      this.nodeShapes.set(node.id, shape);
    }
    this.linkShapes = new Map();
    const standsOut = (link) => Number(Boolean(link.tone) && !["faded", "added"].includes(link.tone));
    const titleOf = (id) => this.nodes.get(id).title;
    for (const link of scene.links.toSorted((a, b) => standsOut(a) - standsOut(b))) {
      const look = JSON.stringify([link, titleOf(link.source), titleOf(link.target)]);
      this.linkShapes.set(linkId(link), shapeFor({ link }, look, this.linkLayer, () => linkShape(link, titleOf)));
    }
    for (const shape of spare.values()) shape.remove();
    this.surface.classList.remove("lighting");
    this.viewport.box = bounds(scene.nodes, scene.links);
    if (focused) (this.nodeShapes.get(focused.node?.id) ?? this.surface).focus({ preventScroll: true });
    this.markMatches();
  }

  // Draws, and fits unless the user has chosen a view of this same picture.
  show(scene) {
    const outline = JSON.stringify(scene.nodes.map((node) => [node.id, node.x, node.y]));
    this.draw(scene);
    if (outline !== this.outline || this.viewport.followsContent) this.viewport.fit();
    this.outline = outline;
  }

  thingAt(element) {
    return this.things.get(element?.closest?.(".node, .link")) ?? {};
  }

  listen() {
    const { surface, handlers } = this;
    surface.addEventListener("pointerdown", (event) => event.button < 2 && this.press(event));
    surface.addEventListener("pointerover", (event) => this.hover(this.thingAt(event.target).node));
    surface.addEventListener("pointerleave", () => this.hover(null));
    surface.addEventListener("keydown", (event) => {
      const thing = this.thingAt(event.target);
      if (event.key === "Enter" && thing.node) handlers.pick?.(thing, event);
    });
  }

  press(down) {
    const thing = this.thingAt(down.target);
    let gesture = null;
    let last = down;
    const pan = { move: (to) => this.viewport.panBy(to.clientX - last.clientX, to.clientY - last.clientY) };
    const move = (event) => {
      const far = Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY);
      if (!gesture && far < DRAG_DISTANCE) return;
      gesture ??= (down.button === 0 && this.handlers.drag?.(thing, down)) || pan;
      this.dragging = true;
      gesture.move(event);
      last = event;
    };
    const finish = (event) => {
      listening.abort();
      this.dragging = false;
      if (gesture) gesture.end?.(event);
      else if (event.type === "pointerup" && down.button === 0) this.handlers.pick?.(thing, event);
    };
    const listening = new AbortController();
    window.addEventListener("pointermove", move, { signal: listening.signal });
    window.addEventListener("pointerup", finish, { signal: listening.signal });
    window.addEventListener("pointercancel", finish, { signal: listening.signal });
  }

  hover(node) {
    if (this.dragging) return;
    const links = this.scene.links.filter((link) => [link.source, link.target].includes(node?.id));
    this.light(links.length ? links.flatMap((link) => [link.source, link.target]) : null, links);
    this.handlers.hover?.(node);
  }

  // Dims everything but these nodes and links; with no ids, nothing.
  light(ids, links = []) {
    for (const shape of this.surface.querySelectorAll(".lit")) shape.classList.remove("lit");
    this.surface.classList.toggle("lighting", Boolean(ids));
    for (const id of ids ?? []) this.nodeShapes.get(id)?.classList.add("lit");
    for (const link of links) this.linkShapes.get(linkId(link))?.classList.add("lit");
  }

  markMatches() {
    const query = this.search.value.trim();
    const matches = query ? matching(this.scene.nodes, query) : [];
    for (const shape of this.surface.querySelectorAll(".match")) shape.classList.remove("match");
    this.search.classList.toggle("nothing", Boolean(query) && !matches.length);
    for (const node of matches) this.nodeShapes.get(node.id).classList.add("match");
    return matches;
  }

  find(position) {
    const query = this.search.value.trim();
    if (query && !this.markMatches().length) this.handlers.missing?.(query);
    const matches = this.markMatches();
    this.found = position;
    if (matches.length) this.viewport.centreOn(centre(matches[position % matches.length]));
    else if (!query) this.viewport.fit();
  }
}

// Nodes whose name or a member's name holds the query, exact matches first.
export function matching(nodes, query) {
  const plain = (text) => text.toLowerCase().replace(/[\s_]+/g, "");
  const names = (node) => [node.title, ...(node.members ?? [])].map(plain);
  const wanted = plain(query);
  const exact = (node) => Number(names(node).includes(wanted));
  return nodes
    .filter((node) => names(node).some((name) => name.includes(wanted)))
    .sort((a, b) => exact(b) - exact(a));
}
