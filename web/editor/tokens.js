// Enough of the language to colour a line. The engine does the reading.

import { KEYWORDS } from "./words.js";

/**
 * @typedef {object} Token
 * @property {string} kind "keyword", or a name in PATTERNS.
 * @property {string} text
 * @property {number} from
 * @property {number} to
 * @property {boolean} isFirst It opens a statement.
 */

const PATTERNS = {
  comment: /(?:#|\/\/|^\s*%).*|\/\*.*?(?:\*\/|$)|\(\*.*?(?:\*\)|$)/,
  label: /["“”„][^"“”„]*["“”„]?/,
  number: /(?:\d|\.\d)[\d.]*(?:[eE][-+−]?\d+)?/,
  name: /[\p{Lu}\p{Ll}\p{Lo}_][\p{Lu}\p{Ll}\p{Lo}_\d₀-₉]*/u,
  symbol: /\S/,
};
const KINDS = Object.keys(PATTERNS);
const TOKEN = new RegExp(Object.values(PATTERNS).map(({ source }) => `(${source})`).join("|"), "gsu");
/** After one of these, a statement goes on to the next line. */
const UNFINISHED = /^[-−+*×·/^=<>,([{\\]$/;

/**
 * No word is reserved, so `time = 3` has no keyword.
 * @param {Token} token
 * @param {Token | undefined} next
 */
function isKeyword({ text, isFirst }, next) {
  if (!isFirst || !KEYWORDS.has(text)) return false;
  return next?.kind !== "symbol" || next.text === { time: "[", when: "(" }[text];
}

/**
 * @param {import("@codemirror/state").Line} line
 * @returns {Token[]}
 */
function split(line) {
  return Array.from(line.text.matchAll(TOKEN), (match) => {
    const [text, ...groups] = match;
    const from = line.from + match.index;
    return { kind: KINDS[groups.indexOf(text)], text, from, to: from + text.length, isFirst: false };
  });
}

/**
 * The tokens of the line that holds `position`.
 * @param {import("@codemirror/state").Text} doc
 * @param {number} position
 */
export function tokensAround(doc, position) {
  const line = doc.lineAt(position);
  const above = line.number > 1 ? split(doc.line(line.number - 1)).findLast(({ kind }) => kind !== "comment") : undefined;
  const tokens = split(line);
  for (const [index, token] of tokens.entries()) {
    token.isFirst = index === 0 ? !UNFINISHED.test(above?.text ?? "") : tokens[index - 1].text === ";";
    if (isKeyword(token, tokens[index + 1])) token.kind = "keyword";
    if (token.text === "in" && tokens[index - 2]?.text === "for") token.kind = tokens[index - 2].kind = "keyword";
  }
  return tokens;
}
