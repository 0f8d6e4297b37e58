// Exercises and the paper check. If the engine fails, what was built into the page still reads.

import { download, make, reason } from "./dom.js";
import { loadTools, moduleFor } from "./engine.js";
import { send } from "./jobs.js";
import { enqueue } from "./queue.js";

/** Progress and the check each need another wasm module, which must not delay the first figure. */
const DELAY = 4000;

/** @type {(words: string, error: unknown) => HTMLElement} */
const apology = (words, error) => make("p", { className: "problem" }, `${words} ${reason(error)}`);

/**
 * @param {Element[]} elements
 * @param {() => unknown} work It runs once: when one of them comes near the screen, or else after a while.
 */
function whenNear(elements, work) {
  const start = () => {
    clearTimeout(timer);
    watcher.disconnect();
    work();
  };
  const watcher = new IntersectionObserver((entries) => entries.some((entry) => entry.isIntersecting) && start(), { rootMargin: "100%" });
  const timer = setTimeout(start, DELAY);
  for (const element of elements) watcher.observe(element);
}

/** @param {HTMLElement[]} attempts */
function wireProgress(attempts) {
  const tally = make("p", { className: "progress" });
  const keepsake = make("div", { className: "keepsake" });
  attempts.at(-1)?.parentElement?.after(tally, keepsake);
  /** @type {(name: string, json: string) => void} */
  const save = (name, json) => download(name, new Blob([json], { type: "application/json" }));
  const start = () =>
    Promise.all([loadTools(), import("./text.js")])
      .then(([{ mountProgress }, { decode }]) => mountProgress(tally, keepsake, { decode, save }))
      .catch((error) => keepsake.replaceChildren(apology("Your progress cannot be shown or kept here.", error)));
  const mount = () => whenNear([...attempts, keepsake], start);
  enqueue(keepsake, { module: moduleFor(attempts[0].dataset.chapter ?? ""), mount, fail: mount });
}

export function wireExercises() {
  const attempts = [...document.querySelectorAll("div.attempt")].filter((attempt) => attempt instanceof HTMLElement);
  for (const attempt of attempts) {
    const fail = (/** @type {unknown} */ error) => attempt.replaceChildren(apology("Answers cannot be checked here.", error));
    enqueue(attempt, { module: moduleFor(attempt.dataset.chapter ?? ""), mount: ({ mountExercise }) => mountExercise(attempt), fail });
  }
  if (attempts.length > 0) wireProgress(attempts);
}

export function wirePaperCheck() {
  const element = document.querySelector(".paper-check");
  if (!element) return;
  const check = element.getAttribute("data-chapter") ?? "";
  const fail = (/** @type {unknown} */ error) =>
    element.prepend(apology("The check could not be run again in your browser, so these results are from when the page was built.", error));
  const start = () => send({ check }, ({ html, fault }) => (html ? (element.innerHTML = html) : fail(fault)));
  enqueue(element, { module: moduleFor(check), mount: () => whenNear([element], start), fail });
}
