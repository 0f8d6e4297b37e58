// Makes what scripts/lessons/export/kit.js describes, so that an export has only to put its parts together.

import { readFile, writeFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { readSite } from "./files.js";
import { lower } from "./lower.js";
import { hash } from "./release.js";
import { standalone } from "./standalone.js";

const MODULES = ["lesson", "views", "data", "risk", "press", "web", "engine", "tools"];
const MAIN = `import { chooseRole } from "./site.js";
({ worker: () => import("./worker.js"), embed: () => import("./frame.js"), lesson: () => import("./lessons/read.js") })[chooseRole()]?.();`;
/** These serve pages and buttons that an export never has. */
const NEVER_LOADED = ["./lab.js", "./gallery.js", "./lessons/adding.js"];
const RANGED_FACE = /(@font-face\{[^}]*unicode-range:[^}]*\})/;
const LICENCE = /^(fonts\/LICENSE-|scripts\/LICENSE-fflate)/;

/** @param {string} code */
function script(code) {
  if (/<\/script|<!--|[\r\0]/i.test(code)) throw new Error("A script for exports cannot lie in a page as it is.");
  return { code, hash: `sha256-${hash(code).toString("base64")}` };
}

/** @param {string} css One face, or a stretch of other rules. */
function withRanges(css) {
  if (!RANGED_FACE.test(css)) return { css };
  const ranges = [...css.matchAll(/U\+([\dA-F?]+)(?:-([\dA-F]+))?/gi)].map(([, from, to = from]) => [from.replaceAll("?", "0"), to.replaceAll("?", "F")]);
  return { css, ranges: ranges.map((range) => range.map((end) => parseInt(end, 16))) };
}

/** @param {string} site A folder with plain addresses. */
export async function writeKit(site) {
  const files = await readSite(site);
  const bindings = {};
  for (const name of MODULES.filter((name) => files.has(`engine/bionomic-${name}.js`))) {
    const entry = `(globalThis.bionomicBindings ??= {}).${name} = () => import("../engine/bionomic-${name}.js");`;
    bindings[name] = script(await standalone(site, entry, {}));
  }
  const alone = lower("alone.css", await readFile("web/single/alone.css"));
  const licences = [...files].filter(([path]) => LICENCE.test(path)).map(([path, text]) => `${basename(path, ".txt").replace("LICENSE-", "")}\n\n${text}`);
  const origins = String(files.get("embed/index.html")).matchAll(/data-chapter="([\w-]+)".*?<a [^>]*>(.*?)<\/a>/g);
  const kit = {
    early: script(await standalone(site, 'import "./early.js";', {})),
    main: script(await standalone(site, MAIN, { standIn: "web/single/lesson-site.js", external: NEVER_LOADED })),
    bindings,
    styles: [{ css: String(files.get("book.css")) }, ...`${files.get("lesson.css")}${alone}`.split(RANGED_FACE).filter(Boolean).map(withRanges)],
    icon: String(files.get("icon.svg")),
    licences: [`Bionomic\n\n${await readFile("LICENSE", "utf8")}`, ...licences].join("\n\n"),
    origins: [...origins].map(([, chapter, name]) => [chapter, name]),
  };
  await writeFile(join(site, "scripts/lessons/kit.json"), JSON.stringify(kit));
}
