// The image files that a teacher has chosen. They are held only while the page is open.

import { button, make } from "../dom.js";
import { showDialog } from "./dialog.js";

/** @typedef {{ bytes: Uint8Array, source: string }} Held `source` is a `data:` address. In a `blob:` one, an SVG's script would be of our origin. */

/** @type {Record<string, string | undefined>} */
const TYPES = { png: "png", jpg: "jpeg", jpeg: "jpeg", gif: "gif", webp: "webp", svg: "svg+xml" };
const MOST_BYTES = 5_000_000;
/** In the text, an image counts towards the lesson's limit and lengthens its link. */
const MOST_INLINE = 30_000;

/** @type {Map<string, Held>} */
const held = new Map();

/** @param {string} name */
const typeOf = (name) => TYPES[name.split(".").at(-1)?.toLowerCase() ?? ""];

/**
 * A file's name, as it can stand in Markdown. An address goes by its last part.
 * @param {string} address
 */
function keyOf(address) {
  const name = new URLSearchParams(`name=${address.split("/").at(-1)?.replace(/[&+]/g, "-")}`).get("name") ?? "";
  return name.normalize().replace(/[^\p{L}\p{N}._-]+/gu, "-");
}

/** @param {File} file */
export const isImage = (file) => typeOf(file.name) !== undefined;

/** @param {string} address */
export const isHeld = (address) => held.has(keyOf(address));

/** @type {(name: string, address?: string) => string} */
export const imageBlock = (name, address = name) => `![${name.replace(/\.\w+$/, "").replace(/[-_]/g, " ")}](${address})`;

/**
 * @param {File} file
 * @returns {Promise<string>} The name by which the text knows it.
 */
export async function hold(file) {
  if (!isImage(file)) throw new Error("An image must be PNG, JPEG, GIF, WebP or SVG.");
  if (file.size > MOST_BYTES) throw new Error(`It has ${Math.ceil(file.size / 1000)} kB, and an image may have ${MOST_BYTES / 1000} kB.`);
  const bytes = new Uint8Array(await file.arrayBuffer());
  const reader = new FileReader();
  await new Promise((onload, onerror) => Object.assign(reader, { onload, onerror }).readAsDataURL(new Blob([bytes], { type: `image/${typeOf(file.name)}` })));
  const source = String(reader.result);
  const unshown = new Error("It is damaged, or else this site’s security policy forbids images from a data: address.");
  await new Promise((onload, reject) => make("img", { onload, onerror: () => reject(unshown), src: source }));
  held.set(keyOf(file.name), { bytes, source });
  return keyOf(file.name);
}

/**
 * The bytes of those that are held, by their addresses in the text.
 * @param {string[]} addresses
 */
export function bytesOf(addresses) {
  return new Map(addresses.flatMap((address) => {
    const image = held.get(keyOf(address));
    return image ? [[address, image.bytes]] : [];
  }));
}

/** @param {HTMLElement} root */
export function showImages(root) {
  for (const image of root.querySelectorAll("img[data-image]")) {
    const source = held.get(keyOf(image.getAttribute("data-image") ?? ""))?.source;
    if (source && image.getAttribute("src") !== source) image.setAttribute("src", source);
  }
}

/** @param {{ choose: () => void, insert: (block: string) => void }} page */
export function showAlbum({ choose, insert }) {
  /** @type {(words: string, act: () => void) => HTMLElement} */
  const closing = (words, act) =>
    button(words, () => {
      dialog.close();
      act();
    });
  const rows = [...held].map(([name, { bytes, source }]) => {
    const inline = bytes.length <= MOST_INLINE ? closing("Put it in the text", () => insert(imageBlock(name, source))) : "";
    return make("li", {}, make("b", {}, name), closing("Insert by name", () => insert(imageBlock(name))), inline);
  });
  const dialog = showDialog(
    "Images",
    make("p", {}, "Choose image files, or drop them on the page. The preview and the exports have them until you close this page. A link and a .md file do not."),
    make("p", {}, `One of up to ${MOST_INLINE / 1000} kB can instead be put in the text, and then goes wherever that does.`),
    make("ul", { className: "offers" }, ...rows),
    closing("Choose images…", choose),
  );
}
