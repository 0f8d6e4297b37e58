// A question bank, with notes of what it cannot hold.

import { addressesIn, unescapeMarkup } from "../carried.js";
import { writeBank } from "./press.js";

const USUAL_VARIANTS = 20;
const MOST_VARIANTS = 500;
const EXERCISE = /<section class="exercise" id="(?:exercise-)?([^"]*)".*?<\/section>/gs;

/** @param {unknown} count */
export function variantsOf(count = USUAL_VARIANTS) {
  if (typeof count === "number" && Number.isInteger(count) && count >= 1 && count <= MOST_VARIANTS) return count;
  throw new Error(`variants must be a whole number from 1 to ${MOST_VARIANTS}.`);
}

/**
 * @param {string} id
 * @param {string} html
 */
function losses(id, html) {
  const exercise = `The exercise “${unescapeMarkup(id)}”`;
  if (/<div [^>]* data-goal="/.test(html)) return [`${exercise} is left out: its goal is met in a figure, which a course system does not have.`];
  const { images, links } = addressesIn(html);
  return [
    ...images.map((address) => `${exercise} loses its image “${address}”. Add that in the course system.`),
    ...links.map((address) => `${exercise} loses its link to “${address}”.`),
    ...(/<a [^>]*href="[#?]/.test(html) ? [`${exercise} refers to a figure or a section, which is not in the bank. Give students the lesson too.`] : []),
  ];
}

/**
 * @param {import("./prepare.js").Prepared} lesson
 * @param {"toMoodle" | "toQti"} call
 * @param {number} [variants]
 */
export async function toBank({ text, html }, call, variants) {
  const bytes = await writeBank(call, text, variantsOf(variants));
  return { bytes, notes: [...html.matchAll(EXERCISE)].flatMap(([section, id]) => losses(id, section)) };
}
