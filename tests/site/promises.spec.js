// What the text says that a figure will show, it shows.

import { expect, figureOn, test } from "../support/fixtures.js";

const CHAPTERS = ["primer", "stage-structure", "cod", "tax", "seasons", "age-structure"];

test.use({ reducedMotion: "reduce" });

for (const chapter of CHAPTERS) {
  test(`${chapter}: every phrase brings the verdict that it promises`, async ({ page, open }) => {
    await open(`${chapter}/`);
    const phrases = await page.locator("a[data-promise]").all();
    expect(phrases.length).toBeGreaterThan(1);
    for (const phrase of phrases) {
      const { hash, promise } = await phrase.evaluate((link) => ({ hash: link.hash, promise: link.dataset.promise }));
      // Some are folded away in an answer or a solution.
      await phrase.evaluate((link) => link.click());
      await expect(page.locator(`${hash}[data-state=ready] [data-verdict]`), await phrase.textContent()).toHaveAttribute("data-verdict", promise);
      await expect(page.locator(`${hash} .problem:not(:empty)`)).toHaveCount(0);
    }
  });
}

test("a number that ceases to exist takes its words with it", async ({ page, open }) => {
  await open("stage-structure/");
  const line = page.getByRole("listitem").filter({ hasText: "To earn the most each year" });
  await figureOn(page, "stage-structure-yield").slide("p", 1);
  await expect(line).toHaveText(/MEY, which these settings lack/, { useInnerText: true });
  await figureOn(page, "stage-structure-yield").slide("p", 10);
  await expect(line).toHaveText(/MEY, at effort 4\.82\./, { useInnerText: true });
});

test("a phrase that follows its figure keeps the reader's price", async ({ page, open }) => {
  await open("stage-structure/");
  const figure = figureOn(page, "stage-structure-yield");
  await figure.slide("p", 20);
  await page.getByRole("link", { name: "maximum economic yield" }).click();
  // The paper's formula for the effort at MEY.
  await expect.poll(() => figure.value("E")).toBeCloseTo(8.63 - (1.5 * 12.7) / (20 * 0.5), 6);
  await expect(figure.root.locator("input[name=p]")).toHaveValue("20");
});

test("a number box asks about a comma that could mean two things", async ({ page, open }) => {
  await open("primer/");
  const figure = figureOn(page, "primer-quota").root;
  await figure.locator("[data-for=x_0]").fill("1,000");
  await figure.locator("[data-for=x_0]").press("Enter");
  await expect(figure.getByRole("alert").filter({ hasText: "mean 1000 or 1?" })).toBeVisible();
  await expect(figure.locator("input[name=x_0]")).toHaveValue("600");
  await expect(figure.locator("[data-for=x_0]")).toHaveValue("1,000");
});
