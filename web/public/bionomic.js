// Bionomic's API, for browsers and Node. See bionomic.d.ts.

import { engine } from "./scripts/engine.js";

/** @type {typeof import("./bionomic.js").load} */
export async function load() {
  const { results, claims, parse } = await engine();
  return { results, claims, parse };
}
