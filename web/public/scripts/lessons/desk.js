// The lesson that this tab has open. Every change goes through here, and is stored at once.

import { allEntries, latest, newId, readEntry, removeEntry, setLatest, writeEntry } from "./drafts.js";

/** @typedef {import("./drafts.js").Entry} Entry */

export class Desk {
  /** Empty while the example is on show, untouched. */
  id = "";
  text = "";
  isForeign = false;
  /**
   * What the entry held when this tab last saw it.
   * @type {string | undefined}
   */
  #seen;
  #hasTyped = false;
  /**
   * Those that the browser would not store. They last as long as the page.
   * @type {Map<string, Entry>}
   */
  #unkept = new Map();

  get hasUnkept() {
    return this.#unkept.size > 0;
  }

  /** The latest first. */
  entries() {
    return [...new Map([...allEntries(), ...this.#unkept])].sort((a, b) => b[1].changed - a[1].changed);
  }

  /**
   * Goes back to the tab's own lesson after a reload, or else to the latest.
   * @returns {boolean} Whether there was one.
   */
  resume() {
    const own = history.state?.lesson;
    return this.open(readEntry(own) ? own : (latest()?.[0] ?? ""));
  }

  /**
   * @param {string} id
   * @returns {boolean} Whether it is still there.
   */
  open(id) {
    const stored = readEntry(id);
    const entry = this.#unkept.get(id) ?? stored;
    if (!entry) return false;
    this.#turnTo(id, entry);
    this.#seen = stored?.text;
    this.claim();
    return true;
  }

  /**
   * Shows a text that is not worth keeping until it is edited.
   * @param {string} text
   */
  show(text) {
    this.#turnTo("", { text });
  }

  /**
   * Opens a text as a lesson of its own, unless one already has just that text.
   * @param {string} given
   */
  start(given, { isForeign = false } = {}) {
    const text = given.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n");
    const [same] = this.entries().find(([, entry]) => entry.text === text) ?? [];
    if (same) return void this.open(same);
    this.#turnTo(newId(), { text, isForeign });
    this.#store();
    this.claim();
  }

  /** @param {string} text */
  edit(text) {
    const stored = readEntry(this.id);
    const isTaken = !this.id || (stored !== undefined && stored.text !== this.#seen);
    if (isTaken) this.#moveAside();
    this.text = text;
    this.isForeign = false;
    this.#store();
    if (isTaken || !this.#hasTyped) this.claim();
    this.#hasTyped = true;
  }

  /** Makes this the lesson that the editor opens with, and that figures are added to. */
  claim() {
    if (readEntry(this.id)) setLatest(this.id);
  }

  /**
   * Answers a change that was made elsewhere. The tab follows it, unless that would lose what was typed here.
   * @returns {"opened" | "followed" | "parted" | undefined}
   */
  catchUp() {
    if (!this.id) return this.resume() ? "opened" : undefined;
    const stored = readEntry(this.id);
    if (!stored || stored.text === this.#seen) return undefined;
    if (this.#unkept.has(this.id) || (this.#hasTyped && !stored.text.startsWith(this.text))) {
      this.#moveAside();
      this.#store();
      return "parted";
    }
    this.#seen = this.text = stored.text;
    this.isForeign = Boolean(stored.isForeign);
    return "followed";
  }

  /**
   * @param {string} id
   * @param {Entry} entry
   * @returns {() => void} Brings it back.
   */
  remove(id, entry) {
    removeEntry(id);
    this.#unkept.delete(id);
    // There may now be room.
    if (this.#unkept.has(this.id)) this.#store();
    return () => this.#keep(readEntry(id) ? newId() : id, entry);
  }

  /**
   * @param {string} id
   * @param {Omit<Entry, "changed">} entry
   */
  #turnTo(id, { text, isForeign }) {
    this.text = text;
    this.isForeign = Boolean(isForeign);
    this.#hasTyped = false;
    this.#takeId(id);
  }

  #moveAside() {
    this.#unkept.delete(this.id);
    this.#takeId(newId());
  }

  /** @param {string} id */
  #takeId(id) {
    this.id = id;
    this.#seen = undefined;
    try {
      history.replaceState({ lesson: id }, "");
    } catch {
      // A sandboxed frame has no history of its own.
    }
  }

  #store() {
    if (this.#keep(this.id, { changed: Date.now(), text: this.text, isForeign: this.isForeign || undefined })) this.#seen = this.text;
  }

  /**
   * @param {string} id
   * @param {Entry} entry
   */
  #keep(id, entry) {
    const isKept = writeEntry(id, entry);
    if (isKept) this.#unkept.delete(id);
    else this.#unkept.set(id, entry);
    return isKept;
  }
}
