// Bionomic's API, for browsers and Node. See bionomic.d.ts.

import { loadEngine, once } from "./scripts/engine.js";
import { guardModels, guarded } from "./scripts/guard.js";
import { decode } from "./scripts/text.js";

const loadGuarded = once(async () => {
  const engine = await loadEngine();
  guardModels(engine.Model.prototype);
  return engine;
});

/** @type {typeof import("./bionomic.js").load} */
export async function load() {
  const { results, claims, parse } = await loadGuarded();
  return {
    results: guarded(results),
    claims: guarded(claims),
    lesson: async (text) => (await import("./scripts/lessons/api.js")).lesson(text),
    parse: (text, options) => guarded(parse)(text instanceof Uint8Array || text instanceof ArrayBuffer ? decode(text) : text, options),
  };
}
