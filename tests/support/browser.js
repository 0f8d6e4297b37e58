/** Chromium heeds only the last such list, so this one repeats those of Playwright's that bear on a page. */
const DISABLED_FEATURES = [
  // Each new window would load these as web pages, which costs more than most tests do.
  ["WebUIOmniboxPopup", "WebUIOmniboxAimPopup"],
  ["AvoidUnnecessaryBeforeUnloadCheckSync", "DestroyProfileOnBrowserClose", "PaintHolding", "SuppressFullscreenFromUnfocusedView"],
  ["HttpsUpgrades", "HttpsFirstBalancedModeAutoEnable", "ThirdPartyStoragePartitioning", "AvoidCorsURLLoaderRestartOnRedirect"],
  ["LensOverlay", "MediaRouter", "OptimizationHints", "NetworkTimeServiceQuerying", "AimEnabled", "PreconnectToSearch"],
].flat();

/** `cargo xtask` finds Chromium, and names it in CHROMIUM. */
export const LAUNCH = {
  executablePath: process.env.CHROMIUM,
  args: ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic", `--disable-features=${DISABLED_FEATURES.join(",")}`],
};

/** Waits until every figure on the page has finished. */
export function allSettled(page) {
  return page.waitForFunction(() =>
    [...document.querySelectorAll("bionomic-figure")].every(({ dataset }) => ["ready", "error"].includes(dataset.state)),
  );
}

/** Runs in the page: storage throws, as it does in a frame whose cookies are refused. */
export function blockStorage() {
  for (const name of ["localStorage", "sessionStorage", "indexedDB", "caches"]) {
    Object.defineProperty(window, name, {
      get() {
        throw new DOMException("Access is denied.", "SecurityError");
      },
    });
  }
}
