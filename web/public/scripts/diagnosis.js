// Finds out why a wasm module would not load, and says it in plain words.

import { reason } from "./dom.js";
import { fetchFile } from "./site.js";

const EMPTY_MODULE = Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0);
const RELOAD = "Reload the page, and if that fails, tell whoever runs the site.";

/**
 * Whether the last section ends where the file does. Each is a byte for its kind, a length in LEB128, and its contents.
 * @param {Uint8Array} bytes
 */
function isWhole(bytes) {
  let place = EMPTY_MODULE.length;
  while (place < bytes.length) {
    let length = 0;
    let weight = 1;
    do {
      place += 1;
      length += (bytes[place] & 0x7f) * weight;
      weight *= 0x80;
    } while (bytes[place] >= 0x80);
    place += 1 + length;
  }
  return place === bytes.length;
}

/** @param {Uint8Array<ArrayBuffer>} bytes */
function faultIn(bytes) {
  const opening = new TextDecoder().decode(bytes.subarray(0, 100)).trimStart();
  if (bytes.length === 0) return `is empty. ${RELOAD}`;
  if (opening.startsWith("<")) return "came as a web page. The site may lack the file, or may want you to sign in first.";
  if (bytes[0] === 0x1f && bytes[1] === 0x8b) return "came compressed, and the server did not say so. Tell whoever runs the site.";
  if (!"\0asm".startsWith(opening.slice(0, 4))) return "has been replaced by some other file. Tell whoever runs the site.";
  if (!isWhole(bytes)) return `was cut short. ${RELOAD}`;
  if (!WebAssembly.validate(bytes)) return "is damaged, or this browser is too old to read it. Try a newer browser.";
  return undefined;
}

/**
 * @param {string} path The wasm file's.
 * @param {"file" | "script"} part What failed: the wasm itself, or the script that starts it.
 * @param {unknown} cause
 * @returns {Promise<string>}
 */
export async function diagnose(path, part, cause) {
  const isNode = !("location" in globalThis);
  if (isNode) return cause instanceof WebAssembly.CompileError ? `The book’s file ${path} is damaged or cut short. Install it again.` : reason(cause);
  if (typeof WebAssembly !== "object") return "WebAssembly is turned off in this browser, as it is in Lockdown Mode. Allow it for this site.";
  const isAllowed = await WebAssembly.compile(EMPTY_MODULE).then(Boolean, () => false);
  if (!isAllowed) return "This page’s security policy forbids WebAssembly. Whoever runs the site must allow 'wasm-unsafe-eval'.";
  if (part === "script") return `The script that starts ${path} is missing, damaged or of another release. ${RELOAD}`;

  const file = `The book’s file ${path}`;
  /** @type {Response} */
  let response;
  try {
    response = await fetchFile(path);
  } catch (error) {
    const status = /\((\d{3})\)/.exec(String(error))?.[1];
    if (status === "404" || status === "410") return `${file} is missing from the site. Tell whoever runs it.`;
    if (status) return `${file} was refused by the server, with error ${status}. ${RELOAD}`;
    return `${file} could not be fetched. Either the connection is down, or the book’s host does not let this site load it.`;
  }
  const fault = await response.arrayBuffer().then((bytes) => faultIn(new Uint8Array(bytes)), () => `was cut short. ${RELOAD}`);
  return `${file} ${fault ?? `did not arrive properly. ${RELOAD}`}`;
}
