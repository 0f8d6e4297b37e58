// Brings exercises to life, and takes down those that have left the page.

import { button, make, problem, reason } from "./dom.js";
import { moduleFor } from "./engine.js";
import { apology } from "./later.js";
import { keepProgress, record, showStandings } from "./progress.js";
import { enqueue } from "./queue.js";
import { loadWritten, sourceOf } from "./written.js";

/** @typedef {(sectionId: string, round: number) => Promise<string>} Source Gives a section's HTML. Rounds count from 1. */

/**
 * A page that draws its own variants sets `source`.
 * @type {{ source?: Source }}
 */
export const otherNumbers = {};

/** @type {Map<HTMLElement, { question: string, handle?: { free(): void }, failure?: Element }>} */
const wired = new Map();
let isCounting = true;

/**
 * A goal's figure.
 * @param {HTMLElement} attempt
 */
function figureOf({ dataset }) {
  return [...document.querySelectorAll("bionomic-figure")].find((figure) => figure.getAttribute("figure") === dataset.figure);
}

/**
 * All that an attempt is marked by. An editor may change that and keep the element.
 * @param {HTMLElement} attempt
 */
function questionOf(attempt) {
  const figure = figureOf(attempt);
  return JSON.stringify([{ ...attempt.dataset, solved: undefined, seen: undefined }, ...["model", "spec"].map((name) => figure?.getAttribute(name))]);
}

/** @param {HTMLElement} attempt */
function wire(attempt) {
  /** @type {NonNullable<ReturnType<typeof wired.get>>} */
  const state = { question: questionOf(attempt) };
  wired.set(attempt, state);
  const marker = { right: () => record(attempt, "right"), guessed: () => record(attempt, "seen") };
  enqueue(attempt, {
    module: moduleFor(attempt.dataset.chapter ?? ""),
    async mount({ mountExercise }) {
      await loadWritten(attempt.dataset.figure ?? "");
      if (wired.get(attempt) !== state) return;
      const [model, spec] = sourceOf(figureOf(attempt));
      state.handle = mountExercise(attempt, model, spec, marker);
      attempt.append(...attempt.querySelectorAll(".standing"));
      showStandings();
    },
    fail(error) {
      if (wired.get(attempt) === state) state.failure = attempt.appendChild(apology("Answers cannot be checked here.", error));
    },
  });
}

/** @param {Element} section */
function offerOtherNumbers(section) {
  /** @param {"next" | "first"} which */
  const show = async (which) => {
    row.querySelector(".problem")?.remove();
    try {
      const { showNumbers } = await import("./variants.js");
      await showNumbers(section, which, otherNumbers.source, () => wireExercises({ keepsProgress: isCounting }));
    } catch (error) {
      row.append(problem(`Other numbers could not be loaded. ${reason(error)}`));
    }
  };
  const back = Object.assign(button("Back to the first numbers", () => show("first"), "quiet first"), { hidden: true });
  const row = make("div", { className: "other-numbers" }, button("Try with other numbers", () => show("next")), back);
  section.append(row);
}

/** Call it again whenever the page's text has changed. A preview keeps no progress. */
export function wireExercises({ keepsProgress = true } = {}) {
  isCounting = keepsProgress;
  for (const [attempt, { question, handle, failure }] of wired) {
    const isEmptied = handle && !attempt.querySelector(".feedback");
    if (attempt.isConnected && question === questionOf(attempt) && !isEmptied) continue;
    handle?.free();
    failure?.remove();
    wired.delete(attempt);
  }
  const attempts = [...document.querySelectorAll("div.attempt")].filter((attempt) => attempt instanceof HTMLElement);
  attempts.filter((attempt) => !wired.has(attempt)).forEach(wire);
  for (const section of document.querySelectorAll(".exercise[data-varies]")) {
    if (!section.querySelector(".other-numbers")) offerOtherNumbers(section);
  }
  keepProgress(keepsProgress ? attempts : []);
}
