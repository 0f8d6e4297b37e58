// What the model's editor and the lesson's have in common.

import { insertNewline, standardKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { EditorView, highlightSpecialChars, keymap, lineNumbers, tooltips } from "@codemirror/view";
import { markedNotes } from "./notes.js";
import { theme } from "./theme.js";

/** Odd spaces, joiners and invisible operators, which CodeMirror does not show of itself. */
const UNSEEN = /[\u00a0\u2000-\u200d\u202a-\u202f\u205f-\u2064\u2068\u3000]/;
const SCREEN_MARGIN = 4;

/**
 * The one change that turns `old` into `text`. It never parts a surrogate pair.
 * @param {string} old
 * @param {string} text
 */
export function difference(old, text) {
  const isSecondHalf = (/** @type {number} */ index) => /[\udc00-\udfff]/.test(old.charAt(index));
  const shorter = Math.min(old.length, text.length);
  let from = 0;
  while (from < shorter && old[from] === text[from]) from += 1;
  if (from > 0 && isSecondHalf(from)) from -= 1;
  let kept = 0;
  while (kept < shorter - from && old.at(-1 - kept) === text.at(-1 - kept)) kept += 1;
  if (isSecondHalf(old.length - kept) && kept > 0) kept -= 1;
  return { from, to: old.length - kept, insert: text.slice(from, text.length - kept) };
}

/**
 * Left to itself, Chrome keeps the colour of replaced text in an inline style, which a strict policy reports.
 * @param {InputEvent} event
 * @param {EditorView} view
 */
function typeOverSelection(event, view) {
  // CodeMirror may not have heard of the selection yet. Only Chrome gives a shadow root its own.
  const selection = /** @type {Partial<Document>} */ (view.root).getSelection?.();
  if (event.inputType !== "insertText" || !event.cancelable || event.data === null || selection?.type !== "Range") return false;
  const range = selection.getRangeAt(0);
  const from = view.posAtDOM(range.startContainer, range.startOffset);
  const to = view.posAtDOM(range.endContainer, range.endOffset);
  const insert = view.state.toText(event.data);
  view.dispatch({ changes: { from, to, insert }, selection: { anchor: from + insert.length }, scrollIntoView: true, userEvent: "input.type" });
  return true;
}

/** The part of the page that a phone's keyboard leaves in view. */
function spaceInView() {
  const { offsetLeft = 0, offsetTop = 0, width = innerWidth, height = innerHeight } = visualViewport ?? {};
  return { left: offsetLeft + SCREEN_MARGIN, right: offsetLeft + width - SCREEN_MARGIN, top: offsetTop, bottom: offsetTop + height };
}

/** @param {string} label The text box's accessible name. */
export function basics(label) {
  return [
    markedNotes,
    // The standard Enter adds and removes spaces.
    keymap.of([{ key: "Enter", run: insertNewline, shift: insertNewline }, ...standardKeymap]),
    lineNumbers(),
    bracketMatching(),
    highlightSpecialChars({ addSpecialChars: UNSEEN }),
    tooltips({ tooltipSpace: spaceInView }),
    theme,
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
    EditorView.domEventHandlers({ beforeinput: typeOverSelection }),
    // The page opens a dropped file.
    EditorView.domEventHandlers({ drop: ({ dataTransfer }) => Boolean(dataTransfer?.files.length) }),
  ];
}

/**
 * From outside a shadow root, the page cannot tell typing from its own shortcuts.
 * @param {EditorView} view
 */
export function keepKeysIn(view) {
  view.dom.addEventListener("keydown", (event) => {
    if (!event.ctrlKey && !event.metaKey && event.key !== "Escape") event.stopPropagation();
  });
}
