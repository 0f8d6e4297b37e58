// The model editor, alone on a page.

import { readFileSync } from "node:fs";
import AxeBuilder from "@axe-core/playwright";
import { test as withoutChromium } from "@playwright/test";
import { Key } from "selenium-webdriver";
import { load } from "../../dist/bionomic.js";
import { FUNCTIONS, KEYWORDS } from "../../web/editor/words.js";
import { HARNESS, MODEL } from "../support/editor.js";
import { startEngine } from "../support/engines/index.js";
import { test as base, expect } from "../support/fixtures.js";
import { DIST, serve } from "../support/server.js";

const test = base.extend({
  search: ["", { option: true }],
  box: async ({ page, another, search }, use) => {
    await page.goto(`${(await another(HARNESS)).url}editor/${search}`);
    const box = page.getByRole("textbox", { name: "Model" });
    await box.waitFor();
    await use(box);
  },
});

const call = (page, method, ...values) => page.evaluate(([method, values]) => window.editor[method](...values), [method, values]);
const heard = (page, what) => page.evaluate((what) => window.heard[what], what);
const expectText = (page, text) => expect.poll(async () => (await heard(page, "edits")).at(-1)).toBe(text);
const fault = (line, column, message = "A fault.") => ({ line, column, message, isFault: true });
const warning = (line, column, message = "A warning.") => ({ line, column, message, isFault: false });

async function startWith(page, box, text) {
  await call(page, "setText", text);
  await box.press("ControlOrMeta+End");
}

function paste(box, text) {
  return box.evaluate((box, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    box.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  }, text);
}

withoutChromium("the editor's functions and keywords are the engine's", async () => {
  const { parse } = await load();
  const source = (name) => readFileSync(new URL(`../../crates/core/src/language/${name}.rs`, import.meta.url), "utf8");
  const builtIn = Array.from(source("builtin").matchAll(/function\("(\w+)", (\d)/g), ([, name, count]) => `${name} ${count}`);
  // A sum is written out before any function is looked up.
  const functions = [...FUNCTIONS].filter(([name]) => name !== "sum");
  expect(functions.map(([name, takes]) => `${name} ${takes.split(",").length}`).sort()).toEqual(builtIn.sort());
  for (const [name, takes] of functions) expect(parse(`x' = ${name}${takes.replace(/\w+/g, "1")}`).toText()).toContain(`${name}(`);
  for (const [word, rest] of KEYWORDS) expect(parse(`x' = -x\n${word} ${rest}`).toText()).toContain(`${word.replace("param", "par")} ${rest.split(" ")[0]}`);
  const [, statements] = readFileSync(new URL("../../docs/model-language.md", import.meta.url), "utf8").split(/^## (?:Statements|Formulas)$/m);
  const documented = statements.match(/(?<=^\| `)[a-z]+(?= [^=])/gm);
  expect([...KEYWORDS.keys()]).toEqual(expect.arrayContaining(documented));
});

withoutChromium("the libraries' licences ship with the editor", () => {
  for (const name of ["codemirror-view", "lezer-common", "style-mod"]) expect(readFileSync(`${DIST}/scripts/LICENSE-${name}.txt`, "utf8")).toContain("Permission is hereby granted");
});

test("words are coloured by kind, and a declared name wins", async ({ page, box }) => {
  await call(page, "setText", `dx/dt = exp(2e-3 alpha) - catch # par x\npar r = 1 "a # b"; init x = 2\ntime = sin +\n  hold\ntime [0, 9]`);
  const coloured = (kind) => expect(box.locator(`.cm-${kind}`));
  await coloured("comment").toHaveText(["# par x"]);
  await coloured("keyword").toHaveText(["par", "init", "time"]);
  await coloured("number").toHaveText(["2e-3", "1", "2", "0", "9"]);
  await coloured("label").toHaveText(['"a # b"']);
  await coloured("function").toHaveText(["exp", "sin"]);
  await coloured("variable").toHaveText(["dx", "x"]);
  await coloured("parameter").toHaveText(["alpha", "r"]);
  await coloured("quantity").toHaveText(["catch"]);
  await call(page, "know", [{ name: "sin", kind: "parameter", label: "" }]);
  await coloured("parameter").toHaveText(["sin"]);
});

test("what is typed straight through is kept, and reaches no shortcut", async ({ page, box }) => {
  const text = `  p' = (1 - x\ny = E\nz = gro\npa\nw = f() "ca" [ \n`;
  await startWith(page, box, "");
  for (const line of text.split("\n").slice(0, -1)) {
    await page.keyboard.type(line);
    if (/(gro|pa)$/.test(line)) await expect(page.getByRole("listbox")).toBeVisible();
    await page.keyboard.press("Enter");
  }
  await expectText(page, text);
  expect((await heard(page, "keys")).filter((key) => !["Control", "Meta", "End"].includes(key))).toEqual([]);
});

test("a whole text can be typed over", async ({ page, box }) => {
  for (const text of ["y' = -y\n\n  par a = 1\n", MODEL, "", "z' = 1"]) {
    await box.fill(text);
    await expectText(page, text);
  }
  for (const line of [1, 400, 800]) {
    await call(page, "setText", MODEL.repeat(100));
    await call(page, "goTo", line, 1);
    await expect(page.locator(".cm-gutterElement").getByText(String(Math.min(line, 700)), { exact: true })).toBeInViewport();
    // Only part of a long text is in the DOM, and `fill` would select just that.
    await page.keyboard.press("ControlOrMeta+a");
    await page.keyboard.insertText(`y = ${line}`);
    await expectText(page, `y = ${line}`);
  }
});

test("typing replaces a selection, however much of it is out of view", async ({ page, box }) => {
  for (const text of [MODEL, MODEL.repeat(100), "(x + 1) ".repeat(19_000)]) {
    await startWith(page, box, text);
    await box.press("ControlOrMeta+a");
    await page.keyboard.type(String(text.length));
    await expectText(page, String(text.length));
  }
});

test("a completion is taken by Down and Enter, by Tab or by a click, and Tab otherwise leaves", async ({ page, box }) => {
  const options = page.getByRole("option");
  const ways = [() => box.press("ArrowDown").then(() => box.press("Enter")), () => box.press("Tab"), () => options.click()];
  for (const [index, accept] of ways.entries()) {
    await startWith(page, box, `y${index} = 2`);
    await page.keyboard.type("ca");
    await expect(options).toHaveText(["catch<b>landings</b>"]);
    await accept();
    await expectText(page, `y${index} = 2catch`);
  }
  await page.keyboard.type(" x");
  await page.keyboard.press("Tab");
  await expect(page.getByRole("button", { name: "Next" })).toBeFocused();
});

test("keywords are offered only where a statement starts, and nothing in a comment or a label", async ({ page, box }) => {
  const offers = page.locator(".cm-completionLabel");
  await page.clock.install();
  for (const [before, expected] of [["", ["init"]], ["# ", []], ["y = ", ["if"]], ['par a = 1 "', []], ["y = 1; ", ["init"]], ["y = 1 +\n", ["if"]]]) {
    await startWith(page, box, before);
    await page.keyboard.type("i");
    await page.clock.runFor(1000);
    await expect(offers).toHaveText(expected);
    await page.keyboard.press("Escape");
  }
});

test("undo and redo are left to the owner", async ({ page, box }) => {
  await startWith(page, box, "");
  await page.keyboard.type("1");
  for (const key of ["z", "Shift+Z", "y"]) await box.press(`ControlOrMeta+${key}`);
  for (const inputType of ["historyUndo", "historyRedo"]) {
    expect(await box.evaluate((box, inputType) => box.dispatchEvent(new InputEvent("beforeinput", { inputType, bubbles: true, cancelable: true })), inputType)).toBe(false);
  }
  expect(await heard(page, "history")).toEqual(["undo", "redo", "redo", "undo", "redo"]);
  expect(await heard(page, "edits")).toEqual(["1"]);
});

test("setText is no edit, and leaves the cursor after what changed", async ({ page, box }) => {
  await startWith(page, box, "a = 𝑥 + 1\nb = 2");
  await call(page, "setText", "a = 𝑦 + 1\r\nb = 2");
  await call(page, "setText", "a = 𝑦 + 1\nb = 2");
  await page.keyboard.type("!");
  await expect.poll(() => heard(page, "edits")).toEqual(["a = 𝑦! + 1\nb = 2"]);
});

test("notes mark their words and lines, follow edits, and are replaced", async ({ page, box }) => {
  await call(page, "setText", "𝑥𝑦 = wrong + 1\nb = (2.1)\nc =");
  await call(page, "mark", [fault(1, 6, "<i>No</i> such name."), warning(2, 5), fault(3, 4, "It ends too soon.")]);
  await expect(box.locator(".cm-fault")).toHaveText(["wrong", ""]);
  await expect(box.locator(".cm-warning")).toHaveText(["(2.1)"]);
  await expect(box).toHaveAttribute("aria-invalid", "true");
  for (const [index, message] of ["<i>No</i> such name.", "It ends too soon."].entries()) {
    await box.locator(".cm-fault").nth(index).hover();
    await expect(page.locator(".cm-messages")).toHaveText(message);
  }
  await box.press("ControlOrMeta+Home");
  await page.keyboard.press("Enter");
  await expect(box.locator(".cm-fault")).toHaveText(["wrong", ""]);
  await expect(page.locator(".cm-fault-line")).toHaveText(["2", "4"]);

  await call(page, "mark", [warning(0, 0), warning(2, 99), warning(99, 1)]);
  await expect(page.locator(".cm-warning-line")).toHaveText(["1", "2", "4"]);
  await expect(box.locator(".cm-fault")).toHaveCount(0);
  await expect(box).toHaveAttribute("aria-invalid", "false");
});

test("a long text scrolls in its box, and goTo selects a word in it", async ({ page, box }) => {
  const frame = page.locator(".cm-editor");
  await call(page, "setText", "");
  expect((await frame.boundingBox()).height).toBeCloseTo(176, 0);
  for (const start of [MODEL.repeat(750), `${"(x + 1) ".repeat(19_000)}\n`]) {
    await call(page, "setText", `${start}y = needle`);
    await call(page, "goTo", start.split("\n").length, 5);
    await expect(box.getByText("needle")).toBeInViewport();
    expect((await frame.boundingBox()).height).toBeCloseTo(0.55 * 900, 0);
    await page.keyboard.type("12");
    await expectText(page, `${start}y = 12`);
  }
});

test("a paste keeps every character, and shows the unseen", async ({ page, box }) => {
  await startWith(page, box, "");
  await paste(box, "x′\u00a0=\u200b−α\u2062x\0\t\u2028\r\n“b”");
  await expectText(page, "x′\u00a0=\u200b−α\u2062x\0\t\u2028\n“b”");
  await expect(box.locator(".cm-specialChar")).toHaveCount(5);
});

test("a dropped file goes to the page, and is not pasted", async ({ page, box }) => {
  await box.evaluate(async (box) => {
    const file = new File(["y' = 1"], "model.txt");
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(file);
    const { x, y } = box.getBoundingClientRect();
    box.dispatchEvent(new DragEvent("drop", { dataTransfer, clientX: x + 20, clientY: y + 20, bubbles: true, cancelable: true, composed: true }));
    // A read that the editor had started would end before this one.
    await new Promise((onload) => Object.assign(new FileReader(), { onload }).readAsText(file));
  });
  expect(await heard(page, "files")).toEqual(["model.txt"]);
  expect(await heard(page, "edits")).toEqual([]);
});

test("a host can take a new editor once the last is destroyed", async ({ page, box }) => {
  await call(page, "destroy");
  await expect(box).toHaveCount(0);
  await page.evaluate(() => window.create());
  await expect(box).toContainText("init x = 600");
});

for (const colorScheme of ["light", "dark"]) {
  test(`axe finds nothing in the ${colorScheme} theme`, async ({ page, box }) => {
    await page.emulateMedia({ colorScheme });
    await startWith(page, box, `${MODEL.repeat(5)}y =\u00a0`);
    await call(page, "mark", [fault(34, 5), warning(35, 1)]);
    await page.keyboard.type("c");
    await expect(page.getByRole("listbox")).toBeVisible();
    await page.keyboard.press("ArrowDown");
    expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
  });
}

test.describe("on a phone", () => {
  test.use({ viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true });

  test("the text is 16 px and uncorrected, and the list stays on the screen", async ({ page, box }) => {
    await expect(box).toHaveCSS("font-size", "16px");
    for (const [name, value] of Object.entries({ autocapitalize: "off", autocorrect: "off", spellcheck: "false" })) await expect(box).toHaveAttribute(name, value);
    await startWith(page, box, `${MODEL}y = 1 + 2 + 3 + 4 + `);
    await page.keyboard.type("g");
    await expect(page.getByRole("listbox")).toBeInViewport({ ratio: 0.99 });
    await page.getByRole("option").tap();
    await expectText(page, `${MODEL}y = 1 + 2 + 3 + 4 + growth`);
  });
});

test.describe("without adopted style sheets", () => {
  test.use({ search: "?safari16" });

  test("the editor has its styles, and breaks no policy", async ({ page, box }) => {
    await expect(page.locator(".cm-scroller")).toHaveCSS("display", "flex");
    await expect(page.locator(".cm-editor")).toHaveCSS("border-top-width", "1px");
    await box.fill("y' = 1");
    await expectText(page, "y' = 1");
  });
});

for (const engine of ["Firefox", "WebKit"]) {
  withoutChromium.describe(engine, () => {
    // On a busy machine, WebKit's driver can hang.
    withoutChromium.describe.configure({ retries: engine === "WebKit" ? 2 : 0, timeout: 90_000 });
    withoutChromium("the editor works", async () => {
      withoutChromium.skip(engine === "WebKit" && process.platform !== "linux", "WebKitGTK runs only on Linux.");
      const site = await serve(HARNESS);
      const tab = await startEngine(engine);
      const eventually = (script) => expect.poll(() => tab.run(script));
      try {
        for (const search of ["", "?safari16"]) {
          await tab.open(`${site.url}editor/${search}`);
          await eventually(() => window.editor && getComputedStyle(window.part(".cm-scroller")).display).toBe("flex");
          await tab.run(() => window.editor.mark([{ line: 2, column: 6, message: "A fault.", isFault: true }]));
          await tab.run(() => window.editor.goTo(4, 9));
          await tab.type("p + gr");
          await eventually(() => window.part(".cm-completionLabel")?.textContent).toBe("growth");
          const { x, y } = await tab.run(() => window.part(".cm-completionLabel").getBoundingClientRect().toJSON());
          await tab.pointAndClick(Math.round(x + 5), Math.round(y + 5));
          await tab.type(` x${Key.ENTER}2`);
          await eventually(() => window.heard.edits.at(-1)).toBe(MODEL.replace("q*E", "p + growth x\n2*E"));
          expect(await tab.run(() => [window.part(".cm-fault").textContent, window.heard.keys, window.heard.faults])).toEqual(["growth", [], []]);
        }
      } finally {
        await tab.close().finally(site.close);
      }
    });
  });
}
