// Compiled models against the interpreter, which is all that is left in a process that refuses to compile.

import { execFileSync } from "node:child_process";
import { expect, test } from "@playwright/test";

const run = (...options) => JSON.parse(execFileSync(process.execPath, ["tests/support/random-models.js", ...options], { encoding: "utf8", maxBuffer: 1e8 }));

test("random models give the same bits compiled and interpreted", () => {
  const [compiled, interpreted] = [run(), run("--refuse")];
  expect(compiled.results.filter((result) => result.includes('"ok"')).length).toBeGreaterThan(60);
  expect(compiled.modules).toBeGreaterThan(60);
  expect(interpreted.modules).toBe(0);
  compiled.results.forEach((result, index) => expect(result, compiled.texts[index]).toBe(interpreted.results[index]));
});

test("compiled code is freed with its model", () => {
  const { modules, places } = run();
  expect(places).toBeLessThan(Math.min(8, modules));
});
