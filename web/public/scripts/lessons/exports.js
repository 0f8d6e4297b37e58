// The ways in which a lesson leaves: as one page, a site, a SCORM package or a question bank. They work in Node too.

import { toBank } from "./export/banks.js";
import { toFolder } from "./export/folder.js";
import { zip } from "./export/pack.js";
import { prepare } from "./export/prepare.js";
import { toSingleFile } from "./export/single.js";

export { pathOf } from "./export/beside.js";
export { bookAt } from "./export/prepare.js";
export { variantsOf } from "./export/banks.js";
export { prepare, toFolder };

/** @typedef {import("./export/prepare.js").Prepared} Prepared */
/**
 * @typedef {object} Options
 * @property {number} [variants] Of each exercise in a bank.
 * @property {import("./export/beside.js").Given} [images] And any other files that the text links to.
 * @property {string} [book] The book's address, or "" for none. Unless given, it is this copy's, if others can reach that.
 */
/** @typedef {{ bytes: Uint8Array, notes: string[] }} Written */
/**
 * @typedef {object} Format
 * @property {string} id
 * @property {string} label
 * @property {string} hint
 * @property {boolean} takesVariants
 * @property {string} ending Of its file's name.
 * @property {string} type
 * @property {(lesson: Prepared, options: Options) => Promise<Written>} write
 */

/**
 * @param {Prepared} lesson
 * @param {Options} options
 * @param {boolean} isScorm
 */
async function zipped(lesson, { images }, isScorm) {
  const { files, notes } = await toFolder(lesson, images, isScorm);
  return { bytes: await zip(files), notes };
}

/** @type {Format[]} */
const FORMATS = [
  {
    id: "html",
    label: "One HTML file",
    hint: "It opens from a disk or an email, and needs no network.",
    takesVariants: false,
    ending: ".html",
    type: "text/html",
    write: (lesson, { images }) => toSingleFile(lesson, images),
  },
  {
    id: "folder",
    label: "A folder for a website",
    hint: "Unzip it onto any static host. Its figures can then be embedded in other pages.",
    takesVariants: false,
    ending: "-site.zip",
    type: "application/zip",
    write: (lesson, options) => zipped(lesson, options, false),
  },
  {
    id: "scorm",
    label: "A SCORM 1.2 package",
    hint: "For practice in a course system. It reports a score, but one that is computed in a browser can be forged. Marks that count belong in a question bank.",
    takesVariants: false,
    ending: "-scorm.zip",
    type: "application/zip",
    write: (lesson, options) => zipped(lesson, options, true),
  },
  {
    id: "moodle",
    label: "A question bank for Moodle",
    hint: "Moodle XML, for marks that count: Moodle marks the answers on its server.",
    takesVariants: true,
    ending: "-moodle.xml",
    type: "application/xml",
    write: (lesson, { variants }) => toBank(lesson, "toMoodle", variants),
  },
  {
    id: "qti",
    label: "A quiz for Canvas",
    hint: "QTI 1.2, for marks that count: Canvas marks the answers on its server.",
    takesVariants: true,
    ending: "-qti.zip",
    type: "application/zip",
    write: (lesson, { variants }) => toBank(lesson, "toQti", variants),
  },
];

export const EXPORTS = FORMATS.map((format) => ({
  ...format,
  /**
   * Refuses a lesson with faults, by an error that lists them in `errors`.
   * @param {string} text
   * @param {Options} [options]
   * @returns {Promise<{ name: string, blob: Blob, notes: string[] }>}
   */
  async make(text, options = {}) {
    const lesson = await prepare(text, options.book);
    const { bytes, notes } = await format.write(lesson, options);
    const blob = new Blob([/** @type {Uint8Array<ArrayBuffer>} */ (bytes)], { type: format.type });
    return { name: lesson.name + format.ending, blob, notes };
  },
}));
