// Starts the slides. Their code is loaded only then.

import { part, problem, reason } from "./dom.js";
import { recall, remember } from "./storage.js";

const SHORTCUT = "shortcut.v1";
export const TYPING = "input[type=text], textarea, select, dialog *";

/** @param {KeyboardEvent} event */
export function hasModifier({ ctrlKey, metaKey, altKey }) {
  return ctrlKey || metaKey || altKey;
}

/** Where full screen is refused, the slides fill the window. */
export function fillScreen() {
  return document.documentElement.requestFullscreen?.().catch(() => {});
}

export function wireSlides() {
  let isPresenting = false;
  const failure = problem("");
  const start = async () => {
    const figures = [...document.querySelectorAll("main bionomic-figure")];
    if (isPresenting || figures.length === 0) return;
    isPresenting = true;
    const first = figures.findIndex((figure) => figure.getBoundingClientRect().bottom > innerHeight / 3);
    // Safari grants this only during the press itself.
    const filling = fillScreen();
    try {
      const { Presenter } = await import("./presenter.js");
      new Presenter(Math.max(first, 0), () => (isPresenting = false));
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
    const isTyping = event.target instanceof Element && event.target.matches(TYPING);
    if (event.key.toLowerCase() === "p" && shortcut.checked && !hasModifier(event) && !isTyping) start();
  });
}
