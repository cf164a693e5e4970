// While a variable is carried: its cost on every cluster, and the cycle that a drop would close.
/** @import { Canvas } from "./canvas.js" */
/** @import { Box } from "./scene_types.js" */
import { svg } from "./dom.js";

/**
 * A null cluster is the space outside all clusters. The offers come from ui/summarize/moves.py.
 * @typedef {{ target: string | null, allowed: boolean, badge: string, text: string, cycle: string[] }} Offer
 * @typedef {{ member: string, home: string | null, over: string | null }} Carry
 * @typedef {{ basis?: string, offers?: { member: string, list: Offer[] } | null }} Served
 */

const BADGE_HEIGHT = 20;
const LETTER_WIDTH = 7.4;

/**
 * What to say about a carry, and the clusters of the cycle that forbids dropping here.
 * @param {Carry} carry
 * @param {Offer[] | null} offers null until the server has answered
 * @returns {{ text: string, cycle: string[] }}
 */
export function hintFor({ member, home, over }, offers) {
  const offer = offers?.find(({ target }) => target === over);
  if (offer) return offer;
  if (over === home || over === null) {
    return { text: `Drop ${member} on another cluster. Escape leaves it where it is.`, cycle: [] };
  }
  return { text: "Working it out…", cycle: [] };
}

/** A label on the upper edge of a box. @param {Offer} offer @param {Box} box */
function badgeOn({ allowed, badge }, box) {
  const width = badge.length * LETTER_WIDTH + 14;
  return svg(
    "g",
    { class: `badge ${allowed ? "allowed" : "refused"}`, transform: `translate(${box.x} ${box.y - box.h / 2 - 5})` },
    svg("rect", { x: -width / 2, y: -BADGE_HEIGHT / 2, width, height: BADGE_HEIGHT, rx: BADGE_HEIGHT / 2 }),
    svg("text", { y: 5 }, badge),
  );
}

export class MoveHints {
  /** @param {Canvas} canvas @param {(name: string, value: unknown) => void} send */
  constructor(canvas, send) {
    this.canvas = canvas;
    this.send = send;
    this.layer = svg("g", { class: "overlay", "aria-hidden": true });
    canvas.viewport.world.append(this.layer);
    /** @type {Carry | null} */
    this.carried = null;
    /** @type {Served} */
    this.served = {};
  }

  /** @param {Served} served */
  update(served) {
    this.served = served;
  }

  get offers() {
    const { offers } = this.served;
    return offers && offers.member === this.carried?.member ? offers.list : null;
  }

  /** A null member ends the carry. @param {string | null} member @param {string | null} over */
  carry(member, over) {
    const home = this.carried ? this.carried.home : over;
    const lifted = !this.carried;
    this.carried = member === null ? null : { member, home, over };
    const unpriced = over !== null && over !== home && !this.offers?.some(({ target }) => target === over);
    if (member !== null && (lifted || unpriced)) this.send("carry", { basis: this.served.basis, member, target: over });
  }

  /** @param {string} member @param {string | null} target */
  drop(member, target) {
    this.send("drop", { basis: this.served.basis, member, target, at: Date.now() });
  }

  /** Draws the badges. Gives the hint for the cluster under the variable, or null if none is carried. */
  show() {
    const { offers, carried } = this;
    /** @type {Box[]} */
    const boxes = this.canvas.scene.nodes.filter((/** @type {Box} */ box) => !box.within);
    const badges = (offers ?? []).flatMap((offer) => boxes.filter((box) => box.cluster === offer.target).map((box) => badgeOn(offer, box)));
    this.layer.replaceChildren(...badges);
    return carried && hintFor(carried, offers);
  }
}
