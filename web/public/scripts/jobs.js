// Sends long work to workers, or, where none can start, runs it in slices on the page.

import { reason } from "./dom.js";
import { HEAD_START, moduleFor, runnerOf, wasm } from "./engine.js";
import { runner } from "./runner.js";
import { newWorker } from "./site.js";

/** @typedef {import("./runner.js").News} News */
/** @typedef {import("./runner.js").Task} Task */
/** @typedef {{ take: (order: import("./runner.js").Order) => void, end?: () => void }} Taker */

const PAGE_SLICE = 8;
const START_PATIENCE = 5000;
/** A worker that has not dropped a job after this long is caught in one step of it. */
const DROP_PATIENCE = 1000;

let lastId = 0;

/** @param {string} name Its wasm module's. */
async function startWorker(name) {
  const worker = newWorker();
  try {
    await new Promise((resolve, reject) => {
      Object.assign(worker, { onmessage: resolve, onerror: reject });
      worker.postMessage({ name });
      const handOver = (/** @type {WebAssembly.Module} */ module) => {
        setTimeout(reject, START_PATIENCE);
        worker.postMessage({ name, module });
      };
      wasm(name).compiled().then(handOver, reject);
    });
  } catch (error) {
    worker.terminate();
    throw error;
  }
  return worker;
}

/** @type {Map<string, Promise<Worker>[]>} */
const early = new Map();

/**
 * Starts workers that will soon be needed, so that their scripts load while the wasm does.
 * @param {string} name
 * @param {number} count
 */
export function startEarly(name, count) {
  const workers = Array.from({ length: count }, () => startWorker(name));
  Promise.allSettled(workers);
  early.set(name, workers);
}

/** One worker, and the jobs that take turns in it. */
class Lane {
  /** @type {Map<number, { task: Task, listener: (news: News) => void }>} */
  #jobs = new Map();
  /** @type {Map<number, number>} */
  #watchdogs = new Map();
  /** @type {Promise<Taker> | undefined} */
  #taker;
  #name;
  #turn;

  /**
   * @param {string} name Its wasm module's.
   * @param {Promise<unknown>} [turn] Its worker waits for this.
   */
  constructor(name, turn) {
    this.#name = name;
    this.#turn = turn;
  }

  /**
   * @param {Task} task
   * @param {(news: News) => void} listener
   */
  add(task, listener) {
    const id = ++lastId;
    this.#jobs.set(id, { task, listener });
    this.#send(id, task);
    return () => this.#drop(id);
  }

  /**
   * @param {number} id
   * @param {Task} task
   */
  #send(id, task) {
    /** @type {() => Promise<Taker>} */
    const onThePage = async () => ({ take: runner(await wasm(this.#name).load(), PAGE_SLICE, this.#deliver) });
    this.#taker ??= this.#startWorker().catch(onThePage);
    this.#taker.then(
      ({ take }) => this.#jobs.has(id) && take({ id, task }),
      (error) => {
        this.#taker = undefined;
        this.#deliver({ id, done: 1, fault: reason(error) });
      },
    );
  }

  /** @param {number} id */
  async #drop(id) {
    const taker = this.#jobs.delete(id) ? await this.#taker?.catch(() => undefined) : undefined;
    if (taker?.end) this.#watchdogs.set(id, setTimeout(() => this.#restart(taker), DROP_PATIENCE));
    taker?.take({ id });
  }

  /** @param {Taker} taker */
  #restart(taker) {
    taker.end?.();
    this.#watchdogs.forEach((timer) => clearTimeout(timer));
    this.#watchdogs.clear();
    this.#taker = undefined;
    for (const [id, { task }] of this.#jobs) this.#send(id, task);
  }

  /** @type {(news: News) => void} */
  #deliver = (news) => {
    const job = this.#jobs.get(news.id);
    if (news.done === 1) {
      clearTimeout(this.#watchdogs.get(news.id));
      this.#watchdogs.delete(news.id);
      this.#jobs.delete(news.id);
    }
    job?.listener(news);
  };

  /** @returns {Promise<Taker>} */
  async #startWorker() {
    await this.#turn;
    const worker = await (early.get(this.#name)?.shift() ?? startWorker(this.#name));
    worker.onmessage = ({ data }) => this.#deliver(data);
    return { take: (order) => worker.postMessage(order), end: () => worker.terminate() };
  }
}

/** @type {Map<string, Lane>} */
const lanes = new Map();
/** @type {Promise<unknown> | undefined} */
let heavyTurn;

/**
 * The chapters' jobs share a worker. Each kind of typed figure has its own, since a typed model may stall one.
 * @param {Task} task
 * @returns {[name: string, module: string]}
 */
function laneFor(task) {
  if ("check" in task) return ["checks", "engine"];
  if ("module" in task) return [`${task.module} ${"call" in task}`, task.module];
  const module = moduleFor(task.figure);
  if (task.view === undefined) return [module, module];
  const runner = runnerOf(task.view, module);
  // The views of data share their fits.
  const isShared = ["data", "risk"].includes(runner) || (runner !== "engine" && !task.figure.startsWith("lesson-"));
  return [isShared ? runner : task.figure.replace(/-\d+$/, ""), runner];
}

/**
 * @param {Task} task
 * @param {(news: News) => void} listener
 * @returns {() => void} Drops the job. Nothing more is heard from it.
 */
export function send(task, listener) {
  const [name, module] = laneFor(task);
  // The first lane of a lesson's figures is that of the one nearest the reader.
  if (name.startsWith("lesson-")) heavyTurn ??= module === "views" ? Promise.resolve() : new Promise((resolve) => setTimeout(resolve, HEAD_START));
  const lane = lanes.get(name) ?? new Lane(module, module === "views" ? heavyTurn : undefined);
  lanes.set(name, lane);
  // A worker can improve its answer faster than the page can draw it, so only the latest news is heard.
  /** @type {News | undefined} */
  let waiting;
  let timer = 0;
  const pass = () => {
    const news = waiting;
    waiting = undefined;
    if (news) listener(news);
  };
  const drop = lane.add(task, (news) => {
    if (!waiting) timer = setTimeout(pass);
    waiting = news.output ? news : { ...waiting, done: news.done, id: news.id, html: news.html, fault: news.fault };
  });
  return () => {
    clearTimeout(timer);
    drop();
  };
}
