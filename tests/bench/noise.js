// An ensemble beside numba, Reed's problem beside QuantEcon, and a fan's first picture.

import { load } from "../../dist/bionomic.js";
import { allSettled } from "../support/browser.js";
import { python } from "./python.js";
import { percentile, timed } from "./statistics.js";

const TURNS = 15;

/** From a move of a slider to the finished fan, which is then its first. */
async function fans({ browser, site }, query) {
  const page = await browser.newPage();
  await page.goto(`${site.url}embed/?${query}&path-count=200`);
  await allSettled(page);
  const times = await page.locator("bionomic-figure").evaluate(async (figure) => {
    const times = [];
    for (let move = 0; move < 40; move++) {
      const begun = performance.now();
      await new Promise((resolve) => (figure.addEventListener("change", resolve, { once: true }), figure.set({ sigma: 0.05 + move / 1000 })));
      times.push(performance.now() - begun);
    }
    return times;
  });
  await page.close();
  return { median: percentile(times, 50), "95th percentile": percentile(times, 95) };
}

export async function noise(context) {
  const { parse } = await load();
  const logistic = parse("x' = r x (1 - x) - E x + sigma x w; noise w; par r = 0.5, E = 0.2, sigma = 0.3; init x = 0.5");
  const reed = parse("x(t+1) = exp(0.3 w - 0.045)*2 s/(1 + s); s = x - rent; rent = min(h, x); noise w; par h = 0");
  const tasks = {
    ensemble: () => logistic.ensemble({ times: [0, 50], paths: 10_000, seed: 1, step: 0.05 }).mean.x[1],
    reed: () => 1 - reed.feedbackPolicy({ control: "h", bounds: [0, 2], rent: "rent", discount: 0.05, box: { x: [0, 2] }, grid: 201 }).control[100],
  };
  const peer = python("tests/bench/noise_peers.py", "scipy numba quantecon");
  const rows = {};
  for (const [name, task] of Object.entries(tasks)) {
    const turns = [];
    for (let turn = -3; turn < TURNS; turn++) turns.push({ ours: timed(task), theirs: await peer.ask(name) });
    const middle = (value) => percentile(turns.slice(3).map(value), 50);
    rows[name] = { ms: middle((turn) => turn.ours), "peer's ms": middle((turn) => turn.theirs[0]), "ours/peer's": middle((turn) => turn.ours / turn.theirs[0]), result: task(), "peer's": turns[0].theirs[1] };
  }
  peer.close();
  console.table(rows);
  if (context) console.table({ "200 paths of a map": await fans(context, "figure=risk-futures"), "of a flow": await fans(context, "figure=risk-dips") });
}
