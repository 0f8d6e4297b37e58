import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { pathToFileURL } from "node:url";
import AxeBuilder from "@axe-core/playwright";
import { strFromU8, unzipSync } from "fflate";
import { pathOf } from "../../web/public/scripts/lessons/export/beside.js";
import { inRelease } from "../../web/public/scripts/site.js";
import { SQUARE, answer, lessonWith, yieldAsked } from "../support/exports.js";
import { expect, figureOn, paintedCanvases, saved, test as base } from "../support/fixtures.js";
import { courseSystem } from "../support/lms.js";
import { DIST } from "../support/server.js";

const { id: RELEASE } = JSON.parse(readFileSync(`${DIST}/release.json`, "utf8"));
const CORE = inRelease("scripts/lessons/exports.js", RELEASE);
const bionomic = await (await import(pathToFileURL(`${DIST}/bionomic.js`))).load();

const test = base.extend({
  /** Exports in the browser, as the editor does. `images` holds texts. */
  make: async ({ page, site }, use) => {
    await use(async (id, text, { images = {}, ...options } = {}) => {
      await page.goto(`${site.url}glossary/`);
      const work = async ([core, id, text, images, options]) => {
        const given = new Map(Object.entries(images).map(([address, text]) => [address, new TextEncoder().encode(text)]));
        const { name, blob, notes } = await (await import(core)).EXPORTS.find((format) => format.id === id).make(text, { ...options, images: given });
        const url = await new Promise((resolve) => Object.assign(new FileReader(), { onload: ({ target }) => resolve(target.result) }).readAsDataURL(blob));
        return { name, notes, base64: url.split(",")[1] };
      };
      const { base64, ...made } = await page.evaluate(work, [site.url + CORE, id, text, images, options]);
      return { ...made, bytes: Buffer.from(base64, "base64") };
    });
  },

  /** Saves a page, and returns its address. The test fails if the page asks for anything else. */
  onDisk: async ({ page }, use, info) => {
    const others = [];
    await use((data) => {
      const path = info.outputPath("lesson.html");
      writeFileSync(path, data);
      const { href } = pathToFileURL(path);
      page.on("request", (request) => /^(data:|blob:)/.test(request.url()) || request.url().startsWith(href) || others.push(request.url()));
      return href;
    });
    expect(others).toEqual([]);
  },

  /** Serves a zip's files and no others. */
  host: async ({ another }, use) => {
    await use(async (bytes) => {
      const files = unzipSync(bytes);
      const { url } = await another({ edit: (_path, _body, address) => files[decodeURIComponent(address)] });
      return { files, url };
    });
  },
});

const ready = (page) => expect(page.locator(".lesson")).toHaveAttribute("data-state", "ready");
const imageWidths = (page) => page.locator(".lesson img").evaluateAll((images) => Promise.all(images.map((image) => image.decode().then(() => image.naturalWidth))));

test("one HTML file works from a disk, and asks for nothing", async ({ page, make, onDisk }) => {
  const { name, bytes, notes } = await make("html", lessonWith("![A square](my%20square.svg) ![A map](map.png)"), { images: { "my%20square.svg": SQUARE } });
  expect(name).toBe("week-3.html");
  expect(notes).toEqual([expect.stringContaining("“map.png” is not in the export"), expect.stringContaining("address is not known")]);
  await page.goto(`${onDisk(bytes)}?student=ab123`);
  await ready(page);
  const figure = figureOn(page, "lesson-run");
  await figure.ready();
  expect(await figure.root.evaluate(paintedCanvases)).not.toContain(false);
  expect(page.workers().length).toBeGreaterThan(0);
  expect(await imageWidths(page)).toEqual([2]);
  await expect(page.locator("article")).toContainText("[Image: A map]");
  await expect(page.locator(".foreign")).toContainText("not part of the book");
  expect((await new AxeBuilder({ page }).setLegacyMode().analyze()).violations).toEqual([]);

  await page.getByRole("link", { name: "a quota of 100" }).click();
  await expect.poll(() => figure.setting("h")).toBe(100);
  await figure.ready();
  expect(String(await saved(page, figure.root.getByRole("button", { name: "SVG" })))).toContain("@font-face");
  expect(String(await saved(page, figure.root.getByRole("button", { name: "PNG" })))).toContain("PNG");
  expect(String(await saved(page, figure.root.getByRole("button", { name: "CSV" })))).toContain("parameter,h,100");
  await expect(figure.root.getByRole("button", { name: /Lab|lesson/ })).toHaveCount(0);
  await figure.root.getByRole("button", { name: "Share" }).click();
  await figureOn(page.frameLocator("dialog iframe"), "lesson-run").ready();
  await page.keyboard.press("Escape");

  const asked = await yieldAsked(page);
  expect(asked).toMatchObject((await bionomic.lesson(lessonWith())).questions({ student: "ab123" })[0].params);
  await answer(page, asked.answer);
  await expect(page.locator(".attempt")).toHaveAttribute("data-solved");
  await page.getByRole("button", { name: "Try with other numbers" }).click();
  await expect.poll(() => yieldAsked(page)).not.toEqual(asked);
  await page.getByLabel("Your student ID").fill("cd456");
  await page.getByRole("button", { name: "Get my numbers" }).click();
  await expect(page.locator(".student")).toContainText("“cd456”");
  await figure.ready();
  await page.getByRole("button", { name: "Present" }).click();
  await expect(page.locator("html")).toHaveClass(/presenting/);
});

test("an export reads with no script", async ({ browser, onDisk }) => {
  const page = await browser.newPage({ javaScriptEnabled: false });
  await page.goto(onDisk(await (await bionomic.lesson(lessonWith())).toHtml()));
  await expect(page.locator("article")).toContainText("It can bear 125 tonnes");
  await expect(page.locator(".findings .sentence")).not.toBeEmpty();
  await expect(page.locator(".task")).toBeVisible();
  await page.close();
});

const TITLE = "</title><script>window.ran = 1</script> $& $` \"'";
const PROSE = "`</script><!-- <script> $& $' $1` <img src=x onerror=\"window.ran = 1\"> [go](javascript:window.ran=1) ![far](https://example.invalid/a.png) Łódź \u2028";

for (const id of ["html", "folder"]) {
  test(`a stranger's text stays text in the ${id} export`, async ({ page, make, onDisk, host }) => {
    const text = lessonWith(PROSE, TITLE);
    const { bytes } = await make(id, text);
    await page.goto(id === "html" ? onDisk(bytes) : (await host(bytes)).url);
    await ready(page);
    await figureOn(page, "lesson-run").ready();
    expect(await page.title()).toContain("</title><script>window.ran = 1</script> $& $`");
    await expect(page.locator("article code").last()).toHaveText("</script><!-- <script> $& $' $1");
    await expect(page.locator('.lesson :is(img, script, a[href^="javascript"])')).toHaveCount(0);
    expect(JSON.parse(await page.locator("script#lesson").textContent()).text).toBe(text);
    expect(await page.evaluate(() => window.ran)).toBeUndefined();
  });

  test(`the ${id} export's policy refuses another origin and a script in the page`, async ({ page, make, onDisk, host, site, faults }) => {
    const { bytes } = await make(id, "Only words.");
    await page.goto(id === "html" ? onDisk(bytes) : (await host(bytes)).url);
    await ready(page);
    await page.evaluate(() => document.body.append(Object.assign(document.createElement("script"), { text: "window.ran = 1" })));
    expect(await page.evaluate((url) => fetch(url, { mode: "no-cors" }).then(Boolean, () => window.ran ?? false), site.url)).toBe(false);
    await expect.poll(() => faults.join()).toMatch(/script-src.*(connect|default)-src/s);
    faults.length = 0;
  });

  test(`a lesson that borrows a figure works as the ${id} export`, async ({ page, make, onDisk, host, site }) => {
    const { bytes } = await make(id, lessonWith("::: figure borrowed\nview: primer-yield\n:::"), { book: site.url });
    expect(String(bytes)).not.toContain("stills/");
    await page.goto(id === "html" ? onDisk(bytes) : (await host(bytes)).url);
    await ready(page);
    for (const name of ["lesson-run", "lesson-borrowed"]) await figureOn(page, name).ready();
  });

  test(`a lesson with an economics view works as the ${id} export`, async ({ page, make, onDisk, host }) => {
    const { bytes } = await make(id, lessonWith("::: figure yield\nview: economy\n:::\n\nIt folds at {{yield: stock_MSY @}} tonnes."));
    await page.goto(id === "html" ? onDisk(bytes) : (await host(bytes)).url);
    await ready(page);
    await expect.poll(() => figureOn(page, "lesson-yield").value("H_MSY")).toBeCloseTo(125, 6);
    await figureOn(page, "lesson-yield").ready();
    await expect(page.getByText("It folds at 500 tonnes.")).toBeVisible();
  });
}

test("a folder is a whole site, with embeds and a way to the book", async ({ page, make, host, site }) => {
  const text = lessonWith("![A square](pictures/my%20square.svg) [The data](catch.csv), [next week](../week4/) and [the primer](primer/).");
  const { name, bytes, notes } = await make("folder", text, { book: site.url, images: { "pictures/my%20square.svg": SQUARE, "catch.csv": "1,2" } });
  expect([name, notes]).toEqual(["week-3-site.zip", [expect.stringContaining("“../week4/” is not in the export")]]);
  const { files, url } = await host(bytes);
  expect(strFromU8(files["week-3.md"])).toBe(text);
  expect(strFromU8(files["bionomic/licences.txt"])).toMatch(/MIT.*Open Font License/is);
  const hasSmall = readFileSync(`${DIST}/service-worker.js`, "utf8").includes("bionomic-lesson_bg");
  const wasms = Object.keys(files).flatMap((path) => /(\w+)_bg\.wasm/.exec(path)?.[1] ?? []);
  expect(wasms).toEqual(hasSmall ? ["lesson", "tools"] : ["press", "web", "engine", "tools"]);

  await page.goto(url);
  await ready(page);
  expect(await imageWidths(page)).toEqual([2]);
  for (const href of await page.locator("a[href]").evaluateAll((links) => links.map((link) => link.href))) {
    if (!href.includes("week4")) expect((await page.request.get(href)).status(), href).toBe(200);
  }
  await expect(page.getByRole("link", { name: "the primer" })).toHaveAttribute("href", `${site.url}primer/`);
  const figure = figureOn(page, "lesson-run");
  await figure.slide("h", 50);
  const [lab] = await Promise.all([page.context().waitForEvent("page"), figure.root.getByRole("button", { name: "Open in the Lab" }).click()]);
  await figureOn(lab, "lab-paths").ready();
  await lab.close();
  await figure.root.getByRole("button", { name: "Share" }).click();
  const source = await page.locator("dialog iframe").getAttribute("src");
  expect(source.startsWith(`${url}embed/?`)).toBe(true);
  await page.goto(source);
  await figure.ready();
  expect(await figure.setting("h")).toBe(50);
  expect(await page.locator(".origin a:visible").getAttribute("href")).toContain(`${site.url}lab/?`);
});

test("a lesson that the small compiler cannot read carries the press", async ({ page, site, onDisk }) => {
  await page.goto(`${site.url}glossary/`);
  const toHtml = async ([url, text]) => (await (await (await import(`${url}bionomic.js`)).load()).lesson(text)).toHtml({ book: url });
  await page.goto(onDisk(await page.evaluate(toHtml, [site.url, lessonWith("See [the yield](primer/#yield).")])));
  await ready(page);
  await figureOn(page, "lesson-run").ready();
  await expect(page.getByRole("link", { name: "the yield" })).toHaveAttribute("href", `${site.url}primer/#primer-yield`);
});

test("a folder that is opened from a disk says why its figures are still", async ({ page, make }, info) => {
  for (const [path, data] of Object.entries(unzipSync((await make("folder", lessonWith())).bytes))) {
    mkdirSync(dirname(info.outputPath(path)), { recursive: true });
    writeFileSync(info.outputPath(path), data);
  }
  await page.goto(pathToFileURL(info.outputPath("index.html")).href);
  await expect(page.locator(".notices")).toContainText("once this folder is on a website");
  await expect(page.locator(".task")).toBeVisible();
});

test("a SCORM package gives a student their numbers, reports a score and resumes", async ({ page, another }) => {
  const lesson = await bionomic.lesson(lessonWith("[The data](catch.csv) ![A square](square.svg)"));
  const notes = [];
  const files = unzipSync(await lesson.toScorm({ images: new Map([["square.svg", Buffer.from(SQUARE)]]), onNote: (note) => notes.push(note) }));
  expect(notes[0]).toContain("“catch.csv” is not in the export");
  const listed = [...strFromU8(files["imsmanifest.xml"]).matchAll(/<file href="(.*?)"/g)].map(([, path]) => path);
  expect([...listed, "imsmanifest.xml"].sort()).toEqual(Object.keys(files).sort());

  const lms = await courseSystem(page, another, files);
  const launch = async (options) => {
    const frame = await lms.launch(options);
    await ready(frame);
    return frame;
  };
  const variants = [];
  for (const student of ["cd456", "ab123"]) {
    variants.push(await yieldAsked(await launch({ core: { student_id: student } })));
    expect(variants.at(-1)).toMatchObject(lesson.questions({ student })[0].params);
  }
  expect(variants[0]).not.toEqual(variants[1]);
  let frame = page.frame("sco");
  await figureOn(frame, "lesson-run").ready();
  await expect(frame.getByRole("link", { name: "The data" })).toHaveCount(0);
  await answer(frame, variants[1].answer);
  await expect.poll(async () => (await lms.committed()).core.score?.raw).toBe("100");
  const record = await lms.leave();
  expect(record.core.lesson_status).toBe("completed");

  frame = await launch({ saved: record });
  await expect(frame.locator(".attempt")).toHaveAttribute("data-solved");
  expect((await lms.leave()).core.score.raw).toBe("100");
  expect((await lms.calls()).filter((call) => call.error)).toEqual([]);
  await expect((await launch()).locator(".attempt")).not.toHaveAttribute("data-solved");
});

test("a bank's notes say what it leaves out", async ({ make }) => {
  const text = lessonWith(`::: exercise pictured
answer: K/2
--- task
In ![a sketch](sketch.png) and [the figure](#run), where is growth greatest?
:::

::: exercise aim
goal: run: x_end > 900
free: h
solved: h=0
--- task
Keep the stock high.
--- solution
[Stop fishing](?run.h=0).
:::`);
  const moodle = await make("moodle", text, { variants: 3 });
  expect(String(moodle.bytes).match(/<question type="numerical"/g)).toHaveLength(4);
  expect(moodle.notes).toEqual([/“pictured” loses its image “sketch.png”/, /“pictured” refers to a figure/, /“aim” is left out/].map((note) => expect.stringMatching(note)));
  const qti = await make("qti", lessonWith());
  expect([qti.name, qti.notes]).toEqual(["week-3-qti.zip", []]);
  expect(unzipSync(qti.bytes)).toHaveProperty(["imsmanifest.xml"]);
});

test("faults and bad options are refused", async ({ make }) => {
  for (const id of ["html", "folder", "scorm", "moodle", "qti"]) await expect(make(id, "One\n\n{{nothing}}")).rejects.toThrow(/Line 3, column/);
  await expect(make("moodle", lessonWith(), { variants: 0 })).rejects.toThrow(/variants must be/);
  const lesson = await bionomic.lesson(lessonWith());
  await expect(lesson.toScorm({ book: "javascript:1" })).rejects.toThrow(/address must be whole/);
  await expect(lesson.toHtml({ image: 1 })).rejects.toThrow(/no option named “image”/);
});

test("an address stays within the lesson's folder", () => {
  const kept = { "a.png": "a.png", "./b/a%20b.png?v=2#top": "b/a b.png", "é/1.csv": "é/1.csv" };
  for (const [address, path] of Object.entries(kept)) expect(pathOf(address)).toBe(path);
  for (const address of ["../a", "a/../../b", "%2e%2e/a", "a%2F..%2Fb", "a%5Cb", "/a", ".env", "a/.git/b", "a/", "c%3A/a", "a%00", "%", "."]) expect(pathOf(address), address).toBeNull();
});
