// Noise in the API, in lessons and in the game. The expected values are closed forms.

import { load } from "../../dist/bionomic.js";
import { expect, figureOn, test } from "../support/fixtures.js";
import { button, elsewhere, shown, startFrom } from "../support/lab.js";
import { lessonPath, lessonSettled } from "../support/lessons.js";

const { parse } = await load();
const GROWTH = "x' = mu x + sigma x w; noise w; par mu = 0.05, sigma = 0.3; init x = 1";
const OWN_GAME = `# A lake

\`\`\`model lake
x(t+1) = x + 10 - catch + 0 w
catch = min(quota, x)
steady_rule = 10 "a steady catch"
noise w
par quota = 20 [0, 50] "quota"
init x = 100 [0, 200] "stock"
time [0, 5]
\`\`\`

::: figure play
view: game
below: 65
:::
`;

test("an ensemble meets its closed forms, and a seed repeats it", () => {
  const model = parse(GROWTH);
  const asked = { times: [0, 4, 10], paths: 20_000, seed: 3, quantiles: [0.5], below: { x: 0.5 } };
  const found = model.ensemble(asked);
  expect(found).toMatchObject({ status: "ok", paths: 20_000, warnings: [] });
  expect(Math.abs(found.mean.x[2] - Math.exp(0.5))).toBeLessThan(4 * found.standardError.mean.x[2]);
  expect(found.quantiles.x[0][2]).toBeCloseTo(Math.exp(0.05), 1);
  // The first passage of a Brownian motion with a drift of 0.005, to ln 0.5.
  expect(Math.abs(found.risk.x[2] - 0.4472)).toBeLessThan(4 * found.standardError.risk.x[2]);
  expect(model.ensemble(asked)).toEqual(found);
  expect(model.ensemble({ ...asked, seed: 4 }).mean.x[2]).not.toBe(found.mean.x[2]);
  const one = { times: [0, 1, 2], seed: 3, step: 0.1 };
  expect(model.simulate(one).states.x).toEqual(model.ensemble({ ...one, paths: 1 }).mean.x);
});

test("other analyses leave the noise out, and say so", () => {
  const model = parse(GROWTH);
  const calm = model.simulate({ times: [0, 10] });
  expect([model.noises, calm.states.x[1]]).toEqual([["w"], expect.closeTo(Math.exp(0.5), 8)]);
  for (const result of [calm, model.equilibria()]) expect(result.note).toMatch(/noise \(w\) was set to zero/);
  expect(parse("wiener w\nx'=w\ndone", { format: "ode" }).noises).toEqual(["w"]);
});

test("what cannot be sampled is refused by name", () => {
  for (const [call, cause] of [
    [() => parse("x' = w^2; noise w"), /linear/],
    [() => parse(GROWTH).ensemble({ times: [0, 1], paths: 1e6, step: 1e-4 }), /limit on paths × steps/],
    [() => parse(GROWTH).ensemble({ times: [0, 1], seed: -1 }), /seed must be/],
    [() => parse("x' = -x; seen = x + v; noise v").ensemble({ times: [0, 1], below: { seen: 0 } }), /noise of its own/],
    [() => parse(GROWTH).feedbackPolicy({ control: "mu", bounds: [0, 1], rent: "x", discount: 0.1 }), /map/],
  ]) {
    expect(call).toThrow(cause);
  }
});

test("dynamic programming finds Reed's escapement", () => {
  const model = parse("x(t+1) = exp(0.1 w - 0.005)*2 s/(1 + s); s = x - rent; rent = min(h, x); noise w; par h = 0");
  const { states, control, converged } = model.feedbackPolicy({ control: "h", bounds: [0, 2], discount: 0.05, box: { x: [0, 2] } });
  expect([converged, control[20], states.x[100] - control[100]]).toEqual([true, 0, expect.closeTo(Math.sqrt(2 / 1.05) - 1, 2)]);
});

test("a lesson's own game is played by keyboard, and is scored against its rule", async ({ page, site }) => {
  await page.goto(site.url + lessonPath(OWN_GAME));
  await lessonSettled(page);
  const game = figureOn(page, "lesson-play");
  await game.box("next-move").fill("99");
  await button(game.root, "Fish year 1").click();
  await expect(game.root.getByRole("alert").filter({ hasText: "50" })).toBeVisible();
  for (const [year, quota] of [20, 30, 20, 0, 10].entries()) {
    await shown(page, "lesson-play", "year").toBe(year + 1);
    await game.box("next-move").fill(String(quota));
    await game.box("next-move").press("Enter");
  }
  await expect(game.root).toContainText(/You landed 16(\.0)? a year, but in year 3 the stock fell below 65/);
  expect([await game.value("lowest"), await game.value("steady_rule_catch")]).toEqual([60, 10]);
});

test("a finished game is a link, and a class's links make one plot", async ({ page, open }) => {
  await open("embed/?figure=risk-game&sea-seed=5&your-moves=500*100&years-played=30");
  const theirs = await figureOn(page, "risk-game").value("lowest");
  await open("risk/?risk-game.sea-seed=5#risk-game");
  const game = figureOn(page, "risk-game");
  await expect(game.root.locator('[data-quantity="lowest"]')).toHaveCount(0);
  await game.slide("next-move", 500);
  await button(game.root, "Keep this to the end").click();
  await shown(page, "risk-game", "lowest").toBe(theirs);
  await button(game.root, "Share this game").click();
  const link = await page.getByRole("textbox", { name: "Link", exact: true }).inputValue();

  const teacher = await elsewhere(page, page.url().replace(/\?.*/, "#risk-game"));
  const board = figureOn(teacher, "risk-game");
  await board.ready();
  await board.root.getByText("Choose a sea, or compare a class").click();
  await board.root.getByRole("textbox", { name: /links of finished games/ }).fill(`${link}\n${link.replace("sea-seed=5", "sea-seed=6")}`);
  await button(board.root, "Show them all").click();
  await expect(board.root).toContainText("Link 2 is of another sea.");
  await shown(teacher, "risk-game", "player1_lowest").toBe(theirs);
});

test("the Lab's noisy starter opens with its futures", async ({ page, open }) => {
  await open("lab/");
  await startFrom(page, "noisy-stock");
  await shown(page, "lab-fan", "B_median").toBeGreaterThan(0);
  await expect(figureOn(page, "lab-fan").root).toContainText("Nine futures in ten");
});

test("a risk on which every future agrees has a bound, and no error of zero", async ({ page, site }) => {
  const fan = (name, level) => `::: figure ${name}\nview: fan\nbelow: ${level}\nset: path-count=600\n:::\n`;
  await page.goto(site.url + lessonPath(`\`\`\`model pond\nx' = -0.1 x + 0.01 x w; noise w; init x = 1; time [0, 10]\n\`\`\`\n\n${fan("never", 0.01)}\n${fan("always", 0.9)}`));
  await lessonSettled(page);
  await expect(figureOn(page, "lesson-never").root).toContainText("None of the 600 futures fell below 0.01 by then, so that chance is probably under 0.5%.");
  await expect(figureOn(page, "lesson-always").root).toContainText("All 600 futures fell below 0.9");
});

test("the game's pictures take the room that was kept for them", async ({ page, site, browser }) => {
  const heightIn = (page) => page.locator("#risk-game .pictures").evaluate(({ clientHeight }) => clientHeight);
  const waiting = await browser.newPage({ viewport: page.viewportSize() });
  await waiting.route("**/*.wasm", () => {});
  await waiting.goto(`${site.url}risk/`, { waitUntil: "domcontentloaded" });
  await page.goto(`${site.url}risk/`);
  await figureOn(page, "risk-game").ready();
  await expect.poll(() => heightIn(waiting)).toBe(await heightIn(page));
  await waiting.close();
});
