// The engine's analyses, in the shipped wasm under Node.

import { readFileSync } from "node:fs";
import { load } from "../../dist/bionomic.js";
import { median } from "./statistics.js";

const read = (...names) => names.map((name) => readFileSync(`crates/papers/src/${name}.model`, "utf8")).join("");
const evenly = (end, count) => Array.from({ length: count + 1 }, (_, index) => (end * index) / count);

export const SET_25 = { s: 3, p: 0.5, q: 0.01, alpha0: 0.1, c: 0.001 };
export const SET_27 = {
  ...{ s: 0.00292969, K: 64, L: 0.5, p: 1, alpha0: 2.75, alpha1: 1.16875, alpha2: 0.03125 },
  ...{ beta1: 0.00146484, beta2: 0.00146484, c: 0.1875, m: 0.5, n: 1.16667, tau: 0.4 },
};

export async function analysis() {
  const { parse } = await load();
  const tax = parse(read("tax/tax"));
  const seasons = parse(read("seasons/fish", "seasons/fleet", "seasons/accounts", "seasons/calendar"));
  const sweep = { params: SET_27, parameter: "tau", from: 0, to: 0.8, box: { B: [0, 70], N: [0, 10], E: [0, 100] } };
  const work = {
    "tax: every branch of equilibria": () => tax.bifurcations(sweep),
    "tax: the same, with the cycles": () => tax.bifurcations({ ...sweep, cycles: true }),
    "tax: the cycle at τ = 0.4": () => tax.cycle({ params: SET_27, initial: { B: 1, N: 1, E: 1 } }),
    "tax: stiff set (25) to t = 100,000": () => tax.simulate({ params: SET_25, times: evenly(1e5, 1000) }),
    "seasons: ten years": () => seasons.simulate({ times: evenly(120, 1200) }),
  };
  console.table(Object.fromEntries(Object.entries(work).map(([name, run]) => [name, { "median ms": median(run) }])));
}
