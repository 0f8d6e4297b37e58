// Exercise progress as a file, which outlasts a browser's storage and moves between machines.

import { download, reason } from "./dom.js";
import { decode } from "./text.js";

/**
 * @typedef {object} Progress
 * @property {string[]} names This page's exercises.
 * @property {() => string[]} allSolved In every chapter.
 * @property {(solved: string[]) => boolean} add Returns whether storage took them.
 */

const FORMAT = "bionomic-progress";
const VERSION = 1;
const MOST_BYTES = 200_000;
/** A chapter, and one of its exercises. Those of other releases are kept, though this one cannot show them. */
const NAME = /^[\w-]{1,60}\/[\w-]{1,80}$/;
const WANTED = "Choose a file that “Save progress” wrote.";

/** @param {string} text */
function parse(text) {
  if (text === "") throw new Error("It is empty.");
  if (text.startsWith("# bionomic-model")) throw new Error("It is a model, which the Lab opens.");
  try {
    return JSON.parse(text);
  } catch {
    throw new Error(text.includes(FORMAT) ? "It has been cut short or edited, and cannot be read." : `It is not a progress file. ${WANTED}`);
  }
}

/**
 * @param {Blob} file
 * @returns {Promise<string[]>} The exercises that it lists as solved.
 */
export async function readProgress(file) {
  if (file.size > MOST_BYTES) throw new Error(`It is too large to be a progress file. ${WANTED}`);
  const { format, version, solved } = Object(parse(decode(await file.arrayBuffer()).trim()));
  if (format !== FORMAT) throw new Error(`It is not a progress file. ${WANTED}`);
  if (!Number.isInteger(version) || version < 1) throw new Error("It has been edited, and does not say which format it is in.");
  if (version > VERSION) throw new Error(`It is in format ${version}, and this copy of the book reads format ${VERSION}.`);
  if (!Array.isArray(solved)) throw new Error("It has been edited, and has no list of solved exercises.");
  const stray = solved.findIndex((name) => typeof name !== "string" || !NAME.test(name));
  if (stray >= 0) throw new Error(`It lists ${JSON.stringify(solved[stray]).slice(0, 60)}, which is not the name of an exercise.`);
  return [...new Set(solved)];
}

/**
 * @param {Progress} progress
 * @param {HTMLElement} status
 */
export function save({ allSolved }, status) {
  const solved = allSolved().filter((name) => NAME.test(name));
  status.className = "";
  if (solved.length === 0) return status.replaceChildren("There is nothing to save until you have solved an exercise.");
  const text = JSON.stringify({ format: FORMAT, version: VERSION, solved: solved.sort() }, null, 2);
  download(`${FORMAT}.json`, new Blob([`${text}\n`], { type: "application/json" }));
  status.textContent = `Saved ${counted(solved)}, from the whole book.`;
}

/**
 * Adds the chosen file's exercises to the reader's own, and takes none away.
 * @param {Progress} progress
 * @param {HTMLElement} status
 * @param {HTMLInputElement} picker
 */
export async function load(progress, status, picker) {
  const file = picker.files?.[0];
  if (!file) return;
  try {
    status.textContent = merge(progress, await readProgress(file));
    status.className = "";
  } catch (error) {
    status.textContent = `${file.name} was not loaded. ${reason(error)}`;
    status.className = "problem";
  }
  // So that the same file can be chosen again.
  picker.value = "";
}

/**
 * @param {Progress} progress
 * @param {string[]} listed
 * @returns {string} What happened.
 */
function merge({ names, allSolved, add }, listed) {
  const known = allSolved();
  const added = listed.filter((name) => !known.includes(name));
  if (added.length === 0) return listed.length === 0 ? "The file lists no solved exercises." : "You already have everything in that file.";
  const elsewhere = added.filter((name) => !names.includes(name)).length;
  const news = `Added ${counted(added)}${elsewhere > 0 ? `, ${elsewhere} of them from elsewhere in the book` : ""}.`;
  return add(added) ? news : `${news} This browser keeps nothing, so load the file again on each page.`;
}

/** @param {string[]} solved */
function counted({ length }) {
  return `${length} solved exercise${length === 1 ? "" : "s"}`;
}
