// A figure's numbers, as tables and as CSV.

import { make, showDialog } from "./dom.js";

/** @typedef {import("./element.js").FigureHandle} FigureHandle */
/** @typedef {{ name: string, columns: string[], rows: number[][] }} Series */

const MOST_ROWS_SHOWN = 100;

/**
 * @param {FigureHandle} handle
 * @param {number} picture
 * @returns {Series[]}
 */
function seriesOf(handle, picture) {
  /** @type {{ name: string, columns: string[], values: Float64Array }[]} */
  const all = handle.data(picture);
  return all.map(({ name, columns, values }) => {
    const row = (/** @type {number} */ index) => [...values.subarray(index * columns.length, (index + 1) * columns.length)];
    const rows = Array.from({ length: values.length / columns.length }, (_, index) => row(index));
    return { name, columns, rows: rows.filter((cells) => cells.every(Number.isFinite)) };
  });
}

/** @param {string | number | null} value */
function cell(value) {
  if (typeof value !== "string") return String(value ?? "");
  // A spreadsheet would run text that opens like a formula.
  const text = value.replace(/^(?=\s*[=+\-@])/, "'");
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** @param {FigureHandle} handle */
export function toCsv(handle) {
  /** @type {import("./element.js").Summary} */
  const { params, results, pictures } = handle.summary();
  const header = ["part", "series", "x", "y", "z", "x_label", "y_label", "z_label"];
  const padded = (/** @type {(string | number | null)[]} */ cells, length = 3) => Array.from({ length }, (_, index) => cells[index] ?? null);
  const rows = [
    header,
    ...Object.entries(params).map(([name, value]) => ["parameter", name, value]),
    ...Object.entries(results).map(([name, value]) => ["result", name, value]),
    ...pictures.flatMap((_, index) =>
      seriesOf(handle, index).flatMap(({ name, columns, rows }) => rows.map((row) => [`picture ${index + 1}`, name, ...padded(row), ...columns])),
    ),
  ];
  // Without the byte-order mark, Excel misreads Greek letters.
  return new Blob(["\uFEFF", ...rows.map((row) => `${padded(row, header.length).map(cell).join(",")}\r\n`)], { type: "text/csv" });
}

/** @param {Series} series */
function table({ name, columns, rows }) {
  const stride = Math.ceil(rows.length / MOST_ROWS_SHOWN);
  const shown = rows.filter((_, index) => index % stride === 0 || index === rows.length - 1);
  const count = stride > 1 ? `${shown.length} of ${rows.length} points` : `${rows.length} point${rows.length === 1 ? "" : "s"}`;
  const head = make("tr", {}, ...columns.map((column) => make("th", { scope: "col" }, column || "value")));
  const body = shown.map((row) => make("tr", {}, ...row.map((value) => make("td", {}, String(+value.toPrecision(6)).replace("-", "−")))));
  const contents = make("table", { className: "results" }, make("caption", {}, name), make("thead", {}, head), make("tbody", {}, ...body));
  return make("details", {}, make("summary", {}, `${name} (${count})`), contents);
}

/** @type {import("./actions.js").Action} */
export function showData(element, handle) {
  /** @type {import("./element.js").Summary} */
  const { title, sentence, pictures } = handle.summary();
  const sections = pictures.flatMap((description, index) => {
    const tables = seriesOf(handle, index).filter(({ rows }) => rows.length > 0).map(table);
    return [make("h3", {}, description), ...tables];
  });
  const dialog = showDialog(element.container, `Data: ${title}`, make("p", {}, `${sentence} The CSV has every point, in full.`), ...sections);
  dialog.querySelector("details")?.setAttribute("open", "");
}
