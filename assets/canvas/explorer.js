// A summary on a canvas: its clusters open and close in place, and can be moved.
// The server lays it out, in ui/widgets/explorer.py, so that every page and export agrees.
/** @import { Canvas } from "./scene_types.js" */
/** @import { CarryHandlers } from "./member_carry.js" */
/** @import { Box, Point, Scene, SummaryData, Thing } from "./scene_types.js" */
import { button, html } from "./dom.js";
import { boxAt, showsAll, sizeFor } from "./framing.js";
import { bounds } from "./geometry.js";
import { MemberCarry } from "./member_carry.js";
import { HEADINGS } from "./neighbours.js";
import { routeAround } from "./routing.js";
import { gliding } from "./transition.js";

const KEY_STEP = 20;
const PATIENCE_MS = 4000;

/** @typedef {{ type: string, variable?: string, size?: number, to?: number[], direction?: string }} Action */

const isCluster = (/** @type {Box} */ node) => (node.members ?? []).length > 1;

/**
 * The scene with one of the summary's clusters shifted, and its links routed anew.
 * @param {Scene} scene @param {string | undefined} cluster @param {number[]} by @returns {Scene}
 */
export function shifted({ nodes, links }, cluster, [dx, dy]) {
  const moving = new Set(nodes.filter((node) => node.cluster === cluster).map((node) => node.id));
  return routeAround({
    nodes: nodes.map((node) => (moving.has(node.id) ? { ...node, x: node.x + dx, y: node.y + dy } : node)),
    links: links.map((link) => (moving.has(link.source) || moving.has(link.target) ? { ...link, route: null, countAt: null } : link)),
  });
}

export class Explorer {
  /** @param {Canvas} canvas @param {CarryHandlers & { send: (name: string, value: unknown) => void }} handlers */
  constructor(canvas, handlers) {
    this.canvas = canvas;
    this.send = handlers.send;
    this.carry = new MemberCarry(canvas, handlers);
    this.client = String(Math.random());
    /** @type {(Action & { number: number })[]} */
    this.pending = [];
    this.lastNumber = this.lastSent = 0;
    /** @type {SummaryData | null} */
    this.data = null;
    /** @type {"full" | "brief"} */
    this.size = "full";
    this.drawn = this.outline = "";
    /** @type {Action | null} What the next picture answers. */
    this.asked = null;
    this.closeAll = button("Close all", () => (canvas.surface.focus({ preventScroll: true }), this.act({ type: "close all" })));
    this.turn = button("", () => this.act({ type: "tidy", direction: this.data?.direction === "TB" ? "LR" : "TB" }));
    this.tidy = button("Tidy", () => this.act({ type: "tidy", direction: this.data?.direction }), { title: "Arrange the clusters afresh" });
    this.tools = html("span", { class: "arranging", hidden: "" }, this.closeAll, this.turn, this.tidy);
    canvas.caption.after(this.tools);
    canvas.surface.addEventListener("dblclick", (/** @type {MouseEvent} */ event) => {
      const node = boxAt(canvas.scene.nodes, canvas.viewport.toWorld(event));
      if (canvas.explorer === this && canvas.handlers.pick && node && performance.now() - this.lastSent > 500) this.toggle(node);
    });
  }

  /** @param {SummaryData} data */
  sceneOf(data) {
    return data[sizeFor(data, /** @type {Point} */ (this.canvas.viewport.size))];
  }

  /** @param {SummaryData} data */
  show(data) {
    const { canvas } = this;
    canvas.explorer = this;
    canvas.element.classList.add("exploring");
    canvas.element.classList.toggle("movable", Boolean(data.movable));
    this.pending = this.pending.filter((action) => action.number > (data.done?.[this.client] ?? 0));
    // An answer to an earlier step would pull a cluster back while it is being moved.
    const early = this.pending.some((action) => action.type === "move") && performance.now() - this.lastSent < PATIENCE_MS;
    if (early && this.data) return;
    this.data = data;
    this.tools.hidden = false;
    this.closeAll.hidden = data.folded;
    this.turn.hidden = this.tidy.hidden = !data.movable;
    this.turn.textContent = data.direction === "TB" ? "Turn →" : "Turn ↓";
    this.turn.title = data.direction === "TB" ? "Let the arrows run from left to right" : "Let the arrows run from top to bottom";
    if (!canvas.dragging) this.draw();
  }

  leave() {
    this.carry.end(false);
    this.canvas.explorer = this.data = null;
    this.canvas.element.classList.remove("exploring", "movable");
    this.tools.hidden = true;
    this.drawn = "";
  }

  draw() {
    const { canvas, data } = this;
    if (!data) return;
    const { viewport } = canvas;
    const asked = this.pending.length ? null : this.asked;
    const wasMoved = this.asked?.type === "move";
    if (asked) this.asked = null;
    if (asked && !wasMoved) viewport.followsContent = true;
    const size = /** @type {Point} */ (viewport.size);
    if (viewport.followsContent || !this.drawn) this.size = sizeFor(data, size);
    const scene = data[this.size];
    const drawn = JSON.stringify(scene);
    if (drawn === this.drawn) return;
    const outline = JSON.stringify(data.spots.map(([id]) => id));
    const refit = viewport.followsContent || outline !== this.outline;
    const wasWhole = viewport.box && showsAll(viewport.view, viewport.box, size);
    [this.drawn, this.outline] = [drawn, outline];
    gliding(canvas, () => {
      canvas.draw(scene);
      const subject = asked && scene.nodes.findLast((node) => this.answers(node, asked));
      if (subject) viewport.interest = bounds([subject]);
      if (refit) viewport.fit();
      else if (wasWhole && !showsAll(viewport.view, bounds(scene.nodes), size)) viewport.fit();
      if (subject && !wasMoved) this.arrived(subject, asked);
    });
  }

  /** @param {Box} node @param {Action} action */
  answers(node, { type, variable, size }) {
    if (type === "reveal") return node.id === variable && !isCluster(node);
    return node.members?.[0] === variable && node.members?.length === size;
  }

  /** @param {Box} node @param {Action} action */
  arrived(node, action) {
    const { keyboard, surface } = this.canvas;
    if (action.type !== "reveal") keyboard.say(`${node.title} is ${node.open ? "open" : "closed"}.`);
    if (surface.matches(":focus-within")) this.canvas.nodeShapes?.get(node.id).focus({ preventScroll: true });
  }

  // Each action is sent again until the server confirms its number, because quick sends get lost.
  /** @param {Action} action */
  act(action) {
    this.asked = action;
    this.lastSent = performance.now();
    this.pending.push({ ...action, number: ++this.lastNumber });
    this.send("explore", { client: this.client, actions: this.pending });
  }

  /** @param {Box} node */
  toggle(node) {
    if (!isCluster(node)) return false;
    this.act({ type: node.open ? "close" : "open", variable: node.members?.[0], size: node.members?.length });
    return true;
  }

  /** Opens the clusters around a variable. @param {string} variable */
  reveal(variable) {
    this.act({ type: "reveal", variable });
  }

  /** Saves the place at which a cluster is now drawn. @param {Box} node */
  keep(node) {
    const { data, canvas } = this;
    const served = data?.[this.size].nodes.find((other) => other.id === node.id);
    const spot = data?.spots.find(([id]) => id === node.cluster);
    if (!data || !served || !spot) return;
    const [now, { scale }] = [canvas.nodes?.get(node.id), data[this.size]];
    canvas.viewport.followsContent = false;
    this.drawn = "moved";
    this.act({ type: "move", variable: node.cluster, to: [spot[1] + (now.x - served.x) / scale, spot[2] + (now.y - served.y) / scale] });
  }

  /** @param {Box} node */
  canMove(node) {
    return Boolean(this.data?.movable) && !node.within;
  }

  /** @param {Thing} thing @param {Element} target @returns {boolean} Whether the click was used. */
  click({ node }, target) {
    const onButton = target.closest(".toggle");
    const isPlain = !this.canvas.handlers.pick && !node?.open;
    return Boolean(node && (onButton || isPlain) && this.toggle(node));
  }

  /** @param {Thing} thing @param {PointerEvent} down @param {Element} target */
  drag({ node }, down, target) {
    const { canvas, carry } = this;
    // An opened cluster may fill the frame, so only its title moves it.
    if (!node || (node.open && !target.closest(".header"))) return null;
    const [moves, lifts] = [this.canMove(node), carry.canLift(node)];
    if (!moves && !lifts) return null;
    const [scene, start] = [canvas.scene, canvas.viewport.toWorld(down)];
    const shift = (/** @type {PointerEvent} */ event) => {
      const point = canvas.viewport.toWorld(event);
      canvas.draw(shifted(scene, node.cluster, [point[0] - start[0], point[1] - start[1]]));
    };
    if (lifts) carry.lift(node);
    return {
      move: (/** @type {PointerEvent} */ event) => (lifts ? carry.follow(event) : shift(event)),
      end: (/** @type {PointerEvent} */ event) => {
        const dropped = event.type === "pointerup" && (!lifts || Boolean(carry.member));
        if (!carry.end(dropped) && dropped && moves) {
          shift(event);
          this.keep(node);
        } else {
          if (!lifts) this.drawn = "moved";
          this.draw();
        }
      },
    };
  }

  /** @param {Box} node */
  keysFor(node) {
    if (this.carry.member) return ["Enter: drop it here", "N: a cluster of its own", "Esc: put it back"];
    return [
      isCluster(node) && `Space: ${node.open ? "close" : "open"}`,
      node.within && "Esc: close",
      this.canMove(node) && "Shift+arrows: move",
      this.carry.canLift(node) && "M: carry to another cluster",
    ].filter(Boolean);
  }

  /** @param {Thing} thing @param {KeyboardEvent} event @returns {boolean} Whether the key was used. */
  key({ node }, event) {
    if (this.carry.key(node, event.key.toLowerCase())) return true;
    if (!node) return false;
    const heading = HEADINGS[event.key];
    if (heading && event.shiftKey && this.canMove(node)) {
      this.canvas.draw(shifted(this.canvas.scene, node.cluster, heading.map((way) => way * KEY_STEP)));
      this.canvas.reveal([node.id]);
      this.canvas.keyboard.say(`Moved ${event.key.slice("Arrow".length).toLowerCase()}.`);
      this.keep(node);
      return true;
    }
    if (event.key === " " || (event.key === "Enter" && !this.canvas.handlers.pick)) return this.toggle(node) || true;
    const frame = node.open ? node : this.canvas.nodes?.get(node.within);
    return event.key === "Escape" && Boolean(frame) && this.toggle(frame);
  }
}
