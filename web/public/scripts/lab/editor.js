// The Lab's text box: it marks each fault and warning where it is, and offers their fixes.

import { button, make, part } from "../dom.js";

/** @typedef {import("../../bionomic.js").Fault} Fault */
/** @typedef {import("../../bionomic.js").Warning} Warning */

const MOST_SHOWN = 6;

export const box = part(".editor textarea", HTMLTextAreaElement);
const backdrop = part(".editor pre", HTMLPreElement);
const list = part("#faults", HTMLElement);

/**
 * Where a note lies in the text. Its column counts characters, and the box counts UTF-16 units.
 * @param {Warning} note
 */
function placeOf({ line, column }) {
  const lines = box.value.split("\n");
  const lineStart = lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0);
  const start = Math.min(lineStart + [...(lines[line - 1] ?? "")].slice(0, column - 1).join("").length, box.value.length);
  return [start, start + (/^(?:\\?[\p{L}\p{N}_.]+|\([\p{L}\p{N}.]+\)|.)/u.exec(box.value.slice(start))?.[0].length ?? 0)];
}

/**
 * Changes only the part of the box that differs, as typing would, so that Undo takes it back.
 * @param {string} text
 */
function change(text) {
  const old = box.value;
  const shorter = Math.min(old.length, text.length);
  let start = 0;
  while (start < shorter && old[start] === text[start]) start += 1;
  let kept = 0;
  while (kept < shorter - start && old.at(-1 - kept) === text.at(-1 - kept)) kept += 1;
  box.focus();
  box.setSelectionRange(start, old.length - kept);
  document.execCommand("insertText", false, text.slice(start, text.length - kept));
  if (box.value === text) return;
  box.value = text;
  box.dispatchEvent(new Event("input"));
}

/**
 * @param {string} words
 * @param {string[]} names
 */
function offerSliders(words, names) {
  return button(words, () => change(`${box.value.trimEnd()}\n${names.map((name) => `par ${name} = 1\n`).join("")}`));
}

/** @param {Fault} fault */
function wantsOnlyASlider({ undeclared, fix }) {
  return undeclared !== null && (fix === null || fix.label === `Make ${undeclared} a slider`);
}

/**
 * @param {Warning} note
 * @param {"fault" | "warning"} kind
 * @param {Node[]} otherOffers
 */
function describe(note, kind, otherOffers = []) {
  const { line, column, message, fix } = note;
  const goThere = () => {
    const [start, end] = placeOf(note);
    box.focus();
    box.setSelectionRange(start, end);
  };
  const place = button(`${kind === "fault" ? "Line" : "Check line"} ${line}, column ${column}`, goThere, "quiet");
  const words = make("p", { className: kind === "fault" ? "problem" : "" }, place, ` ${message}`);
  const offers = fix ? [button(fix.label, () => change(fix.text))] : [];
  return make("div", { className: kind }, words, ...offers, ...otherOffers);
}

/**
 * @param {Warning[]} notes
 * @param {"fault" | "warning"} kind
 * @param {Node[]} descriptions Of the first few.
 */
function show(notes, kind, descriptions) {
  const more = notes.length > MOST_SHOWN ? [make("p", {}, "There are more further on.")] : [];
  list.replaceChildren(...descriptions, ...more);
  box.ariaInvalid = String(kind === "fault" && notes.length > 0);

  // The backdrop repeats the text unseen, so that its marks lie under the right words.
  let done = 0;
  const pieces = notes.map(placeOf).flatMap(([start, end]) => {
    if (start < done) return [];
    const before = box.value.slice(done, start);
    done = end;
    return [before, make("mark", { className: kind }, box.value.slice(start, end))];
  });
  backdrop.replaceChildren(...pieces, `${box.value.slice(done)}\n`);
}

/** @param {Fault[]} faults */
export function showFaults(faults) {
  const descriptions = faults.slice(0, MOST_SHOWN).map((fault) => {
    const name = fault.undeclared;
    const isOffered = name === null || (fault.fix !== null && wantsOnlyASlider(fault));
    return describe(fault, "fault", isOffered ? [] : [offerSliders(`Make ${name} a slider`, [name])]);
  });
  const names = faults.filter(wantsOnlyASlider).flatMap(({ undeclared }) => undeclared ?? []);
  const all = names.length > 1 ? [offerSliders(`Make all ${names.length} sliders`, names)] : [];
  show(faults, "fault", [...descriptions, ...all]);
}

/** @param {Warning[]} warnings */
export function showWarnings(warnings) {
  show(warnings, "warning", warnings.slice(0, MOST_SHOWN).map((warning) => describe(warning, "warning")));
}

box.addEventListener("input", () => {
  // The backdrop also gives the box its height.
  backdrop.replaceChildren(`${box.value}\n`);
  // A fix holds the whole text as it was read, and would undo what has been typed since.
  for (const offer of list.querySelectorAll("button")) offer.disabled = !offer.classList.contains("quiet");
});
