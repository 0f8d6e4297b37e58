// A short run in Firefox and WebKit. The other tests run only in Chromium.

import { writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { test as base, expect } from "@playwright/test";
import { startEngine } from "../support/engines/index.js";
import { SQUARE, lessonWith } from "../support/exports.js";
import { FIGURES, PAGES, paintedCanvases } from "../support/fixtures.js";
import { SAMPLE, lessonPath } from "../support/lessons.js";
import { DIST, serve } from "../support/server.js";

const PATIENTLY = { timeout: 90_000, intervals: [200] };
const CORS = { "access-control-allow-origin": "*" };

const figuresOn = (path) => ({ "": 1, "lab/": 5 })[path] ?? FIGURES.filter(({ chapter }) => `${chapter}/` === path).length;

/** Runs in each page, before its own scripts, since WebKit's driver does not pass on the console. */
function recordFaults() {
  const faults = (window.faults = []);
  addEventListener("error", ({ message, error, target }) => faults.push(message ? `${message}\n${error?.stack}` : `${target.src ?? target.href} did not load`), true);
  addEventListener("unhandledrejection", ({ reason }) => faults.push(String(reason)));
  console.error = console.warn = (...words) => faults.push(words.join(" "));
}

/** Runs in the page. An equation sits in the middle of its line, or, if it is too long, scrolls from its start. */
function misplacedEquations() {
  for (const fold of document.querySelectorAll("article details")) fold.open = true;
  return ["40rem", "12rem"].flatMap((width) => {
    document.documentElement.style.setProperty("--column", width);
    const isMisplaced = (math) => {
      const [line, first, last] = [math.parentElement, math.firstElementChild, math.lastElementChild].map((part) => part.getBoundingClientRect());
      const spare = Math.max(0, line.width - (last.right - first.left));
      return Math.abs(first.left - line.left - spare / 2) > 10;
    };
    return [...document.querySelectorAll(".scrolls math")].filter(isMisplaced).map((math) => `${math.textContent}, in ${width}`);
  });
}

const watched = (html) => String(html).replace("<head>", `<head><script>(${recordFaults})()</script>`);
/** A page with no release installs no service worker, which would hide the page's own requests. */
const online = (path, body) => (body && path.endsWith(".html") ? watched(body).replace('<meta name="release"', '<meta name="edition"') : body);
const coursePage = (html) => (path) => (path === "index.html" ? watched(`<!doctype html><head><link rel="icon" href="data:,"></head>${html}`) : null);

const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  host: async ({}, use) => {
    const started = [];
    await use(async (options) => started[started.push(await serve({ edit: online, ...options })) - 1]);
    await Promise.all(started.map((server) => server.close()));
  },
});

for (const engine of ["Firefox", "WebKit"]) {
  test.describe(engine, () => {
    // WebKit traps in wasm on a rare load: see docs/browsers.md. A test that needs its second try is listed as flaky.
    test.describe.configure({ mode: "default", retries: engine === "WebKit" ? 1 : 0 });
    test.skip(engine === "WebKit" && process.platform !== "linux", "WebKitGTK runs only on Linux.");

    /** @type {import("../support/engines/index.js").Tab} */
    let tab;
    test.beforeAll(async () => (tab = await startEngine(engine)));
    test.afterAll(() => tab?.close());
    test.afterEach(async () => {
      const faults = await tab.run(() => window.faults);
      await open("about:blank");
      expect(faults).toEqual([]);
    });

    const eventually = (script, argument) => expect.poll(() => tab.run(script, argument), PATIENTLY);
    const figuresAreReady = (count) =>
      eventually(() => [...document.querySelectorAll("bionomic-figure")].map(({ dataset }) => dataset.state)).toEqual(Array(count).fill("ready"));
    const unpainted = async () =>
      tab.run(new Function(`return [...document.querySelectorAll("bionomic-figure")].filter((figure) => {
        const canvases = (${paintedCanvases})(figure);
        return canvases.length === 0 || canvases.includes(false);
      }).map((figure) => figure.getAttribute("figure"))`));
    const detail = (id) => tab.run((id) => document.querySelector(`[figure="${id}"]`).detail, id);

    /** WebKit's driver may return before the page has loaded. */
    async function open(address) {
      await tab.open(address);
      await eventually(() => document.readyState).toBe("complete");
    }

    /** Clicks with the mouse, `share` of the way across. */
    async function click(selector, share = 0.5) {
      const [x, y] = await tab.run(([selector, share]) => {
        const element = document.querySelector(selector);
        element.scrollIntoView({ block: "center", behavior: "instant" });
        const { left, top, width, height } = element.getBoundingClientRect();
        return [left + share * width, top + height / 2].map(Math.round);
      }, [selector, share]);
      await tab.pointAndClick(x, y);
    }

    for (const path of PAGES) {
      test(`/${path} draws every figure and equation, and fetches each wasm once`, async ({ host }) => {
        const modules = [];
        const { url } = await host({ edit: (path, body) => (path.endsWith(".wasm") && modules.push(path), online(path, body)) });
        await open(url + path);
        await figuresAreReady(figuresOn(path));
        await expect.poll(unpainted, PATIENTLY).toEqual([]);
        expect(modules).toEqual([...new Set(modules)]);
        expect(await tab.run(() => document.documentElement.scrollWidth <= innerWidth)).toBe(true);
        expect(await tab.run(misplacedEquations)).toEqual([]);
      });
    }

    test("a slider moves its figure and the address, and that address restores it", async ({ host }) => {
      await open(`${(await host()).url}primer/`);
      await figuresAreReady(figuresOn("primer/"));
      const before = await detail("primer-yield");
      await click("#primer-yield input[type=range][name=E]", 0.7);
      await eventually(() => location.search).toMatch(/^\?primer-yield\.E=[\d.]+$/);
      const moved = await detail("primer-yield");
      expect(moved.params.E).toBeGreaterThan(2 * before.params.E);
      expect(moved.results).not.toEqual(before.results);

      const address = await tab.run(() => location.href);
      await open("about:blank");
      await open(address);
      await figuresAreReady(figuresOn("primer/"));
      expect(await detail("primer-yield")).toEqual(moved);
    });

    test("a term is underlined, opens, and closes at a click elsewhere", async ({ host }) => {
      await open(`${(await host()).url}stage-structure/`);
      await figuresAreReady(figuresOn("stage-structure/"));
      const openMeanings = () => [...document.querySelectorAll(".meaning")].filter((meaning) => meaning.offsetHeight > 0).length;
      expect(await tab.run(() => getComputedStyle(document.querySelector("button.term")).textDecorationLine)).toBe("underline");
      await click("button.term");
      await eventually(openMeanings).toBe(1);
      await click("h1");
      await eventually(openMeanings).toBe(0);
    });

    test("a frame and an element draw on another origin", async ({ host }) => {
      const book = await host({ headers: CORS });
      const course = await host({
        edit: coursePage(`<script>onmessage = ({ data }) => data.subject === "bionomic.change" && (window.heard = data)</script>
          <iframe sandbox="allow-scripts allow-same-origin" width="700" height="500" src="${book.url}embed/?figure=primer-yield&r=0.8&K=1500"></iframe>
          <script type="module" src="${book.url}embed.js"></script><bionomic-figure figure="tax-hopf" params="tau=0.6"></bionomic-figure>`),
      });
      await open(course.url);
      await figuresAreReady(1);
      await expect.poll(unpainted, PATIENTLY).toEqual([]);
      expect(await detail("tax-hopf")).toMatchObject({ params: { tau: 0.6 }, verdict: "stable" });
      await eventually(() => window.heard?.results.MSY ?? 0).toBeCloseTo(300, 6);
    });

    test("the Lab reads a typed model", async ({ host }) => {
      await open(`${(await host()).url}lab/`);
      await figuresAreReady(figuresOn("lab/"));
      await tab.run(() => (location.hash = "model=x'%3Dz-x"));
      await eventually(() => document.querySelector("#faults").textContent).toContain("Line 1");
      await click("#faults .quiet");
      await tab.type("3");
      await eventually(() => document.querySelector("#lab-paths")?.detail?.results.x_end ?? 0).toBeCloseTo(3, 4);
      expect(await tab.run(() => document.querySelector(".reading math").textContent)).toMatch(/^x.*=.*3.*x$/);
    });

    test("a lesson opens from its link, and in the editor", async ({ host }) => {
      const book = await host({ edit: (path, body) => (body && path.endsWith(".html") ? watched(body) : body) });
      for (const folder of ["lesson/", "write/"]) {
        await open(book.url + lessonPath(SAMPLE).replace("lesson/", folder));
        await eventually(() => document.querySelector("#lesson-run .caption")?.textContent ?? "").toContain("ends at 300 tonnes");
        await figuresAreReady(2);
      }
    });

    test("a lesson in one file works from a disk", async () => {
      const bionomic = await (await import(pathToFileURL(`${DIST}/bionomic.js`))).load();
      const lesson = await bionomic.lesson(lessonWith("![A square](square.svg)"));
      const path = test.info().outputPath("lesson.html");
      writeFileSync(path, await lesson.toHtml({ images: new Map([["square.svg", Buffer.from(SQUARE)]]) }));
      await open(`${pathToFileURL(path)}?student=ab123`);
      // Its policy allows no script but its own, so this one cannot come first.
      await tab.run(recordFaults);
      await eventually(() => document.querySelector(".student")?.textContent ?? "").toContain("ab123");
      await figuresAreReady(1);
      expect(await unpainted()).toEqual([]);
      expect(await tab.run(() => document.querySelector(".lesson img").naturalWidth)).toBe(2);
      await click("[data-action=share]");
      await eventually(() => document.querySelector("dialog iframe")?.height ?? "640").not.toBe("640");
    });

    test("with the server gone, an address without its slash still opens", async ({ host }) => {
      const book = await host({ edit: (path, body) => (body && path.endsWith(".html") ? watched(body) : body) });
      await open(`${book.url}glossary/`);
      await eventually(() => document.querySelector(".offline")?.textContent ?? "").toContain("works offline");
      await book.close();
      await open(`${book.url}embed?figure=lab-paths#v=1&model=x'%3D7-x`);
      await eventually(() => document.querySelector("bionomic-figure")?.detail?.results.x_end ?? 0).toBeCloseTo(7, 4);
    });
  });
}
