// The lessons that this browser keeps. Each has its own key, so that no tab need write over another's.

import { recall, remember } from "../storage.js";

/** @typedef {{ changed: number, text: string, isForeign?: boolean }} Entry `isForeign` if it came by link, and is yet to be edited. */

const LATEST = "lessons.v1";
const PREFIX = `bionomic.${LATEST}.`;
/** The browser tells only the other tabs of a change. */
export const CHANGED_HERE = "bionomic-draft";

export const BLANK = "---\ntitle: My lesson\n---\n";

export const newId = () => Date.now().toString(36) + Math.random().toString(36).slice(2, 8);

/**
 * @param {unknown} id
 * @returns {Entry | undefined}
 */
export function readEntry(id) {
  const entry = typeof id === "string" ? recall(`${LATEST}.${id}`) : undefined;
  return typeof entry?.text === "string" ? { ...entry, changed: new Date(entry.changed).getTime() || 0 } : undefined;
}

/** @type {(id: string, entry: Entry) => boolean} */
export const writeEntry = (id, entry) => remember(`${LATEST}.${id}`, entry);

/** @param {string} id */
export function removeEntry(id) {
  if (readEntry(id)) localStorage.removeItem(PREFIX + id);
}

/** @returns {[id: string, entry: Entry][]} */
export function allEntries() {
  try {
    const ids = Object.keys(localStorage).flatMap((key) => (key.startsWith(PREFIX) ? [key.slice(PREFIX.length)] : []));
    return ids.flatMap((id) => {
      const entry = readEntry(id);
      return entry ? [[id, entry]] : [];
    });
  } catch {
    return [];
  }
}

/** @param {string} id */
export const setLatest = (id) => remember(LATEST, id);

/**
 * The lesson that was last worked on.
 * @returns {[id: string, entry: Entry] | undefined}
 */
export function latest() {
  const id = recall(LATEST);
  const entry = readEntry(id);
  return entry ? [id, entry] : allEntries().sort((a, b) => b[1].changed - a[1].changed)[0];
}
