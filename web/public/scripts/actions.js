// What the buttons under a figure do.

import { download, paired } from "./dom.js";
import { loadTools } from "./engine.js";
import { toPng, toSvg } from "./images.js";
import { chapterLink, embedLink, frameCode, homeLink, writeFragment } from "./links.js";
import { pageUrl } from "./site.js";

/** @typedef {(figure: import("./element.js").FigureElement, handle: import("./element.js").FigureHandle) => void | Promise<void>} Action */

/**
 * @param {string} extension
 * @param {(handle: import("./element.js").FigureHandle, container: Element) => Blob | Promise<Blob>} write
 * @returns {Action}
 */
function saving(extension, write) {
  return async (figure, handle) => download(`${figure.getAttribute("figure")}.${extension}`, await write(handle, figure.container));
}

/** @type {Record<string, Action>} */
export const ACTIONS = {
  share: async (figure) => (await loadTools()).showShare(figure, { chapterLink, embedLink, frameCode }),
  data: async (figure) => (await loadTools()).showData(figure),
  png: saving("png", toPng),
  svg: saving("svg", toSvg),
  csv: async (figure) => download(`${figure.getAttribute("figure")}.csv`, new Blob([(await loadTools()).toCsv(figure)], { type: "text/csv" })),
  lesson: async (figure, handle) => (await import("./lessons/adding.js")).offerBlock(figure, handle),
  lab(figure, handle) {
    const [model, ...pins] = handle.modelTexts();
    const rate = handle.discountRate();
    const lab = rate !== undefined && rate <= 1 ? JSON.stringify({ values: [["discount", String(rate)]] }) : null;
    const fields = { name: handle.summary().title, lab, model };
    const link = model ? Object.assign(pageUrl("lab"), { hash: writeFragment(fields, paired(pins)) }) : homeLink(figure, "lab");
    // An embedded figure, or a lesson's, leaves its page where it is.
    if (figure.shadowRoot || parent !== window || figure.closest(".lesson")) open(link, "_blank", "noopener");
    else location.assign(link);
  },
};
