// A lesson that came in a link lives in the fragment, so a link to one of its parts must not replace that.

import { wholeLesson } from "../links.js";
import { anchorIn } from "./link.js";

/** @param {string} hash */
const withoutAnchor = (hash) => hash.replace(/^#at=[^&]*&/, "#").replace(/&at=[^&]*/, "");

/**
 * @param {import("./source.js").Source} source
 * @returns {() => void} Goes to the place that the address names.
 */
export function wireAnchors({ origin }) {
  const arrived = withoutAnchor(location.hash);
  /** @type {(id: string, query: Iterable<string[]>) => string} */
  const link = (id, query) => {
    const address = new URL(location.href);
    for (const key of [...address.searchParams.keys()]) if (key.startsWith(`${id}.`)) address.searchParams.delete(key);
    for (const [key, value] of query) address.searchParams.set(key, value);
    address.hash = origin === "link" ? `${arrived}&at=${encodeURIComponent(id)}` : id;
    return address.href;
  };
  // A shared link must not hand on the sharer's own numbers.
  wholeLesson.link = (id, query) => {
    const address = new URL(link(id, query));
    address.searchParams.delete("student");
    return address.href;
  };
  /** @param {string} hash */
  const named = (hash) => new URLSearchParams(`id=${hash.slice(1)}`).get("id") ?? "";
  const arrive = () => document.getElementById(anchorIn(location.hash) ?? named(location.hash))?.scrollIntoView({ behavior: "instant" });

  /** @param {MouseEvent} event */
  const follow = (event) => {
    const anchor = event.target instanceof Element ? event.target.closest('a[href^="#"], a[href^="?"]') : null;
    if (!(anchor instanceof HTMLAnchorElement) || event.defaultPrevented || event.button > 1) return;
    const isPhrase = anchor.getAttribute("href")?.startsWith("?");
    const opensElsewhere = event.button === 1 || event.ctrlKey || event.metaKey || event.shiftKey;
    if (origin !== "link" && !isPhrase) return;
    event.preventDefault();
    const id = named(anchor.hash);
    const address = link(id, new URLSearchParams(isPhrase || opensElsewhere ? anchor.search : location.search));
    if (opensElsewhere) return void open(address, "_blank", "noopener");
    const target = document.getElementById(id);
    history.pushState(null, "", address);
    target?.scrollIntoView();
    if (target && !target.hasAttribute("tabindex")) target.tabIndex = -1;
    target?.focus({ preventScroll: true });
  };
  addEventListener("click", follow);
  addEventListener("auxclick", follow);
  addEventListener("hashchange", () => {
    const isAnother = /(^#|&)(z|text)=/.test(location.hash) && withoutAnchor(location.hash) !== arrived;
    if (isAnother) location.reload();
  });
  return arrive;
}
