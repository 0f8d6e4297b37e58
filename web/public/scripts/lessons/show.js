// Puts a compiled lesson into the page. What has not changed stays as it is, so figures keep their settings.

import { wireWideEquations } from "../contents.js";
import { FigureElement } from "../element.js";
import { wireExercises } from "../exercises.js";
import "../terms.js";

const IDENTITY = ["id", "label", "model", "spec", "params"];

/**
 * Each block's HTML as it was compiled, before any script changed it.
 * @type {WeakMap<Element, string>}
 */
const sources = new WeakMap();

/** @param {Element} block */
const figureIn = (block) => block.querySelector(":scope > bionomic-figure");

/**
 * A block with a figure is the same while the figure is, whatever its words.
 * @param {Element} block
 */
function keyOf(block) {
  const figure = figureIn(block);
  if (block.tagName === "ARTICLE") return "article";
  return figure ? JSON.stringify(IDENTITY.map((name) => figure.getAttribute(name))) : sources.get(block);
}

/**
 * @param {Element} block
 * @param {Element} wanted It has the same figure.
 */
function reword(block, wanted) {
  const [figure, other] = [block, wanted].map(figureIn);
  while (figure?.previousSibling) figure.previousSibling.remove();
  while (other?.previousSibling) block.prepend(other.previousSibling);
  figure?.querySelector("figcaption .caption")?.remove();
  figure?.querySelector("figcaption")?.append(...wanted.querySelectorAll("figcaption .caption"));
}

/**
 * A figure that starts afresh is short until it has its findings, which would jolt the page.
 * @param {Element} block
 */
function keepHeight(block) {
  const figure = figureIn(block);
  const earlier = figure && document.getElementById(figure.id);
  if (!(figure instanceof HTMLElement) || !earlier) return;
  figure.style.minHeight = `${earlier.offsetHeight}px`;
  figure.addEventListener("change", () => figure.style.removeProperty("min-height"), { once: true });
}

/**
 * @param {Element} shown
 * @param {Element | DocumentFragment} wanted
 * @param {boolean} mayKeep
 */
function match(shown, wanted, mayKeep) {
  const blocks = [...wanted.children];
  for (const block of blocks) sources.set(block, block.tagName === "ARTICLE" ? "" : block.outerHTML);
  const own = [...shown.children].filter((block) => sources.has(block));
  const keys = own.map(keyOf);
  let next = 0;
  const kept = blocks.map((block) => {
    const index = mayKeep ? keys.indexOf(keyOf(block), next) : -1;
    if (index >= 0) next = index + 1;
    else keepHeight(block);
    return own[index];
  });
  const staying = new Set(kept);
  for (const block of own) if (!staying.has(block)) block.remove();
  /** @type {Element | undefined} */
  let previous;
  for (const [index, block] of blocks.entries()) {
    const same = kept[index];
    if (!same) {
      if (block.tagName === "ARTICLE") for (const inner of block.children) sources.set(inner, inner.outerHTML);
      if (previous) previous.after(block);
      else shown.prepend(block);
    } else if (block.tagName === "ARTICLE") match(same, block, true);
    else if (sources.get(same) !== sources.get(block)) {
      sources.set(same, sources.get(block) ?? "");
      reword(same, block);
    }
    previous = same ?? block;
  }
}

/**
 * @param {HTMLElement} root The page's `.lesson`. At first it holds a notice, or the lesson as it was exported.
 * @param {import("./compiler.js").Compiled} compiled
 * @param {{ keepsProgress?: boolean }} [options]
 * @returns {FigureElement[]} All its figures.
 */
export function showLesson(root, compiled, options) {
  const { module } = compiled;
  if (!root.dataset.state) for (const block of root.querySelectorAll(":scope > *, :scope > article > *")) sources.set(block, "?");
  // An exercise and its figure must be of one module.
  const mayKeep = root.dataset.bionomicModule === module;
  root.dataset.bionomicModule = module;
  const template = document.createElement("template");
  template.innerHTML = compiled.html;
  match(root, template.content, mayKeep);
  root.dataset.state = compiled.isFinished ? "ready" : "computing";
  const figures = [...root.querySelectorAll("bionomic-figure")].filter((figure) => figure instanceof FigureElement);
  for (const figure of figures) figure.handle?.lead();
  wireExercises(options);
  wireWideEquations();
  return figures;
}
