// Brings exercises to life.

import { download, make } from "./dom.js";
import { loadTools, moduleFor } from "./engine.js";
import { apology, whenNear } from "./later.js";
import { enqueue } from "./queue.js";

/**
 * A page that draws its own variants sets `source`, which gives a section's HTML. Rounds count from 1.
 * @type {{ source?: (sectionId: string, round: number) => Promise<string> }}
 */
export const otherNumbers = {};

/** @type {WeakSet<Element>} */
const wired = new WeakSet();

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

/** Call it again whenever the page's text has changed. */
export function wireExercises({ keepsProgress = true } = {}) {
  const attempts = [...document.querySelectorAll("div.attempt")].filter((attempt) => attempt instanceof HTMLElement);
  for (const attempt of attempts.filter((attempt) => !wired.has(attempt))) {
    wired.add(attempt);
    const fail = (/** @type {unknown} */ error) => attempt.replaceChildren(apology("Answers cannot be checked here.", error));
    enqueue(attempt, { module: moduleFor(attempt.dataset.chapter ?? ""), mount: ({ mountExercise }) => mountExercise(attempt), fail });
  }
  if (keepsProgress && attempts.length > 0 && !document.querySelector(".keepsake")) wireProgress(attempts);
}
