import { gzipSync } from "node:zlib";
import { allSettled } from "../support/browser.js";
import { host } from "../support/course.js";
import { expect, figureOn, test } from "../support/fixtures.js";

const COMPILER_TEXT = /CompileError|WebAssembly\.|magic word|@\+\d|Failed to/;
const DAMAGE = {
  missing: [() => null, /is missing/],
  "cut short": [(body) => body.subarray(0, body.length >> 1), /was cut short/],
  "a web page": [() => "\n<!doctype html><title>Sign in</title>", /came as a web page/],
  "compressed twice": [(body) => gzipSync(body), /came compressed/],
  empty: [() => Buffer.alloc(0), /is empty/],
};

/** Only the browser's own notes of a failed request may be in the console. */
function forgiveRequests(faults) {
  expect(faults.splice(0).filter((fault) => !/Failed to load|CORS policy|Service Worker|preloaded/.test(fault))).toEqual([]);
}

for (const [kind, [spoil, cause]] of Object.entries(DAMAGE)) {
  test(`a wasm that is ${kind} is named so by figures, exercises, the paper check and the Lab`, async ({ page, another, faults }) => {
    const { url } = await another({ edit: (path, body) => (path.endsWith(".wasm") ? spoil(body) : body) });
    await page.goto(`${url}stage-structure/`);
    const parts = await page.locator("bionomic-figure, .attempt, .paper-check").all();
    expect(parts.length).toBeGreaterThan(10);
    for (const part of parts) await expect(part.locator(".problem")).toContainText(cause);
    await expect(page.locator(".attempt").first()).toContainText("Answers cannot be checked");
    await expect(page.locator(".claim").first()).toBeVisible();
    await expect(page.locator("main")).not.toContainText(COMPILER_TEXT);
    await page.goto(`${url}lab/`);
    await expect(page.locator(".desk .remark")).toContainText(cause);
    forgiveRequests(faults);
  });
}

test("the paper check says so when only its own wasm fails", async ({ page, another, faults }) => {
  const { url } = await another({ edit: (path, body) => (/bionomic-engine.*\.wasm/.test(path) ? body.subarray(0, 5000) : body) });
  await page.goto(`${url}tax/`);
  await expect(page.locator(".paper-check .problem")).toContainText(/when the page was built.*cut short/);
  await figureOn(page, "tax-fishery").ready();
  forgiveRequests(faults);
});

test("a missing script, a policy against wasm and a browser without it are each named", async ({ page, another, site, faults }) => {
  const scriptless = await another({ edit: (path, body) => (/^engine.*\.js$/.test(path) ? null : body) });
  await page.goto(`${scriptless.url}embed/?figure=tax-hopf`);
  await expect(page.getByRole("alert")).toContainText("The script that starts");
  forgiveRequests(faults);
  const strict = await another({ headers: { "content-security-policy": "default-src 'self'" } });
  await page.goto(`${strict.url}embed/?figure=tax-hopf`);
  await expect(page.getByRole("alert")).toContainText("security policy forbids");
  await page.addInitScript(() => delete window.WebAssembly);
  await page.goto(`${site.url}embed/?figure=tax-hopf`);
  await expect(page.getByRole("alert")).toContainText("turned off");
});

test("embed.js from a host with no CORS header shows its figures in frames, and says why", async ({ page, site, another, faults }) => {
  await host(page, another, `<script src="${site.url}embed.js"></script>
    <bionomic-figure figure="primer-yield" params="E=20, r=1"></bionomic-figure>
    <bionomic-figure figure="lab-paths" model="x' = k - x; par k = 2"></bionomic-figure>`);
  await allSettled(page);
  const [first, second] = await page.locator("bionomic-figure").all();
  const detail = (element) => () => element.evaluate(({ detail }) => detail);
  await expect(first.getByRole("note")).toContainText("Access-Control-Allow-Origin");
  await expect(first.frameLocator("iframe").locator("canvas").first()).toBeVisible();
  await expect.poll(detail(first)).toMatchObject({ params: { E: 20, r: 1 }, problems: [] });
  await expect.poll(detail(second)).toMatchObject({ params: { k: 2 }, problems: [] });
  await first.evaluate((element) => element.set({ E: 30 }));
  await expect.poll(detail(first)).toMatchObject({ params: { E: 30, r: 1 } });
  await first.evaluate((element) => element.setAttribute("params", "E=5"));
  await expect.poll(detail(first)).toMatchObject({ params: { E: 5 } });
  forgiveRequests(faults);
});

test("embed.js without its scripts says so, and a Lab element without a model says that", async ({ page, another, faults }) => {
  const headers = { "access-control-allow-origin": "*" };
  const bare = await another({ headers, edit: (path, body) => (path === "embed.js" ? body : null) });
  await host(page, another, `<script type="module" src="${bare.url}embed.js"></script><bionomic-figure figure="tax-hopf"></bionomic-figure>`);
  await expect(page.getByRole("alert")).toContainText("scripts could not be loaded");
  const book = await another({ headers });
  await host(page, another, `<script src="${book.url}embed.js"></script><bionomic-figure figure="lab-map"></bionomic-figure>`);
  await expect(page.getByRole("alert")).toContainText("model is missing");
  forgiveRequests(faults);
});
