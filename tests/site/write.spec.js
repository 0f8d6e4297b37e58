import { readFileSync } from "node:fs";
import AxeBuilder from "@axe-core/playwright";
import { allSettled, blockStorage } from "../support/browser.js";
import { expect, figureOn, saved, test } from "../support/fixtures.js";
import { box, choose, keptTexts, linkTo, press, previewIs, retype, typeAtEnd } from "../support/writing.js";

const DECAY = `# Decay

\`\`\`model pond
x' = -k x
par k = 0.1 [0, 1]
init x = 100 [0, 200]
time [0, 10]
\`\`\`

::: figure run
view: plot
:::

It ends at {{run: x_end @}}.
`;
const DOT = Buffer.from('<svg xmlns="http://www.w3.org/2000/svg" width="12" height="12"><circle cx="6" cy="6" r="5"/></svg>');

const lesson = (page) => page.locator(".lesson");
const heading = (page) => lesson(page).getByRole("heading", { level: 1 });
const notes = (page) => page.getByRole("list", { name: "Faults and warnings" }).getByRole("button");
const pick = (page, name, buffer) => page.locator("input[type=file]").setInputFiles({ name, mimeType: "", buffer });

async function write(page, site, text) {
  await page.goto(site.url + (text ? linkTo(text) : "write/"));
  await previewIs(page, "current");
}

test("it opens on a worked example that is sound, under a strict policy", async ({ page, another }) => {
  await write(page, await another({ headers: { "content-security-policy": "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'" } }));
  await allSettled(page);
  await expect(heading(page)).toHaveText("How many boats?");
  await expect(notes(page)).toHaveCount(0);
  // rK/4, and K(1 - qE/r).
  await expect(lesson(page)).toContainText("It peaks at 300 tonnes");
  expect(await figureOn(page, "lesson-run").root.evaluate((figure) => figure.detail.results.x_end)).toBeCloseTo(2000 * (1 - 0.1 / 0.6), 1);
  expect(await keptTexts(page)).toEqual([]);
  expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
});

test("prose follows the keys and leaves a figure as it was set, and a model's edit changes the numbers", async ({ page, site }) => {
  await write(page, site, DECAY);
  await expect(lesson(page)).toContainText("It ends at 36.8");
  const figure = figureOn(page, "lesson-run");
  await figure.slide("k", 0.5);
  await typeAtEnd(page, "\nSee ");
  await page.keyboard.type("the pond.");
  await expect(lesson(page)).toContainText("See the pond.");
  await expect(page.locator(".presenting")).toHaveCount(0);
  expect(await figure.setting("k")).toBe(0.5);
  await retype(page, DECAY.replace("k = 0.1", "k = 0.2"));
  await expect(lesson(page)).toContainText("It ends at 13.5");
  await press(page, "Undo");
  await expect(lesson(page)).toContainText("It ends at 36.8");
});

test("a fault is marked at its line, and the last good preview stays, even if the fault is found late", async ({ page, site }) => {
  await write(page, site, DECAY);
  await retype(page, DECAY.replace("-k x", "-k x +* 2"));
  await previewIs(page, "stale");
  await expect(page.locator(".standing")).toContainText("out of date");
  await expect(page.locator(".cm-lineNumbers .cm-fault-line")).toHaveText("4");
  await expect(lesson(page)).toContainText("It ends at 36.8");
  await notes(page).filter({ hasText: "Line 4" }).click();
  await expect(box(page)).toBeFocused();

  // Only a run shows that this one blows up before its end.
  await retype(page, DECAY.replace("-k x", "k x^2").replace("It ends", "It stops"));
  await expect(notes(page)).toContainText(["Line 14"]);
  await expect(lesson(page)).toContainText("It ends at 36.8");
  await retype(page, DECAY);
  await previewIs(page, "current");
  await expect(notes(page)).toHaveCount(0);
});

test("a model that takes for ever holds up no later edit", async ({ page, site }) => {
  await write(page, site, DECAY);
  const slow = Array.from({ length: 300 }, (_, index) => `{{run: x_end @ k=${index / 300}}}`).join(" ");
  await retype(page, DECAY.replace("-k x", "1e5 sin(1e6 t) - k x").replace("[0, 10]", "[0, 1e9]") + slow);
  await previewIs(page, "working");
  await retype(page, DECAY.replace("k = 0.1", "k = 0.2"));
  await expect(lesson(page)).toContainText("It ends at 13.5");
  await figureOn(page, "lesson-run").ready();
});

test("New, a file, a chapter and a link each leave the earlier text in My lessons", async ({ page, site }) => {
  await write(page, site);
  await retype(page, "# Mine");
  await page.reload();
  await expect(heading(page)).toHaveText("Mine");
  await choose(page, "File", "New");
  await expect(heading(page)).toHaveText("My lesson");
  await pick(page, "week.md", Buffer.from("\uFEFF# Café\r\n\r\nHello.\r\n", "utf16le"));
  await expect(heading(page)).toHaveText("Café");
  await press(page, "File");
  await page.locator(".commands:visible button").last().click();
  await expect(lesson(page).locator("bionomic-figure").first()).toBeVisible();

  await page.goto(site.url + linkTo("# Theirs"));
  await expect(heading(page)).toHaveText("Theirs");
  await page.reload();
  await expect(page.locator(".foreign")).toBeVisible();
  await typeAtEnd(page, " and mine");
  await expect(page.locator(".foreign")).toBeHidden();
  await page.reload();
  await expect(heading(page)).toHaveText("Theirs and mine");

  await choose(page, "File", "My lessons…");
  await expect(page.locator(".shelf .entry")).toHaveCount(5);
  await press(page, "Remove “Mine”");
  await press(page, "Bring it back");
  await page.getByRole("button", { name: /^Mine/ }).click();
  await expect(heading(page)).toHaveText("Mine");
});

test("a file or a link that cannot be a lesson is refused, and the text stays", async ({ page, site }) => {
  await write(page, site, "# Mine");
  for (const [contents, cause] of [["a".repeat(200_001), "may have 200 kB"], [`PK\x03\x04${"a".repeat(300)}\0`, "not a text file"], ["", "It is empty"]]) {
    await pick(page, "odd.md", Buffer.from(contents));
    await expect(page.locator(".remark")).toContainText(cause);
  }
  await page.goto(`${site.url}write/#v=1&z=H4sIAAAA`);
  await expect(page.locator(".remark")).toContainText("damaged");
  expect(await keptTexts(page)).toEqual(["# Mine"]);
});

test("lessons stored in version 1 open", async ({ page, site }) => {
  const stored = JSON.parse(readFileSync("tests/samples/lessons-1.json", "utf8"));
  await page.addInitScript((stored) => Object.assign(localStorage, stored), stored);
  await write(page, site);
  await expect(lesson(page)).toContainText("Six sevens are 42.");
  await choose(page, "File", "My lessons…");
  await page.getByRole("button", { name: /^From a colleague/ }).click();
  await expect(page.locator(".foreign")).toBeVisible();
});

test("two tabs on one lesson each keep what was typed in them", async ({ page, site, context }) => {
  await write(page, site, "# Shared");
  const other = await context.newPage();
  await write(other, site);
  await retype(page, "# First");
  await expect(heading(other)).toHaveText("First");
  await retype(other, "# Second");
  await expect(page.locator(".remark")).toContainText("another tab");
  expect((await keptTexts(page)).sort()).toEqual(["# First", "# Second"]);
  await page.reload();
  await expect(heading(page)).toHaveText("First");
});

test("with storage blocked it says so, keeps earlier texts in the page, and asks before leaving", async ({ page, site }) => {
  await page.addInitScript(blockStorage);
  await write(page, site);
  await retype(page, "# Mine");
  await expect(page.getByRole("alert").filter({ hasText: "blocked or full" })).toBeVisible();
  await choose(page, "File", "New");
  await choose(page, "File", "My lessons…");
  await page.getByRole("button", { name: /^Mine/ }).click();
  await expect(heading(page)).toHaveText("Mine");
  const asked = page.waitForEvent("dialog");
  await page.close({ runBeforeUnload: true });
  expect((await asked).type()).toBe("beforeunload");
});

const starter = (name) => `\`\`\`model own\n${readFileSync(`web/starters/${name}.model`, "utf8")}\`\`\`\n`;
const FORCED = "```model own\ndN/dt = a N (1 + sin(t)) - N^2\nhold N >= 0\npar a = 2\ninit N = 1\n```\n";

const WITH_THEIR_OWN_MODEL = [
  ...["Possible futures", "Where the futures end", "The risk of falling low", "A harvest rule to draw", "Harvest rules compared", "A fishery to manage"],
  ...["The data", "The model against the data", "Residuals", "Profile likelihood", "Likelihood over two parameters", "The stock’s history against MSY"],
];

test("the blocks of noise and of data bring a model, once", async ({ page, site }) => {
  await write(page, site, "# Blocks\n");
  await typeAtEnd(page, "\n");
  for (const command of WITH_THEIR_OWN_MODEL) {
    const [before] = await keptTexts(page);
    await choose(page, "Insert", command);
    await expect.poll(() => keptTexts(page)).not.toEqual([before]);
  }
  await previewIs(page, "current");
  await expect(notes(page)).toHaveCount(0);
  expect((await keptTexts(page))[0].match(/```model/g)).toHaveLength(2);
});

for (const [name, text, count] of [["no model", "", 19], ["classes", starter("ages"), 15], ["a map", starter("ricker"), 14], ["two species", starter("competition"), 14], ["a forced model", FORCED, 11]]) {
  test(`each block that Insert offers fits a text with ${name}`, async ({ page, site }) => {
    await write(page, site, `# Blocks\n\n${text}`);
    await typeAtEnd(page, "\n");
    await press(page, "Insert");
    const offered = (await page.locator(".commands:visible button:enabled").allTextContents()).filter((label) => !WITH_THEIR_OWN_MODEL.includes(label));
    await page.keyboard.press("Escape");
    expect(offered).toHaveLength(count);
    // A new model goes last, so that the other blocks are written for the first.
    for (const command of offered.reverse()) {
      const [before] = await keptTexts(page);
      await choose(page, "Insert", command);
      await expect.poll(() => keptTexts(page)).not.toEqual([before]);
    }
    await previewIs(page, "current");
    await expect(notes(page)).toHaveCount(0);
    await expect(lesson(page).locator(".attempt").first()).toBeAttached();
  });
}

test("the preview has a student's numbers, and tries others", async ({ page, site, context }) => {
  const text = "# Sums\n\n::: exercise sum\nvary: a = 1..900 step 1\nanswer: 2 a\n--- task\nDouble {{a}}.\n:::\n";
  const reader = await context.newPage();
  await reader.goto(site.url + linkTo(text, "lesson").replace("#", "?student=ab123#"));
  const theirs = await reader.locator(".task").textContent();
  await write(page, site, text);
  await expect(page.locator(".task")).not.toHaveText(theirs);
  await page.getByRole("textbox", { name: "Preview as student" }).fill("ab123");
  await expect(page.locator(".task")).toHaveText(theirs);
  await press(page, "Try with other numbers");
  await expect(page.locator(".task")).not.toHaveText(theirs);
});

test("links, Share, Present and print work from the preview, and leave its address alone", async ({ page, site, context }) => {
  await write(page, site, `${DECAY}\nSee [](#run), or [go faster](?run.k=0.5).`);
  const figure = figureOn(page, "lesson-run");
  await figure.ready();
  await lesson(page).getByRole("link", { name: /Figure/ }).click();
  await page.getByRole("link", { name: "go faster" }).click();
  await expect.poll(() => figure.setting("k")).toBe(0.5);
  expect(page.url()).toBe(`${site.url}write/`);

  await press(figure.root, "Share");
  const link = await page.getByRole("textbox", { name: "Link" }).inputValue();
  await page.keyboard.press("Escape");
  expect(link).toMatch(/lesson\/\?lesson-run\.k=0\.5#v=1&z=.+&at=lesson-run$/);
  const reader = await context.newPage();
  await reader.goto(link);
  await expect.poll(() => figureOn(reader, "lesson-run").setting("k")).toBe(0.5);
  await reader.close();

  await press(page, "Present");
  await expect(page.locator(".slide canvas")).toBeVisible();
  await expect(box(page)).toBeHidden();
  await page.keyboard.press("Escape");
  await page.emulateMedia({ media: "print" });
  await expect(box(page)).toBeHidden();
  await expect(heading(page)).toBeVisible();
});

test("it leaves as a link and as its own text, and a long link is called long", async ({ page, site, context }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await write(page, site, DECAY);
  expect(String(await saved(page, page.getByRole("button", { name: "Save .md" })))).toBe(DECAY);
  await press(page, "Copy link");
  await expect(page.locator(".remark")).toContainText("copied");
  await expect(page.locator(".remark")).not.toContainText("mailers");
  const link = await page.evaluate(() => navigator.clipboard.readText());
  await typeAtEnd(page, Array.from({ length: 400 }, (_, index) => Math.sin(index)).join(" "));
  await press(page, "Copy link");
  await expect(page.locator(".remark")).toContainText("mailers");
  await page.goto(link);
  await expect(lesson(page)).toContainText("It ends at 36.8");
});

test("Export makes a bank with the variants asked for, warns of forged scores, and refuses a text with faults", async ({ page, site }) => {
  await write(page, site, "# Sums\n\n::: exercise sum\nvary: a = 1..900 step 1\nanswer: 2 a\n--- task\nDouble {{a}}.\n:::\n");
  await press(page, "Export…");
  const moodle = page.getByRole("button", { name: /Moodle/ });
  await expect(page.getByRole("listitem").filter({ hasText: "SCORM" })).toContainText("can be forged");
  await page.getByRole("spinbutton").fill("0");
  await moodle.click();
  await expect(page.getByRole("dialog")).toContainText("from 1 to 500");
  await page.getByRole("spinbutton").fill("3");
  expect(String(await saved(page, moodle)).match(/type="numerical"/g)).toHaveLength(3);
  expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
  await page.keyboard.press("Escape");
  await typeAtEnd(page, "{{nothing}}");
  await previewIs(page, "stale");
  await press(page, "Export…");
  await expect(moodle).toBeDisabled();
});

test("an image is asked for, shown once it is chosen, and can be put in the text", async ({ page, site }) => {
  await write(page, site, "# Fish\n\n![A dot](pictures/my%20dot.svg)\n");
  await expect(notes(page)).toContainText(["line 3"]);
  await pick(page, "my dot.svg", DOT);
  await expect(lesson(page).getByRole("img")).toHaveJSProperty("naturalWidth", 12);
  await expect(notes(page)).toHaveCount(0);
  await choose(page, "File", "Images…");
  await press(page, "Put it in the text");
  await expect(lesson(page).getByRole("img")).toHaveCount(2);
  expect((await keptTexts(page))[0]).toContain(DOT.toString("base64"));
});

test("the text and the preview scroll each other", async ({ page, site }) => {
  await write(page, site, Array.from({ length: 30 }, (_, index) => `## Part ${index}\n\n${"word ".repeat(index * 8)}\n`).join("\n"));
  await lesson(page).hover({ position: { x: 50, y: 50 } });
  await page.mouse.wheel(0, 1);
  await lesson(page).getByRole("heading", { name: "Part 20" }).evaluate((part) => part.scrollIntoView({ block: "center", behavior: "instant" }));
  await expect(page.locator(".cm-line", { hasText: "## Part 20" })).toBeInViewport();
  await box(page).focus();
  await page.keyboard.press("ControlOrMeta+End");
  await expect(lesson(page).getByRole("heading", { name: "Part 29" })).toBeInViewport();
});

test("on a phone, the text and the preview are tabs", async ({ page, site }) => {
  await page.setViewportSize({ width: 360, height: 640 });
  await write(page, site, DECAY);
  await expect(heading(page)).toBeHidden();
  for (const [tab, shown] of [["Preview", heading(page)], ["Write", box(page)]]) {
    await page.getByRole("tab", { name: tab }).click();
    await expect(shown).toBeVisible();
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
  }
});
