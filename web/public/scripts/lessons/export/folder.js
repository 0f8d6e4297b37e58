// A lesson as a site of its own, for any static host, or as the contents of a SCORM package.

import { RELEASE } from "../../site.js";
import { decode } from "../../text.js";
import { withCarried } from "../carried.js";
import { crc32 } from "../checksum.js";
import { manifest } from "../scorm-manifest.js";
import { bookNotes, found, missingImage, pathOf } from "./beside.js";
import { partsFor } from "./kit.js";
import { dataScript, embedBody, lessonBody, wholePage } from "./markup.js";
import { utf8 } from "./pack.js";

/** @typedef {import("./prepare.js").Prepared} Prepared */

const POLICY = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; img-src 'self' data:; object-src 'none'";
const LICENCES = "bionomic/licences.txt";
/** In any letter case, since some disks ignore that. */
const OURS = /^(index\.html(\/|$)|imsmanifest\.xml(\/|$)|embed(\/index\.html|$)|bionomic(\/|$))/i;

/**
 * @param {Prepared} lesson
 * @param {import("./beside.js").Given | undefined} given
 * @param {boolean} isScorm
 */
function filesBeside({ name, text, images, links }, given, isScorm) {
  /** @type {Map<string, Uint8Array>} */
  const files = new Map();
  const notes = [];
  let source = `${name}.md`;
  for (const [address, bytes] of found([...images, ...links], given)) {
    const path = pathOf(address);
    if (path && !OURS.test(path)) files.set(path, bytes);
    else notes.push(`“${address}” cannot be carried: ${path ? "the export has a file of its own there" : "it is not a plain file within the lesson’s folder"}.`);
  }
  const isTaken = () => [...files].some(([path, bytes]) => path.toLowerCase() === source.toLowerCase() && decode(bytes) !== text);
  while (isTaken()) source = `lesson-${source}`;
  files.set(source, utf8(text));
  const lacks = (/** @type {string} */ address) => !files.has(pathOf(address) ?? "");
  // On a website, the teacher may have put the file there, or another lesson. A package has nothing around it.
  const absent = { images: images.filter(lacks), links: isScorm ? links.filter(lacks) : [] };
  const outcome = isScorm ? "so its link is plain words" : "so its link works only if your site has it";
  notes.push(...absent.images.map(missingImage), ...links.filter(lacks).map((address) => `“${address}” is not in the export, ${outcome}.`));
  return { source, files, absent, notes };
}

/**
 * @param {Prepared} lesson
 * @param {import("./beside.js").Given} [given]
 * @returns {Promise<{ files: Map<string, Uint8Array>, notes: string[] }>} The lesson's page comes last.
 */
export async function toFolder(lesson, given, isScorm = false) {
  const { source, files, absent, notes } = filesBeside(lesson, given, isScorm);
  const { kit, css, fonts, wasms, scripts } = await partsFor(lesson);
  const script = scripts.map(({ code }) => code).join("\n");
  // A file's address changes with what it holds, so that no cache can mix two exports.
  const top = `bionomic/${RELEASE || "draft"}/`;
  const scriptName = `${[...wasms.keys()].map((path) => /-(\w+)_bg/.exec(path)?.[1]).join("-")}.js`;
  const sheetName = `styles-${crc32(utf8(css)).toString(36)}.css`;
  const texts = { [scriptName]: script, [sheetName]: css, "early.js": kit.early.code, "icon.svg": kit.icon };
  for (const [path, bytes] of [...fonts, ...wasms]) files.set(top + path, bytes);
  for (const [path, text] of Object.entries(texts)) files.set(top + path, utf8(text));

  /** @type {(kind: "lesson" | "embed", up: string, body: string) => Uint8Array} */
  const page = (kind, up, body) => {
    const head = `<link rel="icon" href="${up}${top}icon.svg"><script src="${up}${top}early.js"></script>
<link rel="stylesheet" href="${up}${top}${sheetName}"><script defer src="${up}${top}${scriptName}"></script>`;
    // A course system serves files, and not folders.
    const settings = dataScript("book", { book: lesson.book, embed: `${up}embed/${isScorm ? "index.html" : ""}` });
    return utf8(wholePage(lesson, { kind, policy: POLICY, head, body: body + settings }));
  };
  const more = ` <a href="${source}" download>Its text</a> and <a href="${LICENCES}">the licences</a> are here too.`;
  files.set(LICENCES, utf8(kit.licences));
  files.set("embed/index.html", page("embed", "../", embedBody(lesson, kit)));
  if (isScorm) files.set("imsmanifest.xml", utf8(manifest({ title: lesson.title, files: [...files.keys()] })));
  files.set("index.html", page("lesson", "", lessonBody(lesson, withCarried(lesson.html, absent, new Map()), { absent, isScorm }, more)));
  return { files, notes: [...notes, ...bookNotes(lesson)] };
}
