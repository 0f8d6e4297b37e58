// The fonts that a lesson may need beyond the book's.

import { readFileSync } from "node:fs";
import { releaseIn } from "../support/release.js";
import { expect, test } from "../support/fixtures.js";
import { DIST } from "../support/server.js";

/** Shows `html` under the lessons' styles. Returns the fonts fetched, and any of the system's that had to stand in. */
async function show(page, another, html) {
  const links = ["book", "lesson"].map((name) => `<link rel="stylesheet" href="${name}-${releaseIn(DIST)}.css">`).join("");
  const text = `<!doctype html><link rel="icon" href="data:,">${links}<body class="lesson-page">${html}`;
  await page.goto((await another({ edit: (path, body) => (path === "index.html" ? text : body) })).url, { waitUntil: "networkidle" });
  const fetched = await page.evaluate(() => performance.getEntriesByType("resource").flatMap(({ name }) => name.match(/[\w-]+(?=\.woff2)/) ?? []));
  const session = await page.context().newCDPSession(page);
  await Promise.all(["DOM.enable", "CSS.enable"].map((method) => session.send(method)));
  const { root } = await session.send("DOM.getDocument");
  const { nodeIds } = await session.send("DOM.querySelectorAll", { nodeId: root.nodeId, selector: "body *" });
  const used = await Promise.all(nodeIds.map((nodeId) => session.send("CSS.getPlatformFontsForNode", { nodeId })));
  return { fetched: fetched.sort(), strangers: used.flatMap(({ fonts }) => fonts).filter((font) => !font.isCustomFont) };
}

const TALL = '<mspace height="32px" depth="32px"></mspace>';
const WIDE = '<mspace width="150px"></mspace>';

test("ordinary maths needs one font, in which brackets, roots, sums and braces grow", async ({ page, another }) => {
  const fences = [..."([{|‖⟨⌊"].map((sign) => `<mrow><mo class="tall">${sign}</mo>${TALL}</mrow>`).join("");
  const operators = [..."∑∏∫∮⋃"].map((sign) => `<mo class="large">${sign}</mo><mstyle displaystyle="false"><mo>${sign}</mo></mstyle>`).join("");
  const braces = `<munder>${WIDE}<mo class="wide">⏟</mo></munder><mover>${WIDE}<mo class="wide">⏞</mo></mover>`;
  const formula = `<msqrt>${TALL}</msqrt><mfrac><mi>α</mi><mi>ϕ</mi></mfrac><mi>sinh</mi><mo>≈</mo><mi mathvariant="normal">Ω</mi>`;
  const shown = await show(page, another, `<p>A café’s “quota”</p><math display="block">${fences}${operators}${braces}${formula}</math>`);
  expect(shown).toEqual({ fetched: ["lesson-math", "serif-400"], strangers: [] });
  const sizes = (selector, measure) => page.locator(selector).evaluateAll((all, key) => all.map((sign) => sign.getBoundingClientRect()[key]), measure);
  expect(Math.min(...(await sizes(".tall", "height")))).toBeGreaterThan(58);
  // Chromium paints a brace wide, but leaves its box narrow.
  for (const brace of await page.locator(".wide").all()) {
    const stretched = await brace.locator("..").screenshot();
    await brace.evaluate((sign) => sign.setAttribute("stretchy", "false"));
    expect(stretched.equals(await brace.locator("..").screenshot())).toBe(false);
  }
  const small = await sizes("mstyle mo", "height");
  (await sizes(".large", "height")).forEach((height, index) => expect(height).toBeGreaterThan(1.2 * small[index]));
});

test("European names and rare signs are set in the book's own faces", async ({ page, another }) => {
  const names = "Þórður Ødegård, Łukasz Dvořák, Ştefan Țiriac, Işık Großmann, Muñoz, Győző, Œuvre £ ½";
  const signs = [..."𝐱𝒩𝔤𝔼𝖳⊗≺↗□⪯"].map((sign) => `<mi>${sign}</mi>`).join("");
  const shown = await show(page, another, `<p>${names} <em>${names}</em> <strong>${names}</strong></p><button>${names}</button><math>${signs}</math>`);
  expect(shown.strangers).toEqual([]);
  expect(shown.fetched).toEqual(expect.arrayContaining(["lesson-serif-400-latin", "lesson-serif-600-latin-ext", "lesson-sans-400-latin-ext"]));
  expect(shown.fetched).not.toContain("lesson-math-letters");
});

test("a chapter's styles name none of them", () => {
  expect(readFileSync(`${DIST}/book-${releaseIn(DIST)}.css`, "utf8")).not.toContain("/lesson-");
});
