// Starts the Lab, and lends it the address, files and the editor.

import { download, make, part, problem, reason } from "./dom.js";
import { loadFigures, moduleFor } from "./engine.js";
import { readAddress, wholeLab, writeFragment } from "./links.js";
import { decode, looksLikeCells } from "./text.js";

/** Room for a model with its table, and each of its scenarios. */
const MOST_BYTES = 8_000_000;
/** Safari throws after a hundred writes in a short time, so the address waits for a pause. */
const PAUSE = 400;
const PLACE = "bionomic.lab.place";

const desk = part(".desk .work", HTMLElement);
const picker = make("input", { type: "file", hidden: true, ariaLabel: "A model, a table or an .ode file" });
const dates = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeStyle: "short" });

/** @type {import("../engine/bionomic-web.js").LabHandle} */
let lab;
let linkJson = "{}";
let timer = 0;

function presentFields() {
  lab.catchUp();
  return JSON.parse(linkJson);
}

/** All is in the fragment, so any settings that an older link had before the `#` go. */
function presentAddress() {
  const address = new URL(location.href);
  for (const key of [...address.searchParams.keys()]) if (/^(amp;)?lab-.+\./.test(key)) address.searchParams.delete(key);
  return Object.assign(address, { hash: writeFragment(JSON.parse(linkJson)) });
}

/** Chromium drops a history entry's state if that is written while a reload is on its way, so the tab keeps a copy. */
function lastPlace() {
  const [arrival] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
  try {
    return history.state?.place ?? (arrival?.type === "reload" ? sessionStorage.getItem(PLACE) : null);
  } catch {
    return null;
  }
}

/** @type {(link: string, place: string) => void} */
function keepAddress(link, place) {
  linkJson = link;
  const write = () => {
    try {
      history.replaceState({ place }, "", presentAddress());
      sessionStorage.setItem(PLACE, place);
    } catch {
      // A sandboxed frame has no address of its own to keep, and storage may be blocked.
    }
  };
  clearTimeout(timer);
  // A reload must come back to the same model, however soon.
  if (place === history.state?.place) timer = setTimeout(write, PAUSE);
  else write();
}

async function copyLink() {
  lab.catchUp();
  try {
    await navigator.clipboard.writeText(presentAddress().href);
    if (lab.outgrowsLinks()) lab.say("The link is copied, but the table is too large to go in it. Save holds it all in one file.", true);
    else lab.say("The link is copied. It holds the model, its sliders and its figures.", false);
  } catch {
    lab.say("The browser would not copy it. The page’s own address is the link.", false);
  }
}

/** @param {File | undefined} file */
async function openFile(file) {
  if (!file) return;
  try {
    if (file.size > MOST_BYTES) throw new Error(`It has ${Math.round(file.size / 1000)} kB, and a model may have 100 kB, or a table 6 MB.`);
    lab.openFile(file.name, decode(await file.arrayBuffer()));
  } catch (error) {
    lab.say(`${file.name} was not opened. ${reason(error)}`, true);
  }
}

/** @param {ClipboardEvent} event Cells go to the table, wherever they are pasted. */
function paste(event) {
  const text = event.clipboardData?.getData("text/plain") ?? "";
  if (!looksLikeCells(text) || (event.target instanceof Element && event.target.matches("input, textarea"))) return;
  event.preventDefault();
  event.stopPropagation();
  lab.pasteTable(text);
}

/** A name or a title counts when its box is left, and the page may go first. */
function finishTyping() {
  if (document.activeElement?.matches(".naming input, .figure-options [type=text], .pins input")) document.activeElement.dispatchEvent(new Event("change"));
}

/** @param {KeyboardEvent} event */
function press(event) {
  const { target, key, altKey, shiftKey } = event;
  if (!(target instanceof Element) || altKey || target.matches("[type=text], textarea, dialog *")) return;
  if ((event.ctrlKey || event.metaKey) && /^[yz]$/i.test(key)) {
    event.preventDefault();
    if (shiftKey || key === "y") lab.redo();
    else lab.undo();
  }
  // On a closed menu, these would choose its first item at once.
  if (target instanceof HTMLSelectElement && target.matches(".starters, .adding *") && /^(Arrow|Page|End|\S$)/.test(key) && !event.ctrlKey && !event.metaKey) {
    event.preventDefault();
    target.showPicker?.();
  }
}

async function start() {
  const editing = import("./editor.js").catch(() => Promise.reject(new Error("Its editor could not be loaded. Check the connection, and reload the page.")));
  editing.catch(() => {});
  const { mountLab } = await loadFigures(moduleFor("lab"));
  const { createEditor } = await editing;
  const page = {
    keepAddress,
    copyLink,
    chooseFile: () => picker.click(),
    /** @type {(name: string, text: string) => void} */
    saveFile: (name, text) => download(name, new Blob([text], { type: name.endsWith(".txt") ? "text/plain" : "application/octet-stream" })),
    dateInWords: dates.format,
    /** @type {(host: HTMLElement, text: string) => unknown} */
    makeEditor: (host, text) => createEditor(host, { text, label: "The model’s text", onEdit: (text) => lab.typed(text), onUndo: () => lab.undo(), onRedo: () => lab.redo() }),
  };
  lab = mountLab(desk, part(".analyses", HTMLElement), page, JSON.stringify(readAddress(location)), lastPlace() ?? "null");
  wholeLab.fields = presentFields;
  desk.after(picker);
  picker.addEventListener("change", () => openFile(picker.files?.[0]).then(() => (picker.value = "")));
  addEventListener("drop", (event) => openFile(event.dataTransfer?.files[0]));
  addEventListener("paste", paste, true);
  addEventListener("keydown", press);
  document.addEventListener("visibilitychange", finishTyping);
  addEventListener("beforeunload", (event) => {
    finishTyping();
    if (lab.isUnkept()) event.preventDefault();
  });
  addEventListener("storage", () => lab.shelfChanged());
  addEventListener("hashchange", () => {
    const arrival = readAddress(location);
    // A write that is waiting would put the earlier model back into the address.
    if (arrival) clearTimeout(timer);
    if (arrival) lab.openLink(JSON.stringify(arrival), history.state?.place ?? "null");
  });
}

for (const name of /** @type {const} */ (["dragover", "drop"])) {
  addEventListener(name, (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
}
start().catch((error) => {
  document.querySelector(".lab .loading")?.remove();
  desk.replaceChildren(Object.assign(problem(`The Lab could not start. ${reason(error)}`), { className: "problem remark" }));
});
