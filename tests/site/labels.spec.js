// Labels as the browser paints them, in its fonts and at its sizes. Which label belongs to which point is
// known only to the layout, so crates/papers/tests/legible.rs checks that.

import { CHAPTERS, expect, test } from "../support/fixtures.js";
import { PHONE, PROJECTOR, painted, slides } from "../support/screens.js";

/** Runs in the page: each canvas keeps the box of every text now on it, in its own pixels. */
function recordText() {
  const { prototype } = CanvasRenderingContext2D;
  const { clearRect, fillText } = prototype;
  prototype.clearRect = function (...area) {
    this.canvas.texts = [];
    clearRect.apply(this, area);
  };
  prototype.fillText = function (text, x, y) {
    const { a: across, d: down } = this.getTransform();
    const { width, actualBoundingBoxAscent: rise, actualBoundingBoxDescent: fall } = this.measureText(text);
    this.canvas.texts.push({ text, middle: y * down, left: x * across, right: (x + width) * across, top: (y - rise) * down, bottom: (y + fall) * down });
    fillText.call(this, text, x, y);
  };
}

/** Runs in the page. */
function illegible(figure) {
  const SLACK = 0.75;
  const overlap = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > SLACK && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > SLACK;
  const mostInLine = (texts, edge) => Math.max(0, ...texts.map((a) => texts.filter((b) => Math.abs(a[edge] - b[edge]) < 1).length));
  return [...figure.querySelectorAll(".picture:not(.sea) canvas")].flatMap((canvas, index) => {
    const { texts, width, height } = canvas;
    const faults = texts.flatMap((a, count) => [
      ...(Math.min(a.left, a.top, width - a.right, height - a.bottom) < -SLACK ? [`“${a.text}” is cut off`] : []),
      ...texts.slice(0, count).flatMap((b) => (overlap(a, b) ? [`“${a.text}” overlaps “${b.text}”`] : [])),
    ]);
    const numbers = texts.filter(({ text }) => /^−?[\d.,]+(×10.+)?$/.test(text));
    const ticks = canvas.matches(".portrait *") ? numbers.length / 3 : Math.min(mostInLine(numbers, "right"), mostInLine(numbers, "middle"));
    if (ticks < 2 && !canvas.matches(".diagram *")) faults.push("an axis has fewer than two ticks");
    if (Math.abs(width / height - canvas.clientWidth / canvas.clientHeight) > 0.02) faults.push("it was painted for another size");
    return faults.map((fault) => `${figure.id}, picture ${index} at ${canvas.clientWidth} × ${canvas.clientHeight}: ${fault}`);
  });
}

async function expectLegible(page, figure) {
  const check = async (state) => {
    await expect(figure).toHaveAttribute("data-state", "ready");
    await painted(page);
    expect.soft(await figure.evaluate(illegible), state).toEqual([]);
  };
  await check("as it opens");
  for (const preset of await figure.locator(".preset").all()) {
    await preset.dispatchEvent("click");
    await check(await preset.innerText());
  }
}

test.beforeEach(({ page }) => page.addInitScript(recordText));

for (const name of [...CHAPTERS, "lab"]) {
  test.describe(() => {
    test.use(PROJECTOR);

    test(`${name}: on every slide, labels are whole and apart, and each axis has two ticks`, async ({ page, open }) => {
      await open(`${name}/`);
      for await (const figure of slides(page)) await expectLegible(page, figure);
    });
  });

  test.describe(() => {
    test.use(PHONE);

    test(`${name}: on a phone, labels are whole and apart, and each axis has two ticks`, async ({ page, open }) => {
      await open(`${name}/`);
      for (const figure of await page.locator("main bionomic-figure").all()) await expectLegible(page, figure);
    });
  });
}
