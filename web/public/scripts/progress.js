// Joins a page's exercises to the ledger: notes each solution that is opened, and shows how each exercise stands.

import { download, make } from "./dom.js";
import { loadTools, moduleFor } from "./engine.js";
import { apology, whenNear } from "./later.js";
import * as ledger from "./ledger.js";
import { enqueue } from "./queue.js";

const tally = make("p", { className: "progress" });
const keepsake = make("div", { className: "keepsake" });

/**
 * The attempts whose results are recorded.
 * @type {HTMLElement[]}
 */
let counted = [];
/** @type {WeakSet<HTMLElement>} */
const answered = new WeakSet();
let hasTools = false;
let isPrinting = false;

/** @param {HTMLElement} attempt */
function nameOf({ dataset, parentElement }) {
  return dataset.name ?? `${dataset.chapter}/${parentElement?.id.replace(/^exercise-/, "")}`;
}

/** @param {HTMLElement} attempt */
function entryOf(attempt) {
  return nameOf(attempt) + (attempt.dataset.variant ? `#${attempt.dataset.variant}` : "");
}

/**
 * @param {HTMLElement} attempt
 * @param {"right" | "seen"} result
 */
export function record(attempt, result) {
  if (!counted.includes(attempt)) return;
  if (result === "right") answered.add(attempt);
  (result === "right" ? ledger.noteRight : ledger.noteSeen)(entryOf(attempt));
  showStandings();
}

/**
 * Keeps a note as the last child of `parent`.
 * @param {Element | null | undefined} parent
 * @param {"stake" | "standing" | "earlier"} className
 * @param {string} words
 */
function annotate(parent, className, words) {
  const note = parent?.querySelector(`.${className}`) ?? parent?.appendChild(make("span", { className }));
  if (className === "standing") note?.setAttribute("aria-live", "polite");
  if (note && note.textContent !== words) note.textContent = words;
}

/**
 * An exercise knows only what has happened since it started.
 * @param {HTMLElement} attempt
 * @param {boolean} isSolved
 */
function recallGoal(attempt, isSolved) {
  const feedback = "goal" in attempt.dataset ? attempt.querySelector(".feedback") : null;
  if (isSolved && !answered.has(attempt)) annotate(feedback, "earlier", "You reached the goal.");
  else feedback?.querySelector(".earlier")?.remove();
}

export function showStandings() {
  const solved = ledger.allSolved();
  const seen = ledger.allSeen();
  for (const attempt of counted) {
    const section = attempt.parentElement;
    const isSolved = attempt.toggleAttribute("data-solved", solved.includes(nameOf(attempt)));
    attempt.toggleAttribute("data-seen", !isSolved && seen.includes(nameOf(attempt)));
    recallGoal(attempt, isSolved);
    const isSpoilt = !isSolved && ledger.wasSeen(entryOf(attempt));
    const cause = "choice" in attempt.dataset ? "a wrong choice or the solution came first" : "the solution was opened first";
    const remedy = section?.hasAttribute("data-varies") ? " Solve it with other numbers to make it count." : "";
    annotate(attempt, "standing", isSpoilt ? `This counts as seen, not solved, since ${cause}.${remedy}` : "");
    annotate(section?.querySelector(".solution > summary"), "stake", isSolved || isSpoilt ? "" : " (counts as seen, not solved)");
  }
}

/** @param {EventTarget | null} fold */
function noteOpened(fold) {
  if (!(fold instanceof Element && fold.matches(".exercise > details.solution")) || isPrinting) return;
  const attempt = counted.find((attempt) => attempt.parentElement === fold.parentElement);
  if (attempt) record(attempt, "seen");
}

/** @param {Event} event */
function resume(event) {
  if (event instanceof CustomEvent) ledger.add(event.detail?.solved, event.detail?.seen);
}

function mountTools() {
  /** @type {(name: string, json: string) => void} */
  const save = (name, json) => download(name, new Blob([json], { type: "application/json" }));
  Promise.all([loadTools(), import("./text.js")])
    .then(([{ mountProgress }, { decode }]) => mountProgress(tally, ledger.isGiven() ? undefined : keepsake, ledger, { decode, save }))
    .catch((error) => (ledger.isGiven() ? tally : keepsake).replaceChildren(apology("Your progress cannot be shown here.", error)));
}

/** What early.js heard before this script arrived. */
function takeMissed() {
  const holder = /** @type {{ bionomicMissed?: Event[] }} */ (globalThis);
  const missed = holder.bionomicMissed ?? [];
  delete holder.bionomicMissed;
  return missed;
}

/** @param {HTMLElement[]} attempts All on the page that count. */
export function keepProgress(attempts) {
  counted = attempts;
  for (const event of takeMissed()) {
    if (event.type === "toggle") noteOpened(event.target);
    else resume(event);
  }
  ledger.setNamesHere(attempts.map(nameOf));
  showStandings();

  const last = attempts.at(-1)?.parentElement;
  const boxes = ledger.isGiven() ? [tally] : [tally, keepsake];
  if (!last) return boxes.forEach((box) => box.remove());
  if (last.nextElementSibling !== tally) last.after(...boxes);
  if (hasTools) return;
  hasTools = true;
  const mount = () => whenNear([...attempts, ...boxes], mountTools);
  enqueue(tally, { module: moduleFor(attempts[0].dataset.chapter ?? ""), mount, fail: mount });
}

document.addEventListener("toggle", ({ target }) => target instanceof HTMLDetailsElement && target.open && noteOpened(target), true);
document.addEventListener("bionomic-resume", resume);
document.addEventListener("bionomic-progress", showStandings);
addEventListener("beforeprint", () => (isPrinting = true));
addEventListener("afterprint", () => (isPrinting = false));
