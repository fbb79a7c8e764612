import { date, integer, jsonb, pgEnum, text, timestamp } from "drizzle-orm/pg-core";
import { expect, test } from "vitest";
import { createApi, entity } from "../../../src/index.ts";

function start(options) {
  const stay = entity("stay", {
    prefix: "sty",
    columns: {
      ...{ code: text(), startsOn: date(), endsOn: date(), endsAt: timestamp(), notes: jsonb() },
      ...{ state: pgEnum("state", ["open"])(), size: integer().notNull().default(0) },
    },
    rollups: { size: { count: "guests" } },
    ...options,
  });
  return createApi({ domains: { lodge: [stay, entity("guest", { prefix: "gst", parent: stay, columns: {} })] } });
}

const unique = (where, fields = ["code"]) => ({ unique: [{ fields, where }] });
const apart = (more) => ({ noOverlap: [{ from: "startsOn", to: "endsOn", ...more }] });

test.each([
  [unique({ state: "open" }, []), "one or more fields"],
  [unique({ state: "open" }, ["cod"]), '"cod"'],
  [unique({ state: "open" }, ["size"]), "not rolled up"],
  [unique({}), "leave it out"],
  [unique({ state: "shut" }), 'mend the where of "unique"'],
  [unique({ state: { startsWith: "o" } }), "List its values"],
  [unique({ or: [{ size: { gt: 0 } }] }), '"size" is a rollup'],
  [apart({ where: { version: 1 } }), "a stamp"],
  [apart({ where: { guests: { count: 1 } } }), "own fields"],
  [apart({ to: "code" }), "date or timestamp column"],
  [apart({ to: "endsAt" }), "two columns of one type"],
  [apart({ to: "startsOn" }), "two columns of one type"],
  [apart({ per: "parentId" }), '"parentId"'],
  [apart({ per: "notes" }), "column to group by"],
  [{ constraints: { mine: { message: "No.", field: "cod" } } }, '"cod"'],
  [{ constraints: { mine: { field: "code" } } }, "Is required"],
])("%j stops the start", (options, message) => {
  expect(() => start(options)).toThrow(message);
});
