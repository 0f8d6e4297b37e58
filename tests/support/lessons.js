import { readFileSync } from "node:fs";
import { allSettled } from "./browser.js";

export const SAMPLE = readFileSync(new URL("../samples/lesson-1.md", import.meta.url), "utf8");

export const lessonPath = (text, query = "") => `lesson/${query}#${new URLSearchParams({ v: 1, text })}`;

/** Waits until the lesson is compiled, and every figure has finished. */
export async function lessonSettled(page) {
  await page.locator(".lesson:is([data-state=ready], [data-state=error])").waitFor();
  await allSettled(page);
}
