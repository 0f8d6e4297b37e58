// Installs the service worker, and says when it has fetched a new release.

import { button, make } from "./dom.js";
import { fileUrl } from "./site.js";

/** Fetching the whole book waits until the page has had the network to itself. */
const DELAY = 2500;

function install() {
  const { serviceWorker } = navigator;
  let isControlled = serviceWorker.controller !== null;
  serviceWorker.addEventListener("controllerchange", () => {
    const notice = make("p", { className: "edition", role: "status" }, "A new edition of the book is ready. ", button("Reload", () => location.reload()));
    if (isControlled && !document.querySelector(".edition")) document.querySelector("main")?.append(notice);
    isControlled = true;
  });
  return serviceWorker.register(fileUrl("service-worker.js"), { updateViaCache: "none" });
}

export function wireOffline() {
  // A site that is being edited has no release, and neither has the single file.
  if (!document.querySelector("meta[name=release]")) return;
  // Where a browser allows no service worker, the book still works online.
  setTimeout(() => Promise.resolve().then(install).catch(() => {}), DELAY);
}
