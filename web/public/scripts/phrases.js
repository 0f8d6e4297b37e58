// Phrases in the text that set a figure. Each is an ordinary link to the figure as set.

import { settingsIn } from "./address.js";
import { FigureElement } from "./element.js";

const back = Object.assign(document.createElement("button"), { className: "back", textContent: "Back to the text" });

/** @type {AbortController | undefined} */
let offer;

/**
 * Offers the way back for as long as the phrase is out of sight.
 * @param {HTMLElement} phrase
 */
function offerWayBack(phrase) {
  offer?.abort();
  offer = new AbortController();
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
  });
}

/** @param {MouseEvent} event */
function follow(event) {
  const phrase = event.target instanceof Element ? event.target.closest("a.sets") : null;
  if (!(phrase instanceof HTMLAnchorElement) || event.ctrlKey || event.metaKey || event.shiftKey) return;
  const figure = document.getElementById(phrase.hash.slice(1));
  if (!(figure instanceof FigureElement)) return;
  event.preventDefault();

  const { top, bottom, height } = (figure.querySelector(".pictures") ?? figure).getBoundingClientRect();
  const jumps = phrase.hasAttribute("data-jump");
  const inView = Math.min(bottom, innerHeight) - Math.max(top, 0) > 0.8 * Math.min(height, innerHeight);
  figure.open(settingsIn(phrase.search, figure.id), { gliding: !jumps });
  if (inView && !jumps) return;
  figure.scrollIntoView({ block: figure.offsetHeight < innerHeight && !jumps ? "nearest" : "start" });
  const pressedByKey = event.detail === 0;
  if (pressedByKey) figure.querySelector("input")?.focus({ preventScroll: true });
  offerWayBack(phrase);
}

export function wirePhrases() {
  document.addEventListener("click", follow);
}
