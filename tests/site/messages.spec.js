import { LISTEN, changesHeard, host } from "../support/course.js";
import { expect, figureOn, test } from "../support/fixtures.js";

const set = (params, more = {}) => ({ subject: "bionomic.set", params, ...more });
const send = (page, ...messages) => page.evaluate((messages) => messages.forEach((message) => frames[0].postMessage(message, "*")), messages);
const frameOf = (book, query, more = "") => `${LISTEN}<iframe width="700" height="600" src="${book.url}embed/?${query}" ${more}></iframe>`;

/** Sends a message, and returns the first reply after it. */
async function ask(page, message) {
  const before = (await changesHeard(page)).length;
  await send(page, message);
  await expect.poll(async () => (await changesHeard(page)).length, JSON.stringify(message)).toBeGreaterThan(before);
  return (await changesHeard(page))[before];
}

async function openFrame(page, another, html) {
  await host(page, another, html);
  await expect.poll(() => changesHeard(page)).toHaveLength(1);
}

test("every request is answered, and one that is refused changes nothing", async ({ page, site, another }) => {
  await openFrame(page, another, frameOf(site, "figure=primer-yield&E=20"));
  for (const [message, problem] of [
    [set({ E: 20 })],
    [set({})],
    [{ subject: "bionomic.get" }],
    [set({ zeta: 1 }), /“zeta”/],
    [set({ E: "many" }), /“many”/],
    [set({ E: 1e9 }), /out of range/],
    [set({ E: null }), /No value/],
    [set({ E: { toString: 1 } }), /“E” was given an object/],
    [set(undefined), /needs params/],
    [set([1, 2]), /needs params/],
    [set(7), /needs params/],
    ['{"subject":"bionomic.set","params":{E:1}}', /not valid JSON/],
    [{ subject: "bionomic.sett" }, /“bionomic.sett”.*bionomic.set/],
  ]) {
    await ask(page, set({ E: 20 }));
    expect(await ask(page, message)).toMatchObject({ params: { E: 20 }, problems: problem ? [expect.stringMatching(problem)] : [] });
  }
  expect(await ask(page, set("E=5, r=0.8"))).toMatchObject({ params: { E: 5, r: 0.8 }, problems: [] });
});

test("a burst is drawn once, and each of its messages that has an id is answered", async ({ page, site, another }) => {
  await openFrame(page, another, frameOf(site, "figure=primer-yield"));
  const burst = [set({ r: 0.8 }, { id: "first" }), ...Array.from({ length: 40 }, (_, index) => set({ E: index + 1 })), { subject: "bionomic.get", id: 2 }];
  const frame = page.frames()[1];
  // With the frame's clock stopped, the burst is one however busy the machine is.
  await page.clock.install();
  await page.clock.pauseAt(Date.now() + 60_000);
  await frame.evaluate(() => {
    Object.assign(window, { drawings: 0, arrivals: 0 });
    addEventListener("change", () => window.drawings++);
    addEventListener("message", () => window.arrivals++);
  });
  await send(page, ...burst);
  await expect.poll(() => frame.evaluate(() => window.arrivals)).toBe(burst.length);
  await page.clock.resume();
  const last = { params: { E: 40, r: 0.8 } };
  await expect.poll(async () => (await changesHeard(page)).slice(1)).toMatchObject([last, { ...last, id: "first" }, { ...last, id: 2 }]);
  expect(await frame.evaluate(() => window.drawings)).toBe(1);
});

test("a request that comes before the figure is ready is answered when it is", async ({ page, site, another }) => {
  let release;
  const held = new Promise((resolve) => (release = resolve));
  await page.route("**/*.wasm*", (route) => held.then(() => route.continue()));
  await host(page, another, frameOf(site, "figure=primer-yield"));
  await send(page, set({ E: 30, zeta: 1 }, { id: 1 }));
  release();
  await expect.poll(() => changesHeard(page)).toMatchObject([{ id: 1, params: { E: 30 }, problems: [expect.stringContaining("zeta")] }]);
});

test("a list may be sent as an array, and is answered when its job is done", async ({ page, site, another }) => {
  await openFrame(page, another, frameOf(site, "figure=cod-optimiser"));
  const { length } = (await (await page.request.get(`${site.url}figures.json`)).json()).find(({ id }) => id === "cod-optimiser").lists[0];
  const reply = await ask(page, set({ alpha: 0.6, schedule: [0, 5, ...Array(length - 2).fill(30)] }));
  expect(reply).toMatchObject({ params: { schedule: `0_5_30*${length - 2}` }, problems: [] });
  await figureOn(page.frameLocator("iframe"), "cod-optimiser").ready();
});

for (const [query, cause] of [["figure=nothing", /“nothing”/], ["figure=lab-paths", /model is missing/], ["figure=lab-paths#v=9&model=x", /format “9”/]]) {
  test(`a frame of ${query} answers with why it could not start`, async ({ page, site, another }) => {
    await openFrame(page, another, frameOf(site, query));
    expect(await ask(page, set({ E: 1 }))).toMatchObject({ params: {}, results: {}, verdict: null, problems: [expect.stringMatching(cause)] });
  });
}
