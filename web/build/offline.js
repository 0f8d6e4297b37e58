// Makes a site into a release, and lists its files in the service worker: `node web/build/offline.js <site folder>`.

import { readSite, writeSite } from "./files.js";
import { hash, idOf, withId, withoutId } from "./release.js";

const WORKER = "service-worker.js";
/** What a reader of the chapters never fetches. */
const FOR_LESSONS = /^(\.\/(lesson|write)\/|lesson(-\w+)?\.css$|fonts\/\w+\/lesson-|engine\/\w+\/bionomic-(lesson|press)|scripts\/\w+\/lessons\/)/;

/**
 * @param {Map<string, Buffer>} files
 * @param {{ id: string, files: Record<string, string>, lessonFiles: Record<string, string> }} release
 */
function tellWorker(files, release) {
  files.set(WORKER, Buffer.from(String(files.get(WORKER)).replace(/^const RELEASE = .*/m, `const RELEASE = ${JSON.stringify(release)};`)));
}

/** @param {Map<string, Buffer>} files */
function neededOffline(files) {
  const gallery = String(files.get("teach/index.html"));
  /** @type {[string, string][]} */
  const listed = [];
  for (const [path, data] of files) {
    const isNeeded = path.startsWith("stills/") ? gallery.includes(path) : path !== WORKER && !/\.(txt|ts)$/.test(path);
    if (path.endsWith("index.html")) listed.push([`./${path.replace("index.html", "")}`, ""]);
    else if (isNeeded) listed.push([path, `sha256-${hash(data).toString("base64")}`]);
  }
  return {
    files: Object.fromEntries(listed.filter(([path]) => !FOR_LESSONS.test(path))),
    lessonFiles: Object.fromEntries(listed.filter(([path]) => FOR_LESSONS.test(path))),
  };
}

const site = process.argv[2];
const plain = withoutId(await readSite(site));

// Under `trunk serve`, a cache would hide every edit.
if (!String(plain.get("index.html")).includes(".well-known/trunk")) {
  tellWorker(plain, { id: "", files: {}, lessonFiles: {} });
  const id = idOf(plain);
  const files = withId(plain, id);
  tellWorker(files, { id, ...neededOffline(files) });
  await writeSite(site, files);
}
