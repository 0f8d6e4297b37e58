// Turns a page's figures into full-screen slides.

import { button, make, part } from "./dom.js";
import { FigureElement, redrawFigures } from "./element.js";
import { TYPING, fillScreen, hasModifier } from "./slides.js";

/** A slide is laid out for a screen this small, and then enlarged. At 1024 × 768, that is 1.4 times. */
const [WIDTH, HEIGHT] = [730, 548];

const root = document.documentElement;
const allFigures = () => [...document.querySelectorAll("main bionomic-figure")].filter((figure) => figure instanceof FigureElement);

/**
 * The figure's own question, or else the one that its section asks the reader to predict.
 * @param {Element} slide
 */
function questionFor(slide) {
  const own = slide.querySelector(":scope > .ask");
  if (own) return make("p", { innerHTML: own.innerHTML });
  for (const way of /** @type {const} */ (["previousElementSibling", "nextElementSibling"])) {
    for (let near = slide[way]; near && !near.matches("h2, .wide"); near = near[way]) {
      const question = near.matches(".predict") && near.querySelector(":scope > p:not(.kicker)");
      if (question) return make("p", { innerHTML: question.innerHTML, inert: true });
    }
  }
  return make("p", {}, "What do you expect to see?");
}

export class Presenter {
  #figures = allFigures();
  #index = 0;
  #listening = new AbortController();
  #changes = new MutationObserver((changes) => {
    if (this.#isVeiled && !this.#veil.isConnected) this.#setVeil(true);
    const resizes = changes.filter(({ attributeName, oldValue }) => attributeName === "aria-expanded" || oldValue === "loading");
    if (resizes.some(({ target }) => this.#slide.contains(target))) this.#fit();
  });
  #isVeiled = false;
  #wasTouched = false;
  /** An Escape that the page saw pressed was for a dialog. */
  #sawEscapeFall = false;
  // Not a `div`, by which the style sheets count the pictures.
  #veil = make("section", { className: "veil" });
  #fullScreen = button("Full screen", fillScreen, "quiet");
  #count = make("span", { role: "status" });
  #name = make("span", { className: "name" });
  #predict = button("Predict first", () => this.#togglePredicting(), "quiet");
  #bar = make(
    "nav",
    { className: "slide-bar", ariaLabel: "Slides" },
    button("Back", () => this.#show(this.#index - 1), "quiet"),
    this.#count,
    button("Next", () => this.#next(), "quiet"),
    this.#name,
    this.#predict,
    button("Sweep", () => this.#sweep(), "quiet"),
    this.#fullScreen,
    button("Exit", () => this.#end(), "quiet"),
  );

  /**
   * @param {number} first
   * @param {() => void} ended
   */
  constructor(first, ended) {
    const { signal } = this.#listening;
    signal.addEventListener("abort", ended);
    this.#predict.ariaPressed = "false";
    addEventListener("keydown", this.#press, { signal, capture: true });
    addEventListener("pointerdown", (event) => (this.#wasTouched = event.pointerType === "touch"), { signal, capture: true });
    addEventListener("resize", this.#fit, { signal });
    document.addEventListener("fullscreenchange", this.#screenChanged, { signal });
    this.#offerFullScreen();
    root.classList.add("presenting");
    // A figure that arrives late replaces its contents, and its drawer takes room as it opens.
    this.#changes.observe(part("main", HTMLElement), { subtree: true, attributeFilter: ["data-state", "aria-expanded"], attributeOldValue: true });
    this.#show(first);
  }

  get #figure() {
    return this.#figures[this.#index];
  }

  get #slide() {
    return /** @type {HTMLElement} */ (this.#figure.parentElement);
  }

  /**
   * Enlarges the slide as far as leaves its pictures the height that they ask for, by their `flex-basis`.
   * They then take up what a changing sentence needs, so that a slider never changes size under the hand.
   */
  #fit = () => {
    const zoomTo = (/** @type {number} */ zoom) => root.style.setProperty("--slide-zoom", String(Math.max(1, zoom)));
    zoomTo(Math.min(innerWidth / WIDTH, innerHeight / HEIGHT));
    const pictures = this.#figure.querySelector(".pictures");
    if (pictures) {
      const overflow = this.#figure.scrollHeight - this.#figure.clientHeight;
      const lacking = parseFloat(getComputedStyle(pictures).flexBasis) - pictures.clientHeight + overflow;
      if (lacking > 0) zoomTo(innerHeight / (this.#slide.clientHeight + lacking));
    }
    this.#figure.handle?.redraw();
  };

  #offerFullScreen() {
    this.#fullScreen.hidden = !document.fullscreenEnabled || Boolean(document.fullscreenElement);
  }

  /**
   * A browser keeps to itself the Escape that leaves full screen, so leaving it ends the slides. But on a
   * tablet a stray swipe leaves it too. There the slides go on, unless that key is then seen to rise.
   */
  #screenChanged = () => {
    this.#offerFullScreen();
    if (document.fullscreenElement) return;
    if (!this.#wasTouched && !matchMedia("(pointer: coarse)").matches) return this.#end();
    const endOnEscape = (/** @type {KeyboardEvent} */ { key }) => key === "Escape" && !this.#sawEscapeFall && this.#end();
    this.#sawEscapeFall = false;
    addEventListener("keyup", endOnEscape, { signal: this.#listening.signal, once: true });
  };

  /** A slider that is among "All settings" is brought into view. */
  #sweep() {
    const name = this.#figure.handle?.play();
    const control = name && this.#figure.querySelector(`.drawer .control:has(input[name="${CSS.escape(name)}"])`);
    if (!control) return;
    const opener = this.#figure.querySelector(".more[aria-expanded=false]");
    if (opener instanceof HTMLElement) opener.click();
    requestAnimationFrame(() => control.scrollIntoView({ block: "nearest", behavior: "instant" }));
  }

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
    this.#name.textContent = this.#figure.getAttribute("label");
    this.#setVeil(this.#predict.ariaPressed === "true");
    Object.assign(this.#slide, { tabIndex: -1 }).focus({ preventScroll: true });
    this.#fit();
  }

  #next() {
    if (this.#isVeiled) this.#setVeil(false);
    else this.#show(this.#index + 1);
  }

  /** @param {boolean} isVeiled */
  #setVeil(isVeiled) {
    this.#isVeiled = isVeiled;
    this.#slide.classList.toggle("veiled", isVeiled);
    if (!isVeiled) return this.#veil.remove();
    this.#veil.replaceChildren(make("p", { className: "kicker" }, "Predict"), questionFor(this.#slide), button("Reveal", () => this.#next()));
    this.#figure.querySelector(".pictures")?.append(this.#veil);
  }

  /** Once a result has been revealed, this veils it again for the next question. */
  #togglePredicting() {
    this.#predict.ariaPressed = String(!this.#isVeiled);
    this.#setVeil(!this.#isVeiled);
  }

  #end() {
    this.#listening.abort();
    this.#changes.disconnect();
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
    this.#sawEscapeFall = event.key === "Escape";
    if (hasModifier(event) || document.querySelector("dialog[open]")) return;
    const within = (/** @type {string} */ selector) => event.target instanceof Element && event.target.matches(selector);
    const [next, back, veil, end] = [() => this.#next(), () => this.#show(this.#index - 1), () => this.#togglePredicting(), () => this.#end()];
    /** @type {Record<string, () => unknown>} */
    const keys = {
      // A clicker sends these, and must work wherever the focus is.
      ...{ pagedown: next, pageup: back, escape: end },
      ...(within(TYPING) ? {} : { v: veil, b: veil, ".": veil, p: end, s: () => this.#sweep(), c: () => this.#figure.handle?.pin() }),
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
