// The hake's fit beside SciPy's, the same in a worker, and the cost of more rows.

import { readFileSync } from "node:fs";
import { load } from "../../dist/bionomic.js";
import { allSettled } from "../support/browser.js";
import { python } from "./python.js";
import { median, percentile } from "./statistics.js";

const TURNS = 15;
const MODEL = "B(t+1) = B + r B (1 - B/K) - C; index = q B; MSY = r K/4; data C; par r = 0.5 [0.0001, 2], K = 4000, q = 0.001; init B = K";
const estimate = ["r", "K", "q"];

/** A stock that is fished in waves, and seen through a fixed pattern of errors. */
function record(rows) {
  let stock = 2800;
  const columns = { year: [], catch: [], index: [] };
  for (let year = 0; year < rows; year++) {
    const landed = stock * (0.15 + 0.13 * Math.sin(year / 4)) * 0.5;
    columns.year.push(year);
    columns.catch.push(landed);
    columns.index.push(0.0004 * stock * Math.exp(0.15 * Math.sin(year * year)));
    stock += 0.37 * stock * (1 - stock / 2800) - landed;
  }
  return columns;
}

/** From a move of the slider to the finished profile, each time with a fit that the worker has not kept. */
async function inTheWorker({ browser, site }) {
  const page = await browser.newPage();
  await page.goto(`${site.url}embed/?figure=data-profile`);
  await allSettled(page);
  const times = await page.locator("bionomic-figure").evaluate(async (figure) => {
    const times = [];
    for (let year = 1972; year <= 1988; year++) {
      const begun = performance.now();
      await new Promise((resolve) => (figure.addEventListener("change", resolve, { once: true }), figure.set({ "data-until": year })));
      times.push(performance.now() - begun);
    }
    return times;
  });
  await page.close();
  return { "all 24 rows": percentile(times.slice(-1), 50), median: percentile(times, 50), slowest: percentile(times, 100) };
}

export async function fitting(context) {
  const { parse, table: read } = await load();
  const model = parse(MODEL);
  const table = read(readFileSync("crates/table/published/hake.csv"));
  const peer = python("tests/bench/scipy_fit.py", "scipy numba");
  const once = () => model.fit({ table, estimate, starts: 1 });
  median(once, 200);
  const turns = [];
  for (let turn = 0; turn <= TURNS; turn++) turns.push({ ours: median(once, 9), plain: await peer.ask("plain"), numba: await peer.ask("numba") });
  peer.close();
  const middle = (value) => percentile(turns.slice(1).map(value), 50);
  const row = (name) => ({ ms: middle((turn) => turn[name][0]), MSY: turns[1][name][1], "times ours": middle((turn) => turn[name][0] / turn.ours) });
  console.table({ Bionomic: { ms: middle((turn) => turn.ours), MSY: once().quantities.MSY }, "SciPy, plain": row("plain"), "SciPy, numba": row("numba") });

  const whole = (table) => () => model.fit({ table, estimate, intervals: ["MSY"] });
  console.table({ "with MSY's interval, in Node": { median: median(whole(table)) }, "with its profile, in the worker": await inTheWorker(context) });

  const sizes = [100, 1000, 10_000, 100_000];
  const times = sizes.map((rows) => median(whole(record(rows)), rows > 1000 ? 1 : 5));
  console.table(sizes.map((rows, index) => ({ rows, ms: times[index], "times the last": index ? +(times[index] / times[index - 1]).toFixed(1) : "" })));
}
