// Addresses that open a figure as it is set.

import { isPin } from "./address.js";
import { escapeMarkup } from "./dom.js";
import { pageUrl } from "./site.js";
import { sourceOf, writtenChapter } from "./written.js";

/** @typedef {import("./element.js").FigureElement} FigureElement */
/**
 * What a fragment can carry. `lab` and `spec` are JSON.
 * @typedef {Partial<Record<"name" | "spec" | "lab" | "model" | "figure", string | null>>} Fields
 */

const VERSION = 2;
/** The check covers these, in this order, and then any scenarios. */
const CHECKED = /** @type {const} */ (["name", "spec", "lab", "model"]);
const ESCAPED_AMPERSAND = /&(amp;|amp%3B|#38;)+/gi;

/**
 * CRC-32, as zip and PNG have it.
 * @param {URLSearchParams} fragment
 */
function checkOf(fragment) {
  let sum = ~0;
  const parts = [...CHECKED.map((name) => fragment.get(name) ?? ""), ...[...fragment].filter(isPin).flat()];
  for (const byte of new TextEncoder().encode(parts.join("\0"))) {
    sum ^= byte;
    for (let bit = 0; bit < 8; bit++) sum = (sum >>> 1) ^ (sum & 1 && 0xedb88320);
  }
  return (~sum >>> 0).toString(16).padStart(8, "0");
}

/**
 * A model travels in the fragment, which is never sent to a server.
 * @param {Fields} fields
 * @param {string[][]} pins One figure's scenarios, which may hold models too.
 */
export function writeFragment(fields, pins = []) {
  const fragment = new URLSearchParams({ v: String(VERSION) });
  for (const name of /** @type {const} */ (["figure", ...CHECKED])) if (fields[name]) fragment.set(name, fields[name]);
  for (const [name, value] of pins) fragment.set(name, value);
  fragment.set("check", checkOf(fragment));
  return String(fragment);
}

/** @param {URLSearchParams} fragment */
function damageTo(fragment) {
  const version = fragment.get("v") ?? "1";
  const check = fragment.get("check");
  if (!/^[1-9]\d{0,5}$/.test(version)) return "It is damaged: it has been cut short, or escaped twice.";
  if (Number(version) > VERSION) return `It holds a model in format “${version}”, and this copy of the book reads formats up to ${VERSION}.`;
  if (!fragment.get("model") && !fragment.get("spec")) return "It is damaged: its model is missing. Copy the whole link again.";
  // A full stop or a bracket may have been copied with it.
  const passes = check === null ? version === "1" : check.slice(0, 8) === checkOf(fragment);
  return passes ? "" : "It is damaged: it has been cut short or changed since it was made. Copy the whole link again.";
}

/**
 * The model in an address. `damage` says why it cannot be trusted, and `mended` what was put right.
 * @param {{ search: string, hash: string }} address
 */
export function readAddress({ search, hash }) {
  const [query, fragment] = [search, hash].map((part) => new URLSearchParams(part.slice(1).replace(ESCAPED_AMPERSAND, "&")));
  if (!["v", "model", "spec", "check"].some((key) => fragment.has(key))) return null;
  const [name, spec, lab, model, figure] = [...CHECKED, "figure"].map((key) => fragment.get(key) ?? "");
  const mended = hash.search(ESCAPED_AMPERSAND) < 0 ? "" : "The link was damaged: & had become &amp;. That is mended, and the address above is right.";
  const pins = [...fragment].filter(isPin);
  const settings = [...query, ...pins.map(([key, value]) => [`${figure || "lab-paths"}.${key}`, value])];
  return { name, spec, lab, model, figure, pins, query: settings, damage: damageTo(fragment), mended };
}

/**
 * In the Lab, a figure's link opens all that is on the page.
 * @type {{ fields?: () => Fields }}
 */
export const wholeLab = {};

/**
 * In a lesson, a figure's link opens the lesson there. `query` holds the figure's settings.
 * @type {{ link?: (id: string, query: string[][]) => string }}
 */
export const wholeLesson = {};

/**
 * The folder of the page that a figure belongs on.
 * @param {FigureElement} figure It has started.
 * @returns {string}
 */
export function homeOf(figure) {
  const written = figure.hasAttribute("model") ? undefined : writtenChapter(figure.getAttribute("figure") ?? "");
  return written ?? figure.handle?.summary().chapter;
}

/**
 * Away from its lesson, a figure is the Lab's or a chapter's, with the lesson's defaults as changes.
 * @param {FigureElement} figure
 * @param {string} home
 */
function atHome(figure, home) {
  const id = figure.getAttribute("figure") ?? "";
  const [model, spec] = writtenChapter(id) === home ? [] : sourceOf(figure);
  if (id.startsWith(`${home}-`)) return { id, model, spec, defaults: [] };
  const { values: defaults = [], ...rest } = JSON.parse(spec ?? "{}");
  return { id: model ? `lab-${rest.view}` : rest.view, model, spec: JSON.stringify(rest), defaults };
}

/**
 * A typed model's scenarios go with it, after the `#`.
 * @param {FigureElement} figure
 */
function settingsOf(figure) {
  const changes = [...figure.changes];
  const pins = figure.hasAttribute("model") ? changes.filter(isPin) : [];
  return { pins, query: changes.filter((pair) => !pins.includes(pair)) };
}

/** @param {FigureElement} figure It has started. */
export function chapterLink(figure) {
  return wholeLesson.link?.(figure.id, [...figure.changes].map(([name, value]) => [`${figure.id}.${name}`, value])) ?? homeLink(figure);
}

/** @param {FigureElement} figure It has started. */
export function homeLink(figure, home = homeOf(figure)) {
  const { id, model, spec, defaults } = atHome(figure, home);
  const link = pageUrl(home);
  if (wholeLab.fields) return Object.assign(link, { hash: writeFragment({ ...wholeLab.fields(), figure: id }) }).href;
  const { query, pins } = settingsOf(figure);
  for (const [name, value] of [...defaults, ...query]) link.searchParams.set(`${id}.${name}`, value);
  link.hash = model ? writeFragment({ model, spec, figure: id }, pins) : `${id}`;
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
  const [model, spec] = ["model", "spec"].map((name) => figure.getAttribute(name));
  const { query, pins } = settingsOf(figure);
  const link = frameLink([["figure", figure.getAttribute("figure") ?? ""], ...query, ...options]);
  link.hash = model || spec ? writeFragment({ model, spec }, pins) : "";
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
