import { execFileSync, execSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { unzipSync } from "fflate";
import { allSettled } from "../support/browser.js";
import { expect, figureOn, saved, test } from "../support/fixtures.js";
import { DIST } from "../support/server.js";

test.describe.configure({ mode: "default" });

let folder;
const packed = (extension) => join(folder, readdirSync(folder).find((name) => name.endsWith(extension)));

test.beforeAll(() => {
  folder = mkdtempSync(join(tmpdir(), "bionomic-packages-"));
  execFileSync("node", ["web/build/package.js", DIST, folder]);
});
test.afterAll(() => rmSync(folder, { recursive: true }));

test("the zip is a whole site", async ({ page, another }) => {
  const files = unzipSync(readFileSync(packed(".zip")));
  const { url } = await another({ edit: (_path, _body, address) => files[address] });
  await page.goto(`${url}embed/?figure=tax-map`);
  await figureOn(page, "tax-map").ready();
});

test("the single file works from file://, and fetches nothing", async ({ page }) => {
  const [book, others] = [pathToFileURL(packed(".html")).href, []];
  page.on("request", (request) => /^(data:|blob:)/.test(request.url()) || request.url().startsWith(book) || others.push(request.url()));
  await page.goto(book);
  await figureOn(page, "stage-structure-fishery").ready();
  await expect(page.locator(".menu")).not.toContainText("Write a lesson");
  await expect(page.getByRole("button", { name: "Add to a lesson" })).toHaveCount(0);
  expect(readFileSync(packed(".html"), "utf8").match(/\?page=(write|lesson)\b/g)).toBeNull();
  await page.getByRole("link", { name: "The best tax removes waste" }).click();
  await page.waitForURL(/page=tax/);
  const figure = figureOn(page, "tax-hopf");
  await figure.ready();
  await expect(figure.root).toBeInViewport();
  await figure.slide("tau", 0.6);
  await expect(page).toHaveURL(/tau=0.6/);
  await page.reload();
  await allSettled(page);
  await expect(figure.root.locator(".verdict")).toHaveAttribute("data-verdict", "stable");
  await expect(page.locator(".tally")).toContainText("in your browser");
  expect(String(await saved(page, figure.root.getByRole("button", { name: "SVG" })))).toContain("@font-face");
  expect(String(await saved(page, figure.root.getByRole("button", { name: "CSV" })))).toContain("parameter,tau,0.6");
  await figure.root.getByRole("button", { name: "Share" }).click();
  await figureOn(page.frameLocator("dialog iframe"), "tax-hopf").ready();
  await page.keyboard.press("Escape");
  await figure.root.getByRole("button", { name: "Open in the Lab" }).click();
  await figureOn(page, "lab-paths").ready();
  expect(others).toEqual([]);
});

test("the tarball installs in an empty folder, computes in Node and serves the book", async ({ page }) => {
  const cwd = mkdtempSync(join(folder, "empty-"));
  writeFileSync(join(cwd, "package.json"), "{}");
  // On Windows, npm and npx are batch files, which only a shell can start.
  execSync(`npm install --offline --no-audit --no-fund "${packed(".tgz")}"`, { cwd });
  const script = 'import { load } from "bionomic"; console.log(JSON.stringify((await load()).results("primer", { r: 0.8, K: 1500 }).MSY))';
  expect(Number(execFileSync("node", ["--input-type=module", "-e", script], { cwd }))).toBeCloseTo(300, 6);

  expect(() => execSync("npx --offline bionomic --port many", { cwd, stdio: "pipe" })).toThrow(/--port must be/);
  writeFileSync(join(cwd, "week3.md"), "# Week 3\n\nSix sevens are {{6*7}}.");
  execSync("npx --offline bionomic lesson week3.md --out site", { cwd, stdio: "pipe" });
  expect(readFileSync(join(cwd, "site/index.html"), "utf8").replace(/<[^>]*>/g, "")).toContain("Six sevens are 42");
  const server = spawn(process.execPath, [join(cwd, "node_modules/bionomic/serve.js"), "--port", "0"]);
  try {
    const [url] = /http\S+/.exec(await once(server.stdout, "data"));
    await page.goto(`${url}primer?primer-yield.E=20`);
    await figureOn(page, "primer-yield").ready();
    expect(await figureOn(page, "primer-yield").setting("E")).toBe(20);
    expect((await page.request.get(`${url}..%2F..%2Fpackage.json`)).status()).toBe(404);
  } finally {
    server.kill();
  }
});
