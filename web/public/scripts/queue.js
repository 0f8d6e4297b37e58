// Brings the page's parts to life one to a task, the nearest to the screen first.

import { loadFigures } from "./engine.js";

/** @typedef {{ module: string, mount: (figures: import("./engine.js").Figures) => void, fail: (error: unknown) => void }} Work */

const FACES = ["1em 'Bionomic Sans'", "italic 1em 'Bionomic Symbol'"];
const FONT_PATIENCE = 1000;

/** @type {Map<Element, Work>} */
const waiting = new Map();
let running = false;

/** @param {Element} element */
function distance(element) {
  const { top, bottom } = element.getBoundingClientRect();
  return Math.max(top - innerHeight, -bottom, 0);
}

/** A canvas does not wait for its fonts. If they are late, the figures redraw when they come. */
function fonts() {
  // A lesson has no bytes to spare for Greek that it may not use.
  const letters = document.querySelector(".lesson") ? "x" : "xθ";
  const loaded = Promise.allSettled(FACES.map((face) => document.fonts.load(face, letters)));
  return Promise.race([loaded, new Promise((resolve) => setTimeout(resolve, FONT_PATIENCE))]);
}

async function run() {
  running = true;
  /**
   * A module that fails is asked for once, however many parts wait for it.
   * @type {Record<string, ReturnType<typeof loadFigures>>}
   */
  const loads = {};
  const load = (/** @type {Work} */ { module }) => (loads[module] ??= loadFigures(module));
  await Promise.allSettled([fonts(), ...[...waiting.values()].map(load)]);
  while (waiting.size > 0) {
    const [element, work] = [...waiting].reduce((a, b) => (distance(b[0]) < distance(a[0]) ? b : a));
    waiting.delete(element);
    await load(work).then(work.mount).catch(work.fail);
    await new Promise((resolve) => setTimeout(resolve));
  }
  running = false;
}

/**
 * @param {Element} element
 * @param {Work} work
 */
export function enqueue(element, work) {
  waiting.set(element, work);
  if (!running) run();
}
