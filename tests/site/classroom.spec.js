import AxeBuilder from "@axe-core/playwright";
import { expect, figureOn, saved, test } from "../support/fixtures.js";

test("one key presents a chapter, a figure to a slide", async ({ page, open }) => {
  await page.setViewportSize({ width: 1024, height: 768 });
  await open("primer/");
  await page.keyboard.press("p");
  const [slide, figure] = [page.locator(".slide"), figureOn(page, "primer-growth")];
  await expect(slide.locator(".point")).toHaveText("More boats can mean less fish landed.");
  await expect(page.getByRole("heading", { level: 1 })).toBeHidden();
  await page.keyboard.press("ArrowRight");
  await expect(figure.slider("x_0")).toBeInViewport({ ratio: 1 });
  const scales = () => figure.root.locator("canvas").first().evaluate((canvas) => [canvas.getBoundingClientRect().width, canvas.width].map((width) => width / canvas.clientWidth));
  await expect.poll(scales).toEqual([expect.closeTo(1.4, 1), expect.closeTo(1.4, 1)]);
  expect((await new AxeBuilder({ page }).withTags(["wcag2a", "wcag2aa", "wcag22aa"]).analyze()).violations).toEqual([]);

  await page.keyboard.press("v");
  await expect(figure.root.locator("canvas").first()).toBeHidden();
  await figure.slider("x_0").press("PageDown");
  await expect(figure.root.locator("canvas").first()).toBeVisible();
  expect(await figure.setting("x_0")).toBe(50);
  await page.keyboard.press("PageDown");
  await expect(slide.locator(".veil")).toContainText("?");
  await page.keyboard.press("PageDown");
  await page.keyboard.press("s");
  await expect.poll(() => figureOn(page, "primer-effort").setting("E")).toBeGreaterThan(12);
  await page.keyboard.press("Escape");
  await expect(slide).toHaveCount(0);
  await expect(figureOn(page, "primer-effort").root).toBeInViewport();

  await page.getByLabel("The P key").uncheck();
  await page.keyboard.press("p");
  await expect(slide).toHaveCount(0);
});

test("a pinned curve stays beneath the new one until it is let go", async ({ page, open }) => {
  await open("embed/?figure=primer-growth&x_0=500");
  const figure = figureOn(page, "primer-growth");
  const alone = await figure.pixels(1);
  await figure.slide("x_0", 10);
  await page.getByRole("button", { name: "Pin this curve" }).click();
  await figure.slide("x_0", 500);
  expect(await figure.pixels(1)).not.toBe(alone);
  await page.getByRole("button", { name: "Unpin" }).click();
  await expect.poll(() => figure.pixels(1)).toBe(alone);
});

test("a figure saves as CSV at full precision, and shows its data as a table", async ({ page, open }) => {
  await open("embed/?figure=primer-yield&r=0.7");
  const rows = String(await saved(page, page.getByRole("button", { name: "CSV" }))).trim().split("\r\n").map((row) => row.split(","));
  expect(rows).toContainEqual(["parameter", "r", "0.7", "", "", "", "", ""]);
  const curve = rows.filter(([part, series]) => part === "picture 1" && series.includes("yield") && !series.includes("MSY"));
  expect(curve.length).toBeGreaterThan(50);
  for (const [, , effort, landed] of curve) expect(+landed).toBeCloseTo(Math.max(10 * effort * (1 - effort / 70), 0), 9);
  await page.getByRole("button", { name: "Data" }).click();
  await expect(page.getByRole("dialog").getByRole("columnheader").first()).toContainText("effort");
});

test("every kind of picture saves as a PNG and an SVG that a browser can draw", async ({ page, open }) => {
  for (const id of ["primer-fishery", "cod-flows", "tax-portrait", "cod-reserves"]) {
    await open(`embed/?figure=${id}`);
    for (const [name, type] of [["PNG", "image/png"], ["SVG", "image/svg+xml"]]) {
      const file = await saved(page, page.getByRole("button", { name }));
      const colours = await page.evaluate(async (src) => {
        const image = Object.assign(new Image(), { src });
        await image.decode();
        const context = new OffscreenCanvas(400, 200).getContext("2d");
        context.drawImage(image, 0, -40, 400, 300);
        return new Set(new Uint32Array(context.getImageData(0, 0, 400, 200).data.buffer)).size;
      }, `data:${type};base64,${file.toString("base64")}`);
      expect(colours, `${id} as ${name}`).toBeGreaterThan(100);
    }
  }
});

test("on paper, a chapter keeps its figures in the light theme and loses its buttons", async ({ page, open }) => {
  await open("primer/");
  const figure = figureOn(page, "primer-yield");
  await page.emulateMedia({ colorScheme: "dark", media: "print" });
  await expect(figure.root).toHaveCSS("--theme", "light");
  await expect(figure.root.locator("canvas").first()).toBeVisible();
  await expect(page.locator("button:not(.term):visible")).toHaveCount(0);
  expect(String(await page.pdf()).match(/\/Subtype \/Image/g).length).toBeGreaterThanOrEqual(8);
});
