// Arrays and delays, in the API, the Lab and lessons. The expected values are closed forms.

import { load } from "../../dist/bionomic.js";
import { expect, figureOn, test } from "../support/fixtures.js";
import { shown, startFrom, typed } from "../support/lab.js";
import { lessonPath, lessonSettled } from "../support/lessons.js";

const { parse } = await load();
const CHAIN = "n[1](t+1) = 8\nn[a](t+1) = s n[a-1] for a in 2..A\npar s = 0.5, A = 6\ntime [0, 20]";
const LOGISTIC = "x' = r x (1 - x(t - tau)/K); par r = 1, tau = 1, K = 50; init x = 10";

test("classes go by their indices, in results and in options", () => {
  const model = parse(CHAIN);
  expect(model.states).toEqual([1, 2, 3, 4, 5, 6].map((age) => `n[${age}]`));
  expect(model.simulate({ times: [0, 1], initial: { "n[2]": 3 } }).states["n[3]"][1]).toBe(1.5);
  const { points, complete } = model.equilibria();
  expect([complete, points[0].state["n[4]"], points[0].stability]).toEqual([false, expect.closeTo(1, 10), "stable"]);
  expect(() => model.simulate({ times: [0, 1], params: { A: 7 } })).toThrow(/A/);
  expect(() => parse(CHAIN.replace("a-1", "a+1"))).toThrow(expect.objectContaining({ line: 2, message: expect.stringContaining("n[7]") }));
});

test("a delay has its roots and its Hopf point, and other analyses refuse it", () => {
  const model = parse(LOGISTIC);
  expect(model.equilibria().points.at(-1).eigenvalues[0]).toEqual({ re: expect.closeTo(-0.3181315, 7), im: expect.closeTo(1.3372357, 7) });
  const { points } = model.bifurcations({ parameter: "tau", from: 0.5, to: 3 });
  expect(points).toMatchObject([{ type: "hopf", value: expect.closeTo(Math.PI / 2, 6), frequency: expect.closeTo(1, 6) }]);
  expect(() => model.cycle()).toThrow(/delay/);
  expect(() => model.simulate({ times: [0, 1], params: { tau: -1 } })).toThrow(/negative|below zero/);
});

test("a lesson shows an array briefly, and draws its classes", async ({ page, site }) => {
  const text = `# Ages\n\n\`\`\`model chain\n${CHAIN}\n\`\`\`\n\n::: figure now\nview: ages\n:::\n\n::: figure all\nview: cohorts\n:::\n`;
  await page.goto(site.url + lessonPath(text));
  await lessonSettled(page);
  await expect(page.locator("math", { hasText: "⋮" })).toHaveCount(1);
  for (const id of ["lesson-now", "lesson-all"]) await shown(page, id, "total").toBeCloseTo(15.75, 10);
  await figureOn(page, "lesson-now").slide("time-share", 10);
  await shown(page, "lesson-now", "total").toBe(12);
});

test("chapter 5's model opens in the Lab", async ({ page, open, context }) => {
  await open("age-structure/");
  const link = figureOn(page, "age-structure-fishery").root.getByText("Open in the Lab");
  const opened = context.waitForEvent("page", { timeout: 5000 }).catch(() => page);
  await link.click();
  await typed(await opened).toMatch(/for \w+ in/);
});

test("each starter with classes or a delay draws all its figures", async ({ page, open }) => {
  await open("lab/");
  for (const [starter, words] of [["ages", "Fifteen ages"], ["patches", "Twenty patches"], ["delayed-logistic", "(t - "], ["delay-difference", "(t+1)"]]) {
    await startFrom(page, starter);
    await typed(page).toContain(words);
    await expect(page.locator("bionomic-figure:not([data-state=ready])")).toHaveCount(0, { timeout: 60_000 });
  }
});
