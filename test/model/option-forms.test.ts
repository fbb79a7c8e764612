import { sql } from "drizzle-orm";
import { boolean, integer, text } from "drizzle-orm/pg-core";
import { createApi, entity, ref } from "kindred-api";
import * as v from "valibot";
import { expect, test } from "vitest";

const shelf = entity("shelf", { prefix: "shf", columns: { name: text() } });
const columns = () => ({
  title: text(),
  slug: text(),
  pages: integer(),
  isRare: boolean(),
  shelfId: ref(shelf),
  cover: text({ enum: ["soft", "hard", "leather"] }),
  state: text({ enum: ["in", "out"] })
    .notNull()
    .default("in"),
});
const book = (options) => entity("book", { prefix: "bok", columns: columns(), ...options });
const apiOf = (declared = book(), options = {}) => createApi({ domains: { all: [shelf, declared] }, ...options });
const LEND = { from: "in", to: "out" };
const lifecycle = (more) => ({ lifecycle: { field: "state", actions: { lend: LEND }, ...more } });
const slug = (more) => ({ derive: { slug: { from: ["title"], value: ({ title }) => title, ...more } } });

test("the declarations that the other cases spoil are accepted, and an undefined option is an absent one", () => {
  const options = { ...lifecycle({ states: { in: undefined } }), ...slug(), hidden: undefined, unique: undefined };
  expect(apiOf(book(options)).roles({ reader: { "all.books": undefined } }).fetch).toBeTypeOf("function");
});

test.each([
  [lifecycle({ states: { out: { editible: [] } } }), /"lifecycle.states.out": Unknown option "editible".*"editable"/],
  [lifecycle({ state: {} }), /"lifecycle": Unknown option "state". Did you mean "states"/],
  [lifecycle({ states: { out: { editable: "title" } } }), /"lifecycle.states.out.editable": Must be an array/],
  [lifecycle({ states: { out: { deletable: "no" } } }), /Must be true or false/],
  [lifecycle({ actions: { lend: { ...LEND, if: true } } }), /"lifecycle.actions.lend": Unknown option "if"/],
  [lifecycle({ actions: { lend: { to: "out" } } }), /"lifecycle.actions.lend.from": Is required, as in \{ from/],
  [lifecycle({ actions: ["lend"] }), /"lifecycle.actions": Must be an object/],
  [{ unique: [7] }, /"unique.0": Must be a field, or an array of fields, such as "code"/],
  [{ unique: "title" }, /"unique": Must be an array, such as/],
  [{ indexes: [[]] }, /"indexes.0": Must be a field/],
  [{ hidden: "title" }, /"hidden": Must be an array/],
  [{ withheld: ["list"] }, /Unknown option "withheld"/],
  [{ deletion: "Hard" }, /"deletion": Unknown kind of deletion "Hard". Did you mean "hard"/],
  [{ cache: { maxAge: 5, stale: 9 } }, /"cache": Unknown option "stale"/],
  [{ cache: { maxAge: 0 } }, /"cache.maxAge": Must be a number of seconds above 0/],
  [{ cache: 60 }, /"cache": Must be true, false or \{ maxAge \}/],
  [{ operations: { exept: ["delete"] } }, /"operations": Unknown option "exept". Did you mean "except"/],
  [{ operations: ["list"] }, /"operations": Must be "readOnly", "appendOnly" or \{ except/],
  [slug({ when: "insert" }), /"derive.slug": Unknown option "when"/],
  [slug({ on: "create" }), /"derive.slug.on": .* Allowed: insert, update, both/],
  [{ validate: { title: v.string() } }, /"validate.title": Must be a function/],
  [{ checks: { pages: sql`pages > 0` } }, /"checks": Must be a function of the columns/],
  [{ checks: () => ({ pages: "pages > 0" }) }, /"checks.pages": Must be Drizzle's sql/],
  [{ checks: () => ({ pages: { condition: sql`true`, mesage: "" } }) }, /"checks.pages": Unknown option "mesage"/],
  [{ copies: { slug: { defualt: "shelf.name" } } }, /"copies.slug": Unknown option "defualt"/],
  [{ rollups: { pages: "chapters.pages" } }, /"rollups.pages": Must be an object, such as \{ sum/],
  [{ sequences: { pages: true } }, /"sequences.pages": Must be an object/],
  [{ reveal: ["title"] }, /"reveal": Unknown computed column that is not in "hidden" "title"/],
  [{ ...slug(), hidden: ["slug"], reveal: ["slug"] }, /"reveal": Unknown computed column/],
  [{ ...slug(), hidden: ["title"], search: ["slug"] }, /"slug" comes from a hidden field.*add it to "reveal"/],
])("the entity's option %o is refused", (options, message) => {
  expect(() => apiOf(book(options))).toThrow(/^Entity "book": /);
  expect(() => apiOf(book(options))).toThrow(message);
});

test.each(["get", "list", "aggregate", "create", "update", "delete", "purge", "bulk", "history", "increment"])(
  "an action can't be named %s",
  (name) => {
    expect(() => book(lifecycle({ actions: { [name]: LEND } }))).toThrow(`the action "${name}" needs a camelCase name`);
  },
);

test.each([
  [() => ref(shelf, { invers: "books" }), /^ref\(\): Unknown option "invers". Did you mean "inverse"/],
  [() => ref(shelf, "books"), /Must be an object, such as \{ inverse/],
  [() => ref(shelf, { inverse: true }), /"inverse": Must be a name, or false/],
  [() => ref(undefined), /is not declared yet. Pass a function/],
])("wrong reference %# is refused", (declare, message) => {
  expect(declare).toThrow(message);
});

const same = (value) => value;
const mapped = (name, conversion) => ({ map: { [name]: { schema: v.any(), show: same, store: same, ...conversion } } });

test.each([
  [{ renames: {} }, /Unknown option "renames". Did you mean "rename"/],
  [{ omit: "title" }, /"omit": Must be an array/],
  [mapped("pages", { save: same }), /"map.pages": Unknown option "save"/],
  [mapped("pages", { store: undefined }), /"map.pages.store": Must be a function/],
  [mapped("pages", { schema: Number }), /"map.pages.schema": Must be a Valibot schema/],
  [mapped("cover", { show: (cover) => cover.replace("leather", "hard") }), /doesn't undo show\(\) for "leather"/],
  [mapped("isRare", { show: String, store: Boolean }), /doesn't undo show\(\) for .?false/],
  [{ rename: { title: "shelf" } }, /the name "shelf" is taken/],
  [{ rename: { pages: "count" } }, /the name "count" is taken/],
])("the mapping %o is refused", (mapping, message) => {
  const declared = book();
  expect(() => apiOf(declared).version("v2", declared, mapping)).toThrow(message);
});

test.each([
  [{ timezone: "UTC" }, /Unknown option "timezone". Did you mean "timeZone"/],
  [{ domains: [shelf] }, /"domains": Must be an object/],
  [{ domains: { all: shelf } }, /"domains.all": Must be an array/],
  [{ openapi: { pubic: false } }, /"openapi": Unknown option "pubic". Did you mean "public"/],
  [{ jwt: { identity: same } }, /"jwt": Unknown option "identity". Did you mean "identify"/],
  [{ retention: { deletedDays: "30" } }, /"retention.deletedDays": Must be a number of days/],
  [{ databases: { of: same } }, /"databases.all": Is required/],
  [{ defaultOperators: { string: "startsWith" } }, /"defaultOperators": Unknown type "string"/],
  [{ operators: { near: { types: ["txt"], operand: v.string(), sql } } }, /Unknown type "txt". Did you mean "text"/],
  [{ cache: { maxage: 5 } }, /"cache": Unknown option "maxage"/],
  [{ statementTimeoutMs: 0 }, /"statementTimeoutMs": Must be a whole number from 1/],
  [{ ownersManageKeys: "false" }, /Must be true or false/],
  [{ xlsx: true }, /"xlsx": Must be the `xlsx` that/],
])("createApi's option %# is refused", (options, message) => {
  expect(() => apiOf(book(), options)).toThrow(/^createApi\(\): /);
  expect(() => apiOf(book(), options)).toThrow(message);
});
