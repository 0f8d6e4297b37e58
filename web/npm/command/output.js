// Writes a lesson's site into a folder that may hold the user's own files. A record there tells ours from theirs.

import { createHash } from "node:crypto";
import { lstat, mkdir, readFile, rename, rm, rmdir, stat, writeFile } from "node:fs/promises";
import { basename, dirname, join, posix } from "node:path";
import { identityOf } from "./sources.js";

const RECORD = ".bionomic-lesson.json";
const VERSION = 1;

/** @typedef {Set<string | null>} Sources The identities of the lesson and of the files beside it. */

/** @param {Uint8Array} bytes */
const digest = (bytes) => createHash("sha256").update(bytes).digest("hex");

/**
 * Each file that was last written, with its digest. With no record that can be read, no file is taken for ours.
 * @param {string} folder
 * @returns {Promise<Map<string, string>>}
 */
async function readRecord(folder) {
  try {
    const { version, files } = JSON.parse(await readFile(join(folder, RECORD), "utf8"));
    const isWithin = (/** @type {string} */ name) => name.split(/[/\\]/).every((part) => /^[^.]/.test(part));
    return new Map(version === VERSION ? Object.entries(files).filter(([name]) => isWithin(name)) : []);
  } catch {
    return new Map();
  }
}

/**
 * What is at a path: nothing, a folder, or a file's digest. A link is never ours.
 * @param {string} path
 */
async function presentAt(path) {
  const found = await lstat(path).catch((error) => {
    if (error.code === "ENOTDIR") throw new Error(`“${path}” cannot be written, since a file has the name of one of its folders. Nothing was written.`);
    if (error.code !== "ENOENT") throw error;
  });
  if (!found) return null;
  if (found.isFile()) return digest(await readFile(path));
  return found.isDirectory() ? "folder" : "link";
}

/**
 * Nobody reads half a file, and a link is replaced and not followed.
 * @param {string} path
 * @param {Uint8Array | string} data
 */
export async function writeWhole(path, data) {
  const draft = join(dirname(path), `.${basename(path)}.${process.pid}`);
  await mkdir(dirname(path), { recursive: true });
  try {
    await writeFile(draft, data);
    await rename(draft, path);
  } finally {
    await rm(draft, { force: true });
  }
}

/**
 * @param {string} folder
 * @param {string} name
 */
async function removeWithEmptyFolders(folder, name) {
  await rm(join(folder, name));
  for (let parent = posix.dirname(name); parent !== "."; parent = posix.dirname(parent)) await rmdir(join(folder, parent)).catch(() => {});
}

/**
 * Throws if the files cannot go there. Otherwise it returns the work of writing them, which gives its notes.
 * @param {string} folder
 * @param {import("./core.js").Files} files
 * @param {Sources} sources
 * @param {boolean} isForced The user's own files may be replaced.
 */
export async function planFolder(folder, files, sources, isForced) {
  const found = await stat(folder).catch(() => null);
  if (found && !found.isDirectory()) throw new Error(`--out needs a folder, and “${folder}” is a file.`);
  const before = await readRecord(folder);
  /** @type {Map<string, string>} */
  const after = new Map();
  /** @type {[string, Uint8Array][]} */
  const changed = [];
  /** @type {string[]} */
  const theirs = [];
  for (const [name, bytes] of files) {
    const path = join(folder, name);
    const [present, wanted] = [await presentAt(path), digest(bytes)];
    if (present === "folder") throw new Error(`“${path}” is a folder, and the lesson needs a file there. Nothing was written.`);
    if (present && sources.has(await identityOf(path))) {
      // The lesson's text may differ in its encoding alone.
      if (present === wanted || name.endsWith(".md")) continue;
      throw new Error(`“${path}” is one of the lesson’s own files, and the site needs its place. Choose another --out.`);
    }
    const isOurs = present === null || present === before.get(name);
    if (isOurs || present !== wanted) after.set(name, wanted);
    if (present !== wanted) changed.push([path, bytes]);
    if (!isOurs && present !== wanted) theirs.push(path);
  }
  if (theirs.length > 0 && !isForced) {
    const list = theirs.map((path) => `\n  ${path}`).join("");
    throw new Error(`nothing was written, since these files are yours, or have been changed since they were built:${list}\nChoose another --out, or add --force to replace them.`);
  }
  return async () => {
    const record = (/** @type {Iterable<[string, string]>} */ entries) => `${JSON.stringify({ version: VERSION, files: Object.fromEntries(entries) }, null, 2)}\n`;
    for (const [path, bytes] of changed) await writeWhole(path, bytes);
    await writeWhole(join(folder, RECORD), record(after));
    for (const [name, written] of before) {
      const path = join(folder, name);
      const isStale = !files.has(name) && (await presentAt(path).catch(() => null)) === written && !sources.has(await identityOf(path));
      if (isStale) await removeWithEmptyFolders(folder, name);
    }
    return theirs.map((path) => `Replaced your ${path}`);
  };
}

/**
 * Likewise for one file, which the user has named.
 * @param {string} path
 * @param {Uint8Array} bytes
 * @param {Sources} sources
 */
export async function planFile(path, bytes, sources) {
  const present = await presentAt(path);
  if (present === "folder") throw new Error(`“${path}” is a folder. Name the file to write.`);
  if (present && sources.has(await identityOf(path))) throw new Error(`“${path}” is one of the lesson’s own files, so it is not replaced. Nothing was written.`);
  return async () => {
    await writeWhole(path, bytes);
    return [`${present ? "Replaced" : "Wrote"} ${path} (${Math.ceil(bytes.length / 1000)} kB)`];
  };
}
