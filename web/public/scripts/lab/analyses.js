// The Lab's figures. They show one model, and a slider moved in one moves in all.

import { make, part } from "../dom.js";
import { FigureElement } from "../element.js";

/** @typedef {import("../../bionomic.js").Model} Model */

const IDS = ["lab-paths", "lab-bifurcation", "lab-map", "lab-economy", "lab-policy"];
const CHOICES = ["across", "up", "deep", "vary", "watch"];

const shelf = part(".analyses", HTMLElement);
export const figures = IDS.map((id) => Object.assign(new FigureElement(), { id }));
const wrappers = figures.map((figure) => make("div", { className: "wide" }, figure));

/**
 * Each figure's settings as last seen, to tell a reader's change from our own.
 * @type {Map<FigureElement, Record<string, number | string>>}
 */
const seen = new Map();
/** @type {Record<string, number> | undefined} */
let declared;

/** @param {FigureElement} source */
function spread(source) {
  const [before, now] = [seen.get(source), source.detail?.params ?? {}];
  seen.set(source, now);
  const moved = Object.entries(now).filter(([name, value]) => before && typeof value === "number" && value !== before[name]);
  for (const figure of figures.filter((other) => other !== source)) {
    const own = figure.detail?.params ?? {};
    const shared = Object.fromEntries(moved.filter(([name, value]) => name in own && own[name] !== value));
    if (Object.keys(shared).length === 0) continue;
    seen.set(figure, { ...own, ...shared });
    figure.set(shared);
  }
}

for (const [index, figure] of figures.entries()) {
  figure.setAttribute("figure", figure.id);
  figure.addEventListener("change", () => {
    wrappers[index].style.minHeight = "";
    spread(figure);
  });
}

/**
 * A parameter called `x_0` keeps its name, and the start of `x` gives way.
 * @param {string} state
 * @param {Record<string, number>} params
 */
function startControl(state, params) {
  let name = `${state}_0`;
  while (Object.hasOwn(params, name)) name += "_";
  return name;
}

/** @param {Model} model */
function declaredIn({ params, initial, span, states }) {
  const starts = Object.entries(initial).map(([name, value]) => [startControl(name, params), value]);
  const view = states.length > 2 ? { yaw: 0, pitch: 0 } : {};
  return { ...params, ...Object.fromEntries(starts), ...view, span: span ? span[1] - span[0] : 0, discount: 0 };
}

/**
 * Shows the figures `ids` of a model. An edit keeps each setting whose declared value it did not change.
 * @param {string} text
 * @param {Model} model
 * @param {string[]} ids
 * @param {boolean} isEdit
 */
export function showModel(text, model, ids, isEdit) {
  const [before, now] = [declared, declaredIn(model)];
  declared = now;
  seen.clear();
  for (const [index, figure] of figures.entries()) {
    const choices = figure.id === "lab-paths" ? (model.states.length > 2 ? model.states : []) : [...model.states, ...Object.keys(model.params)];
    const stays = (/** @type {[string, string]} */ [name, value]) => (CHOICES.includes(name) ? choices.includes(value) : name in now && now[name] === before?.[name]);
    // The first model's settings are those of the address.
    const kept = [...figure.changes].filter((setting) => !before || (isEdit && ids.includes(figure.id) && stays(setting)));
    // The page should not jump while the figure is rebuilt.
    wrappers[index].style.minHeight = `${wrappers[index].offsetHeight}px`;
    wrappers[index].remove();
    figure.setAttribute("model", text);
    figure.open(new URLSearchParams(kept));
    if (ids.includes(figure.id)) shelf.append(wrappers[index]);
  }
}

/**
 * The text of the model that is shown, with its parameters and starts as the sliders have them.
 * @returns {string | undefined}
 */
export function presentText() {
  return figures[0].handle?.modelText();
}
