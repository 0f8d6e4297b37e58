// Reads a lesson, and the files beside it that it names.

import { readFile, realpath, stat } from "node:fs/promises";
import { dirname, isAbsolute, join, relative, sep } from "node:path";

/** The compiler holds the text to 200 kB. In UTF-16, its file has more. */
const MOST_TEXT_BYTES = 600_000;
const MOST_FILE_BYTES = 100_000_000;

/**
 * The same for a file by any of its names, or null if there is none.
 * @param {string} path
 */
export async function identityOf(path) {
  const found = await stat(path, { bigint: true }).catch(() => null);
  // Some network drives number every file 0.
  return found && (found.ino ? `${found.dev}:${found.ino}` : realpath(path));
}

/**
 * @param {string} file
 * @param {import("./core.js").Core} core
 */
export async function readLesson(file, { decode }) {
  const found = await stat(file).catch((error) => {
    throw ["ENOENT", "ENOTDIR"].includes(error.code) ? new Error(`there is no file named “${file}”.`) : error;
  });
  if (!found.isFile()) throw new Error(`“${file}” is ${found.isDirectory() ? "a folder" : "not a plain file"}. Name the lesson’s Markdown file, such as week3.md.`);
  if (found.size > MOST_TEXT_BYTES) throw new Error(`“${file}” is too long: a lesson may have 200 kB of text.`);
  const text = decode(await readFile(file));
  if (/\0|^(%PDF-|\{\\rtf)/.test(text)) throw new Error(`“${file}” is not a plain text file. Save the lesson as Markdown.`);
  if (/^\s*<(!doctype|html)/i.test(text)) throw new Error(`“${file}” is a web page, and not a lesson’s Markdown.`);
  if (!text.trim()) throw new Error(`“${file}” is empty.`);
  return text;
}

/**
 * Why a file may not be copied, or nothing.
 * @param {string} path
 * @param {string} folder
 */
async function objectionTo(path, folder) {
  const real = await realpath(path).catch(() => null);
  if (!real) return "there is no such file";
  const within = relative(await realpath(folder), real);
  if (isAbsolute(within) || within.split(sep).some((part) => part.startsWith("."))) return "it is a link to a dot-file, or out of the lesson’s folder";
  const found = await stat(real);
  if (!found.isFile()) return "it is not a plain file";
  return found.size > MOST_FILE_BYTES ? `it has more than ${MOST_FILE_BYTES / 1e6} MB` : "";
}

/**
 * A lesson may be a stranger's, so it gets nothing from outside its own folder, and no dot-file.
 * @param {string} file The lesson.
 * @param {string[]} addresses
 * @param {import("./core.js").Core} core
 */
export async function readBeside(file, addresses, { pathOf }) {
  const folder = dirname(file);
  /** @type {import("./core.js").Files} */
  const files = new Map();
  /** Some may not exist yet. */
  const paths = [];
  const notes = [];
  for (const address of new Set(addresses)) {
    const name = pathOf(address);
    const path = name && join(folder, name);
    const objection = path ? await objectionTo(path, folder) : "only files within the lesson’s folder are, and no dot-files";
    if (path) paths.push(path);
    if (path && !objection) files.set(address, await readFile(path));
    else notes.push(`“${address}” is not copied: ${objection}.`);
  }
  return { files, paths, notes };
}
