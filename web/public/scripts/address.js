// Keeps each figure's settings in the address, as `figure-id.name=value`.

import { problem } from "./dom.js";

/** @typedef {import("./element.js").FigureElement} FigureElement */

/** Safari throws after a hundred writes in a short time, so the address waits for a pause. */
const PAUSE = 400;

/**
 * Whether one of a figure's settings is a pinned scenario.
 * @param {string[]} pair
 */
export const isPin = ([name]) => name.startsWith("pin.");

/**
 * @param {string} search
 * @param {string} id
 */
export function settingsIn(search, id) {
  const own = [...new URLSearchParams(search)].filter(([key]) => key.startsWith(`${id}.`));
  return new URLSearchParams(own.map(([key, value]) => [key.slice(id.length + 1), value]));
}

/**
 * What the page itself gives a figure, such as its author's scenarios. The address need not repeat it.
 * @param {FigureElement} figure
 */
const standing = (figure) => new URLSearchParams(figure.getAttribute("params") ?? "");

/**
 * Says so if the address names a figure that the page lacks. Other keys, such as a course system's
 * own, are none of our business.
 * @param {FigureElement[]} figures
 */
function reportStrays(figures) {
  const ids = figures.map((figure) => figure.id);
  const named = [...new URLSearchParams(location.search).keys()].filter((key) => /^[^.]+-[^.]+\./.test(key));
  const stray = named.map((key) => key.split(".")[0]).find((id) => !ids.includes(id));
  if (stray === undefined) return;
  const message = problem(`The address sets “${stray.slice(0, 60)}”, which is not a figure on this page. It has: ${ids.join(", ")}.`);
  document.querySelector(".opening")?.append(message);
}

/**
 * @param {FigureElement[]} figures
 * @param {FigureElement[]} [all] The page's figures, if they have all arrived.
 */
export function wireAddress(figures, all) {
  /** @type {Set<FigureElement>} */
  const moved = new Set();
  let timer = 0;
  const write = () => {
    const address = new URL(location.href);
    for (const figure of moved) {
      const { id, changes } = figure;
      for (const name of settingsIn(address.search, id).keys()) address.searchParams.delete(`${id}.${name}`);
      if (String(changes) === String(standing(figure))) continue;
      for (const [name, value] of changes) address.searchParams.set(`${id}.${name}`, value);
    }
    moved.clear();
    try {
      if (address.href !== location.href) history.replaceState(history.state, "", address);
    } catch {
      // A sandboxed frame has no address of its own to keep.
    }
  };

  for (const figure of figures) {
    const given = settingsIn(location.search, figure.id);
    let isOpening = String(given) !== "";
    if (isOpening) figure.open(given);
    figure.addEventListener("change", () => {
      // Opening is not a change: a garbled address stays as it came, for the reader to mend.
      if (!isOpening) moved.add(figure);
      isOpening = false;
      clearTimeout(timer);
      timer = setTimeout(write, PAUSE);
    });
  }
  addEventListener("popstate", () => {
    for (const figure of figures) {
      const given = settingsIn(location.search, figure.id);
      const settings = String(given) ? given : standing(figure);
      if (!moved.has(figure) && ![given, settings].map(String).includes(String(figure.changes))) figure.open(settings);
    }
  });
  if (all) reportStrays(all);
}
