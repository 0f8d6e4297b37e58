// Keeps the live lesson in step with the text. While the text has a fault, the last good lesson stays.

import { otherNumbers } from "../exercises.js";
import { compile, compileWhole } from "./compiler.js";
import { showLesson } from "./show.js";

/** @typedef {import("./order.js").Compiled} Compiled */
/** @typedef {import("./order.js").Order} Order */
/** @typedef {{ order: Order, compiled: Compiled }} Proof */

/** Each change to a model restarts its figures. So in a run of keys, only the first and the last are shown. */
const RUN_GAP = 400;
const RUN_PAUSE = 110;

export class Preview {
  /**
   * What is on the page.
   * @type {Proof | undefined}
   */
  shown;
  /**
   * The latest news of the present text.
   * @type {Compiled | undefined}
   */
  latest;
  /** Why the compiler gave up on the present text, if it did. */
  failure = "";
  /** @type {Proof | undefined} */
  #good;
  #root;
  #listener;
  #drop = () => {};
  #lastAsked = -Infinity;

  /**
   * @param {HTMLElement} root
   * @param {() => void} listener It hears whenever there is news.
   */
  constructor(root, listener) {
    this.#root = root;
    this.#listener = listener;
    otherNumbers.source = async (anchor, round) => {
      const { html } = await compileWhole({ text: "", ...this.shown?.order, practice: [anchor, round] }, "press");
      if (!html) throw new Error("No other numbers give it an answer.");
      return html;
    };
  }

  get isStale() {
    return this.shown !== undefined && this.shown.compiled !== this.latest;
  }

  /** For another lesson, whose figures must not keep this one's settings. */
  clear() {
    this.#drop();
    this.shown = this.latest = this.#good = undefined;
    this.#root.replaceChildren();
    delete this.#root.dataset.state;
  }

  /**
   * @param {string} text
   * @param {{ student: string, restartsFigures?: boolean }} options
   */
  update(text, { student, restartsFigures = false }) {
    this.#drop();
    this.latest = undefined;
    this.failure = "";
    const order = { text, surroundings: { root: "../", student } };
    const fail = (/** @type {string} */ why) => {
      this.failure = why;
      this.latest = undefined;
      if (this.#good) this.#show(this.#good);
      this.#listener();
    };
    const start = () => (this.#drop = compile(order, "press", (compiled) => this.#receive({ order, compiled }), fail));
    const isInARun = restartsFigures && performance.now() - this.#lastAsked < RUN_GAP;
    this.#lastAsked = performance.now();
    if (!isInARun) return void start();
    const timer = setTimeout(start, RUN_PAUSE);
    this.#drop = () => clearTimeout(timer);
  }

  /** @param {Proof} proof */
  #receive(proof) {
    const { faults, isFinished } = (this.latest = proof.compiled);
    if (faults.length === 0 && isFinished) this.#good = proof;
    this.#show(faults.length === 0 ? proof : (this.#good ?? proof));
    this.#listener();
  }

  /** @param {Proof} proof */
  #show(proof) {
    if (proof === this.shown) return;
    this.shown = proof;
    // An image is not beside this page, so album.js supplies it.
    const html = proof.compiled.html.replace(/<img src="(?!data:)/g, '<img data-image="');
    showLesson(this.#root, { ...proof.compiled, html }, { keepsProgress: false });
  }
}
