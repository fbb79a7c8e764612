import { inet, integer, interval, json, numeric, serial, text, time } from "drizzle-orm/pg-core";
import { createApi, entity, ref } from "kindred-api";
import { expect, test } from "vitest";

const shelf = entity("shelf", { prefix: "shf", plural: "shelves", columns: {} });
const book = (options, name = "book") => entity(name, { prefix: "bok", columns: { title: text() }, ...options });
const start = (options, name) => createApi({ domains: { library: [shelf, book(options, name)] } });

test("the declaration that the other cases spoil is accepted", () => {
  expect(start({ parent: shelf, unique: [["parentId", "title"]], indexes: ["createdAt"] }).fetch).toBeTypeOf(
    "function",
  );
});

test.each(["Book", "rare-book", "rare_book", "", "b".repeat(49)])("an entity can't be named %j", (name) => {
  expect(() => start({}, name)).toThrow(`Entity "${name}": "${name}" must be camelCase`);
});

test.each([
  [{ plural: "Books" }, /"Books" must be camelCase/],
  [{ plural: "book" }, /plural must differ from its name. Declare one/],
  [{ plural: "history" }, /"history" is the name of a route. Choose another/],
  [{ prefix: "b" }, /prefix must be 2 to 8 lower-case letters or digits/],
  [{ prefix: "BOK" }, /prefix must be/],
  [{ prefix: "b_k" }, /prefix must be/],
  [{ prefix: "bookshelf" }, /prefix must be/],
  [{ prefix: "shf" }, /prefix "shf" is taken by library.shelf. Give one another prefix/],
  [{ table: "My Books" }, /table name "My Books" must be snake_case/],
  [{ table: "shelves" }, /table "shelves" is taken by library.shelf/],
  [{ plural: "shelves", table: "books" }, /route "library\/shelves" is taken by library.shelf. Rename one/],
  [{ parent: undefined }, /parent must be declared before it/],
  [{ parent: "shelf" }, /parent must be declared before it/],
  [{ unique: ["titel"] }, /"unique": Unknown column "titel". Did you mean "title"\?/],
  [{ unique: [["parentId", "title"]] }, /"unique": Unknown column "parentId"/],
  [{ indexes: [["title", "year"]] }, /"indexes": Unknown column "year"/],
  [{ validate: { titel: (base) => base } }, /"validate": Unknown column "titel"/],
  [{ hidden: ["id"] }, /"hidden": Unknown column "id"/],
  [{ readOnly: ["titel"] }, /"readOnly": Unknown column "titel"/],
])("the option %o is refused", (options, message) => {
  expect(() => start(options)).toThrow(/^Entity "book": /);
  expect(() => start(options)).toThrow(message);
});

test("a missing prefix is refused", () => {
  expect(() => start({ prefix: undefined })).toThrow(/^Entity "book": in "prefix": Must be text/);
});

test("a misspelt option is refused, since a field that was meant to be hidden would show", () => {
  expect(() => start({ hiden: ["title"] })).toThrow(/^Entity "book": .*"hiden".*"hidden"/);
});

const shared = text();

test.each([
  ["a name in snake_case", { page_count: integer() }, /"page_count" needs a camelCase name/],
  ["a reference whose name doesn't end in Id", { shelf: ref(shelf) }, /"shelf" must be named "shelfId"/],
  ["a field named like a relation", { shelf: text(), shelfId: ref(shelf) }, /"shelf" names both a relation/],
  ["a primary key", { isbn: text().primaryKey() }, /"isbn" can't be a primary key.*Remove .primaryKey\(\)/],
  ["Drizzle's unique", { isbn: text().unique() }, /Replace .unique\(\) by unique: \["isbn"\]/],
  ["an identity", { copy: integer().generatedAlwaysAsIdentity() }, /"copy" would count across tenants/],
  ["Drizzle's foreign key", { home: integer().references(() => shelf.table.id) }, /Use ref\(entity\)/],
  ["one SQL name twice", { title: text("name"), name: text() }, /shares the SQL name "name"/],
  ["the SQL name of a stamp", { made: text("created_by") }, /"made" shares the SQL name "created_by"/],
  ["one builder twice", { title: shared, author: shared }, /a builder and a name of its own/],
  ["a reference to a table", { shelfId: ref(shelf.table) }, /"shelfId" refers to/],
])("columns with %s are refused", (_flaw, columns, message) => {
  expect(() => start({ columns })).toThrow(/^Entity "book": /);
  expect(() => start({ columns })).toThrow(message);
});

test("a default that its column can't hold is refused at start-up", () => {
  const columns = { price: numeric({ precision: 4, scale: 2 }).default("1.005") };
  expect(() => start({ columns })).toThrow(/the default of "price" is not valid/);
});

test.each(["id", "tenantId", "parentId", "version", "createdAt", "deletedBy", "live", "or", "actions", "constructor"])(
  "the column name %s is reserved",
  (name) => {
    expect(() => start({ columns: { [name]: text() } })).toThrow(`the name "${name}" is reserved. Rename the column.`);
  },
);

test.each([
  ["serial", serial()],
  ["json", json()],
  ["interval", interval()],
  ["inet", inet()],
  ["time with a zone", time({ withTimezone: true })],
  ["an array of arrays", integer().array().array()],
  ["an array of references", ref(shelf).array()],
])("%s is refused, with the types that are supported", (_type, odd) => {
  expect(() => start({ columns: { odd } })).toThrow(/the column "odd" has an unsupported type. Use text, .*jsonb/);
});

const crate = entity("crate", { prefix: "crt", columns: { books: integer() } });

test.each([
  [
    "a child without its parent",
    { library: [book({ parent: shelf })] },
    /add its parent "shelf" to the domain "library"/,
  ],
  ["a child in another domain", { rooms: [shelf], library: [book({ parent: shelf })] }, /add its parent "shelf"/],
  ["a reference to no domain", { library: [book({ columns: { shelfId: ref(shelf) } })] }, /"shelfId" refers to/],
  ["an entity listed twice", { rooms: [shelf], library: [shelf] }, /list each entity once/],
  ["a field named like its children", { library: [crate, book({ parent: crate })] }, /"crate": "books" names both/],
  ["a table for an entity", { library: [shelf.table] }, /Domain "library": list only results of entity\(\)/],
  ["a slash in a name", { "public/library": [shelf] }, /Domain "public\/library": name it with letters/],
  ["the name of a route", { batch: [shelf] }, /Domain "batch": .* not .*batch/],
])("domains with %s are refused", (_flaw, domains, message) => {
  expect(() => createApi({ domains })).toThrow(message);
});
