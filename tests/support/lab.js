// The Lab, as a reader handles it.

import { expect, figureOn } from "./fixtures.js";

export const box = (page) => page.getByRole("textbox", { name: "The model’s text" });
export const button = (within, name) => within.getByRole("button", { name, exact: true });
export const panel = (page, id) => page.locator(`[data-panel="${id}"]`);
export const shown = (page, id, name) => expect.poll(() => figureOn(page, id).value(name));
export const startFrom = (page, starter) => page.getByRole("combobox", { name: "Start from a model" }).selectOption(starter);
export const pick = (page, name, text) => page.locator("input[type=file]").setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(text) });

/** A link in version 1 of the format. */
export const linkTo = (model) => `lab/#${new URLSearchParams({ v: 1, model })}`;

export const textIn = async (page) => (await page.locator(".editor .cm-line").allTextContents()).join("\n");
export const typed = (page) => expect.poll(() => textIn(page));

/** A figure's link and the address of its embed. */
export async function shared(page, id) {
  await button(figureOn(page, id).root, "Share").click();
  const link = await page.getByRole("textbox", { name: "Link" }).inputValue();
  const code = await page.getByRole("textbox", { name: "Embed code" }).inputValue();
  await page.keyboard.press("Escape");
  return { link, embed: /src="(.*?)"/.exec(code)[1].replaceAll("&amp;", "&") };
}

/** In a browser that has never seen the book. */
export async function elsewhere(page, address) {
  const other = await page.context().browser().newPage();
  page.on("close", () => other.close());
  await other.goto(address);
  return other;
}
