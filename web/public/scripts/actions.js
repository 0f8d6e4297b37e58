// What the buttons under a figure do.

import { showData, toCsv } from "./data.js";
import { download } from "./dom.js";
import { toPng, toSvg } from "./images.js";
import { modelFragment } from "./links.js";
import { showShare } from "./share.js";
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
  share: showShare,
  data: showData,
  png: saving("png", toPng),
  svg: saving("svg", toSvg),
  csv: saving("csv", toCsv),
  lab(figure, handle) {
    const link = pageUrl("lab");
    link.hash = modelFragment(handle.modelText() ?? "");
    // An embedded figure leaves its host's page where it is.
    if (figure.shadowRoot || parent !== window) open(link, "_blank", "noopener");
    else location.assign(link);
  },
};
