// The book's own code for exports, which the editor uses too. It lies in the folder of the package's release.

import { readFile } from "node:fs/promises";

/** @typedef {{ line: number, column: number, message: string }} Fault */
/** @typedef {{ name: string, warnings: Fault[], images: string[], links: string[] }} Prepared */
/** @typedef {Map<string, Uint8Array>} Files */
/**
 * The part of scripts/lessons/exports.js and scripts/text.js that the command uses.
 * @typedef {object} Core
 * @property {(bytes: Uint8Array) => string} decode
 * @property {(address: string) => string} bookAt
 * @property {(count?: number) => number} variantsOf
 * @property {(address: string) => string | null} pathOf
 * @property {(text: string, book: string) => Promise<Prepared>} prepare
 * @property {(lesson: Prepared, files: Files) => Promise<{ files: Files, notes: string[] }>} toFolder
 * @property {{ id: string, write(lesson: Prepared, options: { variants: number, images: Files }): Promise<{ bytes: Uint8Array, notes: string[] }> }[]} EXPORTS
 */

/** @returns {Promise<Core>} */
export async function loadCore() {
  const { id } = JSON.parse(await readFile(new URL("../release.json", import.meta.url), "utf8"));
  return { ...(await import(`../scripts/${id}/text.js`)), ...(await import(`../scripts/${id}/lessons/exports.js`)) };
}
