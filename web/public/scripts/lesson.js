// Exercises and the paper check. If the engine fails, what was built into the page still reads.

import { button, make, reason } from "./dom.js";
import { moduleFor } from "./engine.js";
import { send } from "./jobs.js";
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

/** @param {HTMLElement} attempt */
function mountAttempt(attempt) {
  const fail = (/** @type {unknown} */ error) => attempt.replaceChildren(make("p", { className: "problem" }, `Answers cannot be checked here. ${reason(error)}`));
  enqueue(attempt, { module: moduleFor(attempt.dataset.chapter ?? ""), mount: ({ mountExercise }) => mountExercise(attempt), fail });
}

export function wireExercises() {
  const attempts = [...document.querySelectorAll("div.attempt")].filter((attempt) => attempt instanceof HTMLElement);
  const names = attempts.map(nameOf);
  /** @type {string[]} */
  let loaded = [];
  const solvedHere = () => attempts.filter((attempt) => attempt.hasAttribute("data-solved")).map(nameOf);
  // Read afresh, since another tab may have solved some too.
  const allSolved = () => [...new Set([...solvedBefore(), ...loaded, ...solvedHere()])];
  const forget = () => {
    remember(PROGRESS, { solved: solvedBefore().filter((name) => !names.includes(name)) });
    location.reload();
  };
  const tally = make("p", { className: "progress" });
  const update = () => {
    const count = solvedHere().length;
    tally.replaceChildren(...(count > 0 ? [`You have solved ${count} of ${names.length}. `, button("Start again", forget, "quiet")] : []));
    if (count > 0) remember(PROGRESS, { solved: allSolved() });
  };
  const watcher = new MutationObserver(update);
  const start = (/** @type {HTMLElement} */ attempt, /** @type {string[]} */ solved) => {
    watcher.observe(attempt, { attributeFilter: ["data-solved"] });
    attempt.toggleAttribute("data-solved", solved.includes(nameOf(attempt)));
    mountAttempt(attempt);
  };
  /** @param {string[]} solved */
  const add = (solved) => {
    loaded = [...loaded, ...solved];
    for (const [index, attempt] of attempts.entries()) {
      if (!solved.includes(names[index])) continue;
      // An exercise reads whether it is solved only when it starts.
      attempts[index] = /** @type {HTMLElement} */ (attempt.cloneNode());
      attempt.replaceWith(attempts[index]);
      start(attempts[index], solved);
    }
    return remember(PROGRESS, { solved: allSolved() });
  };
  for (const attempt of attempts) start(attempt, solvedBefore());
  attempts.at(-1)?.parentElement?.after(tally, keepsake({ names, allSolved, add }));
}

/**
 * The buttons that save and load progress.
 * @param {import("./progress.js").Progress} progress
 */
function keepsake(progress) {
  const status = make("p", { role: "status" });
  const run = (/** @type {"save" | "load"} */ action) =>
    import("./progress.js")
      .then((actions) => actions[action](progress, status, picker))
      .catch((error) => status.replaceChildren(`That did not work. ${reason(error)}`));
  /** @type {HTMLInputElement} */
  const picker = make("input", { type: "file", hidden: true, onchange: () => run("load") });
  const why = make("p", {}, "Progress is kept in this browser only, and Safari deletes it after seven days away. A file keeps it.");
  return make("div", { className: "keepsake" }, why, button("Save progress", () => run("save")), button("Load progress…", () => picker.click()), picker, status);
}

export function wirePaperCheck() {
  const element = document.querySelector(".paper-check");
  if (!element) return;
  const check = element.getAttribute("data-chapter") ?? "";
  const fail = (/** @type {unknown} */ error) =>
    element.prepend(make("p", { className: "problem" }, `The check could not be run again in your browser, so these results are from when the page was built. ${reason(error)}`));
  const start = () => {
    clearTimeout(timer);
    watcher.disconnect();
    send({ check }, ({ html, fault }) => (html ? (element.innerHTML = html) : fail(fault)));
  };
  const watcher = new IntersectionObserver((entries) => entries.some((entry) => entry.isIntersecting) && start(), { rootMargin: "100%" });
  let timer = 0;
  const mount = () => {
    watcher.observe(element);
    timer = setTimeout(start, CHECK_DELAY);
  };
  enqueue(element, { module: moduleFor(check), mount, fail });
}
