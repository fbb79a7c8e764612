import { sql } from "drizzle-orm";
import { integer, text } from "drizzle-orm/pg-core";
import { createApi, entity, operator, ref } from "kindred-api";
import * as v from "valibot";
import { expect, test } from "vitest";
import { newTenant } from "../../support/client.ts";
import { author, member } from "../../support/models/library/schema.ts";
import { useStack } from "../../support/stack.ts";

const stack = useStack("library");

const memo = (options = {}) =>
  entity("memo", { prefix: "mmo", columns: { title: text(), words: integer() }, ...options });
const apiOf = (options = {}, declared = memo()) => createApi({ domains: { office: [declared] }, ...options });
const finder = (name, params = {}) => ({ finders: { [name]: { params, where: () => ({}) } } });
const custom = operator({ types: ["text"], operand: v.string(), sql: () => sql`true` });

test.each([
  ["an unknown hook", () => apiOf().extendAll({ hooks: { beforeSave() {} } }), /Unknown hook "beforeSave"/],
  [
    "a hook that is no function",
    () => apiOf().extendAll({ hooks: { afterLoad: {} } }),
    /"hooks.afterLoad": Must be a function/,
  ],
  [
    "an access rule that is no function",
    () => apiOf().extendAll({ access: { title: "a" } }),
    /"access": Must be a function/,
  ],
  [
    "a finder's unknown option",
    () => apiOf().extendAll({ finders: { searchByA: { params: {}, were() {} } } }),
    /Unknown option "were". Did you mean "where"/,
  ],
  [
    "a finder's parameter with no schema",
    () => apiOf().extendAll(finder("searchByA", { a: String })),
    /"finders.searchByA.params.a": Must be a Valibot schema/,
  ],
  ["a misnamed finder", () => apiOf().extendAll(finder("byTitle")), /needs a name like/],
  [
    "a finder's parameter that lists have",
    () => apiOf().extendAll(finder("searchByA", { limit: v.number() })),
    /"limit"/,
  ],
  ["an entity of no domain", () => apiOf().extend(memo(), {}), /in no domain/],
  [
    "a column set that no entity has",
    () => apiOf().extend({ title: integer() }, {}),
    /No entity has the columns title/,
  ],
  ["an operator with a built-in's name", () => apiOf({ operators: { eq: custom } }), /no built-in operator has/],
  [
    "an unknown default operator",
    () => apiOf({}, memo({ defaultOperators: { title: "near" } })),
    /Unknown operator "near"/,
  ],
  ["a default operator of another type", () => apiOf({ defaultOperators: { integer: "contains" } }), /doesn't apply/],
  ["an unknown operation", () => memo({ operations: { except: ["erase"] } }), /Unknown operation "erase"/],
  ["an unknown preset", () => memo({ operations: "frozen" }), /"frozen"/],
  ["a search of a number", () => memo({ search: ["words"] }), /Allowed: title/],
  ["a search of a hidden field", () => memo({ search: ["title"], hidden: ["title"] }), /visible text column/],
  ["an unknown source", () => memo({ derive: { words: { from: ["body"], value: () => 1 } } }), /"body"/],
])("%s is refused at start-up", (_case, declare, message) => {
  expect(declare).toThrow(message);
});

test("a column set reaches an entity only if its columns promise as much", () => {
  const declare = (name, columns) => entity(name, { prefix: name, columns });
  const set = () => ({ label: text({ enum: ["a", "b"] }).notNull(), ownerId: ref(author) });
  const entities = [
    declare("same", set()),
    declare("stricter", { label: text({ enum: ["a"] }).notNull(), ownerId: ref(author).notNull() }),
    declare("nullable", { ...set(), label: text({ enum: ["a", "b"] }) }),
    declare("wider", { ...set(), label: text().notNull() }),
    declare("other", { ...set(), ownerId: ref(member) }),
  ];
  const api = createApi({ domains: { office: [author, member, ...entities] } });
  const { repo } = api.extend(set(), { methods: () => ({ marked: () => true }) }).store(stack.env, "ten_7Q2M9XK4T0B3D");
  expect(entities.filter((one) => "marked" in repo(one)).map(({ name }) => name)).toEqual(["same", "stricter"]);
});

test("an afterLoad hook that is async is an error, since what it hides would be shown", async () => {
  const api = createApi({ domains: { catalog: [author] } }).extend(author, {
    hooks: { afterLoad: async () => ({ name: "?" }) },
  });
  const acme = await newTenant(stack, "acme");
  await acme.create("/catalog/authors", { name: "Austen" });
  await expect(api.store(stack.env, acme.id).repo(author).findOne()).rejects.toThrow("must not be async");
});

test("a route shows no hidden relation that an override includes", async () => {
  const api = createApi({ domains: { desk: [member] } }).extend(member, {
    methods: (base) => ({ findById: (id) => base.findById(id, { include: ["guardian"] }) }),
    allowBypass: { findById: ["relations"] },
  });
  const acme = await newTenant(stack, "acme");
  const { id } = await acme.create("/desk/members", { card: "1" });
  const response = await api.request(
    `/api/v1/desk/members/${id}`,
    { headers: { authorization: `Bearer ${acme.key}` } },
    stack.env,
  );
  const shown = await response.json();
  expect(shown.card).toBe("1");
  expect(shown).not.toHaveProperty("guardian");
});
