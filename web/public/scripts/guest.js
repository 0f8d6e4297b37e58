// <bionomic-figure> in another site's page, where a shadow tree keeps the two sets of styles apart.

import { make } from "./dom.js";
import { FigureElement } from "./element.js";
import { once } from "./engine.js";
import { fetchFile, fileUrl } from "./site.js";

const FONT_FACE = /@font-face[^}]*}/g;
const sheet = new CSSStyleSheet();

const loadStyles = once(async () => {
  const css = await (await fetchFile("guest.css")).text();
  sheet.replaceSync(css.replace(FONT_FACE, ""));
  // Fonts count only when the document itself declares them. Their names are ours alone.
  const fonts = new CSSStyleSheet();
  fonts.replaceSync((css.match(FONT_FACE) ?? []).join("").replace(/url\((.*?)\)/g, (_, path) => `url("${fileUrl(path)}")`));
  document.adoptedStyleSheets = [...document.adoptedStyleSheets, fonts];
});

class GuestFigure extends FigureElement {
  container = make("div", { className: "guest scripted", lang: "en-GB" });

  constructor() {
    super();
    Object.assign(this.attachShadow({ mode: "open" }), { adoptedStyleSheets: [sheet] }).append(this.container);
  }

  styled() {
    return loadStyles();
  }
}

if (!customElements.get("bionomic-figure")) customElements.define("bionomic-figure", GuestFigure);
