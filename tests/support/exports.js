// What the tests of a lesson's exports share.

/** A red square of two pixels a side. */
export const SQUARE = '<svg xmlns="http://www.w3.org/2000/svg" width="2" height="2"><rect width="2" height="2" fill="red"/></svg>';

export const lessonWith = (more = "", title = "Week 3") => `---
title: ${title}
---

## The stock

A stock $x$ grows logistically.

\`\`\`model stock
x' = r x (1 - x/K) - h
MSY = r K/4
par h = 80 [0, 200]
par r = 0.5 [0.1, 1]
par K = 1000 [500, 2000]
init x = 600 [0, 1200]
time [0, 20]
\`\`\`

It can bear {{MSY}} tonnes a year. Try [a quota of 100](?run.h=100).

::: figure run
model: stock
view: paths
controls: h, x_0
:::

## Homework

::: exercise yield
vary: r = 0.4..0.8 step 0.05, K = 800..1600 step 100
answer: MSY
--- task
The growth rate is {{r}} and the capacity is {{K}}. What is the greatest yield?
--- solution
It is {{MSY}}.
:::

${more}
`;

/** The exercise's answer, from the numbers that its task shows. */
export async function yieldAsked(page) {
  const task = await page.locator(".exercise .task").first().innerText();
  const [r, K] = [/rate is ([\d.]+)/, /capacity is ([\d,\s]+)/].map((pattern) => Number(pattern.exec(task)[1].replace(/[,\s]/g, "")));
  return { r, K, answer: (r * K) / 4 };
}

export async function answer(page, value) {
  const box = page.locator(".attempt input").first();
  await box.fill(String(value));
  await box.press("Enter");
}
