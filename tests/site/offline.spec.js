import { execFileSync } from "node:child_process";
import { appendFileSync, cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { allSettled } from "../support/browser.js";
import { expect, figureOn, test } from "../support/fixtures.js";
import { DIST } from "../support/server.js";

test.use({ serviceWorkers: "allow" });

const controlled = (page) => page.waitForFunction(() => navigator.serviceWorker.controller !== null, null, { timeout: 60_000 });
const isNew = (page, path) => page.evaluate(async (path) => (await (await fetch(path)).text()).includes("second edition"), path);

test("after one visit, every chapter and the Lab work with the server gone", async ({ page, another }) => {
  const book = await another();
  await page.goto(book.url);
  await controlled(page);
  await book.close();
  await page.goto(`${book.url}tax/?tax-hopf.tau=0.6#tax-hopf`);
  await allSettled(page);
  await expect(figureOn(page, "tax-hopf").root.locator(".verdict")).toHaveAttribute("data-verdict", "stable");
  await expect(page.locator(".tally")).toContainText("in your browser");
  await page.goto(`${book.url}lab/index.html`);
  await figureOn(page, "lab-economy").ready();
});

test("a new release is taken whole, and an open page keeps the old one", async ({ page, context, another }, { outputDir }) => {
  cpSync(DIST, outputDir, { recursive: true });
  for (const path of ["book.css", "scripts/share.js"]) appendFileSync(join(outputDir, path), "/* second edition */");
  execFileSync("node", ["web/build/offline.js", outputDir]);
  let isUploaded = () => false;
  const book = await another({ edit: (path, body) => (body && isUploaded(path) ? readFileSync(join(outputDir, path)) : body) });
  await page.goto(`${book.url}glossary/`);
  await controlled(page);
  const update = () =>
    page.evaluate(async () => {
      const { installing } = await (await navigator.serviceWorker.getRegistration()).update();
      return new Promise((resolve) => (installing.onstatechange = () => ["activated", "redundant"].includes(installing.state) && resolve(installing.state)));
    });

  isUploaded = (path) => path !== "scripts/share.js";
  expect(await update()).toBe("redundant");
  isUploaded = () => true;
  expect(await update()).toBe("activated");
  await expect(page.getByText("A new edition")).toBeVisible();
  const fresh = await context.newPage();
  await fresh.goto(`${book.url}glossary/`);
  for (const path of ["../book.css", "../scripts/share.js"]) expect([await isNew(page, path), await isNew(fresh, path)]).toEqual([false, true]);
  await Promise.all([page.waitForEvent("load"), page.getByRole("button", { name: "Reload" }).click()]);
  expect(await isNew(page, "../book.css")).toBe(true);
});
