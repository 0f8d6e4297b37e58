// Cuts the fonts down to what the book uses, and the rest into parts for lessons: `node web/build/fonts.js <site folder>`.

import { copyFile, mkdir, readFile, readdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import subsetFont from "subset-font";

/** @type {(from: number, to: number) => string} */
const range = (from, to) => String.fromCodePoint(...Array.from({ length: to - from + 1 }, (_, i) => from + i));

const LATIN = `${range(0x20, 0x7e)}\u00a0§°±²³·×éèöü–—‘’“”…′€−`;
const GREEK = range(0x391, 0x3c9);
/** What a figure's text may need from the maths font, whatever the pages hold. */
const SIGNS = "≤≥≈≠→←∞√∑∂⁰¹²³⁴⁵⁶⁷⁸⁹⁻ⁿ✓′";
/** Ordinary maths, for which a lesson fetches no second file. */
const ORDINARY = `${range(0x20, 0x7e)}${range(0x391, 0x3a9)}μϑϕϖϰϱϵ${range(0x1d716, 0x1d71b)}\u00a0°±·×÷¬ðħıȷ′″…⋯⋅∗∘∝∼≃≡≪≫∈∉⊂⊆∩∪∀∃∇ℓℝ˙¨\u0307\u0308`;
/** What stretches, or grows in a displayed formula. Rarer signs are drawn at one size. */
const STRETCHY = "‖∣∥⟨⟩⌊⌋⌈⌉∏∫∬∭∮⋂⋃⏞⏟‾¯ˆˇ˜↑↓↕⇑⇓⇕↔⇐⇒⇔↦⇌\u0302\u0303\u0305\u030c\u0332\u20d6\u20d7\u20e1";

/** Those that a browser applies unasked, and tabular figures. No style asks for another. */
const TEXT_FEATURES = ["kern", "liga", "ccmp", "mark", "mkmk", "tnum"];

const site = process.argv[2];
const pages = (await readdir(site, { recursive: true })).filter((name) => name.endsWith(".html"));
const html = (await Promise.all(pages.map((name) => readFile(join(site, name), "utf8")))).join("");
const variants = await readdir(join(site, "variants")).catch(() => []);
const otherNumbers = await Promise.all(variants.filter((name) => name.endsWith(".json")).map((name) => readFile(join(site, "variants", name), "utf8")));
const maths = ([html, ...otherNumbers].join("").match(/<math.*?<\/math>/gs) ?? []).join("").replace(/<[^>]*>/g, "");
// MathML draws a lone letter from the mathematical italic alphabets.
const italics = `${range(0x1d434, 0x1d467)}ℎ${range(0x1d6fc, 0x1d715)}`;
const bookMaths = `${maths}${italics}${SIGNS}0123456789.,−×<>&()none`;

/** @typedef {[name: string, family: string, file: string, text: string]} Font */

/** @type {Font[]} */
const FONTS = [
  ["serif-400", "source-serif-4", "latin-400-normal", LATIN],
  ["serif-400-italic", "source-serif-4", "latin-400-italic", LATIN],
  ["serif-600", "source-serif-4", "latin-600-normal", LATIN],
  ["sans-400", "source-sans-3", "latin-400-normal", LATIN],
  ["sans-600", "source-sans-3", "latin-600-normal", LATIN],
  ["symbol", "stix-two-text", "latin-400-italic", range(0x41, 0x7a)],
  ["symbol-greek", "stix-two-text", "greek-400-italic", GREEK],
  ["math", "stix-two-math", "latin-400-normal", bookMaths],
  ["lesson-math", "stix-two-math", "latin-400-normal", bookMaths + ORDINARY + STRETCHY],
];

/**
 * The faces that the lessons' style sheet gives a range, each named for the book's face that it adds to.
 * @returns {Promise<Font[]>}
 */
async function lessonFonts() {
  const css = await readFile("web/styles/lesson-fonts.css", "utf8");
  return [...css.matchAll(/fonts\/(lesson-([\w-]+?)-(latin-ext|[a-z]+))\.woff2.*unicode-range: (.*);/g)].map(([, name, face, part, ranges]) => {
    const [, family, file] = FONTS.find(([own]) => own === face) ?? [];
    if (!family || !file) throw new Error(`${name} adds to none of the book's fonts.`);
    const text = [...ranges.matchAll(/U\+(\w+)(?:-(\w+))?/g)].map(([, from, to = from]) => range(parseInt(from, 16), parseInt(to, 16))).join("");
    return [name, family, part === "latin-ext" ? file.replace("latin", part) : file, text];
  });
}

await mkdir(join(site, "fonts"), { recursive: true });
for (const [name, family, file, text] of [...FONTS, ...(await lessonFonts())]) {
  const folder = `node_modules/@fontsource/${family}`;
  const whole = await readFile(`${folder}/files/${family}-${file}.woff2`);
  const keepFeatures = family.startsWith("source-") ? TEXT_FEATURES : undefined;
  // Hints are a quarter of the lessons' maths font, and a lesson's 900 kB has no room for them.
  const noHinting = name === "lesson-math";
  await writeFile(join(site, "fonts", `${name}.woff2`), await subsetFont(whole, text, { targetFormat: "woff2", keepFeatures, noHinting }));
  await copyFile(`${folder}/LICENSE`, join(site, "fonts", `LICENSE-${family}.txt`));
}
