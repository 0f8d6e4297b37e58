// Installs the service worker, and says when it has saved the book or fetched a new release.

import { button, make } from "./dom.js";
import { fileUrl } from "./site.js";

/** Fetching the whole book waits until the page has had the network to itself. */
const DELAY = 2500;

/** @param {boolean} isSaved */
function tell(isSaved) {
  const words = isSaved
    ? "The whole book is saved in this browser, and works offline."
    : "The book could not be saved for use offline: a file did not arrive, or the browser is out of room. The next page will try again.";
  document.querySelector(".colophon")?.append(make("p", { className: "offline" }, words));
  if (isSaved) document.querySelector(".brand")?.after(make("span", { className: "saved", title: words }, "Saved for offline use"));
}

async function install() {
  const { serviceWorker } = navigator;
  let isControlled = serviceWorker.controller !== null;
  serviceWorker.addEventListener("controllerchange", () => {
    const notice = make("p", { className: "edition", role: "status" }, "A new edition of the book is ready. ", button("Reload", () => location.reload()));
    if (isControlled && !document.querySelector(".edition")) document.querySelector("main")?.append(notice);
    isControlled = true;
  });
  const { active, waiting, installing } = await serviceWorker.register(fileUrl("service-worker.js"), { updateViaCache: "none" });
  // A worker becomes active only once it holds every file.
  if (active) return tell(true);
  const worker = waiting ?? installing;
  worker?.addEventListener("statechange", function heard() {
    if (!["activated", "redundant"].includes(worker.state)) return;
    worker.removeEventListener("statechange", heard);
    tell(worker.state === "activated");
  });
}

export function wireOffline() {
  // A site that is being edited has no release, and neither has the single file.
  if (!document.querySelector("meta[name=release]")) return;
  // Where a browser allows no service worker, the book still works online.
  setTimeout(() => install().catch(() => {}), DELAY);
}
