// Fitting, in the API, the Lab and lessons. The expected values are SciPy's.

import { readFileSync } from "node:fs";
import { load } from "../../dist/bionomic.js";
import { expect, figureOn, saved, test } from "../support/fixtures.js";
import { box, button, elsewhere, linkTo, panel, pick, shared, shown, startFrom, typed } from "../support/lab.js";
import { lessonPath, lessonSettled } from "../support/lessons.js";
import * as writing from "../support/writing.js";

const bionomic = await load();
const { fits } = JSON.parse(readFileSync("tests/reference/fits_and_risks.json", "utf8"));
const HAKE = fits.hake.schaefer_B1_K;
const csv = (name) => readFileSync(`crates/table/published/${name}.csv`, "utf8");
/** As a spreadsheet saves it where decimals have a comma. */
const continental = (name) => `Landings;;\r\n${csv(name).replaceAll(",", ";").replaceAll(".", ",").replaceAll("\n", "\r\n").toUpperCase()}`;
const MODEL = "B(t+1) = B + r B (1 - B/K) - C\nindex = q B\nMSY = r K/4\ndata C\npar r = 0.5 [0.0001, 2], K = 4000, q = 0.001\ninit B = K\n";
const QUESTION = { time: "Year", inputs: { C: "CATCH" }, observe: { index: "index" }, estimate: ["r", "K", "q"], errors: "lognormal", intervals: ["MSY"] };
const sharing = (page) => page.getByRole("region", { name: "Data", exact: true });

function paste(target, text) {
  return target.evaluate((element, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    element.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true, composed: true }));
  }, text);
}

test("a fit agrees with SciPy, and its parameters repeat its run", () => {
  const model = bionomic.parse(MODEL);
  const table = bionomic.table(continental("hake"));
  const fit = model.fit({ table, ...QUESTION });
  expect([model.data, Object.keys(model.params), Object.keys(fit.params)]).toEqual([["C"], ["r", "K", "q"], ["r", "K", "q"]]);
  expect(fit).toMatchObject({ converged: true, warnings: [], nll: expect.closeTo(HAKE.nll, 5), sigma: expect.closeTo(HAKE.sigma, 6) });
  expect(fit.quantities.MSY).toBeCloseTo(HAKE.msy, 3);
  expect(fit.intervals.MSY).toEqual(HAKE.msy_95.map((end) => expect.closeTo(end, 2)));
  const run = model.simulate({ table, params: fit.params, quantities: true });
  expect([run.t, run.quantities.index]).toEqual([fit.t, fit.fitted.index]);
  expect(fit.residuals.index[5]).toBeCloseTo(Math.log(0.9 / fit.fitted.index[5]), 12);
  expect(model.simulate({ table, params: fit.params, times: [1989] }).states.B[0] / fit.params.K).toBeCloseTo(HAKE.final_B_over_K, 6);
  expect(model.fit({ table: csv("rock-lobster"), ...QUESTION }).intervals.MSY[0]).toBeNull();
});

test("a start that is given does not follow its formula, though it equals it", () => {
  const fit = bionomic.parse(MODEL).fit({ table: csv("hake"), estimate: ["r", "K", "q"], initial: { B: 4000 } });
  expect([fit.initial.B, fit.states.B[0]]).toEqual([4000, 4000]);
  expect(fit.params.K).toBeLessThan(3000);
});

test("data with no table, and a fit that cannot be made, name their causes", () => {
  const model = bionomic.parse(MODEL);
  const table = bionomic.table(csv("hake").replace("0.96", "0"));
  const plain = { year: [1, 2, 3, 4, 5], catch: [1, null, 1, 1, 1], index: [5, 4, 3, 2, 1] };
  for (const [call, cause] of [
    [() => model.simulate({ times: [0, 1] }), /C is data, and has no value/],
    [() => model.equilibria(), /C is data/],
    [() => model.fit({ table, ...QUESTION }), /Row 5, column “index”: 0 has no logarithm/],
    [() => model.fit({ table, ...QUESTION, time: "yaer" }), /no column “yaer”. It has: year, catch, index/],
    [() => model.fit({ table, ...QUESTION, errors: "gamma" }), /errors must be/],
    [() => model.fit({ table, ...QUESTION, errors: "normal", estimate: ["k"] }), /Did you mean K/],
    [() => model.fit({ table: plain, ...QUESTION }), /Row 2, column “catch”: it is empty/],
    [() => model.fit({ table }), /estimate is missing/],
    [() => model.toOde(), /C is data/],
  ]) {
    expect(call).toThrow(cause);
  }
  expect(model.equilibria({ params: { C: 375 } }).points.map(({ state }) => Math.round(state.B))).toEqual([1000, 3000]);
  expect(model.economics({ control: "C", catch: "C" }).msy.catch).toBeCloseTo(500, 6);
});

test("in the Lab, a fit goes to the sliders, and the table goes with links, embeds and files", async ({ page, open }) => {
  await open("lab/");
  await startFrom(page, "surplus-production");
  await shown(page, "lab-fit", "MSY_low").toBeCloseTo(HAKE.msy_95[0], 2);
  await button(panel(page, "lab-fit"), "Fit to the data").click();
  await shown(page, "lab-economy", "H_MSY").toBeCloseTo(HAKE.msy, 2);
  await expect(panel(page, "lab-residuals")).toContainText("This is the best fit");
  await expect(panel(page, "lab-kobe")).toContainText("It is not overfished");
  const { link, embed } = await shared(page, "lab-profile");
  for (const address of [link, embed]) await shown(await elsewhere(page, address), "lab-profile", "MSY_high").toBeCloseTo(HAKE.msy_95[1], 2);

  const file = await saved(page, button(page, "Save"));
  await startFrom(page, "blank");
  await pick(page, "hake.txt", file);
  await shown(page, "lab-fit", "MSY_high").toBeCloseTo(HAKE.msy_95[1], 2);
  await expect(panel(page, "lab-fit")).toContainText("This is the best fit");
});

test("a reader's own file is shown as read, and a fit beyond the sliders is written into the text", async ({ page, open }) => {
  await open(linkTo(MODEL));
  await expect(panel(page, "lab-paths")).toContainText("follows no table");
  await pick(page, "tuna.csv", continental("yellowfin").replace("INDEX", "<b>Per day"));
  await expect(sharing(page)).toContainText("Row 1 is left out");
  await expect(sharing(page).getByRole("row").nth(1)).toHaveText("3" + "1934" + "60913" + "10.36111584" + "5879");
  await sharing(page).getByRole("combobox", { name: "<b>per day" }).selectOption("measure index");
  const { K } = fits.yellowfin_1957.schaefer_B1_K;
  await shown(page, "lab-fit", "K_fit").toBeCloseTo(K, -2);
  await button(panel(page, "lab-fit"), "Fit to the data").click();
  await typed(page).toMatch(/K = 20346\d\d, .*\ninit B = K/);
  await expect(panel(page, "lab-fit")).toContainText("This is the best fit");

  await pick(page, "bad.csv", "year,catch\n2001,5\n2002,five\n2003,4\n");
  await expect(page.locator(".remark")).toContainText("Row 3, column “catch”");
  await paste(box(page), csv("hake").replaceAll(",", "\t"));
  await shown(page, "lab-fit", "MSY_fit").toBeCloseTo(HAKE.msy, 2);
  await button(page, "Undo").click();
  await shown(page, "lab-fit", "K_fit").toBeCloseTo(K, -2);
});

test("a lesson fits its own table, and so does its figure's embed", async ({ page, open }) => {
  const text = `\`\`\`model sea\n${MODEL}\`\`\`\n\`\`\`table mine\n${continental("hake")}\`\`\`\n::: figure a\nview: fit\n:::\n::: figure b\nview: plot\nplot: B\nset: r=0.37, K=2820\n:::\n\nMSY is {{a: MSY_fit @}}.`;
  await open(lessonPath(text));
  await lessonSettled(page);
  await expect(page.getByText("MSY is 261.")).toBeVisible();
  const { B } = bionomic.parse(MODEL).simulate({ table: csv("hake"), params: { r: 0.37, K: 2820 } }).states;
  await shown(page, "lesson-b", "B_end").toBeCloseTo(B.at(-1), 6);
  const { embed } = await shared(page, "lesson-a");
  await shown(await elsewhere(page, embed), "lesson-a", "MSY_fit").toBeCloseTo(HAKE.msy, 3);

  const faults = await bionomic.lesson(text.replace("0,96", "n.a.k")).catch((error) => error.errors);
  expect(faults).toEqual([{ line: 15, column: 1, message: expect.stringContaining("Row 6, column “index”") }]);
});

test("the editor makes a table of a file, and of pasted cells", async ({ page, open }) => {
  await open(writing.linkTo(`# Hake\n\n\`\`\`model sea\n${MODEL}\`\`\`\n\nWords.\n`));
  await writing.typeAtEnd(page, "\n");
  await pick(page, "My hake.csv", continental("hake"));
  await writing.typeAtEnd(page, "\n");
  await writing.choose(page, "Insert", "Profile likelihood");
  await shown(page, "lesson-profile", "MSY_fit").toBeCloseTo(HAKE.msy, 3);
  await writing.typeAtEnd(page, "\n\n");
  await paste(writing.box(page), csv("albacore").replaceAll(",", "\t"));
  await expect(page.locator(".lesson summary", { hasText: "The table" })).toHaveText(["The table my-hake: 24 rows", "The table records: 23 rows"]);
});

test("the chapter's ridge is a map to click, and its figures open in the Lab with their data", async ({ page, open }) => {
  await open("data/");
  const ridge = figureOn(page, "data-ridge");
  await ridge.root.locator("canvas").first().click();
  await expect.poll(() => ridge.setting("K")).toBeLessThan(399);
  await shown(page, "data-cod", "MSY_low").toBeCloseTo(692.99, 1);
  await button(figureOn(page, "data-machine").root, "Open in the Lab").click();
  await expect(sharing(page)).toContainText("Namibian hake");
  await expect(panel(page, "lab-residuals")).toContainText("The best fit has");
});

test("an author's scenario stays out of the address, and in its figure", async ({ page, open }) => {
  await open("data/");
  const shape = figureOn(page, "data-shape");
  await shape.ready();
  await figureOn(page, "data-record").root.evaluate((figure) => figure.set({ "data-until": 1980 }));
  await expect(page).toHaveURL(/\?data-record\.data-until=1980$/);
  await page.evaluate(() => (location.hash = "exercises"));
  expect(await shape.root.evaluate(({ changes }) => [...changes.keys()])).toEqual(["pin.Schaefer"]);
});
