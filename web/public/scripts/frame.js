// The embed page: one figure, set by its address and by messages from the page around it.

import { part, problem, reason } from "./dom.js";
import { FigureElement } from "./element.js";
import { chapterLink, modelIn } from "./links.js";

const OWN_KEYS = ["figure", "ui", "theme", "page"];

customElements.define("bionomic-figure", FigureElement);
const figure = new FigureElement();
const stage = part(".embedded", HTMLElement);

/** @param {unknown} message Holds nothing that the host may not know. */
function tell(message) {
  if (parent !== window) parent.postMessage(message, "*");
}

function report() {
  if (figure.detail) tell({ subject: "bionomic.change", ...figure.detail });
}

/** Shows where the figure comes from, with a link to it as it is now set. */
function credit() {
  const { chapter, title } = figure.handle?.summary() ?? {};
  const line = part(`.origin[data-chapter="${chapter}"]`, HTMLElement);
  const link = chapterLink({ id: figure.id, chapter, changes: figure.changes, model: figure.getAttribute("model") });
  line.hidden = false;
  line.querySelector("a")?.setAttribute("href", link);
  document.title = `${title} · Bionomic`;
}

/** @param {MessageEvent} event */
function obey({ source, data }) {
  if (source !== parent) return;
  let message = data;
  try {
    if (typeof data === "string") message = JSON.parse(data);
  } catch {
    // It is meant for some other listener.
  }
  if (message?.subject === "bionomic.set") figure.set(Object(message.params));
  if (message?.subject === "bionomic.get") report();
}

try {
  const query = new URLSearchParams(location.search);
  const model = modelIn(location.hash);
  figure.id = query.get("figure") ?? (model === null ? "" : "lab-paths");
  const attributes = { figure: figure.id, model, ui: query.get("ui"), theme: query.get("theme") };
  for (const [name, value] of Object.entries(attributes)) if (value !== null) figure.setAttribute(name, value);
  figure.open(new URLSearchParams([...query].filter(([name]) => !OWN_KEYS.includes(name))));
  figure.addEventListener("change", () => [credit(), report()]);
  stage.append(figure);
} catch (error) {
  stage.append(problem(reason(error)));
}
addEventListener("message", obey);
addEventListener("hashchange", () => location.reload());

// The body's height, because the document's can never be less than the frame's.
const tellHeight = () => tell(JSON.stringify({ subject: "lti.frameResize", height: Math.ceil(document.body.getBoundingClientRect().height) }));
new ResizeObserver(tellHeight).observe(document.body);
