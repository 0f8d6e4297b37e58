// Gives each word in view the class of its kind.

import { Decoration, ViewPlugin } from "@codemirror/view";
import { keyOf, knownNames } from "./names.js";
import { tokensAround } from "./tokens.js";
import { FUNCTIONS } from "./words.js";

/** @typedef {import("./tokens.js").Token} Token */

/**
 * A declared name wins over a built-in one.
 * @param {Token} token
 * @param {Token | undefined} next
 * @param {Map<string, import("./names.js").Name>} known
 */
export function kindOf({ kind, text }, next, known) {
  if (kind !== "name") return kind === "symbol" ? undefined : kind;
  const key = keyOf(text);
  if (known.has(key)) return known.get(key)?.kind;
  if (FUNCTIONS.has(key)) return "function";
  const isRate = key.startsWith("d") && next?.text === "/" && known.get(key.slice(1))?.kind === "variable";
  return isRate ? "variable" : undefined;
}

/** @param {import("@codemirror/view").EditorView} view */
function colour({ state, visibleRanges }) {
  const known = state.field(knownNames);
  const marks = [];
  for (const { from, to } of visibleRanges) {
    for (let position = from; position <= to; position = state.doc.lineAt(position).to + 1) {
      const tokens = tokensAround(state.doc, position);
      for (const [index, token] of tokens.entries()) {
        const kind = token.to > from && token.from < to && kindOf(token, tokens[index + 1], known);
        if (kind) marks.push(Decoration.mark({ class: `cm-${kind}` }).range(Math.max(token.from, from), Math.min(token.to, to)));
      }
    }
  }
  return Decoration.set(marks);
}

export const colouring = ViewPlugin.define(
  (view) => ({
    marks: colour(view),
    /** @param {import("@codemirror/view").ViewUpdate} update */
    update({ docChanged, viewportChanged, startState, state }) {
      if (docChanged || viewportChanged || startState.field(knownNames) !== state.field(knownNames)) this.marks = colour(view);
    },
  }),
  { decorations: ({ marks }) => marks },
);
