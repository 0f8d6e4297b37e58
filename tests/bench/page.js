import { allSettled } from "../support/browser.js";

/** A chapter with nothing left to do: its figures and paper check are done, and it fetches no offline copy. */
export async function restingPage(browser, address, { workers = true } = {}) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 }, serviceWorkers: "block" });
  if (!workers) await page.addInitScript(() => delete window.Worker);
  await page.goto(address);
  await allSettled(page);
  await page.waitForFunction(() => document.querySelector(".tally")?.textContent.includes("in your browser") ?? true);
  return page;
}
