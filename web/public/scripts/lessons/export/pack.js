// Compresses and encodes a little at a time, so that a page stays alive meanwhile.

import { Deflate, Zip, ZipDeflate } from "../deflate.js";
import { pacer } from "../here.js";

/** A multiple of three, so that the parts' base64 can be joined. */
const STEP_BYTES = 3 * 2 ** 15;
const COMPRESSED = /\.(woff2|png|jpe?g|gif|webp|avif|zip|mp4)$/i;

/** @param {string} text */
export const utf8 = (text) => new TextEncoder().encode(text);

/**
 * @param {Uint8Array} bytes
 * @param {(part: Uint8Array, isLast: boolean) => unknown} take
 * @param {() => Promise<void>} rest
 */
async function inSteps(bytes, take, rest = pacer()) {
  for (let start = 0; start === 0 || start < bytes.length; start += STEP_BYTES) {
    take(bytes.subarray(start, start + STEP_BYTES), start + STEP_BYTES >= bytes.length);
    await rest();
  }
}

/** @param {Uint8Array[]} parts */
async function joined(parts) {
  return new Uint8Array(await new Blob(/** @type {Uint8Array<ArrayBuffer>[]} */ (parts)).arrayBuffer());
}

/** @param {Uint8Array} bytes */
export async function deflate(bytes) {
  /** @type {Uint8Array[]} */
  const parts = [];
  const stream = new Deflate((part) => parts.push(part));
  await inSteps(bytes, (part, isLast) => stream.push(part, isLast));
  return joined(parts);
}

/** @param {Uint8Array} bytes */
export async function base64(bytes) {
  let text = "";
  await inSteps(bytes, (part) => (text += btoa(Array.from(part, (byte) => String.fromCharCode(byte)).join(""))));
  return text;
}

/** @param {Map<string, Uint8Array>} files */
export async function zip(files) {
  /** @type {Uint8Array[]} */
  const parts = [];
  const archive = new Zip((error, part) => {
    if (error) throw error;
    parts.push(part);
  });
  const rest = pacer();
  for (const [path, bytes] of files) {
    // Some readers, such as Java's, refuse an entry that is stored with its size after it.
    const entry = new ZipDeflate(path, { level: COMPRESSED.test(path) ? 0 : 6 });
    archive.add(entry);
    await inSteps(bytes, (part, isLast) => entry.push(part, isLast), rest);
  }
  archive.end();
  return joined(parts);
}
