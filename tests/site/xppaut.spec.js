// Each small file in tests/ode, and what we export, against the real XPPAUT.

import { readFileSync, readdirSync } from "node:fs";
import { expect, test } from "@playwright/test";
import { load } from "../../dist/bionomic.js";
import { xppaut } from "../support/xppaut.js";

const { parse } = await load();

/** `outputs` are the file's `aux` names. XPPAUT prints in single precision, and is of first order in events, delays and algebraic equations. */
function expectSameRun(model, text, { outputs = [], tolerance = 1e-5 } = {}) {
  const { rows } = xppaut(text);
  const { states, quantities, status } = model.simulate({ times: rows.map(([time]) => time), quantities: true });
  expect([status, rows[0][0], rows.at(-1)[0]]).toEqual(["ok", ...model.span.map((time) => expect.closeTo(time, 4))]);
  // An integral or an algebraic equation brings variables that its file lacks.
  const shared = Object.values(states).slice(0, rows[0].length - 1 - outputs.length);
  [...shared, ...outputs.map((name) => quantities[name])].forEach((ours, column) => {
    const errors = rows.map((row, index) => Math.abs(row[column + 1] - ours[index]) / (1 + Math.abs(ours[index])));
    // XPPAUT's first row has the guess at an unknown, not its value.
    expect(Math.max(...errors.slice(/^solv/m.test(text) ? 1 : 0)), `column ${column + 1}`).toBeLessThan(tolerance);
  });
}

for (const name of readdirSync("tests/ode")) {
  test(`${name} runs as in XPPAUT, and so does its export`, () => {
    const text = readFileSync(`tests/ode/${name}`, "utf8");
    const [model, tolerance] = [parse(text, { format: "ode" }), /global|delay|solv/.test(text) ? 2e-3 : 1e-5];
    expectSameRun(model, text, { outputs: [...text.matchAll(/^aux (\w+)/gm)].map((found) => found[1]), tolerance });
    expectSameRun(parse(model.toText()), model.toOde(), { tolerance });
  });
}

const BEYOND_XPPAUT = { "delay-difference.model": /lags in a map/, "surplus-production.model": /is data/ };

for (const name of readdirSync("web/starters")) {
  test(`the starter ${name} exports to a file that XPPAUT runs alike, or says why not`, () => {
    const text = readFileSync(`web/starters/${name}`, "utf8");
    const calm = text.replace(/^noise (.*)/m, (_, names) => `par ${names.replace(/\w+/g, "$& = 0")}`);
    const model = parse(calm.includes("time [") ? calm : `${calm}time [0, 30]`);
    if (name in BEYOND_XPPAUT) expect(() => model.toOde()).toThrow(BEYOND_XPPAUT[name]);
    else expectSameRun(model, model.toOde(), { tolerance: text.includes("(t - ") ? 2e-3 : 1e-5 });
  });
}

test("an exported event fires even where its time is round", () => {
  for (const [condition, span] of [["t > 5", "0, 100"], ["t == 5", "0, 100"], ["t >= 2030", "2020, 2060"], ["t > 0", "-10, 10"], ["y > 0.25", "0, 1"]]) {
    const model = parse(`x' = 0; y' = 1; when ${condition}: x = x + (y >= 0); time [${span}]`);
    expect(xppaut(model.toOde()).rows.at(-1)[1], condition).toBe(1);
  }
});

test("our remainder, starts, labels and comments export to a file that XPPAUT runs alike", () => {
  const model = parse(`# a \\ b\nx' = mod(7, b) + x(0) - x # [1..3]\npar b = -3 [-5, 5] "b\\c" "t"\ninit x = -1\ntime [0, 5]`);
  expectSameRun(model, model.toOde());
  expect(xppaut(model.toOde()).rows.at(-1)[1]).toBeCloseTo(-3 + 2 * Math.exp(-5), 5);
});

test("the largest model of each kind that we export runs in XPPAUT, and one larger is refused", () => {
  const list = (count, each, between = ";") => Array.from({ length: count }, (_, index) => each.replace("#", index)).join(between);
  for (const [most, text] of [
    [294, (count) => `x' = p${count - 1}; ${list(count, "par p# = 1")}`],
    [50, (count) => `x' = f${count - 1}(1); ${list(count, "f#(u) = u")}`],
    [20, (count) => `x' = 0; ${list(count - 1, "y#' = 0")}; when t > 0.5: ${list(count - 1, "y# = 2", ",")}, x = 1`],
    [63, (count) => `x' = f(0)/${count}; f(u) = ${list(count, "1", "+")}`],
  ]) {
    const saved = (count) => parse(`${text(count)}; time [0, 1]`).toOde();
    expect(xppaut(saved(most)).rows.at(-1)[1]).toBeCloseTo(1, 5);
    expect(() => saved(most + 1)).toThrow(/XPPAUT's limit is/);
  }
});

test("a sum over more classes than fit on XPPAUT's line is exported in parts, and runs alike", () => {
  const rest = "ssb = sum((1 - exp(-0.3 a))^3 n[a] for a in 3..120); init n[a] = 1/a for a in 1..120; par part1 = 3; time [0, 5]";
  for (const equations of [
    "n[1](t+1) = part1 ssb/(1 + ssb); n[a](t+1) = n[a-1] exp(-0.1 - 0.01 ssb) for a in 2..120",
    "n[1]' = part1 ssb/(1 + ssb) - n[1] sum(0.01 a n[a] for a in 1..120); n[a]' = n[a-1] - 1.1 n[a] for a in 2..120",
  ]) {
    const model = parse(`${equations}; ${rest}`);
    expectSameRun(model, model.toOde());
    const last = (model) => Object.values(model.simulate({ times: [0, 5] }).states).map((series) => series[1]);
    expect(last(parse(model.toOde(), { format: "ode" }))).toEqual(last(model).map((value) => expect.closeTo(value, 9)));
  }
});

test("an exported event fires at a start that is not zero", () => {
  const { rows } = xppaut(parse("x' = 0; when t > 2020: x = x + 1; time [2020, 2060]").toOde());
  expect(rows.at(-1)[1]).toBe(1);
});
