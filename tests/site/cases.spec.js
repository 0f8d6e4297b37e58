// Inputs of the kinds that break solvers and parsers. Those that break course pages are in embed.spec.js
// and figure.spec.js.

import { expect, test } from "@playwright/test";
import { load } from "../../dist/bionomic.js";

const { parse } = await load();
const evenly = (end, count) => Array.from({ length: count + 1 }, (_, index) => (end * index) / count);
const lastOf = (text, end) => Object.values(parse(text).simulate({ times: [0, end] }).states).map((values) => values[1]);
const valueOf = (formula, declarations = "") => lastOf(`total' = ${formula}\n${declarations}`, 1)[0];
const near = (...values) => values.map((value) => expect.closeTo(value, 5 - Math.ceil(Math.log10(Math.abs(value) || 1))));

test("a predator and its prey stay positive, round a centre that is not called stable", () => {
  const model = parse("x' = x(0.1 − 0.02y)\ny' = y(0.02x − 0.4)\ninit x = 100, y = 10");
  const { x, y } = model.simulate({ times: evenly(400, 40_000) }).states;
  const conserved = (index) => 0.02 * (x[index] + y[index]) - 0.4 * Math.log(x[index]) - 0.1 * Math.log(y[index]);
  expect(Math.min(...y)).toBeCloseTo(9.519e-5, 8);
  expect(conserved(40_000)).toBeCloseTo(conserved(0), 6);
  expect(model.equilibria().points.at(-1)).toMatchObject({ state: { x: near(20)[0] }, stability: "undecided" });
});

test("a short pulse is not stepped over", () => {
  expect(lastOf("u' = −u + 20 heav(t − 1) heav(1.05 − t); u(0) = 1", 2)).toEqual(near(0.512567));
});

test("Robertson's stiff problem needs no choice of solver", () => {
  const text = "a' = -0.04a + 1e4 b c; b' = 0.04a - 1e4 b c - 3e7 b^2; c' = 3e7 b^2; init a = 1";
  expect(lastOf(text, 1e5)).toEqual(near(0.0178659, 7.27475e-8, 0.982134));
});

test("a blow-up keeps its curve, and gives its reason", () => {
  const { t, status } = parse("x' = x²; x(0) = 1").simulate({ times: evenly(2, 200) });
  expect([t.at(-1), status]).toEqual([expect.closeTo(1, 1), expect.stringMatching(/x.*t = 1|t = 1.*x/)]);
});

test("no equilibrium is missed, doubled or listed by the thousand", () => {
  const found = parse("x' = x(3 − x − y); y' = y(2 − 0.5x − y)").equilibria();
  expect(found.points.map(({ state, kind }) => `${+state.x.toFixed(9)},${+state.y.toFixed(9)} ${kind}`).sort()).toEqual(["0,0 source", "0,2 saddle", "2,1 sink", "3,0 saddle"]);
  expect(parse("x' = x(1 − x) − 0.25").equilibria().points).toMatchObject([{ state: { x: near(0.5)[0] }, stability: "undecided" }]);
  const line = parse("S' = −S I; I' = S I − I").equilibria();
  expect([line.points.length < 10, line.reason]).toEqual([true, expect.stringContaining("not isolated")]);
});

test("a neutral saddle is no Hopf point", () => {
  const box = { x: [-1, 1], y: [-1, 1] };
  const { branches, points } = parse("x' = p x + y; y' = x; par p = 0").bifurcations({ parameter: "p", from: -1, to: 1, box });
  expect([branches.length, points]).toEqual([1, []]);
});

for (const classes of [10, 20]) {
  test(`a Leslie matrix of ${classes} classes, of which only the last breeds, has eigenvalues of one modulus`, () => {
    const lines = Array.from({ length: classes }, (_, age) => (age ? `x${age}(t+1) = 0.5 x${age - 1}` : `x0(t+1) = 3 x${classes - 1}`));
    const moduli = parse(lines.join("\n")).equilibria().points[0].eigenvalues.map(({ re, im }) => Math.hypot(re, im));
    expect(moduli).toEqual(near(...Array(classes).fill((3 * 0.5 ** (classes - 1)) ** (1 / classes))));
  });
}

test("formulas bind as in mathematics, and declared names win", () => {
  expect([valueOf("-x^2", "par x = 4"), valueOf("(2)(3)+4")]).toEqual(near(-16, 10));
  expect(() => valueOf("1/2x", "par x = 4")).toThrow(/ambiguous/);
  expect([valueOf("E - e + N*gamma*beta", "par E = 5, e = 1, N = 2, gamma = 3, beta = 4")]).toEqual(near(28));
  expect(() => parse("par e=1,E=2\nx'=e", { format: "ode" })).toThrow(/already|twice/);
});

test("text pasted from a PDF is read as meant", () => {
  expect(lastOf("x₁′\u00a0= α×2·k² − 1\ny’ = 1\npar alpha = 3, k = 2", 1)).toEqual(near(23, 1));
});

test("files read alike however they were saved", () => {
  const text = "# Bénoît’s model – €\npar\tk=2\nx'=k-x\ninit x=1\n";
  const windows = Buffer.from(text.replace("’", "\x92").replace("–", "\x96").replace("€", "\x80"), "latin1");
  const wide = (text) => Buffer.from(text, "utf16le");
  const variants = [`\uFEFF${text}`, text.replaceAll("\n", "\r"), text.replaceAll("\n", "\r\n"), Buffer.from(`\uFEFF${text}`), windows];
  for (const format of ["bionomic", "ode"]) {
    for (const variant of [...variants, wide(`\uFEFF${text}`), wide(`\uFEFF${text}`).swap16(), wide(text), wide(text).swap16()]) {
      expect(parse(variant, { format }).toText()).toBe(parse(text, { format }).toText());
    }
  }
});

test("a forced stiff run is right between its steps", () => {
  const { t, states, status } = parse("x' = cos(t) - 1e6 (x^3 - (2 + sin(t))^3); init x = 2").simulate({ times: evenly(20, 2000) });
  expect(status).toBe("ok");
  expect(Math.max(...states.x.map((x, index) => Math.abs(x - 2 - Math.sin(t[index]))))).toBeLessThan(1e-8);
});

test("a harvest rule holds the stock on its threshold, with the catch that does so", () => {
  const model = parse("x' = 0.5x(1 - x/1000) - catch; catch = if(x > 400, 200, 0); init x = 900");
  const { states, quantities, status } = model.simulate({ times: [0, 100], quantities: true });
  expect([status, states.x[1], quantities.catch[1]]).toEqual(["ok", ...near(400, 120)]);
  expect(model.equilibria().points.at(-1)).toMatchObject({ state: { x: 400 }, stability: "stable", kind: "sliding" });
});

test("with no box, a small start hides nothing, and the result says where it looked", () => {
  const model = parse("N' = 0.5N(1 - N/1000) - h; par h = 0; init N = 10");
  const found = model.equilibria();
  expect([found.complete, found.box, found.points.map(({ state }) => state.N)]).toEqual([true, { N: [0, 1e100] }, [0, 1000]]);
  expect(model.equilibria({ box: found.box })).toEqual(found);
  expect(model.equilibria({ box: { N: [0, 50] } })).toMatchObject({ box: { N: [0, 50] }, points: [{ state: { N: 0 } }] });
  expect(model.bifurcations({ parameter: "h", from: 0, to: 200 }).points).toMatchObject([{ type: "fold", value: near(125)[0] }]);
});
