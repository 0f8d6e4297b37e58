// The Lab's figures, as a reader adds and arranges them, and scenarios anywhere.

import { allSettled } from "../support/browser.js";
import { expect, figureOn, saved, test } from "../support/fixtures.js";
import { box, button, elsewhere, linkTo, panel, pick, shared, shown, startFrom } from "../support/lab.js";

const add = (page, label) => page.getByRole("combobox", { name: "Add a figure" }).selectOption({ label });
const order = (page) => expect.poll(() => page.locator(".panel").evaluateAll((panels) => panels.map(({ dataset }) => dataset.panel)));
const tick = (within, group, name) => within.getByRole("group", { name: group }).getByRole("checkbox", { name, exact: true }).click();
const enter = (field, text) => field.fill(text).then(() => field.press("Enter"));

/** The rows of a figure's CSV that belong to its pictures, by series. */
async function plotted(page, id) {
  await figureOn(page, id).ready();
  const lines = String(await saved(page, button(figureOn(page, id).root, "CSV"))).split("\r\n");
  const series = {};
  for (const [, name, x, y] of lines.map((line) => /^picture \d,"?(.*?)"?,([-\d.e]+),([-\d.e]+),/.exec(line)).filter(Boolean)) (series[name] ??= []).push([+x, +y]);
  return series;
}

test("a figure is added, set up and moved, and its link, embed and file hold all that", async ({ page, open }) => {
  await open("lab/");
  await add(page, "Curves over time");
  const form = panel(page, "lab-plot");
  await tick(form, "Plot", "rent");
  await enter(form.getByRole("textbox", { name: "Title" }), "Landings <b>");
  await enter(form.getByRole("group", { name: "Vertical axis" }).getByRole("textbox", { name: "to" }), "300");
  for (const name of ["r", "K", "q", "p"]) await tick(form, "Controls in view", name);
  await figureOn(page, "lab-plot").slide("E", 25);
  await form.getByRole("button", { name: "Move down" }).click();
  await button(panel(page, "lab-map"), "Remove").click();
  const ids = ["lab-paths", "lab-plot", "lab-bifurcation", "lab-economy", "lab-policy"];
  await order(page).toEqual(ids);

  const { link, embed } = await shared(page, "lab-plot");
  const file = await saved(page, button(page, "Save"));
  await startFrom(page, "ricker");
  await pick(page, "mine.txt", file);
  await order(page).toEqual(ids);
  for (const place of [page, await elsewhere(page, link), await elsewhere(page, embed)]) {
    const { root } = figureOn(place, "lab-plot");
    await expect(root.locator("figcaption")).toHaveText("Landings <b>");
    expect(await root.locator(".controls:not(.drawer) [type=range]").evaluateAll((all) => all.map(({ name }) => name))).toEqual(["E", "p"]);
    const series = await plotted(place, "lab-plot");
    expect(Object.keys(series)).toEqual(["catch", "rent"]);
    // The logistic solution, with growth 0.25 towards 500.
    expect(series.catch.at(-1)[1]).toBeCloseTo(125 / (1 + 1.5 * Math.exp(-12.5)), 4);
  }
});

test("the catch at equilibrium is Schaefer’s parabola", async ({ page, open }) => {
  await open("lab/");
  await add(page, "Curves at equilibrium, against a parameter");
  await expect(figureOn(page, "lab-bifurcation-2").root.locator("figcaption")).toHaveText("catch at equilibrium, against E");
  const points = Object.entries(await plotted(page, "lab-bifurcation-2")).flatMap(([name, rows]) => (name.startsWith("stable") ? rows : [])).filter(([effort]) => effort < 50);
  expect(points.length).toBeGreaterThan(10);
  for (const [effort, landed] of points) expect(landed).toBeCloseTo(10 * effort * (1 - effort / 50), 5);
});

test("a figure that does not apply says why, and returns when it does", async ({ page, open }) => {
  const fishery = "x' = x (1 - x) - catch\ncatch = E x\nrent = 2 catch - E\ninit x = 1\n";
  await open(linkTo(`${fishery}E' = rent`));
  await expect(panel(page, "lab-policy")).toContainText("E is a variable");
  await box(page).fill(`${fishery}par E = 0.2`);
  await shown(page, "lab-economy", "E_MSY").toBeCloseTo(0.5, 6);
  await figureOn(page, "lab-policy").ready();

  await button(panel(page, "lab-paths"), "Edit").click();
  const from = panel(page, "lab-paths").getByRole("group", { name: "Vertical axis" }).getByRole("textbox", { name: "from" });
  await enter(from, "low");
  await expect(panel(page, "lab-paths")).toContainText("“low” is not a number");
  await expect(from).toHaveValue("low");
  await enter(from, "0");
  await tick(panel(page, "lab-paths"), "Vertical axis", "log");
  await expect(panel(page, "lab-paths")).toContainText("must be above zero");
  await button(page, "Undo").click();
  await figureOn(page, "lab-paths").ready();
});

test("a scenario in the Lab keeps its name and its numbers through edits, links and embeds", async ({ page, open }) => {
  await open(linkTo("x' = k - x\npar k = 2 [0, 9]"));
  const figure = figureOn(page, "lab-paths");
  await button(figure.root, "Pin this curve").click();
  await enter(figure.root.getByRole("textbox", { name: "The scenario’s name" }), "Status quo, $5");
  await box(page).fill("x' = k - x\npar k = 5 [0, 9]");
  await shown(page, "lab-paths", "x_end").toBeCloseTo(5, 5);
  const { link, embed } = await shared(page, "lab-paths");
  for (const place of [page, await elsewhere(page, link), await elsewhere(page, embed)]) {
    await figureOn(place, "lab-paths").root.waitFor();
    expect((await plotted(place, "lab-paths"))["x, Status quo, $5"][3000][1]).toBeCloseTo(2, 5);
  }
  await box(page).fill("x' = k - x\npar k = 5 [3, 9]");
  await expect(figure.slider("k")).toHaveAttribute("min", "3");
  expect((await plotted(page, "lab-paths"))["x, Status quo, $5"][3000][1]).toBeCloseTo(2, 5);
  await figure.root.getByRole("button", { name: "Go to" }).click();
  await expect(figure.root).toContainText("2 is out of range");
  await box(page).fill("x' = 1 - x");
  await expect(figure.root.locator(".pins")).toContainText("the earlier equations");
  const edited = await shared(page, "lab-paths");
  expect(new URL(edited.embed).search).not.toContain("pin.");
  for (const place of [page, await elsewhere(page, edited.link), await elsewhere(page, edited.embed)]) {
    const series = await plotted(place, "lab-paths");
    expect(series["x, Status quo, $5"][3000][1] - series.x[3000][1]).toBeCloseTo(1, 5);
  }
});

for (const [path, id, name] of [["primer/", "primer-growth", "r"], ["tax/", "tax-hopf", "p"]]) {
  test(`${id}: a scenario survives the address, a phrase and an embed`, async ({ page, open }) => {
    await open(path);
    const figure = figureOn(page, id);
    const drawn = async (place) => Object.entries(await plotted(place, id));
    const first = await figure.setting(name);
    await button(figure.root, "Pin this curve").click();
    await enter(figure.root.getByRole("textbox", { name: "The scenario’s name" }), "Before");
    await figure.root.evaluate((element, params) => element.set(params), { [name]: 1.25 * first });
    const series = await drawn(page);
    expect(series.some(([name]) => name.includes(", Before"))).toBe(true);
    await expect(page).toHaveURL(new RegExp(`${id}.${name}=.*${id}.pin.Before=|${id}.pin.Before=.*${id}.${name}=`));
    expect(await drawn(await elsewhere(page, (await shared(page, id)).embed))).toEqual(series);
    await page.reload();
    await allSettled(page);
    expect(await drawn(page)).toEqual(series);
    await page.locator(`a.sets[href$="#${id}"]`).first().evaluate((phrase) => phrase.click());
    await figure.root.getByRole("button", { name: "Go to" }).click();
    await expect.poll(() => figure.setting(name)).toBe(first);
  });
}

test("a paper’s figure takes a spec", async ({ page, open }) => {
  await open(`embed/?figure=tax-hopf#${new URLSearchParams({ spec: '{"title": "Week 3", "sliders": ["p"]}' })}`);
  await expect(page.locator("figcaption")).toHaveText("Week 3");
  await expect(page.locator(".controls:not(.drawer) [type=range][name]")).toHaveAttribute("name", "p");
});

test("a chapter’s scenarios come with it to the Lab", async ({ page, open }) => {
  await open("primer/?primer-growth.pin.Small=K:700");
  await button(figureOn(page, "primer-growth").root, "Open in the Lab").click();
  await expect(figureOn(page, "lab-paths").root.locator(".pins")).toContainText(/K ?[:=] 700/);
  await expect(figureOn(page, "lab-paths").root.locator(".pins")).not.toContainText("earlier");
});
