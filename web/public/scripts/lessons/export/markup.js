// The HTML that an exported lesson has around it, in one file or in a folder.

import { escapeMarkup } from "../../dom.js";

/** @typedef {import("./prepare.js").Prepared} Prepared */

/**
 * With no `<` in it, nothing in the JSON can end its element or open a comment.
 * @param {"lesson" | "book"} id The compiler keeps these from a lesson's headings.
 * @param {unknown} value
 */
export function dataScript(id, value) {
  return `<script type="application/json" id="${id}">${JSON.stringify(value).replaceAll("<", "\\u003c")}</script>`;
}

/** @param {Prepared} lesson */
const moduleOf = ({ module }) => `data-bionomic-module="${module}"`;

/**
 * @param {Prepared} lesson
 * @param {{ kind: "lesson" | "embed", policy: string, head: string, body: string }} parts
 */
export function wholePage({ title, summary, book }, { kind, policy, head, body }) {
  return `<!doctype html>
<html lang="en-GB"${book ? "" : " data-bookless"}><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}; base-uri 'none'; form-action 'none'">
<meta name="viewport" content="width=device-width, initial-scale=1"><meta name="generator" content="Bionomic">
<title>${escapeMarkup(title || "A lesson")}</title><meta name="description" content="${escapeMarkup(summary)}">
${head}
</head><body class="${kind === "lesson" ? "chapter-page lesson-page" : "embed-page"}">${body}
</body></html>
`;
}

/**
 * @param {Prepared} lesson
 * @param {string} html
 * @param {import("../source.js").Carried} carried
 * @param {string} [more] For the foot of the page.
 */
export function lessonBody(lesson, html, carried, more = "") {
  const brand = lesson.book ? `<a class="brand" href="${escapeMarkup(lesson.book)}">Bionomic</a>` : '<span class="brand">Bionomic</span>';
  return `<a class="skip" href="#main">Skip to the text</a>
<header class="masthead">${brand}<button class="quiet present" type="button" aria-keyshortcuts="P">Present</button><button class="quiet theme" type="button" aria-pressed="false">Dark</button></header>
<main id="main"><div class="notices"><p class="foreign">This lesson was made with Bionomic, and is not part of the book. The book’s authors have not checked it.</p>
<noscript><p>Its pictures and exercises need JavaScript.</p></noscript></div>
<div class="lesson" ${moduleOf(lesson)}>${html}</div></main>
<footer class="colophon"><p>Bionomic computes everything on your own machine${carried.isScorm ? ", and sends only your progress, to your course" : ", and sends nothing anywhere"}. Its code is under the MIT licence; this lesson belongs to whoever wrote it.${more}</p>
<p class="shortcut"><label><input type="checkbox" checked> The P key starts the slides</label></p></footer>
${dataScript("lesson", { text: lesson.text, root: lesson.book, base: "", ...carried })}`;
}

/**
 * @param {Prepared} lesson
 * @param {import("./kit.js").Kit} kit
 */
export function embedBody(lesson, { origins }) {
  const credit = (/** @type {string[]} */ [chapter, name]) => {
    const home = lesson.book ? `<a href="${escapeMarkup(lesson.book)}${chapter}/" target="_blank">${name}</a>` : "";
    return `<p class="origin" data-chapter="${chapter}" hidden><span>From a lesson that is not part of Bionomic: ${escapeMarkup(lesson.title)}</span> ${home}</p>`;
  };
  return `<main id="main"><header class="opening"><h1>A figure from a lesson</h1></header>
<article><noscript><p>This figure needs JavaScript.</p></noscript><div class="embedded" ${moduleOf(lesson)}>${origins.map(credit).join("")}</div></article></main>`;
}
