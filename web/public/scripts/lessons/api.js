// `bionomic.lesson`. It works on the caller's own thread, as the rest of the API does.

import { wasm } from "../engine.js";
import { decode } from "../text.js";
import { readOutput, writeOrder } from "./order.js";

/** @typedef {typeof import("../../engine/bionomic-press.js")} Press */

const USUAL_VARIANTS = 20;
const MOST_VARIANTS = 500;
/** Milliseconds of work, after which the caller's other tasks get a turn. */
const SLICE = 30;

const loadPress = () => /** @type {Promise<Press>} */ (wasm("press").load());

/**
 * @param {import("./order.js").Order} order
 * @returns {Promise<import("./order.js").Compiled>}
 */
export async function compileHere(order) {
  const job = (await loadPress()).startLesson(writeOrder(order));
  try {
    for (let pause = performance.now() + SLICE; job.advance() < 1; ) {
      if (performance.now() < pause) continue;
      await new Promise((resolve) => setTimeout(resolve));
      pause = performance.now() + SLICE;
    }
    return readOutput(job.news() ?? new Uint8Array(), true);
  } finally {
    job.free();
  }
}

/**
 * @param {unknown} options
 * @param {string} name The only one that it may have.
 */
function optionOf(options = {}, name) {
  if (typeof options !== "object" || options === null || Array.isArray(options)) throw new Error(`The options must be an object, such as { ${name}: … }.`);
  const stray = Object.keys(options).find((key) => key !== name);
  if (stray !== undefined) throw new Error(`There is no option named “${stray}”. There is: ${name}.`);
  return /** @type {Record<string, unknown>} */ (options)[name];
}

/** @param {unknown} options */
function variantsIn(options) {
  const count = optionOf(options, "variants") ?? USUAL_VARIANTS;
  if (typeof count === "number" && Number.isInteger(count) && count >= 1 && count <= MOST_VARIANTS) return count;
  throw new Error(`variants must be a whole number from 1 to ${MOST_VARIANTS}.`);
}

/** @param {unknown} options */
function studentIn(options) {
  const student = optionOf(options, "student") ?? "";
  if (typeof student === "string" || Number.isSafeInteger(student)) return String(student);
  throw new Error("student must be text, such as “ab123”.");
}

/** @type {import("../../bionomic.js").Bionomic["lesson"]} */
export async function lesson(given) {
  const text = given instanceof Uint8Array || given instanceof ArrayBuffer ? decode(given) : given;
  if (typeof text !== "string") throw new Error("A lesson must be text, or a file’s bytes.");
  const press = await loadPress();
  const { title, faults, warnings } = await compileHere({ text });
  if (faults.length > 0) {
    const [{ line, column, message }] = faults;
    throw Object.assign(new Error(`Line ${line}, column ${column}: ${message}`), { line, column, errors: faults });
  }
  return {
    title,
    warnings,
    figures: press.figures(text),
    questions: (options) => press.questions(text, studentIn(options)),
    toMoodle: (options) => new TextDecoder().decode(press.toMoodle(text, variantsIn(options))),
    toQti: (options) => press.toQti(text, variantsIn(options)),
  };
}
