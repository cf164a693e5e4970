// The component in which the graph is drawn and edited.
import { Canvas } from "./canvas.js";
import { button, html, isTyping, mount } from "./dom.js";
import { drafted } from "./draft.js";
import { centre, inside, linkId } from "./geometry.js";
import { dragNode, dragSelection } from "./gestures.js";
import { layered } from "./layered.js";
import { askForName } from "./name_field.js";
import { nodesCrossed, routeAround } from "./routing.js";
import { reportUnsent } from "./saving.js";
import { actions, toolbar } from "./toolbar.js";

const MOST_REROUTED = 700;
const NUDGES = { ArrowLeft: [-20, 0], ArrowRight: [20, 0], ArrowUp: [0, -20], ArrowDown: [0, 20] };

class Editor {
  constructor(parent) {
    this.canvas = new Canvas("graph", {
      pick: (thing, event) => this.pick(thing, event),
      drag: ({ node }, down) => (node ? dragNode(this, node, down) : down.shiftKey && dragSelection(this, down)),
      group: (title) => (this.focus(), this.select(this.canvas.scene.nodes.filter((node) => node.group === title).map((node) => node.id))),
      missing: (query) => this.data.partial && this.send("search", query),
    });
    this.canvas.viewport.largestFit = 1.25;
    const command = (label, type, title) => button(label, () => (this.focus(), this.edit({ type })), { title });
    this.undo = command("Undo", "undo", "Ctrl+Z");
    this.redo = command("Redo", "redo", "Ctrl+Shift+Z");
    this.tidy = command("Tidy", "tidy", "Lay the graph out afresh");
    this.canvas.caption.after(button("Add variable", () => this.askName(null, this.freeSpot())), this.undo, this.redo, this.tidy);
    this.tools = html("div", { class: "tools" });
    this.message = html("div", { class: "message", role: "alert" });
    const { element, surface } = this.canvas;
    element.classList.add("clickable", "editor");
    element.append(this.message, this.tools);
    parent.append(element);
    surface.addEventListener("dblclick", (event) => {
      const point = this.canvas.viewport.toWorld(event);
      this.askName(this.canvas.scene.nodes.find((node) => inside(point, node)), point);
    });
    element.addEventListener("keydown", (event) => this.key(event));
    // Each edit is sent again until the server confirms its number, because quick sends get lost.
    this.client = String(Math.random());
    this.lastNumber = 0;
  }

  update(data) {
    const reopened = data.token !== this.data?.token;
    const opened = data.work !== this.data?.work;
    if (opened) Object.assign(this, { pending: [], routes: new Map(), selected: { nodes: [], links: [] } });
    this.data = data;
    this.confirmed = data.scene.placed ? data.scene : layered(data.scene, "LR");
    this.pending = this.pending.filter((edit) => edit.number > (data.confirmed[this.client] ?? 0));
    // A restarted server opens the same work anew, and has ignored edits meant for the old one.
    if (reopened && this.pending.length) this.sendPending();
    this.canvas.element.style.height = `${data.height}px`;
    this.canvas.caption.textContent = data.caption;
    const before = this.canvas.nodes;
    this.draw();
    const shifted = (node) => (data.pinned ? !before.has(node.id) && !this.inView(node) : before.get(node.id)?.x !== node.x);
    if (opened || (!this.pending.length && this.canvas.scene.nodes.some(shifted))) this.canvas.viewport.fit();
    else if (data.refusal) this.canvas.reveal(this.canvas.scene.links.filter((link) => link.tone === "bad").flatMap((link) => [link.source, link.target]));
  }

  inView(node) {
    const [x, y] = this.canvas.viewport.toScreen(centre(node));
    return x > 0 && y > 0 && x < this.canvas.surface.clientWidth && y < this.canvas.surface.clientHeight;
  }

  draw() {
    const scene = this.routed(drafted(this.confirmed, this.pending));
    const drawn = JSON.stringify(scene);
    if (drawn !== this.drawn) this.canvas.draw(scene);
    this.drawn = drawn;
    reportUnsent(this.pending.length);
    this.message.textContent = this.pending.length ? "" : this.data.refusal;
    this.undo.disabled = !this.data.canUndo && !this.pending.length;
    this.redo.disabled = !this.data.canRedo && !this.pending.some((edit) => edit.type === "undo");
    this.tidy.hidden = !this.data.movable;
    this.select(this.selected.nodes, this.selected.links);
  }

  // An edge keeps its curve for as long as its ends stay put and nothing gets in its way.
  routed(scene) {
    const geometryOf = ({ nodes }) => {
      const boxes = new Map(nodes.map(({ id, x, y, w, h }) => [id, [x, y, w, h]]));
      return (link) => `${linkId(link)}${boxes.get(link.source)}|${boxes.get(link.target)}`;
    };
    const [now, served] = [geometryOf(scene), geometryOf(this.confirmed)];
    const links = scene.links.map((link) => {
      const fromServer = now(link) === served(link) ? link.route : null;
      if (!this.data.pinned && fromServer) return link;
      const kept = this.routes.get(now(link));
      const clear = kept && (scene.links.length > MOST_REROUTED || !nodesCrossed(kept, scene.nodes, [link.source, link.target]));
      return { ...link, route: clear ? kept : link.kind === "bidirected" ? null : fromServer };
    });
    const result = routeAround({ nodes: scene.nodes, links });
    this.routes = new Map(result.links.map((link) => [now(link), link.route]));
    return result;
  }

  edit(edit) {
    const numbered = { ...edit, number: ++this.lastNumber };
    const { pinned, movable } = this.data;
    const keepsLayout = !["undo", "redo", "tidy"].includes(edit.type);
    // The first edit pins the automatic layout, or the picture would jump at every edit.
    if (keepsLayout && movable && !pinned) numbered.places = this.canvas.scene.nodes.map(({ id, x, y }) => [id, x, y]);
    if (keepsLayout) this.canvas.viewport.followsContent = false;
    this.pending.push(numbered);
    this.sendPending();
    this.draw();
  }

  sendPending() {
    this.send("edits", { client: this.client, token: this.data.token, edits: this.pending });
  }

  relink(old, link) {
    this.selected = { nodes: [], links: [JSON.stringify(link)] };
    this.edit({ type: "relink", old, link });
  }

  pick({ node, link }, event) {
    const several = event.shiftKey || event.ctrlKey || event.metaKey;
    const toggled = (ids, id) => {
      const kept = several ? ids : [];
      return id === undefined ? kept : kept.includes(id) ? kept.filter((other) => other !== id) : [...kept, id];
    };
    this.select(toggled(this.selected.nodes, node?.id), toggled(this.selected.links, link && linkId(link)));
  }

  select(nodes, links = []) {
    const { nodeShapes, linkShapes } = this.canvas;
    this.selected = { nodes: nodes.filter((id) => nodeShapes.has(id)), links: links.filter((id) => linkShapes.has(id)) };
    for (const [id, shape] of nodeShapes) shape.classList.toggle("selected", nodes.includes(id));
    for (const [id, shape] of linkShapes) shape.classList.toggle("selected", links.includes(id));
    // Rebuilt only on a real change, so that a description being typed or a click survives.
    const state = JSON.stringify([this.selected, this.selected.nodes.map((id) => this.canvas.nodes.get(id)).map(({ roles, group }) => [roles ?? [], group])]);
    if (state === this.toolsState) return;
    this.toolsState = state;
    this.tools.replaceChildren(...toolbar(this));
  }

  selectedLinks() {
    return this.selected.links.map((id) => JSON.parse(id));
  }

  freeSpot() {
    const frame = this.canvas.surface.getBoundingClientRect();
    for (let turn = 0; ; turn++) {
      const reach = 14 * Math.sqrt(turn);
      const clientX = frame.left + frame.width / 2 + reach * Math.cos(turn) * 1.6;
      const point = this.canvas.viewport.toWorld({ clientX, clientY: frame.top + frame.height / 2 + reach * Math.sin(turn) });
      if (!this.canvas.scene.nodes.some((node) => inside(point, node, 55))) return point;
    }
  }

  // Names a new variable at `point`, or renames `node`, in a field on the spot.
  askName(node, point) {
    this.ask(node ? centre(node) : point, "Variable name", node?.id ?? "", [], (name) => {
      if (this.canvas.nodes.has(name)) this.message.textContent = `There is already a variable named “${name}”.`;
      else this.edit(node ? { type: "rename", old: node.id, name } : { type: "add", name, position: point.map(Math.round) });
    });
  }

  askGroup(value, done) {
    const last = this.canvas.nodes.get(this.selected.nodes.at(-1));
    this.ask([last.x, last.y + last.h], "Group name", value, value ? [] : this.data.groups, done);
  }

  ask(point, label, value, suggestions, done) {
    const { viewport, element, bar, surface } = this.canvas;
    const [x, y] = viewport.toScreen(point);
    // Someone who works by keyboard goes on from the variable that they were at.
    const from = surface.getRootNode().activeElement;
    const at = this.canvas.thingAt(from).node?.id;
    const leave = () => {
      this.focus();
      this.canvas.nodeShapes.get(at)?.focus({ preventScroll: true });
    };
    askForName(element, [x, y + bar.offsetHeight], { label, value, suggestions, done, leave });
  }

  nudge([dx, dy], focused) {
    const ids = focused && !this.selected.nodes.includes(focused.id) ? [focused.id] : this.selected.nodes;
    const moved = ids.map((id) => this.canvas.nodes.get(id)).map(({ id, x, y }) => [id, x + dx, y + dy]);
    if (moved.length && this.data.movable) this.edit({ type: "move", moved });
  }

  focus() {
    this.canvas.surface.focus({ preventScroll: true });
  }

  key(event) {
    // Streamlit has single-letter keys of its own, and cannot see that a field in here has focus.
    event.stopPropagation();
    if (isTyping(event)) return;
    const key = event.key === "Backspace" ? "Delete" : event.key.length > 1 ? event.key : event.key.toLowerCase();
    const withControl = {
      z: () => this.edit({ type: event.shiftKey ? "redo" : "undo" }),
      y: () => this.edit({ type: "redo" }),
      a: () => this.select([...this.canvas.nodes.keys()]),
    };
    const nudge = event.shiftKey && NUDGES[key] && (() => this.nudge(NUDGES[key], this.canvas.thingAt(event.target).node));
    const plain = key === "Escape" ? () => this.select([]) : nudge || actions(this).find((action) => action.key === key)?.run;
    const run = event.ctrlKey || event.metaKey ? withControl[key] : plain;
    if (!run) return;
    event.preventDefault();
    run();
  }
}

export default (component) => mount(component, Editor);
