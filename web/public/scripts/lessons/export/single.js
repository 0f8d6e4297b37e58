// A lesson as one HTML file. From file://, a browser fetches nothing, so everything is inside.

import { escapeMarkup } from "../../dom.js";
import { withCarried } from "../carried.js";
import { bookNotes, found, missingImage } from "./beside.js";
import { partsFor } from "./kit.js";
import { dataScript, embedBody, lessonBody, wholePage } from "./markup.js";
import { base64, deflate, utf8 } from "./pack.js";

/** The fonts that a figure's SVG takes with it. */
const FOR_FIGURES = /^fonts\/(sans|symbol|math)/;

/** @type {(type: string, bytes: Uint8Array) => Promise<string>} */
const dataUrl = async (type, bytes) => `data:${type};base64,${await base64(bytes)}`;

/**
 * A browser tells one kind of bitmap from another by its bytes, but must be told of an SVG.
 * @param {string} address
 */
function typeOf(address) {
  const ending = /\.(svg|jpe?g|gif|webp|avif)$/i.exec(address.split(/[?#]/)[0])?.[1].toLowerCase() ?? "png";
  return `image/${{ svg: "svg+xml", jpg: "jpeg" }[ending] ?? ending}`;
}

/**
 * @param {Iterable<[string, Uint8Array]>} files
 * @param {(path: string, bytes: Uint8Array) => Promise<string>} encode
 */
async function encoded(files, encode) {
  /** @type {Map<string, string>} */
  const texts = new Map();
  for (const [path, bytes] of files) texts.set(path, await encode(path, bytes));
  return texts;
}

/**
 * @param {import("./prepare.js").Prepared} lesson
 * @param {import("./beside.js").Given} [given]
 */
export async function toSingleFile(lesson, given) {
  const images = await encoded(found(lesson.images, given), (address, bytes) => dataUrl(typeOf(address), bytes));
  const absent = { images: lesson.images.filter((address) => !images.has(address)), links: [] };
  const { kit, css, fonts, wasms, scripts } = await partsFor(lesson);
  const urls = await encoded(fonts, (_, bytes) => dataUrl("font/woff2", bytes));
  urls.set("icon.svg", await dataUrl("image/svg+xml", utf8(kit.icon)));
  const carried = [...wasms, ...[...fonts].filter(([path]) => FOR_FIGURES.test(path))];
  const files = await encoded(carried, async (_, bytes) => base64(await deflate(bytes)));

  const hashes = [kit.early, ...scripts].map(({ hash }) => `'${hash}'`).join(" ");
  const policy = `default-src 'none'; script-src ${hashes} 'wasm-unsafe-eval'; worker-src blob:; style-src 'unsafe-inline'; font-src data:; img-src data:; frame-src 'self' file:`;
  const head = `<link rel="icon" href="${urls.get("icon.svg")}"><script>${kit.early.code}</script>
<style>${css.replace(/url\("?([\w/.-]+)"?\)/g, (_, path) => `url(${urls.get(path)})`)}</style>`;
  const body = [
    lessonBody(lesson, withCarried(lesson.html, absent, images), { absent }),
    `<template>${escapeMarkup(kit.licences)}</template>`,
    dataScript("book", { book: lesson.book, embed: "?page=embed", embedBody: embedBody(lesson, kit), files: Object.fromEntries(files) }),
    ...scripts.map(({ code }) => `<script data-for-workers>${code}</script>`),
  ];
  const links = lesson.links.map((address) => `“${address}” is not in the file, so its link works only if you hand that out beside it.`);
  return {
    bytes: utf8(wholePage(lesson, { kind: "lesson", policy, head, body: body.join("\n") })),
    notes: [...absent.images.map(missingImage), ...links, ...bookNotes(lesson)],
  };
}
