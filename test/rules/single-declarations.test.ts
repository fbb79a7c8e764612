import { date, integer, text } from "drizzle-orm/pg-core";
import { expect, test } from "vitest";
import { createApi, entity } from "../../src/index.ts";

const declare = (options) => entity("thing", { prefix: "thi", columns: {}, ...options });
const numbered = (sequence) => ({
  columns: { number: integer(), year: integer(), day: date(), name: text() },
  sequences: { number: sequence },
});

test.each([
  [{ single: true, columns: { name: text().notNull() } }, 'has no value for "name"'],
  [{ single: true, columns: { name: text().notNull().$defaultFn(String) } }, "can't run $defaultFn"],
  [{ single: true, parent: declare({ prefix: "par" }) }, "can't be a child"],
  [numbered({ yearFrom: "day" }), "needs an integer field to store the year in"],
  [numbered({ year: "year", yearFrom: "name" }), "needs as its yearFrom a date or a timestamp"],
  [numbered({ year: "year", yearFrom: "day", timeZone: "UTC" }), "Remove its timeZone"],
])("a wrong declaration says how to fix it (%#)", (options, message) => {
  expect(() => declare(options)).toThrow(message);
});

test("a single kind has no collection for a command to be on", () => {
  const thing = declare({ single: true });
  const api = createApi({ domains: { things: [thing] } });
  expect(() => api.extend(thing, { commands: { reset: { on: "collection", run() {} } } })).toThrow("has no collection");
});
