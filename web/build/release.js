// Puts a release's id into the addresses of its files, so that no cache can hand a page a file of another release.
// Published addresses stay as they are.

import { createHash } from "node:crypto";
import { inRelease } from "../public/scripts/site.js";

/** @typedef {Map<string, Buffer>} Files */

const NAMEPLATE = "release.json";
const TEXT = /\.(css|html|js)$/;
const BLANK = /(RELEASE ?= ?)""/;
const PAGE_MARK = /<meta name="release"[^>]*>/;

/**
 * Short files at fixed addresses, which lead into a release.
 * @type {(id: string) => Record<string, string>}
 */
const doors = (id) => ({
  [NAMEPLATE]: `${JSON.stringify({ id })}\n`,
  "engine/bionomic-engine.js": `export * from "./${id}/bionomic-engine.js";\nexport { default } from "./${id}/bionomic-engine.js";\n`,
  "scripts/guest.js": `// This file may have waited in a cache, so it asks which release the host has now.
const asked = fetch(new URL("../${NAMEPLATE}", import.meta.url), { cache: "no-cache" }).then((response) => response.json());
const { id } = await asked.catch(() => ({ id: "${id}" }));
await import(\`./\${id}/guest.js\`);
`,
});

/** @type {(data: Buffer | string) => Buffer} */
export const hash = (data) => createHash("sha256").update(data).digest();

/** @param {Files} files Without an id. */
export function idOf(files) {
  const lines = [...files].map(([path, data]) => path + hash(data).toString("hex"));
  return hash(lines.sort().join()).toString("hex").slice(0, 16);
}

/**
 * @param {string} path
 * @param {string} text
 * @param {string} id
 */
function relink(path, text, id) {
  /** @type {(pattern: RegExp) => string} */
  const follow = (pattern) => text.replace(pattern, (_, before, target) => before + inRelease(target, id));
  if (path.endsWith(".html")) {
    return follow(/( (?:href|src|data-wasm)="(?:\.\.?\/)*)([\w/.-]+)(?=")/g).replace("<title>", `<meta name="release" content="${id}"><title>`);
  }
  // scripts/guest.js finds the fonts of its own sheet.
  if (/^\w+\.css$/.test(path) && path !== "guest.css") return follow(/(url\()([^)]*)/g);
  if (path === "bionomic.js") return follow(/("\.\/)([^"]*)/g);
  if (path !== "scripts/site.js") return text;
  if (!BLANK.test(text)) throw new Error(`${path} has no release to fill in.`);
  return text.replace(BLANK, `$1"${id}"`);
}

/**
 * @param {Files} files
 * @param {string} id
 * @returns {Files}
 */
export function withId(files, id) {
  const moved = new Map();
  for (const [path, data] of files) {
    // Types and licences are for people and their tools, and no page loads them.
    const address = /\.(ts|txt)$/.test(path) ? path : inRelease(path, id);
    moved.set(address, TEXT.test(path) ? Buffer.from(relink(path, String(data), id)) : data);
  }
  for (const [path, text] of Object.entries(doors(id))) moved.set(path, Buffer.from(text));
  return moved;
}

/**
 * Undoes `withId`. A file that has since been put at its plain address replaces the release's.
 * @param {Files} files
 * @returns {Files}
 */
export function withoutId(files) {
  if (!files.has(NAMEPLATE)) return files;
  const { id } = JSON.parse(String(files.get(NAMEPLATE)));
  const pattern = new RegExp(`${id}/|-?${id}`, "g");
  const plain = new Map();
  for (const [path, data] of files) {
    const address = path.replace(pattern, "");
    if ((path in doors(id) && String(data) === doors(id)[path]) || (path !== address && plain.has(address))) continue;
    plain.set(address, TEXT.test(path) ? Buffer.from(String(data).replace(PAGE_MARK, "").replace(pattern, "")) : data);
  }
  return plain;
}
