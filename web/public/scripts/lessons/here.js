// Compiles a lesson on the caller's own thread.

import { wasm } from "../engine.js";
import { readOutput, writeOrder } from "./order.js";

/** Milliseconds of work, after which the caller's other tasks get a turn. */
const SLICE = 30;

/** Long work awaits what this returns between its steps. */
export function pacer() {
  let pause = performance.now() + SLICE;
  return async () => {
    // A hidden tab has nobody waiting, and its timers take a second each.
    if (performance.now() < pause || globalThis.document?.hidden) return;
    await new Promise((resolve) => setTimeout(resolve));
    pause = performance.now() + SLICE;
  };
}

/**
 * @param {import("./order.js").Order} order
 * @returns {Promise<import("./order.js").Compiled>}
 */
export async function compileHere(order, module = "press") {
  const job = (await wasm(module).load()).startLesson(writeOrder(order));
  const rest = pacer();
  try {
    while (job.advance() < 1) await rest();
    return readOutput(job.news() ?? new Uint8Array(), true);
  } finally {
    job.free();
  }
}
