// Lowers, prefixes and minifies the style sheets: `node web/build/styles.js <site folder>`.

import { readFile, readdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { lower } from "./lower.js";

const REM = 16;

/**
 * For a figure in another site's page. The root is then the host's, and so is the size of a rem, even in a shadow tree.
 * @type {import("lightningcss").Visitor<{}>}
 */
const AS_GUEST = {
  Length: ({ unit, value }) => (unit === "rem" ? { unit: "px", value: REM * value } : undefined),
  Selector(parts) {
    /** @type {(part: import("lightningcss").SelectorComponent) => boolean} */
    const isRoot = (part) => part.type === "pseudo-class" && part.kind === "root";
    if (parts.some(isRoot)) return parts.map((part) => (isRoot(part) ? { type: "class", name: "guest" } : part));
  },
};

const site = process.argv[2];
for (const name of (await readdir(site)).filter((name) => name.endsWith(".css"))) {
  const path = join(site, name);
  await writeFile(path, lower(path, await readFile(path), name === "guest.css" ? AS_GUEST : undefined));
}
