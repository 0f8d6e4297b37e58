// Breaks a figure's words into lines for an image, with their symbols, subscripts and colours.

import { make } from "./dom.js";

/** @typedef {{ size: number, ink: string, isBold?: boolean, isSymbol?: boolean, drop?: number }} Style `drop` lowers a subscript. */
/** @typedef {{ text: string, style: Style }} Run */

const SANS = "'Bionomic Sans', 'Bionomic Math', sans-serif";
const SYMBOL = "'Bionomic Symbol', serif";

const ruler = /** @type {CanvasRenderingContext2D} */ (make("canvas").getContext("2d"));

/** @param {Style} style */
export function faceOf({ size, isBold, isSymbol }) {
  return { slant: isSymbol ? "italic" : "normal", weight: isBold && !isSymbol ? 600 : 400, size, family: isSymbol ? SYMBOL : SANS };
}

/** @param {Style} style */
export function fontOf(style) {
  const { slant, weight, size, family } = faceOf(style);
  return `${slant} ${weight} ${size}px ${family}`;
}

/** @param {Run[]} runs */
export function widthOf(runs) {
  return runs.reduce((sum, { text, style }) => sum + Object.assign(ruler, { font: fontOf(style) }).measureText(text).width, 0);
}

/**
 * The text of a node that `kit::html` wrote. A cell's spare copy of its heading is left out.
 * @param {Node | null} node
 * @param {Style} style
 * @returns {Run[]}
 */
export function runsIn(node, style) {
  if (!(node instanceof Element)) return node?.textContent ? [{ text: node.textContent.replace(/[\t\n\r]/g, " "), style }] : [];
  if (node.matches(".head")) return [];
  let own = style;
  if (node.matches("var")) own = { ...style, size: 1.1 * style.size, ink: node.className || style.ink, isSymbol: true };
  if (node.matches("sub")) own = { ...style, size: 0.66 * style.size, drop: 0.19 * style.size, isSymbol: false };
  return [...node.childNodes].flatMap((child) => runsIn(child, own));
}

/**
 * What a line may not break within. Each keeps the space that follows it.
 * @param {Run[]} runs
 */
export function wordsIn(runs) {
  /** @type {Run[][]} */
  const words = [[]];
  for (const { text, style } of runs) {
    for (const piece of text.split(/( +)/).filter(Boolean)) {
      words[words.length - 1].push({ text: piece, style });
      if (piece.startsWith(" ")) words.push([]);
    }
  }
  return words;
}

/**
 * @param {Run[]} runs
 * @param {number} width
 * @returns {Run[][]}
 */
export function wrap(runs, width) {
  const inked = (/** @type {Run[]} */ word) => widthOf(word.filter(({ text }) => !text.startsWith(" ")));
  const letters = (/** @type {Run[]} */ word) => word.flatMap(({ text, style }) => [...text].map((letter) => [{ text: letter, style }]));
  /** @type {Run[][]} */
  const lines = [[]];
  let used = 0;
  for (const word of wordsIn(runs).flatMap((word) => (inked(word) > width ? letters(word) : [word]))) {
    if (used > 0 && word.length > 0 && used + inked(word) > width) {
      lines.push([]);
      used = 0;
    }
    used += widthOf(word);
    const line = lines[lines.length - 1];
    for (const run of word) {
      const last = line.at(-1);
      if (last?.style === run.style) last.text += run.text;
      else line.push({ ...run });
    }
  }
  return lines.filter((line) => line.length > 0);
}
