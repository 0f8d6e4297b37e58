// The Share dialog: a link, and a frame's code with a preview.

import { button, make, showDialog } from "./dom.js";
import { chapterLink, embedLink, frameCode } from "./links.js";

/** The column that the offered height is for, and room for a sentence to gain a line. A narrower frame fits itself. */
const COLUMN = 900;
const SPARE = 25;
/** Offered until the preview has been measured. */
const USUAL_HEIGHT = 640;

const CHOICES = [
  { name: "ui", label: "Show", options: { "": "everything", controls: "plots and controls", plot: "plots alone" } },
  { name: "theme", label: "Colours", options: { "": "the reader’s choice", light: "light", dark: "dark" } },
];

/**
 * @param {string} label
 * @param {HTMLInputElement | HTMLTextAreaElement} box
 */
function copyable(label, box) {
  const status = make("span", { role: "status" });
  const copy = async () => {
    box.select();
    try {
      await navigator.clipboard.writeText(box.value);
      status.textContent = "Copied.";
    } catch {
      status.textContent = "It is selected: copy it with your keyboard.";
    }
  };
  return make("div", { className: "copyable" }, make("label", {}, label, box), button(`Copy ${label.toLowerCase()}`, copy), status);
}

/** @type {import("./actions.js").Action} */
export function showShare(element, handle) {
  const { title } = handle.summary();
  const link = make("input", { type: "text", readOnly: true, value: chapterLink(element) });
  const code = make("textarea", { readOnly: true, rows: 3 });
  const preview = make("iframe", { title: "Preview of the embedded figure", width: String(COLUMN), height: String(USUAL_HEIGHT) });
  const stage = make("div", { className: "preview" }, preview);
  const menus = CHOICES.map(({ name, options }) =>
    make("select", { name, onchange: () => refresh() }, ...Object.entries(options).map(([value, words]) => new Option(words, value))),
  );
  const refresh = () => {
    const source = embedLink(element, menus.filter(({ value }) => value).map(({ name, value }) => [name, value]));
    // Setting `src` would add to the page's history.
    if (preview.contentWindow) preview.contentWindow.location.replace(source);
    else preview.src = source;
    preview.dataset.source = source;
    code.value = frameCode(source, title, Number(preview.height));
  };
  const shrinkPreview = () => {
    const scale = Math.min(stage.clientWidth / COLUMN, 1);
    preview.style.scale = String(scale);
    stage.style.height = `${scale * Number(preview.height)}px`;
  };
  /** @param {MessageEvent} event */
  const fit = ({ source, data }) => {
    if (source !== preview.contentWindow || typeof data !== "string") return;
    const height = 10 * Math.ceil((JSON.parse(data).height + SPARE) / 10);
    preview.height = String(height);
    shrinkPreview();
    code.value = frameCode(preview.dataset.source ?? "", title, height);
  };
  refresh();

  const isLocal = location.protocol === "file:" || ["localhost", "127.0.0.1"].includes(new URL(link.value).hostname);
  const dialog = showDialog(
    element.container,
    `Share: ${title}`,
    make("p", { hidden: !isLocal }, "This copy of the book is on your own machine, so these work only here."),
    copyable("Link", link),
    copyable("Embed code", code),
    make("p", { className: "menus" }, ...menus.map((menu, index) => make("label", {}, `${CHOICES[index].label} `, menu))),
    make("p", {}, `This is how it looks in a column of ${COLUMN} px. In a narrower or a shorter frame, it shrinks to fit.`),
    stage,
  );
  dialog.classList.add("share");
  shrinkPreview();
  const whileOpen = new AbortController();
  addEventListener("message", fit, { signal: whileOpen.signal });
  addEventListener("resize", shrinkPreview, { signal: whileOpen.signal });
  dialog.addEventListener("close", () => whileOpen.abort());
}
