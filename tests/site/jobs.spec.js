import { expect, figureOn, test } from "../support/fixtures.js";

for (const where of ["in a worker", "on the page, where no worker can start"]) {
  test(`a job shows progress, is overtaken by a newer one, and finishes ${where}`, async ({ page, open }) => {
    if (where !== "in a worker") await page.addInitScript(() => delete window.Worker);
    await open("cod/");
    expect(page.workers().length > 0).toBe(where === "in a worker");
    const figure = figureOn(page, "cod-optimiser");
    const meanwhile = await figure.slider("alpha").evaluate(async (slider) => {
      for (const alpha of [0.1, 0.9, 0.6]) {
        slider.value = alpha;
        slider.dispatchEvent(new Event("input"));
        await new Promise(requestAnimationFrame);
      }
      const element = slider.closest("bionomic-figure");
      return [element.dataset.state, element.querySelectorAll("progress").length];
    });
    expect(meanwhile).toEqual(["computing", 1]);
    await figure.ready();
    expect((await figure.value("value_best")) / 68852).toBeCloseTo(1, 2);
    await expect(page.locator(".tally")).toContainText("in your browser");
  });
}

test("a schedule is drawn by pointer and by keyboard, and kept in the address", async ({ page, open }) => {
  await open("cod/#cod-optimiser");
  const figure = figureOn(page, "cod-optimiser");
  const [canvas, box, before] = [figure.root.locator("canvas").first(), figure.root.locator("[name=schedule]"), await figure.value("value_yours")];
  await canvas.dragTo(canvas, { sourcePosition: { x: 20, y: 180 }, targetPosition: { x: 120, y: 180 } });
  await expect(box).toHaveValue(/^0\*1\d 25\*10\d$/);
  expect(await figure.value("value_yours")).toBeGreaterThan(before);
  for (const key of ["ArrowRight", "ArrowUp", "Shift+ArrowRight"]) await canvas.press(key);
  await expect(box).toHaveValue(/ 35\*2 /);
  await expect(page).toHaveURL(/cod-optimiser\.schedule=0\*1\d_35\*2_25/);
});

test("a heat map reads out its value, and a click loads that point", async ({ page, open }) => {
  await open("cod/#cod-reserves");
  const figure = figureOn(page, "cod-reserves");
  await figure.root.locator("canvas").first().click({ position: { x: 230, y: 190 } });
  await expect.poll(() => figure.setting("alpha2")).toBeLessThan(0.6);
  const shown = Number(await figure.root.locator(".readout b").last().innerText());
  expect(shown / (await figure.value("reserve_profit"))).toBeCloseTo(1, 2);
});

test("dragging along the bifurcation diagram moves every view, and Play sweeps through both Hopf points", async ({ page, open }) => {
  await open("tax/#tax-hopf");
  const figure = figureOn(page, "tax-hopf");
  const [verdict, diagram] = [figure.root.locator(".verdict"), figure.root.locator("canvas").first()];
  const before = await Promise.all([1, 2].map(figure.pixels));
  await diagram.dragTo(diagram, { sourcePosition: { x: 230, y: 100 }, targetPosition: { x: 150, y: 100 } });
  await expect(verdict).toHaveAttribute("data-verdict", "stable");
  for (const index of [1, 2]) expect(await figure.pixels(index)).not.toBe(before[index - 1]);

  await figure.root.getByRole("button", { name: "Play" }).click();
  await expect(verdict).toHaveAttribute("data-verdict", "unstable");
  await expect(verdict).toHaveAttribute("data-verdict", "stable", { timeout: 20_000 });
  await figure.root.getByRole("button", { name: "Pause" }).click();
  await figure.ready();
  expect(await figure.setting("tau")).toBeGreaterThan(0.559);
});

test("a map is tinted afresh when its data or the theme change", async ({ page, open }) => {
  await open("tax/#tax-map");
  const figure = figureOn(page, "tax-map");
  const canvas = figure.root.locator("canvas").first();
  const tint = () =>
    canvas.evaluate((map) => {
      const copy = new OffscreenCanvas(1, 1).getContext("2d");
      copy.drawImage(map, -Math.round(map.width / 4), -Math.round(map.height / 5));
      return copy.getImageData(0, 0, 1, 1).data.join();
    });
  const steady = await tint();
  await page.emulateMedia({ colorScheme: "dark" });
  await expect.poll(tint).not.toBe(steady);
  await page.emulateMedia({ colorScheme: "light" });
  await expect.poll(tint).toBe(steady);
  await figure.root.evaluate((root) => root.set({ c: root.detail.params.c * 5 }));
  await figure.ready();
  expect(await tint()).not.toBe(steady);
});

test("a typed model is freed with its figure", async ({ page, open }) => {
  await page.addInitScript(() => {
    const { instantiate } = WebAssembly;
    WebAssembly.instantiate = async (...given) => {
      const made = await instantiate(...given);
      window.wasmMemory = (made.instance ?? made).exports.memory;
      return made;
    };
  });
  await open("embed/?figure=lab-paths#v=1&model=x'%3D-x");
  const [early, late] = await page.locator("bionomic-figure").evaluate(async (figure) => {
    const sizes = [];
    for (let edit = 1; edit <= 300; edit++) {
      const before = figure.handle;
      figure.setAttribute("model", `x' = r x (1 - x/K); par r = 0.5, K = ${1000 + edit}; init x = 100`);
      while (!figure.handle || figure.handle === before) await new Promise((resolve) => setTimeout(resolve));
      if (edit % 100 === 0) sizes.push(window.wasmMemory.buffer.byteLength);
    }
    return [sizes[0], sizes[2]];
  });
  // Each model takes about 10 kB.
  expect(late - early).toBeLessThan(500_000);
});
