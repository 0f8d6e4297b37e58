// The two small screens on which the book must work, and how to go through its slides.

import { expect } from "@playwright/test";

export const PROJECTOR = { viewport: { width: 1024, height: 768 }, reducedMotion: "reduce" };
export const PHONE = { viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true, reducedMotion: "reduce" };

/** Waits until what has been asked for is laid out and painted. */
export function painted(page) {
  return page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
}

/** Presents the open page, and yields each slide's figure in turn. */
export async function* slides(page) {
  const count = await page.locator("main bionomic-figure").count();
  await page.keyboard.press("p");
  await page.locator(".slide").press("Home");
  for (let number = 1; number <= count; number++) {
    await expect(page.locator(".slide-bar [role=status]")).toHaveText(`${number} of ${count}`);
    await painted(page);
    yield page.locator(".slide bionomic-figure");
    await page.keyboard.press("PageDown");
  }
}

/** Runs in the page: the names of those elements that are hidden, off the screen, or under something else. */
export function obscured(elements) {
  const isSeen = (element) => {
    const { left, top, right, bottom } = element.getBoundingClientRect();
    const corners = [left + 6, right - 6].flatMap((x) => [top + 4, bottom - 4].map((y) => [x, y]));
    return corners.every((at) => element.contains(document.elementFromPoint(...at)));
  };
  return elements.filter((element) => !isSeen(element)).map((element) => element.className || element.localName);
}
