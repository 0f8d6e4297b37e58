// The wasm that holds the dialogs, the slides and exercise progress.

import { host } from "../support/course.js";
import { expect, figureOn, saved, test } from "../support/fixtures.js";

const press = (within, name) => within.getByRole("button", { name, exact: true }).first().click();

test("a chapter asks for it only after a figure is live", async ({ page, open }) => {
  await page.addInitScript(() => addEventListener("change", () => (window.live ??= performance.now())));
  await open("primer/");
  await page.getByRole("button", { name: "Save progress" }).waitFor();
  const delays = await page.evaluate(() =>
    performance.getEntriesByType("resource").filter(({ name }) => name.includes("bionomic-tools")).map(({ startTime }) => startTime - window.live),
  );
  expect(delays.map(Math.sign)).toEqual([1, 1]);
});

test("if it is cut short, the slides, the dialogs and progress each say so, and work once it is whole", async ({ page, another }) => {
  let isWhole = false;
  const { url } = await another({ edit: (path, body) => (isWhole || !path.endsWith("tools_bg.wasm") ? body : body.subarray(0, 5000)) });
  await page.goto(`${url}primer/`);
  const figure = figureOn(page, "primer-yield");
  await figure.ready();
  await expect(page.locator(".keepsake .problem")).toContainText(/progress cannot.*cut short/);
  await press(figure.root, "Share");
  await expect(figure.root.locator(".actions + .problem")).toContainText(/did not work.*cut short/);
  await press(page, "Present");
  const failure = page.getByRole("alert").filter({ hasText: "The slides could not start" });
  await expect(failure).toContainText("cut short");
  isWhole = true;
  await press(page, "Present");
  await expect(page.locator(".slide")).toBeVisible();
  await expect(failure).toHaveCount(0);
});

test("on another site, the dialogs open in the figure's own tree, and close without a trace", async ({ page, another }) => {
  const book = await another({ headers: { "access-control-allow-origin": "*" } });
  await host(page, another, `<script src="${book.url}embed.js"></script><bionomic-figure figure="primer-yield" params="E=20"></bionomic-figure>`);
  const figure = figureOn(page, "primer-yield");
  await figure.ready();
  const dialog = figure.root.locator("dialog");
  // Both presses come before the wasm does.
  await figure.root.getByRole("button", { name: "Data" }).evaluate((button) => [button.click(), button.click()]);
  await expect(dialog.locator("details[open]")).toHaveCount(1);
  await expect(dialog).toHaveCSS("border-top-width", "1px");
  await page.keyboard.press("Escape");
  await expect(dialog).toHaveCount(0);

  await press(figure.root, "Share");
  await figureOn(dialog.frameLocator("iframe"), "primer-yield").ready();
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await press(dialog, "Copy link");
  await expect(dialog.getByRole("status").first()).toHaveText("Copied.");
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(`${book.url}primer/?primer-yield.E=20#primer-yield`);
  await page.evaluate(() => delete Navigator.prototype.clipboard);
  await press(dialog, "Copy embed code");
  await expect(dialog.getByRole("status").last()).toContainText("with your keyboard");
  await press(dialog, "Close");
  await expect(dialog).toHaveCount(0);
  await page.setViewportSize({ width: 500, height: 600 });
  expect(String(await saved(page, figure.root.getByRole("button", { name: "CSV" })))).toMatch(/^\uFEFFpart,series.*\r\nparameter,E,20,/s);
});

test("a goal that was reached on an earlier visit says so", async ({ page, open }) => {
  await page.addInitScript(() => localStorage.setItem("bionomic.progress.v1", '{"solved":["stage-structure/pretty-good-yield"]}'));
  await open("stage-structure/#exercise-pretty-good-yield");
  await expect(page.locator("#exercise-pretty-good-yield").getByRole("status")).toContainText("reached the goal");
});
