import { expect, test } from "vitest";
import { newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { flawsOf, imported, importFile, NDJSON, ndjson } from "./files.ts";

const stack = useStack("specimens");
const SPECIMENS = "/lab/specimens";

const fileOf = (column, cells) => [column, ...cells.map((cell) => `"${cell.replaceAll('"', '""')}"`)].join("\n");

test.each([
  [
    "decimal",
    ["1,5", "1.234", "1 234,50", "−3", "3-", ",5"],
    {},
    ["1.50", "1234.00", "1234.50", "-3.00", "-3.00", "0.50"],
  ],
  ["decimal", ["1,234", "1'000.25", "12,34,567.00", "+2"], {}, ["1234.00", "1000.25", "1234567.00", "2.00"]],
  ["numeric", ["1,234"], { decimal: "comma" }, ["1.234"]],
  ["numeric", ["1,234"], { decimal: "point" }, ["1234"]],
  ["numeric", ["1.234"], {}, ["1.234"]],
  ["numeric", ["1.234", "0,125"], {}, ["1234", "0.125"]],
  ["integer", ["1,234", "1,234,567", "12.00"], {}, [1234, 1234567, 12]],
  ["integer", ["10,248", "12,000"], {}, [10248, 12000]],
  ["integer", ["1,000"], {}, [1000]],
  ["bigint", ["12,000"], {}, ["12000"]],
  ["integer", ["1.000"], { delimiter: "semicolon" }, [1000]],
  ["integer", ["1,000"], { decimal: "comma" }, [1]],
  ["integer", ["1,000", "5,00"], {}, [1, 5]],
  ["integer", ["-", "3", " – "], {}, [null, 3, null]],
  ["decimal", ["-", "$ -"], {}, [null, "0.00"]],
  ["double", ["—"], {}, [null]],
  ["date", ["-"], {}, [null]],
  ["boolean", ["t", "f", "-"], {}, [true, false, null]],
  ["text", ["-"], {}, ["-"]],
  ["integer", ["10.248"], { delimiter: "semicolon" }, [10248]],
  ["decimal", ["3.238E+01", "-5E-2"], {}, ["32.38", "-0.05"]],
  ["bigint", ["9.007.199.254.740.993", "5,00"], {}, ["9007199254740993", "5"]],
  ["double", ["1,5E+3", "2e-7"], {}, [1500, 2e-7]],
  ["boolean", ["TRUE", "no", "Y", "0", "WAHR", "Faux"], {}, [true, false, true, false, true, false]],
  ["date", ["03/04/2026", "13/04/2026"], {}, ["2026-04-03", "2026-04-13"]],
  ["date", ["03/04/2026"], { dateOrder: "mdy" }, ["2026-03-04"]],
  ["date", ["4 Mar 2026", "Wednesday, March 4th, 2026", "2026/3/4", "20260304"], {}, Array(4).fill("2026-03-04")],
  ["date", ["5/5/2026", "2026-05-05 00:00:00", "5/5/2026 12:00 AM"], {}, Array(3).fill("2026-05-05")],
  ["date", ["04-Jul-96", "7/31/49"], { firstYear: 1950 }, ["1996-07-04", "2049-07-31"]],
  ["time", ["9:05", "12:30:15 am", "1:00 PM"], {}, ["09:05:00", "00:30:15", "13:00:00"]],
  [
    "instant",
    ["2026-01-05 10:00:00+01", "1/31/2026 9:00 PM UTC"],
    {},
    ["2026-01-05T09:00:00.000Z", "2026-01-31T21:00:00.000Z"],
  ],
  [
    "instant",
    ["2026-01-05 10:00", "2026-07-05"],
    { timeZone: "Europe/Berlin" },
    ["2026-01-05T09:00:00.000Z", "2026-07-04T22:00:00.000Z"],
  ],
  ["pgEnum", ["Small", "LARGE"], {}, ["small", "large"]],
  ["pgEnum", ["Me dium", "me_dium", "ME-DIUM"], {}, Array(3).fill("medium")],
  ["textList", ["a,b", '["a,b"]'], {}, [["a", "b"], ["a,b"]]],
  ["textList", ['{red,"dark blue"}', "{}", '{a, "b c"}'], {}, [["red", "dark blue"], [], ["a", "b c"]]],
  ["textList", ['{"a\\"b","c\\\\","","NULL","{x, y}"}'], {}, [['a"b', "c\\", "", "NULL", "{x, y}"]]],
  [
    "textList",
    ["dark blue, 007,", 'a, "b, c"', "'-a, b"],
    {},
    [
      ["dark blue", "007"],
      ["a", "b, c"],
      ["-a", "b"],
    ],
  ],
  ["booleanList", ["{t,f}", "yes, no"], {}, Array(2).fill([true, false])],
  [
    "decimalList",
    ["{1.5,-2}", "$3, $4.25"],
    {},
    [
      ["1.50", "-2.00"],
      ["3.00", "4.25"],
    ],
  ],
  ["pgEnumList", ["Small, LARGE"], {}, [["small", "large"]]],
  ["dateList", ["03/04/2026, 13/04/2026"], {}, [["2026-04-03", "2026-04-13"]]],
  ["instantList", ['{"2025-07-01 10:00:00+02"}'], {}, [["2025-07-01T08:00:00.000Z"]]],
  ["jsonList", ['{"{\\"a\\": 1}",2}'], {}, [[{ a: 1 }, 2]]],
  ["text", ["007", "NULL", "'t Hooft", "=1+1", "'=1+1", " a "], {}, ["007", "NULL", "'t Hooft", "=1+1", "=1+1", " a "]],
])("a column of %s holding %j, with %j, is read as %j", async (column, cells, query, values) => {
  const acme = await newTenant(stack, "acme");
  await imported(acme, SPECIMENS, fileOf(column, cells), query);
  expect((await acme.list(SPECIMENS)).map((row) => row[column])).toEqual(values);
});

test.each([
  ["decimal", ["1,234", "7"], {}, /1234 \(decimal=point\) or 1\.234 \(decimal=comma\)/],
  ["decimal", ["1.500"], {}, /decimal=point/],
  ["pgEnum", ["small-"], {}, /small/],
  ["integer", ["1.005"], {}, /decimal=comma/],
  ["integer", ["1,500"], { delimiter: "semicolon" }, /decimal=point/],
  ["integer", ["1,5"], {}, /whole number/],
  ["integer", ["1.000"], {}, /decimal=comma/],
  ["numeric", ["1.234"], { delimiter: "semicolon" }, /decimal=comma/],
  ["numeric", ["1,234", "1.5", "1,5"], {}, /decimal=comma/],
  ["decimal", ["1.5"], { decimal: "comma" }, /is not a number/],
  ["decimal", ["1,23,4"], {}, /is not a number/],
  ["decimal", ["0.125"], {}, /at most 2 decimal places/],
  ["integer", ["1.23457E+08"], {}, /lost digits/],
  ["date", ["03/04/2026", "2026-12-31"], {}, /2026-04-03 \(dateOrder=dmy\) or 2026-03-04 \(dateOrder=mdy\)/],
  ["date", ["31/12/96"], {}, /firstYear=/],
  ["date", ["30.02.2026"], {}, /not a real date/],
  ["date", ["2026-02-30"], {}, /real date/],
  ["instant", ["2026-02-30 10:00"], { timeZone: "UTC" }, /ISO 8601 instant/],
  ["date", ["46085"], {}, /own number for a date/],
  ["date", ["2026-03-04 10:30"], {}, /time of day/],
  ["instant", ["2026-10-25 02:30"], { timeZone: "Europe/Berlin" }, /twice/],
  ["instant", ["2026-03-29 02:30"], { timeZone: "Europe/Berlin" }, /never/],
  ["boolean", ["maybe"], {}, /true or false/],
  ["textList", ['{"a}'], {}, /not a list/],
  ["textList", ["{{a},{b}}"], {}, /not a list/],
  ["textList", ['{"a": 1}'], {}, /not a list/],
  ["integerList", ["1, x"], {}, /not a whole number/],
  ["json", ['{"a":'], {}, /not valid JSON/],
])("a column of %s holding %j, with %j, is refused", async (column, cells, query, cause) => {
  const response = await importFile(await newTenant(stack, "acme"), SPECIMENS, fileOf(column, cells), query);
  expect(flawsOf(response)).toEqual([422, `2 ${column}`]);
  expect(response.body.detail).toMatch(cause);
});

test("a hidden field is no column, in or out, and a read-only one is passed over", async () => {
  const acme = await newTenant(stack, "acme");
  const hidden = await importFile(acme, "/lab/cabinets", "name,Passcode\nOak,1234");
  expect(flawsOf(hidden)).toEqual([422, "1 Passcode"]);
  expect(hidden.text).not.toMatch(/passcode|patron/);
  const line = ndjson({ name: "Oak", passcode: "1234" });
  expect(flawsOf(await importFile(acme, "/lab/cabinets", line, {}, NDJSON))).toEqual([422, "1 passcode"]);
  await imported(acme, "/lab/cabinets", "name,grade\nOak,9");
  expect(await acme.list("/lab/cabinets")).toMatchObject([{ name: "Oak", grade: 1 }]);
  for (const format of ["csv", "ndjson"])
    expect((await acme.get("/lab/cabinets/export", { format })).text).not.toMatch(/passcode|sesame|patron/);
  expect((await acme.get("/lab/cabinets/export", { fields: "passcode" })).status).toBe(400);
});

test("rows that break a check are listed, and a key of several fields can be upserted by", async () => {
  const acme = await newTenant(stack, "acme");
  const drawers = `/lab/cabinets/${(await acme.create("/lab/cabinets", { name: "Oak" })).id}/drawers`;
  const broken = await importFile(acme, drawers, "label,slots,filled\nA,1,1\nB,0,0\nC,1,2");
  expect([broken.status, ...broken.body.errors.map(({ line }) => line)]).toEqual([422, 3, 4]);
  await imported(acme, drawers, "label\nA");
  expect(await imported(acme, drawers, "label\nA\nB", { upsert: "parentId,label" })).toEqual({
    created: 1,
    updated: 0,
    unchanged: 1,
  });
});
