// `bionomic lesson`: reads its options, and builds once or at each save.

import { resolve } from "node:path";
import { build } from "./build.js";
import { loadCore } from "./core.js";
import { portOf, readOptions } from "./options.js";
import { serve } from "./server.js";
import { readLesson } from "./sources.js";
import { watch } from "./watch.js";

const USAGE = `Usage: bionomic lesson FILE --out FOLDER [options]

Builds a lesson from its Markdown. Ask for one or more of these:
  --out FOLDER    a site for any static host
  --html FILE     one page that works with no network
  --scorm FILE    a SCORM 1.2 package, as a zip
  --moodle FILE   a question bank in Moodle XML
  --qti FILE      a quiz for Canvas in QTI 1.2, as a zip

  --variants N    versions of each exercise in a bank: 20 unless given, and 500 at most
  --book URL      the book's address, for links into it and for "Open in the Lab"
  --force         replace files in FOLDER that this command did not write
  --watch         build again at each save, and serve FOLDER
  --port N        for --watch: 8378 unless given; 0 takes any free port`;

const FORMATS = /** @type {const} */ (["html", "scorm", "moodle", "qti"]);
const TEXT = /** @type {const} */ ({ type: "string" });
const FLAG = /** @type {const} */ ({ type: "boolean" });
const OPTIONS = { out: TEXT, html: TEXT, scorm: TEXT, moodle: TEXT, qti: TEXT, variants: TEXT, book: TEXT, port: TEXT, force: FLAG, watch: FLAG, help: { ...FLAG, short: "h" } };

/** @param {Partial<Record<"out" | (typeof FORMATS)[number], string>>} values */
function targetsIn(values) {
  /** @type {Map<string, string>} */
  const targets = new Map();
  const taken = new Set(values.out ? [resolve(values.out)] : []);
  for (const id of FORMATS) {
    const path = values[id];
    if (path === undefined) continue;
    if (/(^|[/\\])$/.test(path)) throw new Error(`--${id} needs the name of the file to write.`);
    if (/\.(md|markdown)$/i.test(path)) throw new Error(`--${id} names the file to write, and “${path}” looks like a lesson.`);
    if (taken.has(resolve(path))) throw new Error(`“${path}” is named twice. Each export needs its own file.`);
    taken.add(resolve(path));
    targets.set(id, path);
  }
  return targets;
}

/** @param {string[]} args */
export async function lesson(args) {
  const { values, positionals } = readOptions({ args, options: OPTIONS, allowPositionals: true }, USAGE);
  if (values.help) return console.log(USAGE);
  const { out, variants } = values;
  const targets = targetsIn(values);
  if (positionals.length === 0) throw new Error(`name the lesson’s Markdown file.\n\n${USAGE}`);
  if (positionals.length > 1) throw new Error(`it builds one lesson at a time, and was given ${positionals.length}: ${positionals.join(", ")}. The folder to write goes after --out.`);
  if (out === "" || (!out && targets.size === 0)) throw new Error(`say where the lesson is to go, as in --out site.\n\n${USAGE}`);
  if (variants !== undefined && !targets.has("moodle") && !targets.has("qti")) throw new Error("--variants is for --moodle and --qti.");
  if (values.port !== undefined && !(values.watch && out)) throw new Error("--port is for --watch with --out.");
  const port = portOf(values.port ?? "8378");

  const core = await loadCore();
  const [file] = positionals;
  const count = core.variantsOf(variants === undefined ? undefined : Number(variants));
  const request = { file, out, targets, book: core.bookAt(values.book ?? ""), variants: count, isForced: Boolean(values.force) };
  if (!values.watch) return void (process.exitCode = (await build(request, core)) ? 0 : 1);
  // A mistyped name would otherwise be watched for ever.
  await readLesson(file, core);
  if (out) {
    const site = { root: out, port, host: "127.0.0.1", headers: { "cache-control": "no-store" }, missing: "The lesson has no such file, or has yet to be built." };
    console.log(`The lesson is at ${await serve({ ...site, offers: (name) => !/(^|[/\\])\./.test(name) })}`);
  }
  console.log(`Watching ${file}. Press Ctrl+C to stop.`);
  await watch(request, core);
}
