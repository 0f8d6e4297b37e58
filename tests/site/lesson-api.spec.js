import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, test } from "@playwright/test";
import { strFromU8, unzipSync } from "fflate";
import { SAMPLE } from "../support/lessons.js";
import { DIST } from "../support/server.js";

const VARIANTS = JSON.parse(readFileSync(new URL("../samples/variants-1.json", import.meta.url), "utf8"));
const compile = async (text) => (await (await import(pathToFileURL(`${DIST}/bionomic.js`))).load()).lesson(text);
const lowerRoot = ({ r, K, h }) => (K / 2) * (1 - Math.sqrt(1 - (4 * h) / (r * K)));

test("a lesson lists its figures, and gives each student the numbers of format 1", async () => {
  const lesson = await compile(Buffer.from(SAMPLE));
  expect([lesson.title, lesson.warnings]).toEqual(["How small is too small?", []]);
  expect(lesson.figures.map(({ id }) => id)).toEqual(["lesson-run", "lesson-fold"]);
  expect(lesson.figures[0].params[0]).toMatchObject({ name: "h", value: 30, min: 0, max: 100, unit: "tonnes a year" });
  for (const [student, params] of VARIANTS) {
    const [least, lower, ...others] = lesson.questions({ student });
    expect(least).toMatchObject({ id: "least", params, unit: "tonnes", choices: null });
    expect(least.answer).toBeCloseTo(lowerRoot(params), 4);
    expect(least.tolerance).toBeCloseTo(least.answer / 100, 9);
    expect(least.task).toContain(`>${params.K}<`);
    expect([lower.answer, lower.choices, others]).toEqual(["source", ["sink", "source", "degenerate"], []]);
  }
});

test("each question of a bank has the answer of the numbers that it shows", async () => {
  const lesson = await compile(SAMPLE);
  const questions = lesson.toMoodle({ variants: 25 }).split("<question ").filter((part) => part.startsWith('type="numerical"'));
  expect(questions).toHaveLength(25);
  for (const question of questions) {
    const [r, K, h] = ["r", "K", "h"].map((name) => Number(new RegExp(`${name} = ([\\d.]+)`).exec(question)[1]));
    expect(Number(/<answer fraction="100"[^>]*>\s*<text>(.*?)</.exec(question)[1])).toBeCloseTo(lowerRoot({ r, K, h }), 3);
  }
  const items = Object.values(unzipSync(lesson.toQti({ variants: 7 }))).map((file) => strFromU8(file)).join("");
  expect(items.match(/<item /g)).toHaveLength(8);
});

test("faults and bad arguments are named, and the module stays usable", async () => {
  const error = await compile(SAMPLE.replace("growth - h", "growth - hh").replace("[](#fold)", "[](#folt)")).catch((thrown) => thrown);
  expect(error).toMatchObject({ line: 9, column: 15, errors: [{ line: 9 }, { line: 22 }] });
  await expect(compile("a".repeat(200_001))).rejects.toThrow("200 kB");
  await expect(compile(7)).rejects.toThrow("must be text");
  const lesson = await compile(`${SAMPLE}\uD800`);
  for (const variants of [0, 2.5, 501, "9", NaN]) expect(() => lesson.toMoodle({ variants })).toThrow("from 1 to 500");
  expect(() => lesson.questions({ pupil: "a" })).toThrow("pupil");
  expect(() => lesson.questions("a")).toThrow("must be an object");
  expect(lesson.questions({ student: 7 })).toEqual(lesson.questions({ student: "7" }));
  await expect(compile("Only words.").then((empty) => empty.toQti())).rejects.toThrow("no exercise");
});

test("TeX at the limit of nesting does not exhaust the stack", async () => {
  for (const [open, close, count] of [["{ ", " }", 250], ["\\sqrt ", "", 250], ["x^{ ", " }", 125], ["\\left(", "\\right)", 125], ["\\frac 1", "", 250], ["\\not", "", 250]]) {
    const outcome = await compile(`$${open.repeat(count)} x${close.repeat(count)}$`).catch((error) => error);
    expect(outcome.title ?? outcome.errors?.[0].message, open).toBeDefined();
  }
  expect((await compile(`${"> ".repeat(50_000)}deep`)).title).toBe("Untitled lesson");
});

test("every chapter is a lesson as it stands", async () => {
  for (const chapter of ["primer", "stage-structure", "cod", "tax", "seasons", "age-structure"]) {
    const text = readFileSync(new URL(`../../web/chapters/${chapter}.md`, import.meta.url), "utf8");
    const lesson = await compile(text);
    expect(lesson.warnings).toEqual([]);
    const published = JSON.parse(readFileSync(`${DIST}/figures.json`, "utf8")).filter((figure) => figure.chapter === chapter);
    expect(lesson.figures.map(({ params }) => params)).toEqual(published.map(({ params }) => params));
  }
});
