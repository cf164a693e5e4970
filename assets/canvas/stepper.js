// The component that steps through a summary's merges, beside the original graph.
import { Canvas, matching } from "./canvas.js";
import { button, html, isTyping, mount } from "./dom.js";
import { Explorer } from "./explorer.js";
import { Frames, around } from "./frames.js";
import { bounds } from "./geometry.js";
import { glide } from "./glide.js";
import { layered } from "./layered.js";
import { MoveHints } from "./move_hints.js";
import { sliderValue, watchSlider } from "./slider_watch.js";

const PLAY_MS = 2200;
const ORIGINAL_CLOSE_UP = 16;
const counted = (number, noun) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;

class Stepper {
  constructor(parent) {
    const clusterOf = (node) => node.cluster ?? this.frame.owner.get(node.id).id;
    const pick = ({ node }) => this.preview || this.pick(node && clusterOf(node));
    const missing = (query) => this.lookFor(query);
    this.summary = new Canvas("summary", {
      pick,
      missing,
      hover: (node) => this.original.light(node && (node.members ?? [node.id])),
    });
    this.original = new Canvas("original", {
      pick,
      missing,
      hover: (node) => this.summary.light(node && [node.id, clusterOf(node)]),
    });
    for (const canvas of [this.summary, this.original]) canvas.element.classList.add("clickable");
    this.hints = new MoveHints(this.summary, (name, value) => this.send(name, value));
    this.gestures = { send: (name, value) => this.send(name, value) };
    this.explorer = new Explorer(this.summary, this.gestures);
    this.headline = html("div", { class: "headline", role: "status" });
    this.beside = button("Original", () => this.toggleOriginal(), { title: "Show your graph beside the summary" });
    this.previous = button("Previous", () => this.turn(-1));
    this.next = button("Next", () => this.turn(1));
    this.play = button("Play", () => (this.timer ? this.pause() : this.start()), { class: "play" });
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
    this.summary.bar.append(this.beside, this.present);
    const controls = [this.previous, this.play, this.next, this.scrubber, this.position, this.why];
    this.element = html(
      "div",
      { class: "stepper" },
      this.headline,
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
    if (!this.data && data.slider) watchSlider(data.slider, this.element, () => this.followSlider());
    this.data = data;
    this.element.style.setProperty("--height", data.margin ? `max(${data.height}px, 100vh - ${data.margin}px)` : `${data.height}px`);
    this.headline.hidden = !data.headline;
    this.showOriginal(this.wantsOriginal ?? data.beside);
    this.hints.update(data);
    const carryMember = (member, cluster) => (this.hints.carry(member, cluster), this.describe());
    const dropMember = (member, cluster) => this.preview || this.hints.drop(member, cluster);
    Object.assign(this.gestures, data.basis ? { carryMember, dropMember } : {});
    if (isNew) {
      const earlierSteps = this.frames?.steps.length;
      this.pause();
      this.skipGlide?.();
      this.frames = new Frames(data, [this.element.clientWidth * 0.55 || 700, data.height - 140]);
      this.scrubber.max = data.steps.length;
      this.step = null;
      this.stepped = false;
      // A merge that the learner has just chosen is played, not jumped to.
      if (data.choosing && data.steps.length === earlierSteps + 1) this.go(earlierSteps);
      this.go(data.steps.length);
    } else {
      this.drawOriginal(this.centres);
    }
    this.followSlider(true);
  }

  // The server has sent the summaries of the neighbouring k ahead, so the slider needs no answer.
  followSlider(renewed) {
    const { slider, ahead, summary, steps, waiting } = this.data;
    const k = slider ? sliderValue(slider) : null;
    if (k === this.k && !renewed) return;
    this.k = k;
    this.preview = ahead?.[k]?.summary ? ahead[k] : null;
    const behind = waiting || (k !== null && k !== this.data.original.nodes.length - steps.length);
    this.element.classList.toggle("behind", Boolean(behind) && !this.preview);
    if (this.preview) {
      this.pause();
      this.skipGlide?.();
      if (this.step !== steps.length) this.go(steps.length);
      this.explorer.show(this.preview.summary);
    } else if (summary && this.step === steps.length && !this.skipGlide) {
      this.explorer.show(summary);
    }
    this.describe();
  }

  go(step, centres = []) {
    const { summary, steps } = this.data;
    const [from, last] = [this.step, steps.length];
    this.skipGlide?.();
    if (summary && (from === null || from === last) && step !== last) {
      this.frames.endWith(summary.folded ? this.explorer.sceneOf(summary) : null, summary.direction);
    }
    const before = from === last && step === last - 1 ? this.frames.at(last) : this.frame;
    this.step = step;
    this.stepped ||= from !== null;
    this.picked = [];
    const neighbouring = from !== null && Math.abs(step - from) === 1 && Math.min(step, from) >= this.frames.first;
    const glides = neighbouring && !matchMedia("(prefers-reduced-motion: reduce)").matches;
    const finished = Boolean(summary) && step === last;
    if (finished && !glides) {
      const contents = this.frames.contents(step);
      this.frame = { ...contents, total: contents.nodes.length };
      if (from !== null) this.explorer.show(summary);
    } else {
      this.explorer.leave();
      this.frame = this.frames.at(step, centres);
      this.summary.draw(this.frame);
      // A frame that is too large for its titles to be read is shown around the merge.
      const merged = this.summary.nodes.get(steps[step - 1]?.node.id);
      if (merged && !finished) this.summary.viewport.interest = bounds([merged]);
      if (glides) this.animate(before, from, finished);
      else if (from === null || this.summary.viewport.followsContent || step < this.frames.first) this.summary.viewport.fit();
    }
    this.drawOriginal();
    this.describe();
  }

  animate(before, from, finished) {
    const forwards = this.step > from;
    const { left, right } = this.data.steps[Math.min(this.step, from)];
    const [fine, coarse] = forwards ? [before, this.frame] : [this.frame, before];
    let arrives = finished;
    const skip = glide(this.summary, fine, coarse, [left, right], forwards, () => {
      this.skipGlide = null;
      if (arrives) this.followSlider(true);
    });
    this.skipGlide = () => ((arrives = false), skip());
  }

  showOriginal(shown) {
    this.original.element.hidden = !shown;
    this.beside.setAttribute("aria-pressed", shown);
  }

  // A large original is laid out only when it is asked for.
  toggleOriginal() {
    this.wantsOriginal = this.original.element.hidden;
    this.showOriginal(this.wantsOriginal);
    this.send("original", true);
    this.drawOriginal();
    this.describe();
  }

  drawOriginal(centres) {
    const { original, steps } = this.data;
    this.centres = centres;
    if (this.original.element.hidden) return;
    let scene = original;
    if (!original.placed) {
      const latest = this.frame.owner.get(steps[this.step - 1]?.node.id ?? steps[0]?.left ?? original.nodes[0].id);
      scene = layered(around(original, centres ?? [latest.id], ORIGINAL_CLOSE_UP), "LR");
    }
    const nodes = scene.nodes.map((node) => ({ ...node, colour: this.frame.owner.get(node.id).colour }));
    const drawn = JSON.stringify(nodes);
    if (drawn === this.drawnOriginal) return;
    this.drawnOriginal = drawn;
    this.original.show({ nodes, links: scene.links });
    if (this.stepped && this.step) this.original.reveal([steps[this.step - 1].left, steps[this.step - 1].right]);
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
    const { preview } = this;
    const { steps, opening, answer, choosing, id, original } = this.data;
    const step = steps[this.step - 1];
    const { total, nodes } = this.frame;
    const shown = nodes.length < total ? ` (${nodes.length} near this merge shown)` : "";
    this.summary.caption.textContent = `Summary: ${counted(preview ? this.k : total, "cluster")}${shown}`;
    const [done, all, loss] = preview ? [original.nodes.length - this.k, original.nodes.length - this.k, preview.loss] : [this.step, steps.length, step?.loss ?? 0];
    this.position.textContent = `Merge ${done.toLocaleString("en")} of ${all.toLocaleString("en")} · ${counted(loss, "added edge")}`;
    this.scrubber.value = this.step;
    this.previous.disabled = this.why.disabled = this.step === 0 || Boolean(preview);
    this.next.disabled = this.step === steps.length;
    this.play.disabled = this.scrubber.disabled = !steps.length || Boolean(preview);
    this.details.replaceChildren(...(step?.details ?? []).map((line) => html("li", {}, line)));
    this.lead((preview ?? this.data).headline);

    const answered = answer && answer.story === id && answer.step === this.step && `${answer.pair}` === `${this.picked}`;
    const hint = (text) => html("span", { class: "hint" }, text);
    let words = [step?.sentence ?? opening, hint(" Click any two boxes to see what merging them would cost.")];
    if (this.data.advice && (preview || (!this.stepped && this.details.hidden))) words = [hint(this.data.advice)];
    if (this.picked.length === 1) words = ["Now click a second box, to see what merging the two would cost."];
    if (this.picked.length === 2) words = [answered ? answer.text : "Working it out…"];
    if (answered && choosing && answer.allowed) {
      const merge = () => this.send("merge", { ...this.question(), at: Date.now() });
      words.push(" ", button("Merge them", merge, { class: "main" }));
    }
    const move = this.hints.show();
    if (move) words = [move.text];
    if (move) this.summary.light(null);
    say(this.sentence, words);
    this.mark(move?.cycle ?? (answered ? answer.path : []), this.step < steps.length || choosing ? step?.node.id : null);
  }

  lead(headline) {
    if (!headline) return;
    const { finding, comparison, explanation } = headline;
    say(this.headline, [html("p", {}, html("strong", {}, finding), ` ${comparison}`), html("p", { class: "hint" }, explanation)]);
  }

  mark(path, newest) {
    const lit = this.picked.length ? this.picked : [newest];
    const clusterOf = (id) => this.summary.nodes.get(id).cluster ?? id;
    for (const [id, shape] of this.summary.nodeShapes) {
      const whole = this.summary.nodes.get(id).within ? undefined : clusterOf(id);
      shape.classList.toggle("selected", Boolean(whole) && lit.includes(whole));
      shape.classList.toggle("bad", path.slice(1, path[0] === path.at(-1) ? undefined : -1).includes(whole));
    }
    for (const [id, shape] of this.original.nodeShapes) {
      shape.classList.toggle("selected", lit.includes(this.frame.owner.get(id)?.id));
    }
    // A variable that is carried takes its edges along to the cluster under it.
    const { carried } = this.hints;
    const end = (id) => (id === carried?.member ? carried.over : clusterOf(id));
    for (const [shape, { link }] of this.summary.things) {
      const at = link?.kind === "directed" ? path.indexOf(end(link.source)) : -1;
      if (link) shape.classList.toggle("bad", at >= 0 && path[at + 1] === end(link.target));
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
    if (!this.preview && this.step + by >= 0 && this.step + by <= this.data.steps.length) this.go(this.step + by);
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
    this.describe();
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
    const elsewhere = isTyping(event) || target.closest?.("[role=slider], [role=radio], [role=tab], [role=radiogroup], [role=grid], canvas");
    if ((elsewhere && target !== this.scrubber) || event.altKey || event.metaKey) return;
    if (event.key === "Escape") return this.element.popover ? this.togglePresenting() : this.pick();
    const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!by) return;
    event.preventDefault();
    this.turn(by);
  }
}

// Screen readers read a live region out whenever it is filled, even with the same words.
function say(element, parts) {
  const text = parts.map((part) => part.textContent ?? part).join("");
  if (text !== element.textContent) element.replaceChildren(...parts);
}

export default (component) => mount(component, Stepper);
