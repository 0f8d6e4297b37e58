import { load } from "../../dist/bionomic.js";
import { allSettled } from "../support/browser.js";
import { expect, figureOn, paintedCanvases, saved, test } from "../support/fixtures.js";
import { box, linkTo, pick, shown, startFrom, textIn, typed } from "../support/lab.js";

test("the starters give their textbook answers", async ({ page, open }) => {
  await open("lab/");
  for (const [starter, id, name, expected] of [
    ["gordon-schaefer", "lab-economy", "E_MEY", 20],
    ["allee", "lab-bifurcation", "point1_value", 40],
    ["rosenzweig-macarthur", "lab-bifurcation", "point1_value", 0.3],
    ["competition", "lab-paths", "x_end", 2],
    // The greatest yield leaves an escapement of b (√a − 1).
    ["beverton-holt", "lab-economy", "H_MSY", 500 * (Math.sqrt(3) - 1) ** 2],
    ["ricker", "lab-bifurcation", "point2_value", 2 - Math.log(0.9)],
  ]) {
    await startFrom(page, starter);
    await shown(page, id, name).toBeCloseTo(expected, 3);
    await allSettled(page);
    for (const figure of await page.locator("bionomic-figure").all()) expect(await figure.evaluate(paintedCanvases)).not.toContain(false);
  }
});

test("a fault is marked in place while the plots stay, and the draft survives", async ({ page, open }) => {
  await open("lab/");
  await box(page).fill("x' = (k - x)/2\npar k = 3");
  await shown(page, "lab-paths", "x_end").toBeCloseTo(3, 4);
  await expect(page.locator(".reading mfrac")).toBeVisible();
  await figureOn(page, "lab-paths").slide("k", 4);
  await expect(figureOn(page, "lab-bifurcation").box("k")).toHaveValue("4");

  const faulty = "x' = (k - x)/2 - sqr(x)*h\npar k = 3";
  await box(page).fill(faulty);
  await expect(page.locator(".editor .cm-content .cm-fault").first()).toHaveText("sqr");
  await expect(page.locator("#faults")).toContainText(/Line 1, column 18.*sqrt/);
  await shown(page, "lab-paths", "x_end").toBeCloseTo(4, 4);
  for (const reopen of [() => page.reload(), () => page.goto("about:blank").then(() => open("lab/"))]) {
    await reopen();
    await typed(page).toBe(faulty);
    await figureOn(page, "lab-paths").ready();
  }

  await box(page).fill("x' = (k - x)/2 - h\npar k = 3");
  await page.getByRole("button", { name: "Make h a slider" }).click();
  // The slider is still at 4.
  await shown(page, "lab-paths", "x_end").toBeCloseTo(2, 4);
  await startFrom(page, "ricker");
  await page.getByRole("button", { name: "Undo" }).click();
  await typed(page).toMatch(/par h = 1/);
});

test("a chapter's figure opens in the Lab with its settings", async ({ page, open }) => {
  await open("stage-structure/?stage-structure-equilibria.E=12");
  await figureOn(page, "stage-structure-equilibria").root.getByRole("button", { name: "Open in the Lab" }).click();
  await figureOn(page, "lab-economy").ready();
  expect(await figureOn(page, "lab-paths").setting("E")).toBe(12);
  await shown(page, "lab-economy", "E_MSY").toBeCloseTo(8.63, 5);
});

test("a model is linked, embedded, presented and exported, and its text stays text", async ({ page, open }) => {
  await open(linkTo(`x' = k - x\npar k = 2 "<img src=x>"\ninit x = 1 "=1+1, <b>&"`));
  const figure = figureOn(page, "lab-paths");
  await figure.slide("k", 5);
  await expect(figure.root.locator(".label").first()).toContainText("<img src=x>");
  const save = async (name) => String(await saved(page, figure.root.getByRole("button", { name })));
  expect(await save("CSV")).toContain(`,"'=1+1, <b>& x",`);
  expect(await save("SVG")).toContain("&lt;b&gt;&amp;");

  await figure.root.getByRole("button", { name: "Share" }).click();
  await shown(page.frameLocator("dialog iframe"), "lab-paths", "x_end").toBeCloseTo(5, 4);
  const link = await page.getByRole("textbox", { name: "Link" }).inputValue();
  await page.goto("about:blank");
  await page.goto(link);
  await shown(page, "lab-paths", "x_end").toBeCloseTo(5, 4);
  await page.getByRole("button", { name: "Present" }).click();
  await expect(page.locator(".slide #lab-paths")).toBeInViewport();
});

test("files open by picker and by drop, and save in both formats", async ({ page, open }) => {
  await open("lab/");
  await pick(page, "DECAY.ODE", Buffer.from("\uFEFFp K=7\r\ndx/dt=k-X\r\n@ total=40\r\nd\r\n", "utf16le"));
  await shown(page, "lab-paths", "x_end").toBeCloseTo(7, 4);
  const text = await textIn(page);
  await pick(page, "delay.ode", Buffer.from("x'=1\ny'=delay(x,1)"));
  await expect(page.locator(".remark")).toContainText(/delay.ode was not opened.*2.*Delays/);
  await pick(page, "later.txt", Buffer.from("# bionomic-model 2\nx' = 1"));
  await expect(page.locator(".remark")).toContainText("format 2");
  await typed(page).toBe(text);

  await figureOn(page, "lab-paths").slide("K", 5);
  const ode = await saved(page, page.getByRole("button", { name: "Save as .ode" }));
  expect((await load()).parse(ode, { format: "ode" }).params).toEqual({ K: 5 });
  const file = String(await saved(page, page.getByRole("button", { name: "Save", exact: true })));
  expect(file).toBe(`# bionomic-model 1\n${text.replace("K = 7", "K = 5 [0, 21]")}`);
  await startFrom(page, "ricker");
  await page.evaluate((file) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([file], "model.txt"));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
  }, file);
  await typed(page).toContain("K = 5");
});

test("a heavy model leaves the page usable, and its job can be stopped", async ({ page, open }) => {
  const ring = Array.from({ length: 60 }, (_, i) => `x${i}' = a*sin(9*x${(i + 1) % 60}) - b*x${i}^3 + 1`).join("\n");
  await open("lab/");
  await box(page).fill(`${ring}\npar a = 9, b = 1`);
  const map = figureOn(page, "lab-map");
  await map.slider("a").waitFor();
  await map.root.getByRole("button", { name: "Stop" }).click();
  await expect(map.root).toContainText("The computation stopped");
  await box(page).fill(`x' = 1\n# ${"long ".repeat(30_000)}`);
  await expect(page.locator("#faults")).toContainText("the limit is 100000");
  await startFrom(page, "competition");
  await shown(page, "lab-paths", "x_end").toBeCloseTo(2, 3);
  await map.ready();
});

test("a warning is marked at its line, and its fix is one click that can be undone", async ({ page, open }) => {
  const text = "N' = N (1 - N/5)\nN0 = 2\ntime [0, 40]";
  expect((await load()).parse(text).warnings).toMatchObject([{ line: 2, column: 1, message: expect.stringContaining("init N = 2") }]);
  await open(linkTo(text));
  await shown(page, "lab-paths", "N_end").toBe(0);
  await expect(page.locator(".editor .cm-content .cm-warning")).toHaveText("N0");
  await expect(box(page)).toHaveAttribute("aria-invalid", "false");
  await page.getByRole("button", { name: "Write init N = 2" }).click();
  await shown(page, "lab-paths", "N_end").toBeCloseTo(5, 4);
  await expect(page.locator("#faults")).toBeEmpty();
  await page.keyboard.press("ControlOrMeta+z");
  await typed(page).toBe(text);
});

test("pasted LaTeX is mended by its faults' fixes", async ({ page, open }) => {
  await open("lab/");
  await box(page).fill(String.raw`\frac{dN}{dt} = rN\left(1 - \frac{N}{k}\right)` + "\nK = 400,000, N(0) = 5\ntime [0, 60]");
  await expect(page.locator("#faults button:not(.quiet)")).toHaveText(["Write r N", "Write K", "Make k a slider"]);
  for (const name of ["Write K", "Write r N", "Make r a slider"]) await page.getByRole("button", { name }).click();
  await shown(page, "lab-paths", "N_end").toBeCloseTo(400_000, 0);
});

test("a parameter that is named like a start keeps its value in an .ode file", async ({ page, open }) => {
  await open(linkTo("x' = x_0 - x\npar x_0 = 100\ninit x = 7"));
  await figureOn(page, "lab-paths").ready();
  await figureOn(page, "lab-paths").slide("x_0_", 9);
  const model = (await load()).parse(await saved(page, page.getByRole("button", { name: "Save as .ode" })), { format: "ode" });
  expect([model.params, model.initial]).toEqual([{ x_0: 100 }, { x: 9 }]);
});
