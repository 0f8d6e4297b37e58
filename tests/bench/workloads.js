// The models and cases that several benchmarks share.

import { readFileSync } from "node:fs";

export const readModel = (...names) => names.map((name) => readFileSync(`crates/papers/src/${name}.model`, "utf8")).join("");
export const evenly = (end, count) => Array.from({ length: count + 1 }, (_, index) => (end * index) / count);

export const SET_25 = { s: 3, p: 0.5, q: 0.01, alpha0: 0.1, c: 0.001 };
export const SET_27 = {
  ...{ s: 0.00292969, K: 64, L: 0.5, p: 1, alpha0: 2.75, alpha1: 1.16875, alpha2: 0.03125 },
  ...{ beta1: 0.00146484, beta2: 0.00146484, c: 0.1875, m: 0.5, n: 1.16667, tau: 0.4 },
};
