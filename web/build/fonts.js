// Cuts the fonts down to what the book uses: `node web/build/fonts.js <site folder>`.

import { copyFile, mkdir, readFile, readdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import subsetFont from "subset-font";

/** @type {(from: number, to: number) => string} */
const range = (from, to) => String.fromCodePoint(...Array.from({ length: to - from + 1 }, (_, i) => from + i));

const LATIN = `${range(0x20, 0x7e)}\u00a0§°±²³·×éèöü–—‘’“”…′€−`;
const GREEK = range(0x391, 0x3c9);
/** What a figure's text may need from the maths font, whatever the pages hold. */
const SIGNS = "≤≥≈≠→←∞√∑∂⁰¹²³⁴⁵⁶⁷⁸⁹⁻ⁿ✓′";

const site = process.argv[2];
const pages = (await readdir(site, { recursive: true })).filter((name) => name.endsWith(".html"));
const html = (await Promise.all(pages.map((name) => readFile(join(site, name), "utf8")))).join("");
const maths = (html.match(/<math.*?<\/math>/gs) ?? []).join("").replace(/<[^>]*>/g, "");
// MathML draws a lone letter from the mathematical italic alphabets.
const italics = `${range(0x1d434, 0x1d467)}ℎ${range(0x1d6fc, 0x1d715)}`;

/** @type {[name: string, family: string, file: string, text: string][]} */
const FONTS = [
  ["serif-400", "source-serif-4", "latin-400-normal", LATIN],
  ["serif-400-italic", "source-serif-4", "latin-400-italic", LATIN],
  ["serif-600", "source-serif-4", "latin-600-normal", LATIN],
  ["sans-400", "source-sans-3", "latin-400-normal", LATIN],
  ["sans-600", "source-sans-3", "latin-600-normal", LATIN],
  ["symbol", "stix-two-text", "latin-400-italic", range(0x41, 0x7a)],
  ["symbol-greek", "stix-two-text", "greek-400-italic", GREEK],
  ["math", "stix-two-math", "latin-400-normal", `${maths}${italics}${SIGNS}0123456789.,−×<>&()none`],
];

await mkdir(join(site, "fonts"), { recursive: true });
for (const [name, family, file, text] of FONTS) {
  const folder = `node_modules/@fontsource/${family}`;
  const whole = await readFile(`${folder}/files/${family}-${file}.woff2`);
  await writeFile(join(site, "fonts", `${name}.woff2`), await subsetFont(whole, text, { targetFormat: "woff2" }));
  await copyFile(`${folder}/LICENSE`, join(site, "fonts", `LICENSE-${family}.txt`));
}
