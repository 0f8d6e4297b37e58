// Reads and writes a built site.

import { mkdir, readFile, readdir, rm, rmdir, stat, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";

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

/**
 * Leaves the folder with these files and no others.
 * @param {string} folder
 * @param {Map<string, Buffer>} files
 */
export async function writeSite(folder, files) {
  for (const [path, data] of files) {
    await mkdir(dirname(join(folder, path)), { recursive: true });
    await writeFile(join(folder, path), data);
  }
  // In reverse, a folder comes after its contents.
  for (const name of (await readdir(folder, { recursive: true })).sort().reverse()) {
    const path = join(folder, name);
    if (!(await stat(path)).isDirectory()) {
      if (!files.has(name.replaceAll("\\", "/"))) await rm(path);
    } else if ((await readdir(path)).length === 0) await rmdir(path);
  }
}
