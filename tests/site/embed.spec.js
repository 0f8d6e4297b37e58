import AxeBuilder from "@axe-core/playwright";
import { allSettled, blockStorage } from "../support/browser.js";
import { LISTEN, host } from "../support/course.js";
import { expect, figureOn, paintedCanvases, test } from "../support/fixtures.js";

const SANDBOX = 'sandbox="allow-scripts allow-same-origin"';
const POLICY = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'";

test("three elements on a second origin share one engine, and keep their styles apart", async ({ page, another }) => {
  const book = await another({ headers: { "access-control-allow-origin": "*" } });
  const fetched = [];
  page.on("request", (request) => request.url().endsWith(".wasm") && fetched.push(request.url()));
  await host(page, another, `
    <style>html { font-size: 40px } body { letter-spacing: 9px; color: red } canvas, input { display: none !important }</style>
    <script type="module" src="${book.url}embed.js"></script><button>Ours</button>
    <bionomic-figure figure="primer-yield" params="E=20, r=1"></bionomic-figure>
    <bionomic-figure figure="tax-hopf" params="tau=0.6" theme="dark"></bionomic-figure>
    <bionomic-figure figure="cod-plane" ui="plot"></bionomic-figure>`);
  await allSettled(page);
  expect([fetched.length, page.workers().length]).toEqual([1, 1]);
  for (const element of await page.locator("bionomic-figure").all()) expect(await element.evaluate(paintedCanvases)).not.toContain(false);
  const figure = figureOn(page, "primer-yield");
  await expect(figure.root.locator(".sentence")).toHaveCSS("font-size", "17px");
  await expect(figure.root.locator(".sentence")).toHaveCSS("letter-spacing", "normal");
  await expect(page.getByRole("button", { name: "Ours" })).toHaveCSS("border-radius", "0px");
  await expect(figureOn(page, "cod-plane").slider("E")).toBeHidden();

  const changed = (name, value) =>
    figure.root.evaluate(
      (element, change) => new Promise((resolve) => [element.addEventListener("change", ({ detail }) => resolve(detail)), element.setAttribute(...change)]),
      [name, value],
    );
  expect(await changed("params", "r=0.8&K=1.5e+3")).toMatchObject({ params: { E: 10, K: 1500 }, results: { MSY: expect.closeTo(300, 6) }, problems: [] });
  expect(await changed("figure", "primer-quota")).toMatchObject({ figure: "primer-quota", params: { h: 80, r: 0.8 } });
});

test("embed.js also works as a classic script, on a model of the host's own", async ({ page, another }) => {
  const book = await another({ headers: { "access-control-allow-origin": "*" } });
  await host(page, another, `<script src="${book.url}embed.js"></script><bionomic-figure figure="lab-paths" model="x' = k - x; par k = 2" params="k=3"></bionomic-figure>`);
  await figureOn(page, "lab-paths").ready();
  expect(await figureOn(page, "lab-paths").value("x_end")).toBeCloseTo(3, 5);
});

test("the element is styled in a browser with no constructed style sheets", async ({ page, another }) => {
  const book = await another({ headers: { "access-control-allow-origin": "*" } });
  await page.addInitScript(() => [Document, ShadowRoot].forEach(({ prototype }) => delete prototype.adoptedStyleSheets));
  await host(page, another, `<script src="${book.url}embed.js"></script><bionomic-figure figure="primer-yield"></bionomic-figure>`);
  await figureOn(page, "primer-yield").ready();
  await expect(page.locator(".sentence")).toHaveCSS("font-size", "17px");
});

test("pictures are redrawn when their font comes late, without `loadingdone`", async ({ page, open }) => {
  let release;
  const held = new Promise((resolve) => (release = resolve));
  await page.addInitScript(() => document.fonts.addEventListener("loadingdone", (event) => event.stopImmediatePropagation()));
  await open("embed/?figure=primer-yield");
  const figure = figureOn(page, "primer-yield");
  const proper = await figure.pixels();
  await page.route("**/sans-400*", (route) => held.then(() => route.continue()));
  await page.reload({ waitUntil: "commit" });
  await figure.ready();
  expect(await figure.pixels()).not.toBe(proper);
  release();
  await expect.poll(figure.pixels).toBe(proper);
});

test("a bare, sandboxed frame of 600 × 400 works with storage blocked", async ({ page, site, another }) => {
  await page.addInitScript(blockStorage);
  await host(page, another, `<iframe ${SANDBOX} width="600" height="400" src="${site.url}embed/?figure=tax-fishery&tau=0.4"></iframe>`);
  const frame = page.frameLocator("iframe");
  const figure = figureOn(frame, "tax-fishery");
  await figure.ready();
  for (const part of [frame.locator("figcaption"), frame.locator("canvas").last(), figure.slider("tau")]) await expect(part).toBeInViewport({ ratio: 1 });
  await figure.slide("tau", 0.6);
  await expect(frame.getByRole("link", { name: "Chapter 3" })).toHaveAttribute("href", `${site.url}tax/?tax-fishery.tau=0.6#tax-fishery`);
  await frame.getByRole("button", { name: "All settings" }).click();
  for (const control of await frame.locator("button:visible, input[type=text]").all()) await control.click({ trial: true });
  expect(await frame.locator("html").evaluate((html) => html.scrollWidth <= html.clientWidth)).toBe(true);
});

test("a frame tells its height as it grows and shrinks, and obeys messages", async ({ page, site, another }) => {
  await host(page, another, `${LISTEN}<iframe ${SANDBOX} width="700" height="2000" src="${site.url}embed/?figure=primer-yield"></iframe>`);
  const figure = figureOn(page.frameLocator("iframe"), "primer-yield");
  await figure.ready();
  const resize = async () => JSON.parse(await page.evaluate(() => window.heard.findLast((message) => typeof message === "string")));
  const height = async () => (await resize()).height;
  const shut = await figure.root.evaluate(() => Math.ceil(document.body.getBoundingClientRect().height));
  await expect.poll(resize).toEqual({ subject: "lti.frameResize", height: shut });
  await figure.root.getByRole("button", { name: "All settings" }).click();
  await expect.poll(height).toBeGreaterThan(shut);
  await figure.root.getByRole("button", { name: "All settings" }).click();
  await expect.poll(height).toBe(shut);

  const last = () => page.evaluate(() => window.heard.findLast((message) => message.subject === "bionomic.change"));
  const send = (message) => page.evaluate((message) => frames[0].postMessage(message, "*"), message);
  await send({ subject: "bionomic.set", params: { r: 0.8 } });
  await send("not JSON");
  await send(JSON.stringify({ subject: "bionomic.set", params: { K: 1500, zeta: 1 } }));
  await expect.poll(last).toMatchObject({ params: { r: 0.8 }, results: { MSY: expect.closeTo(300, 6) }, problems: [expect.stringContaining("zeta")] });
});

test("what an address gets wrong is named as text, beside the valid choices", async ({ page, open }) => {
  for (const [query, message] of [
    ["figure=<img src=x>", /“<img src=x>”.*tax-hopf/],
    ["", /primer-yield/],
    ["figure=primer-yield&<b>=1&ui=plot", /“<b>”.*E, r/],
    ["figure=primer-yield&E=many&ui=plot", /“many”/],
    ["figure=primer-yield&ui=huge", /“huge”.*full, controls, plot/],
    ["figure=lab-paths", /model is missing/],
    ["figure=lab-map#v=1&model=", /model is missing/],
    ["figure=lab-paths#model=x'%3Dk-", /model cannot be read.*Line 1/],
    ["figure=lab-paths#v=9&model=x", /format “9”/],
  ]) {
    await open(`embed/?${query}`);
    await expect(page.getByRole("alert").filter({ hasText: message })).toBeVisible();
  }
});

test("the site runs under a strict Content-Security-Policy", async ({ page, another }) => {
  const { url } = await another({ headers: { "content-security-policy": POLICY } });
  for (const path of ["teach/", "embed/?figure=tax-map", "lab/", "cod/"]) {
    await page.goto(url + path);
    await allSettled(page);
    if (path !== "teach/") await expect(page.locator("bionomic-figure").first()).toHaveAttribute("data-state", "ready");
  }
  await expect(page.locator(".tally")).toContainText("in your browser");
  await page.getByRole("button", { name: "Share" }).first().click();
  await figureOn(page.frameLocator("dialog iframe"), "cod-fishery").ready();
});

test("Share gives a link and a frame that restore the figure exactly", async ({ page, open }) => {
  await open("cod/");
  const figure = figureOn(page, "cod-plane");
  await figure.slide("E", 33.3333333333333);
  const detail = (within) => figureOn(within, "cod-plane").root.evaluate((element) => element.detail);
  const [before, plot] = [await detail(page), await figure.pixels()];
  await figure.root.getByRole("button", { name: "Share" }).click();
  await page.getByLabel("Colours").selectOption("dark");
  await expect(page.getByRole("textbox", { name: "Embed code" })).toHaveValue(/^<iframe src=".*figure=cod-plane&amp;E=33\.3+&amp;theme=dark" title=/);
  await expect.poll(() => detail(page.frameLocator("dialog iframe")).catch(() => null)).toEqual(before);
  expect((await new AxeBuilder({ page }).include("dialog").exclude("iframe").analyze()).violations).toEqual([]);

  const link = await page.getByRole("textbox", { name: "Link" }).inputValue();
  await page.goto("about:blank");
  await page.goto(link);
  await figure.ready();
  expect(await detail(page)).toEqual(before);
  await expect.poll(figure.pixels).toBe(plot);
});

test("the gallery's code embeds its figure, with no axe violation", async ({ page, open, another }) => {
  await open("teach/");
  const code = page.locator("[data-embed=seasons-cap]");
  await expect(code).toContainText('data-external="1"');
  await host(page, another, await code.textContent());
  await figureOn(page.frameLocator("iframe"), "seasons-cap").ready();
  await open("embed/?figure=seasons-cap");
  expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
});
