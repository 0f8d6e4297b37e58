// A typed-in model in the shipped wasm, SciPy, pydiffsol and XPPAUT. Each gets the loosest tolerance that keeps
// every output within 1e-6 of a tight SciPy run.

import { spawnSync } from "node:child_process";
import { load } from "../../dist/bionomic.js";
import { xppaut } from "../support/xppaut.js";
import { percentile, timed } from "./statistics.js";
import { SET_25, SET_27, evenly, readModel } from "./workloads.js";

const ERROR = 1e-6;
const TOLERANCES = Array.from({ length: 33 }, (_, index) => 10 ** (-4 - index / 4));
const CATCH = "q*E*B/(1 + m*E + n*B)";
const RATES = [
  `r*B*(1 - B/K) - alpha1*N*B - alpha2*N*B*B - ${CATCH}`,
  "s*N*(1 - N/L) + beta1*N*B + beta2*N*B*B",
  `alpha0*((p - tau)*${CATCH} - c*E)`,
];

const pairs = (values) => Object.entries(values).map(([name, value]) => `${name}=${value}`).join(",");
const textOf = (values, [B, N, E]) => `${RATES.map((rate, index) => `${"BNE"[index]}'=${rate}`).join("\n")}\npar ${pairs(values)}\ninit ${pairs({ B, N, E })}\n`;

/** `solve(tolerance)` gives a list of runs, each a list of series. */
function loosest(solve, reference) {
  for (const tolerance of TOLERANCES) {
    const found = solve(tolerance).flatMap((run) => run.flatMap((series) => [...series]));
    const error = reference.flat(2).reduce((most, exact, index) => Math.max(most, Math.abs(found[index] - exact) / Math.max(1, Math.abs(exact))), 0);
    if (error <= ERROR) return { tolerance, error };
  }
  return null;
}

/** The tenth percentile of two seconds of runs. A shared machine only ever adds time. */
function undisturbed(measure) {
  const [times, end] = [[], performance.now() + 2000];
  while (times.length < 3 || performance.now() < end) times.push(measure());
  return percentile(times, 10);
}

function ours(parse, { cases, start, times }, reference) {
  const [model, typed] = [parse(textOf(cases[0], start)), Float64Array.from(times)];
  const solve = (rtol) => cases.map((params) => Object.values(model.simulate({ params, times: typed, rtol, atol: rtol / 1e3 }).states));
  const found = loosest(solve, reference);
  return found && { ...found, ms: undisturbed(() => timed(() => solve(found.tolerance))) };
}

function theirs({ cases, start, times, stiff }, reference) {
  const options = (tol) => `@ meth=${stiff ? "cvode" : "83dp"},tol=${tol},atol=${tol / 1e3},dt=${times[1]},total=${times.at(-1)},bound=1e9\ndone\n`;
  // XPPAUT would take n for N.
  const runs = (tolerance) => cases.map((values) => xppaut(textOf(values, start).replace(/\bn\b/g, "nn") + options(tolerance)));
  const found = loosest((tolerance) => runs(tolerance).map(({ rows }) => [1, 2, 3].map((column) => rows.map((row) => row[column]))), reference);
  const total = () => runs(found.tolerance).reduce((sum, { ms }) => sum + ms, 0);
  return found && { ...found, ms: undisturbed(total) };
}

export async function peers() {
  const { parse } = await load();
  const base = parse(readModel("tax/tax")).params;
  const sweep = evenly(0.6, 49).map((tau) => ({ ...base, ...SET_27, tau }));
  const workloads = {
    cycle: { cases: [{ ...base, ...SET_27 }], start: [1, 1, 1], times: evenly(1000, 1000), stiff: false },
    stiff: { cases: [{ ...base, ...SET_25 }], start: [5, 25, 10], times: evenly(1e5, 1000), stiff: true },
    sweep: { cases: sweep, start: [1, 1, 1], times: evenly(200, 200), stiff: false },
  };
  const rows = {};
  for (const [name, work] of Object.entries(workloads)) {
    const input = JSON.stringify({ ...work, rates: RATES, tolerances: TOLERANCES, error: ERROR });
    const python = spawnSync("python3", ["tests/bench/python_peers.py"], { input, encoding: "utf8", maxBuffer: 1e8 });
    if (python.status !== 0) return console.log(`This needs: pip install scipy pydiffsol\n${python.stderr ?? ""}`);
    const { reference, peers } = JSON.parse(python.stdout);
    for (const [solver, result] of Object.entries({ Bionomic: ours(parse, work, reference), ...peers, XPPAUT: theirs(work, reference) })) {
      rows[`${name}: ${solver}`] = result ? Object.fromEntries(["ms", "error", "tolerance"].map((key) => [key, +result[key].toPrecision(key === "ms" ? 3 : 1)])) : { error: "over 1e-6" };
    }
  }
  console.table(rows);
}
