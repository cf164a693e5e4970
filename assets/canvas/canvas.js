// The one picture of every page: draws a scene, and offers pan, zoom, fit, search and highlighting.
import { button, html, svg } from "./dom.js";
import { interestOf } from "./framing.js";
import { bounds, centre, linkId } from "./geometry.js";
import { GroupKey } from "./group_key.js";
import { Keyboard } from "./keyboard.js";
import { OverviewMap } from "./overview_map.js";
import { linkShape, nodeShape, place } from "./shapes.js";
import { Viewport } from "./viewport.js";

const DRAG_DISTANCE = 4;
const MOST_TAB_STOPS = 25;

export class Canvas {
  // handlers: pick(thing, event), hover(node), drag(thing, event), missing(query), group(name); all optional.
  // A thing is { node }, { link } or {} for the background.
  constructor(name, handlers = {}) {
    this.handlers = handlers;
    this.surface = svg("svg", { "data-canvas": name, tabindex: 0, role: "group", "aria-label": name });
    this.viewport = new Viewport(this.surface);
    this.viewport.onchange = () => this.map.follow();
    this.viewport.onresize = () => this.explorer?.draw();
    this.map = new OverviewMap(this.viewport);
    this.keyboard = new Keyboard(this);
    this.groups = new GroupKey({ light: (ids) => this.light(ids), choose: (group) => handlers.group?.(group) });
    this.explorer = this.meanings = undefined;
    this.frameLayer = svg("g");
    this.linkLayer = svg("g", { class: "links" });
    this.nodeLayer = svg("g");
    this.overlay = svg("g", { class: "overlay" });
    this.viewport.world.append(this.frameLayer, this.linkLayer, this.nodeLayer, this.overlay);
    this.caption = html("span", { class: "caption" });
    this.search = html("input", {
      type: "search",
      placeholder: "Find a variable",
      "aria-label": "Find a variable",
      oninput: () => this.find(0),
      onkeydown: (event) => {
        // The page's single-letter keys cannot see that a field in here has focus.
        event.stopPropagation();
        if (event.key === "Enter") this.findNext();
      },
    });
    this.bar = html(
      "div",
      { class: "bar" },
      this.caption,
      this.search,
      button("−", () => this.viewport.zoomBy(1 / 1.3), { "aria-label": "Zoom out", class: "zoom" }),
      button("+", () => this.viewport.zoomBy(1.3), { "aria-label": "Zoom in", class: "zoom" }),
      button("Fit", () => this.viewport.fit(0.005), { title: "Show the whole picture" }),
    );
    const stage = html("div", { class: "stage" }, this.surface, this.map.element, this.keyboard.hint, this.keyboard.voice);
    this.element = html("div", { class: "canvas" }, this.bar, stage, this.groups.element);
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
    const tabStops = scene.nodes.length <= MOST_TAB_STOPS;
    this.nodeShapes = new Map();
    for (const node of scene.nodes) {
      const look = JSON.stringify({ ...node, x: 0, y: 0 });
      const shape = shapeFor({ node }, look, node.open ? this.frameLayer : this.nodeLayer, () => nodeShape(node));
      place(shape, centre(node));
      shape.setAttribute("tabindex", tabStops || node === scene.nodes[0] ? 0 : -1);
      // An outer frame must stay behind the frames in it.
      if (node.open && node.within && shape !== this.frameLayer.lastChild) this.frameLayer.append(shape);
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
    this.viewport.interest = interestOf(scene, this.viewport.size);
    this.map.draw(scene);
    this.groups.draw(scene.nodes);
    if (focused) {
      const link = focused.link && this.linkShapes.get(linkId(focused.link));
      link?.setAttribute("tabindex", -1);
      this.redrawing = true;
      (link ?? this.nodeShapes.get(focused.node?.id) ?? this.surface).focus({ preventScroll: true });
      this.redrawing = false;
    }
    this.markMatches();
  }

  // Draws, and fits unless the user has chosen a view of this same picture.
  show(scene) {
    const outline = JSON.stringify(scene.nodes.map((node) => [node.id, node.x, node.y]));
    this.draw(scene);
    if (outline !== this.outline || this.viewport.followsContent) this.viewport.fit();
    this.outline = outline;
  }

  // Moves the view, if need be, so that these boxes are in it.
  reveal(ids) {
    const nodes = ids.flatMap((id) => this.nodes.get(id) ?? []);
    if (nodes.length) this.viewport.reveal(bounds(nodes));
  }

  thingAt(element) {
    return this.things.get(element?.closest?.(".node, .link")) ?? {};
  }

  listen() {
    const { surface } = this;
    surface.addEventListener("pointerdown", (event) => event.button < 2 && this.press(event));
    surface.addEventListener("pointerover", (event) => {
      const { node, link } = this.thingAt(event.target);
      this.hover(node?.open ? null : node, this.explorer && link);
    });
    surface.addEventListener("pointerleave", () => this.hover(null));
  }

  press(down) {
    // An event forgets its target once it has left the shadow tree.
    const { target } = down;
    const thing = this.thingAt(target);
    let gesture = null;
    let last = down;
    const pan = { move: (to) => this.viewport.panBy(to.clientX - last.clientX, to.clientY - last.clientY) };
    const move = (event) => {
      const far = Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY);
      if (!gesture && far < DRAG_DISTANCE) return;
      gesture ??= (down.button === 0 && (this.explorer?.drag(thing, down, target) || this.handlers.drag?.(thing, down))) || pan;
      this.dragging = true;
      gesture.move(event);
      last = event;
    };
    const finish = (event) => {
      listening.abort();
      this.dragging = false;
      if (gesture === pan) this.explorer?.draw();
      else if (gesture) gesture.end?.(event);
      else if (event.type === "pointerup" && down.button === 0 && !this.explorer?.click(thing, target)) this.handlers.pick?.(thing, event);
    };
    const listening = new AbortController();
    window.addEventListener("pointermove", move, { signal: listening.signal });
    window.addEventListener("pointerup", finish, { signal: listening.signal });
    window.addEventListener("pointercancel", finish, { signal: listening.signal });
  }

  hover(node, link) {
    if (this.dragging) return;
    const links = link ? [link] : this.scene.links.filter((one) => [one.source, one.target].includes(node?.id));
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
    const matches = query ? matching(this.scene.nodes.filter((node) => !node.open), query) : [];
    for (const shape of this.surface.querySelectorAll(".match")) shape.classList.remove("match");
    this.search.classList.toggle("nothing", Boolean(query) && !matches.length);
    for (const node of matches) this.nodeShapes.get(node.id).classList.add("match");
    return matches;
  }

  // A match that is still inside a cluster is brought out first.
  findNext() {
    const matches = this.markMatches();
    const members = matches[this.found % matches.length]?.members ?? [];
    const [inner] = matching(members.map((title) => ({ title })), this.search.value.trim());
    if (this.explorer && inner && members.length > 1) this.explorer.reveal(inner.title);
    else this.find(this.found + 1);
  }

  find(position) {
    const query = this.search.value.trim();
    if (query && !this.markMatches().length) this.handlers.missing?.(query);
    const matches = this.markMatches();
    this.found = position;
    const match = matches[position % matches.length];
    if (match && this.explorer) this.reveal([match.id]);
    else if (match) this.viewport.centreOn(centre(match));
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
