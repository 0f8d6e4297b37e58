// The 60-year cod problem, in the shipped wasm and in CasADi with IPOPT.

import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { load } from "../../dist/bionomic.js";
import { percentile } from "./statistics.js";

export async function control() {
  const bionomic = await load();
  const text = ["biology", "one_fleet"].map((name) => readFileSync(`crates/papers/src/cod/${name}.model`, "utf8"));
  const rows = {};
  for (const alpha of [0.4, 0.6]) {
    const limit = bionomic.results("cod", { alpha }).E_extinct;
    const runs = Array.from({ length: 5 }, () => {
      const start = performance.now();
      const options = { params: { alpha }, bounds: [0, limit], discount: 0.01, horizon: 60 };
      const { presentValue } = bionomic.parse(text.join("")).optimalControl(options);
      return { presentValue, ms: performance.now() - start };
    });
    rows[`Bionomic, α = ${alpha}`] = { value: Math.round(runs[0].presentValue), ms: percentile(runs.map(({ ms }) => ms), 50) };
    const peer = spawnSync("python3", ["tests/bench/casadi_peer.py", alpha, limit], { encoding: "utf8" });
    rows[`IPOPT, α = ${alpha}`] = peer.status === 0 ? JSON.parse(peer.stdout) : { value: "needs: pip install casadi" };
  }
  console.table(rows);
}
