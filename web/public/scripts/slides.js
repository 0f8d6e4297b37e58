// Starts the slides. Their code is loaded only then.

import { part, problem, reason } from "./dom.js";
import { redrawFigures } from "./element.js";
import { loadTools } from "./engine.js";
import { recall, remember } from "./storage.js";

const SHORTCUT = "shortcut.v1";

/** @param {KeyboardEvent} event */
function isTyping({ target }) {
  return target instanceof Element && target.matches("input[type=text], textarea, select, [contenteditable], dialog *");
}

/** Where full screen is refused, the slides fill the window. */
function fillScreen() {
  return document.documentElement.requestFullscreen?.().catch(() => {});
}

export function wireSlides() {
  let isPresenting = false;
  const failure = problem("");
  const ended = () => {
    isPresenting = false;
    redrawFigures();
  };
  const start = async () => {
    const figures = [...document.querySelectorAll("main bionomic-figure")];
    if (isPresenting || figures.length === 0) return;
    isPresenting = true;
    // Full screen lays the page out afresh, so the reader's place is noted first.
    const first = figures.findIndex((figure) => figure.getBoundingClientRect().bottom > innerHeight / 3);
    // Safari grants this only during the press itself.
    const filling = fillScreen();
    try {
      (await loadTools()).present(Math.max(first, 0), { fillScreen, isTyping, ended });
      failure.remove();
    } catch (error) {
      isPresenting = false;
      await filling;
      if (document.fullscreenElement) await document.exitFullscreen();
      failure.textContent = `The slides could not start. ${reason(error)}`;
      part("main", HTMLElement).prepend(failure);
      failure.scrollIntoView();
    }
  };
  part(".present", HTMLButtonElement).addEventListener("click", start);
  // Speech input can press a one-letter shortcut by accident, so it can be turned off.
  const shortcut = part(".shortcut input", HTMLInputElement);
  shortcut.checked = recall(SHORTCUT) !== false;
  shortcut.addEventListener("change", () => remember(SHORTCUT, shortcut.checked));
  addEventListener("keydown", (event) => {
    const hasModifier = event.ctrlKey || event.metaKey || event.altKey;
    if (event.key.toLowerCase() === "p" && shortcut.checked && !hasModifier && !isTyping(event)) start();
  });
}
