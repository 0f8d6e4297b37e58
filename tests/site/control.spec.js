import { readFileSync } from "node:fs";
import { expect, test } from "@playwright/test";
import { load } from "../../dist/bionomic.js";

const { parse } = await load();

const REST = "rent = (p q x - c)E; left = 1.5x; par r = 0.5, K = 1000, q = 0.01, p = 2, c = 4, E = 0; init x = 900";
const MAP = parse(`x(t+1) = S + r S(1 - S/K); S = x - q E x; ${REST}`);
const FLOW = parse(`x' = r x(1 - x/K) - q E x; ${REST}`);
const TERMS = { bounds: [0, 80], discount: 0.1, horizon: 20 };
const GOLDEN = 250 + Math.sqrt(82_500);

test("values match IPOPT in the shipped wasm", () => {
  const lines = readFileSync(new URL("../reference/control.tsv", import.meta.url), "utf8").trim().split("\n");
  for (const [name, text, ...numbers] of lines.map((line) => line.split("\t"))) {
    const [low, high, discount, horizon, value] = numbers.map(Number);
    const best = parse(text).optimalControl({ bounds: [low, high], discount, horizon, finalValue: "left" });
    expect(best.presentValue / value, name).toBeCloseTo(1, 6);
    expect(best.converged, name).toBe(true);
  }
});

test("a map has one effort a step, and its value is the sum of its discounted rents", () => {
  const { t, effort, switching, states, shadowPrices, stocks, presentValue, finalValue } = MAP.optimalControl(TERMS);
  expect([...t]).toEqual(Array.from({ length: 21 }, (_, step) => step));
  expect([effort, switching, states.x, shadowPrices.x].map((series) => series.length)).toEqual([20, 20, 21, 21]);
  expect([stocks, finalValue]).toEqual([["x"], 0]);
  expect(presentValue).toBeCloseTo(effort.reduce((sum, level, step) => sum + ((0.02 * states.x[step] - 4) * level) / 1.1 ** step, 0), 8);
});

test("a final price ends the sell-off", () => {
  for (const [model, params, golden, price, fade] of [
    [FLOW, {}, GOLDEN, 2 - 400 / GOLDEN, Math.exp(-2)],
    [MAP, { c: 0 }, 520, 2, 1.1 ** -20],
  ]) {
    expect(model.optimalControl({ ...TERMS, params }).states.x.at(-1)).toBeLessThan(0.6 * golden);
    const { states, shadowPrices, finalValue } = model.optimalControl({ ...TERMS, params, finalValue: { x: price } });
    expect(states.x.at(-1)).toBeCloseTo(golden, 1);
    expect(shadowPrices.x.at(-1)).toBe(price);
    expect(finalValue).toBeCloseTo(fade * price * states.x.at(-1), 8);
  }
});

test("options that mean the same give the same", () => {
  for (const model of [FLOW, MAP]) {
    const best = (options) => model.optimalControl({ ...TERMS, ...options });
    expect(best({ finalValue: "left" })).toEqual(best({ finalValue: { x: 1.5 } }));
    expect(best({ finalValue: {} }).presentValue).toBe(best({ finalValue: null }).presentValue);
    const byCatchability = { bounds: [0, 0.02], params: { E: 30 } };
    expect(best({ ...byCatchability, control: "q" })).toEqual(best({ ...byCatchability, effort: "q" }));
  }
  expect(MAP.optimalControl({ ...TERMS, steps: 20 })).toEqual(MAP.optimalControl(TERMS));
});

test("bad input names its cause", () => {
  for (const [options, cause] of [
    [{ horizon: 2.5 }, /whole number of steps/],
    [{ horizon: 1e9 }, /at most 2000 steps/],
    [{ steps: 240 }, /steps must equal the horizon, 20/],
    [{ control: "E", effort: "E" }, /Give only one/],
    [{ control: 3 }, /control must be a string/],
    [{ finalValue: "scrap" }, /no quantity named scrap/],
    [{ finalValue: 1.5 }, /name of a quantity, or prices by variable/],
    [{ finalValue: [1.5] }, /name of a quantity, or prices by variable/],
    [{ finalValue: { y: 1 } }, /no variable named y/],
    [{ finalValue: { x: "1" } }, /final price of x must be a number/],
    [{ finalValue: { x: Infinity } }, /final price of x must be a finite number/],
  ]) {
    expect(() => MAP.optimalControl({ ...TERMS, ...options })).toThrow(cause);
  }
  const chaos = parse("x(t+1) = 4x(1 - x); rent = x - E; par E = 0; init x = 0.3");
  expect(() => chaos.optimalControl({ bounds: [0, 1], horizon: 2000 })).toThrow(/shadow prices .* overflow/);
});
