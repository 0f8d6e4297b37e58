// The page on which a lesson is written.

import "../page.js";
import { button, make, reason } from "../dom.js";
import { fetchFile, pageUrl } from "../site.js";
import { decode, looksLikeCells } from "../text.js";
import { bytesOf, hold, imageBlock, isHeld, isImage, showAlbum, showImages } from "./album.js";
import { callPress } from "./compiler.js";
import { Desk } from "./desk.js";
import { BLANK, CHANGED_HERE } from "./drafts.js";
import { createLessonEditor } from "./editor.js";
import { textOf } from "./file.js";
import { insertsAt, placeFor } from "./inserts.js";
import { copyLink, saveText, showExports } from "./leaving.js";
import { MOST_BYTES, readLessonFragment } from "./link.js";
import { menu } from "./menu.js";
import { outline, tableBlock } from "./outline.js";
import { foreign, host, isSideBySide, layOut, listNotes, root, say, showStanding, student, toolbar, unkept } from "./panes.js";
import { wirePreviewLinks } from "./preview-links.js";
import { Preview } from "./preview.js";
import { scrollTogether } from "./scrolling.js";
import { showShelf } from "./shelf.js";

const WORKING = "Working out the numbers…";
const UNKEPT = "This browser’s storage is blocked or full, so your text lasts only while this page is open. Use “Save .md”.";

const desk = new Desk();
const preview = new Preview(root, showNews);
const editor = createLessonEditor(host, { label: "The lesson’s text", onEdit: edit });
const picker = make("input", { type: "file", hidden: true, multiple: true });
let blocks = outline("");
/** The preview has yet to go to the place that was last edited. */
let owesReveal = false;
const reveal = scrollTogether(editor, root, { blocks: () => blocks, isSideBySide });

/**
 * Warnings for the images that the text names and the page lacks.
 * @param {string[]} addresses
 */
function missingImages(addresses) {
  return [...new Set(addresses)].filter((address) => !isHeld(address)).map((address) => {
    const line = desk.text.slice(0, Math.max(desk.text.indexOf(address), 0)).split("\n").length;
    return { line, column: 1, message: `The image ${address} is not here. Drop its file on this page, to see it and to export it.` };
  });
}

function showNews() {
  const { latest, failure, isStale } = preview;
  showImages(root);
  if (failure) {
    say(`The lesson could not be compiled. ${failure}`, true);
    showStanding("stale", preview.shown ? "This preview is out of date." : "There is no preview.");
  }
  if (!latest) return;
  const { faults, warnings, images, title, isFinished } = latest;
  const notes = [...faults.map((fault) => ({ ...fault, isFault: true })), ...[...warnings, ...missingImages(images)].map((warning) => ({ ...warning, isFault: false }))];
  editor.mark(notes);
  listNotes(notes, editor.goTo);
  const count = faults.length === 1 ? "a fault" : `${faults.length} faults`;
  if (faults.length > 0) showStanding("stale", `The text has ${count}, so this preview ${isStale ? "is out of date" : "has parts missing"}.`);
  else if (isFinished) showStanding("current", "");
  else showStanding("working", WORKING);
  if (title) document.title = `${title} · Write a lesson`;
  if (owesReveal && !isStale && isSideBySide()) reveal();
  owesReveal = false;
}

function showKeeping() {
  foreign.hidden = !desk.isForeign;
  const words = desk.hasUnkept ? UNKEPT : "";
  if (unkept.textContent !== words) unkept.textContent = words;
}

function refresh() {
  const models = () => blocks.map(({ kind, body }) => (kind === "model" || kind === "table" ? body : "")).join("");
  const before = models();
  blocks = outline(desk.text);
  if (preview.latest?.faults.length === 0) showStanding("working", WORKING);
  preview.update(desk.text, { student: student.value.trim(), restartsFigures: preview.shown && models() !== before });
  showKeeping();
}

/** @param {string} text */
function edit(text) {
  desk.edit(text);
  say("");
  owesReveal = true;
  refresh();
}

/** For when the desk has turned to another lesson. */
function showLessonOnDesk() {
  editor.open(desk.text);
  preview.clear();
  listNotes([], editor.goTo);
  showStanding("working", "Loading the preview…");
  scrollTo({ top: 0, behavior: "instant" });
  refresh();
}

/** @type {Desk["start"]} */
function start(text, options) {
  const earlier = desk.id;
  desk.start(text, options);
  showLessonOnDesk();
  say(earlier && earlier !== desk.id ? "Your earlier text is in “My lessons”, under File." : "");
}

function catchUp() {
  const outcome = desk.catchUp();
  if (outcome === "opened") showLessonOnDesk();
  if (outcome === "parted") say("This lesson was changed in another tab. Both versions are in “My lessons”, and this tab keeps its own.");
  if (outcome === "followed") {
    editor.takeUp(desk.text);
    refresh();
  }
  showKeeping();
}

/** @param {string} block */
const insert = (block) => editor.insertAfter(placeFor(desk.text, editor.caretLine()), block);

/**
 * @param {string} apology What to say before the cause, if it fails.
 * @param {() => unknown} work
 */
async function attempt(apology, work) {
  try {
    await work();
  } catch (error) {
    say(`${apology} ${reason(error)}`, true);
  }
}

/** @type {(name: string, text: string) => void} */
function insertTable(name, text) {
  const { size } = new Blob([desk.text, text]);
  if (size > MOST_BYTES) throw new Error(`With it the lesson would have ${Math.ceil(size / 1000)} kB, and it may have ${MOST_BYTES / 1000} kB. The Lab takes larger tables.`);
  insert(tableBlock(name, text, blocks).block);
}

/** @param {ClipboardEvent} event Cells that are pasted into the prose become a table. */
function pasteCells(event) {
  const text = event.clipboardData?.getData("text/plain") ?? "";
  const caret = editor.caretLine();
  if (!looksLikeCells(text) || blocks.some(({ first, last, kind }) => kind !== "heading" && first <= caret && caret <= last)) return;
  event.preventDefault();
  event.stopPropagation();
  attempt("The table was not added.", () => insertTable("", text));
}

/** @param {File[]} given */
async function openFiles(given) {
  const tables = given.filter((file) => /\.(csv|tsv|tab)$/i.test(file.name));
  const files = given.filter((file) => !tables.includes(file));
  const texts = files.filter((file) => !isImage(file) && !file.type.startsWith("image/"));
  for (const file of texts) await attempt(`${file.name} was not opened.`, async () => start(await textOf(file)));
  for (const file of tables) await attempt(`${file.name} was not opened.`, async () => insertTable(file.name.replace(/\.\w+$/, ""), await textOf(file)));
  for (const file of files.filter((file) => !texts.includes(file))) {
    await attempt(`${file.name} was not opened.`, async () => {
      const wanted = () => preview.latest?.images.filter((address) => !isHeld(address)).length;
      const before = wanted();
      const name = await hold(file);
      if (texts.length === 0 && wanted() === before && !desk.text.includes(name)) insert(imageBlock(name));
      showNews();
    });
  }
}

const example = async () => (await fetchFile("scripts/lessons/example.md")).text();

/** @returns {import("./menu.js").Command[]} */
function fileCommands() {
  const chapters = [...document.querySelectorAll(".menu a")].filter((link) => link.querySelector("span")?.textContent);
  /** @param {string} id */
  const openKept = (id) => (desk.open(id) ? showLessonOnDesk() : say("That lesson has been removed in another tab.", true));
  /** @param {Element} link */
  const copyOf = (link) => ({
    group: "Start from a chapter",
    label: link.lastChild?.textContent?.trim() ?? "",
    act: () => attempt("The chapter was not copied.", async () => start(decode(await callPress("copyOfChapter", link.getAttribute("href")?.split("/").at(-2))))),
  });
  return [
    { label: "New", act: () => (start(`${BLANK}\n`), editor.goTo(Infinity, 1)) },
    { label: "Open…", act: () => picker.click() },
    { label: "My lessons…", act: () => showShelf(desk, { open: openKept, changed: showKeeping }) },
    { label: "Images…", act: () => showAlbum({ choose: () => picker.click(), insert }) },
    { label: "Print…", act: () => print() },
    { label: "The worked example", act: () => attempt("The example was not opened.", async () => start(await example())) },
    ...chapters.map(copyOf),
  ];
}

/** @returns {import("./menu.js").Command[]} */
function insertCommands() {
  return insertsAt(desk.text, editor.caretLine()).map(({ write, ...rest }) => ({ ...rest, act: () => attempt("Nothing was inserted.", async () => insert(await write())) }));
}

function exportLesson() {
  const { images = [] } = preview.latest ?? preview.shown?.compiled ?? {};
  const { faults = [] } = preview.latest ?? {};
  return attempt("The exports could not be loaded.", () => showExports({ text: desk.text, images: bytesOf(images), faults }));
}

/** Opens the lesson in the address, if it holds one. */
async function arrive() {
  const text = await readLessonFragment(location.hash);
  if (text === null) return;
  start(text, { isForeign: true });
  // A reload must bring back the edits, and not the link's text.
  history.replaceState(history.state, "", location.pathname + location.search);
}

async function begin() {
  if (desk.resume()) showLessonOnDesk();
  await attempt("The link was not opened.", arrive);
  if (desk.id) return;
  await attempt("The example was not opened.", async () => {
    const text = await example();
    // The writer may have been quicker.
    if (desk.id) return;
    desk.show(text);
    showLessonOnDesk();
  });
}

layOut(reveal);
toolbar.append(
  menu("File", fileCommands),
  menu("Insert", insertCommands),
  button("Copy link", () => attempt("No link was made.", async () => say(await copyLink(desk.text, preview.latest)))),
  button("Save .md", () => saveText(desk.text)),
  button("Export…", exportLesson),
  make("span", {}, button("Undo", editor.undo, "quiet"), button("Redo", editor.redo, "quiet"), make("a", { href: pageUrl("guide").href, target: "_blank" }, "Guide")),
  picker,
);
wirePreviewLinks(root, () => preview.shown?.order.text ?? "");
student.addEventListener("input", refresh);
host.addEventListener("paste", pasteCells, true);
picker.addEventListener("change", () => openFiles([...(picker.files ?? [])]).then(() => (picker.value = "")));
for (const type of /** @type {const} */ (["dragover", "drop"])) {
  addEventListener(type, (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
}
addEventListener("drop", (event) => openFiles([...(event.dataTransfer?.files ?? [])]));
addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || event.altKey || event.shiftKey || event.key !== "s") return;
  event.preventDefault();
  saveText(desk.text);
});
addEventListener("hashchange", () => attempt("The link was not opened.", arrive));
addEventListener("beforeunload", (event) => desk.hasUnkept && event.preventDefault());
addEventListener("focus", () => desk.claim());
addEventListener("pageshow", ({ persisted }) => persisted && catchUp());
for (const type of ["storage", CHANGED_HERE]) addEventListener(type, catchUp);
begin();
