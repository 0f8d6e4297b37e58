// Reads a built site.

import { readFile, readdir, stat } from "node:fs/promises";
import { join } from "node:path";

/**
 * @param {string} folder
 * @returns {Promise<Map<string, Buffer>>} In order of path, with forward slashes.
 */
export async function readSite(folder) {
  const files = new Map();
  for (const name of (await readdir(folder, { recursive: true })).sort()) {
    if ((await stat(join(folder, name))).isFile()) files.set(name.replaceAll("\\", "/"), await readFile(join(folder, name)));
  }
  return files;
}
