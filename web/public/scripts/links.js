// Addresses that open a figure as it is set.

import { escapeMarkup } from "./dom.js";
import { pageUrl } from "./site.js";

const MODEL_VERSION = "1";

/**
 * A model travels in the fragment, which is never sent to a server.
 * @param {string} model
 */
export function modelFragment(model) {
  return String(new URLSearchParams({ v: MODEL_VERSION, model }));
}

/** @param {string} hash */
export function modelIn(hash) {
  const fragment = new URLSearchParams(hash.slice(1));
  const [version, model] = [fragment.get("v") ?? MODEL_VERSION, fragment.get("model")];
  if (version === MODEL_VERSION) return model;
  throw new Error(`This link holds a model in format “${version.slice(0, 20)}”, and this copy of the book reads format ${MODEL_VERSION}.`);
}

/** @typedef {{ id: string, chapter: string, changes: Iterable<[string, string]>, model?: string | null }} Shared */

/** @param {Shared} figure */
export function chapterLink({ id, chapter, changes, model }) {
  const link = pageUrl(chapter);
  for (const [name, value] of changes) link.searchParams.set(`${id}.${name}`, value);
  link.hash = model ? `${modelFragment(model)}&figure=${id}` : id;
  return link.href;
}

/**
 * @param {Omit<Shared, "chapter">} figure
 * @param {[string, string][]} options
 */
export function embedLink({ id, changes, model }, options = []) {
  const link = pageUrl("embed");
  for (const [name, value] of [["figure", id], ...changes, ...options]) link.searchParams.set(name, value);
  link.hash = model ? modelFragment(model) : "";
  return link.href;
}

/**
 * Without `data-external`, Quarto and pandoc would turn the frame into a `data:` address, where it cannot run.
 * @param {string} link
 * @param {string} title
 * @param {number} height
 */
export function frameCode(link, title, height) {
  return `<iframe src="${escapeMarkup(link)}" title="${escapeMarkup(title)}" width="100%" height="${height}" style="border: 0" loading="lazy" data-external="1"></iframe>`;
}
