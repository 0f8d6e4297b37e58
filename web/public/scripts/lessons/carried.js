// The images and files beside a lesson, as its compiled HTML names them. The compiler escapes every < and " of the
// lesson's own, so whatever these patterns find is the compiler's.

import { escapeMarkup } from "../dom.js";

const IMAGE = /<img src="(?!data:)([^"]*)" alt="([^"]*)">/g;
const LINK = /<a href="(?![#?]|https?:|mailto:)([^"]*)">(.*?)<\/a>/gis;
/** @type {Record<string, string>} */
const SIGNS = { "&amp;": "&", "&lt;": "<", "&gt;": ">", "&quot;": '"' };

/** @param {string} markup */
export const unescapeMarkup = (markup) => markup.replace(/&(amp|lt|gt|quot);/g, (name) => SIGNS[name]);

/** @param {string} html */
export function addressesIn(html) {
  const [images, links] = [IMAGE, LINK].map((pattern) => [...new Set([...html.matchAll(pattern)].map(([, address]) => unescapeMarkup(address)))]);
  return { images, links };
}

/**
 * @typedef {object} Absent The addresses that an export could not carry. Only their words are shown.
 * @property {string[]} images
 * @property {string[]} links
 */

/**
 * @param {string} html
 * @param {Absent} absent
 * @param {Map<string, string>} inlined The `data:` address of each image that the page itself holds.
 */
export function withCarried(html, absent, inlined) {
  /** @type {(whole: string, address: string, words: string) => string} */
  const image = (whole, address, words) => {
    if (absent.images.includes(unescapeMarkup(address))) return `[Image${words && `: ${words}`}]`;
    const data = inlined.get(unescapeMarkup(address));
    return data ? `<img src="${escapeMarkup(data)}" alt="${words}" data-address="${address}">` : whole;
  };
  return html.replace(IMAGE, image).replace(LINK, (whole, address, words) => (absent.links.includes(unescapeMarkup(address)) ? words : whole));
}

/**
 * For the HTML that an exported page compiles afresh. It takes the images from the page as that was written.
 * @param {Absent} absent
 * @returns {(html: string) => string}
 */
export function carrier(absent) {
  const images = [...document.querySelectorAll("img[data-address]")];
  const inlined = new Map(images.map((image) => [image.getAttribute("data-address") ?? "", image.getAttribute("src") ?? ""]));
  return (html) => withCarried(html, absent, inlined);
}
