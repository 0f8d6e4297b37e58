// A host drops one release's files when it takes the next. A page that has waited in a cache then finds them gone, so it
// loads itself afresh. Every release shares this script, which may therefore rely on no other.

{
  const nameplate = new URL("release.json", /** @type {HTMLScriptElement} */ (document.currentScript).src);
  const [arrival] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
  const own = document.querySelector("meta[name=release]")?.getAttribute("content");

  const renew = async () => {
    const { id } = await (await fetch(nameplate, { cache: "no-cache" })).json();
    if (id && id !== own) location.reload();
  };

  // Only once, in case the host itself has a stale page.
  if (own && arrival?.type !== "reload") {
    for (const type of ["error", "unhandledrejection", "bionomic-missing"]) addEventListener(type, () => renew().catch(() => {}), true);
  }
}
