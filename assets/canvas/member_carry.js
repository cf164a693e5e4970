// Carrying a variable from one cluster to another, by pointer or by keyboard.
/** @import { Canvas } from "./canvas.js" */
/** @import { Box } from "./scene_types.js" */
import { boxAt } from "./framing.js";
import { nodeShape, place } from "./shapes.js";

/**
 * A null cluster is the space outside all clusters. A null member ends the carry.
 * @typedef {object} CarryHandlers
 * @property {(member: string, cluster: string | null) => void} [dropMember]
 * @property {(member: string | null, cluster: string | null) => void} [carryMember]
 */

export class MemberCarry {
  /** @param {Canvas} canvas @param {CarryHandlers} handlers */
  constructor(canvas, handlers) {
    this.canvas = canvas;
    this.handlers = handlers;
    /** @type {Box | null} */
    this.member = null;
    /** @type {string | null} */
    this.target = null;
    canvas.surface.addEventListener("focusin", (/** @type {FocusEvent} */ event) => {
      if (!canvas.dragging) this.over(canvas.thingAt(event.target).node?.cluster ?? this.target);
    });
  }

  /** @param {Box} node */
  canLift(node) {
    return Boolean(this.handlers.dropMember) && (node.members ?? []).length < 2;
  }

  /** @param {Box} member */
  lift(member) {
    this.member = member;
    this.target = member.cluster ?? null;
    this.handlers.carryMember?.(member.id, this.target);
  }

  /** @param {string | null} cluster */
  over(cluster) {
    if (!this.member || cluster === this.target) return;
    this.target = cluster;
    this.handlers.carryMember?.(this.member.id, cluster);
  }

  /** @param {boolean} dropped @returns {boolean} Whether the variable has left its cluster. */
  end(dropped) {
    const { member, target } = this;
    if (!member) return false;
    this.member = null;
    this.canvas.overlay.replaceChildren();
    this.handlers.carryMember?.(null, null);
    const left = dropped && target !== member.cluster && Boolean(target !== null || member.within);
    if (left) this.handlers.dropMember?.(member.id, target);
    return left;
  }

  /** Shows the variable under the pointer. @param {PointerEvent} event */
  follow(event) {
    const { canvas, member } = this;
    if (!member) return;
    const point = canvas.viewport.toWorld(event);
    const ghost = nodeShape({ ...member, tone: "focus" });
    for (const name of ["data-node", "role"]) ghost.removeAttribute(name);
    ghost.setAttribute("aria-hidden", true);
    place(ghost, [point[0], point[1]]);
    canvas.overlay.replaceChildren(ghost);
    this.over(boxAt(canvas.scene.nodes, point)?.cluster ?? null);
  }

  /** @param {Box | undefined} node @param {string} key @returns {boolean} Whether the key was used. */
  key(node, key) {
    if (!this.member) {
      if (key !== "m" || !node || !this.canLift(node)) return false;
      this.lift(node);
      this.canvas.keyboard.say(`Carrying ${node.title}. Go to a cluster and press Enter, or press N for a cluster of its own.`);
    } else if (["enter", "n", "escape"].includes(key)) {
      if (key === "n") this.target = null;
      this.end(key !== "escape");
    } else return false;
    if (this.canvas.surface.matches(":focus-within")) this.canvas.keyboard.arrive(this.canvas.surface.getRootNode().activeElement);
    return true;
  }
}
