// The bundle's entry. It lies at its address in the site, so that tsc finds it from the shipped scripts.

/** @typedef {import("../editor.js").Editor} Editor */
/** @typedef {import("../notes.js").Note} Note */
/** @typedef {import("../names.js").Name} Name */

export { createEditor } from "../editor.js";
