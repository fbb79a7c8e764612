import * as fc from "fast-check";
import { expect, test } from "vitest";
import { membersOf } from "../../src/transfer/json/array-members.ts";
import { linesOf } from "../../src/transfer/json/lines.ts";

const STRINGS = fc.string({ unit: fc.constantFrom(...'aé𝄞\ufeff\u2028"\\,]}\n\x01', "\ud800", "\udc00") });
const VALUES = fc.oneof(fc.jsonValue(), fc.dictionary(STRINGS, STRINGS), STRINGS);
const escaped = (json) =>
  json.replace(/[^\0-\x7f]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);

test.each([
  ["an array", membersOf, (texts) => `[${texts.join(",\n\n")}]`],
  ["NDJSON", linesOf, (texts) => texts.join("\n \n")],
])("%s gives each row's own text and line, wherever the file is divided", async (_format, read, join) => {
  const row = fc
    .tuple(VALUES, fc.boolean())
    .map(([value, isAscii]) => (isAscii ? escaped : String)(JSON.stringify(value)));
  const findsRows = fc.property(fc.array(row), fc.integer({ min: 1, max: 50 }), (texts, size) => {
    const pieces = join(texts).match(new RegExp(`.{1,${size}}`, "gsu")) ?? [];
    expect([...read(pieces)]).toEqual(texts.map((text, at) => ({ line: 1 + 2 * at, text })));
  });
  await fc.assert(findsRows, { seed: 28, numRuns: 2_000 });
});

test.each([
  ["", /Line 1: Must be an array/],
  ["\nname\nTea", /Line 2: Must be an array/],
  ['[\n{"a": 1},\n{a: 2}]', /Line 3: Is not valid JSON. Unexpected "a"\.$/],
  ['[\n{"a": 1},\n{"a": "b}]', /Line 3: The array is cut off/],
  ["[]\n7", /Line 2: The file goes on/],
  ["[]\n[]", /Line 2: The file goes on/],
])("%j is refused, with the line and the cause", (text, cause) => {
  expect(() => [...membersOf([text])]).toThrow(cause);
});
