import { readFileSync } from "node:fs";
import { expect, test } from "@playwright/test";
import { load } from "../../dist/bionomic.js";
import { CHAPTERS, FIGURES, test as inBrowser } from "../support/fixtures.js";

const read = (name) => JSON.parse(readFileSync(new URL(name, import.meta.url), "utf8"));
const bionomic = await load();

function expectNear(found, expected, relative, about) {
  if (expected === null) return expect(found, about).toBeNull();
  if (Array.isArray(expected)) {
    expect(found, about).toHaveLength(expected.length);
    return expected.forEach((value, index) => expectNear(found[index], value, relative, about));
  }
  expect(Math.abs(found - expected), `${about}: ${found}, not ${expected}`).toBeLessThanOrEqual(relative * Math.abs(expected));
}

test("results match SciPy in the shipped wasm", () => {
  const rows = read("../reference/values.json").filter(({ chapter }) => CHAPTERS.includes(chapter));
  expect(rows.length).toBeGreaterThan(12);
  for (const { chapter, params, expect: expected } of rows) {
    const results = bionomic.results(chapter, params);
    for (const [name, value] of Object.entries(expected)) expectNear(results[name], value, 1e-6, `${chapter} ${name}`);
  }
});

test("a fishery that cannot pay has no optimum", () => {
  expect(bionomic.results("stage-structure", { p: 1 })).toMatchObject({ E_OAE: null, E_OSY: null, MSY: expect.closeTo(1.466, 3) });
});

test("claims set printed beside computed", () => {
  expect(bionomic.claims("stage-structure")).toContainEqual(
    expect.objectContaining({ id: "msy-effort", where: "§3.2", printed: "8.61", computed: "8.63", status: "misprint" }),
  );
});

test("simulate follows a closed form, and says why it stops", () => {
  const model = bionomic.parse("x' = r*x*(1 - x/K)\npar r=1, K=1\ninit x=0.5");
  const run = model.simulate({ params: { K: 2 }, initial: { x: 1 }, times: [3, 4, 5] });
  expect([model.states, run.status, run.t]).toEqual([["x"], "ok", new Float64Array([3, 4, 5])]);
  expectNear(run.states.x[2], 2 / (1 + Math.exp(-2)), 1e-8, "x");
  expect(bionomic.parse("x' = x^2\ninit x=1").simulate({ times: [0, 0.5, 2] })).toMatchObject({
    t: new Float64Array([0, 0.5]),
    status: expect.stringContaining("blows up"),
  });
});

test("equilibria are found, classified and proved complete", () => {
  const { complete, points } = bionomic.parse("x' = x(3 − x − y)\ny' = y(2 − 0.5x − y)").equilibria({ box: { x: [0, 4] } });
  expect(complete).toBe(true);
  expect(points.map(({ state, kind }) => [+state.x.toFixed(9), +state.y.toFixed(9), kind])).toEqual([
    [0, 0, "source"],
    [0, 2, "saddle"],
    [2, 1, "sink"],
    [3, 0, "saddle"],
  ]);
  expect(bionomic.parse("S' = -S I\nI' = S I - I").equilibria()).toMatchObject({ complete: false, reason: /not isolated/ });
});

test("optimalControl recovers the linear-quadratic regulator", () => {
  const model = bionomic.parse("x' = u\ncost = -x^2 - u^2\npar u = 0\ninit x = 1");
  const best = model.optimalControl({ effort: "u", rent: "cost", bounds: [-5, 5], horizon: 2, steps: 200 });
  expectNear(best.presentValue, -Math.tanh(2), 1e-3, "present value");
  expect([best.converged, best.effort.length, best.states.x.length]).toEqual([true, 200, 201]);
  expect(() => model.optimalControl({ bounds: [0, 1], horizon: 2 })).toThrow(/no parameter named E/);
});

test("bifurcations finds the Hopf point of a predator and its prey, and cycle the cycle beyond it", () => {
  const model = bionomic.parse("x' = x(1 - x/K) - x y/(1 + x)\ny' = y(x/(1 + x) - 0.5)\npar K = 4\ninit x = 1, y = 1");
  const { branches, points, cycles, reason } = model.bifurcations({ parameter: "K", from: 0.5, to: 5, cycles: true });
  expect([branches.length, reason]).toEqual([3, null]);
  expect(points).toMatchObject([
    { type: "branch", value: expect.closeTo(1, 8) },
    { type: "hopf", value: expect.closeTo(3, 8), state: { x: expect.closeTo(1, 8) }, criticality: "supercritical" },
  ]);
  expect(cycles).toMatchObject([{ from: 1, end: "range" }]);
  const { value, period } = cycles[0].points.at(-2);
  expect(model.cycle({ params: { K: value } })).toMatchObject({ period: expect.closeTo(period, 4), stability: "stable" });
  expect(model.cycle({ params: { K: 2 } })).toBeNull();
  expect(() => model.bifurcations({ parameter: "K", from: 1, to: 1 })).toThrow(/two different/);
});

test("a map has the same interface", () => {
  const ricker = bionomic.parse("x(t+1) = x exp(r(1 - x))\npar r = 2.2\ninit x = 0.5");
  expect(ricker.equilibria().points.at(-1)).toMatchObject({ stability: "unstable", eigenvalues: [{ re: expect.closeTo(-1.2, 9) }] });
  expect(ricker.bifurcations({ parameter: "r", from: 1, to: 3 }).points).toMatchObject([{ type: "flip", value: expect.closeTo(2, 8) }]);
  expect([ricker.discrete, ricker.cycle().period]).toEqual([true, 2]);
});

test("bad input throws an Error that names the cause, and the module stays usable", () => {
  const model = bionomic.parse("x' = -k*x\npar k=1\ninit x=1");
  for (const [call, cause] of [
    [() => bionomic.results("atlantis"), /“atlantis”.*stage-structure/],
    [() => bionomic.results("stage-structure", { Q: 1 }), /“Q”.*theta/],
    [() => bionomic.results("stage-structure", { E: "4" }), /E must be a number, but it is a string/],
    [() => bionomic.results("stage-structure", { E: NaN }), /E must be a finite number/],
    [() => bionomic.results("stage-structure", { E: -1 }), /E.*negative/],
    [() => bionomic.parse(42), /must be a string/],
    [() => model.simulate(), /times must be an array/],
    [() => model.simulate({ times: [0, 2, 1] }), /in order/],
    [() => model.simulate({ times: [0, 1], parms: {} }), /no option named parms/],
    [() => model.simulate({ times: [0, 1], params: { K: 1 } }), /no parameter named K/],
    [() => model.equilibria({ box: { x: [2, 1] } }), /lower one first/],
  ]) {
    expect(call).toThrow(cause);
  }
  expect(() => bionomic.parse("x' = x\ny' = 2 * (y")).toThrow(expect.objectContaining({ line: 2, column: expect.any(Number) }));
  expectNear(model.simulate({ times: [0, 1] }).states.x[1], Math.exp(-1), 1e-8, "x");
});

test("every published figure keeps its id, its defaults and at least its ranges", () => {
  for (const [id, controls] of Object.entries(read("published.json"))) {
    const { params, choices, lists } = FIGURES.find((figure) => figure.id === id);
    for (const [name, [value, ...reach]] of Object.entries(controls)) {
      const now = [...params, ...choices, ...lists].find((control) => control.name === name);
      const covers = now.options ? reach.every((word) => now.options.includes(word)) : now.min <= reach[0] && now.max >= reach[1];
      expect([id, name, now.value, covers]).toEqual([id, name, value, true]);
    }
  }
  expect(Object.keys(read("published.json")), "run `node tests/publish.js`").toEqual(expect.arrayContaining(FIGURES.map(({ id }) => id)));
});

inBrowser("the same module loads in a browser", async ({ page, open, site }) => {
  await open("");
  const results = await page.evaluate(async (url) => (await (await import(url)).load()).results("primer"), `${site.url}bionomic.js`);
  expectNear(results.MSY, 125, 1e-9, "MSY");
});
