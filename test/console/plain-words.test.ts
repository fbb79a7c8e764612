import * as v from "valibot";
import { expect, test } from "vitest";
import { inPlainWords, wordsOfPath } from "../../src/console/api/plain-words.ts";

test.each([
  [v.pipe(v.number(), v.minValue(1)), 0, "Must be at least 1."],
  [v.pipe(v.number(), v.maxValue(9)), 10, "Must be at most 9."],
  [v.pipe(v.number(), v.gtValue(0)), 0, "Must be more than 0."],
  [v.pipe(v.number(), v.integer()), 0.5, "Must be a whole number."],
  [v.number(), "many", "Must be a number."],
  [v.object({ name: v.string() }), {}, "Is required."],
  [v.pipe(v.string(), v.nonEmpty()), "", "Can't be left empty."],
  [v.pipe(v.string(), v.maxLength(2)), "tea", "Is too long. The longest allowed is 2."],
  [v.pipe(v.string(), v.email()), "ann", "Must be an email address."],
  [v.pipe(v.string(), v.regex(/^x/)), "tea", "Is not written in the expected form."],
  [v.pipe(v.string(), v.regex(/^x/, "Must start with x.")), "tea", "Must start with x."],
])("Valibot's message %# is put in plain words", (schema, value, plain) => {
  expect(inPlainWords(v.safeParse(schema, value).issues[0].message)).toBe(plain);
});

test.each([
  ["items.1.unitPrice", "Items, number 2, unit price"],
  ["items.delete.0", "Items"],
  ["customerId", "Customer"],
])("the path %s is read as %s", (path, words) => {
  expect(wordsOfPath(path)).toBe(words);
});
