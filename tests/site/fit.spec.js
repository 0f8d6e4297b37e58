import { readFileSync } from "node:fs";
import { LISTEN, heightsHeard, host } from "../support/course.js";
import { FIGURES, expect, figureOn, paintedCanvases, test } from "../support/fixtures.js";
import { DIST } from "../support/server.js";

const GALLERY = readFileSync(`${DIST}/teach/index.html`, "utf8");
const starter = (name) => String(new URLSearchParams({ v: 1, model: readFileSync(`web/starters/${name}.model`, "utf8") }));

/** Runs in the frame: what keeps it from being used without scrolling. */
function misfits() {
  const core = document.querySelectorAll("figcaption, canvas, .pictures + .controls .control, .sentence");
  const faults = [...core].flatMap((part) => {
    const { top, bottom, left, right, width, height } = part.getBoundingClientRect();
    const name = part.className || part.localName;
    if (width === 0) return [];
    if (top < 0 || left < 0 || bottom > innerHeight || right > innerWidth) return [`${name} reaches ${right}, ${bottom}`];
    if (part.localName !== "canvas") return [];
    if (width < 170 || height < (part.closest(".sea") ? 80 : 120)) return [`a picture is ${width} × ${height}`];
    if (width / part.clientWidth < 0.79) return ["a picture's text is under 10 px"];
    return Math.abs(part.width - width * devicePixelRatio) > 2 ? ["a picture is blurred"] : [];
  });
  const { scrollWidth, clientWidth } = document.documentElement;
  return scrollWidth > clientWidth ? [...faults, "it scrolls sideways"] : faults;
}

const spareHeight = () => innerHeight - document.body.getBoundingClientRect().height;

async function expectToFit(page, width, height) {
  await page.setViewportSize({ width, height });
  await expect.poll(() => page.evaluate(misfits), `in ${width} × ${height}`).toEqual([]);
  expect(await page.locator("bionomic-figure").evaluate(paintedCanvases)).not.toContain(false);
}

async function expectTheRestInReach(page) {
  for (const part of await page.locator(".toolbar:visible, .findings > *, .actions, .origin:visible").all()) {
    await part.scrollIntoViewIfNeeded();
    await expect(part).toBeInViewport();
  }
  await page.evaluate(() => scrollTo(0, 0));
}

for (const { id } of FIGURES) {
  test(`${id} fits 600 × 400, and the gallery's frame in a column and on a phone`, async ({ page, open }) => {
    const offered = Number(new RegExp(`data-embed="${id}"[^>]* data-height="(\\d+)"`).exec(GALLERY)[1]);
    await page.setViewportSize({ width: 900, height: offered });
    await open(`embed/?figure=${id}`);
    await expect(page.locator("html")).not.toHaveClass(/fitted/);
    const spare = await page.evaluate(spareHeight);
    expect(spare, "teach/height.rs must follow the style sheets").toBeGreaterThanOrEqual(0);
    expect(spare, "teach/height.rs must follow the style sheets").toBeLessThan(160);
    await expectToFit(page, 340, offered);
    await expectToFit(page, 900, 490);
    await expectToFit(page, 600, 400);
    await expectTheRestInReach(page);
  });
}

for (const [id, model] of [
  ...["paths", "bifurcation", "map", "economy", "policy"].map((kind) => [`lab-${kind}`, "gordon-schaefer"]),
  ["lab-paths", "rosenzweig-macarthur"],
  ["lab-bifurcation", "ricker"],
]) {
  test(`${id} of the starter ${model} fits 600 × 400`, async ({ page, open }) => {
    await page.setViewportSize({ width: 600, height: 400 });
    await open(`embed/?figure=${id}#${starter(model)}`);
    await expectToFit(page, 600, 400);
    await expectTheRestInReach(page);
  });
}

test("a model with forty parameters fits 600 × 400", async ({ page, open }) => {
  const names = Array.from({ length: 40 }, (_, index) => `rate${index}`);
  const model = `x' = x (1 - x) - 0.01 x (${names.join(" + ")}); init x = 0.5; par ${names.map((name) => `${name} = 1`).join(", ")}`;
  for (const id of ["lab-bifurcation", "lab-map"]) {
    await open(`embed/?figure=${id}#${new URLSearchParams({ v: 1, model })}`);
    await expectToFit(page, 600, 400);
    await page.locator(".options [value=rate39]").first().check();
  }
});

test("a fitted figure can be pointed at, says that there is more, and keeps its pictures in view of the drawer", async ({ page, open }) => {
  await page.setViewportSize({ width: 600, height: 400 });
  await open("embed/?figure=tax-map");
  const figure = figureOn(page, "tax-map");
  const before = await figure.setting("tau");
  await page.locator("canvas").first().click();
  await expect.poll(() => figure.setting("tau")).not.toBe(before);
  await page.getByRole("button", { name: "More" }).click();
  await expect(page.locator(".verdict")).toBeInViewport();
  await page.getByRole("button", { name: "All settings" }).click();
  const size = () => page.locator(".pictures").evaluate(({ offsetHeight }) => offsetHeight);
  const shut = await size();
  await page.locator(".drawer [type=text]").first().fill("many");
  await expect(page.locator(".drawer")).toContainText("not a number");
  expect(await size()).toBe(shut);
  await expect(page.locator("canvas").first()).toBeInViewport({ ratio: 0.95 });
});

test("a host that follows the frame's height gets the whole figure, and is then left in peace", async ({ page, site, another }) => {
  const follow = `<script>addEventListener("message", ({ data }) => {
    if (typeof data === "string" && !window.isDeaf) document.querySelector("iframe").height = JSON.parse(data).height;
  })</script>`;
  await host(page, another, `${LISTEN}${follow}<iframe width="700" height="400" style="border: 0" src="${site.url}embed/?figure=cod-plane"></iframe>`);
  const figure = figureOn(page.frameLocator("iframe"), "cod-plane");
  const frame = page.frames()[1];
  const isWhole = () => expect.poll(() => frame.evaluate(() => [document.documentElement.matches(".fitted"), Math.ceil(document.body.getBoundingClientRect().height) - innerHeight])).toEqual([false, 0]);
  await figure.ready();
  await isWhole();
  const shut = (await heightsHeard(page)).at(-1);
  await frame.evaluate(() => new MutationObserver(() => (window.wasFitted ||= document.documentElement.matches(".fitted"))).observe(document.documentElement, { attributes: true }));
  for (let round = 0; round < 2; round++) {
    await figure.root.getByRole("button", { name: "All settings" }).click();
    await isWhole();
  }
  const heights = await heightsHeard(page);
  expect(heights.at(-1)).toBe(shut);
  expect(await frame.evaluate(() => window.wasFitted)).toBeFalsy();

  // Whatever height it is then given, it asks for no other.
  await page.evaluate(() => (window.isDeaf = true));
  for (const height of [400, 1500, 520]) {
    await page.locator("iframe").evaluate((iframe, height) => (iframe.height = height), height);
    await expect.poll(() => frame.evaluate(() => [innerHeight, document.documentElement.matches(".fitted")])).toEqual([height, height < shut]);
  }
  expect(await heightsHeard(page)).toEqual(heights);
});

for (const width of [1280, 360]) {
  test(`Share, on a screen of ${width} px, offers a frame that holds the figure in a column of 900`, async ({ page, open, another }) => {
    await page.setViewportSize({ width, height: 640 });
    await open("embed/?figure=cod-plane");
    await page.getByRole("button", { name: "Share" }).click();
    await figureOn(page.frameLocator("dialog iframe"), "cod-plane").ready();
    const code = page.getByRole("textbox", { name: "Embed code" });
    const needed = () => page.frames()[1].evaluate(spareHeight);
    await expect.poll(needed).toBeGreaterThanOrEqual(25);
    await expect(code).toHaveValue(/data-external="1"/);
    await host(page, another, `<div style="width: 900px">${await code.inputValue()}</div>`);
    await figureOn(page.frameLocator("iframe"), "cod-plane").ready();
    await expect(page.frameLocator("iframe").locator("html")).not.toHaveClass(/fitted/);
    expect(await needed()).toBeGreaterThanOrEqual(0);
    expect(await needed()).toBeLessThan(60);
  });
}
