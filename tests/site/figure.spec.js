import { expect, figureOn, test } from "../support/fixtures.js";

const ID = "stage-structure-equilibria";

test("a slider changes the plot, the table and the verdict, which turns at c + qE = e + ad", async ({ page, open }) => {
  await open("stage-structure/");
  const figure = figureOn(page, ID);
  const [plot, table] = [await figure.pixels(), await figure.root.locator("table").innerText()];
  const threshold = (0.25 + 3 * 3 - 0.62) / 0.5;
  for (const [effort, verdict] of [[17.25, "stable"], [threshold, "undecided"], [17.27, "unstable"]]) {
    await figure.slide("E", effort);
    await expect(figure.root.locator(".verdict")).toHaveAttribute("data-verdict", verdict);
  }
  expect(await figure.pixels()).not.toBe(plot);
  expect(await figure.root.locator("table").innerText()).not.toBe(table);
  await figure.root.getByRole("button", { name: "Reset" }).click();
  await expect.poll(figure.pixels).toBe(plot);
});

test("a number box takes a decimal comma, and refuses a bad value beside it", async ({ page, open }) => {
  await open("stage-structure/");
  const figure = figureOn(page, ID);
  await figure.box("E").fill("0,5");
  await expect.poll(() => figure.setting("E")).toBe(0.5);
  const plot = await figure.pixels();
  for (const [text, message] of [["99", "from 0 to 25"], ["<b>x</b>", "“<b>x</b>” is not a number"], ["", "No value"]]) {
    await figure.box("E").fill(text);
    await figure.box("E").blur();
    await expect(figure.root.locator(".control").first().getByRole("alert")).toContainText(message);
    await expect(figure.box("E")).toHaveValue(text);
    expect(await figure.pixels()).toBe(plot);
  }
  await figure.slide("E", 3);
  await expect(figure.box("E")).toHaveValue("3");
  await expect(figure.box("E")).toHaveAttribute("aria-invalid", "false");
});

test("a garbled address keeps its good parts, and explains the rest", async ({ page, open }) => {
  await open(`stage-structure/?${ID}.E=12&${ID}.a=%3Cimg%20src%3Dx%3E&${ID}.zeta=1&stage-structure-gone.E=1&utm.x=%`);
  const figure = figureOn(page, ID);
  expect([await figure.setting("E"), await figure.setting("a")]).toEqual([12, 3]);
  await expect(figure.root.getByText("“<img src=x>” is not a number")).toBeVisible();
  await expect(figure.root.getByText("“zeta”. There are: E, e, a")).toBeVisible();
  await expect(page.getByText("“stage-structure-gone”, which is not a figure")).toBeVisible();
});

test("a long drag writes the address rarely, adds no history, and ends right", async ({ page, open }) => {
  await page.addInitScript(() => {
    const replace = history.replaceState.bind(history);
    window.writes = 0;
    history.replaceState = (...parts) => replace(...parts, window.writes++);
  });
  await open("stage-structure/?course=7");
  const [figure, entries] = [figureOn(page, ID), await page.evaluate(() => history.length)];
  await figure.slider("E").evaluate(async (slider) => {
    for (let step = 1; step <= 150; step++) {
      slider.value = step / 10;
      slider.dispatchEvent(new Event("input"));
      await new Promise(requestAnimationFrame);
    }
  });
  await expect(page).toHaveURL(new RegExp(`\\?course=7&${ID}.E=15$`));
  expect(await page.evaluate(() => [window.writes < 10, history.length])).toEqual([true, entries]);
  const plot = await figure.pixels();
  await page.reload();
  await figure.ready();
  await expect.poll(figure.pixels).toBe(plot);
});

test("a phrase sets its figure, and numbers in the prose follow", async ({ page, open }) => {
  await open("stage-structure/");
  await page.getByRole("link", { name: "four times the price" }).click();
  const openAccess = 17.26 - (1.5 * 12.7) / (40 * 0.25);
  await expect.poll(() => figureOn(page, "stage-structure-yield").setting("E")).toBeCloseTo(openAccess, 9);
  await expect(page.locator("[data-follows][data-quantity=E_OAE]")).toHaveText("15.4");
});

test("the keyboard moves sliders, reads plots and turns the portrait", async ({ page, open }) => {
  await open("stage-structure/");
  const figure = figureOn(page, "stage-structure-portrait");
  await figure.slider("E").press("ArrowRight");
  expect(await figure.setting("E")).toBe(4.2);
  await figure.root.locator("canvas").first().press("ArrowLeft");
  expect(await figure.setting("yaw")).toBe(40);
  await figure.root.locator("canvas").last().press("ArrowRight");
  await expect(figure.root.locator(".readout")).toContainText("adults");
});

test("a click starts a path, and a drag turns the portrait", async ({ page, open }) => {
  await open("primer/");
  const plane = figureOn(page, "primer-plane");
  await plane.root.locator("canvas").first().click({ position: { x: 100, y: 60 } });
  await expect.poll(() => plane.setting("y_0")).toBeGreaterThan(1);

  await open("stage-structure/");
  const portrait = figureOn(page, "stage-structure-portrait");
  const canvas = portrait.root.locator("canvas").first();
  await canvas.dragTo(canvas, { sourcePosition: { x: 200, y: 150 }, targetPosition: { x: 260, y: 150 } });
  expect([await portrait.setting("yaw"), await portrait.setting("x1_0")]).toEqual([5, 2.5]);
});

test.describe("on a phone", () => {
  test.use({ hasTouch: true, isMobile: true, viewport: { width: 360, height: 740 } });

  test("a tap sets the plot, and a swipe over it scrolls the page", async ({ page, open }) => {
    await open(`stage-structure/#${ID}`);
    const figure = figureOn(page, ID);
    const canvas = figure.root.locator("canvas").first();
    await canvas.tap({ position: { x: 250, y: 100 } });
    await expect.poll(() => figure.setting("E")).toBeGreaterThan(15);

    const [effort, before, { x, y }] = [await figure.setting("E"), await page.evaluate(() => scrollY), await canvas.boundingBox()];
    const session = await page.context().newCDPSession(page);
    const touch = (type, ...touchPoints) => session.send("Input.dispatchTouchEvent", { type, touchPoints });
    await touch("touchStart", { x: x + 100, y: y + 180 });
    for (let step = 1; step <= 8; step++) await touch("touchMove", { x: x + 100, y: y + 180 - 20 * step });
    await touch("touchEnd");
    await expect.poll(() => page.evaluate(() => scrollY)).toBeGreaterThan(before + 50);
    expect(await figure.setting("E")).toBe(effort);
  });
});

test("a move that rounds to the same value sends the thumb back", async ({ page, open }) => {
  await open("age-structure/");
  const figure = figureOn(page, "age-structure-cycle");
  await figure.slide("year", 3);
  await figure.slide("year", 3.3);
  expect(await figure.setting("year")).toBe(3);
});

test("the pictures are painted by the time a figure tells of a change", async ({ page, open }) => {
  await open("stage-structure/");
  const figure = figureOn(page, ID);
  const before = await figure.pixels();
  const told = await figure.root.evaluate(
    (root) =>
      new Promise((resolve) => {
        root.addEventListener("change", () => resolve(root.querySelector("canvas").toDataURL()));
        root.set({ E: 1 });
      }),
  );
  expect(told).not.toBe(before);
  expect(told).toBe(await figure.pixels());
});

test("during an exercise, Reset goes to the exercise's start", async ({ page, open }) => {
  await open("stage-structure/");
  const figure = figureOn(page, ID);
  const [reset, usual] = [figure.root.getByRole("button", { name: "Reset" }), await figure.setting("E")];
  await page.locator("#exercise-no-plankton").getByRole("link", { name: "Try it" }).click();
  await figure.slide("E", 2);
  await expect(figure.root.locator(".challenge")).toContainText("as it was at the start");
  await reset.click();
  await expect(figure.root.locator(".challenge")).toContainText("Not there yet");
  expect(await figure.setting("E")).toBe(0);
  await figure.root.getByRole("button", { name: "Close" }).click();
  await reset.click();
  await expect.poll(() => figure.setting("E")).toBe(usual);
});
