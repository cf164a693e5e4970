// The component that steps through a summary's merges, beside the original graph.
import { Canvas, matching } from "./canvas.js";
import { button, html, isTyping, mount } from "./dom.js";
import { Frames, around } from "./frames.js";
import { glide } from "./glide.js";
import { layered } from "./layered.js";

const PLAY_MS = 2200;
const ORIGINAL_CLOSE_UP = 16;
const counted = (number, noun) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;

class Stepper {
  constructor(parent) {
    const pick = ({ node }) => this.pick(node && this.frame.owner.get(node.id).id);
    const missing = (query) => this.lookFor(query);
    this.summary = new Canvas("summary", {
      pick,
      missing,
      hover: (node) => this.original.light(node && (node.members ?? [node.id])),
    });
    this.original = new Canvas("original", {
      pick,
      missing,
      hover: (node) => this.summary.light(node && [this.frame.owner.get(node.id).id]),
    });
    for (const canvas of [this.summary, this.original]) canvas.element.classList.add("clickable");
    this.previous = button("Previous", () => this.turn(-1));
    this.next = button("Next", () => this.turn(1));
    this.play = button("Play", () => (this.timer ? this.pause() : this.start()), { class: "main" });
    this.scrubber = html("input", {
      type: "range",
      min: 0,
      "aria-label": "Merge",
      oninput: () => (this.pause(), this.go(Number(this.scrubber.value))),
    });
    this.position = html("span", { class: "position" });
    this.sentence = html("p", { class: "sentence", "aria-live": "polite" });
    this.details = html("ul", { class: "details", hidden: true });
    this.why = button("Cost and runners-up", () => this.toggleDetails(), { "aria-pressed": "false" });
    this.present = button("Present", () => this.togglePresenting(), { title: "Fill the window" });
    const controls = [this.previous, this.play, this.next, this.scrubber, this.position, this.why, this.present];
    this.element = html(
      "div",
      { class: "stepper" },
      html("div", { class: "pictures" }, this.summary.element, this.original.element, this.details),
      html("div", { class: "controls" }, ...controls),
      this.sentence,
    );
    parent.append(this.element);
    const onKey = (event) => (this.element.isConnected ? this.key(event) : removeEventListener("keydown", onKey));
    addEventListener("keydown", onKey);
  }

  update(data) {
    const isNew = data.id !== this.data?.id;
    this.data = data;
    this.element.style.setProperty("--height", `${data.height}px`);
    if (!isNew) return this.describe();
    const earlierSteps = this.frames?.steps.length;
    this.pause();
    this.frames = new Frames(data, [this.element.clientWidth * 0.55 || 700, data.height - 140]);
    this.scrubber.max = data.steps.length;
    this.step = null;
    // A merge that the learner has just chosen is played, not jumped to.
    if (data.choosing && data.steps.length === earlierSteps + 1) this.go(earlierSteps);
    this.go(data.steps.length);
  }

  go(step, centres = []) {
    const [before, from] = [this.frame, this.step];
    this.skipGlide?.();
    this.step = step;
    this.picked = [];
    this.frame = this.frames.at(step, centres);
    const neighbouring = from !== null && Math.abs(step - from) === 1 && Math.min(step, from) >= this.frames.first;
    this.summary.draw(this.frame);
    this.skipGlide = null;
    if (neighbouring && !matchMedia("(prefers-reduced-motion: reduce)").matches) {
      const { left, right } = this.data.steps[Math.min(step, from)];
      const [fine, coarse] = step > from ? [before, this.frame] : [this.frame, before];
      this.skipGlide = glide(this.summary, fine, coarse, [left, right], step > from);
    } else if (from === null || this.summary.viewport.followsContent || step < this.frames.first) {
      this.summary.viewport.fit();
    }
    this.drawOriginal();
    this.describe();
  }

  drawOriginal(centres) {
    const { original, steps } = this.data;
    let scene = original;
    if (!original.placed) {
      const latest = this.frame.owner.get(steps[this.step - 1]?.node.id ?? steps[0]?.left ?? original.nodes[0].id);
      scene = layered(around(original, centres ?? [latest.id], ORIGINAL_CLOSE_UP), "LR");
    }
    const nodes = scene.nodes.map((node) => ({ ...node, colour: this.frame.owner.get(node.id).colour }));
    this.original.show({ nodes, links: scene.links });
    const part = original.placed ? "" : ` (${nodes.length} of ${original.nodes.length.toLocaleString("en")})`;
    this.original.caption.textContent = `Original${part}, coloured by cluster`;
  }

  lookFor(query) {
    const [found] = matching(this.data.original.nodes, query);
    if (!found) return;
    if (this.step < this.frames.first) this.go(this.step, [this.frame.owner.get(found.id).id]);
    this.drawOriginal([found.id]);
  }

  // Everything but the pictures' geometry: the words, the controls and what is marked.
  describe() {
    const { steps, opening, answer, choosing, id } = this.data;
    const step = steps[this.step - 1];
    const { total, nodes } = this.frame;
    const shown = nodes.length < total ? ` (${nodes.length} near this merge shown)` : "";
    this.summary.caption.textContent = `Summary: ${counted(total, "cluster")}${shown}`;
    this.position.textContent = `Merge ${this.step.toLocaleString("en")} of ${steps.length.toLocaleString("en")} · ${counted(step?.loss ?? 0, "added edge")}`;
    this.scrubber.value = this.step;
    this.previous.disabled = this.why.disabled = this.step === 0;
    this.next.disabled = this.step === steps.length;
    this.play.disabled = !steps.length;
    this.details.replaceChildren(...(step?.details ?? []).map((line) => html("li", {}, line)));

    const answered = answer && answer.story === id && answer.step === this.step && `${answer.pair}` === `${this.picked}`;
    let words = [step?.sentence ?? opening, html("span", { class: "hint" }, " Click any two boxes to see what merging them would cost.")];
    if (this.picked.length === 1) words = ["Now click a second box, to see what merging the two would cost."];
    if (this.picked.length === 2) words = [answered ? answer.text : "Working it out…"];
    if (answered && choosing && answer.allowed) {
      const merge = () => this.send("merge", { ...this.question(), at: Date.now() });
      words.push(" ", button("Merge them", merge, { class: "main" }));
    }
    this.sentence.replaceChildren(...words);
    this.mark(answered ? answer.path : [], this.step < steps.length || choosing ? step?.node.id : null);
  }

  mark(path, newest) {
    const lit = this.picked.length ? this.picked : [newest];
    for (const [id, shape] of this.summary.nodeShapes) {
      shape.classList.toggle("selected", lit.includes(id));
      shape.classList.toggle("bad", path.slice(1, -1).includes(id));
    }
    for (const [id, shape] of this.original.nodeShapes) {
      shape.classList.toggle("selected", lit.includes(this.frame.owner.get(id).id));
    }
    for (const [shape, { link }] of this.summary.things) {
      const at = link?.kind === "directed" ? path.indexOf(link.source) : -1;
      if (link) shape.classList.toggle("bad", at >= 0 && path[at + 1] === link.target);
    }
  }

  question() {
    return { story: this.data.id, step: this.step, pair: this.picked };
  }

  pick(id) {
    this.pause();
    const kept = this.picked.length === 1 ? this.picked : [];
    this.picked = id === undefined || kept.includes(id) ? [] : [...kept, id];
    if (this.picked.length === 2) this.send("question", this.question());
    if (id !== undefined && !this.data.original.placed) this.drawOriginal(this.frame.owner.get(id).members ?? [id]);
    this.describe();
  }

  turn(by) {
    this.pause();
    if (this.step + by >= 0 && this.step + by <= this.data.steps.length) this.go(this.step + by);
  }

  start() {
    const last = this.data.steps.length;
    const advance = () => {
      if (this.element.isConnected) this.go(this.step + 1);
      if (this.step === last || !this.element.isConnected) this.pause();
    };
    this.play.textContent = "Pause";
    this.timer = setInterval(advance, last > 40 ? PLAY_MS / 2 : PLAY_MS);
    if (this.step === last) this.go(0);
    else advance();
  }

  pause() {
    clearInterval(this.timer);
    this.timer = null;
    this.play.textContent = "Play";
  }

  toggleDetails() {
    this.details.hidden = !this.details.hidden;
    this.why.setAttribute("aria-pressed", !this.details.hidden);
  }

  // A popover lies above everything else on the page, Streamlit's header included.
  togglePresenting() {
    const presenting = !this.element.popover;
    this.element.popover = presenting ? "manual" : null;
    if (presenting) this.element.showPopover();
    this.present.textContent = presenting ? "Exit" : "Present";
    this.summary.viewport.fit();
  }

  key(event) {
    const target = event.composedPath()[0];
    const elsewhere = isTyping(event) || target.closest?.("[role=slider], [role=tab], [role=radiogroup], [role=grid], canvas");
    if ((elsewhere && target !== this.scrubber) || event.altKey || event.metaKey) return;
    if (event.key === "Escape") return this.element.popover ? this.togglePresenting() : this.pick();
    const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!by) return;
    event.preventDefault();
    this.turn(by);
  }
}

export default (component) => mount(component, Stepper);
