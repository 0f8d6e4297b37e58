// Loads the wasm, in a browser or in Node.

import start, * as exports from "../engine/bionomic-web.js";

/** @typedef {typeof exports} Engine */

/** @type {Promise<WebAssembly.Module> | undefined} */
let compiling;
/** @type {Promise<Engine> | undefined} */
let starting;

async function compile() {
  const address = new URL("../engine/bionomic-web_bg.wasm", import.meta.url);
  if (address.protocol === "file:" && !("document" in globalThis)) {
    // Through a variable, so that bundlers for the browser leave it alone.
    const files = "node:fs/promises";
    return WebAssembly.compile(await (await import(files)).readFile(address));
  }
  const response = await fetch(address);
  if (!response.ok) throw new Error(`The engine could not be fetched from ${address} (${response.status}).`);
  // Streaming needs the right media type, which some hosts do not send.
  const canStream = response.headers.get("content-type") === "application/wasm";
  return canStream ? WebAssembly.compileStreaming(response) : WebAssembly.compile(await response.arrayBuffer());
}

/** The compiled engine, which a worker can be handed without fetching it again. */
export function compiled() {
  return (compiling ??= compile());
}

/**
 * @param {WebAssembly.Module} [module]
 * @returns {Promise<Engine>}
 */
export function engine(module) {
  starting ??= start({ module_or_path: module ?? compiled() }).then(
    () => {
      exports.reportPanics();
      return exports;
    },
    (error) => {
      starting = compiling = undefined;
      throw error;
    },
  );
  return starting;
}
