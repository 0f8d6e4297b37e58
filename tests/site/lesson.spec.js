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
