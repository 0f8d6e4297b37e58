// The <bionomic-figure> element.

import { request } from "./jobs.js";
import { enqueue } from "./queue.js";

/** @typedef {import("../engine/bionomic-web.js").FigureHandle} FigureHandle */

/** @type {Set<FigureElement>} */
const connected = new Set();

export function redrawFigures() {
  for (const figure of connected) figure.redraw();
}

function watchPixelRatio() {
  const changed = () => {
    redrawFigures();
    watchPixelRatio();
  };
  matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", changed, { once: true });
}

watchPixelRatio();
document.fonts.addEventListener("loadingdone", redrawFigures);
for (const query of ["(prefers-color-scheme: dark)", "print"]) {
  matchMedia(query).addEventListener("change", redrawFigures);
}

export class FigureElement extends HTMLElement {
  static observedAttributes = ["figure", "params"];

  /** @type {FigureHandle | undefined} */
  #handle;
  /** The settings to open with, if they were given before the engine arrived. */
  #asked = new URLSearchParams();
  #dropJob = () => {};

  connectedCallback() {
    connected.add(this);
    this.#start();
  }

  disconnectedCallback() {
    connected.delete(this);
    this.#stop();
  }

  /** @param {string} name */
  attributeChangedCallback(name) {
    if (name === "figure") this.#stop();
    this.open(new URLSearchParams(this.getAttribute("params")?.replace(/[\s;]+/g, "&") ?? ""));
    if (name === "figure" && connected.has(this)) this.#start();
  }

  /** The settings that differ from the figure's defaults. */
  get changes() {
    return new URLSearchParams(this.#handle?.changes() ?? this.#asked);
  }

  /**
   * Goes to the figure's defaults, changed by `settings`.
   * @param {URLSearchParams} settings
   */
  open(settings, { gliding = false } = {}) {
    this.#asked = settings;
    this.#handle?.open([...settings].flat(), gliding);
  }

  redraw() {
    this.#handle?.redraw();
  }

  #start() {
    this.dataset.state = "loading";
    enqueue(this, { mount: (engine) => this.#mount(engine), fail: (error) => this.#fail(error) });
  }

  #stop() {
    this.#asked = this.changes;
    this.#dropJob();
    this.#handle?.free();
    this.#handle = undefined;
  }

  /** @param {import("./engine.js").Engine} engine */
  #mount({ mountFigure }) {
    if (!this.isConnected || this.#handle) return;
    const [id, label] = ["figure", "label"].map((name) => this.getAttribute(name) ?? "");
    /** @param {Float64Array} order */
    const order = (order) => {
      this.#dropJob();
      this.#dropJob = request({ figure: id, order }, ({ done, output, fault }) =>
        fault === undefined ? this.#handle?.receive(done, output) : this.#handle?.abandon(fault),
      );
    };
    this.#handle = mountFigure(this, id, label, [...this.#asked].flat(), { report: this.#report, order });
  }

  /** @type {(state: string) => void} */
  #report = (state) => {
    if (this.dataset.state === state) return;
    this.dataset.state = state;
    if (state === "ready") this.dispatchEvent(new CustomEvent("change", { bubbles: true }));
  };

  /** @param {unknown} error */
  #fail(error) {
    const message = Object.assign(document.createElement("p"), { className: "problem", role: "alert" });
    message.textContent = `This figure could not start. ${error instanceof Error ? error.message : error}`;
    (this.querySelector(".pictures") ?? this).replaceChildren(message);
    this.dataset.state = "error";
  }
}
