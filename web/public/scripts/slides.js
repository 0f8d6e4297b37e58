// Turns a page's figures into full-screen slides.

import { button, make, part } from "./dom.js";
import { FigureElement, redrawFigures } from "./element.js";
import { recall, remember } from "./storage.js";

/** A slide is laid out for a screen this small, and then enlarged. At 1024 × 768, that is 1.4 times. */
const [WIDTH, HEIGHT] = [730, 548];
const SHORTCUT = "shortcut.v1";

const root = document.documentElement;
const allFigures = () => [...document.querySelectorAll("main bionomic-figure")].filter((figure) => figure instanceof FigureElement);

/**
 * The question that the figure's section asks the reader to predict, if there is one.
 * @param {Element} slide
 */
function questionFor(slide) {
  for (const way of /** @type {const} */ (["previousElementSibling", "nextElementSibling"])) {
    for (let near = slide[way]; near && !near.matches("h2, .wide"); near = near[way]) {
      const question = near.matches(".predict") && near.querySelector(":scope > p:not(.kicker)");
      if (question) return make("p", { innerHTML: question.innerHTML, inert: true });
    }
  }
  return make("p", {}, "What do you expect to see?");
}

class Slides {
  #figures = allFigures();
  #index = 0;
  #listening = new AbortController();
  #veil = make("div", { className: "veil" });
  #count = make("span", { role: "status" });
  #predict = button("Predict first", () => this.#togglePredicting(), "quiet");
  #bar = make(
    "nav",
    { className: "slide-bar", ariaLabel: "Slides" },
    button("Back", () => this.#show(this.#index - 1), "quiet"),
    this.#count,
    button("Next", () => this.#next(), "quiet"),
    this.#predict,
    button("Sweep", () => this.#figure.handle?.play(), "quiet"),
    button("Exit", () => this.#end(), "quiet"),
  );

  /** @param {() => void} ended */
  constructor(ended) {
    const { signal } = this.#listening;
    signal.addEventListener("abort", ended);
    this.#predict.ariaPressed = "false";
    addEventListener("keydown", this.#press, { signal, capture: true });
    addEventListener("resize", this.#fit, { signal });
    document.addEventListener("fullscreenchange", () => document.fullscreenElement || this.#end(), { signal });
    const first = this.#figures.findIndex((figure) => figure.getBoundingClientRect().bottom > innerHeight / 3);
    root.classList.add("presenting");
    // Where full screen is refused, the slides fill the window.
    root.requestFullscreen?.().catch(() => {});
    this.#show(first < 0 ? 0 : first);
    this.#fit();
  }

  get #figure() {
    return this.#figures[this.#index];
  }

  get #slide() {
    return /** @type {HTMLElement} */ (this.#figure.parentElement);
  }

  #fit = () => {
    root.style.setProperty("--slide-zoom", String(Math.max(1, Math.min(innerWidth / WIDTH, innerHeight / HEIGHT))));
    redrawFigures();
  };

  #leave() {
    this.#figure.handle?.pause();
    this.#setVeil(false);
    this.#slide.classList.remove("slide");
    this.#slide.removeAttribute("tabindex");
  }

  /** @param {number} index */
  #show(index) {
    if (!this.#figures[index]) return;
    this.#leave();
    this.#index = index;
    this.#slide.classList.add("slide");
    this.#slide.append(this.#bar);
    this.#count.textContent = `${index + 1} of ${this.#figures.length}`;
    this.#setVeil(this.#predict.ariaPressed === "true");
    Object.assign(this.#slide, { tabIndex: -1 }).focus({ preventScroll: true });
    this.#figure.handle?.redraw();
  }

  #next() {
    if (this.#veil.isConnected) this.#setVeil(false);
    else this.#show(this.#index + 1);
  }

  /** @param {boolean} isVeiled */
  #setVeil(isVeiled) {
    this.#slide.classList.toggle("veiled", isVeiled);
    if (!isVeiled) return this.#veil.remove();
    this.#veil.replaceChildren(make("p", { className: "kicker" }, "Predict"), questionFor(this.#slide), button("Reveal", () => this.#next()));
    this.#figure.querySelector(".pictures")?.before(this.#veil);
  }

  /** Once a result has been revealed, this veils it again for the next question. */
  #togglePredicting() {
    this.#predict.ariaPressed = String(!this.#veil.isConnected);
    this.#setVeil(!this.#veil.isConnected);
  }

  #end() {
    this.#listening.abort();
    this.#leave();
    this.#bar.remove();
    root.classList.remove("presenting");
    if (document.fullscreenElement) document.exitFullscreen();
    this.#figure.scrollIntoView({ behavior: "instant" });
    this.#figure.querySelector("input")?.focus({ preventScroll: true });
    redrawFigures();
  }

  /** @type {(event: KeyboardEvent) => void} */
  #press = (event) => {
    if (hasModifier(event) || document.querySelector("dialog[open]")) return;
    const within = (/** @type {string} */ selector) => event.target instanceof Element && event.target.matches(selector);
    const [next, back, veil, end] = [() => this.#next(), () => this.#show(this.#index - 1), () => this.#togglePredicting(), () => this.#end()];
    /** @type {Record<string, () => unknown>} */
    const keys = {
      // A clicker sends these, and must work wherever the focus is.
      ...{ pagedown: next, pageup: back, escape: end },
      ...(within(TYPING) ? {} : { v: veil, b: veil, ".": veil, p: end, s: () => this.#figure.handle?.play(), c: () => this.#figure.handle?.pin() }),
      ...(within("input, canvas") ? {} : { arrowright: next, arrowdown: next, arrowleft: back, arrowup: back }),
      ...(within("input, canvas") ? {} : { home: () => this.#show(0), end: () => this.#show(this.#figures.length - 1) }),
      ...(within("input, canvas, button") ? {} : { " ": next }),
    };
    const action = keys[event.key.toLowerCase()];
    if (!action) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    action();
  };
}

const TYPING = "input[type=text], textarea, select, dialog *";

/** @param {KeyboardEvent} event */
function hasModifier({ ctrlKey, metaKey, altKey }) {
  return ctrlKey || metaKey || altKey;
}

export function wireSlides() {
  /** @type {Slides | undefined} */
  let slides;
  const start = () => {
    if (allFigures().length > 0) slides ??= new Slides(() => (slides = undefined));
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
