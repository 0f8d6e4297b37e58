// Loads the wasm modules, each once. `engine` analyses any model, `web` draws any figure, and one named
// after a chapter draws that chapter's. `tools` has the dialogs, the slides and exercise progress.
// `views` draws the chapters that have no Rust. `lesson` compiles and draws most lessons, and `press` compiles any.

import { OWN_MODULES, compileWasm, importBindings } from "./site.js";
import { writtenChapter } from "./written.js";

/** @typedef {typeof import("../engine/bionomic-web.js")} Figures */
/** @typedef {typeof import("../engine/bionomic-engine.js")} Engine */
/** @typedef {typeof import("../engine/bionomic-tools.js")} Tools */

/** The `lesson` module has no room for their jobs, which go to `views`. Nor has it for tables, so `views` draws a lesson that has one. */
export const HEAVY_VIEWS = ["map", "economy", "capital", "policy", "race"];
/** A further module waits this long, in milliseconds, so that a lesson's first figure does not share the line with it. */
export const HEAD_START = 700;

/**
 * Remembers what `make` gives, unless it fails.
 * @template T
 * @template {unknown[]} A
 * @param {(...given: A) => Promise<T>} make
 * @returns {(...given: A) => Promise<T>}
 */
export function once(make) {
  /** @type {Promise<T> | undefined} */
  let made;
  return (...given) =>
    (made ??= make(...given).catch((error) => {
      made = undefined;
      throw error;
    }));
}

/**
 * Throws the cause in plain words, in place of the browser's own.
 * @param {unknown} cause
 * @param {string} path
 * @param {"file" | "script"} part
 * @returns {Promise<never>}
 */
async function explain(cause, path, part) {
  const words = await import("./diagnosis.js")
    .then(({ diagnose }) => diagnose(path, part, cause))
    .catch(() => `The book’s file ${path} could not be loaded. Check the connection, and reload the page.`);
  throw new Error(words, { cause });
}

/** @param {string} name */
function loader(name) {
  const path = `engine/bionomic-${name}_bg.wasm`;
  const compiled = once(async () => {
    try {
      return await compileWasm(path);
    } catch (error) {
      return explain(error, path, "file");
    }
  });
  const badScript = (/** @type {unknown} */ error) => explain(error, path, "script");
  /** @param {WebAssembly.Module} [given] A worker is handed the module, and need not fetch it. */
  const start = async (given = undefined) => {
    const [exports, module] = await Promise.all([importBindings(name).catch(badScript), given ?? compiled()]);
    await exports.default({ module_or_path: module }).catch(badScript);
    exports.reportPanics();
    return exports;
  };
  return { compiled, load: once(start) };
}

/** @type {Map<string, ReturnType<typeof loader>>} */
const loaders = new Map();

/** @param {string} name */
export function wasm(name) {
  const found = loaders.get(name) ?? loader(name);
  loaders.set(name, found);
  return found;
}

/**
 * The module for a figure or a chapter: the chapter's own, if the site has that and it serves the whole page.
 * A lesson says which serves it.
 * @param {string} id
 */
export function moduleFor(id) {
  const chosen = document.querySelector("[data-bionomic-module]")?.getAttribute("data-bionomic-module");
  if (chosen) return OWN_MODULES.includes(chosen) ? chosen : "web";
  const figures = [...document.querySelectorAll("bionomic-figure")];
  const others = figures.map((figure) => figure.getAttribute("figure") ?? id);
  /** @type {(own: string, each: string) => boolean} */
  const serves = (own, each) => (writtenChapter(each) ? own === "views" : `${each}-`.startsWith(`${own}-`));
  const found = OWN_MODULES.find((own) => [id, ...others].every((each) => serves(own, each))) ?? "web";
  return found === "lesson" && figures.some((figure) => /"data"\s*:\s*\{/.test(figure.getAttribute("spec") ?? "")) ? "views" : found;
}

export const loadEngine = () => /** @type {Promise<Engine>} */ (wasm("engine").load());
export const loadTools = () => /** @type {Promise<Tools>} */ (wasm("tools").load());
export const loadFigures = (name = "web") => /** @type {Promise<Figures>} */ (wasm(name).load());
