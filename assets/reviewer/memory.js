/** What the page keeps across a reload. Where the browser forbids that, it lasts until then. */

/** @template Value */
export class Memory {
  /** @param {string} key @param {Value} fresh */
  constructor(key, fresh) {
    this.key = `dagfold ${key}`;
    this.value = fresh;
    this.lasting = true;
    this.change(() => {});
  }

  /** Starts from what is stored, which another tab may have added to.
   * @param {(value: Value) => void} update */
  change(update) {
    try {
      const stored = this.lasting && localStorage.getItem(this.key);
      if (stored) this.value = { ...this.value, ...JSON.parse(stored) };
    } catch {
      // Storing it below tells whether there is a memory at all.
    }
    update(this.value);
    try {
      localStorage.setItem(this.key, JSON.stringify(this.value));
      this.lasting = true;
    } catch {
      this.lasting = false;
    }
  }
}

export function randomId() {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}
