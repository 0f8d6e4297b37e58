import { FIGURES, expect, figureOn, saved, test } from "../support/fixtures.js";

/** Runs in the page: the words that an SVG lacks, and its lines that overlap or leave the sheet. */
async function faultsIn(svg) {
  const squeezed = (text) => text.replace(/\s/g, "");
  const findings = document.querySelector(".findings").cloneNode(true);
  findings.querySelectorAll(".head").forEach((spare) => spare.remove());
  const sheet = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
  document.body.append(sheet);
  await document.fonts.ready;
  const words = squeezed(sheet.querySelector("#words").textContent);
  const missing = [...findings.querySelectorAll("p, dt, dd, th, td")].map(({ textContent }) => textContent).filter((text) => !words.includes(squeezed(text)));
  const lines = [...sheet.querySelectorAll("#words text")].map((line) => {
    const left = line.x.baseVal[0].value;
    return { text: line.textContent, left, right: left + line.getSubStringLength(0, line.textContent.trimEnd().length), y: line.y.baseVal[0].value };
  });
  const { width, height } = sheet.viewBox.baseVal;
  const meets = (line, other) => line !== other && Math.abs(line.y - other.y) < 14 && line.left < other.right && other.left < line.right;
  const misplaced = lines.filter((line) => line.right > width - 12 || line.y > height - 12 || lines.some((other) => meets(line, other)));
  sheet.remove();
  return [...missing, ...misplaced.map(({ text }) => `misplaced: ${text}`)];
}

const save = (page, name) => saved(page, page.getByRole("button", { name }));

for (const chapter of new Set(FIGURES.map((figure) => figure.chapter))) {
  test(`each SVG of ${chapter} has its sentence, read-outs, table and verdict, clear of each other`, async ({ page, open }) => {
    for (const { id } of FIGURES.filter((figure) => figure.chapter === chapter)) {
      await open(`embed/?figure=${id}`);
      expect(await page.evaluate(faultsIn, String(await save(page, "SVG"))), id).toEqual([]);
    }
  });
}

test("a PNG is the same sheet as the SVG, and is light in the dark theme", async ({ page, open }) => {
  await open("embed/?figure=cod-plane&theme=dark");
  const files = [`data:image/png;base64,${(await save(page, "PNG")).toString("base64")}`, `data:image/svg+xml;base64,${(await save(page, "SVG")).toString("base64")}`];
  // The mean darkness of each tenth of the sheet, from the top down.
  const [png, svg] = await page.evaluate((files) => Promise.all(files.map(async (src) => {
    const image = Object.assign(new Image(), { src });
    await image.decode();
    const pen = new OffscreenCanvas(2000, 1500).getContext("2d", { willReadFrequently: true });
    pen.drawImage(image, 0, 0, 2000, 1500);
    return Array.from({ length: 10 }, (_, band) => pen.getImageData(0, 150 * band, 2000, 150).data.reduce((sum, value, index) => sum + (index % 4 === 1 ? 252 - value : 0), 0) / 300_000);
  })), files);
  for (const [band, darkness] of png.entries()) {
    expect(darkness).toBeLessThan(60);
    expect(darkness / svg[band]).toBeGreaterThan(0.7);
    expect(darkness / svg[band]).toBeLessThan(1.4);
  }
});

test("a model with many variables and odd labels makes a sound SVG", async ({ page, open }) => {
  const chain = Array.from({ length: 29 }, (_, index) => `stock${index + 1}' = stock${index} - stock${index + 1}`);
  const model = ["stock0' = k - stock0", ...chain, `par k = 2 [0, 5] "<b>&${"w".repeat(60)}"`].join("\n");
  await open(`embed/?figure=lab-paths&k=3#${new URLSearchParams({ v: 1, model })}`);
  const svg = String(await save(page, "SVG"));
  expect(await page.evaluate(faultsIn, svg)).toEqual([]);
  expect(svg).toContain("&lt;b&gt;&amp;www");
});

test("exports and paper name every changed setting, those in the drawer too", async ({ page, open }) => {
  await open("primer/?primer-yield.E=20&primer-yield.K=1500");
  const figure = figureOn(page, "primer-yield");
  await expect(figure.box("K")).toBeHidden();
  const svg = String(await saved(page, figure.root.getByRole("button", { name: "SVG" })));
  expect(svg.replace(/<[^>]*>/g, "")).toMatch(/with .*E = 20.*; .*K = 1500/);
  await page.emulateMedia({ media: "print" });
  await expect(page.locator(".changes:visible")).toHaveText([/^Changed settings: .*E = 20.*; .*K = 1500/]);
  await page.emulateMedia({ media: "screen" });
  await expect(page.locator(".changes:visible")).toHaveCount(0);
  await figure.root.getByRole("button", { name: "Reset" }).click();
  await page.pdf();
  await expect(page.locator(".changes")).toHaveCount(0);
});
