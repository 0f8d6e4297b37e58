// Bionomic's API, for browsers and Node. See bionomic.d.ts.

import { loadEngine, once } from "./scripts/engine.js";
import { guardModels, guarded } from "./scripts/guard.js";
import { decode } from "./scripts/text.js";

const loadGuarded = once(async () => {
  const engine = await loadEngine();
  guardModels(engine.Model.prototype);
  return engine;
});

/** @param {string | Uint8Array | ArrayBuffer} given */
const asText = (given) => (given instanceof Uint8Array || given instanceof ArrayBuffer ? decode(given) : given);

/** @type {typeof import("./bionomic.js").load} */
export async function load() {
  const { results, claims, parse, table } = await loadGuarded();
  return {
    results: guarded(results),
    claims: guarded(claims),
    lesson: async (text) => (await import("./scripts/lessons/api.js")).lesson(text),
    parse: (text, options) => guarded(parse)(asText(text), options),
    table: (text) => guarded(table)(asText(text)),
  };
}
