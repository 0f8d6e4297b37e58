// `cargo xtask bench [name…]`: measures dist/, and prints tables. It passes or fails nothing.

import { readFileSync } from "node:fs";
import { cpus } from "node:os";
import { chromium } from "@playwright/test";
import { LAUNCH } from "../support/browser.js";
import { DIST, serve } from "../support/server.js";
import { analysis } from "./analysis.js";
import { classes } from "./classes.js";
import { control } from "./control.js";
import { fitting } from "./fitting.js";
import { jobs } from "./jobs.js";
import { editing, loading, memory } from "./loading.js";
import { noise } from "./noise.js";
import { peers } from "./peers.js";
import { against, redraw } from "./redraw.js";
import { scaling } from "./scaling.js";
import { typing } from "./typing.js";

const BENCHMARKS = { classes, peers, control, fitting, noise, analysis, redraw, against, jobs, loading, memory, editing, typing, scaling };

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
const unknown = names.find((name) => !(name in BENCHMARKS));
if (unknown) {
  console.error(`There is no benchmark named ${unknown}. There are: ${Object.keys(BENCHMARKS).join(", ")}.`);
  process.exit(1);
}
const figures = JSON.parse(readFileSync(`${DIST}/figures.json`, "utf8"));
const chapters = process.env.CHAPTERS?.split(",") ?? [...new Set(figures.map(({ chapter }) => chapter))];
const [site, browser] = await Promise.all([serve({ gzip: true }), chromium.launch(LAUNCH)]);
console.log(`${cpus().length} × ${cpus()[0].model}; Chromium ${browser.version()}; Node ${process.version}`);
try {
  for (const name of names) {
    console.log(`\n${name}`);
    await BENCHMARKS[name]({ browser, site, chapters, figures });
  }
} finally {
  await Promise.all([browser.close(), site.close()]);
}
