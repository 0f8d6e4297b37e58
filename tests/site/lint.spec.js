// The lint for old browsers finds what it should, and nothing else.

import { readFileSync } from "node:fs";
import { expect, test } from "@playwright/test";
import binaryen from "binaryen";
import { isExcused } from "../lint/excused.js";
import { markupFaults } from "../lint/markup.js";
import { bindingFaults, scriptFaults, syntaxFaults } from "../lint/scripts.js";
import { styleFaults } from "../lint/styles.js";
import { OLDEST } from "../lint/support.js";
import { wasmFaults } from "../lint/wasm.js";

const SAMPLES = "tests/lint/samples";
const sample = (name) => readFileSync(`${SAMPLES}/${name}`, "utf8");
const marked = (text) => text.split("\n").flatMap((line, index) => (line.match(/(?<= )(api|css|javascript)\.[\w.-]+/g) ?? []).map((feature) => `${index + 1} ${feature}`));
const found = (faults) => faults.map(({ line, feature }) => `${line} ${feature}`);
const features = (faults) => faults.map(({ feature }) => feature);

test("scripts are judged by their types", () => {
  const faults = scriptFaults(`${SAMPLES}/tsconfig.json`);
  expect(found(faults)).toEqual(marked(sample("sample.js")));
  expect(faults[0].browsers).toContain(`safari ${OLDEST.get("safari")}`);
  expect(isExcused(faults[0])).toBe(false);
});

test("new syntax is refused", () => {
  for (const text of ["const letters = /[\\p{L}--a]/v;", "{ using file = open(); }"]) expect(syntaxFaults("a.js", text)).toHaveLength(1);
  expect(syntaxFaults("a.js", "class A { #a = b?.c ?? /\\p{L}/u; }")).toEqual([]);
});

test("styles are judged with their prefixes", () => {
  expect(found(styleFaults("sample.css", sample("sample.css")))).toEqual(marked(sample("sample.css")));
});

test("pages, and the calls that Rust makes, are judged too", () => {
  expect(features(markupFaults("a.html", '<p title="popover"><search inert><math><mi>x</mi><menclose></menclose></math>'))).toEqual(["html.elements.search", "mathml.elements.menclose"]);
  expect(features(bindingFaults("a.js", "__wbg_showPopover_0123456789abcdef __wbg_fillRect_0123456789abcdef"))).toEqual(["bindings.showPopover"]);
});

test("wasm may use only the features that the oldest browsers have", () => {
  const faultsWith = (call) => {
    const module = binaryen.parseText(`(module (func $f (param i32) (result i32) (${call} $f (i32.extend8_s (local.get 0)))))`, binaryen.Features.All);
    return wasmFaults("a.wasm", module.emitBinary());
  };
  expect([faultsWith("call").length, faultsWith("return_call").length]).toEqual([0, 1]);
});

test("the README names the browsers that the lint holds us to", () => {
  const readme = readFileSync("README.md", "utf8").replace(/\s+/g, " ");
  for (const name of ["Chrome", "Edge", "Firefox", "Safari"]) expect(readme).toContain(`${name} ${OLDEST.get(name.toLowerCase())}`);
});
