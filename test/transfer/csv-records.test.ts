import * as fc from "fast-check";
import { expect, test } from "vitest";
import { TEXT } from "../../src/model/values/text.ts";
import { csvLines, unescapeFormula } from "../../src/transfer/csv/escape.ts";
import { recordsOf } from "../../src/transfer/csv/records.ts";

const read = (...pieces) => [...recordsOf(pieces, ",")];

test("any cells that an export writes are read back, wherever the text is divided", async () => {
  const unit = fc.constantFrom("a", "é", "𝄞", " ", "\u00a0", "\ufeff", "\t", ",", ";", '"', "\n", "\r\n", "\r");
  const row = fc.array(fc.string({ unit, maxLength: 5 }), { maxLength: 4 }).filter((cells) => cells.join("") !== "");
  const readsBack = fc.property(fc.array(row, { maxLength: 4 }), fc.nat(40), (rows, at) => {
    const characters = [...rows.map((row) => csvLines(row.map(() => TEXT))(row)).join("")];
    const records = read(characters.slice(0, at).join(""), characters.slice(at).join(""));
    expect(records.map(({ cells }) => cells.map(unescapeFormula))).toEqual(rows);
  });
  await fc.assert(readsBack, { seed: 19, numRuns: 3_000 });
});

test("a record knows the line that it starts on, and its size", () => {
  expect(read('a,"b\r\nc"\r\n\n é ,\rd')).toEqual([
    { line: 1, bytes: 10, cells: ["a", "b\r\nc"] },
    { line: 4, bytes: 6, cells: ["é", ""] },
    { line: 5, bytes: 1, cells: ["d"] },
  ]);
});

test("spaces are kept inside quotes only, and a quote inside a cell is a character", () => {
  expect(read(' " lead " , bare ,5" tin,="007"')[0].cells).toEqual([" lead ", "bare", '5" tin', '="007"']);
});

test.each([
  ['"b" c\nd', /Line 3: Text follows/],
  ['"b"c\nd', /Line 3: Text follows/],
  ['"b\nc', /Line 3: A quote is opened/],
])("the records above %j come before its error", (rest, cause) => {
  const records = recordsOf([`"a\r\n"\n${rest}`], ",");
  expect(records.next().value.cells).toEqual(["a\r\n"]);
  expect(() => records.next()).toThrow(cause);
});
