// Which exercises the reader has solved, and which they have only seen. It is not in a wasm, since a solution may be
// opened and the page left before any has arrived.

import { recall, remember } from "./storage.js";

/** @typedef {"solved" | "seen"} List */

/** An older release rewrites the first key with nothing but `solved`, so `seen` has a key of its own. */
const KEYS = { solved: "progress.v1", seen: "seen.v1" };
/** An exercise's name. In `seen`, a `#` and a mark follow it if what was seen is one of its variants. */
const ENTRY = /^[\w-]{1,60}\/[\w-]{1,80}(#\w+)?$/;

/**
 * What this page has added. Where storage is blocked or barred, it is all that there is.
 * @type {Record<List, string[]>}
 */
const own = { solved: [], seen: [] };
/** @type {string[]} */
let here = [];
let announced = "";

/** A course system keeps the record. The computer may be shared, so its storage is left alone. */
export const isGiven = () => document.documentElement.dataset.progress === "given";

/** @type {(list: unknown) => string[]} */
const entries = (list) => (Array.isArray(list) ? list.filter((entry) => typeof entry === "string" && ENTRY.test(entry)) : []);
/** @type {(entry: string) => string} */
const nameIn = (entry) => entry.split("#")[0];
/** @type {(list: List) => string[]} */
const stored = (list) => (isGiven() ? [] : entries(recall(KEYS[list])?.[list]));
/** @type {(list: List, all: string[]) => boolean} */
const store = (list, all) => !isGiven() && remember(KEYS[list], { [list]: [...new Set(all)].sort() });
/**
 * Afresh each time, since another tab may have added some.
 * @type {(list: List) => string[]}
 */
const read = (list) => [...stored(list), ...own[list]];

/** @type {(list: List, added: string[]) => boolean} */
function extend(list, added) {
  const isKept = added.length === 0 || store(list, [...stored(list), ...added]);
  if (!isKept) own[list] = [...new Set([...own[list], ...added])];
  return isKept;
}

export const allSolved = () => read("solved");
/** Some may have been solved since. */
export const allSeen = () => read("seen").map(nameIn);
export const namesHere = () => here;

/** @param {string} entry An exercise or a variant. */
export const wasSeen = (entry) => read("seen").includes(entry);

function announce() {
  const [solved, seen] = [allSolved(), allSeen()].map((all) => here.filter((name) => all.includes(name)));
  const detail = { solved, seen: seen.filter((name) => !solved.includes(name)), total: here.length };
  if (announced === JSON.stringify(detail) || (!announced && here.length === 0)) return;
  announced = JSON.stringify(detail);
  document.dispatchEvent(new CustomEvent("bionomic-progress", { detail }));
}

/** @param {string[]} names The page's exercises. */
export function setNamesHere(names) {
  here = [...new Set(names)];
  announce();
}

/**
 * From a file or a course system, neither of which knows of variants.
 * @param {unknown} solved
 * @param {unknown} seen
 * @returns {boolean} Whether they will outlast the page.
 */
export function add(solved, seen) {
  const known = allSeen();
  const kept = [extend("solved", entries(solved).map(nameIn)), extend("seen", entries(seen).filter((name) => !known.includes(name)))];
  announce();
  return kept.every(Boolean);
}

/** @param {string} entry An exercise or a variant, whose answer has been given away. */
export function noteSeen(entry) {
  if (!allSolved().includes(nameIn(entry))) extend("seen", [entry]);
  announce();
}

/** @param {string} entry An exercise or a variant, which has been answered rightly. */
export function noteRight(entry) {
  if (!wasSeen(entry)) add([nameIn(entry)], []);
}

export function startAgain() {
  for (const list of /** @type {List[]} */ (["solved", "seen"])) store(list, stored(list).filter((entry) => !here.includes(nameIn(entry))));
  // Some browsers restore an open fold on reloading, and it would count again.
  for (const solution of document.querySelectorAll("details.solution")) solution.removeAttribute("open");
  location.reload();
}

addEventListener("storage", announce);
