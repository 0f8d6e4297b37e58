// A lesson in the fragment of a link, which is never sent to a server.

import { crc32 } from "./checksum.js";
import { Inflate } from "./inflate.js";

/** Of UTF-8. */
export const MOST_BYTES = 200_000;

const VERSION = 1;
/** Deflate, with no file name or other extras. Six bytes that say nothing of the text follow. */
const GZIP_START = [0x1f, 0x8b, 8, 0];
const HEADER_BYTES = 10;
const TRAILER_BYTES = 8;
/** A byte unpacks to about a thousand at most, so this bounds the work done past the limit. */
const STEP_BYTES = 256;
/** Even text that does not compress needs only four characters for three bytes. */
const MOST_PACKED = 1.5 * MOST_BYTES;

const ESCAPED_AMPERSAND = /&(amp;|amp%3B|#38;)+/gi;
const PUT_IN_BY_MAIL = /\s|%(20|09|0A|0D|C2%A0)/gi;
const COPIED_AFTER = `.,;:!?)]}>"'’”`;

const damaged = () => new Error("This link is damaged: it has been cut short or changed since it was made. Copy the whole link again.");
const tooLong = () => new Error(`This lesson is too long: the limit is ${MOST_BYTES / 1000} kB of text.`);

/** @param {string} value */
function withoutPunctuation(value) {
  let end = value.length;
  while (end > 0 && COPIED_AFTER.includes(value[end - 1])) end--;
  return value.slice(0, end);
}

/**
 * Spaces matter only in a link that has its text in the clear.
 * @param {string} hash
 */
function fieldsOf(hash) {
  const mend = (/** @type {string} */ fragment) => fragment.replace(/^#/, "").replace(ESCAPED_AMPERSAND, "&");
  const whole = mend(hash);
  const fragment = /(^|&)text=/.test(whole) ? whole : mend(hash.replace(PUT_IN_BY_MAIL, ""));
  // A bare `#text` is an anchor.
  return /(^|&)(v|z|text|at)=/.test(fragment) ? new URLSearchParams(fragment) : null;
}

/** @param {string} version */
function checkVersion(version) {
  if (!/^[1-9]\d{0,5}$/.test(version)) throw damaged();
  if (Number(version) > VERSION) {
    throw new Error(`This link holds a lesson in format “${version}”, and this copy of the book reads formats up to ${VERSION}.`);
  }
}

/** @param {URLSearchParams} fields */
function plainText(fields) {
  const text = fields.get("text");
  if (!text) throw damaged();
  if (new TextEncoder().encode(text).length > MOST_BYTES) throw tooLong();
  // What follows a bare & in the text would otherwise be lost in silence. A key that a mailer adds looks like a key.
  if ([...fields].some(([key, value]) => !/^[\w.-]+$/.test(key) || (key !== "at" && !value) || (key !== "text" && value.includes("\n")))) {
    throw new Error("This link has an & in the lesson’s text, which cuts it short. Write it as %26.");
  }
  return text;
}

/**
 * Stops as soon as it has more than a lesson may.
 * @param {Uint8Array} deflated
 * @returns {Uint8Array | null}
 */
function inflateWithinLimit(deflated) {
  const bytes = new Uint8Array(MOST_BYTES);
  let length = 0;
  const stream = new Inflate((part) => {
    if (length + part.length <= MOST_BYTES) bytes.set(part, length);
    length += part.length;
  });
  for (let start = 0; start < deflated.length && length <= MOST_BYTES; start += STEP_BYTES) {
    stream.push(deflated.subarray(start, start + STEP_BYTES), start + STEP_BYTES >= deflated.length);
  }
  return length <= MOST_BYTES ? bytes.subarray(0, length) : null;
}

/**
 * @template Result
 * @param {() => Result} decode
 */
function orDamaged(decode) {
  try {
    return decode();
  } catch {
    throw damaged();
  }
}

/** @param {string} packed */
function unpack(packed) {
  if (packed.length > MOST_PACKED) throw tooLong();
  const binary = orDamaged(() => atob(packed.replaceAll("-", "+").replaceAll("_", "/")));
  const gzip = Uint8Array.from(binary, (character) => character.charCodeAt(0));
  if (gzip.length <= HEADER_BYTES + TRAILER_BYTES || GZIP_START.some((byte, index) => gzip[index] !== byte)) throw damaged();
  const bytes = orDamaged(() => inflateWithinLimit(gzip.subarray(HEADER_BYTES, -TRAILER_BYTES)));
  if (!bytes) throw tooLong();
  const trailer = new DataView(gzip.buffer, gzip.length - TRAILER_BYTES);
  if (trailer.getUint32(0, true) !== crc32(bytes) || trailer.getUint32(4, true) !== bytes.length) throw damaged();
  return orDamaged(() => new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes));
}

/**
 * The lesson's text, or null if the fragment holds none. What it throws has a message for the reader.
 * @param {string} hash With or without its `#`.
 * @returns {Promise<string | null>}
 */
export async function readLessonFragment(hash) {
  if (/^#?(v%3D\d+%26|(text|z)%3D)/i.test(hash)) throw new Error("This link is damaged: it has been escaped twice, so that = reads %3D.");
  const fields = fieldsOf(hash);
  if (!fields || !["v", "z", "text"].some((key) => fields.has(key))) return null;
  checkVersion(fields.get("v") ?? "1");
  return fields.has("text") ? plainText(fields) : unpack(withoutPunctuation(fields.get("z") ?? ""));
}

/**
 * The id of the place in the lesson that a link points to, if it points to one.
 * @param {string} hash
 * @returns {string | null}
 */
export function anchorIn(hash) {
  return withoutPunctuation(fieldsOf(hash)?.get("at")?.trim() ?? "") || null;
}

/**
 * The compressed form, without a `#`.
 * @param {string} text
 * @param {{ at?: string | null }} [options]
 */
export async function writeLessonFragment(text, { at } = {}) {
  const bytes = new TextEncoder().encode(text);
  if (bytes.length > MOST_BYTES) throw tooLong();
  const { gzipSync } = await import("./gzip.js");
  const binary = Array.from(gzipSync(bytes, { level: 9, mtime: 0 }), (byte) => String.fromCharCode(byte)).join("");
  const z = btoa(binary).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return String(new URLSearchParams({ v: String(VERSION), z, ...(at && { at }) }));
}
