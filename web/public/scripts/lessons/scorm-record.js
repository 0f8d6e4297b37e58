// A student's progress, as it is kept in a course system's `cmi.suspend_data`.

import { crc32 } from "./checksum.js";

/**
 * `solved` and `seen` hold exercises' names, or their digests where the names did not fit.
 * @typedef {{ solved: string[], seen: string[], total: number }} Progress
 */

const VERSION = 1;
/** SCORM 1.2's limit is in characters, but some systems count bytes. */
const MOST_BYTES = 4096;
/** So many digests always fit. */
const MOST_DIGESTS = 360;
const DIGEST = /^#[0-9a-z]{1,7}$/;

const utf8 = (/** @type {string} */ text) => new TextEncoder().encode(text);

/** @param {string} name */
export function digestOf(name) {
  return DIGEST.test(name) ? name : `#${crc32(utf8(name)).toString(36)}`;
}

/**
 * Each exercise is kept once, and one that was solved stays solved.
 * @param {Progress} now
 * @param {Progress | null} before
 * @returns {Progress}
 */
export function merged(now, before) {
  const met = new Set();
  const isNew = (/** @type {string} */ name) => !met.has(digestOf(name)) && met.add(digestOf(name));
  const solved = [...now.solved, ...(before?.solved ?? [])].filter(isNew);
  const seen = [...now.seen, ...(before?.seen ?? [])].filter(isNew);
  return { solved, seen, total: now.total };
}

/** @param {Progress} progress */
export function writeRecord({ solved, seen, total }) {
  const names = [...solved, ...seen];
  const lesson = /^[^/]*\//.exec(names[0] ?? "")?.[0] ?? "";
  const prefix = names.every((name) => name.startsWith(lesson)) ? lesson : "";
  const short = (/** @type {string} */ name) => name.slice(prefix.length);
  const whole = JSON.stringify({ v: VERSION, total, prefix, solved: solved.map(short), seen: seen.map(short) });
  if (utf8(whole).length <= MOST_BYTES) return whole;
  const digests = names.slice(0, MOST_DIGESTS).map(digestOf);
  return JSON.stringify({ v: VERSION, total, prefix: "", solved: digests.slice(0, solved.length), seen: digests.slice(solved.length) });
}

/**
 * @param {string} text
 * @returns {Progress | null} Null if it is empty, damaged or of a later version.
 */
export function readRecord(text) {
  try {
    const { v, total, prefix, solved, seen } = JSON.parse(text);
    const whole = (/** @type {string} */ name) => `${prefix}${name}`;
    return v === VERSION ? { solved: solved.map(whole), seen: seen.map(whole), total } : null;
  } catch {
    return null;
  }
}
