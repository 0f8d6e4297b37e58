import { execFileSync } from "node:child_process";
import { appendFileSync, cpSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { inRelease } from "../../web/public/scripts/site.js";
import { DIST } from "./server.js";

export const releaseIn = (folder) => JSON.parse(readFileSync(join(folder, "release.json"), "utf8")).id;

/** Makes another release in `folder`, as someone who edits a built site would. Returns a reader of its files. */
export function secondEdition(folder) {
  cpSync(DIST, folder, { recursive: true });
  for (const path of ["book.css", "scripts/actions.js"]) appendFileSync(join(folder, inRelease(path, releaseIn(DIST))), "/* second edition */");
  execFileSync(process.execPath, ["web/build/offline.js", folder]);
  return (address) => (existsSync(join(folder, address)) ? readFileSync(join(folder, address)) : null);
}
