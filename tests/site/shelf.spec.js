// Nothing that a reader typed in the Lab is lost, and no link misleads.

import { readFileSync } from "node:fs";
import { crc32 } from "node:zlib";
import { load } from "../../dist/bionomic.js";
import { allSettled, blockStorage } from "../support/browser.js";
import { editMany, holdings, watchWasm } from "../support/editing.js";
import { expect, figureOn, saved, test } from "../support/fixtures.js";
import { box, button, elsewhere, linkTo, pick, shared, shown, startFrom, typed } from "../support/lab.js";

const COD = "x' = 0.5 x (1 - x/2e6) - q E x\npar E = 9000, q = 1e-5\ninit x = 250";
const entries = (page) => page.locator(".shelf .entry");

test("starters, links and files add to the shelf, and undo goes back through them", async ({ page, open, site }) => {
  await open("lab/");
  await box(page).fill("x' = mine");
  await startFrom(page, "ricker");
  await box(page).press("End");
  await box(page).press("1");
  await page.goto(site.url + linkTo(COD));
  await typed(page).toBe(COD);
  await pick(page, "herring.txt", "h' = 1 - h");
  await typed(page).toBe("h' = 1 - h");
  await button(page, "My models").click();
  await expect(entries(page)).toHaveText([/^herring .*20\d\d/, /^From a link/, /Ricker/, /x' = mine$/]);
  for (let step = 0; step < 4; step++) await button(page, "Undo").click();
  await typed(page).toBe("x' = mine");
  await expect(entries(page)).toHaveCount(4);

  await button(page, "Delete herring").click();
  await expect(entries(page)).toHaveCount(3);
  await button(page, "Bring it back").click();
  await page.reload();
  await button(page, "My models").click();
  await entries(page).filter({ hasText: "herring" }).click();
  await shown(page, "lab-paths", "h_end").toBeCloseTo(1, 5);
});

test("two tabs on one model each keep their work", async ({ page, open, context, site }) => {
  await open(linkTo(COD));
  const other = await context.newPage();
  await other.goto(`${site.url}lab/`);
  await typed(other).toBe(COD);
  await box(page).fill("x' = 1 - x");
  await box(other).fill("x' = 2 - x");
  await expect(other.locator(".remark")).toContainText("Another tab");
  for (const [tab, text] of [[page, "x' = 1 - x"], [other, "x' = 2 - x"]]) {
    await tab.reload();
    await typed(tab).toBe(text);
    await button(tab, "My models").click();
    await expect(entries(tab)).toHaveCount(2);
  }
});

test("a slow reload comes back to the same shelf entry, though the address is written meanwhile", async ({ page, open }) => {
  await open(linkTo(COD));
  await page.route("**/lab/", (route) => setTimeout(() => route.continue(), 1000));
  await box(page).fill("x' = 1 - x");
  await page.reload();
  await typed(page).toBe("x' = 1 - x");
  await button(page, "My models").click();
  await expect(entries(page)).toHaveCount(1);
});

test("the draft of version 1 survives a link", async ({ page, open }) => {
  await open("glossary/");
  await page.evaluate(() => localStorage.setItem("bionomic.draft.v1", JSON.stringify({ text: "x' = 3 - x +", good: "x' = 3 - x" })));
  await open(linkTo(COD));
  await button(page, "Undo").click();
  await typed(page).toBe("x' = 3 - x +");
  await shown(page, "lab-paths", "x_end").toBeCloseTo(3, 5);
});

function fillStorage() {
  for (let size = 2 ** 22, count = 0; size > 1; ) {
    try {
      localStorage.setItem(`other${count++}`, "x".repeat(size));
    } catch {
      size /= 2;
    }
  }
}

for (const [cause, spoil] of [["blocks storage", blockStorage], ["storage is full", fillStorage]]) {
  test(`the Lab says when the browser’s ${cause}, and goes on`, async ({ page, open }) => {
    await page.addInitScript(spoil);
    await open("lab/");
    await box(page).fill("x' = 4 - x");
    await expect(page.locator(".unkept")).toContainText(cause);
    await startFrom(page, "allee");
    await button(page, "My models").click();
    await entries(page).last().click();
    await shown(page, "lab-paths", "x_end").toBeCloseTo(4, 5);
  });
}

test("a link and a saved file hold a moved slider, for every figure", async ({ page, open }) => {
  await open(linkTo(COD));
  await figureOn(page, "lab-map").slider("E").fill("12000");
  const file = await saved(page, button(page, "Save"));
  expect((await load()).parse(file).params.E).toBe(12_000);
  const other = await elsewhere(page, (await shared(page, "lab-bifurcation")).link);
  for (const id of ["lab-paths", "lab-bifurcation", "lab-map"]) await expect(figureOn(other, id).box("E")).toHaveValue("12000");
  await button(page, "Write into the text").click();
  await typed(page).toContain("par E = 12000");
  await expect(page.locator(".moved")).toContainText("as the text has them");
});

test("links of both versions open as they were written", async ({ page, open }) => {
  for (const link of readFileSync("tests/samples/links.txt", "utf8").trim().split("\n")) {
    await page.goto("about:blank");
    await open(link);
    await shown(page, "lab-paths", "x_end").toBeCloseTo(3, 4);
    await expect(page.locator(".lab .problem:not(:empty), .embedded .problem:not(:empty)")).toHaveCount(0);
  }
});

test("a new link carries a CRC-32, and no cut or change of it runs in silence", async ({ page, open, site }) => {
  await open(linkTo(COD));
  const { link, embed } = await shared(page, "lab-paths");
  const fields = new URLSearchParams(new URL(link).hash.slice(1));
  expect(parseInt(fields.get("check"), 16)).toBe(crc32(["From a link", "", "", COD].join("\0")));

  await startFrom(page, "allee");
  const cuts = [1, 9, 15, 16, 40].map((cut) => link.slice(0, -cut));
  for (const damaged of [...cuts, link.replace("250", "25"), `${site.url}lab/#v=1`, `${site.url}lab/#v=1%26model%3Dx`]) {
    await page.goto("about:blank");
    await page.goto(damaged);
    await expect(page.locator(".remark"), damaged).toContainText("It is damaged");
    await typed(page).toContain("Allee");
  }
  await page.goto(link.slice(0, -16));
  await button(page, "Open what is left of it").click();
  await typed(page).toMatch(/x = 25$/);
  await page.goto(embed.slice(0, -16));
  await expect(page.getByRole("alert")).toContainText("damaged");
});

test("an escaped ampersand is mended, and the Lab says so", async ({ page, open }) => {
  await open(linkTo(COD).replace("&", "&amp;"));
  await typed(page).toBe(COD);
  await expect(page.locator(".remark")).toContainText("damaged");
});

test("the Lab shows that it is loading", async ({ page, site }) => {
  let resolve;
  const release = new Promise((given) => (resolve = given));
  await page.route("**/*.wasm", (route) => release.then(() => route.continue()));
  await page.goto(`${site.url}lab/`, { waitUntil: "commit" });
  await expect(page.getByText("Loading the Lab")).toBeVisible();
  resolve();
  await box(page).waitFor();
  await expect(page.getByText("Loading the Lab")).toHaveCount(0);
  await allSettled(page);
});

test("an edit leaves no node or listener behind", async ({ page, open }) => {
  await page.addInitScript(watchWasm);
  await open("lab/");
  const session = await page.context().newCDPSession(page);
  await editMany(page, 0, 4);
  const before = await holdings(page, session);
  await editMany(page, 4, 34);
  const after = await holdings(page, session);
  expect(after.nodes - before.nodes).toBeLessThan(30);
  expect(after.listeners - before.listeners).toBeLessThan(30);
});

test("a name that is still being typed outlasts a reload, and Ctrl+Z works outside the editor", async ({ page, open }) => {
  await open("lab/");
  const name = page.getByRole("textbox", { name: "The model’s name" });
  await name.click();
  await name.pressSequentially(" for week 3");
  await page.reload();
  await expect(name).toHaveValue(/for week 3$/);
  await figureOn(page, "lab-paths").slider("E").press("PageUp");
  await expect(page.locator(".moved")).toContainText("E = 20");
  await page.keyboard.press("ControlOrMeta+z");
  await expect(figureOn(page, "lab-paths").box("E")).toHaveValue("15");
  await page.getByRole("combobox", { name: "Add a figure" }).press("ArrowDown");
  await expect(page.locator(".panel")).toHaveCount(5);
});

test("Back and Forward return to the text as it was left", async ({ page, open, site }) => {
  await open("lab/");
  await page.goto(site.url + linkTo(COD));
  await typed(page).toBe(COD);
  await box(page).fill("x' = mine");
  await page.goBack();
  await typed(page).toContain("Gordon");
  await page.goForward();
  await typed(page).toBe("x' = mine");
});
