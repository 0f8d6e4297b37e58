// The Lab's text box: it marks each fault where it is, and offers to mend an undeclared name.

import { button, make, part } from "../dom.js";

/** @typedef {import("../../bionomic.js").ModelError["errors"][number]} Fault */

const MOST_FAULTS = 6;

export const box = part(".editor textarea", HTMLTextAreaElement);
const backdrop = part(".editor pre", HTMLPreElement);
const list = part("#faults", HTMLElement);

/**
 * Where a fault lies in the text. Its column counts characters, and the box counts UTF-16 units.
 * @param {Fault} fault
 */
function placeOf({ line, column }) {
  const lines = box.value.split("\n");
  const lineStart = lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0);
  const start = Math.min(lineStart + [...(lines[line - 1] ?? "")].slice(0, column - 1).join("").length, box.value.length);
  return [start, start + (/^(?:[\p{L}\p{N}_.]+|.)/u.exec(box.value.slice(start))?.[0].length ?? 0)];
}

/** @param {string[]} names */
function declare(names) {
  box.value = `${box.value.trimEnd()}\n${names.map((name) => `par ${name} = 1\n`).join("")}`;
  box.focus();
  box.dispatchEvent(new Event("input"));
}

/** @param {Fault} fault */
function describe(fault) {
  const goThere = () => {
    const [start, end] = placeOf(fault);
    box.focus();
    box.setSelectionRange(start, end);
  };
  return make("p", { className: "problem" }, button(`Line ${fault.line}, column ${fault.column}`, goThere, "quiet"), ` ${fault.message}`);
}

/** @param {Fault[]} faults */
export function showFaults(faults) {
  const shown = faults.slice(0, MOST_FAULTS);
  const names = [...new Set(faults.flatMap(({ undeclared }) => undeclared ?? []))];
  const offers = names.slice(0, MOST_FAULTS).map((name) => button(`Make ${name} a slider`, () => declare([name])));
  if (names.length > 1) offers.push(button(`Make all ${names.length} sliders`, () => declare(names)));
  list.replaceChildren(...shown.map(describe), ...offers);
  box.ariaInvalid = String(faults.length > 0);

  // The backdrop repeats the text unseen, so that its marks lie under the right words.
  let done = 0;
  const pieces = shown.map(placeOf).flatMap(([start, end]) => {
    if (start < done) return [];
    const before = box.value.slice(done, start);
    done = end;
    return [before, make("mark", {}, box.value.slice(start, end))];
  });
  backdrop.replaceChildren(...pieces, `${box.value.slice(done)}\n`);
}

// The backdrop also gives the box its height.
box.addEventListener("input", () => backdrop.replaceChildren(`${box.value}\n`));
