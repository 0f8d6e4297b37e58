// A fishery's economics in the API and the Lab, and the chapter that has no Rust of its own.

import { load } from "../../dist/bionomic.js";
import { expect, figureOn, test } from "../support/fixtures.js";
import { button, elsewhere, linkTo, panel, shared, shown } from "../support/lab.js";
import { lessonPath } from "../support/lessons.js";

const bionomic = await load();
const FISHERY = "x' = 0.5 x (1 - x/1000) - catch\ncatch = 0.01*E*x\nrent = 2 catch - 4 E\npar E = 10\n";
/** Clark's closed form at a discount of 0.1, and the price less the cost of a tonne there. */
const STOCK = 250 * (1 + Math.sqrt(1.32));
const PRICE = 2 - 400 / STOCK;

test("model.economics gives the four reference points", () => {
  const { msy, mey, openAccess, optimum, reasons, notes } = bionomic.parse(FISHERY).economics({ control: "E", catch: "catch", rent: "rent", discount: 0.1, bounds: [0, 60] });
  for (const [point, control, x] of [[msy, 25, 500], [mey, 20, 600], [openAccess, 40, 200], [optimum, 50 - STOCK / 20, STOCK]]) {
    const expected = { control, catch: 0.01 * control * x, rent: (0.02 * x - 4) * control };
    for (const [name, value] of Object.entries(expected)) expect(point[name]).toBeCloseTo(value, 7);
    expect(point).toMatchObject({ state: { x: expect.closeTo(x, 7) }, bound: null, stability: "stable" });
  }
  expect(optimum.shadowPrices.x).toBeCloseTo(PRICE, 9);
  expect([reasons, notes]).toEqual([{}, []]);
});

test("an optimum on a bound, an unstable one and a missing one are each reported", () => {
  expect(bionomic.parse(FISHERY).economics({ discount: 0.1, bounds: [0, 15] }).optimum).toMatchObject({ control: 15, bound: "upper" });
  const quota = bionomic.parse("x' = 0.08 x (1 - x/4e5) - h\nrent = 7000 h\npar h = 1000");
  const at = (discount) => quota.economics({ control: "h", catch: "h", discount });
  expect(at(0.04).optimum).toMatchObject({ stability: "unstable", state: { x: expect.closeTo(1e5, 2) } });
  expect(at(0.1)).toMatchObject({ optimum: null, openAccess: null, reasons: { optimum: expect.stringContaining("fish the stock out") } });
  expect(bionomic.parse("x' = x (1 - x) - E x\ncatch = E x\npar E = 0").economics()).toMatchObject({ msy: { rent: null }, mey: null, reasons: { mey: "The model names no rent." } });
});

test("model.economics names the cause of bad input", () => {
  const model = bionomic.parse(FISHERY);
  for (const [options, cause] of [
    [{ control: "F" }, /no parameter named F/],
    [{ rent: "profit" }, /no quantity named profit/],
    [{ discount: -0.1 }, /zero or more/],
    [{ discount: NaN }, /finite/],
    [{ bounds: [60, 0] }, /lower one first/],
    [{ effort: "E" }, /no option named effort/],
  ]) expect(() => model.economics(options)).toThrow(cause);
  expect(() => bionomic.parse(`${FISHERY}y' = sin(t)`).economics()).toThrow(/time t/);
});

for (const [chapter, id, name, printed] of [["stage-structure", "stage-structure-yield", "landing_tax", 3.95359], ["tax", "tax-optimal", "tau_opt", 11.829]]) {
  test(`the model of ${chapter}, opened in the Lab, gives that chapter's best tax`, async ({ page, open }) => {
    await open(`${chapter}/`);
    await button(figureOn(page, id).root, "Open in the Lab").click();
    await shown(page, "lab-economy", name).toBeCloseTo(printed, 3);
  });
}

test("the Lab lets any names play the parts, and a link keeps them", async ({ page, open }) => {
  await open(linkTo("B' = 0.4 B (1 - B/900) - TAC\nsurplus = 3 TAC\npar TAC = 50 [0, 200], rho = 0.2\ninit B = 900"));
  const economy = panel(page, "lab-economy");
  await expect(economy).toContainText("which parameter is the control");
  await button(economy, "Edit").click();
  for (const [name, choice] of [["Control", "TAC"], ["Catch", "TAC"], ["Rent", "surplus"], ["Discount rate", "rho"]]) {
    await economy.getByRole("combobox", { name }).selectOption(choice);
  }
  await shown(page, "lab-economy", "stock_opt").toBeCloseTo(225, 5);
  const { link, embed } = await shared(page, "lab-economy");
  for (const address of [link, embed]) await shown(await elsewhere(page, address), "lab-economy", "TAC_MSY").toBeCloseTo(90, 5);
});

test("a schedule that is drawn in the race changes its worth, and travels in a link", async ({ page, open }) => {
  await open("golden-rule/");
  const race = figureOn(page, "golden-rule-race");
  const before = await race.value("value_yours");
  const canvas = race.root.locator("canvas").first();
  await canvas.scrollIntoViewIfNeeded();
  const { x, y, width, height } = await canvas.boundingBox();
  await page.mouse.move(x + 0.12 * width, y + 0.55 * height);
  await page.mouse.down();
  await page.mouse.move(x + 0.9 * width, y + 0.65 * height, { steps: 8 });
  await page.mouse.up();
  await race.ready();
  const after = await race.value("value_yours");
  expect(after).toBeGreaterThan(before);
  const { link, embed } = await shared(page, "golden-rule-race");
  expect(link).toMatch(/golden-rule\/\?golden-rule-race\.your-schedule=[^#]+#golden-rule-race$/);
  expect(embed).not.toContain("#");
  for (const address of [link, embed]) await shown(await elsewhere(page, address), "golden-rule-race", "value_yours").toBeCloseTo(after, 6);
});

test("a lesson fetches further wasm only for a heavy view, and the compiler only for its numbers", async ({ page, open }) => {
  const modules = new Set();
  page.on("request", (request) => /bionomic-(lesson|views|press|web|engine)_bg\.wasm/.exec(request.url())?.slice(1).forEach((name) => modules.add(name)));
  const visit = (text) => page.goto("about:blank").then(() => open(lessonPath(`\`\`\`model sea\n${FISHERY}par discount = 0.1\ninit x = 1000\n\`\`\`\n${text}`)));
  await visit("::: figure a\nview: graph\n:::\n::: figure b\nview: flows\n:::\n");
  await shown(page, "lesson-b", "x_end").toBeCloseTo(800, 2);
  expect([...modules]).toEqual(["lesson"]);
  await visit(["map", "economy", "capital", "policy", "race"].map((view) => `::: figure ${view}\nview: ${view}\n:::\n`).join(""));
  await shown(page, "lesson-economy", "stock_opt").toBeCloseTo(STOCK, 6);
  await expect(page.locator(".sentence [data-quantity]").first()).toBeVisible();
  await expect(page.locator("main")).not.toContainText("holds no job");
  expect([...modules]).toEqual(["lesson", "views"]);
  await visit("::: figure a\nview: economy\n:::\n\nKeep {{a: stock_opt @}} tonnes.");
  await expect(page.getByText("Keep 537 tonnes.")).toBeVisible();
  expect([...modules]).toEqual(["lesson", "views", "press"]);
});

test("a figure of that chapter is embedded by its id, credits the chapter, and opens in the Lab", async ({ page, open }) => {
  await open("embed/?figure=golden-rule-tax&delta=0");
  await shown(page, "golden-rule-tax", "tau_opt").toBeCloseTo(4 / 3, 7);
  await expect(page.getByRole("link", { name: "Bionomic, Chapter 6" })).toHaveAttribute("href", /golden-rule\/\?golden-rule-tax\.delta=0#/);
  await open("golden-rule/?golden-rule-tax.c=8");
  await button(figureOn(page, "golden-rule-tax").root, "Open in the Lab").click();
  await shown(page, "lab-economy", "stock_OAE").toBeCloseTo(400, 5);
  await open("embed/?figure=golden-rule-nonesuch");
  await expect(page.getByRole("alert")).toContainText("golden-rule-race");
});
