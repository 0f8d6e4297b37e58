// What Safari 16 lacks, with Chromium made to lack it too.

import { expect, figureOn, test } from "../support/fixtures.js";

test("with no URLSearchParams.size, a link still sets its figure", async ({ page, open }) => {
  await page.addInitScript(() => delete URLSearchParams.prototype.size);
  await open("primer/?primer-yield.E=20");
  expect(await figureOn(page, "primer-yield").setting("E")).toBe(20);
});

test("the styles have the prefixes that Safari needs", async ({ page, site }) => {
  await page.goto(`${site.url}glossary/`);
  const css = await page.evaluate(async () => (await fetch(document.styleSheets[0].href)).text());
  for (const property of ["box-decoration-break", "text-size-adjust", "user-select"]) expect(css).toContain(`-webkit-${property}:`);
});

test("with no popovers, a meaning is hidden until its term is pressed", async ({ page, another }) => {
  const { url } = await another({ edit: (path, body) => (path.endsWith(".html") ? String(body).replaceAll(" popover>", ">") : body) });
  await page.addInitScript(() => ["popover", "showPopover", "hidePopover"].forEach((name) => delete HTMLElement.prototype[name]));
  await page.goto(`${url}stage-structure/`);
  const [terms, shown] = [page.locator("button.term:visible"), page.locator(".meaning:visible")];
  await expect(shown).toHaveCount(0);
  await terms.first().click();
  await expect(shown).toHaveId(await terms.first().getAttribute("popovertarget"));
  await expect(shown).toBeInViewport({ ratio: 1 });
  await page.keyboard.press("Tab");
  await expect(shown.getByRole("link", { name: "Glossary" })).toBeFocused();
  await page.keyboard.press("Escape");
  await expect(shown).toHaveCount(0);
  await expect(terms.first()).toBeFocused();

  await terms.nth(1).click();
  await shown.locator("b").click();
  await expect(shown).toHaveCount(1);
  await page.mouse.click(5, 450);
  await expect(shown).toHaveCount(0);
});

test("a touch that the browser ignores still closes a meaning, and the menu", async ({ page, site }) => {
  await page.goto(`${site.url}stage-structure/`);
  for (const [opener, opened] of [["button.term:visible", ".meaning:visible"], [".menu summary", ".menu ul:visible"]]) {
    await page.locator(opener).first().click();
    await expect(page.locator(opened)).toHaveCount(1);
    // Only a real pointer sets off the browser's own dismissal.
    await page.locator("h1").dispatchEvent("pointerdown");
    await expect(page.locator(opened)).toHaveCount(0);
  }
});
