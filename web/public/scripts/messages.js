// What a frame and the page around it say to each other.

import { readPairs } from "./element.js";

/** @typedef {import("./element.js").FigureElement} FigureElement */
/** @typedef {{ id?: unknown, settings: [string, unknown][], problems: string[] }} Request */

/** Messages closer together than this are a burst. A stream with no such gap is drawn at the longer interval. */
const BURST_GAP = 12;
const LONGEST_WAIT = 250;

/** @param {unknown} message Holds nothing that the host may not know. */
export function tell(message) {
  if (parent !== window) parent.postMessage(message, "*");
}

/** @param {string} problem */
const refusal = (problem) => ({ settings: [], problems: [problem] });

/** @param {unknown} value */
const isPlain = (value) => Object(value) !== value;

/**
 * @param {unknown} params
 * @returns {Request}
 */
function readSettings(params) {
  if (typeof params === "string") return { settings: [...readPairs(params)], problems: [] };
  if (isPlain(params) || Array.isArray(params)) return refusal("bionomic.set needs params, an object of names and values.");
  const given = params instanceof Map ? [...params] : Object.entries(Object(params));
  const isUsable = (/** @type {unknown[]} */ pair) => pair.flat().every(isPlain);
  const unusable = given.filter((pair) => !isUsable(pair));
  return {
    settings: given.filter(isUsable),
    problems: unusable.map(([name]) => `“${String(name).slice(0, 40)}” was given an object. It needs a number, a word or a list.`),
  };
}

/**
 * @param {any} data
 * @returns {Request | undefined} Nothing, if it is meant for some other listener.
 */
function readRequest(data) {
  let message = data;
  try {
    if (typeof data === "string") message = JSON.parse(data);
  } catch {
    return /bionomic\.[sg]et/.test(data) ? refusal("The message is not valid JSON.") : undefined;
  }
  const { subject, id, params } = Object(message);
  if (typeof subject !== "string" || !subject.startsWith("bionomic.") || subject === "bionomic.change") return undefined;
  if (subject === "bionomic.set") return { id, ...readSettings(params) };
  if (subject === "bionomic.get") return { id, settings: [], problems: [] };
  return { id, ...refusal(`There is no message named “${subject.slice(0, 40)}”. Choose from: bionomic.set, bionomic.get.`) };
}

/**
 * Tells the host of every drawing, and answers each of its requests.
 * @param {FigureElement} figure
 */
export function wireMessages(figure) {
  /** @type {Request[]} */
  const arriving = [];
  /** @type {Request[]} */
  const unanswered = [];
  let burstBegan = 0;
  let timer = 0;

  const report = () => {
    const failed = { figure: figure.id, params: {}, results: {}, verdict: null, problems: [figure.failure] };
    const detail = figure.detail ?? failed;
    const reply = (/** @type {Request[]} */ requests) => ({
      subject: "bionomic.change",
      ...detail,
      problems: [...new Set([...detail.problems, ...requests.flatMap(({ problems }) => problems)])],
    });
    const requests = unanswered.splice(0);
    const nameless = requests.filter(({ id }) => id === undefined);
    if (nameless.length > 0 || requests.length === 0) tell(reply(nameless));
    for (const request of requests.filter(({ id }) => id !== undefined)) tell({ ...reply([request]), id: request.id });
  };

  const obey = () => {
    const settings = arriving.flatMap((request) => request.settings);
    unanswered.push(...arriving.splice(0));
    if (settings.length > 0) figure.set(Object.fromEntries(settings));
    const awaitsDrawing = !figure.handle || unanswered.some((request) => request.settings.length > 0);
    if (figure.failure || !awaitsDrawing) report();
  };

  addEventListener("message", ({ source, data }) => {
    const request = source === parent ? readRequest(data) : undefined;
    if (!request) return;
    if (arriving.push(request) === 1) burstBegan = performance.now();
    if (!figure.handle && !figure.failure) return obey();
    if (performance.now() - burstBegan > LONGEST_WAIT) return;
    clearTimeout(timer);
    timer = setTimeout(obey, BURST_GAP);
  });
  figure.addEventListener("change", report);
  new MutationObserver(() => figure.dataset.state === "error" && report()).observe(figure, { attributeFilter: ["data-state"] });
}
