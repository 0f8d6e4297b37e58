// Faults and warnings, each at its place.

import { RangeSet, StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, GutterMarker, WidgetType, gutterLineClass, hoverTooltip } from "@codemirror/view";
import { make } from "../public/scripts/dom.js";

/** @typedef {{ line: number, column: number, message: string, isFault: boolean }} Note Lines and columns count characters, from 1. */
/** @typedef {{ from: number, to: number, message: string, className: string }} Placed */

const FAULT = "cm-fault";
const WARNING = "cm-warning";
const WORD = /^(?:\\?[\p{L}\p{N}_.]+|\([\p{L}\p{N}.]+\)|.)/su;

/**
 * The word at a place, in UTF-16 units. It is empty at the end of a line.
 * @param {import("@codemirror/state").Text} doc
 * @param {number} line
 * @param {number} column
 */
export function wordAt(doc, line, column) {
  if (line > doc.lines) return { from: doc.length, to: doc.length };
  const { from: start, text } = doc.line(line >= 1 ? Math.floor(line) : 1);
  let offset = 0;
  for (let count = 1; count < column && offset < text.length; count += 1) offset += Number(text.codePointAt(offset)) > 0xffff ? 2 : 1;
  const from = start + offset;
  return { from, to: from + (WORD.exec(text.slice(offset))?.[0].length ?? 0) };
}

/** Something to underline where there is no word. */
class Blank extends WidgetType {
  /** @param {string} className */
  constructor(className) {
    super();
    this.className = className;
  }

  /** @param {Blank} other */
  eq(other) {
    return other.className === this.className;
  }

  toDOM() {
    return make("span", { className: `cm-blank ${this.className}` });
  }

  ignoreEvent() {
    return false;
  }
}

class LineNumber extends GutterMarker {
  /** @param {string} className */
  constructor(className) {
    super();
    this.elementClass = `${className}-line`;
  }
}

/** @type {import("@codemirror/state").StateEffectType<Note[]>} */
export const setNotes = StateEffect.define();

/** @type {StateField<Placed[]>} */
const placed = StateField.define({
  create: () => /** @type {Placed[]} */ ([]),
  update(old, { effects, changes, newDoc }) {
    const notes = effects.find((effect) => effect.is(setNotes))?.value;
    if (notes) return notes.map(({ line, column, message, isFault }) => ({ ...wordAt(newDoc, line, column), message, className: isFault ? FAULT : WARNING }));
    if (changes.empty) return old;
    return old.map((note) => {
      const from = changes.mapPos(note.from, 1);
      return { ...note, from, to: Math.max(from, changes.mapPos(note.to, -1)) };
    });
  },
});

/** @param {Placed} note */
function underline({ from, to, className }) {
  return from < to ? Decoration.mark({ class: className }).range(from, to) : Decoration.widget({ widget: new Blank(className), side: 1 }).range(from);
}

/** @type {import("@codemirror/view").HoverTooltipSource} */
function messagesAt({ state }, position) {
  const notes = state.field(placed).filter(({ from, to }) => from <= position && position <= to);
  if (notes.length === 0) return null;
  const create = () => ({ dom: make("div", { className: "cm-messages" }, ...notes.map(({ message }) => make("div", {}, message))) });
  return { pos: notes[0].from, end: notes[0].to, create };
}

export const markedNotes = [
  placed,
  EditorView.outerDecorations.compute([placed], (state) => Decoration.set(state.field(placed).map(underline), true)),
  gutterLineClass.compute([placed], (state) => {
    const markers = state.field(placed).map(({ from, className }) => new LineNumber(className).range(state.doc.lineAt(from).from));
    return RangeSet.of(markers, true);
  }),
  EditorView.contentAttributes.compute([placed], (state) => ({ "aria-invalid": String(state.field(placed).some(({ className }) => className === FAULT)) })),
  hoverTooltip(messagesAt, { hideOn: ({ startState, state }) => startState.field(placed) !== state.field(placed) }),
];
