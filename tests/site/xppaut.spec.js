// Each small file in tests/ode, and what we export, against the real XPPAUT.

import { readFileSync, readdirSync } from "node:fs";
import { expect, test } from "@playwright/test";
import { load } from "../../dist/bionomic.js";
import { xppaut } from "../support/xppaut.js";

const { parse } = await load();

/** `outputs` are the file's `aux` names. XPPAUT prints in single precision, and places an event by a straight line. */
function expectSameRun(model, text, { outputs = [], tolerance = 1e-5 } = {}) {
  const { rows } = xppaut(text);
  const { states, quantities, status } = model.simulate({ times: rows.map(([time]) => time), quantities: true });
  expect([status, rows[0][0], rows.at(-1)[0]]).toEqual(["ok", ...model.span.map((time) => expect.closeTo(time, 4))]);
  [...Object.values(states), ...outputs.map((name) => quantities[name])].forEach((ours, column) => {
    const errors = rows.map((row, index) => Math.abs(row[column + 1] - ours[index]) / (1 + Math.abs(ours[index])));
    expect(Math.max(...errors), `column ${column + 1}`).toBeLessThan(tolerance);
  });
}

for (const name of readdirSync("tests/ode")) {
  test(`${name} runs as in XPPAUT, and so does its export`, () => {
    const text = readFileSync(`tests/ode/${name}`, "utf8");
    const [model, tolerance] = [parse(text, { format: "ode" }), text.includes("global") ? 2e-3 : 1e-5];
    expectSameRun(model, text, { outputs: [...text.matchAll(/^aux (\w+)/gm)].map((found) => found[1]), tolerance });
    expectSameRun(parse(model.toText()), model.toOde(), { tolerance });
  });
}

for (const name of readdirSync("web/starters")) {
  test(`the starter ${name} exports to a file that XPPAUT runs alike`, () => {
    const text = readFileSync(`web/starters/${name}`, "utf8");
    const model = parse(text.includes("time [") ? text : `${text}time [0, 30]`);
    expectSameRun(model, model.toOde());
  });
}
