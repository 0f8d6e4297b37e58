// Exercises and the paper check. If the engine fails, what was built into the page still reads.

import { button, make } from "./dom.js";
import { moduleFor } from "./engine.js";
import { request } from "./jobs.js";
import { enqueue } from "./queue.js";
import { recall, remember } from "./storage.js";

const PROGRESS = "progress.v1";
/** The check needs the second wasm module, which must not delay the first figure. */
const CHECK_DELAY = 4000;

/** @returns {string[]} */
function solvedBefore() {
  const solved = recall(PROGRESS)?.solved;
  return Array.isArray(solved) ? solved : [];
}

/** @param {HTMLElement} attempt */
function nameOf(attempt) {
  return `${attempt.dataset.chapter}/${attempt.parentElement?.id.replace("exercise-", "")}`;
}

export function wireExercises() {
  const attempts = [...document.querySelectorAll("div.attempt")].filter((attempt) => attempt instanceof HTMLElement);
  const names = attempts.map(nameOf);
  const forget = () => {
    remember(PROGRESS, { solved: solvedBefore().filter((name) => !names.includes(name)) });
    location.reload();
  };
  const tally = make("p", { className: "progress" });
  const update = () => {
    const solved = attempts.filter((attempt) => attempt.hasAttribute("data-solved")).map(nameOf);
    tally.replaceChildren(...(solved.length > 0 ? [`You have solved ${solved.length} of ${names.length}. `, button("Start again", forget, "quiet")] : []));
    // Read afresh, since another tab may have solved some too.
    if (solved.length > 0) remember(PROGRESS, { solved: [...new Set([...solvedBefore(), ...solved])] });
  };
  const watcher = new MutationObserver(update);
  for (const attempt of attempts) {
    watcher.observe(attempt, { attributeFilter: ["data-solved"] });
    attempt.toggleAttribute("data-solved", solvedBefore().includes(nameOf(attempt)));
    enqueue(attempt, { module: moduleFor(attempt.dataset.chapter ?? ""), mount: ({ mountExercise }) => mountExercise(attempt), fail: console.warn });
  }
  attempts.at(-1)?.parentElement?.after(tally);
}

export function wirePaperCheck() {
  const element = document.querySelector(".paper-check");
  if (!element) return;
  const check = element.getAttribute("data-chapter") ?? "";
  const start = () => {
    clearTimeout(timer);
    watcher.disconnect();
    request({ check }, ({ html, fault }) => (html ? (element.innerHTML = html) : console.warn(fault)));
  };
  const watcher = new IntersectionObserver((entries) => entries.some((entry) => entry.isIntersecting) && start(), { rootMargin: "100%" });
  let timer = 0;
  const mount = () => {
    watcher.observe(element);
    timer = setTimeout(start, CHECK_DELAY);
  };
  enqueue(element, { module: moduleFor(check), mount, fail: console.warn });
}
