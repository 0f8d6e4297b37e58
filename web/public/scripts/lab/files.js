// Models as files: Bionomic's own text, and XPPAUT's.

import { download } from "../dom.js";
import { decode } from "../text.js";

const FORMAT = 1;
const HEADER = /^# bionomic-model (\d+)\n/;
/** The language's 100 kB, in the widest encoding and with room to spare. */
const MOST_BYTES = 500_000;

/**
 * @param {File} file
 * @param {import("../engine.js").Engine} engine
 * @returns {Promise<string>} The model, in Bionomic's language.
 */
export async function readModel(file, { parse }) {
  if (file.size > MOST_BYTES) throw new Error(`It has ${Math.round(file.size / 1000)} kB, and a model may have 100 kB.`);
  const text = decode(await file.arrayBuffer()).replace(/\r\n?/g, "\n");
  if (/\.ode(\.txt)?$/i.test(file.name)) return parse(text, { format: "ode" }).toText(undefined);
  if (text.includes("\0") || text.trim() === "") throw new Error(text.trim() ? "It is not a text file." : "It is empty.");
  const version = Number(HEADER.exec(text)?.[1] ?? FORMAT);
  if (version > FORMAT) throw new Error(`It is in format ${version}, and this copy of the book reads format ${FORMAT}.`);
  return text.replace(HEADER, "");
}

/** @param {string} text */
export function saveModel(text) {
  download("model.txt", new Blob([`# bionomic-model ${FORMAT}\n${text}`], { type: "text/plain" }));
}

/** @param {string} text */
export function saveOde(text) {
  download("model.ode", new Blob([text], { type: "application/octet-stream" }));
}
