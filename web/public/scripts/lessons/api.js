// `bionomic.lesson`. It works on the caller's own thread, as the rest of the API does.

import { wasm } from "../engine.js";
import { decode } from "../text.js";
import { variantsOf } from "./export/banks.js";
import { compileHere } from "./here.js";
import { refusal } from "./order.js";

/** @typedef {typeof import("../../engine/bionomic-press.js")} Press */

const loadPress = () => /** @type {Promise<Press>} */ (wasm("press").load());

/**
 * @param {unknown} options
 * @param {string[]} names The only ones that it may have.
 */
function checked(options = {}, ...names) {
  if (typeof options !== "object" || options === null || Array.isArray(options)) throw new Error(`The options must be an object, such as { ${names[0]}: … }.`);
  const stray = Object.keys(options).find((key) => !names.includes(key));
  if (stray !== undefined) throw new Error(`There is no option named “${stray}”. There ${names.length > 1 ? "are" : "is"}: ${names.join(", ")}.`);
  return /** @type {Record<string, any>} */ (options);
}

/** @param {unknown} options */
const variantsIn = (options) => variantsOf(checked(options, "variants").variants ?? undefined);

/** @param {unknown} options */
function studentIn(options) {
  const student = checked(options, "student").student ?? "";
  if (typeof student === "string" || Number.isSafeInteger(student)) return String(student);
  throw new Error("student must be text, such as “ab123”.");
}

/**
 * @param {string} id
 * @param {string} text
 * @param {unknown} options
 */
async function exported(id, text, options) {
  const { book, images, onNote = () => {} } = checked(options, "book", "images", "onNote");
  if (images !== undefined && !(images instanceof Map)) throw new Error("images must be a Map, from each address in the text to its file’s bytes.");
  if (typeof onNote !== "function") throw new Error("onNote must be a function.");
  const { EXPORTS, prepare } = await import("./exports.js");
  const [format] = EXPORTS.filter((format) => format.id === id);
  const { bytes, notes } = await format.write(await prepare(text, book), { images });
  for (const note of notes) onNote(note);
  return bytes;
}

/** @type {import("../../bionomic.js").Bionomic["lesson"]} */
export async function lesson(given) {
  const text = given instanceof Uint8Array || given instanceof ArrayBuffer ? decode(given) : given;
  if (typeof text !== "string") throw new Error("A lesson must be text, or a file’s bytes.");
  const press = await loadPress();
  const { title, faults, warnings, images } = await compileHere({ text });
  if (faults.length > 0) throw refusal(faults);
  return {
    title,
    warnings,
    images: [...new Set(images)],
    figures: press.figures(text),
    questions: (options) => press.questions(text, studentIn(options)),
    toMoodle: (options) => new TextDecoder().decode(press.toMoodle(text, variantsIn(options))),
    toQti: (options) => press.toQti(text, variantsIn(options)),
    toScorm: (options) => exported("scorm", text, options),
    toHtml: async (options) => new TextDecoder().decode(await exported("html", text, options)),
  };
}
