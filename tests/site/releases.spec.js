// A host that takes a new release, while browsers still hold files of the last one in their caches.

import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { readSite } from "../../web/build/files.js";
import { PAGES, expect, figureOn, test } from "../support/fixtures.js";
import { releaseIn, secondEdition } from "../support/release.js";
import { DIST } from "../support/server.js";

const CACHED = { "cache-control": "max-age=600", "access-control-allow-origin": "*" };
const FIXED = ["bionomic.js", "embed.js", "engine/bionomic-engine.js", "figures.json", "icon.svg", "package.json", "release.json", "renew.js", "scripts/guest.js", "service-worker.js"];
const FIRST = releaseIn(DIST);

test.describe.configure({ mode: "default" });

let folder;
let second;
test.beforeAll(() => {
  folder = mkdtempSync(join(tmpdir(), "bionomic-release-"));
  second = secondEdition(folder);
});
test.afterAll(() => rmSync(folder, { recursive: true }));

/** A host whose `publish` swaps the first release for the second. */
async function host(another) {
  let isPublished = false;
  const { url } = await another({ headers: CACHED, edit: (_, body, address) => (isPublished ? second(address) : body) });
  return { url, publish: () => (isPublished = true) };
}

const course = (another, html) => another({ edit: (path) => (path === "index.html" ? `<!doctype html><link rel="icon" href="data:,">${html()}` : null) });

/** The releases that the page's files have come from. */
const releasesUsed = (page) => page.evaluate(() => [...new Set(performance.getEntriesByType("resource").flatMap(({ name }) => name.match(/[0-9a-f]{16}/) ?? []))]);

/** The browser complains of each file that has gone. The reply has no CORS header, as on most hosts. */
function forgiveMissing(faults) {
  const others = faults.filter((fault) => !/404|CORS policy|ERR_FAILED|dynamically imported module/.test(fault));
  faults.splice(0, faults.length, ...others);
}

test("two releases share only the published addresses, and the few files that lead to the rest", async () => {
  const [one, other] = await Promise.all([DIST, folder].map(readSite));
  const shared = [...one.keys()].filter((path) => other.has(path) && !/\.(ts|txt)$/.test(path));
  expect(shared.sort()).toEqual([...FIXED, ...[...PAGES, "embed/", "guide/", "lesson/", "write/"].map((page) => `${page}index.html`)].sort());
  expect([...other].filter(([path, data]) => path.includes(FIRST) || data.includes(FIRST)).map(([path]) => path)).toEqual([]);
});

// eslint-disable-next-line no-empty-pattern -- Playwright reads a test's needs from this pattern.
test("a release that is made again, unchanged, is the same release", async ({}, { outputDir }) => {
  cpSync(DIST, outputDir, { recursive: true });
  execFileSync(process.execPath, ["web/build/offline.js", outputDir]);
  const [before, after] = await Promise.all([DIST, outputDir].map(readSite));
  expect([...after.keys()]).toEqual([...before.keys()]);
  expect([...after].filter(([path, data]) => !data.equals(before.get(path))).map(([path]) => path)).toEqual([]);
});

test("a new page takes nothing from the last release's cached files", async ({ page, another }) => {
  const book = await host(another);
  await page.goto(`${book.url}embed/?figure=primer-yield`);
  await figureOn(page, "primer-yield").ready();
  expect(await releasesUsed(page)).toEqual([FIRST]);
  book.publish();
  await page.goto(`${book.url}primer/`);
  await figureOn(page, "primer-yield").ready();
  expect(await releasesUsed(page)).toEqual([releaseIn(folder)]);
});

for (const [lacking, path, id] of [["styles and scripts", "primer/?primer-yield.E=20", "primer-yield"], ["wasm", "embed/?figure=cod-plane&E=20", "cod-plane"]]) {
  test(`a cached page that has lost its ${lacking} loads itself afresh, with its settings`, async ({ page, another, faults }) => {
    const book = await host(another);
    await page.goto(`${book.url}${lacking === "wasm" ? "embed/?figure=primer-yield" : "icon.svg"}`);
    if (lacking === "wasm") await figureOn(page, "primer-yield").ready();
    await page.evaluate(async (address) => void (await (await fetch(address)).text()), book.url + path);
    book.publish();
    await page.goto(book.url + path, { waitUntil: "commit" });
    await figureOn(page, id).ready();
    expect(await page.evaluate(() => performance.getEntriesByType("navigation")[0].type)).toBe("reload");
    expect(await figureOn(page, id).setting("E")).toBe(20);
    expect(await releasesUsed(page)).toEqual([releaseIn(folder)]);
    forgiveMissing(faults);
  });
}

test("a cached embed.js draws with the release that the host has now", async ({ page, another }) => {
  const book = await host(another);
  let id = "primer-yield";
  const { url } = await course(another, () => `<script type="module" src="${book.url}embed.js"></script><bionomic-figure figure="${id}"></bionomic-figure>`);
  await page.goto(url);
  await figureOn(page, id).ready();
  book.publish();
  id = "cod-plane";
  await page.goto(`${url}?again`);
  await figureOn(page, id).ready();
  expect(await releasesUsed(page)).toEqual([releaseIn(folder)]);
});

test("a cached bionomic.js refuses the next release's engine, and works when its page next loads", async ({ page, another, faults }) => {
  const book = await host(another);
  const { url } = await course(another, () => `<script type="module">import { load } from "${book.url}bionomic.js"; window.load = load</script>`);
  const yieldNow = () => page.evaluate(async () => (await window.load()).results("primer", {}).MSY);
  await page.goto(url);
  book.publish();
  const refreshed = page.waitForEvent("requestfinished", (request) => request.url().endsWith("/bionomic.js"));
  await expect(yieldNow()).rejects.toThrow();
  await refreshed;
  await expect(async () => {
    await page.reload();
    expect(await yieldNow()).toBeCloseTo(125, 6);
  }).toPass({ timeout: 60_000 });
  expect(await releasesUsed(page)).toEqual([releaseIn(folder)]);
  forgiveMissing(faults);
});
