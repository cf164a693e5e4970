// Walking through a picture by keyboard.
/** @import { Canvas } from "./scene_types.js" */
/** @import { Box, Thing } from "./scene_types.js" */
import { html } from "./dom.js";
import { linkId } from "./geometry.js";
import { HEADINGS, described, linksOf, nextBox } from "./neighbours.js";

export class Keyboard {
  /** @param {Canvas} canvas */
  constructor(canvas) {
    this.canvas = canvas;
    this.hint = html("div", { class: "keys", "aria-hidden": true });
    this.voice = html("div", { class: "voice", "aria-live": "polite" });
    /** @type {string | null} The box whose arrows are being walked. */
    this.home = null;
    canvas.surface.addEventListener("focusin", (/** @type {FocusEvent} */ event) => this.arrive(/** @type {Element} */ (event.target)));
    canvas.surface.addEventListener("focusout", () => canvas.light(null));
    canvas.surface.addEventListener("keydown", (/** @type {KeyboardEvent} */ event) => {
      if (event.ctrlKey || event.metaKey || event.altKey || !this.press(canvas.thingAt(event.target), event)) return;
      event.preventDefault();
      event.stopPropagation();
    });
  }

  /** @param {string} words */
  say(words) {
    this.voice.textContent = words;
  }

  /** @param {Element} shape */
  arrive(shape) {
    const { canvas } = this;
    /** @type {Thing} */
    const thing = canvas.thingAt(shape);
    const keys = this.keysFor(thing);
    this.hint.textContent = keys.join(" · ");
    const mark = canvas.meanings?.get((thing.node ?? thing.link)?.tone);
    const about = [mark && `Marked: ${mark}.`, thing.node && described(canvas.scene, thing.node), `${keys.join(". ")}.`];
    shape.setAttribute("aria-description", about.filter(Boolean).join(" "));
    if (thing.node) this.home = thing.node.id;
    if (!shape.matches(":focus-visible") || canvas.redrawing) return;
    canvas.hover(thing.node, thing.link);
    canvas.reveal(thing.link ? [thing.link.source, thing.link.target] : thing.node ? [thing.node.id] : []);
  }

  /** @param {Thing} thing */
  keysFor({ node, link }) {
    const pick = this.canvas.handlers.pick ? ["Enter: choose"] : [];
    if (link) return [...pick, "F: next arrow", "Esc: back to the box"];
    if (!node) return ["Tab or Down arrow: to the boxes"];
    return ["Arrow keys: next box", ...pick, "F: follow its arrows", ...(this.canvas.explorer?.keysFor(node) ?? [])];
  }

  /** @param {Thing} thing @param {KeyboardEvent} event @returns {boolean} Whether the key was used. */
  press(thing, event) {
    const { canvas } = this;
    if (canvas.explorer?.key(thing, event)) return true;
    /** @type {Box | undefined} */
    const box = thing.node ?? canvas.nodes?.get(this.home);
    const heading = event.shiftKey ? undefined : HEADINGS[event.key];
    if (!thing.node && !thing.link) {
      if (event.key !== "ArrowDown") return false;
      this.focus(box ?? canvas.scene.nodes[0]);
    } else if (event.key === "Enter" && canvas.handlers.pick) canvas.handlers.pick(thing, event);
    else if (thing.node && heading) this.focus(nextBox(canvas.scene.nodes, thing.node, heading));
    else if (thing.link && (heading || event.key === "Escape")) this.focus(box ?? canvas.nodes?.get(thing.link.source));
    else if (box && event.key.toLowerCase() === "f") this.nextArrow(box, thing, event.shiftKey ? -1 : 1);
    else return false;
    return true;
  }

  /** @param {Box} box @param {Thing} now @param {number} step */
  nextArrow(box, now, step) {
    const links = linksOf(this.canvas.scene, box);
    if (!links.length) return this.say(`${box.title} has no arrows.`);
    const at = now.link ? links.indexOf(now.link) : Math.min(0, -step);
    const shape = this.canvas.linkShapes?.get(linkId(links.at((at + step) % links.length)));
    shape.setAttribute("tabindex", -1);
    shape.focus({ preventScroll: true, focusVisible: true });
  }

  /** @param {Box | undefined} box */
  focus(box) {
    this.canvas.nodeShapes?.get(box?.id)?.focus({ preventScroll: true, focusVisible: true });
  }
}
