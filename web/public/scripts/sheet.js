// Lays a figure out as one image: its title, pictures, sentence, read-outs, table, verdict and settings.

import { make } from "./dom.js";
import { runsIn, widthOf, wordsIn, wrap } from "./typeset.js";

/** @typedef {import("./typeset.js").Run} Run */
/** @typedef {{ x: number, y: number, runs: Run[] }} Line `y` is its baseline. */
/** @typedef {{ path: string, fill?: string, stroke?: string, thickness?: number, dashes?: number[] }} Shape Its colours are inks' names. */
/** @typedef {{ x: number, y: number, width: number, height: number }} Box */

const PICTURE = { width: 520, height: 360 };
const MARGIN = 24;
const LEADING = 1.42;
const CELL_GAP = 14;
const CELL_PADDING = 5;
const MARKER_WIDTH = 18;
const PANEL_PADDING = 14;
const REASON_INDENT = 88;
const READOUT_GAP = 7;
const LEAST_READOUT_WIDTH = 140;

const TITLE = { size: 20, ink: "text", isBold: true };
const SENTENCE = { size: 17, ink: "text" };
const BODY = { size: 15, ink: "text" };
const NOTE = { size: 14, ink: "muted" };

/** @type {Record<string, { ink: string, dashes: number[] }>} */
const TONES = { stable: { ink: "green", dashes: [] }, undecided: { ink: "gold", dashes: [2, 3] }, unstable: { ink: "orange", dashes: [6, 4] } };

/** @param {number[]} numbers */
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

/** @param {Box} box */
function panel({ x, y, width, height }, radius = 7) {
  const corner = (/** @type {number} */ across, /** @type {number} */ down) => `a${radius} ${radius} 0 0 1 ${across * radius} ${down * radius}`;
  const across = width - 2 * radius;
  const down = height - 2 * radius;
  return `M${x + radius} ${y}h${across}${corner(1, 1)}v${down}${corner(-1, 1)}h${-across}${corner(-1, -1)}v${-down}${corner(1, -1)}z`;
}

/** Parts are added from the top down, and `height` is where the next one goes. */
export class Sheet {
  /** @type {Box[]} */
  pictures = [];
  /** @type {Shape[]} */
  shapes = [];
  /** @type {Line[]} */
  lines = [];
  height = 0.75 * MARGIN;

  /**
   * @param {import("./element.js").FigureHandle} handle
   * @param {Element} container What the figure is drawn in. Its words are read from there, as the reader has them.
   */
  constructor(handle, container) {
    /** @type {import("./element.js").Summary} */
    const { title, pictures } = handle.summary();
    const find = (/** @type {string} */ selector) => container.querySelector(`.findings > ${selector}`);
    this.title = title;
    this.inner = pictures.length > 1 ? 2 * PICTURE.width + MARGIN : 1.5 * PICTURE.width;
    this.width = this.inner + 2 * MARGIN;

    this.#paragraph([{ text: title.replaceAll("'", "’"), style: TITLE }], 0);
    this.#placePictures(pictures.length);
    this.#paragraph(runsIn(find(".sentence"), SENTENCE), 12);
    this.#readouts([...(find(".readouts")?.children ?? [])]);
    const table = find("table");
    if (table instanceof HTMLTableElement) this.#table(table);
    const credit = find(".credit dd");
    if (credit) this.#paragraph([{ text: "Data: ", style: NOTE }, ...runsIn(credit, NOTE)], 8);
    const verdict = find(".verdict");
    if (verdict instanceof HTMLElement) this.#verdict(verdict);
    const changes = handle.changesInWords();
    this.#paragraph(runsIn(make("p", { innerHTML: `From Bionomic${changes && `, with ${changes}`}.` }), NOTE), 14);
    this.height = Math.ceil(this.height + 0.75 * MARGIN);
  }

  /**
   * @param {Run[]} runs
   * @param {number} x
   * @param {number} top
   * @param {number} width
   * @returns {number} Where it ends.
   */
  #write(runs, x, top, width) {
    const size = Math.max(0, ...runs.map(({ style }) => (style.isSymbol ? style.size / 1.1 : style.size)));
    const lines = wrap(runs, width);
    this.lines.push(...lines.map((runs, index) => ({ x, y: top + size * (index * LEADING + 1.04), runs })));
    return top + lines.length * size * LEADING;
  }

  /**
   * @param {Run[]} runs
   * @param {number} spaceAbove
   */
  #paragraph(runs, spaceAbove) {
    this.height = this.#write(runs, MARGIN, this.height + spaceAbove, this.inner);
  }

  /** @param {number} count */
  #placePictures(count) {
    for (let index = 0; index < count; index++) {
      // An odd one out has the first row to itself, as on the page.
      const isAlone = index === 0 && count % 2 === 1;
      const isLeft = isAlone || (count - index) % 2 === 0;
      if (isLeft) this.height += PICTURE.height + MARGIN / 2;
      const x = isLeft ? MARGIN : 2 * MARGIN + PICTURE.width;
      this.pictures.push({ x, y: Math.round(this.height - PICTURE.height), width: isAlone ? this.inner : PICTURE.width, height: PICTURE.height });
    }
  }

  /** @param {Element[]} pairs */
  #readouts(pairs) {
    const perRow = Math.floor(this.inner / LEAST_READOUT_WIDTH);
    for (let first = 0; first < pairs.length; first += perRow) {
      const row = pairs.slice(first, first + perRow);
      const width = (this.inner + READOUT_GAP) / row.length - READOUT_GAP;
      const y = this.height + (first === 0 ? 10 : READOUT_GAP);
      const lefts = row.map((_, index) => MARGIN + index * (width + READOUT_GAP));
      const feet = row.map(({ firstChild, lastChild }, index) => {
        const middle = this.#write(runsIn(firstChild, NOTE), lefts[index] + 11, y + 6, width - 22);
        return this.#write(runsIn(lastChild, { ...TITLE, size: 18 }), lefts[index] + 11, middle, width - 22);
      });
      this.height = Math.max(...feet) + 6;
      this.shapes.push(...lefts.map((x) => ({ path: panel({ x, y, width, height: this.height - y }), fill: "wash" })));
    }
  }

  /**
   * A dot that is full, half full or hollow, as in the pictures.
   * @param {string} stability
   * @param {number} x
   * @param {number} y Its centre's.
   * @param {string} ink
   */
  #marker(stability, x, y, ink) {
    const half = `M${x + 5.5} ${y - 4.5}a4.5 4.5 0 0 1 0 9`;
    this.shapes.push({ path: `${half}a4.5 4.5 0 0 1 0 -9z`, stroke: ink, thickness: 1.75, fill: stability === "stable" ? ink : undefined });
    if (stability === "undecided") this.shapes.push({ path: `${half}z`, fill: ink });
  }

  /** @param {HTMLTableElement} table */
  #table(table) {
    const rows = [...table.rows].map((row, index) => {
      const style = index === 0 ? NOTE : { ...BODY, ink: row.matches(".impossible") ? "muted" : "text" };
      return { stability: row.dataset.stability, ink: style.ink, cells: [...row.cells].map((cell) => runsIn(cell, style)) };
    });
    const indent = rows.some(({ stability }) => stability) ? MARKER_WIDTH : 0;
    const widths = columnWidths(rows.map(({ cells }) => cells), this.inner - indent);
    this.height += 8;
    for (const [index, { stability, ink, cells }] of rows.entries()) {
      if (!widths && index === 0) continue;
      const top = this.height + CELL_PADDING;
      const left = MARGIN + (stability ? indent : 0);
      if (stability) this.#marker(stability, MARGIN, top + 11, ink);
      // With too many columns for the sheet, each row runs on as a paragraph, with the headings in it.
      const space = (/** @type {string} */ text) => ({ text, style: BODY });
      const runOn = () => cells.flatMap((cell, column) => (column === 0 ? cell : [space(";  "), ...rows[0].cells[column], space("\u00A0"), ...cell]));
      const feet = widths
        ? cells.map((cell, column) => this.#write(cell, column === 0 ? left : MARGIN + indent + sum(widths.slice(0, column)), top, widths[column] - CELL_GAP / 2))
        : [this.#write(runOn(), left, top, this.inner - indent)];
      this.height = Math.round(Math.max(...feet) + CELL_PADDING);
      this.shapes.push({ path: `M${MARGIN} ${this.height - 0.5}h${this.inner}`, stroke: index === 0 ? "rule" : "grid" });
    }
  }

  /** @param {HTMLElement} verdict */
  #verdict(verdict) {
    const stability = verdict.dataset.verdict ?? "";
    const { ink, dashes } = TONES[stability];
    const y = this.height + 16;
    const left = MARGIN + PANEL_PADDING;
    const width = this.inner - 2 * PANEL_PADDING;
    this.#marker(stability, left, y + 22.5, ink);
    let foot = this.#write(runsIn(verdict.querySelector(".headline"), { ...SENTENCE, ink, isBold: true }), left + MARKER_WIDTH, y + 10, width - MARKER_WIDTH);
    for (const { firstChild, lastChild } of verdict.querySelectorAll(".reasons > div")) {
      const kind = this.#write(runsIn(firstChild, { ...BODY, ink: "muted" }), left, foot + 4, REASON_INDENT - 4);
      foot = Math.max(kind, this.#write(runsIn(lastChild, BODY), left + REASON_INDENT, foot + 4, width - REASON_INDENT));
    }
    this.height = foot + 11;
    this.shapes.push({ path: panel({ x: MARGIN, y, width: this.inner, height: this.height - y }), stroke: ink, thickness: 1.5, dashes });
  }
}

/**
 * Shares out the width as a browser would: no word is broken, and the longest cells wrap most.
 * @param {Run[][][]} rows
 * @param {number} width
 * @returns {number[] | undefined} Nothing, if the words alone do not fit.
 */
function columnWidths(rows, width) {
  const widest = (/** @type {(cell: Run[]) => Run[][]} */ pieces) =>
    rows[0].map((_, column) => CELL_GAP + Math.max(...rows.flatMap((row) => pieces(row[column] ?? []).map(widthOf))));
  const least = widest(wordsIn);
  const most = widest((cell) => [cell]);
  if (sum(most) <= width) return most.map((each) => (each * width) / sum(most));
  if (sum(least) > width) return undefined;
  const share = (width - sum(least)) / (sum(most) - sum(least));
  return least.map((each, column) => each + share * (most[column] - each));
}
