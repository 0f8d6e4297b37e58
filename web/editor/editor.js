// A text box for the model language. Its owner keeps the history, and reads the model.

import { insertNewline, standardKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { Transaction } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers, tooltips } from "@codemirror/view";
import { colouring } from "./colouring.js";
import { completion } from "./completion.js";
import { knownNames, setNames } from "./names.js";
import { markedNotes, setNotes, wordAt } from "./notes.js";
import { rootIn } from "./root.js";
import { theme } from "./theme.js";

/** @typedef {ReturnType<typeof createEditor>} Editor */

/** Odd spaces, joiners and invisible operators, which CodeMirror does not show of itself. */
const UNSEEN = /[\u00a0\u2000-\u200d\u202a-\u202f\u205f-\u2064\u2068\u3000]/;
const SCREEN_MARGIN = 4;

/**
 * The one change that turns `old` into `text`. It never parts a surrogate pair.
 * @param {string} old
 * @param {string} text
 */
function difference(old, text) {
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
 * @param {() => void} onUndo
 * @param {() => void} onRedo
 */
function ownersHistory(onUndo, onRedo) {
  /** @type {(act: (() => void) | undefined) => boolean} */
  const run = (act) => {
    act?.();
    return act !== undefined;
  };
  const keys = Object.entries({ "Mod-z": onUndo, "Mod-Shift-z": onRedo, "Mod-y": onRedo });
  return [
    keymap.of(keys.map(([key, act]) => ({ key, run: () => run(act), stopPropagation: true }))),
    EditorView.domEventHandlers({ beforeinput: ({ inputType }) => run({ historyUndo: onUndo, historyRedo: onRedo }[inputType]) }),
  ];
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

/**
 * @param {HTMLElement} host An empty element. The editor brings its own border and height.
 * @param {object} options
 * @param {string} options.text
 * @param {string} options.label The text box's accessible name.
 * @param {(text: string) => void} options.onEdit Follows each change that the reader makes.
 * @param {() => void} options.onUndo
 * @param {() => void} options.onRedo
 */
export function createEditor(host, { text, label, onEdit, onUndo, onRedo }) {
  const view = new EditorView({
    parent: rootIn(host),
    doc: text,
    extensions: [
      ownersHistory(onUndo, onRedo),
      knownNames,
      colouring,
      completion,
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
      EditorView.updateListener.of(({ transactions, state }) => {
        if (transactions.some((made) => made.docChanged && !made.annotation(Transaction.remote))) onEdit(state.doc.toString());
      }),
    ],
  });
  // From outside a shadow root, the page cannot tell typing from its own shortcuts.
  view.dom.addEventListener("keydown", (event) => {
    if (!event.ctrlKey && !event.metaKey && event.key !== "Escape") event.stopPropagation();
  });

  return {
    /**
     * Changes only the part that differs.
     * @param {string} text
     */
    setText(text) {
      const changes = difference(view.state.doc.toString(), view.state.toText(text).toString());
      if (changes.from === changes.to && changes.insert === "") return;
      // Unlike `hasFocus`, this holds while the window is in the background.
      const isFocused = view.root.activeElement === view.contentDOM;
      const selection = isFocused ? { anchor: changes.from + changes.insert.length } : undefined;
      view.dispatch({ changes, selection, scrollIntoView: isFocused, annotations: Transaction.remote.of(true) });
    },

    /**
     * Replaces the earlier notes.
     * @param {import("./notes.js").Note[]} notes
     */
    mark(notes) {
      view.dispatch({ effects: setNotes.of(notes) });
    },

    /**
     * Selects the word at a place.
     * @param {number} line
     * @param {number} column
     */
    goTo(line, column) {
      const { from, to } = wordAt(view.state.doc, line, column);
      view.focus();
      view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
    },

    /** @param {import("./names.js").Name[]} names */
    know(names) {
      view.dispatch({ effects: setNames.of(names) });
    },

    destroy() {
      view.destroy();
    },
  };
}
