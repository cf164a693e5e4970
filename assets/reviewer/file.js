/** The reviewer's page as a file: go through the claims, then save the answers to send back. */

import { ClaimForm } from "./claim_form.js";
import { Memory, randomId } from "./memory.js";
import { NO_REPLY } from "./replies.js";
import {
  capitalized,
  element,
  field,
  onName,
  pageData,
  part,
  showMessage,
  showScreen,
  showStatus,
} from "./screen.js";

/** @import { Card, Reply } from "./replies.js" */

/** @type {{title: string, cards: Card[], instead: Record<string, string>, format: string,
 *   version: number}} */
const { title, cards, instead, format, version } = pageData();

/** Replies are kept by claim, so a revised page of the same study has those that still apply.
 * @returns {{device: string, name: string, place: string,
 *   replies: Record<string, Reply & {time: string}>}} */
const fresh = () => ({ device: randomId(), name: "", place: "", replies: {} });
const memory = new Memory(`review ${title}`, fresh());
let position = 0;

const form = new ClaimForm(instead, (reply) => {
  const id = cards[position]?.id ?? "";
  memory.change(({ replies }) => (replies[id] = { ...reply, time: new Date().toISOString() }));
  showProgress();
});

/** @param {Card} card */
const replyTo = (card) => memory.value.replies[card.id] ?? NO_REPLY;
const answered = () => cards.filter((card) => replyTo(card).answer);

function showProgress() {
  part("next").classList.toggle("main", Boolean(form.reply.answer));
  if (memory.lasting) showStatus("");
  else showStatus("This browser cannot keep your answers. Finish before you close it.", { trouble: true });
}

/** @param {number} index Past the last claim comes the overview. */
function go(index) {
  position = index;
  const card = cards[index];
  memory.change((kept) => (kept.place = card?.id ?? ""));
  part("who").textContent = memory.value.name;
  part("steps").hidden = !card;
  field("back").disabled = index === 0;
  if (card) form.show(card, replyTo(card), `Claim ${index + 1} of ${cards.length}`);
  else showOverview();
  showProgress();
}

function showOverview() {
  const headline = `${memory.value.name}, you have answered ${answered().length} of ${cards.length}`;
  showMessage(headline, "Save your answers, and send that file to the person who asked you.");
  field("save").disabled = !answered().length;
  const rows = cards.map((card, index) => {
    const { answer, note, source } = replyTo(card);
    const open = note || source ? "not answered, so your note is not sent" : "not answered";
    const button = element("button", element("b", `${capitalized(answer || open)}: `), card.asked.text);
    button.onclick = () => go(index);
    return element("li", button);
  });
  part("overview").replaceChildren(...rows);
}

function save() {
  memory.change(() => {});
  const { name, device } = memory.value;
  const answers = answered().map((card) => ({ claim: card.asked, ...replyTo(card) }));
  const content = JSON.stringify({ format, version, title, reviewer: name, device, answers });
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([content], { type: "application/json" }));
  link.download = `${title.slice(0, 60)} answers ${name}.json`;
  link.click();
  showStatus("Look for the file among your downloads. It has not been sent to anyone.");
}

function welcome() {
  part("who").textContent = "";
  showScreen("welcome", `${cards.length} ${cards.length === 1 ? "claim" : "claims"}`);
  field("name").value = memory.value.name;
  field("name").focus({ preventScroll: true });
}

function resume() {
  const { place } = memory.value;
  const index = cards.findIndex((card) => card.id === place);
  const open = cards.findIndex((card) => !replyTo(card).answer);
  go([index, open, cards.length].find((found) => found >= 0) ?? 0);
}

onName((name) => {
  memory.change((kept) => (kept.name = name));
  resume();
});
part("back").onclick = () => go(position - 1);
part("next").onclick = () => go(position + 1);
part("finish").onclick = () => go(cards.length);
part("save").onclick = save;
part("rename").onclick = welcome;
part("reset").onclick = () => {
  if (!confirm("This removes the answers kept in this browser. Have you saved them?")) return;
  memory.change((kept) => Object.assign(kept, fresh()));
  welcome();
};
if (memory.value.name) resume();
else welcome();
