// Paints a figure's sheet as a PNG or an SVG, in the light theme.

import { escapeMarkup, make } from "./dom.js";
import { Sheet } from "./sheet.js";
import { fetchFile } from "./site.js";
import { faceOf, fontOf, widthOf } from "./typeset.js";

/** @typedef {import("./element.js").FigureHandle} FigureHandle */

const DENSITY = 2;
/** Safari paints no larger canvas. */
const MOST_PIXELS = 16_000_000;
const FONTS = [
  ["sans-400", 'font-family:"Bionomic Sans"'],
  ["sans-600", 'font-family:"Bionomic Sans";font-weight:600'],
  ["symbol", 'font-family:"Bionomic Symbol";font-style:italic'],
  ["symbol-greek", 'font-family:"Bionomic Symbol";font-style:italic;unicode-range:U+370-3FF'],
  ["math", 'font-family:"Bionomic Math"'],
];

/**
 * @param {FigureHandle} handle
 * @param {Element} container
 */
async function layOut(handle, container) {
  // Words that the page hides have not asked for their fonts.
  const fonts = [{}, { isBold: true }, { isSymbol: true }].map((style) => fontOf({ size: 16, ink: "text", ...style }));
  await Promise.allSettled(fonts.map((font) => document.fonts.load(font, "xθ≤")));
  return new Sheet(handle, container);
}

/** @param {FigureHandle} handle */
function palette(handle) {
  return (/** @type {string | undefined} */ ink) => {
    const channels = ink && handle.ink(ink);
    return channels ? `#${Array.from(channels, (channel) => channel.toString(16).padStart(2, "0")).join("")}` : "none";
  };
}

/**
 * @param {FigureHandle} handle
 * @param {Element} container
 * @returns {Promise<Blob>}
 */
export async function toPng(handle, container) {
  const { pictures, shapes, lines, width, height } = await layOut(handle, container);
  const colour = palette(handle);
  const density = Math.min(DENSITY, Math.sqrt(MOST_PIXELS / (width * height)));
  const canvas = make("canvas", { width: density * width, height: density * height });
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.scale(density, density);
  Object.assign(pen, { fillStyle: colour("paper") }).fillRect(0, 0, width, height);
  pictures.forEach((box, index) => {
    const picture = make("canvas");
    handle.paint(index, picture, box.width, box.height, density);
    pen.drawImage(picture, box.x, box.y, box.width, box.height);
  });
  for (const { path, fill, stroke, thickness = 1, dashes = [] } of shapes) {
    pen.setLineDash(dashes);
    if (fill) Object.assign(pen, { fillStyle: colour(fill) }).fill(new Path2D(path));
    if (stroke) Object.assign(pen, { strokeStyle: colour(stroke), lineWidth: thickness }).stroke(new Path2D(path));
  }
  for (const { x, y, runs } of lines) {
    runs.forEach(({ text, style }, index) => {
      const left = x + widthOf(runs.slice(0, index));
      Object.assign(pen, { fillStyle: colour(style.ink), font: fontOf(style) }).fillText(text, left, y + (style.drop ?? 0));
    });
  }
  return new Promise((resolve, reject) => canvas.toBlob((blob) => (blob ? resolve(blob) : reject(new Error("The browser made no image.")))));
}

/** @param {string[]} font */
async function fontFace([name, description]) {
  const bytes = new Uint8Array(await (await fetchFile(`fonts/${name}.woff2`)).arrayBuffer());
  return `@font-face{${description};src:url(data:font/woff2;base64,${btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""))})}`;
}

/** @param {number} length */
const brief = (length) => +length.toFixed(2);

/**
 * One element to a line, so that it can be searched and edited, and closes up in another font.
 * @param {import("./sheet.js").Line} line
 * @param {(ink: string) => string} colour
 */
function svgLine({ x, y, runs }, colour) {
  const spans = runs.map(({ text, style }, index) => {
    const { slant, weight, size, family } = faceOf(style);
    const step = (style.drop ?? 0) - (runs[index - 1]?.style.drop ?? 0);
    const font = `font-family="${family}" font-size="${brief(size)}" font-style="${slant}" font-weight="${weight}"`;
    return `<tspan ${font} fill="${colour(style.ink)}"${step ? ` dy="${brief(step)}"` : ""}>${escapeMarkup(text)}</tspan>`;
  });
  return `<text x="${brief(x)}" y="${brief(y)}" xml:space="preserve">${spans.join("")}</text>`;
}

/**
 * @param {FigureHandle} handle
 * @param {Element} container
 */
export async function toSvg(handle, container) {
  const { title, pictures, shapes, lines, width, height } = await layOut(handle, container);
  const colour = palette(handle);
  const parts = [
    `<rect width="100%" height="100%" fill="${colour("paper")}"/>`,
    ...pictures.map((box, index) => `<g transform="translate(${box.x} ${box.y})">${handle.svg(index, box.width, box.height)}</g>`),
    ...shapes.map(
      ({ path, fill, stroke, thickness = 1, dashes = [] }) =>
        `<path d="${path}" fill="${colour(fill)}" stroke="${colour(stroke)}" stroke-width="${thickness}" stroke-dasharray="${dashes.join(" ") || "none"}"/>`,
    ),
    `<g id="words">${lines.map((line) => svgLine(line, colour)).join("\n")}</g>`,
  ];
  const style = (await Promise.all(FONTS.map(fontFace))).join("");
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img">
<title>${escapeMarkup(title)}</title><style>${style}</style>${parts.join("\n")}</svg>`;
  // XML has no way to write a control character, and a model's labels may hold one.
  return new Blob([svg.replace(/(?!\n)\p{Cc}|[\uFFFE\uFFFF]/gu, " ")], { type: "image/svg+xml" });
}
