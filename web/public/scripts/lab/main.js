// The Lab: from the text in the box to its figures, its draft and its address.

import { wireAddress } from "../address.js";
import { make, part, reason } from "../dom.js";
import { loadEngine, loadFigures } from "../engine.js";
import { modelFragment, modelIn } from "../links.js";
import { recall, remember } from "../storage.js";
import { figures, presentText, showModel } from "./analyses.js";
import { box, showFaults, showWarnings } from "./editor.js";
import { readModel, saveModel, saveOde } from "./files.js";

const DRAFT = "draft.v1";
const TYPING_PAUSE = 350;
const MOST_EQUATIONS = 120;

const starters = part(".starters", HTMLSelectElement);
const picker = part(".desk input[type=file]", HTMLInputElement);
const [remark, reading, undo] = [".remark", ".reading", "[data-do=undo]"].map((selector) => part(selector, HTMLElement));
const loaded = () => Promise.all([loadEngine(), loadFigures()]);

/** The last text that could be read, which is what the figures show. */
let good = "";
/** The reader's own text, while something else has taken its place. */
let earlier = "";
let [isOwn, timer] = [false, 0];

/**
 * @param {string} message
 * @param {boolean} isFault
 */
function say(message, isFault = false) {
  remark.textContent = message;
  remark.classList.toggle("problem", isFault);
}

function keepDraft() {
  if (isOwn) remember(DRAFT, { text: box.value, good });
}

function keepAddress() {
  try {
    history.replaceState(history.state, "", Object.assign(new URL(location.href), { hash: modelFragment(good) }));
  } catch {
    // A sandboxed frame has no address of its own to keep.
  }
}

async function read({ isEdit = false } = {}) {
  try {
    const [engine, { labFigures }] = await loaded();
    const text = box.value;
    const model = engine.parse(text, undefined);
    if (text !== good || !isEdit) showModel(text, model, labFigures(text), isEdit);
    const equations = engine.typeset(model).slice(0, MOST_EQUATIONS);
    reading.replaceChildren(...equations.map((equation) => make("div", { innerHTML: `<math>${equation}</math>` })));
    showWarnings(model.warnings);
    model.free();
    good = text;
    keepDraft();
    keepAddress();
  } catch (error) {
    if (error instanceof Error && "errors" in error) showFaults(/** @type {import("../../bionomic.js").Fault[]} */ (error.errors));
    else say(`The Lab could not start. ${reason(error)}`, true);
  }
}

/**
 * Puts other text in the box, and offers the way back to the reader's own.
 * @param {string} text
 */
function replace(text, message = "") {
  if (isOwn && box.value !== text) earlier = box.value;
  undo.hidden = earlier === "" || earlier === text;
  box.value = text;
  isOwn = false;
  say(message);
  showFaults([]);
  return read();
}

/** @param {File | undefined} file */
async function openFile(file) {
  if (!file) return;
  try {
    await replace(await readModel(file, (await loaded())[0]), `Opened ${file.name}.`);
  } catch (error) {
    say(`${file.name} was not opened. ${reason(error)}`, true);
  }
}

async function exportOde() {
  try {
    const [{ parse }] = await loaded();
    // The sliders belong to the last text that was read, which the box may since have left behind.
    const model = parse((box.value === good && presentText()) || box.value, undefined);
    saveOde(model.toOde(undefined));
    model.free();
  } catch (error) {
    say(`It was not saved. ${reason(error)}`, true);
  }
}

function restore() {
  const text = earlier;
  [earlier, isOwn] = ["", false];
  replace(text);
  isOwn = true;
}

/** Reports a link that cannot be read, and treats it as holding no model. */
function linkedModel() {
  try {
    return modelIn(location.hash)?.replace(/\r\n?/g, "\n");
  } catch (error) {
    say(reason(error), true);
    return undefined;
  }
}

async function start() {
  const stored = recall(DRAFT);
  const draft = typeof stored?.text === "string" && typeof stored.good === "string" ? stored : undefined;
  const [linked, target] = [linkedModel(), new URLSearchParams(location.hash.slice(1)).get("figure")];
  const isDraft = draft && (linked === undefined || linked === draft.good);
  if (draft && !isDraft) earlier = draft.text;
  undo.hidden = earlier === "";
  const first = (isDraft ? draft.good : linked) || starters.options[1].dataset.model || "";
  box.value = first;
  showFaults([]);
  await read();
  if (isDraft && box.value === first) {
    [box.value, isOwn] = [draft.text, true];
    await read({ isEdit: true });
  }
  const figure = figures.find(({ id }) => id === target);
  if (figure) figure.addEventListener("change", () => figure.scrollIntoView(), { once: true });
}

box.addEventListener("input", () => {
  isOwn = true;
  keepDraft();
  say("");
  clearTimeout(timer);
  timer = setTimeout(() => read({ isEdit: true }), TYPING_PAUSE);
});
starters.addEventListener("change", () => starters.value && replace(starters.selectedOptions[0].dataset.model ?? ""));
box.addEventListener("input", () => (starters.value = ""));
picker.addEventListener("change", () => openFile(picker.files?.[0]).then(() => (picker.value = "")));
for (const [name, action] of Object.entries({ open: () => picker.click(), save: () => saveModel(box.value), export: exportOde, undo: restore })) {
  part(`[data-do=${name}]`, HTMLButtonElement).addEventListener("click", action);
}
addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
addEventListener("drop", (event) => {
  if (event.dataTransfer?.files.length) event.preventDefault();
  openFile(event.dataTransfer?.files[0]);
});
addEventListener("hashchange", () => {
  const linked = linkedModel();
  if (linked && linked !== good) replace(linked);
});
wireAddress(figures);
start();
