// Bionomic's API, for browsers and Node. See bionomic.d.ts.

import { loadEngine } from "./scripts/engine.js";
import { decode } from "./scripts/text.js";

/** @type {typeof import("./bionomic.js").load} */
export async function load() {
  const { results, claims, parse } = await loadEngine();
  return {
    results,
    claims,
    parse: (text, options) => parse(text instanceof Uint8Array || text instanceof ArrayBuffer ? decode(text) : text, options),
  };
}
