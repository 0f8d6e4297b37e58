// Loads the two wasm modules, each once: `figures` draws the book, and `engine` analyses any model.

import { compileWasm } from "./site.js";

/** @typedef {typeof import("../engine/bionomic-web.js")} Figures */
/** @typedef {typeof import("../engine/bionomic-engine.js")} Engine */

/**
 * Remembers what `make` gives, unless it fails.
 * @template T
 * @template {unknown[]} A
 * @param {(...given: A) => Promise<T>} make
 * @returns {(...given: A) => Promise<T>}
 */
export function once(make) {
  /** @type {Promise<T> | undefined} */
  let made;
  return (...given) =>
    (made ??= make(...given).catch((error) => {
      made = undefined;
      throw error;
    }));
}

/**
 * @template {Figures | Engine} Exports
 * @param {string} name
 * @param {() => Promise<Exports>} importBindings
 */
function wasm(name, importBindings) {
  const compiled = once(() => compileWasm(`engine/bionomic-${name}_bg.wasm`));
  /** @param {WebAssembly.Module} [given] A worker is handed the module, and need not fetch it. */
  const start = async (given = undefined) => {
    const [exports, module] = await Promise.all([importBindings(), given ?? compiled()]);
    await exports.default({ module_or_path: module });
    exports.reportPanics();
    return exports;
  };
  return { compiled, load: once(start) };
}

export const modules = {
  figures: wasm("web", () => import("../engine/bionomic-web.js")),
  engine: wasm("engine", () => import("../engine/bionomic-engine.js")),
};
