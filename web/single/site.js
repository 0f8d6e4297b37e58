// Stands in for scripts/site.js in the single-file book, whose pages are `?page=<name>`.

/**
 * @typedef {object} Contents
 * @property {Record<string, { title: string, kind: string, body: string }>} pages
 * @property {Record<string, string>} files Each as a `data:` address.
 * @property {string} worker Its script.
 */

/** @type {string[]} */
export const OWN_MODULES = [];

/** @type {Contents | undefined} */
let read;
/** @returns {Contents} */
const contents = () => (read ??= JSON.parse(document.getElementById("book")?.textContent ?? ""));

/** Fills the document with the page that the address asks for, and returns its name. */
export function showPage() {
  const { pages } = contents();
  // A link that a figure wrote names no page, but a figure's id starts with its chapter's.
  const implied = Object.keys(pages).find((name) => name && location.hash.startsWith(`#${name}-`));
  const asked = new URLSearchParams(location.search).get("page") ?? implied ?? "";
  const name = Object.hasOwn(pages, asked) ? asked : "";
  Object.assign(document.body, { className: pages[name].kind, innerHTML: pages[name].body });
  document.title = pages[name].title;
  document.getElementById(location.hash.slice(1))?.scrollIntoView({ behavior: "instant" });
  return name;
}

/** @type {typeof import("../public/scripts/site.js").fileUrl} */
export function fileUrl(path) {
  return contents().files[path];
}

/** @type {typeof import("../public/scripts/site.js").pageUrl} */
export function pageUrl(name) {
  return new URL(`?page=${name}`, location.href);
}

/** @type {typeof import("../public/scripts/site.js").fetchFile} */
export function fetchFile(path) {
  return fetch(fileUrl(path));
}

/** @type {typeof import("../public/scripts/site.js").compileWasm} */
export function compileWasm(path) {
  return WebAssembly.compileStreaming(fetchFile(path));
}

/** @type {typeof import("../public/scripts/site.js").newWorker} */
export function newWorker() {
  return new Worker(URL.createObjectURL(new Blob([contents().worker], { type: "text/javascript" })));
}

/** @type {typeof import("../public/scripts/site.js").importBindings} */
export async function importBindings(name) {
  if (name === "tools") return import("../public/engine/bionomic-tools.js");
  return name === "engine" ? import("../public/engine/bionomic-engine.js") : import("../public/engine/bionomic-web.js");
}
