// Runs before the first paint, to hasten it and so that a chosen theme never flashes.

document.documentElement.classList.add("scripted");

// Safari would download a preloaded wasm twice, so the download starts here, and site.js takes it over.
const wasm = document.currentScript?.dataset.wasm;
if (wasm) {
  const url = new URL(wasm, location.href).href;
  const response = fetch(url, { priority: "low" }).catch(() => undefined);
  Object.assign(globalThis, { bionomicDownloads: new Map([[url, response]]) });
}

// A solution may be opened, or a course system may speak, before progress.js arrives. It takes these over.
{
  /** @type {{ bionomicMissed?: Event[] }} */
  const holder = Object.assign(globalThis, { bionomicMissed: [] });
  for (const type of ["toggle", "bionomic-resume"]) addEventListener(type, (event) => holder.bionomicMissed?.push(event), true);
}

// A reader who starts at the top gets the first screen before the rest of the chapter is laid out.
const [arrival] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
if (arrival?.type === "navigate" && !location.hash && !document.hidden) {
  document.documentElement.classList.add("arriving");
  requestAnimationFrame(() => setTimeout(() => document.documentElement.classList.remove("arriving")));
}

try {
  // An embed follows its address, and not what its reader chose in the book.
  const query = new URLSearchParams(location.search);
  const theme = query.has("figure") ? query.get("theme") : localStorage.getItem("bionomic.theme.v1");
  if (theme === "light" || theme === "dark") document.documentElement.dataset.theme = theme;
} catch {
  // Storage is blocked, and the system's theme will do.
}
