// A lesson in a link. Node's zlib is the independent reader and writer.

import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { gunzipSync, gzipSync } from "node:zlib";
import { test } from "@playwright/test";
import { inRelease } from "../../web/public/scripts/site.js";
import { expect, test as inBrowser } from "../support/fixtures.js";
import { seeded } from "../support/random.js";
import { DIST } from "../support/server.js";

const SCRIPT = inRelease("scripts/lessons/link.js", JSON.parse(readFileSync(`${DIST}/release.json`, "utf8")).id);
const { MOST_BYTES, anchorIn, readLessonFragment: read, writeLessonFragment: write } = await import(pathToFileURL(`${DIST}/${SCRIPT}`).href);

const TEXT = "# Décroissance\n\nA stock $x$ & a quota: 1 + 1 = 2, or 100%.\n";
/** Form-encoded; percent-encoded, with no version; compressed by Python's zlib; and as the book first wrote it. */
const SAMPLES = readFileSync("tests/samples/lesson-links-1.txt", "utf8").trim().split(/\r?\n/);
const CHAPTER = readFileSync("docs/writing-chapters.md", "utf8");

const packed = (data, options) => `#v=1&z=${gzipSync(data, options).toString("base64url")}`;
const outcome = (hash) => read(hash).catch((error) => error);

test("the stored links open", async () => {
  expect(await Promise.all(SAMPLES.map((sample) => read(`#${sample}`)))).toEqual([TEXT, TEXT, TEXT, TEXT]);
  expect(SAMPLES.map(anchorIn)).toEqual([null, "stock", null, "stock"]);
});

test("any text comes back, and zlib agrees both ways", async () => {
  const random = seeded("texts");
  const letters = [..."ab \r\n&#%+=\0é€🐟\ufeff"];
  const texts = [0, 1, 2, 3, 300, 5000, 70_000].map((length) => Array.from({ length }, () => letters[Math.floor(random() * letters.length)]).join(""));
  for (const text of [...texts, CHAPTER, `\ufeff${TEXT}`]) {
    const fragment = await write(text);
    expect(fragment).toMatch(/^v=1&z=[\w-]+A$/);
    expect(String(gunzipSync(Buffer.from(fragment.slice(6), "base64url")))).toBe(text);
    expect(await read(fragment)).toBe(text);
    for (const level of [0, 1, 9]) expect(await read(packed(text, { level }))).toBe(text);
  }
});

test("a fragment without a lesson is not a fault", async () => {
  for (const hash of ["", "#", "#lesson-run", "#text", "#v", "#z", "#at=stock", "#100%"]) expect(await read(hash), hash).toBeNull();
  expect(anchorIn("#lesson-run")).toBeNull();
});

test("what mail and copying do to a link is undone", async () => {
  for (const at of [undefined, "lesson-run"]) {
    const hash = `#${await write(TEXT, { at })}`;
    const changed = [
      ...[".", ").", "]", "%3E", "%22,", "%E2%80%9D", "\n"].map((after) => hash + after),
      ...["\r\n", "%20", "%0D%0A", " "].map((gap) => hash.replace(/.{3}/g, `$&${gap}`)),
      ...["&amp;", "&amp;amp;", "&amp%3B", "&#38;"].map((ampersand) => hash.replaceAll("&", ampersand)),
      `${hash}&utm_source=mail`,
    ];
    for (const link of changed) expect([await read(link), anchorIn(link)], link).toEqual([TEXT, at ?? null]);
  }
  expect(await read("#v=1&amp;text=A+stock.&utm_source=mail")).toBe("A stock.");
});

test("a link that is cut short or changed never gives another text", async () => {
  const text = CHAPTER.slice(0, 1500);
  const hash = await write(text);
  for (let end = 2; end < hash.length; end++) expect(String(await outcome(hash.slice(0, end)))).toMatch(/^Error: This link is damaged/);
  const random = seeded("changes");
  const letters = "ABCXYZabcxyz0189-_";
  const unrefused = [];
  for (let index = 6; index < hash.length; index++) {
    const letter = letters[Math.floor(random() * letters.length)];
    for (const middle of [letter, "", letter + hash[index]]) {
      const result = await outcome(hash.slice(0, index) + middle + hash.slice(index + 1));
      if (result !== text && !/^This link is damaged/.test(result.message)) unrefused.push([index, middle]);
    }
  }
  expect(unrefused).toEqual([]);
});

test("other faults are named", async () => {
  await expect(read("#v=2&z=new")).rejects.toThrow("in format “2”");
  await expect(read("#v=12&other=new")).rejects.toThrow("in format “12”");
  await expect(read("#v=one&text=a")).rejects.toThrow("damaged");
  await expect(read("#v=1&text=")).rejects.toThrow("damaged");
  await expect(read(`#${encodeURIComponent(SAMPLES[3])}`)).rejects.toThrow("escaped twice");
  await expect(read(packed(Buffer.from([0xc3, 0x28])))).rejects.toThrow("damaged");
  for (const text of ["Fish+&+chips", "a+&=+b", "R&D"]) await expect(read(`#text=${text}`)).rejects.toThrow("%26");
});

test("the limit is in bytes, and unpacking stops at it", async () => {
  const longest = "é".repeat(MOST_BYTES / 2);
  expect(await read(await write(longest))).toBe(longest);
  expect(await read(packed(longest, { level: 0 }))).toBe(longest);
  await expect(write(`${longest}a`)).rejects.toThrow("200 kB");
  await expect(read(`#text=${longest}a`)).rejects.toThrow("200 kB");
  await expect(read(packed(`${longest}a`))).rejects.toThrow("200 kB");
  // To reach the cut would be to call it damaged.
  await expect(read(packed(Buffer.alloc(20_000_000)).slice(0, 2006))).rejects.toThrow("200 kB");
});

inBrowser("a browser needs no compression streams, and loads the writer only to write", async ({ page, site }) => {
  await page.addInitScript(() => ["CompressionStream", "DecompressionStream"].forEach((name) => delete window[name]));
  await page.goto(`${site.url}methods/#${SAMPLES[2]}`);
  const asked = [];
  page.on("request", (request) => request.url().includes("/lessons/") && asked.push(request.url().split("/").pop()));
  expect(await page.evaluate(async (url) => (await import(url)).readLessonFragment(location.hash), site.url + SCRIPT)).toBe(TEXT);
  expect(asked.sort()).toEqual(["checksum.js", "inflate.js", "link.js"]);
  expect(await read(await page.evaluate(async ([url, text]) => (await import(url)).writeLessonFragment(text), [site.url + SCRIPT, TEXT]))).toBe(TEXT);
});
