// "Add to a lesson", under a figure.

import { button, make } from "../dom.js";
import { pageUrl } from "../site.js";
import { describe, writeBlock } from "./block.js";
import { copyable, liveWords, showDialog } from "./dialog.js";
import { BLANK, CHANGED_HERE, latest, newId, setLatest, writeEntry } from "./drafts.js";
import { MOST_BYTES } from "./link.js";
import { titleOf } from "./outline.js";

const MOST_ROWS = 14;

/**
 * @param {import("./block.js").Described} figure
 * @returns {string} The title of the lesson that took it.
 */
function append(figure) {
  const [id, entry] = latest() ?? [newId(), { text: BLANK }];
  const gap = entry.text.endsWith("\n\n") ? "" : entry.text.endsWith("\n") ? "\n" : "\n\n";
  const text = `${entry.text}${gap}${writeBlock(figure, entry.text)}\n`;
  if (new Blob([text]).size > MOST_BYTES) throw new Error(`“${titleOf(text)}” would pass the limit of ${MOST_BYTES / 1000} kB. Start another lesson in the editor.`);
  if (!writeEntry(id, { ...entry, changed: Date.now(), text })) throw new Error("This browser’s storage is blocked or full. Copy the block, and paste it into your lesson.");
  setLatest(id);
  dispatchEvent(new Event(CHANGED_HERE));
  return titleOf(text);
}

/** @param {import("./block.js").Described} figure */
function offerToAppend(figure) {
  const text = latest()?.[1].text;
  const status = liveWords();
  status.append(text === undefined ? "This will start a lesson, which is kept in this browser." : `It will go at the end of “${titleOf(text)}”.`);
  const add = button("Add to my lesson", () => {
    try {
      const way = make("a", { href: pageUrl("write").href }, "Open the editor");
      // The editor's own preview has this button too.
      const isThere = document.body.matches(".write-page");
      status.replaceChildren(`It is now at the end of “${append(figure)}”. `, isThere ? "" : way);
      status.className = "";
      (isThere ? add.closest("dialog")?.querySelector("button") : way)?.focus();
      add.disabled = true;
    } catch (error) {
      Object.assign(status, { className: "problem", textContent: `It was not added. ${/** @type {Error} */ (error).message}` });
    }
  });
  return make("div", { className: "copyable" }, add, status);
}

/**
 * @param {import("../element.js").FigureElement} element
 * @param {import("../element.js").FigureHandle} handle
 */
export function offerBlock(element, handle) {
  // The button may have been pressed again while this script loaded.
  if (document.querySelector("dialog[open]")) return;
  const figure = describe(element, handle);
  const block = writeBlock(figure, latest()?.[1].text ?? "", { standsAlone: true });
  showDialog(
    "Add to a lesson",
    make("p", {}, "A lesson is a page of your own, written as text. This block gives it the figure, as you have set it."),
    ...figure.notes.map((note) => make("p", { className: "problem" }, note)),
    copyable("The block", block, Math.min(block.split("\n").length, MOST_ROWS)),
    offerToAppend(figure),
  );
}
