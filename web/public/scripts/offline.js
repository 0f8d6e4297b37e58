// Installs the service worker, and says when it has saved the book or fetched a new release.

import { button, make } from "./dom.js";
import { fileUrl } from "./site.js";

/** Fetching the whole book waits until the page has had the network to itself. */
const DELAY = 2500;

const needsLessons = () => document.body.matches(".lesson-page, .write-page");

/** @param {boolean} isSaved */
function tell(isSaved) {
  // A teacher's file is no part of a release.
  const isFromFile = needsLessons() && new URLSearchParams(location.search).has("src");
  const saved = needsLessons()
    ? `The book is saved in this browser with its pages for lessons, and works offline.${isFromFile ? " This lesson’s own file still needs a connection." : ""}`
    : "The book is saved in this browser, and works offline. Its pages for lessons are saved once you open one.";
  const failed = `${needsLessons() ? "This page" : "The book"} could not be saved for use offline: a file did not arrive, or the browser is out of room. The next page will try again.`;
  for (const earlier of document.querySelectorAll(".colophon .offline, .brand + .saved")) earlier.remove();
  document.querySelector(".colophon")?.append(make("p", { className: "offline" }, isSaved ? saved : failed));
  if (isSaved && !isFromFile) document.querySelector(".brand")?.after(make("span", { className: "saved", title: saved }, "Saved for offline use"));
}

/** @param {ServiceWorker} worker It holds the book already. */
function finish(worker) {
  if (!needsLessons()) return tell(true);
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = ({ data }) => tell(data);
  worker.postMessage("save lessons", [port2]);
}

async function install() {
  const { serviceWorker } = navigator;
  let isControlled = serviceWorker.controller !== null;
  serviceWorker.addEventListener("controllerchange", () => {
    const notice = make("p", { className: "edition", role: "status" }, "A new edition of the book is ready. ", button("Reload", () => location.reload()));
    if (isControlled && !document.querySelector(".edition")) document.querySelector("main")?.append(notice);
    // The last release may have been unable to fetch its files for lessons, once the host had dropped them.
    if (isControlled && serviceWorker.controller) finish(serviceWorker.controller);
    isControlled = true;
  });
  const { active, waiting, installing } = await serviceWorker.register(fileUrl("service-worker.js"), { updateViaCache: "none" });
  // A worker becomes active only once it holds every file of the book.
  if (active) return finish(active);
  const worker = waiting ?? installing;
  worker?.addEventListener("statechange", function heard() {
    if (!["activated", "redundant"].includes(worker.state)) return;
    worker.removeEventListener("statechange", heard);
    if (worker.state === "activated") finish(worker);
    else tell(false);
  });
}

export function wireOffline() {
  // A site that is being edited has no release, and neither has the single file.
  if (!document.querySelector("meta[name=release]")) return;
  // Where a browser allows no service worker, the book still works online.
  setTimeout(() => install().catch(() => {}), DELAY);
}
