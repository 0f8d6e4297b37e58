import { blockStorage } from "../support/browser.js";
import { expect, figureOn, test } from "../support/fixtures.js";

test("a numeric exercise is marked by the engine", async ({ page, open }) => {
  await open("stage-structure/");
  const exercise = page.locator("#exercise-poor-year");
  for (const [answer, reply] of [["5", "too low"], ["soon", "not a number"], ["(0,25 + 2*3 - 0,62)/0,5", "Right"]]) {
    await exercise.getByRole("textbox").fill(answer);
    await exercise.getByRole("button", { name: "Check" }).click();
    await expect(exercise.getByRole("status")).toContainText(reply);
  }
});

test("no exercise leaves the page anything to work out", async ({ page, open }) => {
  await open("tax/");
  const answers = await page.locator("[data-answer]").evaluateAll((all) => all.map((attempt) => attempt.dataset.answer));
  expect(answers.map(Number)).not.toContain(NaN);
  const exercise = page.locator("#exercise-newborn-period");
  const middle = await exercise.locator(".task [data-quantity^=A2]").getAttribute("data-value");
  await exercise.getByRole("textbox").fill(String((2 * Math.PI) / Math.sqrt(Number(middle))));
  await exercise.getByRole("textbox").press("Enter");
  await expect(exercise.getByRole("status")).toContainText("Right");
});

test("a goal is pinned to its figure, and reached there", async ({ page, open }) => {
  await open("stage-structure/");
  const [exercise, figure] = [page.locator("#exercise-pretty-good-yield"), figureOn(page, "stage-structure-yield")];
  await exercise.getByRole("link", { name: "Try it" }).click();
  await expect(figure.root.locator(".challenge")).toContainText("Not there yet");
  await figure.slide("E", 6);
  await expect(exercise.getByRole("status")).toContainText("reached the goal");
  await page.getByRole("button", { name: "Back to the text" }).click();
  await expect(exercise).toBeInViewport();
});

test("the paper check is computed in the browser, and loads its cases", async ({ page, open }) => {
  await open("stage-structure/");
  await expect(page.locator(".tally")).toContainText("in your browser");
  await expect(page.locator("[data-claim=msy-effort]")).toContainText(/misprint.*8\.61.*8\.63/s);
  await page.locator("[data-claim=figure-1]").getByRole("link").click();
  await expect.poll(() => figureOn(page, "stage-structure-portrait").value("x1_star")).toBeCloseTo(9.32 / 12.04, 9);
});

test("progress survives a reload, and can be forgotten", async ({ page, open }) => {
  await open("primer/");
  const exercise = page.locator("#exercise-faster-stock");
  await exercise.getByRole("textbox").fill("300");
  await exercise.getByRole("textbox").press("Enter");
  await expect(page.locator(".progress")).toContainText("1 of 3");
  expect(await page.evaluate(() => localStorage.getItem("bionomic.progress.v1"))).toBe('{"solved":["primer/faster-stock"]}');
  await page.reload();
  await expect(exercise.locator("[data-solved] form")).toBeVisible();
  await page.getByRole("button", { name: "Start again" }).click();
  await expect(exercise.locator(".attempt:not([data-solved]) form")).toBeVisible();
});

test("exercises work where storage is blocked", async ({ page, open }) => {
  await page.addInitScript(blockStorage);
  await open("primer/");
  await page.locator("#exercise-faster-stock input").fill("300");
  await page.keyboard.press("Enter");
  await expect(page.locator(".progress")).toContainText("1 of 3");
});

test("a term explains itself in place", async ({ page, open }) => {
  await open("cod/");
  await page.getByRole("button", { name: "carrying capacity" }).press("Enter");
  await expect(page.locator(".meaning:popover-open")).toContainText("stops growing");
  await page.keyboard.press("Escape");
  await expect(page.locator(".meaning:popover-open")).toHaveCount(0);
});
