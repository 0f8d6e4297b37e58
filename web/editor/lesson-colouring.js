// Colours the lines of a lesson that are in view: its models as the Lab does, and the rest lightly.

import { StateField } from "@codemirror/state";
import { Decoration, EditorView, ViewPlugin } from "@codemirror/view";
import { declaredIn } from "../public/scripts/lessons/declared.js";
import { outline } from "../public/scripts/lessons/outline.js";
import { kindOf } from "./colouring.js";
import { keyOf } from "./names.js";
import { tokensAround } from "./tokens.js";

/** @typedef {import("../public/scripts/lessons/outline.js").Block} Block */
/** @typedef {import("@codemirror/state").Line} Line */

const INLINE = {
  computed: /\{\{[^{}]*\}\}/,
  maths: /\$\$?[^$]+\$\$?/,
  label: /`[^`]+`|\]\([^()]*\)/,
  strong: /\*\*[^*]+\*\*/,
};
const KINDS = Object.keys(INLINE);
const ANY_INLINE = new RegExp(Object.values(INLINE).map(({ source }) => `(${source})`).join("|"), "g");
const PART = /^\s*---/;
const OPTION = /^\s*[a-z]+:/i;
/** A longer line is an image, or a mistake. */
const LONGEST_COLOURED = 5000;

const UNSPELT = Decoration.line({ attributes: { spellcheck: "false" } });
const IN_A_MODEL = Decoration.line({ class: "cm-model", attributes: { spellcheck: "false" } });

const blocks = StateField.define({
  create: ({ doc }) => outline(doc.toString()),
  update: (old, { docChanged, newDoc }) => (docChanged ? outline(newDoc.toString()) : old),
});

/** @type {WeakMap<Block, Map<string, import("./names.js").Name>>} */
const namesOfModels = new WeakMap();

/** @type {(kind: string, from: number, to: number) => import("@codemirror/state").Range<Decoration>} */
const mark = (kind, from, to) => Decoration.mark({ class: `cm-${kind}` }).range(from, to);

/**
 * @param {import("@codemirror/state").Text} doc
 * @param {Line} line
 * @param {Block} model
 */
function modelMarks(doc, line, model) {
  const known = namesOfModels.get(model) ?? new Map(declaredIn(model.body).map((name) => [keyOf(name.name), name]));
  namesOfModels.set(model, known);
  const tokens = tokensAround(doc, line.from);
  return tokens.flatMap((token, index) => {
    const kind = kindOf(token, tokens[index + 1], known);
    return kind ? [mark(kind, token.from, token.to)] : [];
  });
}

/** @param {Line} line */
function proseMarks({ text, from }) {
  return Array.from(text.matchAll(ANY_INLINE), (match) => {
    const [whole, ...groups] = match;
    return mark(KINDS[groups.indexOf(whole)], from + match.index, from + match.index + whole.length);
  });
}

/**
 * @param {import("@codemirror/state").Text} doc
 * @param {Line} line
 * @param {Block | undefined} block The one that it lies in.
 */
function marksOf(doc, line, block) {
  const { text, from, to, number } = line;
  const ground = block?.kind === "model" ? [IN_A_MODEL.range(from)] : [];
  if (!text || text.length > LONGEST_COLOURED) return ground;
  if (!block) return proseMarks(line);
  if (block.kind === "heading") return [mark("strong", from, to)];
  const isFrame = number === block.first || (number === block.last && block.isClosed) || (block.kind !== "model" && PART.test(text));
  if (isFrame) return [...ground, mark("directive", from, to)];
  if (block.kind === "model") return [...ground, ...modelMarks(doc, line, block)];
  if (block.kind === "code") return [UNSPELT.range(from)];
  const isAmongOptions = ["matter", "figure", "exercise"].includes(block.kind) && !block.body.split("\n", number - block.first).some((above) => PART.test(above));
  const key = isAmongOptions && OPTION.exec(text)?.[0];
  return key ? [mark("keyword", from, from + key.length), ...proseMarks(line)] : proseMarks(line);
}

/** @param {EditorView} view */
function colour({ state, viewport }) {
  const { doc } = state;
  const marks = [];
  for (let number = doc.lineAt(viewport.from).number; number <= doc.lineAt(viewport.to).number; number++) {
    const block = state.field(blocks).find(({ first, last }) => first <= number && number <= last);
    marks.push(...marksOf(doc, doc.line(number), block));
  }
  return Decoration.set(marks, true);
}

export const lessonColouring = [
  blocks,
  ViewPlugin.define(
    (view) => ({
      marks: colour(view),
      /** @param {import("@codemirror/view").ViewUpdate} update */
      update({ docChanged, viewportChanged }) {
        if (docChanged || viewportChanged) this.marks = colour(view);
      },
    }),
    { decorations: ({ marks }) => marks },
  ),
  EditorView.theme({
    ".cm-model": { background: "var(--wash)" },
    ".cm-strong": { fontWeight: "700" },
    ".cm-directive": { color: "var(--purple)", fontWeight: "600" },
    ".cm-maths": { color: "var(--blue)" },
    ".cm-computed": { color: "var(--green)" },
  }),
];
