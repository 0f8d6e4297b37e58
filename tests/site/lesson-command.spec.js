// `bionomic lesson`, from a folder laid out as the npm package is.

import { spawn, spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, readdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { unzipSync } from "fflate";
import { SQUARE, lessonWith } from "../support/exports.js";
import { expect, figureOn, test } from "../support/fixtures.js";
import { DIST } from "../support/server.js";

test.describe.configure({ mode: "default" });

let top;
let cwd;
const command = (args) => [join(top, "package/serve.js"), "lesson", ...args];
const run = (...args) => spawnSync(process.execPath, command(args), { cwd, encoding: "utf8" });
const read = (name) => readFileSync(join(cwd, name), "utf8");
const has = (name) => existsSync(join(cwd, name));

function put(files) {
  for (const [name, data] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), data);
  }
}

test.beforeAll(() => {
  top = mkdtempSync(join(tmpdir(), "bionomic-command-"));
  for (const part of [DIST, "web/npm"]) cpSync(part, join(top, "package"), { recursive: true });
});
test.beforeEach(() => (cwd = mkdtempSync(join(top, "work-"))));
test.afterAll(() => rmSync(top, { recursive: true }));

test("it builds a site, with the files of the lesson's own folder and no others", async ({ page, another }) => {
  const links = "![A square](art/my%20square.svg) [a](catch.csv) [b](../private.txt) [c](.env) [d](way-out.txt) [e](%2e%2e/private.txt) ![far](https://example.invalid/a.png)";
  put({ "course/week3.md": lessonWith(links), "course/art/my square.svg": SQUARE, "course/catch.csv": "1,2", "course/.env": "x", "course/unused.txt": "x", "private.txt": "x" });
  symlinkSync(join(cwd, "private.txt"), join(cwd, "course/way-out.txt"));
  const { status, stderr } = run("course/week3.md", "--out", "public/week3", "--book", "https://example.invalid/book");
  expect(status, stderr).toBe(0);
  expect(stderr).toMatch(/^course\/week3.md:\d+:\d+: warning: An image from another site/m);
  for (const address of ["../private.txt", ".env", "way-out.txt"]) expect(stderr).toContain(`“${address}” is not copied`);
  expect(readdirSync(join(cwd, "public"))).toEqual(["week3"]);
  expect(readdirSync(join(cwd, "public/week3")).sort()).toEqual([".bionomic-lesson.json", "art", "bionomic", "catch.csv", "embed", "index.html", "week3.md"]);
  expect(read("public/week3/art/my square.svg")).toBe(SQUARE);

  const { url } = await another({ edit: (_path, _body, address) => readFileSync(join(cwd, "public/week3", decodeURIComponent(address))) });
  await page.goto(url);
  await figureOn(page, "lesson-run").ready();
  await expect(page.locator(".brand")).toHaveAttribute("href", "https://example.invalid/book/");
});

test("it writes the other four forms", () => {
  put({ "week3.md": lessonWith() });
  const { status, stderr } = run("week3.md", "--html", "a.html", "--scorm", "b.zip", "--moodle", "c.xml", "--qti", "d.zip", "--variants", "4");
  expect(status, stderr).toBe(0);
  expect(read("a.html")).toContain("<title>Week 3</title>");
  expect(read("c.xml").match(/<question type="numerical"/g)).toHaveLength(4);
  for (const name of ["b.zip", "d.zip"]) expect(unzipSync(readFileSync(join(cwd, name)))).toHaveProperty(["imsmanifest.xml"]);
});

test("a fault is printed at its place, and nothing is written", () => {
  put({ "week3.md": "One\n\nTwo {{nothing}}\n", "words.md": "Only words." });
  expect(run("week3.md", "--out", "site", "--html", "a.html")).toMatchObject({ status: 1, stderr: expect.stringMatching(/^week3\.md:3:\d+: \S/) });
  expect(run("words.md", "--out", "site", "--moodle", "a.xml")).toMatchObject({ status: 1, stderr: expect.stringContaining("no exercise") });
  expect(readdirSync(cwd).sort()).toEqual(["week3.md", "words.md"]);
});

test("a mistaken command is told why", () => {
  put({ "a.md": "Words.", "folder/b.md": "Words.", "a.docx": "PK\x03\x04\0\0 and so on, for long enough to be no kind of text" });
  const cases = [
    ["", "name the lesson"],
    ["a.md", "--out site"],
    ["a.md site", "one lesson at a time"],
    ["gone.md --out site", "no file named “gone.md”"],
    ["gone.md --out site --watch", "no file named “gone.md”"],
    ["folder --out site", "is a folder"],
    ["a.docx --out site", "not a plain text file"],
    ["a.md --out a.docx", "needs a folder"],
    ["a.md --html a.md", "looks like a lesson"],
    ["a.md --html folder", "is a folder"],
    ["a.md --html x --scorm x", "named twice"],
    ["a.md --out site --book example.org", "must be whole"],
    ["a.md --qti x.zip --variants many", "from 1 to 500"],
    ["a.md --out site --port 1", "--watch"],
    ["a.md --output site", "--output"],
  ];
  for (const [line, words] of cases) expect(run(...line.split(" ").filter(Boolean)), line).toMatchObject({ status: 1, stderr: expect.stringContaining(words) });
  expect(readdirSync(cwd).sort()).toEqual(["a.docx", "a.md", "folder"]);
});

test("it replaces and removes only what it wrote", () => {
  put({ "a.md": "![A](a.svg) ![B](art/b.svg)", "a.svg": SQUARE, "art/b.svg": SQUARE, "site/index.html": "mine", "site/notes.txt": "mine" });
  expect(run("a.md", "--out", "site")).toMatchObject({ status: 1, stderr: expect.stringMatching(/index\.html.*--force/s) });
  expect(readdirSync(join(cwd, "site")).sort()).toEqual(["index.html", "notes.txt"]);
  expect(run("a.md", "--out", "site", "--force").stdout).toMatch(/Replaced your site.index\.html/);
  put({ "a.md": "No pictures.", "site/a.svg": "redrawn" });
  expect(run("a.md", "--out", "site").status).toBe(0);
  expect([read("site/a.svg"), read("site/notes.txt"), has("site/art")]).toEqual(["redrawn", "mine", false]);
  expect(read("site/index.html")).toContain("No pictures.");
});

test("it builds into the lesson's own folder, and leaves the sources as they are", () => {
  const text = `\uFEFF${lessonWith("![A](a.svg)").replaceAll("\n", "\r\n")}`;
  put({ "week-3.md": text, "a.svg": SQUARE });
  expect(run("week-3.md", "--out", ".", "--force").status).toBe(0);
  expect(read("week-3.md")).toBe(text);
  expect(run("week-3.md", "--html", "a.svg").stderr).toContain("one of the lesson’s own files");
  put({ "week-3.md": "---\ntitle: Another\n---\nNo pictures." });
  expect(run("week-3.md", "--out", ".").status).toBe(0);
  expect([read("a.svg"), has("week-3.md")]).toEqual([SQUARE, true]);
});

test("the first release's record still tells its files", () => {
  put({ "a.md": "Words.", "site/index.html": "abc", "site/old.txt": "abc", "site/.bionomic-lesson.json": readFileSync("tests/samples/lesson-folder-1.json") });
  expect(run("a.md", "--out", "site").status).toBe(0);
  expect([has("site/old.txt"), read("site/index.html").includes("Words.")]).toEqual([false, true]);
});

test("--watch serves each save, and the last good one after a fault", async ({ request }) => {
  put({ "a.md": "First ![A](a.svg)" });
  const child = spawn(process.execPath, command(["a.md", "--out", "site", "--watch", "--port", "0"]), { cwd });
  let said = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (data) => (said += data));
  try {
    await expect.poll(() => said).toContain("Built");
    const [url] = /http\S+/.exec(said);
    const served = async (name = "") => (await request.get(url + name)).text();
    expect(await served()).toContain("First");
    put({ "a.svg": SQUARE });
    await expect.poll(() => served("a.svg")).toBe(SQUARE);
    for (const word of ["Second", "Third"]) {
      put({ "a.md~": word });
      renameSync(join(cwd, "a.md~"), join(cwd, "a.md"));
      await expect.poll(served).toContain(word);
    }
    put({ "a.md": "{{nothing}}" });
    await expect.poll(() => said).toContain("a.md:1:");
    expect(await served()).toContain("Third");
    put({ "a.md": "Fourth" });
    await expect.poll(served).toContain("Fourth");
    for (const name of [".bionomic-lesson.json", "..%2Fa.md"]) expect((await request.get(url + name)).status()).toBe(404);
  } finally {
    child.kill();
  }
});
