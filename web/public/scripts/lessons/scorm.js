// Reports a lesson's score to a course system by SCORM 1.2, and resumes where the student left off.

import { button, make } from "../dom.js";
import { call, findApi, read, timespan } from "./scorm-api.js";
import { digestOf, merged, readRecord, writeRecord } from "./scorm-record.js";

/** @typedef {import("./scorm-api.js").Api} Api */
/** @typedef {import("./scorm-record.js").Progress} Progress */

const NOT_SAVED = "Your score was not saved: the course system did not accept it. ";
const NOT_CONNECTED = "Your score will not be saved: the course system did not answer. Open the lesson again from your course. ";
const NOT_COUNTED = "The course system has opened this lesson without credit, so your score will not change. ";
const LONGEST_LOCATION = 255;

/** @type {HTMLElement | undefined} */
let notice;
/** @type {Session | undefined} */
let session;

/**
 * @param {string} words
 * @param {() => void} [retry]
 */
function tell(words, retry) {
  notice?.remove();
  const action = retry ? button("Try again", retry) : button("Close", () => notice?.remove());
  notice = make("p", { className: "edition", role: "alert" }, words, action);
  document.body.append(notice);
}

/** The id of the heading or exercise that the student has reached. A frame that is being removed has no layout to tell by. */
function placeReached() {
  if (document.documentElement.getBoundingClientRect().height === 0) return undefined;
  const passed = [...document.querySelectorAll("h2[id], .exercise[id]")].filter((place) => {
    const { top, height } = place.getBoundingClientRect();
    return height > 0 && top < innerHeight / 2 && place.id.length <= LONGEST_LOCATION;
  });
  return scrollY > 0 ? (passed.at(-1)?.id ?? "") : "";
}

class Session {
  began = Date.now();
  isResumed = false;
  isFinished = false;
  /** @type {Record<string, string>} What is to be saved of the student's work. It is all sent each time, which makes up for a refusal. */
  work = {};

  /**
   * @param {Api} api
   * @param {string} student
   * @param {string} record
   */
  constructor(api, student, record) {
    this.api = api;
    this.student = student;
    this.progress = readRecord(record);
    this.place = read(api, "cmi.core.lesson_location") ?? "";
    this.leastScore = Number(read(api, "cmi.core.score.raw")) || 0;
    const status = read(api, "cmi.core.lesson_status") ?? "";
    this.isComplete = ["completed", "passed"].includes(status);
    const mode = read(api, "cmi.core.lesson_mode") ?? "";
    this.counts = !["review", "browse"].includes(mode) && read(api, "cmi.core.credit") !== "no-credit";
    if (["", "not attempted", "browsed"].includes(status)) this.work["cmi.core.lesson_status"] = "incomplete";
  }

  /** What was earned on other exercises no longer stands. */
  startAfresh() {
    this.leastScore = 0;
    this.isComplete = false;
  }

  /** @param {string[]} [names] */
  resume(names) {
    if (names && this.progress) {
      const known = new Map(names.map((name) => [digestOf(name), name]));
      const here = (/** @type {string[]} */ kept) => kept.flatMap((name) => known.get(digestOf(name)) ?? []);
      const solved = here(this.progress.solved);
      if (solved.length < this.progress.solved.length) this.startAfresh();
      this.progress = { ...this.progress, solved, seen: here(this.progress.seen) };
    }
    if (!this.isResumed && !location.hash) document.getElementById(this.place)?.scrollIntoView({ behavior: "instant" });
    this.isResumed = true;
    const { solved = [], seen = [] } = this.progress ?? {};
    document.dispatchEvent(new CustomEvent("bionomic-resume", { detail: { solved: [...solved], seen: [...seen] } }));
    if (names ? names.length === 0 : !document.querySelector(".exercise")) this.report({ solved: [], seen: [], total: 0 });
  }

  /** @param {Progress} now */
  report(now) {
    const { solved, seen, total } = now;
    if (this.progress && this.progress.total !== total) this.startAfresh();
    this.progress = merged(now, this.progress);
    // One that was seen may have no other variant to solve, so it must not bar completion.
    const isDone = new Set([...solved, ...seen]).size >= total;
    if (!this.isComplete) this.work["cmi.core.lesson_status"] = isDone ? "completed" : "incomplete";
    this.isComplete ||= isDone;
    if (total > 0) {
      this.leastScore = Math.min(100, Math.max(this.leastScore, Math.round((10_000 * solved.length) / total) / 100));
      this.work["cmi.core.score.min"] = "0";
      this.work["cmi.core.score.max"] = "100";
      this.work["cmi.core.score.raw"] = String(this.leastScore);
    }
    this.work["cmi.suspend_data"] = writeRecord(this.progress);
    this.save();
  }

  save() {
    if (this.isFinished) return;
    if (this.isResumed) this.place = placeReached() ?? this.place;
    const values = {
      ...(this.counts && { ...this.work, "cmi.core.lesson_location": this.place }),
      "cmi.core.session_time": timespan(Math.max(0, Date.now() - this.began)),
      // After any other exit, a system may start the next visit from nothing.
      "cmi.core.exit": "suspend",
    };
    const results = [...Object.entries(values).map((pair) => call(this.api, "LMSSetValue", pair)), call(this.api, "LMSCommit")];
    if (!this.counts) return;
    if (results.includes(false)) tell(NOT_SAVED, () => this.save());
    else notice?.remove();
  }

  /** @param {PageTransitionEvent} event */
  leave({ persisted }) {
    if (this.isFinished) return;
    this.save();
    if (persisted) {
      // The page may come back from the back-forward cache, and a finished session cannot be opened again.
      const left = Date.now();
      addEventListener("pageshow", () => (this.began += Date.now() - left), { once: true });
    } else {
      this.isFinished = true;
      call(this.api, "LMSFinish");
    }
  }
}

/** @param {Api} api */
function open(api) {
  // This is refused if an earlier page left the session open, and then the reading below still works.
  call(api, "LMSInitialize");
  const student = read(api, "cmi.core.student_id");
  const record = read(api, "cmi.suspend_data");
  // To go on without the record would write over it.
  if (student === null || record === null) return void tell(NOT_CONNECTED);

  const opened = new Session(api, student, record);
  document.documentElement.dataset.progress = "given";
  document.addEventListener("bionomic-progress", (event) => opened.report(/** @type {CustomEvent<Progress>} */ (event).detail));
  // A phone may discard a hidden page without a pagehide.
  document.addEventListener("visibilitychange", () => document.hidden && opened.save());
  addEventListener("pagehide", (event) => opened.leave(event));
  if (!opened.counts) tell(NOT_COUNTED);
  opened.save();
  return opened;
}

/**
 * Call it before the lesson is compiled: the student picks the variants.
 * @returns {{ student: string } | null} Null if there is no course system to report to.
 */
export function connect() {
  const api = findApi();
  session ??= api && open(api);
  return session ? { student: session.student } : null;
}

/**
 * Tells the page what was solved and seen on earlier visits. Call it once the exercises are wired.
 * @param {string[]} [names] Of all the page's exercises. Without them, names that were too long to keep are not
 *   restored, and only a change in the number of exercises counts as a change.
 */
export function resume(names) {
  session?.resume(names);
}
