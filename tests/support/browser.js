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
