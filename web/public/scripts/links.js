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

/** @typedef {import("./element.js").FigureElement} FigureElement */

/** @param {FigureElement} figure It has started. */
export function chapterLink(figure) {
  const id = figure.getAttribute("figure");
  const model = figure.getAttribute("model");
  const link = pageUrl(figure.handle?.summary().chapter);
  for (const [name, value] of figure.changes) link.searchParams.set(`${id}.${name}`, value);
  link.hash = model ? `${modelFragment(model)}&figure=${id}` : `${id}`;
  return link.href;
}

/** @param {[string, string][]} query */
export function frameLink(query) {
  const link = pageUrl("embed");
  for (const [name, value] of query) link.searchParams.set(name, value);
  return link;
}

/**
 * @param {FigureElement} figure
 * @param {[string, string][]} options
 */
export function embedLink(figure, options = []) {
  const model = figure.getAttribute("model");
  const link = frameLink([["figure", figure.getAttribute("figure") ?? ""], ...figure.changes, ...options]);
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
