// Stands in for scripts/site.js in an exported lesson. In a folder its files lie beside the script, and in one file
// they are in the page.

import { inflateSync } from "fflate";

/**
 * @typedef {object} Settings
 * @property {string} book Its address, or nothing.
 * @property {string} embed The address of the page for one figure.
 * @property {string} [embedBody] That page, where it is this same file.
 * @property {Record<string, string>} [files] Each deflated, in base64.
 */

/** Each wasm's script has put itself here. */
const { bionomicBindings } = /** @type {{ bionomicBindings: Record<string, () => unknown> }} */ (/** @type {unknown} */ (globalThis));

export const OWN_MODULES = ["lesson", "data", "risk"].filter((name) => name in bionomicBindings);

const isWorker = !("document" in globalThis);
/** @type {Settings} */
const settings = isWorker ? {} : JSON.parse(document.querySelector("script#book")?.textContent ?? "");
const ownAddress = isWorker ? "" : /** @type {HTMLScriptElement} */ (document.currentScript).src;
const ownCode = isWorker ? [] : [...document.querySelectorAll("script[data-for-workers]")].map((script) => `${script.textContent}\n`);

function explainDisk() {
  const notice = Object.assign(document.createElement("p"), { className: "problem" });
  notice.textContent = "Its figures work once this folder is on a website. To open a lesson from a disk, export it as one HTML file.";
  document.querySelector(".notices, .embedded")?.append(notice);
  document.documentElement.classList.remove("scripted");
}

/** Readies the page, and says what the script is to be. */
export function chooseRole() {
  if (isWorker) return "worker";
  if (!settings.files && location.protocol === "file:") return explainDisk();
  if (settings.embedBody && new URLSearchParams(location.search).get("page") === "embed") {
    Object.assign(document.body, { className: "embed-page", innerHTML: settings.embedBody });
  }
  return document.body.matches(".embed-page") ? "embed" : "lesson";
}

/** @type {typeof import("../public/scripts/site.js").fileUrl} */
export function fileUrl(path) {
  return new URL(path, ownAddress).href;
}

/** @type {typeof import("../public/scripts/site.js").pageUrl} */
export function pageUrl(name) {
  if (name === "embed") return new URL(settings.embed, location.href);
  if (!settings.book) throw new Error("This lesson was exported without the book’s address.");
  return new URL(`${name}/`, settings.book);
}

/** @param {string} packed */
function unpack(packed) {
  const binary = atob(packed);
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
  return /** @type {Uint8Array<ArrayBuffer>} */ (inflateSync(bytes));
}

/** @type {typeof import("../public/scripts/site.js").fetchFile} */
export async function fetchFile(path) {
  if (settings.files && !settings.files[path]) throw new Error(`${path} is not in this file (404).`);
  const response = settings.files ? new Response(unpack(settings.files[path])) : await fetch(fileUrl(path));
  if (!response.ok) throw new Error(`${fileUrl(path)} could not be fetched (${response.status}).`);
  return response;
}

/** @type {typeof import("../public/scripts/site.js").compileWasm} */
export async function compileWasm(path) {
  const response = await fetchFile(path);
  const canStream = response.headers.get("content-type") === "application/wasm";
  return canStream ? WebAssembly.compileStreaming(response) : WebAssembly.compile(await response.arrayBuffer());
}

/** @type {typeof import("../public/scripts/site.js").importBindings} */
export async function importBindings(name) {
  return bionomicBindings[name]();
}

/** @type {typeof import("../public/scripts/site.js").newWorker} */
export function newWorker() {
  return new Worker(ownAddress || URL.createObjectURL(new Blob(ownCode, { type: "text/javascript" })));
}
