// Sends long work to a worker, or, where none can start, runs it in slices on the page.

import { compiled, engine } from "./engine.js";
import { runner } from "./runner.js";

/** @typedef {import("./runner.js").News} News */
/** @typedef {(order: import("./runner.js").Order) => void} Taker */

const PAGE_SLICE = 8;
const WORKER_PATIENCE = 5000;

/** @type {Map<number, (news: News) => void>} */
const listeners = new Map();
/** @type {Promise<Taker> | undefined} */
let taker;
let lastId = 0;

/** @param {News} news */
function deliver(news) {
  const listener = listeners.get(news.id);
  if (news.done === 1) listeners.delete(news.id);
  listener?.(news);
}

/** @returns {Promise<Taker>} */
async function startWorker() {
  const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  try {
    await new Promise((resolve, reject) => {
      Object.assign(worker, { onmessage: resolve, onerror: reject });
      setTimeout(reject, WORKER_PATIENCE);
      compiled()
        .then((module) => worker.postMessage(module))
        .catch(reject);
    });
  } catch (error) {
    worker.terminate();
    throw error;
  }
  worker.onmessage = ({ data }) => deliver(data);
  return (order) => worker.postMessage(order);
}

/**
 * @param {import("./runner.js").Task} task
 * @param {(news: News) => void} listener
 * @returns {() => void} Drops the job. Nothing more is heard from it.
 */
export function request(task, listener) {
  const id = ++lastId;
  listeners.set(id, listener);
  taker ??= startWorker().catch(async () => runner(await engine(), PAGE_SLICE, deliver));
  taker.then((take) => listeners.has(id) && take({ id, task }));
  return () => {
    if (listeners.delete(id)) taker?.then((take) => take({ id }));
  };
}
