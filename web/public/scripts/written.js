// The chapters that have no Rust of their own. Each of their figures is a model and a spec, known by its id.

import { fetchFile } from "./site.js";

/**
 * The build fills this in.
 * @type {string[]}
 */
const WRITTEN = [];

/** @type {Map<string, Promise<void>>} */
const downloads = new Map();
/** @type {Map<string, { model: string, spec: { values?: string[][] } }>} */
const figures = new Map();

/** @param {string} id A figure's, or a chapter's. */
export const writtenChapter = (id) => WRITTEN.find((chapter) => `${id}-`.startsWith(`${chapter}-`));

/**
 * Settles once `sourceOf` knows the figures of this one's chapter.
 * @param {string} id
 */
export async function loadWritten(id) {
  const chapter = writtenChapter(id);
  if (!chapter) return;
  const fetched = async () => {
    const listed = await (await fetchFile(`specs/${chapter}.json`)).json();
    for (const name of Object.keys(listed)) figures.set(name, listed[name]);
  };
  const download = downloads.get(chapter) ?? fetched();
  downloads.set(chapter, download);
  await download.catch((cause) => {
    downloads.delete(chapter);
    throw new Error(`The book’s file specs/${chapter}.json could not be loaded. Check the connection, and reload the page.`, { cause });
  });
}

/** @param {string} id */
export function requireKnown(id) {
  const chapter = writtenChapter(id);
  if (!chapter || figures.has(id)) return;
  const known = [...figures.keys()].filter((other) => writtenChapter(other) === chapter);
  throw new Error(`There is no figure named “${id.slice(0, 40)}”. There are: ${known.join(", ")}.`);
}

/**
 * A figure's model, and its spec as JSON. An element's own spec is laid over the book's.
 * @param {Element} [element]
 * @returns {(string | undefined)[]}
 */
export function sourceOf(element) {
  const [model, spec] = ["model", "spec"].map((name) => element?.getAttribute(name) || undefined);
  const own = figures.get(element?.getAttribute("figure") ?? "");
  if (!own) return [model, spec];
  try {
    const given = JSON.parse(spec ?? "{}");
    return [model ?? own.model, JSON.stringify({ ...own.spec, ...given, values: [...(own.spec.values ?? []), ...(given.values ?? [])] })];
  } catch {
    // The wasm says what is wrong with it.
    return [model ?? own.model, spec];
  }
}
