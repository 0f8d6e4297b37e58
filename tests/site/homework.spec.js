// Exercises as a lesson has them, put into the primer on its way to the browser.

import { readFileSync } from "node:fs";
import { allSettled } from "../support/browser.js";
import { expect, figureOn, saved, test } from "../support/fixtures.js";

const SAMPLE = readFileSync("tests/samples/progress-2.json", "utf8");
const STORED = JSON.parse(readFileSync("tests/samples/progress-storage-1.json", "utf8"));

const section = (id, { task = "How much?", attempt = "", inside = "", varies = false }) =>
  `<section class="exercise" id="exercise-${id}"${varies ? " data-varies" : ""}><h3 class="kicker">Exercise</h3><div class="task"><p>${task}</p></div>` +
  `<div class="attempt" data-chapter="primer" ${attempt}>${inside}</div><details class="solution"><summary>Worked solution</summary><p>So.</p></details></section>`;
const doubling = (n) => section("double", { task: `Double ${n}.`, attempt: `data-answer="${2 * n}" data-unit="t"`, varies: true });
const options = ["stable", "unstable", "undecided"].map((word, value) => `<label><input type="radio" name="exercise-kind" value="${value}"><span>It is ${word}</span></label>`);
const EXERCISES = [
  section("loose", { attempt: 'data-name="lesson-week-3/loose-1a2b3c4d" data-answer="-100" data-unit="kg/ha" data-tolerance="2.5"' }),
  section("kind", { attempt: 'data-choice="1"', inside: `<fieldset class="choices"><legend class="unseen">Your answer</legend>${options.join("")}</fieldset>` }),
  doubling(1),
].join("");

/** Opens the primer with these exercises in place of its own. */
async function openWith({ page, another }, { html = EXERCISES, root = "", variants = { "exercise-double": [2, 3, 4].map(doubling) } } = {}) {
  const edit = (path, body) => {
    if (path === "variants/primer.json") return variants && JSON.stringify(variants);
    if (path !== "primer/index.html") return body;
    let count = 0;
    return String(body).replace("<html", `<html ${root}`).replace(/<section class="exercise".*?<\/section>/gs, () => (count++ ? "" : html));
  };
  await page.addInitScript(() => document.addEventListener("bionomic-progress", ({ detail }) => (window.heard = detail)));
  await page.goto(`${(await another({ edit })).url}primer/`);
  await allSettled(page);
}

function exerciseOn(page, id) {
  const root = page.locator(`#exercise-${id}`);
  const press = (name) => root.getByRole("button", { name }).click();
  const number = async () => Number(/\d+/.exec(await root.locator(".task").textContent()));
  return {
    root,
    press,
    number,
    feedback: root.locator(".feedback"),
    peek: () => root.getByText("Worked solution").click(),
    answer: (value) => root.getByRole("textbox").fill(String(value)).then(() => press("Check")),
    choose: (word) => root.getByLabel(`It is ${word}`).check().then(() => press("Check")),
    async vary() {
      const before = await number();
      await press("other numbers");
      await expect.poll(number).not.toBe(before);
      return number();
    },
  };
}

const heard = (page) => page.evaluate(() => window.heard);
const storage = (page) => page.evaluate(() => ({ ...localStorage }));
/** Makes exercises.js `window.exercises`. */
const importExercises = (page) =>
  page.evaluate(async () => void (window.exercises = await import(new URL("exercises.js", document.querySelector("script[type=module]").src))));

test("an answer is marked to its tolerance, and kept under its own name", async ({ page, another }) => {
  await openWith({ page, another });
  const loose = exerciseOn(page, "loose");
  await loose.answer(-103);
  await expect(loose.feedback).toContainText("not within 2.5 kg/ha");
  await loose.answer("−102.5 kg/ha");
  await expect(loose.feedback).toContainText("Right");
  await loose.peek();
  await expect(page.locator(".progress")).toContainText("solved 1 of 3.");
  expect(await heard(page)).toEqual({ solved: ["lesson-week-3/loose-1a2b3c4d"], seen: [], total: 3 });
});

test("only a right first choice solves a choice question", async ({ page, another }) => {
  await openWith({ page, another });
  const kind = exerciseOn(page, "kind");
  await kind.press("Check");
  await expect(kind.feedback).toContainText("Choose an answer first");
  await kind.choose("unstable");
  await expect(kind.root.locator("[data-solved]")).toBeVisible();
  await kind.root.getByLabel("It is stable").check();
  await expect(kind.feedback).toBeEmpty();

  await Promise.all([page.waitForEvent("load"), page.getByRole("button", { name: "Start again" }).click()]);
  await kind.choose("stable");
  await expect(kind.feedback).toHaveText("Not that one.");
  await page.reload();
  await kind.choose("unstable");
  await expect(kind.feedback).toHaveText("Right.");
  expect(await heard(page)).toEqual({ solved: [], seen: ["primer/kind"], total: 3 });
});

test("a solution opened first, even with no wasm, leaves its exercise seen", async ({ page, site, open }) => {
  await page.route("**/*.wasm", () => {});
  await page.goto(`${site.url}primer/`, { waitUntil: "domcontentloaded" });
  const exercise = exerciseOn(page, "faster-stock");
  await expect(exercise.root.locator(".solution summary")).toContainText("counts as seen");
  await exercise.peek();
  await expect(exercise.root.locator(".standing")).toContainText("seen, not solved");
  await page.unrouteAll();
  await open("primer/");
  await exercise.answer(300);
  await expect(exercise.feedback).toContainText("Right");
  await expect(page.locator(".progress")).toContainText("solved 0 of 3, and seen 1");
  expect(await storage(page)).toEqual({ "bionomic.seen.v1": '{"seen":["primer/faster-stock"]}' });
});

test("a solution that is opened and shut, or a record that is given, before the scripts arrive still counts", async ({ page, site }) => {
  let resolve;
  const promise = new Promise((settle) => (resolve = settle));
  await page.route("**/exercises.js", (route) => promise.then(() => route.continue()));
  await page.goto(`${site.url}primer/`, { waitUntil: "commit" });
  const exercise = exerciseOn(page, "faster-stock");
  await exercise.peek();
  await exercise.peek();
  await page.evaluate(() => document.dispatchEvent(new CustomEvent("bionomic-resume", { detail: { solved: ["tax/newborn-period"] } })));
  resolve();
  await expect(exercise.root.locator("[data-seen]")).toBeVisible();
  expect((await storage(page))["bionomic.progress.v1"]).toBe('{"solved":["tax/newborn-period"]}');
});

test("printing sees no solution, and keeps a question's choices", async ({ page, another }) => {
  await openWith({ page, another });
  await page.pdf();
  await page.emulateMedia({ media: "print" });
  await expect(page.getByText("It is unstable", { exact: true })).toBeVisible();
  await expect(page.locator(".exercise button:visible")).toHaveCount(0);
  expect(await heard(page)).toEqual({ solved: [], seen: [], total: 3 });
});

test("stored progress opens whole, and outlasts a write by an older release", async ({ page, open }) => {
  await open("primer/");
  await page.evaluate((stored) => Object.entries(stored).forEach(([key, value]) => localStorage.setItem(key, JSON.stringify(value))), STORED);
  await page.evaluate(() => {
    const { solved } = JSON.parse(localStorage.getItem("bionomic.progress.v1"));
    localStorage.setItem("bionomic.progress.v1", JSON.stringify({ solved: [...solved, "cod/other", 7] }));
  });
  await page.reload();
  await expect(page.locator("#exercise-faster-stock [data-seen]")).toBeVisible();
  const file = JSON.parse(await saved(page, page.getByRole("button", { name: "Save progress" })));
  expect(file).toMatchObject({ version: 2, solved: ["cod/other", "stage-structure/poor-year"], seen: ["primer/faster-stock", "tax/newborn-period"] });
});

test("a file of version 2 is saved as it came, and solved wins over seen", async ({ page, open }) => {
  await open("primer/");
  const load = (text) => page.locator(".keepsake input").setInputFiles({ name: "mine.json", mimeType: "application/json", buffer: Buffer.from(text) });
  await load(SAMPLE);
  await expect(page.locator(".progress")).toContainText("seen 1");
  expect(String(await saved(page, page.getByRole("button", { name: "Save progress" })))).toBe(SAMPLE);
  await load(readFileSync("tests/samples/progress-1.json"));
  await expect(page.locator(".progress")).toContainText("solved 1 of 3.");
  await load(SAMPLE);
  await expect(page.locator(".keepsake")).toContainText("already have");
});

test("where a course system gives the record, storage is neither read nor written", async ({ page, another }) => {
  const before = { "bionomic.progress.v1": '{"solved":["primer/double"]}' };
  await page.addInitScript((items) => Object.assign(localStorage, items), before);
  await openWith({ page, another }, { root: 'data-progress="given"' });
  await page.evaluate(() => document.dispatchEvent(new CustomEvent("bionomic-resume", { detail: { solved: ["primer/gone", 7], seen: ["primer/kind"] } })));
  await exerciseOn(page, "kind").choose("unstable");
  await exerciseOn(page, "loose").answer(-100);
  await expect(page.locator(".progress")).toHaveText("You have solved 1 of 3, and seen 1 without solving.");
  await expect(page.locator(".keepsake")).toHaveCount(0);
  expect(await heard(page)).toEqual({ solved: ["lesson-week-3/loose-1a2b3c4d"], seen: ["primer/kind"], total: 3 });
  expect(await storage(page)).toEqual(before);
});

test("other numbers come each in turn, on demand, with a way back", async ({ page, another }) => {
  await openWith({ page, another });
  expect(await page.evaluate(() => performance.getEntriesByType("resource").filter(({ name }) => name.includes("variants")).length)).toBe(0);
  const double = exerciseOn(page, "double");
  expect([await double.vary(), await double.vary(), await double.vary()].sort()).toEqual([2, 3, 4]);
  await expect(double.root.locator(".task")).toBeFocused();
  await expect(double.root.locator(".task")).toBeInViewport();
  await double.press("first numbers");
  await expect(double.root.getByRole("button", { name: "first numbers" })).toBeHidden();
  await double.answer(2);
  await expect(double.feedback).toContainText("Right");
  await expect(page.locator(".progress")).toContainText("solved 1 of 3.");
});

test("a variant is a second chance, unless its own solution was opened", async ({ page, another }) => {
  const supply = async () => {
    await importExercises(page);
    await page.evaluate((all) => (window.exercises.otherNumbers.source = async (id, round) => id === "exercise-double" && all[round - 1]), [7, 1, 8].map(doubling));
  };
  await openWith({ page, another });
  const double = exerciseOn(page, "double");
  await supply();
  await double.peek();
  expect(await double.vary()).toBe(7);
  await double.peek();
  await expect(double.root.locator(".standing")).toContainText("other numbers");
  // The mark is a stored format.
  expect((await storage(page))["bionomic.seen.v1"]).toBe('{"seen":["primer/double","primer/double#9t4e3d"]}');
  await page.reload();
  await supply();
  await double.answer(2 * (await double.vary()));
  await expect(double.feedback).toContainText("Right");
  expect((await heard(page)).solved).toEqual([]);
  expect(await double.vary()).toBe(8);
  await double.answer(16);
  expect(await heard(page)).toEqual({ solved: ["primer/double"], seen: [], total: 3 });
});

test("if other numbers do not arrive, the exercise stays as it was", async ({ page, another, faults }) => {
  await openWith({ page, another }, { variants: null });
  const double = exerciseOn(page, "double");
  await double.root.getByRole("textbox").fill("17");
  await double.press("other numbers");
  await expect(double.root.getByRole("alert")).toContainText(/could not be loaded.*404/);
  await expect(double.root.getByRole("textbox")).toHaveValue("17");
  faults.splice(0, faults.length, ...faults.filter((fault) => !fault.includes("404")));
});

test("wiring again takes up what is new, frees what has gone, and in a preview keeps nothing", async ({ page, another }) => {
  await openWith({ page, another });
  await importExercises(page);
  const [loose, double] = ["loose", "double"].map((id) => exerciseOn(page, id));
  await loose.root.getByRole("textbox").fill("17");
  await double.root.getByRole("textbox").waitFor();
  const formsLeft = await page.evaluate((html) => {
    const old = document.getElementById("exercise-double");
    old.outerHTML = html;
    for (let call = 0; call < 3; call++) window.exercises.wireExercises();
    return old.querySelectorAll("form").length;
  }, doubling(5));
  expect(formsLeft).toBe(0);
  await expect(loose.root.getByRole("textbox")).toHaveValue("17");
  await expect(page.locator(".attempt form")).toHaveCount(2);
  await expect(page.locator(".keepsake")).toHaveCount(1);
  await expect(page.locator("#exercise-double + .progress + .keepsake button")).toHaveCount(2);

  await page.evaluate(() => {
    document.querySelector("#exercise-double .attempt").dataset.answer = "99";
    window.exercises.wireExercises({ keepsProgress: false });
  });
  await double.answer(99);
  await expect(double.feedback).toContainText("Right");
  await loose.peek();
  await expect(page.locator(".progress, .keepsake, [data-solved], [data-seen]")).toHaveCount(0);
  expect(await storage(page)).toEqual({});
});

test("a goal in a typed figure is judged only on a finished scene", async ({ page, another }) => {
  const figure = `<bionomic-figure id="lab-paths" figure="lab-paths" model="x' = k - x; par k = 2 [0, 10]; init x = 0; time [0, 50]"></bionomic-figure>`;
  const goal = 'data-goal="x_end > 5" data-figure="lab-paths" data-figure-name="the figure" data-start="k=1" data-free="k"';
  await page.addInitScript(() => {
    const { postMessage } = Worker.prototype;
    Worker.prototype.postMessage = function (...message) {
      Promise.resolve(window.held).then(() => postMessage.apply(this, message));
    };
  });
  await openWith({ page, another }, { html: figure + section("rise", { attempt: goal }) });
  const [rise, run] = [exerciseOn(page, "rise"), figureOn(page, "lab-paths")];
  await run.slide("k", 8);
  await page.evaluate(() => void (window.held = new Promise((resolve) => (window.release = resolve))));
  await rise.root.getByRole("link", { name: "Try it" }).click();
  // Longer than a reader must stay at a goal, while the scene is still that of k = 8.
  await page.waitForTimeout(700);
  await expect(run.root.locator(".challenge")).toContainText("Not there yet");
  await page.evaluate(() => window.release());
  await run.ready();
  await expect(rise.feedback).toBeEmpty();
  await run.slide("k", 6);
  await expect(rise.root.locator("[data-solved]")).toBeVisible();

  await importExercises(page);
  await rise.root.evaluate((exercise) => (exercise.remove(), window.exercises.wireExercises()));
  await expect(run.root.locator(".challenge")).toHaveCount(0);
});
