// A hundred classes beside pydiffsol, a delay beside XPPAUT, and ten times the classes.

import { load } from "../../dist/bionomic.js";
import { xppaut } from "../support/xppaut.js";
import { python } from "./python.js";
import { percentile, timed } from "./statistics.js";
import { evenly } from "./workloads.js";

const TURNS = 15;
const ERROR = 1e-6;
const TOLERANCES = Array.from({ length: 29 }, (_, index) => 10 ** (-4 - index / 4));
const FLOW = `n[1]' = 2 ssb/(1 + ssb) - 1.1 n[1]
n[a]' = n[a-1] - (1.02 + 0.0005 a) n[a] for a in 2..100
ssb = sum(0.05 n[a] for a in 20..100)
init n[a] = 1/a for a in 1..100`;
const ages = (count) => `n[1](t+1) = 3 ssb/(1 + ssb)\nn[a](t+1) = n[a-1] exp(-0.01 - 0.001 ssb) for a in 2..${count}\nssb = sum(n[a] for a in 3..${count})\ninit n[a] = 1 for a in 1..${count}`;

/** Each of the two gives its own time. */
async function inTurn(ours, theirs) {
  const turns = [];
  for (let turn = -3; turn < TURNS; turn++) turns.push([ours(), await theirs()]);
  const middle = (value) => +percentile(turns.slice(3).map(value), 50).toPrecision(3);
  return { ms: middle((turn) => turn[0]), "other's ms": middle((turn) => turn[1]), ratio: middle((turn) => turn[0] / turn[1]) };
}

const isNear = (found, exact) => exact.every((value, index) => Math.abs(found[index] - value) <= ERROR * Math.max(1, Math.abs(value)));

/** At the loosest tolerance that meets the error. */
function loosest(model, times) {
  const run = (rtol) => Object.values(model.simulate({ times, rtol, atol: rtol / 1e3 }).states);
  const flat = (rtol) => run(rtol).flatMap((series) => [...series]);
  const exact = flat(1e-13);
  const rtol = TOLERANCES.find((rtol) => isNear(flat(rtol), exact));
  return { exact, time: () => timed(() => run(rtol)) };
}

export async function classes() {
  const { parse } = await load();
  const peer = python("tests/bench/classes_peer.py", "scipy pydiffsol");
  const flow = loosest(parse(FLOW), evenly(100, 100));
  const [, theirLast] = await peer.ask("run");
  console.log("the last class at t = 100:", flow.exact.at(-1), "and in pydiffsol", theirLast);
  const rows = { "100 classes, beside pydiffsol": await inTurn(flow.time, async () => (await peer.ask("run"))[0]) };
  peer.close();

  const delay = loosest(parse("x' = 1.8 x (1 - x(t - 1)); init x = 0.5"), evenly(100, 1000));
  const file = (parts) => `x'=1.8*x*(1-delay(x,1))\nx(0)=0.5\n@ total=100,dt=${0.1 / parts},nout=${parts},delay=2\ndone\n`;
  const parts = [2, 5, 10, 20, 50, 100].find((parts) => isNear(xppaut(file(parts)).rows.map((row) => row[1]), delay.exact)) ?? 100;
  rows[`a delay, beside XPPAUT at dt = ${0.1 / parts}`] = await inTurn(delay.time, () => xppaut(file(parts)).ms);

  const [many, few] = [500, 50].map((count) => parse(ages(count))).map((model) => () => timed(() => model.simulate({ times: evenly(1000, 100) })));
  rows["a map of 500 classes, beside 50"] = await inTurn(many, few);
  console.table(rows);
}
