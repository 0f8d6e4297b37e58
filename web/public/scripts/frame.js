// The embed page: one figure, set by its address and by messages from the page around it.

import { part } from "./dom.js";
import { FigureElement, readPairs } from "./element.js";
import { wireFit } from "./fit.js";
import { chapterLink, homeOf, readAddress } from "./links.js";
import { tell, wireMessages } from "./messages.js";

const OWN_KEYS = ["figure", "ui", "theme", "page"];

customElements.define("bionomic-figure", FigureElement);
const figure = new FigureElement();
const stage = part(".embedded", HTMLElement);

/** Shows where the figure comes from, with a link to it as it is now set. */
function credit() {
  if (!figure.handle) return;
  const { title } = figure.handle.summary();
  const line = part(`.origin[data-chapter="${homeOf(figure)}"]`, HTMLElement);
  line.hidden = false;
  line.querySelector("a")?.setAttribute("href", chapterLink(figure));
  document.title = `${title} · Bionomic`;
}

function openAddress() {
  const query = new URLSearchParams(location.search);
  figure.id = query.get("figure") ?? "";
  const carried = readAddress(location);
  if (carried?.damage) throw new Error(`Its address cannot be used. ${carried.damage}`);
  if (carried?.model) figure.id ||= "lab-paths";
  const attributes = { figure: figure.id, model: carried?.model || null, spec: carried?.spec || null, ui: query.get("ui"), theme: query.get("theme") };
  for (const [name, value] of Object.entries(attributes)) if (value !== null) figure.setAttribute(name, value);
  // Where embed.js falls back on a frame, it passes on the element's `params` unread.
  const passedOn = readPairs(new URLSearchParams(location.hash.slice(1)).get("params") ?? "");
  figure.open(new URLSearchParams([...[...query].filter(([name]) => !OWN_KEYS.includes(name)), ...passedOn, ...(carried?.pins ?? [])]));
}

new MutationObserver(credit).observe(figure, { childList: true });
figure.addEventListener("change", credit);
wireMessages(figure);
wireFit(figure, (height) => tell(JSON.stringify({ subject: "lti.frameResize", height })));
try {
  openAddress();
} catch (error) {
  figure.fail(error);
}
stage.append(...(figure.failure ? figure.childNodes : [figure]));
addEventListener("hashchange", () => location.reload());
