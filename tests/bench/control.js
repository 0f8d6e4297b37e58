// Optimal control of flows and maps, in the shipped wasm and in CasADi with IPOPT. The two take turns.

import { spawn, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { load } from "../../dist/bionomic.js";
import { percentile } from "./statistics.js";

const TURNS = 15;
const WARM_UPS = 2;

// `guess` is where IPOPT starts: each variable, and then the effort. It must keep `escapements` above zero.
const LOGISTIC = { start: { x: 900 }, rent: "(0.02*x - 4)*E", bounds: [0, 80], discount: 0.1, guess: [550, 22] };
const GROWTH = "0.5*x*(1 - x/1000)";
const QUOTA = { start: { x: 500 }, rent: "E", bounds: [0, 300], discount: 0.05, guess: [450, 120] };
const TYPED = {
  "logistic flow, final price": { ...LOGISTIC, sides: [`${GROWTH} - 0.01*E*x`], horizon: 30, final: "1.2554374*x" },
  "quota flow, final √x": { ...QUOTA, sides: [`${GROWTH} - E`], horizon: 30, final: "40*sqrt(x)" },
  "logistic map, in pulses": { ...LOGISTIC, isMap: true, sides: [`x + ${GROWTH} - 0.01*E*x`], horizon: 50, final: "1.3809811*x" },
  "quota map, sold off": { ...QUOTA, isMap: true, sides: [`x + ${GROWTH} - E`], horizon: 50 },
  "Ricker map, 500 steps": {
    isMap: true,
    start: { x: 0.5 },
    sides: ["(x - E)*exp(1.8*(1 - (x - E)/2))"],
    escapements: ["x - E"],
    rent: "7*E - 0.8*E^2",
    final: "3*x",
    bounds: [0, 5],
    discount: 0.02,
    horizon: 500,
    guess: [2, 1],
  },
  "two-stage map, final prices": {
    isMap: true,
    start: { j: 500, a: 600 },
    sides: ["3*a/(1 + a/400)", "0.4*j + 0.8*a*exp(-0.002*E)"],
    rent: "5*a*(1 - exp(-0.002*E)) - 2*E",
    final: "j + 3*a",
    bounds: [0, 2000],
    discount: 0.05,
    horizon: 100,
    guess: [700, 600, 200],
  },
  "ten-age map, in pulses": ages(10),
};

/** The gear takes the young too, so pulses beat any steady effort. */
function ages(count) {
  const classes = Array.from({ length: count }, (_, age) => ({
    name: `a${age}`,
    size: +(0.8 ** age).toFixed(3),
    weight: (5 * (1 - Math.exp(-0.2 * (age + 1))) ** 3).toFixed(3),
    escapes: `exp(-${Math.min(1, (age + 1) / 6).toFixed(2)}*E)`,
  }));
  const biomass = classes.slice(3).map(({ name, weight }) => `${weight}*${name}`).join(" + ");
  return {
    isMap: true,
    start: Object.fromEntries(classes.map(({ name, size }) => [name, size])),
    sides: [`(${biomass})/(0.1 + ${biomass})`, ...classes.slice(0, -1).map(({ name, escapes }) => `0.85*${name}*${escapes}`)],
    rent: `${classes.map(({ name, weight, escapes }) => `${weight}*${name}*(1 - ${escapes})`).join(" + ")} - 0.1*E`,
    final: `0.5*(${biomass})`,
    bounds: [0, 2],
    discount: 0.05,
    horizon: 50,
    guess: [...classes.map(({ size }) => size), 0.3],
  };
}

/** Chapter 2's 60-year problem. We read the chapter's own model. */
function cod(bionomic, alpha) {
  const limit = bionomic.results("cod", { alpha }).E_extinct;
  const young = `${0.00665 * (1 - alpha)}*E*x1`;
  const old = `${0.001175 * alpha}*E*x2`;
  return {
    text: ["biology", "one_fleet"].map((name) => readFileSync(`crates/papers/src/cod/${name}.model`, "utf8")).join(""),
    params: { alpha },
    start: { x1: 0.2, x2: 0.3 },
    sides: [`0.5003*x1*(1 - x1/(8.7608*x2)) - 0.2023*x1*x2 - ${young}`, `0.6728*x2*(1 - x2/(1.188*x1)) - ${old}`],
    rent: `7579*${young} + 8655*${old} - ${18.602103 * (1 - alpha) + 1.452341 * alpha}*E`,
    bounds: [0, limit],
    discount: 0.01,
    horizon: 60,
    guess: [1.1, 1.3, 0.43 * limit],
    floor: 1e-3,
  };
}

function textOf({ isMap, start, sides, rent }) {
  const equations = Object.entries(start).map(([name, value], index) => `${name}${isMap ? "(t+1)" : "'"} = ${sides[index]}; init ${name} = ${value}`);
  return [...equations, `rent = ${rent}`, "par E = 0"].join("\n");
}

function ours(bionomic, problem) {
  const { text = textOf(problem), params, bounds, discount, horizon, final } = problem;
  const start = performance.now();
  const model = bionomic.parse(final ? `${text}\nleft = ${final}` : text);
  const { presentValue } = model.optimalControl({ params, bounds, discount, horizon, finalValue: final && "left" });
  return { value: presentValue, ms: performance.now() - start };
}

async function compared(bionomic, problem) {
  const peer = spawn("python3", ["tests/bench/casadi_peer.py"], { stdio: ["pipe", "pipe", "inherit"] });
  const answers = createInterface({ input: peer.stdout })[Symbol.asyncIterator]();
  peer.stdin.write(`${JSON.stringify(problem)}\n`);
  const turns = [];
  while (turns.length < WARM_UPS + TURNS) {
    peer.stdin.write("\n");
    const theirs = JSON.parse((await answers.next()).value);
    turns.push({ theirs, own: ours(bionomic, problem) });
  }
  peer.stdin.end();
  const middle = (measure) => percentile(turns.slice(WARM_UPS).map(measure), 50);
  const shown = (value) => (value === null ? "failed" : +value.toPrecision(7));
  return {
    value: shown(turns[0].own.value),
    "IPOPT's value": shown(turns[0].theirs.value),
    ms: middle(({ own }) => own.ms),
    "IPOPT's ms": middle(({ theirs }) => theirs.ms),
    "times as fast": middle(({ own, theirs }) => theirs.ms / own.ms),
  };
}

export async function control() {
  if (spawnSync("python3", ["-c", "import casadi"]).status !== 0) return console.log("This needs: pip install casadi");
  const bionomic = await load();
  const problems = {
    "cod, α = 0.4": cod(bionomic, 0.4),
    "cod, α = 0.6": cod(bionomic, 0.6),
    "cod, α = 0.4, final prices": { ...cod(bionomic, 0.4), final: "6000*x1 + 7000*x2" },
    ...TYPED,
  };
  const rows = {};
  for (const [name, problem] of Object.entries(problems)) rows[name] = await compared(bionomic, problem);
  console.table(rows);
}
