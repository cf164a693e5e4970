/** One claim with its picture and members, and the reviewer's reply to it. */

import { showPicture } from "./picture.js";
import { NO_REPLY, inWords, objectionsTo } from "./replies.js";
import { capitalized, element, field, part, showScreen } from "./screen.js";

/** @import { Card, Objection, Reply } from "./replies.js" */

const MAX_LISTED = 14;

export class ClaimForm {
  /** @param {Record<string, string>} wordings
   * @param {(reply: Reply, typed: boolean) => void} changed */
  constructor(wordings, changed) {
    this.wordings = wordings;
    this.changed = changed;
    /** @type {Card | null} */
    this.card = null;
    this.reply = NO_REPLY;
    /** @type {Objection[]} */
    this.offered = [];
    this.buttons = [...part("answers").querySelectorAll("button")];
    for (const button of this.buttons) button.onclick = () => this.answer(button.value);
    for (const id of ["note", "source"]) {
      part(id).oninput = () => this.update({ [id]: field(id).value });
    }
    part("one").onchange = part("other").onchange = () => {
      this.offerObjections();
      this.update({ objection: null });
    };
    part("instead").onchange = () => {
      this.update({ objection: this.offered[Number(field("instead").value)] ?? null });
    };
    document.addEventListener("keydown", (event) => this.shortcut(event));
  }

  /** @param {Card} card @param {Reply} reply @param {string} place */
  show(card, reply, place, { closed = false } = {}) {
    const typing = card.id === this.card?.id && document.activeElement?.matches("input, textarea");
    this.card = card;
    this.reply = reply;
    showScreen("claim", place);
    part("text").textContent = card.asked.text;
    part("behind").textContent = card.behind;
    part("links").textContent = card.more;
    part("more").hidden = !card.more;
    part("reason").textContent = card.reason && `Why it matters: ${card.reason}`;
    showPicture(card.picture);
    part("members").replaceChildren(...card.asked.sides.map((_, side) => members(card, side)));
    field("note").value = reply.note;
    field("source").value = reply.source;
    for (const button of this.buttons) button.disabled = closed;
    for (const id of ["note", "source"]) field(id).disabled = closed && !reply.answer;
    this.offerPairs(card, reply.objection);
    this.showAnswer();
    if (!typing) part("text").focus();
  }

  /** @param {Card} card @param {Objection | null} objection */
  offerPairs({ asked }, objection) {
    const first = asked.sides[0] ?? [];
    const second = asked.sides[1] ?? first;
    const link = asked.edges[0] ?? asked.bidirected[0] ?? [first[0], second[second.length - 1]];
    const ends = objection ? [objection.one, objection.other] : link;
    const [one, other] = first.includes(ends[0] ?? "") ? ends : [...ends].reverse();
    part("one").replaceChildren(...first.map((name) => new Option(name, name, false, name === one)));
    part("other").replaceChildren(...second.map((n) => new Option(n, n, false, n === other)));
    this.offerObjections(objection);
  }

  /** @param {Objection | null} chosen */
  offerObjections(chosen = null) {
    if (!this.card) return;
    this.offered = objectionsTo(this.card.asked, field("one").value, field("other").value);
    const said = chosen && inWords(chosen, this.wordings);
    const options = this.offered.map((objection, index) => {
      const words = inWords(objection, this.wordings);
      return new Option(`Instead, ${words}`, String(index), false, words === said);
    });
    part("instead").replaceChildren(new Option("Choose what is true instead", "none"), ...options);
  }

  /** @param {string} answer */
  answer(answer) {
    this.update({ answer });
    if (answer === "disagree") part("pair").scrollIntoView({ block: "nearest" });
  }

  /** @param {Partial<Reply>} change */
  update(change) {
    this.reply = { ...this.reply, ...change };
    this.showAnswer();
    this.changed(this.reply, "note" in change || "source" in change);
  }

  showAnswer() {
    for (const button of this.buttons) {
      button.setAttribute("aria-pressed", String(button.value === this.reply.answer));
    }
    part("pair").hidden = this.reply.answer !== "disagree";
  }

  /** @param {KeyboardEvent} event */
  shortcut(event) {
    const typing = document.activeElement?.matches("input, textarea, select");
    if (typing || event.ctrlKey || event.metaKey || event.altKey || part("claim").hidden) return;
    this.buttons.find((button) => button.value[0] === event.key.toLowerCase())?.click();
  }
}

/** @param {Card} card @param {number} side */
function members(card, side) {
  const names = card.asked.sides[side] ?? [];
  const title = card.titles[side] ?? "";
  const descriptions = new Map(Object.entries(card.descriptions));
  const listed = names.map((n) => (descriptions.has(n) ? `${n} (${descriptions.get(n)})` : n));
  const text = listed.join(", ");
  if (names.length > MAX_LISTED) {
    const summary = element("summary", element("b", title), `: ${names.length} variables`);
    return element("details", summary, text);
  }
  const isTitle = listed.every((name) => name === title || title.split(", ").includes(name));
  return isTitle ? element("p") : element("p", element("b", title), `: ${text}`);
}

/** @param {{round: number, counts: Record<string, number>, remarks: string[][]} | null} result */
export function showResult(result) {
  part("result").hidden = !result;
  if (!result) return;
  const most = Math.max(1, ...Object.values(result.counts));
  const bars = Object.entries(result.counts).map(([answer, votes]) => {
    const bar = element("span");
    bar.className = answer;
    bar.style.width = `${(100 * votes) / most}%`;
    return element("div", element("span", `${capitalized(answer)}: ${votes}`), bar);
  });
  const remarks = result.remarks.map(([answer = "", said]) =>
    element("li", `${capitalized(answer)}: ${said}`),
  );
  const heading = element("h3", `Votes in round ${result.round}`);
  part("result").replaceChildren(heading, ...bars, element("ul", ...remarks));
  part("result").scrollIntoView({ block: "nearest" });
}
