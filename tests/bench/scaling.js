// What ten times the work costs.

import { load } from "../../dist/bionomic.js";
import { allSettled } from "../support/browser.js";
import { serve } from "../support/server.js";
import { median, percentile } from "./statistics.js";
import { SET_27, evenly, readModel } from "./workloads.js";

/** Runs in the page: from adding the figures until all are ready. */
async function mount(count) {
  const figures = Array.from({ length: count }, () => document.createElement("bionomic-figure"));
  const ready = figures.map((figure) => new Promise((resolve) => figure.addEventListener("change", resolve)));
  const start = performance.now();
  for (const figure of figures) figure.setAttribute("figure", "cod-plane");
  document.body.replaceChildren(...figures);
  await Promise.all(ready);
  return performance.now() - start;
}

export async function scaling({ browser }) {
  const model = (await load()).parse(readModel("tax/tax"));
  const run = (end, params = SET_27) => model.simulate({ params, initial: { B: 1, N: 1, E: 1 }, times: evenly(end, end) });
  const box = { B: [0, 70], N: [0, 10], E: [0, 100] };
  const grid = (rows) => evenly(0.6, rows - 1).forEach((tau) => evenly(2, 4).forEach((speed) => model.equilibria({ params: { ...SET_27, tau, alpha0: 1 + speed }, box })));
  const costs = { "time span, 1,000": [1000, 10_000].map((end) => median(() => run(end))), "grid cells, 25": [5, 50].map((rows) => median(() => grid(rows), 3)) };

  const host = '<!doctype html><script type="module" src="embed.js"></script><bionomic-figure figure="cod-plane"></bionomic-figure>';
  const site = await serve({ edit: (path, body) => (path === "host.html" ? host : body) });
  const page = await browser.newPage();
  await page.goto(`${site.url}host.html`);
  await allSettled(page);
  const mounting = async (count) => {
    const times = [];
    while (times.length < 5) times.push(await page.evaluate(mount, count));
    return percentile(times, 50);
  };
  costs["figures on a page, 5"] = [await mounting(5), await mounting(50)];
  await Promise.all([page.close(), site.close()]);
  console.table(Object.entries(costs).map(([work, [once, tenfold]]) => ({ work, ms: once, "ten times, ms": tenfold, ratio: +(tenfold / once).toFixed(1) })));
}
