// The engine's analyses, in the shipped wasm under Node.

import { execFileSync } from "node:child_process";
import { load } from "../../dist/bionomic.js";
import { median, percentile } from "./statistics.js";
import { SET_25, SET_27, evenly, readModel } from "./workloads.js";

export async function analysis() {
  const { parse } = await load();
  const tax = parse(readModel("tax/tax"));
  const seasons = parse(readModel("seasons/fish", "seasons/fleet", "seasons/accounts", "seasons/calendar"));
  const sweep = { params: SET_27, parameter: "tau", from: 0, to: 0.8, box: { B: [0, 70], N: [0, 10], E: [0, 100] } };
  const work = {
    "tax: every branch of equilibria": () => tax.bifurcations(sweep),
    "tax: the same, with the cycles": () => tax.bifurcations({ ...sweep, cycles: true }),
    "tax: the cycle at τ = 0.4": () => tax.cycle({ params: SET_27, initial: { B: 1, N: 1, E: 1 } }),
    "tax: its economics, with the tax as the control": () => tax.economics({ control: "tau", catch: "h", discount: 0.1 }),
    "tax: stiff set (25) to t = 100,000": () => tax.simulate({ params: SET_25, times: evenly(1e5, 1000) }),
    "seasons: ten years": () => seasons.simulate({ times: evenly(120, 1200) }),
  };
  console.table(Object.fromEntries(Object.entries(work).map(([name, run]) => [name, { "median ms": median(run) }])));

  const starts = Array.from({ length: 15 }, () => JSON.parse(execFileSync(process.execPath, ["tests/bench/first.js"], { encoding: "utf8" })));
  const middle = (turn) => percentile(starts.map((times) => times[turn]), 50);
  console.table({ "text to a result, median ms": { "in a new engine": middle(0), "the second time": middle(1) } });
}
