import { expect, test } from "vitest";
import { decimalType, INTEGER } from "../../src/model/values/number.ts";
import { TEXT } from "../../src/model/values/text.ts";
import { cellReader } from "../../src/transfer/table/cell-values.ts";

const readerOf = (type, heading = "Value") => cellReader(type, { column: { heading }, inspectAll() {} });
const [MONEY, FINE, ANY] = [decimalType(12, 2), decimalType(30, 16), decimalType()];

test.each([
  [MONEY, { value: 100.1 - 100, shown: "0.10" }, "0.1"],
  [MONEY, 100.1 - 100, "0.1"],
  [MONEY, { value: 1_000_000.1 - 1_000_000, shown: "10%" }, "0.1"],
  [MONEY, { value: 0.1 + 0.2 - 0.3, shown: "-" }, "0"],
  [INTEGER, (100.1 - 100) * 10, 1],
  [ANY, { value: 100.1 - 100, shown: "0.10" }, "0.1"],
  [ANY, { value: 12.5, shown: "12.50" }, "12.50"],
])("%#: the noise of a workbook's arithmetic is dropped", (type, cell, value) => {
  expect(readerOf(type).read(cell)).toBe(value);
});

test.each([
  [MONEY, { value: 0.125, shown: "0.13" }, "0.125"],
  [MONEY, { value: 1 / 3, shown: "0.33" }, "0.333333333333333"],
  [MONEY, { value: 0.100000001, shown: "0.10" }, "0.100000001"],
  [FINE, { value: 0.100000000000001, shown: "0.10" }, "0.100000000000001"],
  [ANY, { value: 1 / 3e9, shown: "0.00" }, "0.000000000333333333333333"],
])("%#: real digits reach the field's schema, though the format hides them", (type, cell, value) => {
  expect(readerOf(type).read(cell)).toBe(value);
});

test.each([
  [{ value: 612345678, shown: "06 12 34 56 78" }, undefined],
  [{ value: 100.1 - 100, shown: "0.10" }, undefined],
  [{ value: 0.15, shown: "15%" }, undefined],
  [{ value: 1.2345, shown: "1.23" }, "formattedText"],
  [{ value: 4006381333931, shown: "4.01E+12" }, "formattedText"],
])("a text field gets %j as it is shown, with the doubt %s", (cell, doubt) => {
  const reader = readerOf(TEXT);
  expect([reader.read(cell), reader.doubt(cell)?.accept]).toEqual([cell.shown, doubt]);
});

test("under a percent sign, a number is in doubt unless its format shows one too", () => {
  const cells = [15, { value: 15, shown: "15.0" }, { value: 0.15, shown: "15%" }];
  const doubts = cells.map((cell) => readerOf(MONEY, "Discount %").doubt(cell)?.accept);
  expect(doubts).toEqual(["barePercentage", "barePercentage", undefined]);
});
