// Brings a page of the book to life. Its text is already there.

import { wireAddress } from "./address.js";
import { wireContents, wireWideEquations } from "./contents.js";
import { FigureElement, redrawFigures } from "./element.js";
import { wirePhrases } from "./phrases.js";
import { enqueue } from "./queue.js";
import { wireTheme } from "./theme.js";

customElements.define("bionomic-figure", FigureElement);
const figures = [...document.querySelectorAll("bionomic-figure")].filter((figure) => figure instanceof FigureElement);

wireAddress(figures);
wirePhrases();
wireContents();
wireWideEquations();
wireTheme(document.querySelector(".theme"), redrawFigures);

/** @type {[selector: string, mount: "mountExercise" | "mountPaperCheck"][]} */
const PARTS = [
  [".attempt", "mountExercise"],
  [".paper-check", "mountPaperCheck"],
];
for (const [selector, mount] of PARTS) {
  for (const element of document.querySelectorAll(selector)) {
    // If the engine fails, the figures say so, and what was built into the page still reads.
    enqueue(element, { mount: (engine) => engine[mount](element), fail: console.warn });
  }
}
