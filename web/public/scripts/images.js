// A figure as one image: its title, its pictures, and the settings that made them.

import { escapeMarkup, make } from "./dom.js";
import { fetchFile } from "./site.js";

/** @typedef {import("./element.js").FigureHandle} FigureHandle */

const [WIDTH, HEIGHT, MARGIN, LINE, DENSITY] = [520, 360, 24, 21, 2];
const FAMILY = "'Bionomic Sans', 'Bionomic Math', sans-serif";
const [INK, PAPER] = ["#1d2329", "#fdfcf9"];
const FONTS = [
  ["sans-400", 'font-family:"Bionomic Sans"'],
  ["symbol", 'font-family:"Bionomic Symbol";font-style:italic'],
  ["symbol-greek", 'font-family:"Bionomic Symbol";font-style:italic;unicode-range:U+370-3FF'],
  ["math", 'font-family:"Bionomic Math"'],
];

/** @param {HTMLCanvasElement} canvas */
function pen(canvas) {
  return /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
}

/**
 * @param {string} text
 * @param {number} size
 * @param {number} width
 */
function wrap(text, size, width) {
  const ruler = Object.assign(pen(make("canvas")), { font: `${size}px ${FAMILY}` });
  /** @type {string[]} */
  const lines = [];
  for (const word of text.split(" ")) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && ruler.measureText(longer).width <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

/** @param {FigureHandle} handle */
function layOut(handle) {
  /** @type {import("./element.js").Summary} */
  const { title, sentence, pictures } = handle.summary();
  const columns = Math.min(pictures.length, 2);
  const boxes = pictures.map((_, index) => ({
    x: MARGIN + (index % columns) * (WIDTH + MARGIN),
    y: 2.5 * MARGIN + Math.floor(index / columns) * (HEIGHT + MARGIN),
    width: pictures.length === 1 ? 1.5 * WIDTH : WIDTH,
  }));
  const width = boxes[columns - 1].x + boxes[0].width + MARGIN;
  const changes = Object.entries(handle.changes()).map(([name, value]) => `${name} = ${value.slice(0, 40)}`);
  const credit = `From Bionomic${changes.length > 0 ? `, with ${changes.join(", ")}` : ""}.`;
  const top = boxes[boxes.length - 1].y + HEIGHT + 1.2 * MARGIN;
  const notes = [sentence, credit].flatMap((text) => wrap(text, 15, width - 2 * MARGIN));
  const lines = [{ text: title, size: 20, y: 1.6 * MARGIN }, ...notes.map((text, index) => ({ text, size: 15, y: top + index * LINE }))];
  return { title, boxes, lines, width, height: Math.round(top + notes.length * LINE) };
}

/**
 * @param {FigureHandle} handle
 * @returns {Promise<Blob>}
 */
export function toPng(handle) {
  const { boxes, lines, width, height } = layOut(handle);
  const sheet = make("canvas", { width: DENSITY * width, height: DENSITY * height });
  const context = pen(sheet);
  context.scale(DENSITY, DENSITY);
  context.fillStyle = PAPER;
  context.fillRect(0, 0, width, height);
  boxes.forEach((box, index) => {
    const picture = make("canvas");
    handle.paint(index, picture, box.width, HEIGHT, DENSITY);
    context.drawImage(picture, box.x, box.y, box.width, HEIGHT);
  });
  for (const { text, size, y } of lines) Object.assign(context, { fillStyle: INK, font: `${size}px ${FAMILY}` }).fillText(text, MARGIN, y);
  return new Promise((resolve, reject) => sheet.toBlob((blob) => (blob ? resolve(blob) : reject(new Error("The browser made no image.")))));
}

/** @param {string[]} font */
async function fontFace([name, description]) {
  const bytes = new Uint8Array(await (await fetchFile(`fonts/${name}.woff2`)).arrayBuffer());
  return `@font-face{${description};src:url(data:font/woff2;base64,${btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""))})}`;
}

/** @param {FigureHandle} handle */
export async function toSvg(handle) {
  const { title, boxes, lines, width, height } = layOut(handle);
  const parts = [
    `<rect width="100%" height="100%" fill="${PAPER}"/>`,
    ...boxes.map((box, index) => `<g transform="translate(${box.x} ${box.y})">${handle.svg(index, box.width, HEIGHT)}</g>`),
    ...lines.map(({ text, size, y }) => `<text x="${MARGIN}" y="${y}" font-size="${size}" font-family="${FAMILY}" fill="${INK}">${escapeMarkup(text)}</text>`),
  ];
  const style = (await Promise.all(FONTS.map(fontFace))).join("");
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img">
<title>${escapeMarkup(title)}</title><style>${style}</style>${parts.join("\n")}</svg>`;
  // XML has no way to write a control character, and a model's labels may hold one.
  return new Blob([svg.replace(/(?!\n)\p{Cc}|[\uFFFE\uFFFF]/gu, " ")], { type: "image/svg+xml" });
}
