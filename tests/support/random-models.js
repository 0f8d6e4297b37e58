// Runs seeded random models for long enough that they are compiled, and prints the results.
// With --refuse, no module can be made once the engine has loaded.

import { load } from "../../dist/bionomic.js";
import { seeded } from "./random.js";

const { parse } = await load();
const random = seeded("compiled");
const pick = (list) => list[Math.floor(random() * list.length)];

const SMOOTH = ["sin(#)", "cos(#)", "tanh(#)", "atan(#)", "exp(-(#)^2)", "sqrt(1 + (#)^2)", "ln(2 + abs(#))", "erfc(#)", "(# + #)", "(# - #)", "(#)*(#)", "(#)/(2 + (#)^2)", "(1.5 + abs(#))^a", "(-#)"];
const ROUGH = ["min(#, #)", "max(#, #)", "if(# < #, #, #)", "floor(3*(#))", "mod(#, 0.7)", "sign(#)", "(# >= #)"];

function formula(depth, forms, leaves) {
  if (depth === 0) return pick([...leaves, random().toFixed(3)]);
  return pick(forms).replaceAll("#", () => formula(depth - 1, forms, leaves));
}

let modules = 0;
let places = 0;
const { Module, Table } = WebAssembly;
WebAssembly.Module = new Proxy(Module, {
  construct(target, parts) {
    if (process.argv.includes("--refuse")) throw new WebAssembly.CompileError("refused");
    modules++;
    return new target(...parts);
  },
});
const { grow } = Table.prototype;
Table.prototype.grow = function (...parts) {
  // The bindings have a table of their own, which grows by many.
  if (parts[0] === 1) places++;
  return grow.apply(this, parts);
};

const KINDS = [
  { head: "(t+1) =", forms: [...SMOOTH, ...ROUGH], tail: () => "", run: (model) => model.simulate({ times: [0, 5000, 20_000] }) },
  { head: "(t+1) =", forms: [...SMOOTH, ...ROUGH], tail: () => "+ 0.1 w", run: (model) => model.ensemble({ times: [0, 10, 100], paths: 301, below: { x: 0 } }) },
  { head: "' =", forms: SMOOTH, tail: (name) => `- ${name} + sin(3t)`, run: (model) => model.simulate({ times: [0, 100, 400] }) },
  { head: "' =", forms: SMOOTH, tail: (name) => `- ${name === "x" ? 1e5 : 1} ${name} + sin(3t)`, run: (model) => model.simulate({ times: [0, 10, 100] }) },
  { head: "' =", forms: [...SMOOTH, ...ROUGH.slice(0, 2)], tail: (name) => `- ${name} + 0.2 ${name} w`, run: (model) => model.ensemble({ times: [0, 5], step: 0.05, paths: 301, below: { y: 0 } }) },
];

const texts = [];
const results = [];
for (let index = 0; index < 80; index++) {
  const { head, forms, tail, run } = KINDS[index % KINDS.length];
  const equations = ["x", "y"].map((name) => `${name}${head} tanh(${formula(3, forms, ["x", "y", "a"])}) ${tail(name)}`);
  texts.push([...equations, "noise w", "par a = 0.7", "init x = 0.3, y = 0.6"].join("\n"));
  const model = parse(texts.at(-1));
  results.push(JSON.stringify(run(model)));
  model.free();
}
console.log(JSON.stringify({ texts, results, modules, places }));
