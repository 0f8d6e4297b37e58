import { inRelease } from "../../web/public/scripts/site.js";
import { allSettled } from "../support/browser.js";
import { PAGES, expect, figureOn, test } from "../support/fixtures.js";
import { releaseIn, secondEdition } from "../support/release.js";

test.use({ serviceWorkers: "allow" });

const controlled = (page) => page.waitForFunction(() => navigator.serviceWorker.controller !== null, null, { timeout: 60_000 });
/** Whether the page's styles, and a script that it has yet to load, are the second edition's. */
const areNew = (page) =>
  page.evaluate(() => {
    const files = [document.styleSheets[0].href, new URL("actions.js", document.querySelector("script[type=module]").src)];
    return Promise.all(files.map(async (file) => (await (await fetch(file)).text()).includes("second edition")));
  });

test("after one visit, every chapter and the Lab work with the server gone", async ({ page, another }) => {
  const book = await another();
  await page.goto(book.url);
  await controlled(page);
  await book.close();
  await page.goto(`${book.url}tax/?tax-hopf.tau=0.6#tax-hopf`);
  await allSettled(page);
  await expect(figureOn(page, "tax-hopf").root.locator(".verdict")).toHaveAttribute("data-verdict", "stable");
  await expect(page.locator(".tally")).toContainText("in your browser");
  await page.keyboard.press("p");
  await expect(page.locator(".slide-bar")).toBeVisible();
  await page.goto(`${book.url}lab/index.html`);
  await figureOn(page, "lab-economy").ready();
});

test("offline, each page opens without its slash, and keeps its settings", async ({ page, another }) => {
  const book = await another();
  await page.goto(`${book.url}glossary/`);
  await controlled(page);
  await book.close();
  for (const path of [...PAGES.slice(1), "embed/"]) {
    await page.goto(`${book.url}${path.slice(0, -1)}?a=1`);
    expect(page.url().split("#")[0]).toBe(`${book.url}${path}?a=1`);
  }
  await page.goto(`${book.url}lab#v=1&model=x'%3D7-x`);
  await figureOn(page, "lab-paths").ready();
  expect(await figureOn(page, "lab-paths").value("x_end")).toBeCloseTo(7, 4);
});

test("the page says that the book is saved only once it is", async ({ page, another }) => {
  let isWhole = false;
  const book = await another({ edit: (path, body) => (isWhole || !path.endsWith("bionomic-web_bg.wasm") ? body : null) });
  const [sign, note] = [page.getByText("Saved for offline use", { exact: true }), page.locator(".colophon .offline")];
  await page.goto(`${book.url}glossary/`);
  await expect(note).toContainText("could not be saved");
  await expect(sign).toHaveCount(0);

  isWhole = true;
  await page.reload();
  await expect(sign).toBeInViewport({ timeout: 60_000 });
  await book.close();
  await page.setViewportSize({ width: 360, height: 740 });
  await page.goto(`${book.url}methods/`);
  await expect(note).toContainText("works offline");
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
});

test("a new release is taken whole, and an open page keeps the old one", async ({ page, context, another }, { outputDir }) => {
  const second = secondEdition(outputDir);
  let isUploaded = () => false;
  const book = await another({ edit: (path, body, address) => (isUploaded(path) ? second(address) : body) });
  await page.goto(`${book.url}glossary/`);
  await controlled(page);
  const update = () =>
    page.evaluate(async () => {
      const { installing } = await (await navigator.serviceWorker.getRegistration()).update();
      return new Promise((resolve) => (installing.onstatechange = () => ["activated", "redundant"].includes(installing.state) && resolve(installing.state)));
    });

  isUploaded = (path) => path !== "scripts/actions.js";
  expect(await update()).toBe("redundant");
  isUploaded = () => true;
  expect(await update()).toBe("activated");
  await expect(page.getByText("A new edition")).toBeVisible();
  const fresh = await context.newPage();
  await fresh.goto(`${book.url}glossary/`);
  expect([await areNew(page), await areNew(fresh)]).toEqual([[false, false], [true, true]]);
  await Promise.all([page.waitForEvent("load"), page.getByRole("button", { name: "Reload" }).click()]);
  expect(await areNew(page)).toEqual([true, true]);
});

test("the files for lessons are saved only for a reader who opens one, and then with each release", async ({ page, another }, { outputDir }) => {
  const second = secondEdition(outputDir);
  const asked = new Set();
  let [isWhole, isUploaded] = [false, false];
  const edit = (path, body, address) => {
    asked.add(path);
    const file = isUploaded ? second(address) : body;
    if (path === "methods/index.html") return String(file).replace('<body class="', '$&lesson-page ');
    return isWhole || path !== "fonts/lesson-math-bold.woff2" ? file : "damaged";
  };
  const book = await another({ edit });
  const note = page.locator(".colophon .offline");
  await page.goto(`${book.url}glossary/`);
  await expect(note).toContainText("works offline", { timeout: 60_000 });
  expect([...asked].filter((path) => /lesson|^write|press/.test(path))).toEqual([]);

  await page.goto(`${book.url}methods/`);
  await expect(note).toContainText("could not be saved");
  isWhole = true;
  await page.reload();
  await expect(note).toContainText("with its pages for lessons");

  await page.goto(`${book.url}glossary/`);
  await expect(note).toBeVisible();
  isUploaded = true;
  await page.evaluate(async () => void (await (await navigator.serviceWorker.getRegistration()).update()));
  await expect(page.getByText("A new edition")).toBeVisible({ timeout: 60_000 });
  await book.close();
  await page.reload();
  const files = ["lesson.css", "fonts/lesson-math-bold.woff2"].map((path) => book.url + inRelease(path, releaseIn(outputDir)));
  expect(await page.evaluate((urls) => Promise.all(urls.map(async (url) => (await fetch(url)).ok)), files)).toEqual([true, true]);
});
