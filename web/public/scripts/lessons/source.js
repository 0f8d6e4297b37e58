// Finds the lesson that a page is to show: in the page itself, in a file on the same site, or in the link.

import { MOST_BYTES, readLessonFragment } from "./link.js";

/**
 * @typedef {object} Source
 * @property {"page" | "file" | "link"} origin
 * @property {string} text
 * @property {string} root The way to the book, or nothing if that is not known.
 * @property {string} base The way to the files beside the lesson.
 * @property {boolean} [isScorm]
 * @property {import("./carried.js").Absent} [absent] Only an exported page has it.
 */
/** @typedef {Pick<Source, "isScorm" | "absent">} Carried */

/** A file in UTF-16 has twice the bytes. The compiler holds the text itself to the limit. */
const MOST_FETCHED = 3 * MOST_BYTES;

/**
 * Stops as soon as it has more than a lesson may.
 * @param {Response} response
 */
async function bytesWithinLimit(response) {
  const reader = response.body?.getReader();
  const parts = [];
  let length = 0;
  for (let part = await reader?.read(); part?.value; part = await reader?.read()) {
    parts.push(part.value);
    length += part.value.length;
    if (length <= MOST_FETCHED) continue;
    reader?.cancel();
    throw new Error(`The file is too long: a lesson may have ${MOST_BYTES / 1000} kB of text.`);
  }
  return new Blob(parts).arrayBuffer();
}

/**
 * @param {string} address
 * @returns {Promise<Source>}
 */
async function fromFile(address) {
  const name = `“${address.slice(0, 200)}”`;
  const foreign = new Error(`${name} is not on this site, and a lesson is read only from the site that shows it. Copy the file here, or send the lesson as a link.`);
  let url;
  try {
    url = new URL(address, location.href);
  } catch {
    throw foreign;
  }
  if (url.origin !== location.origin || url.protocol !== location.protocol) throw foreign;
  const decoding = import("../text.js");
  const response = await fetch(url, { mode: "same-origin", cache: "no-cache" }).catch(() => {
    throw new Error(`${name} could not be fetched. Check the connection.`);
  });
  if (!response.ok) throw new Error(`${name} could not be fetched (${response.status}). Its address is counted from this page, so a file at the top of the site is ../name.md.`);
  const text = (await decoding).decode(await bytesWithinLimit(response));
  if (/^\s*<(!doctype|html)/i.test(text)) throw new Error(`${name} is a web page, and not a lesson’s Markdown.`);
  if (text.includes("\0")) throw new Error(`${name} is not a text file.`);
  return { origin: "file", text, root: "../", base: new URL(".", url).href };
}

/** @returns {Promise<Source | null>} */
export async function findLesson() {
  const carried = document.querySelector("script#lesson")?.textContent;
  if (carried) return { origin: "page", root: "", base: "", ...JSON.parse(carried) };
  const text = await readLessonFragment(location.hash);
  if (text !== null) return { origin: "link", text, root: "../", base: "" };
  const address = new URLSearchParams(location.search).get("src");
  return address ? fromFile(address) : null;
}
