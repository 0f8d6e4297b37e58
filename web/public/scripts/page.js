// Brings a page of the book to life. Its text is already there.

import { wireAddress } from "./address.js";
import { wireContents, wireWideEquations } from "./contents.js";
import { FigureElement, redrawFigures } from "./element.js";
import { wireExercises } from "./exercises.js";
import { wireOffline } from "./offline.js";
import { wirePaperCheck } from "./paper-check.js";
import { wirePhrases } from "./phrases.js";
import { wireSlides } from "./slides.js";
import { wireTheme } from "./theme.js";

/** Paper cannot be unfolded, so what a reader would open is printed open. Answers stay shut. */
function wirePrinting() {
  addEventListener("beforeprint", () => {
    const shut = [...document.querySelectorAll("details.working:not([open])")];
    for (const fold of shut) fold.setAttribute("open", "");
    addEventListener("afterprint", () => shut.forEach((fold) => fold.removeAttribute("open")), { once: true });
  });
}

customElements.define("bionomic-figure", FigureElement);
const figures = [...document.querySelectorAll("bionomic-figure")].filter((figure) => figure instanceof FigureElement);

if (document.querySelector(".lab")) import("./lab.js");
else if (!document.querySelector(".lesson")) wireAddress(figures, figures);
if (document.querySelector(".gallery")) import("./gallery.js");
wirePhrases();
wireContents();
wireWideEquations();
wireTheme(document.querySelector(".theme"), redrawFigures);
if (!document.querySelector(".lesson")) wireExercises();
wirePaperCheck();
wireSlides();
wirePrinting();
wireOffline();
