// Writes a live figure as a lesson's text.

import { isPin } from "../address.js";
import { paired } from "../dom.js";
import { sourceOf } from "../written.js";
import { freeName, isFence, outline, slug, tableBlock } from "./outline.js";

/** @typedef {{ log?: boolean, min?: number | null, max?: number | null }} Axis */
/** @typedef {{ case: { label: string, changes: [string, number][] } } | { jump: { label: string, control: string, quantity: string } } | { fit: unknown }} Preset */
/**
 * As in `crates/figures/src/spec.rs`.
 * @typedef {object} Spec
 * @property {string} [view]
 * @property {string} [title]
 * @property {string[][]} [values]
 * @property {string[]} [sliders]
 * @property {Preset[]} [presets]
 * @property {{ control: string, from: number, to: number }} [sweep]
 * @property {string[]} [plot]
 * @property {string} [against]
 * @property {Axis} [x]
 * @property {Axis} [y]
 * @property {{ control?: string, catch?: string, rent?: string, discount?: string, min?: number, max?: number }} [roles]
 * @property {{ below?: string, rules?: string[], sees?: string[], density?: string }} [chance]
 * @property {{ words: string, when?: string }[]} [says]
 * @property {{ table: string, time?: string, inputs?: string[][], observe?: string[][], estimate?: string[], errors?: string, intervals?: string[] }} [data]
 */
/**
 * @typedef {object} Described
 * @property {string} name What it would like to be called.
 * @property {string} model Empty for a figure of the book.
 * @property {string} table Empty if it has none.
 * @property {string[]} options Its lines, bar `model:` and `table:`.
 * @property {string[]} notes What a lesson cannot hold.
 */

/** A view's own settings. In a lesson, a model's name of the same spelling hides one. */
const HIDEABLE = ["span", "yaw", "pitch", "across", "up", "deep", "vary", "watch", "discount"];

/** @param {string} words */
const oneLine = (words) => words.replace(/\s+/g, " ").trim();

/** @param {Iterable<(string | number)[]>} pairs */
const assignments = (pairs) => Array.from(pairs, ([name, value]) => `${name}=${value}`).join(", ");

/** @param {Axis} [axis] */
function axisWords({ log, min, max } = {}) {
  const range = `${min ?? ""}..${max ?? ""}`;
  return `${range === ".." ? "" : range} ${log ? "log" : ""}`.trim();
}

/**
 * @param {import("../element.js").FigureElement} figure
 * @param {import("../element.js").FigureHandle} handle
 * @returns {Described}
 */
export function describe(figure, handle) {
  const id = figure.getAttribute("figure") ?? "";
  const [model = "", json = "{}"] = sourceOf(figure);
  /** @type {Spec} */
  const spec = JSON.parse(json);
  const view = spec.view ?? (model ? id.split("-")[1] : id);
  const defaults = new Map(paired(handle.defaults()).map(([name, value]) => [name, value]));
  const { params } = /** @type {import("../element.js").Summary} */ (handle.summary());
  /** @type {Set<string>} */
  const notes = new Set();

  /** @param {(string | number)[]} pair */
  const canBeSet = ([name]) => {
    const isHidden = model && HIDEABLE.includes(String(name)) && (defaults.has(`${name}_`) || defaults.has(`${name}_0`));
    if (isHidden) notes.add(`The figure’s own setting “${name}” is left as it comes, since the model has that name too. Rename it in the model, and add the figure again.`);
    return !isHidden;
  };
  const changes = [...figure.changes];
  const moved = changes.filter((pair) => !isPin(pair)).filter(canBeSet);
  const set = new Map([...(spec.values ?? []), ...moved].map(([name, value]) => [name, value]));
  // What was moved becomes the lesson's default, so a case that left it alone must now put it back.
  const restored = moved.map(([name]) => [name, defaults.get(name) ?? ""]);
  /** @type {(label: string, pairs: (string | number)[][]) => string} */
  const labelled = (label, pairs) => {
    const differing = [...new Map(pairs.map(([name, value]) => [String(name), String(value)]))].filter(([name, value]) => value !== (set.get(name) ?? defaults.get(name)));
    return `${oneLine(label.replace(/^[\s"“”]+$/, "")) || "Scenario"} @ ${assignments(differing.filter(canBeSet))}`.trimEnd();
  };

  const buttons = (spec.presets ?? []).flatMap((preset) => {
    if ("fit" in preset) return [];
    if ("jump" in preset) return [["jump", `${oneLine(preset.jump.label)} @ ${preset.jump.control}=${preset.jump.quantity}`]];
    const sliders = restored.filter(([name]) => typeof params[name] === "number");
    return [["preset", labelled(preset.case.label, [...sliders, ...preset.case.changes])]];
  });
  const pins = changes.filter(isPin).flatMap(([key, value]) => {
    const name = key.slice("pin.".length);
    const [written, ownModel] = value.split("|");
    const pairs = written.split(",").filter(Boolean).map((pair) => pair.split(":"));
    if (!ownModel && pairs.every(([control]) => defaults.has(control))) return [["pin", labelled(name, [...restored, ...pairs])]];
    notes.add(`The scenario “${name}” is left out. It was run with other equations, and a figure in a lesson has one model.`);
    return [];
  });
  const options = [
    ["view", view],
    ["title", oneLine(spec.title ?? "")],
    ["plot", spec.plot?.join(", ")],
    [view === "bifurcation" ? "parameter" : "against", spec.against],
    ["x", axisWords(spec.x)],
    ["y", axisWords(spec.y)],
    ["control", spec.roles?.control],
    ["catch", spec.roles?.catch],
    ["rent", spec.roles?.rent],
    ["discount", spec.roles?.discount],
    ["bounds", axisWords(spec.roles)],
    ["time", spec.data?.time],
    ["inputs", assignments(spec.data?.inputs ?? [])],
    ["observe", spec.data?.observe && (assignments(spec.data.observe) || "none")],
    ["estimate", spec.data?.estimate && (spec.data.estimate.join(", ") || "none")],
    ["errors", spec.data?.errors],
    ["intervals", spec.data?.intervals && (spec.data.intervals.join(", ") || "none")],
    ["below", spec.chance?.below],
    ["rules", spec.chance?.rules?.join(", ")],
    ["sees", spec.chance?.sees?.join(", ")],
    ["density", spec.chance?.density],
    ["controls", spec.sliders && (spec.sliders.join(", ") || "none")],
    ["set", assignments(set)],
    ...buttons,
    ["play", spec.sweep && `${spec.sweep.control} = ${spec.sweep.from}..${spec.sweep.to}`],
    ...pins,
    ...(spec.says ?? []).map(({ words, when = "" }) => ["say", oneLine(when || words.includes("@") ? `${words} @ ${when}` : words)]),
  ];
  return {
    name: id.replace(/^(lab|lesson)-/, ""),
    // The Lab reads past the fences of a pasted model, and here they would close the block.
    model: model.split(/\r\n?|\n/).filter((line) => !isFence(line)).join("\n").trim(),
    table: spec.data?.table ?? "",
    options: options.filter(([, value]) => value).map(([key, value]) => `${key}: ${value}`),
    notes: [...notes],
  };
}

/**
 * The figure's block, after its model's, with names that the lesson does not have.
 * @param {Described} figure
 * @param {string} lesson
 * @param {{ standsAlone?: boolean }} [options] Otherwise it uses the lesson's copy of the model, if there is one.
 */
export function writeBlock({ name, model, table, options }, lesson, { standsAlone = false } = {}) {
  const blocks = outline(lesson);
  const own = freeName(name, blocks);
  const same = standsAlone ? undefined : blocks.find(({ kind, body }) => kind === "model" && body.trim() === model);
  const heading = /^#([^\n:,.]{1,30})(?:[\n:,.]|$)/.exec(model)?.[1] ?? "";
  const modelName = same?.name ?? freeName(slug(heading) || "fishery", [...blocks, { name: own }, { name: "hidden" }, { name: "chapter" }]);
  const opening = model && !same ? [`\`\`\`model ${modelName}`, model, "```", ""] : [];
  const fresh = tableBlock("", table, [...blocks, { name: own }, { name: modelName }]);
  const kept = standsAlone ? undefined : blocks.find(({ kind, body }) => kind === "table" && body.trim() === table.trim());
  if (table && !kept) opening.push(fresh.block, "");
  const sources = [model && `model: ${modelName}`, table && `table: ${kept?.name ?? fresh.name}`].filter(Boolean);
  return [...opening, `::: figure ${own}`, ...sources, ...options, ":::"].join("\n");
}
