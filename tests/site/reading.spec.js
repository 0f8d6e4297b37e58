import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import AxeBuilder from "@axe-core/playwright";
import { allSettled } from "../support/browser.js";
import { expect, figureOn, paintedCanvases, saved, test as base } from "../support/fixtures.js";
import { SAMPLE, lessonPath, lessonSettled } from "../support/lessons.js";

const VARIANTS = new Map(JSON.parse(readFileSync(new URL("../samples/variants-1.json", import.meta.url), "utf8")));
const upperRoot = (h) => 200 * (1 + Math.sqrt(1 - h / 40));
const lowerRoot = ({ r, K, h }) => (K / 2) * (1 - Math.sqrt(1 - (4 * h) / (r * K)));

const test = base.extend({
  read: async ({ page, site }, use) => {
    await use(async (text, query) => {
      await page.goto("about:blank");
      await page.goto(site.url + lessonPath(text, query));
      await lessonSettled(page);
    });
  },
});

async function answer(exercise, value) {
  await exercise.getByRole("textbox").fill(String(value));
  await exercise.getByRole("textbox").press("Enter");
}

test("a lesson in a link is live, and its numbers follow its figures", async ({ page, read }) => {
  await read(SAMPLE);
  await expect(page).toHaveTitle("How small is too small?");
  await expect(page.getByText("not part of the book")).toBeVisible();
  const run = figureOn(page, "lesson-run");
  const fold = figureOn(page, "lesson-fold");
  expect(await run.root.evaluate(paintedCanvases)).toEqual([true, true]);
  await run.slide("h", 17.5);
  expect(await run.value("x_end")).toBeCloseTo(upperRoot(17.5), 2);
  await expect(run.root.locator("figcaption")).toContainText("The bed ends at 350 tonnes.");
  await fold.slide("r", 0.8);
  await expect(fold.root.locator("figcaption")).toContainText(/meet at 80.*80/);
  await page.getByRole("link", { name: "45", exact: true }).click();
  await expect(run.root.locator("figcaption")).toContainText("ends at 0 tonnes");

  await expect(page).toHaveURL(/lesson-run\.h=45/);
  await page.getByRole("link", { name: "Figure 2" }).click();
  await page.reload();
  await lessonSettled(page);
  expect([await run.setting("h"), await fold.setting("r")]).toEqual([45, 0.8]);
});

for (const colorScheme of ["light", "dark"]) {
  test(`a lesson fits 360 px under a strict policy, and has no axe violation in ${colorScheme}`, async ({ page, another }) => {
    const strict = await another({ headers: { "content-security-policy": "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'" } });
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width: 360, height: 740 });
    await page.goto(strict.url + lessonPath(`${SAMPLE}\n| a | b |\n|:-:|--:|\n| ${"wide".repeat(30)} | 2 |\n\n    ${"code ".repeat(30)}\n`));
    await lessonSettled(page);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    const { violations } = await new AxeBuilder({ page }).analyze();
    expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
  });
}

test("each student has their own numbers, and their own progress", async ({ page, read }) => {
  const exercise = page.locator("#exercise-least");
  await read(SAMPLE, "?student=Ab123");
  await answer(exercise, lowerRoot(VARIANTS.get(" AB123 ")).toFixed(2));
  await expect(exercise.getByRole("status").first()).toContainText("Right");
  await expect(exercise.locator("[data-solved]")).toHaveCount(1);

  await page.getByLabel("Your student ID").fill("s1");
  await page.getByRole("button", { name: "Get my numbers" }).click();
  await expect(page.getByText("the numbers of “s1”")).toBeVisible();
  await expect(exercise.locator(".attempt")).toHaveAttribute("data-answer", new RegExp(`^${String(lowerRoot(VARIANTS.get("s1"))).slice(0, 6)}`));
  await expect(exercise.getByRole("textbox")).toBeVisible();
  await expect(exercise.locator("[data-solved]")).toHaveCount(0);

  const before = await exercise.locator(".task").innerText();
  await exercise.getByRole("button", { name: "Try with other numbers" }).click();
  await expect(exercise.locator(".task")).not.toHaveText(before, { useInnerText: true });
  const [r, K, h] = await exercise.locator(".task [data-value]").evaluateAll((all) => all.map(({ dataset }) => Number(dataset.value)));
  await answer(exercise, lowerRoot({ r, K, h }).toFixed(3));
  await expect(exercise.getByRole("status").first()).toContainText("Right");
});

test("a choice is marked, and a goal is reached in the lesson's own figure", async ({ page, read }) => {
  await read(SAMPLE);
  const choice = page.locator("#exercise-lower");
  await choice.getByLabel("source").check();
  await choice.getByRole("button", { name: "Check" }).click();
  await expect(choice.locator("[data-solved]")).toHaveCount(1);
  await page.locator("#exercise-keep").getByRole("link", { name: "Try it in Figure 1" }).click();
  await figureOn(page, "lesson-run").slide("h", 10);
  await expect(page.locator("#exercise-keep [data-solved]")).toHaveCount(1);
});

test("a lesson's figure is presented, exported, shared, embedded and opened in the Lab", async ({ page, read, context }) => {
  await read(SAMPLE.replace("controls: h, x_0", "controls: h, x_0\nset: x_0=500\npin: Left alone @ h=0"), "?student=ab123");
  const run = figureOn(page, "lesson-run");
  await run.slide("h", 17.5);
  expect(String(await saved(page, run.root.getByRole("button", { name: "CSV" })))).toContain("Left alone");
  await page.getByRole("button", { name: "Present" }).click();
  await expect(page.locator(".slide .point")).toHaveText("Past its limit, the bed is lost.");
  await page.keyboard.press("Escape");

  const [lab] = await Promise.all([context.waitForEvent("page"), run.root.getByRole("button", { name: "Open in the Lab" }).click()]);
  await figureOn(lab, "lab-paths").ready();
  expect([await figureOn(lab, "lab-paths").setting("x_0"), await figureOn(lab, "lab-paths").setting("h")]).toEqual([500, 17.5]);
  await lab.close();

  await run.root.getByRole("button", { name: "Share" }).click();
  const link = await page.getByLabel("Link", { exact: true }).inputValue();
  const frame = await page.locator("dialog iframe").getAttribute("src");
  expect(link).not.toContain("ab123");
  for (const address of [link, frame]) {
    await page.goto("about:blank");
    await page.goto(address);
    await run.ready();
    expect(await run.setting("x_0")).toBe(500);
    expect(await run.value("x_end")).toBeCloseTo(upperRoot(17.5), 2);
  }
});

test("a lesson borrows the book's figures, beside a model in another notation", async ({ page, read, open }) => {
  await open("tax/?tax-hopf.tau=0.6");
  const expected = await page.locator("#tax-hopf").evaluate((figure) => figure.detail.results);
  await read("```model\n\\frac{dN}{dt} = r N (1 - N/50)\nr = 1; N(0) = 5\n```\n::: figure own\n:::\n::: figure swing\nview: tax-hopf\nset: tau=0.6\n:::");
  expect(await page.locator("#lesson-swing").evaluate((figure) => figure.detail.results)).toEqual(expected);
  expect(await figureOn(page, "lesson-own").value("N_end")).toBeCloseTo(50, 3);
  await figureOn(page, "lesson-swing").slide("tau", 0.4);
  await page.locator("#lesson-swing").getByRole("button", { name: "Reset" }).click();
  await expect.poll(() => figureOn(page, "lesson-swing").setting("tau")).toBe(0.6);
});

test("a lesson is read from a file on the same origin, and from no other", async ({ page, site, another, faults }) => {
  await page.route(({ pathname }) => pathname.endsWith("/weeks/three.md"), (route) => route.fulfill({ body: Buffer.from(`\uFEFF${SAMPLE}\n[notes](notes.pdf)`.replaceAll("\n", "\r\n"), "utf16le") }));
  await page.goto(`${site.url}lesson/?src=../weeks/three.md`);
  await lessonSettled(page);
  expect(await figureOn(page, "lesson-run").value("x_end")).toBeCloseTo(300, 2);
  await expect(page.getByRole("link", { name: "notes" })).toHaveAttribute("href", `${site.url}weeks/notes.pdf`);

  await page.route(({ pathname }) => pathname.endsWith("/long.md"), (route) => route.fulfill({ body: "a ".repeat(400_000) }));
  const asked = [];
  const other = await another({ edit: (path, body) => asked.push(path) && body });
  for (const [src, words] of [[`${other.url}figures.json`, "not on this site"], ["data:,hello", "not on this site"], ["../index.html", "a web page"], ["../long.md", "200 kB"], ["../none.md", "404"]]) {
    await page.goto(`${site.url}lesson/?src=${encodeURIComponent(src)}`);
    await expect(page.getByRole("alert")).toContainText(words);
  }
  expect(asked).toEqual([]);
  expect(faults.splice(0).join()).toContain("404");
  await page.goto(`${site.url}lesson/`);
  await expect(page.getByRole("heading")).toHaveText("No lesson was given");
});

test("a stranger's markup stays text, and a fault is named at its line", async ({ page, read, another }) => {
  const asked = [];
  const other = await another({ edit: (path, body) => asked.push(path) && body });
  await read(`# <i>Hi</i>\n<img src="${other.url}icon.svg" onerror="document.title=1">\n\n[go](javascript:alert(1)) ![boat](${other.url}icon.svg) {{nothing}}`);
  await expect(page.locator("h1")).toHaveText("<i>Hi</i>");
  await expect(page.locator("article")).toContainText("onerror=");
  await expect(page.locator("article :is(img, [href^=javascript])")).toHaveCount(0);
  await expect(page.locator(".faults")).toContainText("Line 4");
  expect(asked).toEqual([]);
});

test("a model that takes for ever leaves the page readable and alive", async ({ page, site }) => {
  const waves = Array.from({ length: 300 }, (_, index) => `sin(${index + 1}e7 t)`).join(" + ");
  await page.goto(site.url + lessonPath(`Still here.\n\n\`\`\`model m hidden\nx' = ${waves}\ntime [0, 1e6]\n\`\`\`\n::: figure run\ncaption: {{run: x_end}}\n:::`));
  await expect(page.getByText("Still here.")).toBeVisible();
  await expect(page.locator("#lesson-run")).toHaveAttribute("data-state", "computing");
  await page.getByRole("button", { name: "Dark" }).click();
  await expect(page.locator("html")).toHaveAttribute("data-theme", "dark");
});

test("a lesson's named entities are read", async ({ page, read }) => {
  await read("# Lunch\n\nCod &amp; hake, at a caf&eacute; at 5&deg;.");
  await expect(page.getByText("Cod & hake, at a café at 5°.")).toBeVisible();
});

test("a lesson needs at most 900 kB, gzipped, for a live figure", async ({ page, another }) => {
  const sizes = new Map();
  const edit = (path, body) => sizes.set(path, gzipSync(body).length) && body;
  await page.goto((await another({ edit })).url + lessonPath(SAMPLE));
  await page.locator("bionomic-figure[data-state=ready]").first().waitFor();
  await page.evaluate(() => document.fonts.ready);
  const needed = [...sizes].filter(([path]) => !path.includes("bionomic-tools"));
  expect(needed.reduce((sum, [, size]) => sum + size, 0)).toBeLessThanOrEqual(900_000);
  await lessonSettled(page);
});

test("the site carries the teacher's guide, which fits 360 px and has no axe violation", async ({ page, open }) => {
  await page.setViewportSize({ width: 360, height: 740 });
  await open("teach/");
  await expect(page.getByText("can be forged")).toBeVisible();
  await page.getByRole("link", { name: "The guide" }).click();
  await expect(page.locator("pre").first()).toContainText("{{MSY}}");
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  const { violations } = await new AxeBuilder({ page }).analyze();
  expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
});

test("a chapter loads nothing of lessons, even for other numbers", async ({ page, open }) => {
  const requests = [];
  page.on("request", (request) => requests.push(request.url()));
  await open("stage-structure/");
  const exercise = page.locator("#exercise-poor-year");
  await exercise.getByRole("button", { name: "Try with other numbers" }).click();
  await expect(exercise.locator(".task")).not.toContainText("falls to 2,");
  const a = Number(await exercise.locator(".task [data-value]").getAttribute("data-value"));
  await answer(exercise, (0.25 + 3 * a - 0.62) / 0.5);
  await expect(exercise.getByRole("status").first()).toContainText("Right");
  await allSettled(page);
  expect(requests.filter((url) => /lesson|press/.test(new URL(url).pathname))).toEqual([]);
});
