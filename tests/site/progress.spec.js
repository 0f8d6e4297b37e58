import { readFileSync } from "node:fs";
import { blockStorage } from "../support/browser.js";
import { expect, saved, test } from "../support/fixtures.js";

const SAMPLE = readFileSync("tests/samples/progress-1.json", "utf8");
const status = (page) => page.locator(".keepsake").getByRole("status");
const save = (page) => saved(page, page.getByRole("button", { name: "Save progress" }));

async function load(page, contents) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), page.getByRole("button", { name: "Load progress" }).click()]);
  await chooser.setFiles({ name: "mine.json", mimeType: "application/json", buffer: Buffer.from(contents) });
}

test("a file of version 1 loads, counts in every chapter, and is saved as it came", async ({ page, open }) => {
  await open("primer/");
  await page.getByRole("button", { name: "Save progress" }).click();
  await expect(status(page)).toContainText("nothing to save");
  await load(page, SAMPLE);
  await expect(status(page)).toHaveText("Added 2 solved exercises, 1 of them from elsewhere in the book.");
  const box = page.locator("#exercise-faster-stock [data-solved] input");
  await box.fill("1");
  await box.press("Enter");
  await expect(page.locator("#exercise-faster-stock .feedback")).toContainText("too low");
  await expect(page.locator(".progress")).toContainText("solved 1 of");
  await open("stage-structure/");
  await expect(page.locator("#exercise-poor-year [data-solved]")).toBeVisible();
  expect(String(await save(page))).toBe(SAMPLE);
});

test("a file is merged with what the reader has, however an editor saved it", async ({ page, open }) => {
  await open("primer/");
  await page.evaluate(() => localStorage.setItem("bionomic.progress.v1", '{"solved":["tax/newborn-period"]}'));
  await load(page, Buffer.from(`\uFEFF${SAMPLE.replaceAll("\n", "\r\n")}`, "utf16le"));
  await expect(status(page)).toContainText("Added 2");
  await load(page, `\uFEFF${SAMPLE}`);
  await expect(status(page)).toContainText("already have");
  expect(JSON.parse(await save(page)).solved).toEqual(["primer/faster-stock", "stage-structure/poor-year", "tax/newborn-period"]);
});

test("a wrong file is refused with its cause, and changes nothing", async ({ page, open }) => {
  await open("primer/");
  const edited = (change) => JSON.stringify({ ...JSON.parse(SAMPLE), ...change });
  for (const [contents, cause] of [
    [" \n", "empty"],
    ["a,b\n1,2\n", "not a progress file"],
    [SAMPLE.slice(0, 70), "cut short"],
    ["null", "not a progress file"],
    ["# bionomic-model 1\nx' = -x", "Lab"],
    [edited({ version: 3 }), "format 3"],
    [edited({ version: undefined }), "which format"],
    [edited({ solved: "all" }), "no list"],
    [edited({ solved: ["primer/faster-stock", "<b>"] }), '"<b>"'],
    ["x".repeat(300_000), "too large"],
  ]) {
    await load(page, contents);
    await expect(status(page)).toContainText(new RegExp(`^mine.json was not loaded\\..*${cause}`));
  }
  await expect(page.locator("[data-solved]")).toHaveCount(0);
});

test("where storage is blocked, a file still loads and saves", async ({ page, open }) => {
  await page.addInitScript(blockStorage);
  await open("primer/");
  await load(page, SAMPLE);
  await expect(status(page)).toContainText("keeps nothing");
  await expect(page.locator(".progress")).toContainText("solved 1 of");
  expect(String(await save(page))).toBe(SAMPLE);
});

test("the Lab saves a draft that does not parse yet, and says why to save it", async ({ page, open }) => {
  await open("lab/");
  await expect(page.locator(".desk")).toContainText("seven days");
  await page.getByLabel("The model’s text").fill("x' = r x (1 -");
  expect(String(await saved(page, page.getByRole("button", { name: "Save", exact: true })))).toBe("# bionomic-model 1\nx' = r x (1 -");
});
