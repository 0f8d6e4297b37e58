// Names the release, and lists its files in the service worker: `node web/build/offline.js <site folder>`.

import { createHash } from "node:crypto";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { readSite } from "./files.js";

const WORKER = "service-worker.js";
const MARK = /<meta name="release"[^>]*>/;

/** @type {(data: Buffer | string) => Buffer} */
const hash = (data) => createHash("sha256").update(data).digest();

const site = process.argv[2];
const files = await readSite(site);
const gallery = String(files.get("teach/index.html"));

// Under `trunk serve`, a cache would hide every edit.
if (!gallery.includes(".well-known/trunk")) {
  const id = hash([...files].map(([path, data]) => path + hash(data).toString("hex")).join()).toString("hex").slice(0, 16);
  /** @type {Record<string, string>} */
  const listed = {};
  for (const [path, data] of files) {
    const isNeeded = path.startsWith("stills/") ? gallery.includes(path) : path !== WORKER && !/\.(txt|ts)$/.test(path);
    if (path.endsWith("index.html")) {
      listed[`./${path.replace("index.html", "")}`] = "";
      await writeFile(join(site, path), String(data).replace(MARK, "").replace("</head>", `<meta name="release" content="${id}"></head>`));
    } else if (isNeeded) listed[path] = `sha256-${hash(data).toString("base64")}`;
  }
  const release = `const RELEASE = ${JSON.stringify({ id, files: listed })};`;
  await writeFile(join(site, WORKER), String(files.get(WORKER)).replace(/^const RELEASE = .*/m, release));
}
