// Adds new figures and controls to site/published.json, the record of what links may rely on.
// It never changes an entry: a link leaves out the defaults, so they are part of its meaning.

import { readFileSync, writeFileSync } from "node:fs";
import { DIST } from "./support/server.js";

const record = new URL("site/published.json", import.meta.url);
const published = JSON.parse(readFileSync(record, "utf8"));
for (const { id, params, choices, lists } of JSON.parse(readFileSync(`${DIST}/figures.json`, "utf8"))) {
  published[id] ??= {};
  for (const { name, value, min, max, options } of [...params, ...choices, ...lists]) {
    published[id][name] ??= [value, ...(options ?? [min, max])];
  }
}
const lines = Object.entries(published).map(([id, controls]) => `"${id}": ${JSON.stringify(controls)}`);
writeFileSync(record, `{\n${lines.join(",\n")}\n}\n`);
