// Runs jobs in turn, a slice at a time, so that an order to drop one is heard at once.

import { reason } from "./dom.js";

/** @typedef {{ figure: string, request: Uint8Array, view?: string } | { check: string } | Pressing} Task Only a typed model's figure names its view. */
/** @typedef {{ module: string } & ({ lesson: string } | { call: string, given: unknown[] })} Pressing A compilation, or a call that gives bytes. */
/** @typedef {{ id: number, task?: Task }} Order One with no task drops the job, and is answered when that is done. */
/** @typedef {{ id: number, done: number, output?: Uint8Array, html?: string, fault?: string }} News */

/**
 * @param {import("./engine.js").Engine | import("./engine.js").Figures} engine
 * @param {number} slice In milliseconds.
 * @param {(news: News) => void} tell
 * @returns {(order: Order) => void}
 */
export function runner(engine, slice, tell) {
  /** @type {Map<number, { task: Task, job?: import("../engine/bionomic-web.js").Job }>} */
  const jobs = new Map();
  // Timers are slowed to 4 ms when nested, and to a second in a hidden tab. Messages are not.
  const alarm = new MessageChannel();
  let isAwake = false;

  /** @param {number} id */
  function drop(id) {
    jobs.get(id)?.job?.free();
    jobs.delete(id);
  }

  /**
   * @param {NonNullable<ReturnType<typeof jobs.get>>} entry
   * @returns {Omit<News, "id">}
   */
  function work(entry) {
    const { task } = entry;
    if ("check" in task) return { done: 1, html: "paperCheck" in engine ? engine.paperCheck(task.check) : undefined };
    const end = performance.now() + slice;
    const press = /** @type {any} */ (engine);
    if ("call" in task) return { done: 1, output: press[task.call](...task.given) };
    /** @type {import("../engine/bionomic-web.js").Job} */
    const job = (entry.job ??= "lesson" in task ? press.startLesson(task.lesson) : engine.startJob(task.figure, task.request));
    let done = job.advance();
    // A lesson's text must not wait for the next step, which may be a long one.
    while (done < 1 && performance.now() < end && !("lesson" in task)) done = job.advance();
    return { done, output: job.news() };
  }

  function wake() {
    if (!isAwake && jobs.size > 0) alarm.port2.postMessage(null);
    isAwake ||= jobs.size > 0;
  }

  alarm.port1.onmessage = () => {
    isAwake = false;
    const [id, entry] = [...jobs][0] ?? [];
    if (!entry) return;
    jobs.delete(id);
    /** @type {News} */
    let news;
    try {
      news = { id, ...work(entry) };
      jobs.set(id, entry);
      if (news.done === 1) drop(id);
    } catch (error) {
      news = { id, done: 1, fault: reason(error) };
    }
    wake();
    tell(news);
  };

  return ({ id, task }) => {
    if (task) jobs.set(id, { task });
    else drop(id);
    wake();
    if (!task) tell({ id, done: 1 });
  };
}
