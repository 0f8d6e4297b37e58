// Edits the Lab's model many times, and weighs what the page then holds.

import { allSettled } from "./browser.js";

/** Runs in the page, before its own scripts. */
export function watchWasm() {
  const instantiate = WebAssembly.instantiate;
  WebAssembly.instantiate = async (...given) => {
    const made = await instantiate(...given);
    window.wasmMemory ??= (made.instance ?? made).exports.memory;
    return made;
  };
  // Each edit is then read at once, and is a step of the history to itself.
  const wait = setTimeout;
  window.setTimeout = (work, delay, ...rest) => wait(work, delay === 350 ? 0 : delay, ...rest);
}

/** Each edit is waited for until every figure has been made afresh. */
export async function editMany(page, from, to) {
  for (let edit = from; edit < to; edit++) {
    const model = `x' = r x (1 - x/K) - catch; catch = q E x; rent = catch - E\npar E = 1, q = 0.1, r = 0.5, K = ${1000 + edit}; init x = 100${edit % 2 ? " # a longer text" : ""}`;
    await page.getByRole("textbox", { name: "The model’s text" }).fill(model);
    await page.waitForFunction((model) => [...document.querySelectorAll("bionomic-figure")].every((figure) => figure.handle && figure.getAttribute("model") === model), model, { polling: 5 });
  }
}

export async function holdings(page, session) {
  await allSettled(page);
  await page.requestGC();
  await page.requestGC();
  const { nodes, jsEventListeners } = await session.send("Memory.getDOMCounters");
  const { usedSize } = await session.send("Runtime.getHeapUsage");
  return { wasm: await page.evaluate(() => window.wasmMemory.buffer.byteLength), heap: usedSize, nodes, listeners: jsEventListeners };
}
