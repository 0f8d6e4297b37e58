// For the parts of a page that can wait. If the engine fails them, what was built into the page still reads.

import { make, reason } from "./dom.js";

/** Progress and the check each need another wasm module, which must not delay the first figure. */
const DELAY = 4000;

/** @type {(words: string, error: unknown) => HTMLElement} */
export const apology = (words, error) => make("p", { className: "problem" }, `${words} ${reason(error)}`);

/**
 * @param {Element[]} elements
 * @param {() => unknown} work It runs once: when one of them comes near the screen, or else after a while.
 */
export function whenNear(elements, work) {
  const start = () => {
    clearTimeout(timer);
    watcher.disconnect();
    work();
  };
  const watcher = new IntersectionObserver((entries) => entries.some((entry) => entry.isIntersecting) && start(), { rootMargin: "100%" });
  const timer = setTimeout(start, DELAY);
  for (const element of elements) watcher.observe(element);
}
