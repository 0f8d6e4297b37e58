// Phrases in the text that set a figure. Each is an ordinary link to the figure as set.

import { isPin, settingsIn } from "./address.js";
import { FigureElement } from "./element.js";

const back = Object.assign(document.createElement("button"), { className: "back", textContent: "Back to the text" });

/** What a figure's sentence and the way back may need at the foot of the screen, in pixels. */
const FOOT = 180;

/** @type {AbortController | undefined} */
let offer;

/**
 * Offers the way back for as long as the phrase is out of sight. Until then, the sentence of the figure
 * that is `answering` stays on the screen with its pictures.
 * @param {HTMLElement} phrase
 * @param {Element} [answering]
 */
function offerWayBack(phrase, answering) {
  offer?.abort();
  offer = new AbortController();
  answering?.classList.add("answering");
  const watcher = new IntersectionObserver(([{ isIntersecting }]) => {
    if (!isIntersecting) document.querySelector("main")?.append(back);
    else if (back.isConnected) offer?.abort();
  });
  watcher.observe(phrase);
  const goBack = () => {
    phrase.focus({ preventScroll: true });
    phrase.scrollIntoView({ block: "center" });
  };
  back.addEventListener("click", goBack, { signal: offer.signal });
  offer.signal.addEventListener("abort", () => {
    watcher.disconnect();
    back.remove();
    answering?.classList.remove("answering");
  });
}

/** @param {MouseEvent} event */
function follow(event) {
  const phrase = event.target instanceof Element ? event.target.closest("a.sets") : null;
  if (!(phrase instanceof HTMLAnchorElement) || event.ctrlKey || event.metaKey || event.shiftKey) return;
  const figure = document.getElementById(phrase.hash.slice(1));
  if (!(figure instanceof FigureElement)) return;
  event.preventDefault();

  const pictures = figure.querySelector(".pictures") ?? figure;
  const [{ top, bottom }, sentence] = [pictures, figure.querySelector(".sentence") ?? figure].map((part) => part.getBoundingClientRect());
  const jumps = phrase.hasAttribute("data-jump");
  const pins = [...figure.changes].filter(isPin);
  figure.open([...settingsIn(phrase.search, figure.id), ...pins], { gliding: !jumps });
  // The sentence may grow by a line or two.
  if (top >= 0 && sentence.bottom < innerHeight - FOOT / 3 && !jumps) return offer?.abort();
  // First, since it changes the layout that the scroll aims at.
  offerWayBack(phrase, figure);
  const fitsWithCaption = bottom - figure.getBoundingClientRect().top + FOOT < innerHeight;
  const fitsWhole = figure.offsetHeight + FOOT / 2 < innerHeight;
  (jumps || fitsWithCaption ? figure : pictures).scrollIntoView({ block: fitsWhole && !jumps ? "nearest" : "start" });
  const pressedByKey = event.detail === 0;
  if (pressedByKey) figure.querySelector("input")?.focus({ preventScroll: true });
}

export function wirePhrases() {
  document.addEventListener("click", follow);
}
