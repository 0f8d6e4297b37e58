import { readFileSync } from "node:fs";
import { allSettled, blockStorage } from "../support/browser.js";
import { CHAPTERS, FIGURES, expect, figureOn, test } from "../support/fixtures.js";
import { linkTo as labLinkTo } from "../support/lab.js";
import { keptTexts, linkTo, press, previewIs, retype, typeAtEnd } from "../support/writing.js";

const starter = (name) => readFileSync(`web/starters/${name}.model`, "utf8");
const blockIn = (page) => page.getByRole("textbox", { name: "The block" }).inputValue();

async function add(page, id) {
  await press(figureOn(page, id).root, "Add to a lesson");
  await press(page, "Add to my lesson");
  await expect(page.getByRole("dialog")).toContainText("It is now at the end");
  await page.keyboard.press("Escape");
}

/** Runs in the page: all that a figure shows, and each scenario's settings in full. */
function stateOf(figure) {
  const { title, sentence, params, results, verdict, problems, pictures } = figure.handle.summary();
  const flat = figure.handle.defaults();
  const defaults = Object.fromEntries(flat.flatMap((name, index) => (index % 2 ? [] : [[name, flat[index + 1]]])));
  const inFull = (value) => ({ ...defaults, ...Object.fromEntries(value.split(",").filter(Boolean).map((pair) => pair.split(":"))) });
  const pins = [...figure.changes].filter(([key]) => key.startsWith("pin.")).map(([key, value]) => [key, inFull(value)]);
  const inView = [...figure.querySelectorAll(".controls:not(.drawer) .label, .preset, .play")].map((control) => control.textContent);
  return { title, sentence, params, results, verdict, problems, pictures, pins, inView };
}

/** Runs in the page: pins one nearby case, and moves on to another. `turn` varies them from figure to figure. */
function unsettle(figure, turn) {
  const sliders = [...figure.querySelectorAll("input[type=range][name]")].map(({ name }) => name);
  const choices = [...figure.querySelectorAll("input[type=radio]:not(:checked)")];
  const nudge = (name) => {
    const slider = figure.querySelector(`input[type=range][name="${name}"]`);
    if (!slider) return;
    slider.value = +slider.value + 0.07 * (+slider.value < (+slider.min + +slider.max) / 2 ? 1 : -1) * Math.min(slider.max - slider.min, Math.abs(slider.value) || Infinity);
    slider.dispatchEvent(new Event("input"));
  };
  nudge(sliders[turn % sliders.length]);
  figure.handle.pin();
  nudge(sliders[(turn + 1) % sliders.length]);
  choices[turn % choices.length]?.click();
}

/** Adds each figure, and holds the lesson's to the same state. */
async function expectSameInALesson(page, site, ids) {
  await allSettled(page);
  const originals = [];
  for (const id of ids) {
    originals.push(await figureOn(page, id).root.evaluate(stateOf));
    await add(page, id);
  }
  await page.goto(`${site.url}write/`);
  await expect(page.locator(".writing")).toHaveAttribute("data-preview", /current|stale/);
  expect(await page.locator(".notes .fault").allTextContents()).toEqual([]);
  await allSettled(page);
  const copies = await Promise.all((await page.locator("bionomic-figure").all()).map((figure) => figure.evaluate(stateOf)));
  expect(copies).toEqual(originals);
  return originals;
}

for (const chapter of CHAPTERS) {
  test(`every figure of ${chapter}, moved and pinned, is the same in a lesson`, async ({ page, site, open }) => {
    await open(`${chapter}/`);
    const figures = FIGURES.filter((figure) => figure.chapter === chapter);
    for (const [turn, { id, lists }] of figures.entries()) {
      const { root } = figureOn(page, id);
      await root.evaluate(unsettle, turn);
      for (const { name, max, length } of lists) await root.evaluate((figure, params) => figure.set(params), { [name]: `0*2_${max / 4}*${length - 2}` });
    }
    const originals = await expectSameInALesson(page, site, figures.map(({ id }) => id));
    expect(originals.filter(({ pins }) => pins.length > 0).length).toBeGreaterThan(0);
  });
}

const MODELS = {
  "a fishery": starter("gordon-schaefer"),
  "a map": starter("ricker"),
  "pasted LaTeX": "\\frac{dx}{dt} = x(1 - x) - \\alpha x y\n\\frac{dy}{dt} = b x y - m y\npar alpha = 1, b = 2, m = 0.7\ninit x = 0.5, y = 0.2\n",
};

for (const [name, model] of Object.entries(MODELS)) {
  test(`the Lab's figures of ${name} are the same in a lesson, which has the model once`, async ({ page, site, open }) => {
    await open(labLinkTo(model));
    const ids = await page.locator("bionomic-figure").evaluateAll((all) => all.map(({ id }) => id));
    for (const [turn, id] of ids.entries()) await figureOn(page, id).root.evaluate(unsettle, turn);
    // The other figures follow a slider on a timer of 150 ms, which a later and longer one must come after.
    await page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 200)));
    await expectSameInALesson(page, site, ids);
    expect((await keptTexts(page))[0].match(/```model/g)).toHaveLength(1);
  });
}

test("a figure with every option keeps them, and its buttons keep their meaning", async ({ page, site }) => {
  const options = "view: plot\ntitle: Catch: a “loop”\nplot: catch, rent\nagainst: x\nx: 1..3000 log\ny: ..500\ncontrols: E, p\nset: c=5";
  const buttons = "preset: Heavy @ E=40\njump: At the end @ x_0=x_end\nplay: E = 0..50\npin: Far @ E=70";
  const text = `\`\`\`model bay\n${starter("gordon-schaefer")}\`\`\`\n\n::: figure loop\n${options}\n${buttons}\n:::\n`;
  await page.goto(site.url + linkTo(text, "lesson"));
  const figure = figureOn(page, "lesson-loop");
  await figure.ready();
  await figure.root.evaluate((figure) => figure.set({ p: 3, E: 20 }));
  await expectSameInALesson(page, site, ["lesson-loop"]);
  expect((await keptTexts(page))[0]).toContain("x: 1..3000 log\ny: ..500");
  await press(figure.root, "Heavy");
  await expect.poll(() => figure.root.evaluate(({ detail }) => detail.params)).toMatchObject({ E: 40, p: 2, c: 5 });
});

test("a scenario with other equations is left out, with a note", async ({ page, open }) => {
  await open(labLinkTo("x' = -k x\npar k = 1\ninit x = 1"));
  const figure = figureOn(page, "lab-paths");
  await press(figure.root, "Pin this curve");
  await page.getByRole("textbox", { name: "The model’s text" }).fill("x' = -k x^2\npar k = 1\ninit x = 1");
  await expect(figure.root).toHaveAttribute("model", /x\^2/);
  await press(figure.root, "Add to a lesson");
  await expect(page.getByRole("dialog")).toContainText("It was run with other equations");
  expect(await blockIn(page)).not.toContain("pin:");
});

test("an open editor takes up the block under a free name, and loses nothing", async ({ page, site, context }) => {
  await page.goto(`${site.url}write/`);
  await previewIs(page, "current");
  const typed = "# Mine\n\n::: figure tax-hopf\nview: primer-yield\n:::";
  await retype(page, typed);
  const chapter = await context.newPage();
  await chapter.goto(`${site.url}tax/?tax-hopf.tau=0.25`);
  await add(chapter, "tax-hopf");
  await expect(figureOn(page, "lesson-tax-hopf-2").root).toBeAttached();
  await typeAtEnd(page, "The end.");
  expect(await keptTexts(page)).toEqual([`${typed}\n\n::: figure tax-hopf-2\nview: tax-hopf\nset: tau=0.25\n:::\nThe end.`]);
});

test("with storage blocked the block can still be copied, and an embed does not offer it", async ({ page, open }) => {
  await page.addInitScript(blockStorage);
  await open("primer/");
  await press(figureOn(page, "primer-yield").root, "Add to a lesson");
  await press(page, "Add to my lesson");
  await expect(page.getByRole("dialog")).toContainText("blocked or full");
  expect(await blockIn(page)).toBe("::: figure primer-yield\nview: primer-yield\n:::");
  await open("embed/?figure=primer-yield");
  await expect(page.getByRole("button", { name: "Share" })).toBeVisible();
  await expect(page.getByRole("button", { name: "Add to a lesson" })).toHaveCount(0);
});
