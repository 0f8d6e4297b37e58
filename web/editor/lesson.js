// A text box for a lesson.

import { history, historyKeymap, isolateHistory, redo, undo } from "@codemirror/commands";
import { EditorState, Transaction } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";
import { basics, difference, keepKeysIn } from "./basics.js";
import { lessonColouring } from "./lesson-colouring.js";
import { setNotes, wordAt } from "./notes.js";
import { rootIn } from "./root.js";

/** @typedef {ReturnType<typeof createLessonEditor>} LessonEditor */

const fillsItsHost = EditorView.theme({ "&": { height: "100%", maxHeight: "none" }, ".cm-content": { paddingBottom: "3rem" } });

/**
 * @param {HTMLElement} host An empty element, which has a height.
 * @param {object} options
 * @param {string} options.label The text box's accessible name.
 * @param {(text: string) => void} options.onEdit Follows each change that the writer makes.
 */
export function createLessonEditor(host, { label, onEdit }) {
  const extensions = [
    history(),
    keymap.of(historyKeymap),
    lessonColouring,
    fillsItsHost,
    basics(label),
    EditorView.contentAttributes.of({ spellcheck: "true" }),
    EditorView.updateListener.of(({ transactions, state }) => {
      if (transactions.some((made) => made.docChanged && !made.annotation(Transaction.remote))) onEdit(state.doc.toString());
    }),
  ];
  const view = new EditorView({ parent: rootIn(host), extensions });
  keepKeysIn(view);

  return {
    scroller: view.scrollDOM,
    undo: () => undo(view),
    redo: () => redo(view),
    focus: () => view.focus(),
    caretLine: () => view.state.doc.lineAt(view.state.selection.main.head).number,

    /**
     * How far down the scroller a line starts. The line after the last is the foot.
     * @param {number} line
     */
    topOf: (line) => (line > view.state.doc.lines ? view.contentHeight : view.lineBlockAt(view.state.doc.line(line).from).top),

    /**
     * Another lesson, with a history of its own.
     * @param {string} text
     */
    open(text) {
      view.setState(EditorState.create({ doc: text, extensions }));
      view.scrollDOM.scrollTop = 0;
    },

    /**
     * Takes up a change that was made elsewhere. It can be undone, and the caret keeps its place.
     * @param {string} text
     */
    takeUp(text) {
      const changes = difference(view.state.doc.toString(), view.state.toText(text).toString());
      view.dispatch({ changes, annotations: [Transaction.remote.of(true), isolateHistory.of("full")] });
    },

    /**
     * Puts a block after a line, with an empty line on each side.
     * @param {number} line
     * @param {string} block
     */
    insertAfter(line, block) {
      const { doc } = view.state;
      const { to, text, number } = doc.line(Math.min(line, doc.lines));
      const before = text.trim() ? "\n\n" : "\n";
      const after = number < doc.lines && !doc.line(number + 1).text.trim() ? "" : "\n";
      const end = to + before.length + block.length;
      view.focus();
      view.dispatch({
        changes: { from: to, insert: before + block + after },
        selection: { anchor: end },
        effects: EditorView.scrollIntoView(end, { y: "center" }),
        annotations: isolateHistory.of("full"),
      });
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
      view.dispatch({ selection: { anchor: from, head: to }, effects: EditorView.scrollIntoView(from, { y: "center" }) });
    },
  };
}
