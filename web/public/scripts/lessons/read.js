// The page that shows a lesson.

import "../page.js";
import { wireAddress } from "../address.js";
import { make, part, problem, reason } from "../dom.js";
import { loadFigures } from "../engine.js";
import { otherNumbers } from "../exercises.js";
import { startEarly } from "../jobs.js";
import { wireAnchors } from "./anchors.js";
import { READER, compile, compileWhole } from "./compiler.js";
import { writeLessonFragment } from "./link.js";
import { showLesson } from "./show.js";
import { findLesson } from "./source.js";
import { showStudent } from "./student.js";

const root = part(".lesson", HTMLElement);
const notices = part(".notices", HTMLElement);
const editorLink = make("a", {}, "Open it in the editor");
const faultList = make("div", { className: "faults", role: "alert" });

/**
 * @param {string} heading
 * @param {(Node | string)[]} parts
 */
function showInstead(heading, ...parts) {
  root.replaceChildren(make("header", { className: "opening" }, make("h1", {}, heading)), make("article", {}, ...parts));
  root.dataset.state = "error";
  addEventListener("hashchange", () => location.reload());
}

/** @param {unknown} error */
function fail(error) {
  if (root.querySelector("article")) notices.append(problem(`The lesson could not be finished. ${reason(error)}`));
  else showInstead("This lesson cannot be opened", problem(reason(error)));
}

/**
 * @param {import("./order.js").Fault[]} faults
 * @param {import("./source.js").Source} source
 */
function listFaults(faults, { text, root: book }) {
  if (faults.length === 0) return faultList.remove();
  const count = faults.length === 1 ? "a fault" : `${faults.length} faults`;
  const items = faults.map(({ line, column, message }) => make("li", {}, `Line ${line}, column ${column}: ${message}`));
  faultList.replaceChildren(make("p", {}, `This lesson has ${count}, so parts of it are missing. Tell whoever wrote it.`), make("ul", {}, ...items));
  notices.append(faultList);
  const offer = (/** @type {string} */ fragment) => book && faultList.append(Object.assign(editorLink, { href: `${book}write/#${fragment}` }));
  writeLessonFragment(text).then(offer, () => {});
}

async function start() {
  const source = await findLesson();
  if (!source) {
    const editor = make("a", { href: "../write/" }, "write one");
    return showInstead("No lesson was given", make("p", {}, "This page shows a teacher’s lesson from its link. Copy the whole link, with all that follows the #, or ", editor, "."));
  }
  notices.querySelector(".foreign")?.removeAttribute("hidden");
  if (READER === "lesson") {
    // One worker compiles the text, and one runs its first figure.
    startEarly(READER, 2);
    loadFigures(READER).catch(() => {});
  }
  const scorm = source.isScorm ? await import("./scorm.js") : null;
  const place = source.absent ? (await import("./carried.js")).carrier(source.absent) : String;
  const course = scorm?.connect();
  const student = course?.student ?? new URLSearchParams(location.search).get("student")?.trim() ?? "";
  const order = { text: source.text, surroundings: { root: source.root, base: source.base, student } };
  otherNumbers.source = async (anchor, round) => {
    const { html } = await compileWhole({ ...order, practice: [anchor, round] }, READER);
    if (!html) throw new Error("No other numbers give it an answer.");
    return place(html);
  };
  const arrive = wireAnchors(source);
  const wired = new WeakSet();
  let hasArrived = false;

  /** @param {import("./compiler.js").Compiled} compiled */
  const show = (compiled) => {
    if (!compiled.html) return fail(compiled.faults[0].message);
    document.title = compiled.title;
    const figures = showLesson(root, { ...compiled, html: place(compiled.html) });
    wireAddress(figures.filter((figure) => !wired.has(figure)), compiled.isFinished ? figures : undefined);
    for (const figure of figures) wired.add(figure);
    listFaults(compiled.faults, source);
    if (compiled.isFinished) showStudent(root, student, Boolean(course));
    if (compiled.isFinished && course && compiled.faults.length === 0) scorm?.resume([...root.querySelectorAll(".attempt")].map((attempt) => attempt.getAttribute("data-name") ?? ""));
    if (!hasArrived) arrive();
    hasArrived = true;
  };
  compile(order, READER, show, fail);
}

start().catch(fail);
