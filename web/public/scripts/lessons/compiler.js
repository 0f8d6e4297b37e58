// Compiles a lesson in a worker, so that no model can hold up the page.

import { HEAD_START } from "../engine.js";
import { send } from "../jobs.js";
import { OWN_MODULES } from "../site.js";
import { readOutput, writeOrder } from "./order.js";

/** @typedef {import("./order.js").Order} Order */
/** @typedef {import("./order.js").Compiled} Compiled */

/** The least that can compile a lesson. */
export const READER = OWN_MODULES.includes("lesson") ? "lesson" : "press";

/**
 * `listener` hears of the text at once, and again as its gaps are filled.
 * @param {Order} order
 * @param {string} module `READER`, or "press".
 * @param {(compiled: Compiled) => void} listener
 * @param {(why: string) => void} fail
 * @returns {() => void} Drops the work.
 */
export function compile(order, module, listener, fail) {
  // The lesser module has no room for HTML's named entities.
  const isForThePress = /&[a-z][a-z\d]*;/i.test(order.text);
  let drop = send({ module: isForThePress ? "press" : module, lesson: writeOrder(order) }, ({ done, output, fault }) => {
    if (fault !== undefined) return fail(fault);
    const compiled = output && readOutput(output, done === 1);
    if (!compiled) return;
    if (compiled.wantsMore) {
      const timer = setTimeout(() => (drop = compile(order, "press", listener, fail)), compiled.canBeShown ? HEAD_START : 0);
      drop = () => clearTimeout(timer);
    }
    if (compiled.canBeShown || !compiled.wantsMore) listener({ ...compiled, isFinished: compiled.isFinished && !compiled.wantsMore });
  });
  return () => drop();
}

/**
 * @param {Order} order
 * @param {string} module
 * @returns {Promise<Compiled>}
 */
export function compileWhole(order, module) {
  return new Promise((resolve, reject) => {
    compile(order, module, (compiled) => compiled.isFinished && resolve(compiled), (why) => reject(new Error(why)));
  });
}

/**
 * One of the press's functions that give bytes, in a worker of its own.
 * @param {"toMoodle" | "toQti" | "copyOfChapter"} call
 * @param {unknown[]} given
 * @returns {Promise<Uint8Array>}
 */
export function callPress(call, ...given) {
  return new Promise((resolve, reject) => {
    send({ module: "press", call, given }, ({ output, fault }) => (output ? resolve(output) : reject(new Error(fault))));
  });
}
