// The editor's page, apart from its commands: the tabs, the notices, and the list of faults.

import { button, make, part } from "../dom.js";
import { liveWords } from "./dialog.js";

/** @typedef {import("./order.js").Fault & { isFault: boolean }} Note */

const MOST_LISTED = 50;
/** Work is mentioned only if it takes this long, so that typing makes nothing flicker. */
const PATIENCE = 600;

const whole = part(".writing", HTMLElement);
const remark = liveWords("status", "remark");
const standing = liveWords("status", "standing");
const notes = make("ul", { className: "notes", hidden: true });
notes.setAttribute("aria-label", "Faults and warnings");

export const root = part(".lesson", HTMLElement);
export const toolbar = make("div", { className: "commanding" });
export const host = make("div", { className: "text" });
export const unkept = liveWords("alert", "problem");
export const foreign = make("p", { className: "foreign", hidden: true }, "This text came with a link. It is not part of the book, and we have not checked it.");
export const student = make("input", { type: "text", autocomplete: "off", spellcheck: false, autocapitalize: "off", maxLength: 200, placeholder: "ID" });

const tabs = ["Write", "Preview"].map((name) => button(name, () => turnTo(name)));
const tabList = make("div", { className: "tabs" }, ...tabs);

let timer = 0;

export const isSideBySide = () => tabList.offsetParent === null;

/** @param {string} name "Write" or "Preview". */
function turnTo(name) {
  whole.dataset.tab = name.toLowerCase();
  for (const tab of tabs) {
    const isChosen = tab.textContent === name;
    tab.setAttribute("aria-selected", String(isChosen));
    tab.tabIndex = isChosen ? 0 : -1;
  }
  whole.dispatchEvent(new Event("turn"));
}

/** @param {() => void} onPreview Follows a turn to the preview's tab. */
export function layOut(onPreview) {
  tabList.setAttribute("role", "tablist");
  for (const tab of tabs) tab.setAttribute("role", "tab");
  tabList.addEventListener("keydown", ({ key }) => {
    const other = tabs.find((tab) => tab.tabIndex < 0);
    if (key !== "ArrowLeft" && key !== "ArrowRight") return;
    other?.focus();
    other?.click();
  });
  turnTo("Write");
  whole.addEventListener("turn", () => (whole.dataset.tab === "preview" ? onPreview() : scrollTo({ top: 0, behavior: "instant" })));
  whole.prepend(tabList, foreign);
  part(".manuscript", HTMLElement).append(make("h1", { className: "unseen" }, "Write a lesson"), toolbar, unkept, host, notes, remark);
  root.before(make("div", { className: "proofing" }, standing, make("label", {}, "Preview as student", student)));
}

/** @param {string} words */
export function say(words, isProblem = false) {
  remark.classList.toggle("problem", isProblem);
  remark.textContent = words;
}

/**
 * @param {"current" | "working" | "stale"} state
 * @param {string} words
 */
export function showStanding(state, words) {
  const tell = () => standing.textContent !== words && (standing.textContent = words);
  const wasWorking = whole.dataset.preview === "working";
  whole.dataset.preview = state;
  if (state === "working" && wasWorking) return;
  clearTimeout(timer);
  if (state !== "working") return void tell();
  standing.textContent = "";
  timer = setTimeout(tell, PATIENCE);
}

/**
 * @param {Note[]} all
 * @param {(line: number, column: number) => void} goTo
 */
export function listNotes(all, goTo) {
  const rows = all.slice(0, MOST_LISTED).map(({ line, column, message, isFault }) => {
    const way = button("", () => goTo(line, column), "quiet");
    way.append(make("b", {}, `${isFault ? "Line" : "Warning, line"} ${line}:`), " ", message);
    return make("li", { className: isFault ? "fault" : "warning" }, way);
  });
  if (all.length > MOST_LISTED) rows.push(make("li", {}, `${all.length - MOST_LISTED} more are marked in the text.`));
  notes.replaceChildren(...rows);
  notes.hidden = all.length === 0;
}
