// Loads the wasm modules, each once. `engine` analyses any model, `web` draws any figure, and one named
// after a chapter draws that chapter's. `tools` has the dialogs, the slides and exercise progress.
// `views` draws any other chapter. `lesson` compiles and draws most lessons, and `press` compiles any.

import { OWN_MODULES, compileWasm, importBindings } from "./site.js";
import { writtenChapter } from "./written.js";

/** @typedef {typeof import("../engine/bionomic-web.js")} Figures */
/** @typedef {typeof import("../engine/bionomic-engine.js")} Engine */
/** @typedef {typeof import("../engine/bionomic-tools.js")} Tools */

/** The modules that hold general views with their jobs, and the views that each has besides runs and graphs. */
const HELD = new Map([
  ["views", ["paths", "bifurcation", "map", "economy", "capital", "policy", "race"]],
  ["data", ["data", "fit", "residuals", "profile", "likelihood", "kobe"]],
  ["risk", ["fan", "distribution", "risk", "average", "rule", "rules", "feedback", "game"]],
  ["lesson", ["paths", "bifurcation"]],
]);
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
 * The module that runs a general view's jobs, on a page that another draws. Only `engine` runs them all.
 * @param {string} view
 * @param {string} drawer
 */
export function runnerOf(view, drawer) {
  const own = HELD.get(drawer);
  if (!own) return "engine";
  return own.includes(view) ? drawer : ([...HELD].find(([, views]) => views.includes(view))?.[0] ?? drawer);
}

/**
 * The module for a figure or a chapter: the chapter's own, if the site has that and it serves the whole page.
 * A lesson says which serves it.
 * @param {string} id
 */
export function moduleFor(id) {
  const chosen = document.querySelector("[data-bionomic-module]")?.getAttribute("data-bionomic-module");
  if (chosen) return OWN_MODULES.includes(chosen) ? chosen : "web";
  /** @type {(each: string, spec?: string | null) => string} */
  const least = (each, spec) => {
    const own = OWN_MODULES.find((name) => `${each}-`.startsWith(`${name}-`)) ?? (writtenChapter(each) ? "views" : "web");
    if (own !== "lesson") return own;
    if (/"data"\s*:\s*\{/.test(spec ?? "")) return "data";
    return HELD.get("risk")?.includes(/"view"\s*:\s*"(\w+)"/.exec(spec ?? "")?.[1] ?? "") ? "risk" : own;
  };
  const figures = [...document.querySelectorAll("bionomic-figure")];
  const wanted = new Set([least(id), ...figures.map((figure) => least(figure.getAttribute("figure") ?? id, figure.getAttribute("spec")))]);
  // What draws a family of views draws a lesson's other figures too.
  if (wanted.size > 1 && [...wanted].every((name) => HELD.has(name))) wanted.delete("lesson");
  const [only] = wanted;
  return wanted.size === 1 && OWN_MODULES.includes(only) ? only : "web";
}

export const loadEngine = () => /** @type {Promise<Engine>} */ (wasm("engine").load());
export const loadTools = () => /** @type {Promise<Tools>} */ (wasm("tools").load());
export const loadFigures = (name = "web") => /** @type {Promise<Figures>} */ (wasm(name).load());
