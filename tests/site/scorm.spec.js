// The SCORM parts, in a page that stands in for a lesson.

import { readFileSync } from "node:fs";
import AxeBuilder from "@axe-core/playwright";
import { timespan } from "../../web/public/scripts/lessons/scorm-api.js";
import { manifest } from "../../web/public/scripts/lessons/scorm-manifest.js";
import { readRecord, writeRecord } from "../../web/public/scripts/lessons/scorm-record.js";
import { inRelease } from "../../web/public/scripts/site.js";
import { expect, test as base } from "../support/fixtures.js";
import { courseSystem } from "../support/lms.js";
import { seeded } from "../support/random.js";
import { DIST } from "../support/server.js";

const RELEASE = JSON.parse(readFileSync(`${DIST}/release.json`, "utf8")).id;
const [A, B, C] = ["tipping-point-1a2b3c4d", "verdict-00ff00ff", "yield-12345678"].map((id) => `lesson-week-3/${id}`);
/** With names, and with digests. */
const RECORDS = readFileSync("tests/samples/scorm-records-1.txt", "utf8").trim().split(/\r?\n/);

const standIn = (body) => `<!doctype html><html lang="en"><title>Lesson</title><link rel="stylesheet" href="../${inRelease("book.css", RELEASE)}">
<link rel="icon" href="data:,"><script type="module" src="start.js"></script><main><h1>Lesson</h1>${body}</main>`;
const exercise = (id) => `<section class="exercise" id="exercise-${id}">${"<p>A task.</p>".repeat(40)}</section>`;
const FILES = {
  "index.html": standIn(["a", "b", "c"].map(exercise).join("")),
  "reading.html": standIn(""),
  "start.js": `import { connect, resume } from "../${inRelease("scripts/lessons/scorm.js", RELEASE)}";
    document.addEventListener("bionomic-resume", ({ detail }) => (window.resumed = detail));
    Object.assign(window, { connect, resume });`,
};

const test = base.extend({ lms: async ({ page, another }, use) => use(await courseSystem(page, another, FILES)) });

/** Does as a lesson's page does, and returns what it learns. */
const start = (lesson, names) => lesson.evaluate((names) => ({ ...window.connect(), ...(window.resume(names), window.resumed) }), names);
const report = (lesson, solved, seen = [], total = 3) =>
  lesson.evaluate((detail) => document.dispatchEvent(new CustomEvent("bionomic-progress", { detail })), { solved, seen, total });
const standing = ({ core }) => [core.score.raw, core.lesson_status];
const countOf = async (lms, name) => (await lms.calls()).filter((call) => call.name === name).length;

async function afterSolving(lms, solved, total) {
  const lesson = await lms.launch();
  await start(lesson);
  await report(lesson, solved, [], total);
  return lms.leave();
}

test("a score is committed at each change, and a second launch resumes", async ({ lms }) => {
  let lesson = await lms.launch();
  expect(await start(lesson)).toEqual({ student: "ab123", solved: [], seen: [] });
  await expect(lesson.locator("html")).toHaveAttribute("data-progress", "given");
  expect(standing(await lms.committed())).toEqual(["", "incomplete"]);
  await report(lesson, [A], [B]);
  expect(standing(await lms.committed())).toEqual(["33.33", "incomplete"]);
  await lesson.locator("#exercise-b").evaluate((section) => section.scrollIntoView({ behavior: "instant" }));
  const saved = await lms.leave();
  expect(saved.core).toMatchObject({ exit: "suspend", lesson_location: "exercise-b", score: { min: "0", max: "100" } });
  expect(saved.suspend_data).toBe(RECORDS[0]);
  const calls = await lms.calls();
  expect(calls.filter((call) => call.error)).toEqual([]);
  expect(calls.findLast((call) => call.values[0] === "cmi.core.session_time").values[1]).toMatch(/^0000:\d\d:\d\d\.\d\d$/);
  expect(calls.findIndex((call) => call.name === "LMSFinish")).toBe(calls.length - 1);

  lesson = await lms.launch({ saved });
  expect(await start(lesson)).toEqual({ student: "ab123", solved: [A], seen: [B] });
  await expect(lesson.locator("#exercise-b")).toBeInViewport();
  await report(lesson, [A, C], [B]);
  expect(standing(await lms.leave())).toEqual(["66.67", "completed"]);
});

test("a score falls only when the exercises have changed", async ({ lms }) => {
  const saved = await afterSolving(lms, [A, B, C]);
  const next = async (names, solved, from = saved) => {
    const lesson = await lms.launch({ saved: from });
    await start(lesson, names);
    await report(lesson, solved, [], names?.length);
    return lms.leave();
  };
  const unchanged = await next(undefined, []);
  expect(standing(unchanged)).toEqual(["100", "completed"]);
  expect(readRecord(unchanged.suspend_data).solved).toEqual([A, B, C]);
  expect(standing(await next([A, B, C, `${C}2`], [A, B, C]))).toEqual(["75", "incomplete"]);
  expect(standing(await next([A, B, `${C}2`], [A, B]))).toEqual(["66.67", "incomplete"]);
  for (const suspend_data of ['{"v":2}', '{"v":1,"sol', "null"]) {
    expect(standing(await next([A, B, C], [A], { ...saved, suspend_data }))).toEqual(["100", "completed"]);
  }
});

test("the stored records resume", async ({ lms }) => {
  for (const suspend_data of RECORDS) {
    expect(await start(await lms.launch({ saved: { suspend_data } }), [A, B, C])).toMatchObject({ solved: [A], seen: [B] });
  }
});

test("fifty long names fit", async ({ lms }) => {
  const random = seeded("names");
  const word = (length) => Array.from({ length }, () => Math.floor(36 * random()).toString(36)).join("");
  for (const [length, needsNames] of [[72, false], [300, true]]) {
    const lessonName = `lesson-${word(100)}`;
    const names = Array.from({ length: 50 }, () => `${lessonName}/${word(length)}`);
    const saved = await afterSolving(lms, names, 50);
    expect((await start(await lms.launch({ saved }), needsNames ? names : undefined)).solved).toEqual(names);
    expect(saved.suspend_data.length).toBeLessThanOrEqual(4096);
  }
  const many = Array.from({ length: 2000 }, () => word(20));
  expect(writeRecord({ solved: many.slice(0, 100), seen: many.slice(100), total: 2000 }).length).toBeLessThanOrEqual(4096);
});

test("a lesson with no exercises completes on opening", async ({ lms }) => {
  await start(await lms.launch({ start: "reading.html" }));
  expect(standing(await lms.committed())).toEqual(["", "completed"]);
});

test("a review, or a visit without credit, resumes and changes nothing", async ({ lms }) => {
  const saved = await afterSolving(lms, [A]);
  for (const core of [{ lesson_mode: "review" }, { lesson_mode: "browse" }, { credit: "no-credit" }]) {
    const lesson = await lms.launch({ saved, core });
    expect((await start(lesson)).solved).toEqual([A]);
    await report(lesson, [A, B, C]);
    await expect(lesson.getByRole("alert")).toContainText("your score will not change");
    const after = await lms.leave();
    expect([...standing(after), after.suspend_data]).toEqual(["33.33", "incomplete", saved.suspend_data]);
  }
});

test("the student is told of a refusal, and can try again", async ({ page, lms }) => {
  for (const name of ["LMSSetValue", "LMSCommit"]) {
    const lesson = await lms.launch();
    await start(lesson);
    await lms.refuse(name);
    await report(lesson, [A]);
    await expect(lesson.getByRole("alert")).toContainText("Your score was not saved");
    expect((await new AxeBuilder({ page }).include(["iframe", "[role=alert]"]).analyze()).violations).toEqual([]);
    expect(standing(await lms.committed())).toEqual(["", "incomplete"]);
    await lms.refuse();
    await lesson.getByRole("button", { name: "Try again" }).press("Enter");
    await expect(lesson.getByRole("alert")).toHaveCount(0);
    expect(standing(await lms.committed())).toEqual(["33.33", "incomplete"]);
  }
});

test("a session that will not open is practice, and says so", async ({ lms }) => {
  const lesson = await lms.launch();
  await lms.refuse("LMSInitialize");
  expect(await start(lesson)).toEqual({});
  await expect(lesson.getByRole("alert")).toContainText("Your score will not be saved");
  expect(await countOf(lms, "LMSSetValue")).toBe(0);
});

test("with no course system, a lesson is plain practice", async ({ page, lms }) => {
  await page.goto(`${lms.url}package/index.html`);
  expect(await page.evaluate(() => [window.connect(), document.documentElement.dataset.progress])).toEqual([null, undefined]);
  await expect(page.getByRole("alert")).toHaveCount(0);
});

test("the API is found through an opener, and past a frame of another origin", async ({ page, lms, another }) => {
  const popup = await lms.launch({ isPopup: true, core: { student_id: "cd456" } });
  expect((await start(popup)).student).toBe("cd456");
  await popup.close();

  const between = await another({ edit: () => `<!doctype html><iframe name="inner" src="${lms.url}package/index.html"></iframe>` });
  await lms.launch({ start: between.url });
  expect((await start(page.frame("inner"))).student).toBe("ab123");
});

test("a page that is kept for the Back button commits, and finishes only when it goes for good", async ({ lms }) => {
  const lesson = await lms.launch();
  const send = (type, persisted) => lesson.evaluate(([type, persisted]) => dispatchEvent(new PageTransitionEvent(type, { persisted })), [type, persisted]);
  await start(lesson);
  const commits = await countOf(lms, "LMSCommit");
  await send("pagehide", true);
  expect([await countOf(lms, "LMSCommit"), await countOf(lms, "LMSFinish")]).toEqual([commits + 1, 0]);
  await send("pageshow", true);
  await report(lesson, [A]);
  await send("pagehide", false);
  expect(standing(await lms.leave())).toEqual(["33.33", "incomplete"]);
  expect(await countOf(lms, "LMSFinish")).toBe(1);
});

test("a session's time is written as SCORM 1.2 has it", () => {
  expect([0, 3_723_456, 90_000_000].map(timespan)).toEqual(["0000:00:00.00", "0001:02:03.45", "0025:00:00.00"]);
});

test("the manifest leads from its organisation to one SCO", async ({ page }) => {
  const read = (xml) => {
    const root = new DOMParser().parseFromString(xml, "application/xml");
    const named = (from, attribute) => root.querySelector(`[identifier="${from.getAttribute(attribute)}"]`);
    const item = named(root.querySelector("organizations"), "default").querySelector("item");
    const resource = named(item, "identifierref");
    return {
      faults: root.querySelectorAll("parsererror").length,
      title: item.querySelector("title").textContent,
      launch: [resource.getAttributeNS("http://www.adlnet.org/xsd/adlcp_rootv1p2", "scormtype"), resource.getAttribute("href")],
      files: [...resource.children].map((file) => decodeURIComponent(file.getAttribute("href"))),
    };
  };
  const files = ["scripts/page.js", "index.html", "imsmanifest.xml", 'a & "b" #1%.svg'];
  expect(await page.evaluate(read, manifest({ title: 'h < r & "é🐟" ]]>\0\n\ud800!', files }))).toEqual({
    faults: 0,
    title: 'h < r & "é🐟" ]]> !',
    launch: ["sco", "index.html"],
    files: ["index.html", "scripts/page.js", 'a & "b" #1%.svg'],
  });
  expect((await page.evaluate(read, manifest({ title: "🐟".repeat(300), files }))).title).toBe("🐟".repeat(200));
  expect((await page.evaluate(read, manifest({ title: " ", files }))).title).toBe("Lesson");
});
