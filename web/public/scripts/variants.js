// "Try with other numbers": puts a variant in an exercise's place. It is loaded on the first press.

import { make } from "./dom.js";
import { fetchFile } from "./site.js";

/**
 * @typedef {object} Tour
 * @property {Element[]} first The section's own contents, kept while a variant is shown.
 * @property {Element} [shown] The task that was last put there.
 * @property {number} round
 * @property {string[]} [deck] A chapter's variants, shuffled.
 * @property {boolean} [isBusy]
 */

/** A source may repeat the numbers on show, and is then asked again. */
const MOST_DRAWS = 20;

/** @type {WeakMap<Element, Tour>} */
const tours = new WeakMap();

/** @type {(section: Element) => Element[]} */
const contentsOf = (section) => [...section.children].filter((part) => !part.matches(".kicker, .other-numbers"));
/** @type {(parts: Element[], selector: string) => HTMLElement | undefined} */
const partOf = (parts, selector) => parts.filter((part) => part instanceof HTMLElement).find((part) => part.matches(selector));

/**
 * Tells one variant from another in the stored record, so it must never change: FNV-1a of the task's text, less spaces.
 * @param {Element[]} parts
 */
function markOf(parts) {
  const signs = [...(partOf(parts, ".task")?.textContent ?? "").replace(/\s/g, "")];
  return (signs.reduce((hash, sign) => Math.imul(hash ^ (sign.codePointAt(0) ?? 0), 0x1000193), 0x811c9dc5) >>> 0).toString(36);
}

/** @param {Element} section */
async function shuffledVariants(section) {
  const chapter = partOf(contentsOf(section), ".attempt")?.dataset.chapter;
  /** @type {Record<string, string[] | undefined>} */
  const all = await (await fetchFile(`variants/${chapter}.json`)).json();
  const keyed = (all[section.id] ?? []).map((html) => ({ html, key: Math.random() }));
  return keyed.sort((a, b) => a.key - b.key).map(({ html }) => html);
}

/**
 * @param {Element} section
 * @param {Tour} tour
 * @param {import("./exercises.js").Source} [source]
 */
async function draw(section, tour, source) {
  const [firstMark, shownMark] = [tour.first, contentsOf(section)].map(markOf);
  const deck = source ? [] : (tour.deck ??= await shuffledVariants(section));
  for (let draws = 0; draws < MOST_DRAWS; draws++) {
    tour.round += 1;
    const html = source ? await source(section.id, tour.round) : deck[tour.round % deck.length];
    const variant = make("template", { innerHTML: html ?? "" }).content.querySelector("section");
    const parts = variant ? contentsOf(variant) : [];
    const attempt = partOf(parts, ".attempt");
    const mark = markOf(parts);
    if (!attempt || mark === firstMark || mark === shownMark) continue;
    // Whatever its numbers, it is the same exercise.
    const name = partOf(tour.first, ".attempt")?.dataset.name;
    Object.assign(attempt.dataset, { variant: mark }, name && { name });
    return parts;
  }
  throw new Error("This exercise has no others.");
}

/**
 * @param {Element} section
 * @param {"next" | "first"} which
 * @param {import("./exercises.js").Source | undefined} source
 * @param {() => void} wire
 */
export async function showNumbers(section, which, source, wire) {
  const taskNow = () => partOf(contentsOf(section), ".task");
  const before = taskNow();
  const last = tours.get(section);
  // An editor may since have put another question in the same section.
  const tour = last && last.shown === before ? last : { first: contentsOf(section), shown: before, round: 0 };
  tours.set(section, tour);
  if (tour.isBusy) return;
  tour.isBusy = true;
  const parts = which === "first" ? tour.first : await draw(section, tour, source).finally(() => (tour.isBusy = false));
  tour.isBusy = false;
  if (!section.isConnected || taskNow() !== before) return;

  for (const part of contentsOf(section)) part.remove();
  section.querySelector(".other-numbers")?.before(...parts);
  section.querySelector(".other-numbers .first")?.toggleAttribute("hidden", which === "first");
  wire();
  const task = (tour.shown = taskNow());
  // A screen reader then reads the new task, and Tab leads to the answer.
  task?.setAttribute("tabindex", "-1");
  task?.focus({ preventScroll: true });
  if (section.getBoundingClientRect().top < 0) section.scrollIntoView({ block: "start" });
}
