/** The reviewer's page in a meeting: follow the host's claim, and send each vote until it counts. */

import { ClaimForm, showResult } from "./claim_form.js";
import { Memory, randomId } from "./memory.js";
import { NO_REPLY } from "./replies.js";
import { onName, pageData, part, showMessage, showScreen, showStatus } from "./screen.js";

/** @import { Card, Reply } from "./replies.js" */
/** @typedef {{stage: string, name?: string | null, ballot?: string, card?: Card, round?: number,
 *   revealed?: boolean, reply?: Reply | null, result?: Parameters<typeof showResult>[0]}} View */

const POLL_MS = 1000;
const TYPING_PAUSE_MS = 900;
const PATIENCE_MS = 8000;

const base = location.pathname.replace(/\/$/, "");
/** `unsent` holds, by ballot, the replies that the host's computer has not confirmed. */
const memory = new Memory(`meeting ${base}`, {
  secret: randomId(),
  unsent: /** @type {Record<string, Reply>} */ ({}),
});
/** @type {View} */
let view = { stage: "" };
let typedAt = 0;
let refusal = "";
let reachable = true;
let sending = false;
let ended = false;

const form = new ClaimForm(pageData().instead, (reply, typed) => {
  memory.change(({ unsent }) => (unsent[view.ballot ?? ""] = reply));
  typedAt = typed ? Date.now() : 0;
  refusal = "";
  void send();
});

/** Null where it is worth another try.
 * @param {string} action @param {object} [body] @returns {Promise<Response | null>} */
async function request(action, body) {
  const patience = new AbortController();
  setTimeout(() => patience.abort(), PATIENCE_MS);
  const response = await fetch(`${base}/${action}`, {
    ...(body && { method: "POST", body: JSON.stringify(body) }),
    headers: { "X-Participant": memory.value.secret },
    signal: patience.signal,
  }).catch(() => null);
  reachable = response !== null && response.status < 500;
  ended ||= response?.status === 410 || response?.status === 404;
  return reachable && response?.status !== 429 ? response : null;
}

/** @param {Response} response @returns {Promise<string>} */
async function complaint(response) {
  return response.ok ? "" : ((await response.json().catch(() => null))?.message ?? "Refused.");
}

const unsentVotes = () => Object.entries(memory.value.unsent).filter(([, reply]) => reply.answer);

/** One vote at a time, so that a change cannot overtake the vote that it replaces. */
async function send() {
  report();
  if (sending) return;
  sending = true;
  for (;;) {
    const [ballot, reply] = unsentVotes()[0] ?? [];
    if (ballot === undefined || Date.now() - typedAt < TYPING_PAUSE_MS) break;
    const response = await request("vote", { ballot, reply });
    if (!response || ended) break;
    refusal = await complaint(response);
    memory.change(({ unsent }) => {
      if (JSON.stringify(unsent[ballot]) === JSON.stringify(reply)) delete unsent[ballot];
    });
    // Show again what does count.
    if (refusal) view.stage = "";
  }
  sending = false;
  report();
}

function report() {
  const waiting = unsentVotes().length > 0;
  if (ended) showStatus(waiting ? "Your last change came too late." : "", { trouble: true });
  else if (!reachable) {
    const vote = waiting ? "Your vote is not counted yet. " : "";
    showStatus(`${vote}No answer from the host: the meeting may be over. Trying again…`, { trouble: true });
  } else if (refusal) showStatus(refusal, { trouble: true });
  else if (waiting) showStatus("Sending…");
  else if (!view.card) showStatus("");
  else if (view.revealed) showStatus("This round is closed.");
  else if (form.reply.answer) showStatus("Your vote is counted. You can still change it.");
  else showStatus("Votes stay hidden until the host reveals them.");
}

/** @param {View} next */
function show(next) {
  if (next.ballot !== view.ballot) refusal = "";
  view = next;
  part("who").textContent = view.name ?? "";
  if (!view.name) showScreen("welcome");
  else if (!view.card) showMessage(`Welcome, ${view.name}`, "The first claim will appear here.");
  else {
    const reply = memory.value.unsent[view.ballot ?? ""] ?? view.reply ?? NO_REPLY;
    form.show(view.card, reply, `Round ${view.round}`, { closed: view.revealed });
    showResult(view.result ?? null);
  }
}

async function refresh() {
  const response = await request(`state?stage=${encodeURIComponent(view.stage)}`);
  const next = response?.status === 200 && (await response.json().catch(() => null));
  if (next && next.stage !== view.stage) show(next);
}

async function follow() {
  while (!ended) {
    await send();
    await refresh();
    report();
    if (!ended) await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  }
  showMessage("The meeting has ended", "Thank you. You can close this page.");
  report();
}

onName(async (name) => {
  const response = await request("join", { name });
  refusal = response ? await complaint(response) : "You have not joined yet. Try again.";
  await refresh();
  report();
});
showMessage("Joining the meeting…", "");
void follow();
