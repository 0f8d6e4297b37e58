// A text box for the model language. Its owner keeps the history, and reads the model.

import { Transaction } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";
import { basics, difference, keepKeysIn } from "./basics.js";
import { colouring } from "./colouring.js";
import { completion } from "./completion.js";
import { knownNames, setNames } from "./names.js";
import { setNotes, wordAt } from "./notes.js";
import { rootIn } from "./root.js";

/** @typedef {ReturnType<typeof createEditor>} Editor */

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
      basics(label),
      EditorView.updateListener.of(({ transactions, state }) => {
        if (transactions.some((made) => made.docChanged && !made.annotation(Transaction.remote))) onEdit(state.doc.toString());
      }),
    ],
  });
  keepKeysIn(view);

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
