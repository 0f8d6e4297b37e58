// A modal dialog, and a box to copy from.

import { button, make } from "../dom.js";

/**
 * It is taken down when it closes.
 * @param {string} title
 * @param {(Node | string)[]} contents
 */
export function showDialog(title, ...contents) {
  const dialog = make("dialog");
  dialog.append(make("header", {}, make("h2", {}, title), button("Close", () => dialog.close())), ...contents);
  dialog.addEventListener("close", () => dialog.remove());
  dialog.setAttribute("aria-label", title);
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

/** @param {string} [role] */
export function liveWords(role = "status", className = "") {
  const words = make("p", { className });
  words.setAttribute("role", role);
  return words;
}

/**
 * @param {string} label
 * @param {string} text
 * @param {number} rows
 */
export function copyable(label, text, rows) {
  const box = make("textarea", { readOnly: true, value: text, rows, spellcheck: false });
  const status = liveWords();
  const copy = async () => {
    try {
      await navigator.clipboard.writeText(text);
      status.textContent = "Copied.";
    } catch {
      box.select();
      status.textContent = "It is selected: copy it with your keyboard.";
    }
  };
  return make("div", { className: "copyable" }, make("label", {}, label, box), button("Copy", copy), status);
}
