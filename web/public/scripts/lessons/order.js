// What the compiler is asked, and what it answers.

/** @typedef {{ line: number, column: number, message: string }} Fault */
/**
 * @typedef {object} Order
 * @property {string} text
 * @property {{ root?: string, base?: string, student?: string, prerenders?: boolean }} [surroundings] As in `crates/book/src/study.rs`.
 * @property {[anchor: string, round: number]} [practice] Asks for another version of one exercise, in place of the page.
 */
/**
 * @typedef {object} Compiled
 * @property {string} title
 * @property {string} summary
 * @property {string} html The title, the contents and the article. It is safe, whatever the text held.
 * @property {Fault[]} faults
 * @property {Fault[]} warnings Only the press gives them all.
 * @property {string[]} images Those that lie beside the text, as it names them.
 * @property {"lesson" | "data" | "risk" | "web"} module The least wasm that can draw its figures.
 * @property {boolean} wantsMore Only the press can finish it.
 * @property {boolean} canBeShown Even so, it has only gaps.
 * @property {boolean} isFinished Until then, it has gaps where a figure's result is awaited.
 */

/**
 * @param {Uint8Array} output
 * @param {boolean} isFinished
 * @returns {Compiled}
 */
export const readOutput = (output, isFinished) => ({ ...JSON.parse(new TextDecoder().decode(output)), isFinished });

/**
 * A lone surrogate is not text, and the compiler's JSON would refuse it.
 * @param {Order} order
 */
export const writeOrder = (order) => JSON.stringify(order, (_, value) => (typeof value === "string" ? value.replace(/\p{Cs}/gu, "\uFFFD") : value));

/**
 * The error for a lesson that has faults.
 * @param {Fault[]} faults
 */
export function refusal(faults) {
  const [{ line, column, message }] = faults;
  return Object.assign(new Error(`Line ${line}, column ${column}: ${message}`), { line, column, errors: faults });
}
