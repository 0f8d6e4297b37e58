import { CHAPTERS, expect, figureOn, test } from "../support/fixtures.js";
import { PHONE, obscured, painted } from "../support/screens.js";

test.use(PHONE);

/** A finger, which Playwright's own touch screen can only tap. */
async function fingerOn(page) {
  const session = await page.context().newCDPSession(page);
  return (type, ...touchPoints) => session.send("Input.dispatchTouchEvent", { type, touchPoints });
}

for (const chapter of CHAPTERS) {
  test(`${chapter}: after any phrase is tapped, the pictures and their sentence are in view`, async ({ page, open }) => {
    await open(`${chapter}/`);
    const phrases = await page.locator("a.sets:not([data-jump]):visible").all();
    expect(phrases.length).toBeGreaterThan(5);
    for (const phrase of phrases) {
      const figure = figureOn(page, await phrase.evaluate(({ hash }) => hash.slice(1)));
      await phrase.tap();
      await figure.ready();
      await painted(page);
      // A third picture is a swipe away, and the sentence stays for it.
      const answer = figure.root.locator(".picture:nth-of-type(-n + 2), .sentence");
      expect.soft(await answer.evaluateAll(obscured), await phrase.innerText()).toEqual([]);
    }
  });
}

test("the sentence stays while the reader swipes on to a figure's last picture, and leaves with the way back", async ({ page, open }) => {
  await open("tax/");
  const [phrase, figure] = [page.locator('a.sets[href$="#tax-hopf"]:visible').first(), figureOn(page, "tax-hopf")];
  await phrase.tap();
  await figure.root.locator(".picture").last().evaluate((picture) => picture.scrollIntoView({ block: "center" }));
  await painted(page);
  expect(await figure.root.locator(".picture:last-of-type, .sentence").evaluateAll(obscured)).toEqual([]);
  await expect(figure.root.locator(".controls").first()).toHaveCSS("position", "static");
  await page.getByRole("button", { name: "Back to the text" }).tap();
  await expect(phrase).toBeInViewport();
  await expect(figure.root.locator(".sentence")).toHaveCSS("position", "static");
});

test("a stroke that starts upwards draws, with its read-out clear of the drawing until the finger lifts", async ({ page, open }) => {
  await open("cod/#cod-optimiser");
  const figure = figureOn(page, "cod-optimiser");
  const [schedule, readout] = [figure.root.locator(".list input"), figure.root.locator(".readout")];
  const [before, scrolled] = [await schedule.inputValue(), await page.evaluate(() => scrollY)];
  const [{ x, y }, touch] = [await figure.root.locator(".sketch canvas").boundingBox(), await fingerOn(page)];
  await touch("touchStart", { x: x + 150, y: y + 130 });
  for (let step = 1; step <= 8; step++) await touch("touchMove", { x: x + 150, y: y + 130 - 10 * step });
  await expect(schedule).not.toHaveValue(before);
  await expect(readout).toBeInViewport({ ratio: 1 });
  const box = await readout.boundingBox();
  expect(box.y + box.height).toBeLessThan(y + 30);
  await touch("touchEnd");
  await expect(readout).toHaveCount(0);
  expect(await page.evaluate(() => scrollY)).toBe(scrolled);
});

test("a finger held on a plot reads it, and leaves nothing behind", async ({ page, open }) => {
  await open("primer/#primer-yield");
  const figure = figureOn(page, "primer-yield");
  const [{ x, y }, touch] = [await figure.root.locator("canvas").first().boundingBox(), await fingerOn(page)];
  for (const end of ["touchEnd", "touchCancel"]) {
    await touch("touchStart", { x: x + 150, y: y + 100 });
    await expect(figure.root.locator(".readout")).toContainText("effort");
    await touch(end);
    await expect(figure.root.locator(".readout")).toHaveCount(0);
  }
});

test("a preset that is out of reach says why, to a finger and to the keyboard", async ({ page, open }) => {
  await open("stage-structure/?stage-structure-yield.p=1&stage-structure-equilibria.a=6");
  const missing = figureOn(page, "stage-structure-yield");
  const preset = missing.root.getByRole("button", { name: "Open access" });
  await expect(preset).toBeDisabled();
  await preset.tap({ force: true });
  await expect(missing.root.locator(".excuse")).toHaveText("“Open access” does not exist at these settings.");
  await expect(missing.root.locator(".excuse")).toBeInViewport({ ratio: 1 });
  await missing.slide("p", 10);
  await expect(missing.root.locator(".excuse")).toBeEmpty();

  const beyond = figureOn(page, "stage-structure-equilibria");
  await beyond.root.getByRole("button", { name: "The threshold" }).press("Enter");
  const threshold = (0.25 + 6 * 3 - 0.62) / 0.5;
  await expect(beyond.root.locator(".excuse")).toHaveText(`“The threshold” lies at ${threshold.toFixed(1)}, beyond the slider’s upper end of 25.`);
});

test("one who draws can see the score", async ({ page, open }) => {
  await open("cod/#cod-optimiser");
  await painted(page);
  expect(await figureOn(page, "cod-optimiser").root.locator(".sketch, .sentence").evaluateAll(obscured)).toEqual([]);
});

test("a goal that is reached is announced beside the slider that reached it", async ({ page, open }) => {
  await open("cod/");
  const figure = figureOn(page, "cod-limit");
  await page.locator("#exercise-double-the-limit").getByRole("link", { name: "Try it" }).tap();
  await expect(figure.root.locator(".challenge")).toBeInViewport({ ratio: 0.95 });
  await figure.box("alpha").evaluate((box) => box.scrollIntoView({ block: "center" }));
  await figure.slide("alpha", 0.71);
  const sentence = figure.root.locator(".sentence");
  await expect.poll(() => sentence.evaluate((words) => getComputedStyle(words, "::before").content)).toContain("Goal reached");
  expect(await sentence.evaluateAll(obscured)).toEqual([]);
});
