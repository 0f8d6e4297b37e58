// The blocks that the Insert menu offers, written for the model that the text is speaking of.

import { compile } from "./compiler.js";
import { declaredIn, statementsOf } from "./declared.js";
import { freeName, outline } from "./outline.js";

/** @typedef {import("./declared.js").Declared} Declared */
/** @typedef {ReturnType<typeof subjectOf>} Subject */
/** @typedef {(subject: Subject) => string | false} Need Says what the model lacks, if anything. */
/** @typedef {{ group: string, label: string, needs?: Need[], write: (subject: Subject) => string | Promise<string> }} Insert With no `needs`, it needs no model. */

const STARTER = `x' = r x (1 - x/K) - catch
catch = q E x
rent = p catch - c E
par E = 15 [0, 60] "effort" "boats"
par r = 0.5 [0.1, 1] "growth rate" "per year"
par K = 1000 [500, 2000] "carrying capacity" "tonnes"
par q = 0.01 "catchability", p = 2 "price", c = 4 "cost"
init x = 200 [0, 2000] "stock" "tonnes"
time [0, 50]`;
const PRODUCTION = `B(t+1) = B + r B (1 - B/K) - C
index = q B
MSY = r K/4
data C "catch"
par r = 0.5 [0.0001, 2] "growth rate" "per year"
par K = 4000 "carrying capacity", q = 0.0003 "catchability"
init B = K "stock"`;
const NOISY = `B(t+1) = (grown - catch) exp(sigma w - sigma^2/2)
grown = max(B + r B (1 - B/K), 0)
catch = min(quota, grown) "catch" "tonnes"
survey = B exp(0.2 v) "survey" "tonnes"
limit = 0.2 K
rate_rule = r survey/2 "fixed rate"
quota_rule = r K/4 "quota at MSY"
noise w, v
par quota = 100 [0, 300] "quota" "tonnes"
par sigma = 0.15 [0, 0.5] "size of the shocks"
par r = 0.5 [0.1, 1] "growth rate", K = 1000 "carrying capacity"
init B = 600 [0, 1500] "stock" "tonnes"
time [0, 30]`;
const TRIAL_PATIENCE = 8000;

/** @param {number} value */
const tidy = (value) => Number(value.toPrecision(10));

/** @type {(name: string, model: string) => string} */
const modelBlock = (name, model) => `\`\`\`model ${name}\n${model}\n\`\`\``;

/** @param {(string | false | undefined)[]} lines */
const directive = (...lines) => `::: ${lines.filter(Boolean).join("\n")}\n:::`;

/**
 * @param {import("./outline.js").Block[]} blocks
 * @param {{ name: string, body: string }} model
 */
function subjectOf(blocks, { name, body }) {
  const declared = declaredIn(body);
  const named = (/** @type {Declared["kind"]} */ kind) => declared.filter((entry) => entry.kind === kind);
  const isEffort = (/** @type {Declared} */ parameter) => ["E", "effort"].includes(parameter.name);
  const statements = statementsOf(body);
  const isAVariable = (/** @type {string} */ word) => named("variable").some((variable) => variable.name === word);
  const bare = (/** @type {string} */ whole, /** @type {string} */ word) => (isAVariable(word) ? word : whole);
  // The t of x(t), n[a](t+1) and x(t - tau) is only notation.
  const present = statements.map((statement) => statement.replace(/([\p{L}\p{N}_]{1,60})(?:\[[^\]]{1,60}\])?\(t\s*(?:\+\s*1\s*)?\)/gu, bare));
  const equations = present.map((statement) => statement.replace(/([\p{L}\p{N}_]{1,60})(?:\[[^\]]{1,60}\])?\(t\s*-[^()]{1,60}\)/gu, bare));
  return {
    model: name,
    body,
    stock: named("variable").find(({ isArray }) => !isArray)?.name,
    hasArray: named("variable").some(({ isArray }) => isArray),
    hasNoise: statements.some((statement) => /^noise\s+[\p{L}_]/u.test(statement)),
    /** The effort first, if there is one. */
    parameters: [...named("parameter").filter(isEffort), ...named("parameter").filter((parameter) => !isEffort(parameter))],
    hasEffort: named("parameter").some(isEffort),
    quantities: named("quantity").map((quantity) => quantity.name),
    hasData: statements.some((statement) => /^data\s+[\p{L}_]/u.test(statement)),
    hasTable: blocks.some(({ kind }) => kind === "table"),
    variables: named("variable").some(({ isArray }) => isArray) ? Infinity : named("variable").length,
    isSwitched: statements.some((statement) => /^(when|hold)\b\s*[^=\s]/.test(statement)),
    isDelayed: equations.some((equation, index) => equation !== present[index]),
    isForced: equations.some((equation) => /(^|[^\p{L}_])t(?![\p{L}\p{N}_])/u.test(equation)),
    free: (/** @type {string} */ wanted) => freeName(wanted, [...blocks, { name }]),
  };
}

/** @type {Record<string, Need>} */
const NEED = {
  stock: ({ stock }) => !stock && "needs a line such as x' = …",
  parameter: ({ parameters }) => parameters[0]?.value === undefined && "needs a parameter",
  two: ({ parameters }) => parameters.length < 2 && "needs two parameters",
  steady: ({ isForced }) => isForced && "needs equations without t",
  smooth: ({ isSwitched, isDelayed }) => (isSwitched ? "cannot follow “when” or “hold”" : isDelayed && "does not cover delays"),
  quantity: ({ quantities }) => quantities.length === 0 && "needs a named quantity",
  array: ({ hasArray }) => !hasArray && "needs an array such as n[a]",
  few: ({ variables }) => variables > 4 && "has room for four variables",
  accounts: ({ hasEffort, quantities }) => !(hasEffort && quantities.includes("catch") && quantities.includes("rent")) && "needs E, catch and rent",
};

/**
 * Round values near a parameter's own, and within its slider.
 * @param {Declared} parameter
 */
function near({ value = 0, range }) {
  const [min, max] = range ?? (value ? [0, 3 * value].sort((a, b) => a - b) : [-1, 1]);
  const size = Math.min(Math.abs(value) || Infinity, max - min) / 4;
  const power = 10 ** Math.floor(Math.log10(size));
  const step = tidy(power * ([5, 2].find((round) => round * power <= size) ?? 1));
  const values = [-2, -1, 0, 1, 2].map((count) => tidy(value + count * step)).filter((near) => min <= near && near <= max);
  return { low: values[0], high: values[values.length - 1], step };
}

/** @type {(subject: Subject, name: string, view: string, ...lines: (string | false | undefined)[]) => string} */
const figure = ({ model, free }, name, view, ...lines) => directive(`figure ${free(name)}`, `model: ${model}`, `view: ${view}`, ...lines, "caption: Say what to look for.");

/** @type {(subject: Subject, name: string, ...lines: string[]) => string} */
const exercise = ({ model, free }, name, ...lines) => directive(`exercise ${free(name)}`, `model: ${model}`, ...lines);

/**
 * @param {string} model
 * @param {string[]} queries
 * @returns {Promise<number[]>} NaN for each that has no value, or takes too long.
 */
function workOut(model, queries) {
  const asked = queries.map((query, index) => directive(`exercise ${index}`, `answer: ${query}`, "--- task", "?"));
  return new Promise((resolve) => {
    const finish = (html = "") => {
      clearTimeout(timer);
      drop();
      const sections = html.split("<section").slice(1);
      resolve(queries.map((_, index) => Number(/data-answer="(.*?)"/.exec(sections[index] ?? "")?.[1])));
    };
    const timer = setTimeout(finish, TRIAL_PATIENCE);
    const text = [modelBlock("trial", model), ...asked].join("\n");
    const drop = compile({ text }, "press", ({ isFinished, html }) => isFinished && finish(html), () => finish());
  });
}

/**
 * A goal must be unmet at the start and within reach, so the model is run to find one.
 * @param {Subject} subject
 */
async function goal(subject) {
  const { stock, parameters, body, free } = subject;
  for (const parameter of parameters.filter(({ value }) => value !== undefined).slice(0, 3)) {
    const { low, high } = near(parameter);
    const cases = [low, high].map((value) => `${parameter.name}=${value}`);
    const [start, ...ends] = await workOut(body, [`${stock}_end`, ...cases.map((settings) => `${stock}_end @ ${settings}`)]);
    if (Number.isNaN(start)) break;
    const best = ends.findIndex((end) => Math.abs(end - start) > 0.02 * Math.abs(start) + 1e-6);
    if (best < 0) continue;
    const level = Number(((start + ends[best]) / 2).toPrecision(3));
    const [sign, side] = ends[best] > start ? [">", "above"] : ["<", "below"];
    const name = free("goal-run");
    const task = `In [](#${name}), move \`${parameter.name}\` until \`${stock}\` ends ${side} ${level}.`;
    const options = [`goal: ${name}: ${stock}_end ${sign} ${level}`, `free: ${parameter.name}`, `solved: ${cases[best]}`];
    const shown = figure(subject, name, "plot", `plot: ${stock}`, `controls: ${parameter.name}`);
    return `${shown}\n\n${exercise(subject, "goal", ...options, "--- task", task, "--- solution", `Try [${cases[best].replace("=", " = ")}](?${name}.${cases[best]}).`)}`;
  }
  throw new Error(`No goal was found for this model: the end of its run does not move with its first parameters, or could not be worked out. The guide shows how to write one.`);
}

/**
 * With no table, it takes the published hake, and a model of its own for that unless the text's has data.
 * @param {string} view
 * @param {string} label
 * @returns {Insert}
 */
const ofData = (view, label) => ({
  group: "Data",
  label,
  needs: [],
  write(subject) {
    if (subject.hasTable || subject.hasData) return figure(subject, view, view, !subject.hasTable && "table: hake");
    const model = subject.free("production");
    return `${modelBlock(model, PRODUCTION)}\n\n${figure({ ...subject, model }, view, view, "table: hake")}`;
  },
});

/**
 * It brings a model of its own, unless the text's has noise, and for a managed fishery a rule.
 * @param {string} view
 * @param {string} label
 * @returns {Insert}
 */
const ofChance = (view, label) => ({
  group: "Noise",
  label,
  needs: [],
  write(subject) {
    const isManaged = ["rule", "rules", "game"].includes(view);
    const hasRules = subject.quantities.includes("catch") && subject.quantities.some((name) => /rule/i.test(name));
    if (subject.hasNoise && (hasRules || !isManaged)) return figure(subject, view, view);
    const model = subject.free("noisy");
    return `${modelBlock(model, NOISY)}\n\n${figure({ ...subject, model }, view, view)}`;
  },
});

/** @type {Insert[]} */
const INSERTS = [
  { group: "Text", label: "Model", write: ({ free }) => modelBlock(free("fishery"), STARTER) },
  { group: "Text", label: "Prediction", write: () => directive("predict", "What do you expect to happen?", "--- answer", "Say what happens, and why.") },
  { group: "Text", label: "Working", write: () => directive("working the steps", "A derivation, which stays folded until it is wanted.") },
  { group: "Text", label: "Note", write: () => directive("note", "An aside.") },
  { group: "Figures", label: "Paths and equilibria", needs: [], write: (subject) => figure(subject, "paths", "paths") },
  { group: "Figures", label: "Curves over time", needs: [], write: (subject) => figure(subject, "curves", "plot", subject.stock && `plot: ${subject.stock}`) },
  { group: "Figures", label: "Graphs of formulas", needs: [NEED.stock, NEED.quantity], write: (subject) => figure(subject, "graph", "graph", `against: ${subject.stock}`) },
  { group: "Figures", label: "Stocks and flows", needs: [NEED.few], write: (subject) => figure(subject, "flows", "flows") },
  {
    group: "Figures",
    label: "Bifurcation diagram",
    needs: [NEED.steady, NEED.parameter],
    write: (subject) => figure(subject, "diagram", "bifurcation", `parameter: ${subject.parameters[0].name}`),
  },
  {
    group: "Figures",
    label: "Two parameters at once",
    needs: [NEED.steady, NEED.smooth, NEED.two],
    write: (subject) => figure(subject, "map", "map", `parameter: ${subject.parameters[0].name}, ${subject.parameters[1].name}`),
  },
  { group: "Figures", label: "Yield and rent", needs: [NEED.accounts, NEED.steady, NEED.smooth], write: (subject) => figure(subject, "yield", "economy") },
  { group: "Figures", label: "One more unit: landed, or left?", needs: [NEED.accounts, NEED.steady, NEED.smooth], write: (subject) => figure(subject, "capital", "capital") },
  { group: "Figures", label: "The best effort over time", needs: [NEED.accounts, NEED.smooth], write: (subject) => figure(subject, "policy", "policy") },
  { group: "Figures", label: "Your schedule against the best", needs: [NEED.accounts, NEED.smooth], write: (subject) => figure(subject, "race", "race") },
  { group: "Figures", label: "The classes, at one time", needs: [NEED.array], write: (subject) => figure(subject, "ages", "ages") },
  { group: "Figures", label: "The classes, through time", needs: [NEED.array], write: (subject) => figure(subject, "cohorts", "cohorts") },
  ofChance("fan", "Possible futures"),
  ofChance("distribution", "Where the futures end"),
  ofChance("risk", "The risk of falling low"),
  ofChance("rule", "A harvest rule to draw"),
  ofChance("rules", "Harvest rules compared"),
  ofChance("game", "A fishery to manage"),
  ofData("data", "The data"),
  ofData("fit", "The model against the data"),
  ofData("residuals", "Residuals"),
  ofData("profile", "Profile likelihood"),
  ofData("likelihood", "Likelihood over two parameters"),
  ofData("kobe", "The stock’s history against MSY"),
  {
    group: "Exercises",
    label: "A number to work out",
    needs: [NEED.stock],
    write: (subject) =>
      exercise(subject, "number", `answer: ${subject.stock}_end`, "--- task", `What is \`${subject.stock}\` at the end of the run?`, "--- hint", "Give a first step.", "--- solution", "It is {{answer}}."),
  },
  {
    group: "Exercises",
    label: "Each student’s own numbers",
    needs: [NEED.stock, NEED.parameter],
    write(subject) {
      const { name } = subject.parameters[0];
      const { low, high, step } = near(subject.parameters[0]);
      const task = `With \`${name}\` = {{${name}}}, what is \`${subject.stock}\` at the end of the run?`;
      return exercise(subject, "varied", `vary: ${name} = ${low}..${high} step ${step}`, `answer: ${subject.stock}_end`, "--- task", task, "--- solution", "It is {{answer}}.");
    },
  },
  {
    group: "Exercises",
    label: "A choice from your own list",
    needs: [NEED.stock],
    write(subject) {
      const { stock } = subject;
      const choices = ["--- choices", "- Higher than it began", "- No higher than it began"];
      return exercise(subject, "choice", `answer: if(${stock}_end > ${stock}_0, 1, 2)`, "--- task", `Where does \`${stock}\` end?`, ...choices, "--- solution", `It goes from {{${stock}_0}} to {{${stock}_end}}.`);
    },
  },
  {
    group: "Exercises",
    label: "Stable or unstable?",
    needs: [NEED.steady],
    write: (subject) => exercise(subject, "verdict", "answer: verdict", "--- task", "What is the verdict on the model’s equilibrium?", "--- solution", "It is {{answer}}."),
  },
  { group: "Exercises", label: "A goal to reach in a figure", needs: [NEED.stock, NEED.parameter], write: goal },
];

/**
 * The line after which a block may go: the end of the block or the paragraph that holds the caret.
 * @param {string} text
 * @param {number} caret Its line.
 */
export function placeFor(text, caret) {
  const blocks = outline(text);
  const around = blocks.find(({ kind, first, last }) => (first <= caret || kind === "matter") && caret <= last);
  if (around) return around.last;
  const lines = text.split("\n");
  let line = caret;
  while (lines[line - 1]?.trim() && lines[line]?.trim() && !blocks.some(({ first }) => first === line + 1)) line++;
  return line;
}

/**
 * What can be inserted at a line. In a text with no model, a block that needs one brings it.
 * @param {string} text
 * @param {number} line
 */
export function insertsAt(text, line) {
  const blocks = outline(text);
  const models = blocks.filter(({ kind }) => kind === "model");
  const model = models.findLast(({ first }) => first <= line) ?? models.at(0);
  const subject = subjectOf(blocks, model ?? { name: freeName("fishery", blocks), body: STARTER });
  return INSERTS.map(({ group, label, needs, write }) => ({
    group,
    label,
    lack: needs?.map((need) => need(subject)).find(Boolean) || "",
    async write() {
      if (!needs) return write({ ...subject, free: (wanted) => freeName(wanted, blocks) });
      const block = await write(subject);
      return model || block.startsWith("```model") ? block : `${modelBlock(subject.model, STARTER)}\n\n${block}`;
    },
  }));
}
