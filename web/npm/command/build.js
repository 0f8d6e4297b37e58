// One build of a lesson, into each form that was asked for. Nothing is written until all of them are ready.

import { basename, join, resolve } from "node:path";
import { reason } from "./options.js";
import { planFile, planFolder } from "./output.js";
import { identityOf, readBeside, readLesson } from "./sources.js";

/**
 * @typedef {object} Request
 * @property {string} file
 * @property {string} [out]
 * @property {Map<string, string>} targets Each export's id, and the file for it.
 * @property {string} book
 * @property {number} variants
 * @property {boolean} isForced
 */

/**
 * A stranger's lesson must not steer the terminal.
 * @param {string} line
 */
const complain = (line) => console.error(line.replace(/(?!\n)\p{Cc}/gu, "\uFFFD"));

/**
 * @param {string} file
 * @param {import("./core.js").Fault[]} faults
 * @param {string} kind
 */
function list(file, faults, kind = "") {
  for (const { line, column, message } of faults) complain(`${file}:${line}:${column}: ${kind}${message}`);
}

/**
 * @param {Request} request
 * @param {import("./core.js").Core} core
 * @param {(paths: string[]) => void} depend
 */
async function write({ file, out, targets, book, variants, isForced }, core, depend) {
  const lesson = await core.prepare(await readLesson(file, core), book);
  list(file, lesson.warnings, "warning: ");
  const beside = await readBeside(file, [...lesson.images, ...lesson.links], core);
  depend(beside.paths);
  const sources = new Set(await Promise.all([file, ...beside.paths].map(identityOf)));
  sources.delete(null);
  const notes = out || targets.has("html") || targets.has("scorm") ? beside.notes : [];
  const plans = [];
  if (out) {
    const name = /^(\w[\w.-]*)\.md$/.exec(basename(file))?.[1] ?? lesson.name;
    const site = await core.toFolder({ ...lesson, name }, beside.files);
    const taken = new Set([...site.files.keys()].map((name) => resolve(out, name)));
    const clash = [...targets.values()].find((path) => taken.has(resolve(path)));
    if (clash) throw new Error(`“${clash}” is also a file of the site. Give it another name.`);
    plans.push(await planFolder(out, site.files, sources, isForced), async () => [`Built ${join(out, "index.html")}`]);
    notes.push(...site.notes);
  }
  for (const format of core.EXPORTS) {
    const path = targets.get(format.id);
    if (!path) continue;
    const written = await format.write(lesson, { variants, images: beside.files });
    plans.push(await planFile(path, written.bytes, sources));
    notes.push(...written.notes);
  }
  for (const note of new Set(notes)) complain(`${file}: note: ${note.replace(/^The book’s public address is not known/, "No --book was given")}`);
  for (const plan of plans) for (const line of await plan()) console.log(line);
}

/**
 * @param {Request} request
 * @param {import("./core.js").Core} core
 * @param {(paths: string[]) => void} depend Hears which files beside the lesson it names.
 * @returns {Promise<boolean>} Whether it succeeded. If not, it has said why.
 */
export async function build(request, core, depend = () => {}) {
  try {
    await write(request, core, depend);
    return true;
  } catch (error) {
    const { errors, warnings = [] } = Object(error);
    if (errors) list(request.file, errors);
    else complain(`bionomic: ${reason(error)}`);
    list(request.file, warnings, "warning: ");
    return false;
  }
}
