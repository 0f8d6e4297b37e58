// Reads a lesson from a file that a teacher has chosen.

import { decode } from "../text.js";
import { MOST_BYTES } from "./link.js";

/** @param {File} file */
export async function textOf(file) {
  const tooLong = (/** @type {number} */ size) => new Error(`It has ${Math.ceil(size / 1000)} kB, and a lesson may have ${MOST_BYTES / 1000} kB.`);
  // UTF-16 and CRLF may double a file that is within the limit.
  if (file.size > 3 * MOST_BYTES) throw tooLong(file.size);
  const text = decode(await file.arrayBuffer()).replace(/\r\n/g, "\n");
  const { size } = new Blob([text]);
  if (size > MOST_BYTES) throw tooLong(size);
  if (text.includes("\0") || text.startsWith("%PDF")) throw new Error("It is not a text file. Save it as plain text, or as Markdown.");
  if (/^\s*<(!doctype|html)/i.test(text)) throw new Error("It is a web page, and not a lesson’s Markdown.");
  if (!text.trim()) throw new Error("It is empty.");
  return text;
}
