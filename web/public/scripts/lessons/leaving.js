// The ways in which a lesson leaves the editor: a link, its own text, and the exports.

import { button, download, make, reason } from "../dom.js";
import { pageUrl } from "../site.js";
import { copyable, liveWords, showDialog } from "./dialog.js";
import { writeLessonFragment } from "./link.js";
import { slug, titleOf } from "./outline.js";

/** Each is a number of characters, and what to know of a longer link. */
const LENGTHS = /** @type {const} */ ([
  [60_000, "Some browsers and most mailers will not take so long a link, so hand out a file."],
  [2000, "Some mailers and course systems cut a link at about 2,000, so try it where you post it, or hand out a file."],
]);
const USUAL_VARIANTS = 20;
const MOST_VARIANTS = 500;

/** @param {string} text */
export function saveText(text) {
  download(`${slug(titleOf(text)) || "lesson"}.md`, new Blob([text], { type: "text/markdown" }));
}

/**
 * @param {string} text
 * @param {import("./order.js").Compiled | undefined} compiled
 * @returns {Promise<string>} What to tell the writer.
 */
export async function copyLink(text, compiled) {
  const { href, hostname } = Object.assign(pageUrl("lesson"), { hash: await writeLessonFragment(text) });
  const remarks = [
    `It holds the whole lesson, in ${href.length.toLocaleString("en-GB")} characters.`,
    LENGTHS.find(([most]) => href.length > most)?.[1],
    compiled?.faults.length && "The text has faults, and its readers will see them.",
    compiled?.images.length && "It does not hold the image files.",
    ["localhost", "127.0.0.1", "[::1]"].includes(hostname) && "This copy of the book is on your own machine, so the link works only here.",
  ].filter(Boolean).join(" ");
  try {
    await navigator.clipboard.writeText(href);
    return `The link is copied. ${remarks}`;
  } catch {
    showDialog("The lesson’s link", make("p", {}, remarks), copyable("Link", href, 4));
    return "";
  }
}

/**
 * @param {{ text: string, images: Map<string, Uint8Array>, faults: import("./order.js").Fault[] }} lesson
 */
export async function showExports({ text, images, faults: [fault] }) {
  const { EXPORTS } = await import("./exports.js");
  if (document.querySelector("dialog[open]")) return;
  const count = make("input", { type: "number", min: "1", max: String(MOST_VARIANTS), step: "1", value: String(USUAL_VARIANTS) });

  /** @param {(typeof EXPORTS)[number]} kind */
  const row = (kind) => {
    const status = liveWords();
    /** @type {(className: string, ...words: (Node | string)[]) => void} */
    const tell = (className, ...words) => Object.assign(status, { className }).replaceChildren(...words);
    let isBusy = false;
    const run = async () => {
      if (isBusy) return;
      const variants = kind.takesVariants ? count.valueAsNumber : USUAL_VARIANTS;
      if (!Number.isInteger(variants) || variants < 1 || variants > MOST_VARIANTS) return tell("problem", `The number of variants must be a whole number from 1 to ${MOST_VARIANTS}.`);
      isBusy = true;
      const progress = make("progress");
      progress.setAttribute("aria-hidden", "true");
      tell("", progress, " Making it…");
      try {
        const { name, blob, notes } = await kind.make(text, { variants, images });
        download(name, blob);
        tell("", `Saved ${name}, ${Math.ceil(blob.size / 1000).toLocaleString("en-GB")} kB.`, ...notes.map((note) => make("span", {}, note)));
      } catch (error) {
        tell("problem", `It was not made. ${reason(error)}`);
      }
      isBusy = false;
    };
    const starter = Object.assign(button(kind.label, run), { disabled: fault !== undefined });
    return make("li", {}, starter, make("div", {}, make("p", {}, kind.hint), status));
  };
  /** @param {boolean} takesVariants */
  const list = (takesVariants) => make("ul", { className: "offers" }, ...EXPORTS.filter((kind) => Boolean(kind.takesVariants) === takesVariants).map(row));

  showDialog(
    "Export",
    fault ? make("p", { className: "problem" }, `Mend the text’s faults first. Line ${fault.line}: ${fault.message}`) : "",
    make("h3", {}, "The lesson"),
    list(false),
    make("h3", {}, "Its questions"),
    make("label", { className: "variants" }, "Variants of each question", count),
    list(true),
  );
}
