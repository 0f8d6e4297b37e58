// From a key in the lesson editor until the preview has been painted with the change.

import { readFileSync } from "node:fs";
import { allSettled } from "../support/browser.js";
import { percentile } from "./statistics.js";

const KEYS = 20;
/** Long enough that each key is timed alone. */
const REST_MS = 500;

const read = (path) => readFileSync(new URL(`../../web/${path}`, import.meta.url), "utf8");
const example = read("public/scripts/lessons/example.md").replace(/^---[^]*?\n---/, "");
const renamed = (count) => example.replace(/\b(bay|run|yield|steady-catch|one-more-boat)\b/g, `$1${count}`).replace("par c = 10", `par c = ${10 + count}`);
/** Without its phrases' promises, which a change to a model would break. */
const copyOf = (id) => read(`chapters/${id}.md`).replace("\n## ", "\nEdited at 1000.\n\n## ").replace(/(\]\(\?\S+) "[^"]*"\)/g, "$1)");

/** The typed one has five models, ten figures and ten exercises. */
const LESSONS = {
  "typed models": `Edited at 1000.\n${[0, 1, 2, 3, 4].map(renamed).join("\n")}`,
  "a copy of the primer": copyOf("primer"),
  "a copy of tax": copyOf("tax"),
};

/** Runs in the page: the times from the next key until the text is painted, and until every number and figure is. */
function timeNextKey() {
  const lesson = document.querySelector(".lesson");
  const painted = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  const pressed = new Promise((resolve) => addEventListener("keydown", ({ timeStamp }) => resolve(timeStamp), { once: true, capture: true }));
  const changed = new Promise((resolve) => {
    const watcher = new MutationObserver(() => resolve(watcher.disconnect()));
    watcher.observe(lesson, { attributeFilter: ["data-state"] });
    // A fault leaves the preview as it was.
    watcher.observe(document.querySelector(".notes"), { childList: true });
  });
  window.timed = (async () => {
    const start = await pressed;
    await changed.then(painted);
    const text = performance.now() - start;
    while (document.querySelector(":is(.lesson, bionomic-figure):is([data-state=loading], [data-state=computing])")) await painted();
    if (document.querySelector(".notes .fault")) throw new Error(document.querySelector(".notes").textContent);
    return { text, all: performance.now() - start };
  })();
}

export async function typing({ browser, site }) {
  const rows = {};
  for (const [name, text] of Object.entries(LESSONS)) {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, serviceWorkers: "block" });
    await page.goto(`${site.url}write/#${new URLSearchParams({ v: 1, text })}`);
    await page.locator("[data-preview=current]").waitFor({ timeout: 120_000 });
    // Each key adds a digit, so that no text has been compiled before.
    const places = { prose: /Edited at 1000/, model: /```model[^`]*?\npar r = \d*\.\d+/ };
    for (const [edit, place] of Object.entries(places).filter(([, place]) => place.test(text))) {
      const found = place.exec(text);
      const lines = text.slice(0, found.index + found[0].length).split("\n");
      await page.getByRole("textbox", { name: "The lesson’s text" }).evaluate((box, [line, column]) => {
        const { view } = box.cmTile.root;
        view.focus();
        view.dispatch({ selection: { anchor: view.state.doc.line(line).from + column }, scrollIntoView: true });
      }, [lines.length, lines.at(-1).length]);
      await page.keyboard.insertText("0");
      const times = [];
      for (let key = 0; key < KEYS; key++) {
        await page.waitForTimeout(REST_MS);
        await allSettled(page);
        await page.evaluate(timeNextKey);
        await page.keyboard.press(String(1 + (key % 9)));
        times.push(await page.evaluate(() => window.timed));
        // Past a double's digits, another would change nothing.
        if (key % 9 < 8) continue;
        for (let digit = 0; digit < 9; digit++) await page.keyboard.press("Backspace");
        await page.keyboard.insertText("0");
      }
      const [texts, alls] = ["text", "all"].map((stage) => times.map((time) => time[stage]));
      rows[`${name}: ${edit}`] = { kB: Math.round(text.length / 1000), "median ms": percentile(texts, 50), "95th": percentile(texts, 95), "all figures, median": percentile(alls, 50), "all, 95th": percentile(alls, 95) };
    }
    await page.close();
  }
  console.table(rows);
}
