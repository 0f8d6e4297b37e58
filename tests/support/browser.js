/** `cargo xtask` finds Chromium, and names it in CHROMIUM. */
export const LAUNCH = {
  executablePath: process.env.CHROMIUM,
  args: ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"],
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
