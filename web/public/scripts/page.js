// Brings a page of the book to life. Its text is already there.

import { wireAddress } from "./address.js";
import { wireContents, wireWideEquations } from "./contents.js";
import { FigureElement, redrawFigures } from "./element.js";
import { request } from "./jobs.js";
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

// If the engine fails, the figures say so, and what was built into the page still reads.
for (const element of document.querySelectorAll("div.attempt")) {
  const mount = (/** @type {import("./engine.js").Engine} */ engine) => engine.mountExercise(/** @type {HTMLElement} */ (element));
  enqueue(element, { mount, fail: console.warn });
}
for (const element of document.querySelectorAll(".paper-check")) {
  const check = element.getAttribute("data-chapter") ?? "";
  const mount = () => request({ check }, ({ html, fault }) => (html ? (element.innerHTML = html) : console.warn(fault)));
  enqueue(element, { mount, fail: console.warn });
}
