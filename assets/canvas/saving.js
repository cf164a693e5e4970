// Says on every page whether the work is saved, also when the server cannot say so.

/** @typedef {"saved" | "untouched" | "failed"} Stored */
/** @typedef {{ text: string, hint: string, atRisk: boolean }} Status */

const UNSENT = "dagfold-unsent";

/**
 * @param {Stored} stored What the server last said.
 * @param {boolean} connected
 * @param {number} unsent Edits that the server has not confirmed.
 * @returns {Status}
 */
export function statusOf(stored, connected, unsent) {
  const hint = "Every change is saved on the computer that runs Dagfold.";
  const again = "Start Dagfold again, or check the network. This page then goes on by itself.";
  if (stored === "failed") return { text: "Not saved", hint: "Keep this tab open.", atRisk: true };
  if (!connected && unsent) {
    const text = `No connection. ${unsent} ${unsent === 1 ? "edit is" : "edits are"} not saved: keep this tab open`;
    return { text, hint: again, atRisk: true };
  }
  if (!connected) {
    const text = stored === "saved" ? "No connection. Earlier changes are saved" : "No connection";
    return { text, hint: again, atRisk: false };
  }
  if (unsent) return { text: "Saving…", hint, atRisk: true };
  return { text: stored === "saved" ? "Saved" : "No changes yet", hint, atRisk: false };
}

/**
 * Each component has its own copy of this script, so they talk through the window.
 * @param {number} count
 */
export function reportUnsent(count) {
  dispatchEvent(new CustomEvent(UNSENT, { detail: count }));
}

/** One for the life of the page. It stands outside Streamlit's elements, which come and go. */
export class SavingLabel {
  /** @type {Stored} */
  stored = "untouched";
  page = "";
  unsent = 0;
  connected = true;
  onReconnect = () => {};
  onDisconnect = () => {};
  label = document.createElement("div");

  constructor() {
    this.label.id = "saving";
    this.label.role = "status";
    Object.assign(this.label.style, {
      position: "fixed",
      top: "0.95rem",
      right: "3.4rem",
      zIndex: "1000100",
      padding: "0.2rem 0.6rem",
      borderRadius: "0.5rem",
      fontSize: "0.9rem",
    });
    const app = document.querySelector("[data-test-connection-state]");
    // Inside the app it has the theme's font and colour scheme.
    (app ?? document.body).append(this.label);
    const watch = () => {
      const was = this.connected;
      this.connected = app?.getAttribute("data-test-connection-state") === "CONNECTED";
      if (this.connected !== was) (was ? this.onDisconnect : this.onReconnect)();
      this.draw();
    };
    if (app) new MutationObserver(watch).observe(app, { attributeFilter: ["data-test-connection-state"] });
    addEventListener(UNSENT, (event) => {
      this.unsent = /** @type {CustomEvent<number>} */ (event).detail;
      this.draw();
    });
    addEventListener("beforeunload", (event) => this.status.atRisk && event.preventDefault());
  }

  /**
   * @param {string} page
   * @param {Stored} stored
   */
  show(page, stored) {
    // The editor has gone with its page, and will not report again.
    if (page !== this.page) this.unsent = 0;
    Object.assign(this, { page, stored });
    this.draw();
  }

  get status() {
    return statusOf(this.stored, this.connected, this.unsent);
  }

  draw() {
    const { text, hint, atRisk } = this.status;
    const alarm = this.stored === "failed" || !this.connected;
    if (this.label.textContent !== text) this.label.textContent = text;
    this.label.title = hint;
    this.label.style.background = alarm ? (atRisk ? "#B3261E" : "#7A4F00") : "none";
    this.label.style.color = alarm ? "white" : "light-dark(#555867, #B4B7C2)";
  }
}
