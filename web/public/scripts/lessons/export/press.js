// Runs the compiler for an export: in a worker where there is a page to keep alive, and otherwise on this thread.

import { wasm } from "../../engine.js";
import { send } from "../../jobs.js";
import { callPress } from "../compiler.js";
import { compileHere } from "../here.js";
import { readOutput, writeOrder } from "../order.js";

const hasPage = "document" in globalThis;

/**
 * Unlike `compileWhole`, it does not turn to the press, so the caller learns whether that is needed.
 * @param {import("../order.js").Order} order
 * @param {string} module
 * @returns {Promise<import("../order.js").Compiled>}
 */
export function compileWith(order, module) {
  if (!hasPage) return compileHere(order, module);
  return new Promise((resolve, reject) => {
    send({ module, lesson: writeOrder(order) }, ({ done, output, fault }) => {
      if (fault !== undefined) reject(new Error(fault));
      else if (output && done === 1) resolve(readOutput(output, true));
    });
  });
}

/**
 * @param {"toMoodle" | "toQti"} call
 * @param {string} text
 * @param {number} variants
 * @returns {Promise<Uint8Array>}
 */
export async function writeBank(call, text, variants) {
  return hasPage ? callPress(call, text, variants) : (await wasm("press").load())[call](text, variants);
}
