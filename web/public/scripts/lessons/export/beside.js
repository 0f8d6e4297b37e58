// The files that lie beside a lesson, and go with it.

/** @typedef {Map<string, Uint8Array | ArrayBuffer>} Given Each file's bytes, by its address in the text. */

const MOST_BYTES = 100_000_000;

/**
 * Where an address leads within the lesson's folder. It is null if that is outside, a dot-file or a folder.
 * @param {string} address
 */
export function pathOf(address) {
  const parts = [];
  for (const part of address.split(/[?#]/)[0].split("/")) {
    try {
      if (part !== ".") parts.push(decodeURIComponent(part));
    } catch {
      return null;
    }
  }
  return parts.length > 0 && parts.every((part) => /^[^./\\:\p{Cc}][^/\\:\p{Cc}]*$/u.test(part)) ? parts.join("/") : null;
}

/**
 * Those of the addresses that were given.
 * @param {string[]} addresses
 * @param {Given} [given]
 * @returns {Map<string, Uint8Array>}
 */
export function found(addresses, given = new Map()) {
  const files = new Map();
  let size = 0;
  for (const address of new Set(addresses)) {
    const data = given.get(address);
    if (data === undefined) continue;
    if (!(data instanceof Uint8Array || data instanceof ArrayBuffer)) throw new Error(`“${address}” must be given as bytes.`);
    size += data.byteLength;
    files.set(address, data instanceof Uint8Array ? data : new Uint8Array(data));
  }
  if (size > MOST_BYTES) throw new Error(`The files beside the lesson are too large: an export may carry ${MOST_BYTES / 1e6} MB of them.`);
  return files;
}

/** @param {string} address */
export const missingImage = (address) => `The image “${address}” is not in the export, so its description stands in its place.`;

/** @param {import("./prepare.js").Prepared} lesson */
export function bookNotes({ book }) {
  return book ? [] : ["The book’s public address is not known, so the export has no “Open in the Lab”, and any link into the book is plain words."];
}
