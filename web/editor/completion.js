// Offers to finish a word. Nothing is chosen until the reader chooses it, so Enter still makes a new line.

import { acceptCompletion, autocompletion, currentCompletions, moveCompletionSelection, selectedCompletion } from "@codemirror/autocomplete";
import { keymap } from "@codemirror/view";
import { keyOf, knownNames } from "./names.js";
import { tokensAround } from "./tokens.js";
import { CONSTANTS, FUNCTIONS, KEYWORDS } from "./words.js";

/**
 * @param {import("@codemirror/autocomplete").CompletionContext} context
 * @returns {import("@codemirror/autocomplete").CompletionResult | null}
 */
function offer({ state, pos, explicit }) {
  const tokens = tokensAround(state.doc, pos);
  const before = tokens.findLast(({ from }) => from < pos);
  const touched = before && before.to >= pos ? before : undefined;
  if (touched?.kind === "comment" || touched?.kind === "label") return null;
  const word = touched?.kind === "name" || touched?.kind === "keyword" ? touched : undefined;
  const known = state.field(knownNames);
  const isFirst = word ? word.isFirst : !before || before.text === ";";
  const builtIn = isFirst ? KEYWORDS : FUNCTIONS;

  // After a whole word, a list would only take Tab and the arrows from their usual work.
  const isWhole = (/** @type {string} */ key) => known.has(key) || builtIn.has(key) || CONSTANTS.has(key);
  if (!explicit && (word?.to !== pos || isWhole(keyOf(word.text)))) return null;

  const options = [
    ...Array.from(known.values(), ({ name, kind, label }) => ({ label: name, detail: label && label !== name ? label : kind, type: kind, boost: 1 })),
    ...[...builtIn].filter(([label]) => !known.has(label)).map(([label, detail]) => ({ label, detail, type: isFirst ? "keyword" : "function" })),
  ];
  return { from: word?.from ?? pos, options, update: (_result, _from, _to, context) => offer(context) };
}

/** @type {import("@codemirror/view").Command} */
function acceptChosenOrFirst(view) {
  if (currentCompletions(view.state).length === 0) return false;
  if (!selectedCompletion(view.state)) moveCompletionSelection(true)(view);
  return acceptCompletion(view);
}

export const completion = [
  autocompletion({
    override: [offer],
    selectOnOpen: false,
    interactionDelay: 0,
    filterStrict: true,
    icons: false,
    optionClass: ({ type }) => `cm-${type}`,
  }),
  keymap.of([{ key: "Tab", run: acceptChosenOrFirst }]),
];
