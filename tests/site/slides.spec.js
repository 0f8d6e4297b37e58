import { CHAPTERS, expect, figureOn, test } from "../support/fixtures.js";
import { PROJECTOR, obscured, painted, slides } from "../support/screens.js";

test.use(PROJECTOR);

const SHOWN = ".picture, .pictures + .controls .control, .toolbar:visible, .sentence, .readouts, .results, .headline";

/** Runs in the page: the height of an element's type on the screen. */
function typeSize(element) {
  return parseFloat(getComputedStyle(element).fontSize) * (element.getBoundingClientRect().width / element.offsetWidth);
}

/** Runs in the page: each slider's value, by name. */
function values(figure) {
  return Object.fromEntries([...figure.querySelectorAll("input[type=range][name]")].map(({ name, value }) => [name, value]));
}

for (const chapter of [...CHAPTERS, "lab"]) {
  test(`${chapter}: a slide shows its table and verdict, with All settings shut or open`, async ({ page, open }) => {
    await open(`${chapter}/`);
    for await (const figure of slides(page)) {
      const id = await figure.getAttribute("id");
      expect.soft(await figure.locator(SHOWN).evaluateAll(obscured), id).toEqual([]);
      await expect.soft(page.locator(".slide-bar"), id).toBeInViewport({ ratio: 0.99 });
      for (const table of await figure.locator(".results").all()) expect.soft(await table.evaluate(typeSize), id).toBeGreaterThan(16);
      // A game keeps its settings from the player.
      if (await figure.locator(".playable").count()) continue;
      await figure.getByRole("button", { name: "All settings" }).click();
      await painted(page);
      expect.soft(await figure.locator(`${SHOWN}, .drawer:has(.control)`).evaluateAll(obscured), `${id}, with all settings`).toEqual([]);
    }
  });

  test(`${chapter}: Sweep moves a slider that can be seen`, async ({ page, open }) => {
    await open(`${chapter}/`);
    for await (const figure of slides(page)) {
      const before = await figure.evaluate(values);
      const moved = async () => Object.entries(await figure.evaluate(values)).find(([name, value]) => before[name] !== value)?.[0];
      await page.getByRole("button", { name: "Sweep" }).click();
      await expect.poll(moved).toBeDefined();
      const slider = figure.locator(`.control:has(input[type=range][name="${await moved()}"])`);
      await expect.poll(() => slider.evaluateAll(obscured), await figure.getAttribute("id")).toEqual([]);
    }
  });
}

for (const chapter of CHAPTERS) {
  test(`${chapter}: each slide's question fits its veil`, async ({ page, open }) => {
    await open(`${chapter}/`);
    for await (const figure of slides(page)) {
      await page.keyboard.press("v");
      const veil = figure.locator(".veil");
      await expect(veil).toContainText(await page.locator(".slide .ask").textContent());
      expect.soft(await veil.evaluate((veil) => veil.scrollHeight - veil.clientHeight), await figure.getAttribute("id")).toBe(0);
      await page.keyboard.press("v");
    }
  });
}

test("the veil asks the figure's own question, and hides all that could answer it", async ({ page, open }) => {
  await open("primer/#primer-effort");
  await figureOn(page, "primer-effort").root.evaluate((figure) => {
    figure.parentElement.querySelector(".ask")?.remove();
    figure.insertAdjacentHTML("beforebegin", '<p class="ask" hidden>Where does <em>this</em> stock rest?</p>');
  });
  await page.keyboard.press("p");
  const slide = page.locator(".slide");
  await slide.press("v");
  await expect(slide.locator(".veil em")).toHaveText("this");
  await expect(slide.locator(":is(.point, figcaption, canvas, .sentence, .results, .headline, .unseen):visible")).toHaveCount(0);
  await page.getByRole("button", { name: "Reveal" }).click();
  await expect(slide.locator(".point")).toBeVisible();

  await slide.locator(".ask").evaluate((ask) => ask.remove());
  await slide.press("v");
  await expect(slide.locator(".veil")).toContainText("What happens to the two equilibria");
});

for (const hasTouch of [false, true]) {
  test.describe(() => {
    test.use({ hasTouch });

    test(`leaving full screen ${hasTouch ? "by a swipe keeps" : "at a desk ends"} the slides`, async ({ page, open }) => {
      await open("primer/");
      await page.getByRole("button", { name: "Present" }).click();
      await expect(page.locator(".slide")).toBeVisible();
      await page.waitForFunction(() => document.fullscreenElement);
      await page.evaluate(() => document.exitFullscreen());
      await painted(page);
      await expect(page.locator(".slide")).toHaveCount(Number(hasTouch));
      if (!hasTouch) return;

      await page.getByRole("button", { name: "Full screen" }).tap();
      await page.waitForFunction(() => document.fullscreenElement);
      await page.getByRole("button", { name: "Exit" }).tap();
      await expect(page.locator(".slide")).toHaveCount(0);
      await page.keyboard.press("p");
      await page.locator(".slide").press("Escape");
      await expect(page.locator(".slide")).toHaveCount(0);
    });
  });
}

test("the slides follow figures that come and go", async ({ page, open }) => {
  await open("primer/");
  const count = await page.locator("bionomic-figure").count();
  await page.keyboard.press("p");
  await page.locator(".slide").press("End");
  await page.locator(".slide").evaluate((slide) => slide.remove());
  await page.keyboard.press("Home");
  await expect(page.locator(".slide-bar [role=status]")).toHaveText(`1 of ${count - 1}`);
});
