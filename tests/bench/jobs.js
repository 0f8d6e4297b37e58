// Figures with a job: the wait for a first picture and for the last, and the page's longest task meanwhile.

import { restingPage } from "./page.js";
import { percentile } from "./statistics.js";

/** Runs in the page: nudges a slider that the job depends on. `null` if the figure has no job. */
async function nudge(figure) {
  figure.scrollIntoView({ behavior: "instant" });
  // The browser reports only tasks over 50 ms.
  let longest = 0;
  const watcher = new PerformanceObserver((list) => (longest = Math.max(longest, ...list.getEntries().map(({ duration }) => duration))));
  watcher.observe({ type: "longtask" });
  for (const slider of figure.querySelectorAll("input[type=range][name]")) {
    const finished = new Promise((resolve) => figure.addEventListener("change", resolve, { once: true }));
    const start = performance.now();
    slider.value = slider.value * 1.001;
    slider.dispatchEvent(new Event("input"));
    await scheduler.postTask(() => {}, { priority: "user-blocking" });
    const first = performance.now() - start;
    if (figure.dataset.state !== "computing") continue;
    await finished;
    const whole = performance.now() - start;
    await new Promise((resolve) => setTimeout(resolve, 100));
    watcher.disconnect();
    return { first, whole, longest };
  }
  return null;
}

export async function jobs({ browser, site, chapters }) {
  const rows = {};
  for (const where of ["worker", "page"]) {
    for (const chapter of chapters) {
      const page = await restingPage(browser, `${site.url}${chapter}/`, { workers: where === "worker" });
      for (const figure of await page.locator("bionomic-figure").all()) {
        const runs = [await figure.evaluate(nudge)];
        if (!runs[0]) continue;
        while (runs.length < 5) runs.push(await figure.evaluate(nudge));
        const of = (name, rank) => percentile(runs.map((run) => run[name]), rank);
        rows[`${await figure.getAttribute("id")}, in the ${where}`] = {
          "first picture ms": of("first", 50),
          "finished ms": of("whole", 50),
          "longest task ms": of("longest", 100) || "under 50",
        };
      }
      await page.close();
    }
  }
  console.table(rows);
}
