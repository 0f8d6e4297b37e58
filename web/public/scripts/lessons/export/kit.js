// The parts of the site that an exported lesson is made from.

import { once } from "../../engine.js";
import { fetchFile, fileUrl } from "../../site.js";

/** @typedef {{ code: string, hash: string }} Script The hash is as a Content-Security-Policy gives it. */
/**
 * web/build/kit.js writes it.
 * @typedef {object} Kit
 * @property {Script} early
 * @property {Script} main The lesson's page, an embed's page and the worker, in one.
 * @property {Record<string, Script>} bindings Each wasm's. Those that are needed go before `main`.
 * @property {{ css: string, ranges?: [number, number][] }[]} styles A font that a lesson may not need has its characters.
 * @property {string} icon
 * @property {string} licences
 * @property {[chapter: string, name: string][]} origins The pages of the book at which a figure may be at home.
 */

/** @param {string} path */
export async function siteFile(path) {
  const url = new URL(fileUrl(path));
  try {
    // Through a variable, so that bundlers for the browser leave it alone.
    const files = "node:fs/promises";
    return new Uint8Array(url.protocol === "file:" ? await (await import(files)).readFile(url) : await (await fetchFile(path)).arrayBuffer());
  } catch (cause) {
    const advice = url.protocol === "file:" ? "Install the book again." : "Check the connection, and try again.";
    throw new Error(`The book’s file ${path} could not be loaded. ${advice}`, { cause });
  }
}

/** @type {() => Promise<Kit>} */
export const loadKit = once(async () => JSON.parse(new TextDecoder().decode(await siteFile("scripts/lessons/kit.json"))));

/** @param {string} module */
export const wasmPath = (module) => `engine/bionomic-${module}_bg.wasm`;

/**
 * @param {string} path
 * @returns {Promise<[string, Uint8Array]>}
 */
const withPath = async (path) => [path, await siteFile(path)];

/**
 * The scripts, styles and files that one lesson needs.
 * @param {import("./prepare.js").Prepared} lesson
 */
export async function partsFor(lesson) {
  const [kit, modules] = await Promise.all([loadKit(), lesson.modules()]);
  const points = Array.from(new Set(lesson.text + lesson.html), (sign) => sign.codePointAt(0) ?? 0);
  const needed = kit.styles.filter(({ ranges }) => ranges?.some(([from, to]) => points.some((point) => from <= point && point <= to)) ?? true);
  const css = needed.map((style) => style.css).join("");
  const fontPaths = new Set(css.match(/fonts\/[\w-]+\.woff2/g));
  const [fonts, wasms] = await Promise.all([[...fontPaths], modules.map(wasmPath)].map((paths) => Promise.all(paths.map(withPath))));
  return { kit, css, fonts: new Map(fonts), wasms: new Map(wasms), scripts: [...modules.map((name) => kit.bindings[name]), kit.main] };
}
