// Builds a lesson again at each save.

import { statSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { build } from "./build.js";

/** It asks after each path, since a watcher loses a file that is saved by renaming, and hears nothing on some drives. */
const INTERVAL = 150;

/** @param {string} path */
function stampOf(path) {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(path);
    return [ino, size, mtimeMs, ctimeMs].join();
  } catch {
    return "";
  }
}

/**
 * An editor may save in several steps, so it waits for the files to lie still.
 * @param {Map<string, string>} stamps
 */
async function changeTo(stamps) {
  const built = [...stamps.values()].join(";");
  let earlier = built;
  for (;;) {
    await sleep(INTERVAL);
    const now = [...stamps.keys()].map(stampOf).join(";");
    if (now !== built && now === earlier) return;
    earlier = now;
  }
}

/**
 * @param {import("./build.js").Request} request
 * @param {import("./core.js").Core} core
 * @returns {Promise<never>}
 */
export async function watch(request, core) {
  for (;;) {
    // Taken first, so that a save during the build is not missed.
    const stamps = new Map([[request.file, stampOf(request.file)]]);
    const depend = (/** @type {string[]} */ paths) => paths.forEach((path) => stamps.has(path) || stamps.set(path, stampOf(path)));
    if (!(await build(request, core, depend))) console.error("The last good build stays until this is put right.");
    await changeTo(stamps);
  }
}
