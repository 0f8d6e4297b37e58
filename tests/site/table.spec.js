import { expect, test } from "@playwright/test";
import { load } from "../../dist/bionomic.js";

const bionomic = await load();
const TEXT = "Tromsø – hake\r\nYear;Catch;Price €\r\n1966;1.212,5;2\r\n1965;–;3\r\n";
const WINDOWS = { "–": 0x96, "€": 0x80 };

test("a table gives the same numbers from its text and from its bytes in any encoding", () => {
  const windows = Uint8Array.from(TEXT, (sign) => WINDOWS[sign] ?? sign.charCodeAt(0));
  for (const given of [TEXT, Buffer.from(TEXT), Buffer.from(`\uFEFF${TEXT}`, "utf16le"), windows, windows.buffer]) {
    const { columns, rows, notes } = bionomic.table(given);
    expect(columns).toEqual({ year: Float64Array.of(1965, 1966), catch: Float64Array.of(NaN, 1212.5), "price €": Float64Array.of(3, 2) });
    expect(rows).toEqual([4, 3]);
    expect(notes[0]).toContain("Tromsø – hake");
  }
});

test("a table that cannot be read says where", () => {
  expect(() => bionomic.table("year,catch\n1965,1\n1966,lots")).toThrow("Row 3, column “catch”");
  expect(() => bionomic.table(7)).toThrow("must be a string");
});
