// The lesson editor, as a teacher handles it.

import { expect } from "./fixtures.js";

export const box = (page) => page.getByRole("textbox", { name: "The lesson’s text" });
export const press = (within, name) => within.getByRole("button", { name, exact: true }).click();
export const previewIs = (page, state) => expect(page.locator(".writing")).toHaveAttribute("data-preview", state, { timeout: 40_000 });
export const linkTo = (text, page = "write") => `${page}/#${new URLSearchParams({ v: 1, text })}`;

export async function choose(page, menu, command) {
  await press(page, menu);
  await press(page.locator(".commands:visible"), command);
}

/** Replaces the whole text, as a paste would. */
export async function retype(page, text) {
  await box(page).focus();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
}

export async function typeAtEnd(page, text) {
  await box(page).focus();
  await page.keyboard.press("ControlOrMeta+End");
  await page.keyboard.insertText(text);
}

/** The text of every lesson in the browser's storage. */
export const keptTexts = (page) =>
  page.evaluate(() => Object.entries(localStorage).filter(([key]) => key.startsWith("bionomic.lessons.v1.")).map(([, entry]) => JSON.parse(entry).text));
