// The preview's links, which must leave the editor and its address as they are.

import { wholeLesson } from "../links.js";
import { pageUrl } from "../site.js";
import { writeLessonFragment } from "./link.js";

/**
 * @param {HTMLElement} root
 * @param {() => string} shownText
 */
export function wirePreviewLinks(root, shownText) {
  let packed = { text: "", fragment: "" };
  // Share cannot wait for its link, so the text is packed as the hand comes near.
  const pack = () => {
    const text = shownText();
    if (text !== packed.text) writeLessonFragment(text).then((fragment) => (packed = { text, fragment }), () => {});
  };
  for (const type of ["pointerover", "focusin"]) root.addEventListener(type, pack);

  /** @type {(id: string, query: Iterable<string[]>) => string} */
  const link = (id, query) => {
    const text = shownText();
    const fragment = text === packed.text ? packed.fragment : new URLSearchParams({ v: "1", text });
    return Object.assign(pageUrl("lesson"), { search: String(new URLSearchParams([...query])), hash: `${fragment}&at=${encodeURIComponent(id)}` }).href;
  };
  wholeLesson.link = link;

  /** @param {MouseEvent} event */
  const follow = (event) => {
    const anchor = event.target instanceof Element ? event.target.closest(".lesson a[href], a.skip") : null;
    if (!(anchor instanceof HTMLAnchorElement) || anchor.target || event.defaultPrevented || event.button > 1) return;
    event.preventDefault();
    const [sign] = anchor.getAttribute("href") ?? "";
    if (sign !== "#" && sign !== "?") return void open(anchor.href, "_blank", "noopener");
    const id = new URLSearchParams(`id=${anchor.hash.slice(1)}`).get("id") ?? "";
    const opensElsewhere = event.button === 1 || event.ctrlKey || event.metaKey || event.shiftKey;
    if (opensElsewhere) return void open(link(id, new URLSearchParams(sign === "?" ? anchor.search : "")), "_blank", "noopener");
    const target = document.getElementById(id);
    target?.scrollIntoView();
    if (target && !target.hasAttribute("tabindex")) target.tabIndex = -1;
    target?.focus({ preventScroll: true });
  };
  addEventListener("click", follow);
  addEventListener("auxclick", follow);
}
