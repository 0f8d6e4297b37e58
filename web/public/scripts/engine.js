// Loads the wasm, in a browser or in Node.

import start, * as exports from "../engine/bionomic-web.js";

/** @typedef {typeof exports} Engine */

/** @type {Promise<Engine> | undefined} */
let loading;

/** @returns {Promise<Response | BufferSource>} */
async function wasm() {
  const address = new URL("../engine/bionomic-web_bg.wasm", import.meta.url);
  if (address.protocol === "file:" && !("document" in globalThis)) {
    // Through a variable, so that bundlers for the browser leave it alone.
    const files = "node:fs/promises";
    return (await import(files)).readFile(address);
  }
  const response = await fetch(address);
  if (!response.ok) throw new Error(`The engine could not be fetched from ${address} (${response.status}).`);
  // Streaming needs the right media type, which some hosts do not send.
  return response.headers.get("content-type") === "application/wasm" ? response : response.arrayBuffer();
}

/** @returns {Promise<Engine>} */
export function engine() {
  loading ??= start({ module_or_path: wasm() }).then(
    () => {
      exports.reportPanics();
      return exports;
    },
    (error) => {
      loading = undefined;
      throw error;
    },
  );
  return loading;
}
