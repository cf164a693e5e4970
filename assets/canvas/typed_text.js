// Streamlit sends a field's text when the field is left. When the connection drops, it disables the
// field instead, and the text that was being typed would never be sent.

export class TypedText {
  /** @type {HTMLInputElement | HTMLTextAreaElement | null} The field that is being typed in. */
  field = null;
  /** @type {[HTMLInputElement | HTMLTextAreaElement, string] | null} */
  interrupted = null;

  constructor() {
    /** @param {Event} event */
    const typed = ({ target }) => {
      const isText = target instanceof HTMLTextAreaElement || (target instanceof HTMLInputElement && target.selectionStart !== null);
      this.field = isText ? target : null;
    };
    document.addEventListener("input", typed, true);
    document.addEventListener("focusout", () => this.field?.disabled || (this.field = null), true);
  }

  /** Call when the connection drops. */
  hold() {
    if (this.field) this.interrupted = [this.field, this.field.value];
  }

  /** Call once the server has drawn the page again, which may have reset the field. */
  giveBack() {
    const [field, text] = this.interrupted ?? [];
    this.interrupted = null;
    if (!field?.isConnected) return;
    field.focus();
    if (field.value === text) return;
    field.select();
    // Unlike setting the value, this reaches React.
    document.execCommand("insertText", false, text);
  }
}
