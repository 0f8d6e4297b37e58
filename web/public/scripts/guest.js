// <bionomic-figure> in another site's page, where a shadow tree keeps the two sets of styles apart.

import { make } from "./dom.js";
import { FigureElement } from "./element.js";
import { once } from "./engine.js";
import { fetchFile, fileUrl } from "./site.js";

const FONT_FACE = /@font-face[^}]*}/g;

/**
 * A constructed sheet is shared, and passes a strict policy. Safari before 16.4 has none.
 * @param {string} css
 * @returns {(tree: Document | ShadowRoot) => void} Gives a tree these styles.
 */
function styler(css) {
  if (!document.adoptedStyleSheets) return (tree) => (tree instanceof Document ? tree.head : tree).append(make("style", {}, css));
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(css);
  return (tree) => (tree.adoptedStyleSheets = [...tree.adoptedStyleSheets, sheet]);
}

const loadStyles = once(async () => {
  const response = await fetchFile("guest.css").catch((cause) => {
    throw new Error("The book’s file guest.css is missing, or its host does not let this site load it.", { cause });
  });
  const css = await response.text();
  // Fonts count only when the document itself declares them. Their names are ours alone.
  const fonts = (css.match(FONT_FACE) ?? []).join("").replace(/url\((.*?)\)/g, (_, path) => `url("${fileUrl(path)}")`);
  styler(fonts)(document);
  return styler(css.replace(FONT_FACE, ""));
});

class GuestFigure extends FigureElement {
  container = make("div", { className: "guest scripted", lang: "en-GB" });
  #tree = this.attachShadow({ mode: "open" });
  #style = once(async () => (await loadStyles())(this.#tree));

  constructor() {
    super();
    this.#tree.append(this.container);
  }

  styled() {
    return this.#style();
  }
}

if (!customElements.get("bionomic-figure")) customElements.define("bionomic-figure", GuestFigure);
