// The <bionomic-figure> element.

import { make, paired, problem, reason } from "./dom.js";
import { moduleFor } from "./engine.js";
import { send } from "./jobs.js";
import { patch } from "./patch.js";
import { enqueue } from "./queue.js";
import { loadWritten, requireKnown, sourceOf } from "./written.js";

/** @typedef {import("../engine/bionomic-web.js").FigureHandle} FigureHandle */
/**
 * @typedef {object} Summary
 * @property {string} chapter
 * @property {string} title
 * @property {string} sentence
 * @property {string[]} pictures Each one's description.
 * @property {Record<string, number | string>} params
 * @property {Record<string, number | null>} results
 * @property {string | null} verdict
 * @property {string[]} problems
 */

const MODES = { ui: ["full", "controls", "plot"], theme: ["auto", "light", "dark"] };

/** @type {Set<FigureElement>} */
const connected = new Set();

export function redrawFigures() {
  for (const figure of connected) figure.handle?.redraw();
}

function watchPixelRatio() {
  const changed = () => {
    redrawFigures();
    watchPixelRatio();
  };
  matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", changed, { once: true });
}

/** @type {WeakSet<FontFace>} */
const watchedFonts = new WeakSet();

/** Redraws when a font that is yet to arrive does. Safari never fires `loadingdone`. */
function watchFonts() {
  document.fonts.forEach((face) => {
    if (face.status === "loaded" || watchedFonts.has(face) || !/Bionomic (Sans|Symbol|Math)/.test(face.family)) return;
    watchedFonts.add(face);
    face.loaded.then(redrawFigures, () => {});
  });
}

/** Paper has no drawer to open, so each figure lists what the reader has changed. */
function listChanges() {
  for (const { container, handle } of connected) {
    const changes = handle?.changesInWords();
    container.querySelector(".changes")?.remove();
    if (changes) container.querySelector(".findings")?.before(make("p", { className: "changes", innerHTML: `Changed settings: ${changes}.` }));
  }
}

watchPixelRatio();
addEventListener("beforeprint", listChanges);
matchMedia("print").addEventListener("change", listChanges);
for (const query of ["(prefers-color-scheme: dark)", "print"]) {
  matchMedia(query).addEventListener("change", redrawFigures);
}

/**
 * Pairs may be parted by `&`, a space, a semicolon, or a comma that is not a decimal one.
 * @param {string} text
 */
export function readPairs(text) {
  return new URLSearchParams(text.replace(/\s*=\s*/g, "=").replace(/[\s,;&]+(?=[^\s,;&=]+=|$)/g, "&").replaceAll("+", "%2B"));
}

/** @param {() => void} work */
function guard(work) {
  try {
    work();
    return true;
  } catch (error) {
    console.error(error);
    return false;
  }
}

/**
 * A lesson's figure has a name of its own, and its job goes by its view's.
 * @param {string} id
 * @param {string} [model]
 * @param {string} [spec]
 */
function jobName(id, model, spec = "{}") {
  return id.startsWith("lesson-") ? `${model ? "lesson-" : ""}${JSON.parse(spec).view}` : id;
}

export class FigureElement extends HTMLElement {
  static observedAttributes = ["figure", "model", "spec", "params", ...Object.keys(MODES)];

  /**
   * The live figure, for the book's own scripts.
   * @type {FigureHandle | undefined}
   */
  handle;
  /**
   * What the figure is drawn in.
   * @type {HTMLElement}
   */
  container = this;
  /** Why the figure could not start, if it could not. */
  failure = "";
  /** The settings to open with, if they were given before the engine arrived. */
  #asked = new URLSearchParams();
  /**
   * How to drop each job under way. Number 0 is the figure's own, and each pinned scenario may have another.
   * @type {Map<number, () => void>}
   */
  #jobs = new Map();
  #modeProblem = problem("");

  connectedCallback() {
    connected.add(this);
    this.#start();
  }

  disconnectedCallback() {
    connected.delete(this);
    this.#stop();
  }

  /**
   * @param {string} name
   * @param {string | null} before
   * @param {string | null} now
   */
  attributeChangedCallback(name, before, now) {
    if (name in MODES) return this.#showModes();
    if (name !== "params" && before === now) return;
    if (name !== "params") this.#stop();
    this.open(readPairs(this.getAttribute("params") ?? ""));
    if (name !== "params" && connected.has(this)) this.#start();
  }

  /** The settings that differ from the figure's defaults, and its pinned scenarios. */
  get changes() {
    return new URLSearchParams(this.handle ? paired(this.handle.changes()) : this.#asked);
  }

  /** What the `change` event carries. `null` until the figure has started. */
  get detail() {
    if (!this.handle) return null;
    const { params, results, verdict, problems } = /** @type {Summary} */ (this.handle.summary());
    return { figure: this.getAttribute("figure"), params, results, verdict, problems };
  }

  /**
   * Changes some settings, and keeps the rest.
   * @param {Record<string, unknown>} params
   */
  set(params) {
    const settings = this.changes;
    // Read after the present value, one that is refused leaves that in place.
    for (const [name, value] of Object.entries(params)) settings[this.handle ? "append" : "set"](name, [value].flat().join("_"));
    this.open(settings);
  }

  /**
   * Goes to the figure's defaults, changed by `settings`.
   * @param {URLSearchParams | string[][]} settings
   */
  open(settings, { gliding = false } = {}) {
    this.#asked = new URLSearchParams(settings);
    this.handle?.open([...settings].flat(), gliding);
  }

  /** Settles once the figure may be drawn. */
  async styled() {}

  #showModes() {
    const faults = Object.entries(MODES).flatMap(([name, valid]) => {
      const value = this.getAttribute(name) ?? "";
      if (valid.includes(value)) this.container.dataset[name] = value;
      else delete this.container.dataset[name];
      return value && !valid.includes(value) ? [`There is no ${name} named “${value.slice(0, 60)}”. Choose from: ${valid.join(", ")}.`] : [];
    });
    this.#modeProblem.textContent = faults.join(" ");
    if (faults.length > 0 && this.handle) this.container.prepend(this.#modeProblem);
    else this.#modeProblem.remove();
    this.handle?.redraw();
  }

  get #module() {
    const id = this.getAttribute("figure") ?? "";
    // A paper's own module cannot read a model or a spec.
    const isTyped = id.startsWith("lab-") || (id.startsWith("lesson-") && this.hasAttribute("model"));
    return isTyped || !(this.hasAttribute("model") || this.hasAttribute("spec")) ? moduleFor(id) : "web";
  }

  #start() {
    this.dataset.state = "loading";
    this.failure = "";
    const fail = (/** @type {unknown} */ error) => this.fail(error);
    const module = this.#module;
    const id = this.getAttribute("figure") ?? "";
    const isCurrent = () => module === this.#module && id === (this.getAttribute("figure") ?? "");
    const ready = Promise.all([this.styled(), loadWritten(id)]);
    ready.then(() => enqueue(this, { module, mount: (figures) => isCurrent() && this.#mount(figures), fail }), fail);
  }

  #stop() {
    this.#asked = this.changes;
    [...this.#jobs.keys()].forEach(this.#cancel);
    this.handle?.free();
    this.handle = undefined;
  }

  /** @param {import("./engine.js").Figures} figures */
  #mount({ mountFigure }) {
    if (!this.isConnected || this.handle) return;
    const [figure, label] = ["figure", "label"].map((name) => this.getAttribute(name) ?? "");
    const [model, spec] = sourceOf(this);
    requireKnown(figure);
    if (figure.startsWith("lab-") && !model?.trim()) {
      throw new Error("Its model is missing. A Lab figure takes one from the end of its address, after the #, or from its model attribute. Copy the whole code from Share again.");
    }
    watchFonts();
    /** @type {(job: number, request: Uint8Array) => void} */
    const ask = (job, request) => {
      this.#cancel(job);
      const view = model === undefined ? undefined : (JSON.parse(spec ?? "{}").view ?? "");
      const drop = send({ figure: jobName(figure, model, spec), request, view }, ({ done, output, fault }) =>
        fault === undefined ? this.handle?.receive(job, done, output) : this.handle?.abandon(job, fault),
      );
      this.#jobs.set(job, drop);
    };
    const host = { report: this.#report, act: this.#act, request: ask, cancel: this.#cancel, guard, patch };
    const caption = this.container.querySelector("figcaption .caption");
    const reserved = model === undefined ? undefined : this.container.querySelector(".pictures")?.clientHeight;
    this.handle = mountFigure(this.container, figure, model, spec, label, [...this.#asked].flat(), host);
    if (reserved && this.dataset.state !== "ready") this.#keepRoom(reserved);
    if (caption) this.container.querySelector("figcaption")?.append(caption);
    this.handle.lead();
    if (Object.keys(MODES).some((name) => this.hasAttribute(name))) this.#showModes();
  }

  /**
   * Until a typed model's job answers, its figure does not know how many pictures it has.
   * @param {number} height
   */
  #keepRoom(height) {
    const pictures = /** @type {HTMLElement | null} */ (this.container.querySelector(".pictures"));
    pictures?.style.setProperty("min-height", `${height}px`);
    this.addEventListener("change", () => pictures?.style.removeProperty("min-height"), { once: true });
  }

  /** @type {(job: number) => void} */
  #cancel = (job) => {
    this.#jobs.get(job)?.();
    this.#jobs.delete(job);
  };

  /** @type {(state: string) => void} */
  #report = (state) => {
    // For the Lab, whose other figures follow a slider without waiting for this one's job.
    if (state === "computing") queueMicrotask(() => this.dispatchEvent(new Event("setting", { bubbles: true })));
    if (this.dataset.state === state) return;
    this.dataset.state = state;
    if (state !== "ready") return;
    // Outside the call from wasm, so that a listener may set or remove the figure.
    queueMicrotask(() => this.handle && this.dispatchEvent(new CustomEvent("change", { bubbles: true, composed: true, detail: this.detail })));
  };

  /** @type {(action: string) => Promise<void>} */
  #act = async (action) => {
    if (action === "stop") {
      this.#cancel(0);
      return this.handle?.abandon(0, "Change a setting to start it again.");
    }
    this.container.querySelector(".actions + .problem")?.remove();
    // A first press may have to wait for a download.
    this.container.classList.add("fetching");
    try {
      const { ACTIONS } = await import("./actions.js");
      if (this.handle) await ACTIONS[action](this, this.handle);
    } catch (error) {
      this.container.querySelector(".actions")?.after(problem(`That did not work. ${reason(error)}`));
    }
    this.container.classList.remove("fetching");
  };

  /** @param {unknown} error */
  fail(error) {
    const isInModel = /^Line \d/.test(reason(error));
    this.failure = `This figure could not start. ${isInModel ? "Its model cannot be read. " : ""}${reason(error)}`;
    const pictures = this.container.querySelector(".pictures");
    this.container.querySelectorAll(".controls, .toolbar, .actions").forEach((empty) => empty.remove());
    if (pictures) pictures.replaceWith(problem(this.failure));
    else this.container.replaceChildren(problem(this.failure));
    this.dataset.state = "error";
  }
}
