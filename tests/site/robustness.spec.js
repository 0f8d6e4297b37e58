import { existsSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { load } from "../../dist/bionomic.js";
import { allSettled } from "../support/browser.js";
import { FIGURES, expect, figureOn, paintedCanvases, test } from "../support/fixtures.js";
import { seeded } from "../support/random.js";
import { releaseIn } from "../support/release.js";
import { DIST } from "../support/server.js";

/** Runs in the page: goes through the cases, a task to each, and lets the last one finish. */
async function throwControls(figure, cases) {
  const garbled = [];
  for (const settings of cases) {
    figure.open(new URLSearchParams(settings));
    await scheduler.postTask(() => {});
    const canvases = [...figure.querySelectorAll("canvas")];
    if (/NaN|undefined(?! )|\binf\b|[{}$]/.test(figure.innerText) || canvases.length === 0 || figure.dataset.state === "error") garbled.push(settings);
  }
  return garbled;
}

for (const { id, params, choices, lists } of FIGURES) {
  test(`${id} survives every control at its ends and at random`, async ({ page, open }) => {
    const random = seeded(id);
    const within = ({ min, max }) => min + random() * (max - min);
    const ends = [...params, ...lists].flatMap(({ name, min, max, length }) => [min, max].map((end) => ({ [name]: length ? `${end}*${length}` : end })));
    const options = choices.flatMap(({ name, options }) => options.map((option) => ({ [name]: option })));
    const mixed = Array.from({ length: 4 }, () => Object.fromEntries(params.map((control) => [control.name, within(control)])));
    await open(`embed/?figure=${id}`);
    const figure = figureOn(page, id);
    for (const cases of [[...ends, ...options], mixed]) {
      expect(await figure.root.evaluate(throwControls, cases)).toEqual([]);
      await expect(figure.root).toHaveAttribute("data-state", "ready", { timeout: 120_000 });
      expect(await figure.root.evaluate(paintedCanvases)).not.toContain(false);
    }
  });
}

test("a failure stays in its figure, and Reset mends it", async ({ page, open, faults }) => {
  await open("primer/");
  const [broken, other] = [figureOn(page, "primer-growth"), figureOn(page, "primer-yield")];
  const plot = await broken.pixels();
  await broken.root.locator("canvas").first().evaluate((canvas) => {
    canvas.getContext("2d").clearRect = function () {
      delete this.clearRect;
      throw new Error("The canvas is lost.");
    };
  });
  await broken.slider("x_0").fill("500");
  await expect(broken.root).toHaveAttribute("data-state", "error");
  expect(faults.splice(0).join()).toContain("The canvas is lost.");
  await other.slide("E", 25);
  await expect(other.root.locator(".sentence")).toContainText("125");
  await broken.root.getByRole("button", { name: "Reset" }).click();
  await broken.ready();
  expect(await broken.pixels()).toBe(plot);
});

test("an embed loads only its own chapter's wasm", async ({ page, open }) => {
  const modules = [];
  page.on("request", (request) => modules.push(...(/bionomic-([\w-]+)_bg\.wasm/.exec(request.url())?.slice(1) ?? [])));
  await open("embed/?figure=cod-plane");
  await figureOn(page, "cod-plane").ready();
  expect(modules).toEqual(["cod"]);
});

for (const chapter of new Set(FIGURES.map((figure) => figure.chapter))) {
  // A chapter with no Rust of its own has a lesson's budget.
  const budget = existsSync(`${DIST}/specs/${releaseIn(DIST)}/${chapter}.json`) ? 900 : 600;
  test(`${chapter} needs at most ${budget} kB, gzipped, for a live figure`, async ({ page, another }) => {
    const sizes = new Map();
    const edit = (path, body) => sizes.set(path, gzipSync(body).length) && body;
    await page.goto(`${(await another({ edit })).url}${chapter}/`);
    await page.locator("bionomic-figure[data-state=ready]").first().waitFor();
    await page.evaluate(() => document.fonts.ready);
    // The paper check and progress ask for these later, on a timer that a slow machine might reach.
    const needed = [...sizes].filter(([path]) => !/bionomic-(engine|tools)/.test(path));
    expect(needed.reduce((sum, [, size]) => sum + size, 0)).toBeLessThanOrEqual(1000 * budget);
    await allSettled(page);
  });
}

const DECAY = "x' = -k x; rent = k x; par k = 1; init x = 1";
const decayed = (model) => model.simulate({ times: [0, 1] }).states.x[1];

/** Values that throw as soon as they are read. */
function traps() {
  const fail = () => {
    throw new Error("trap");
  };
  const revoked = Proxy.revocable(() => {}, {});
  revoked.revoke();
  return [
    Object.defineProperty({}, "k", { get: fail, enumerable: true }),
    Object.defineProperty([0, 1], 1, { get: fail }),
    new Proxy({}, { ownKeys: fail, getPrototypeOf: fail }),
    new Proxy([0, 1], { get: fail }),
    Object.assign([0, 1], { [Symbol.iterator]: fail }),
    Object.assign(new Map(), { [Symbol.iterator]: fail }),
    Object.assign(new Map(), { [Symbol.iterator]: () => [null].values() }),
    revoked.proxy,
  ];
}

test("an argument that throws leaves the module and the model usable, however often", async () => {
  const bionomic = await load();
  const model = bionomic.parse(DECAY);
  const calls = [
    (trap) => bionomic.parse(trap),
    (trap) => bionomic.parse(DECAY, trap),
    (trap) => bionomic.results("primer", trap),
    (trap) => bionomic.claims(trap),
    (trap) => model.simulate({ times: trap }),
    (trap) => model.equilibria({ box: { x: trap } }),
    (trap) => model.optimalControl({ effort: "k", horizon: 1, bounds: trap }),
    ...["simulate", "equilibria", "bifurcations", "cycle", "optimalControl", "toText", "toOde"].flatMap((method) => [
      (trap) => model[method](trap),
      (trap) => model[method]({ params: trap }),
    ]),
  ];
  const faults = [];
  for (const trap of traps()) {
    for (const call of calls) {
      for (let round = 0; round < 1100; round++) {
        try {
          call(trap);
          faults.push(`${call} did not throw`);
        } catch (error) {
          if (error instanceof WebAssembly.RuntimeError) faults.push(`${call}: ${error}`);
        }
      }
    }
  }
  expect([...new Set(faults)]).toEqual([]);
  expect(decayed(model)).toBeCloseTo(Math.exp(-1), 8);
  expect(() => model.free()).not.toThrow();
});

test("an argument with no end is refused", async () => {
  const model = (await load()).parse(DECAY);
  const times = Object.assign([], { [Symbol.iterator]: () => ({ next: () => ({ value: 0 }) }) });
  expect(() => model.simulate({ times })).toThrow(/past every limit/);
  expect(decayed(model)).toBeCloseTo(Math.exp(-1), 8);
});

test("models can be parsed and freed in a tight loop, and a freed one says so", async () => {
  const bionomic = await load();
  const { memory } = await (await import("../../dist/engine/bionomic-engine.js")).default();
  bionomic.parse(DECAY).free();
  const before = memory.buffer.byteLength;
  const replies = new Set();
  for (let round = 0; round < 20_000; round++) {
    const model = bionomic.parse(DECAY);
    try {
      model.simulate({
        get times() {
          model.free();
          return [0, 1];
        },
      });
    } catch (error) {
      replies.add(error.message);
    }
    model.free();
  }
  expect([...replies]).toEqual(["This model has been freed. Parse it again."]);
  expect(memory.buffer.byteLength - before).toBeLessThan(1_000_000);
  expect(decayed(bionomic.parse(DECAY))).toBeCloseTo(Math.exp(-1), 8);
});
