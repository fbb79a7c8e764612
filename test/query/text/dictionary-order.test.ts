import { beforeAll, expect, test } from "vitest";
import { queryOnce } from "../../../src/local/postgres/query.ts";
import { rowsRead } from "../../db/databases.ts";
import { keyOf, pagesOf } from "../../http/outcomes.ts";
import { newTenant } from "../../support/client.ts";
import { useStack } from "../../support/stack.ts";
import { imported } from "../../transfer/files.ts";

const stack = useStack("contacts");
const ORDERED = ["apple", "Apple", "Banana", "Émile", "Zimmer"];
let acme;
beforeAll(async () => {
  acme = await newTenant(stack, "acme");
  const names = ["Zimmer", "Apple", "apple", "Émile", "Banana"];
  await acme.create(
    "/crm/contacts",
    names.map((name) => ({ firstName: name, lastName: name })),
  );
});

// The last name has an index, and the first has none.
test.each(["firstName", "lastName"])("%s sorts, pages, compares and groups as a dictionary does", async (field) => {
  const names = async (query) =>
    (await pagesOf(acme, "/crm/contacts", { limit: 1, sort: field, ...query })).flat().map((row) => row[field]);
  expect(await names()).toEqual(ORDERED);
  expect(await names({ sort: `-${field}` })).toEqual(ORDERED.toReversed());
  expect(await names({ [`${field}.gte`]: "b", [`${field}.lt`]: "f" })).toEqual(["Banana", "Émile"]);
  expect(await names({ [`${field}.between`]: "b,f" })).toEqual(["Banana", "Émile"]);
  expect(await names({ [field]: "apple" })).toEqual(["apple"]);
  const groups = await acme.list("/crm/contacts/aggregate", { groupBy: field, [`having.${field}.lt`]: "f" });
  expect(groups.map(({ group }) => group[field])).toEqual(ORDERED.slice(0, 4));
  expect(await acme.list("/crm/contacts/aggregate", { min: field, max: field })).toMatchObject([
    { min: { [field]: "apple" }, max: { [field]: "Zimmer" } },
  ]);
});

test("so do an included list and a rollup", async () => {
  const firm = await acme.create("/crm/firms", { desks: [{ name: "Zimmer" }, { name: "apple" }] });
  const { desks, firstName } = await acme.read(`/crm/firms/${firm.id}?include=desks&include.desks.sort=name`);
  expect([firstName, desks.map(({ name }) => name)]).toEqual(["apple", ["apple", "Zimmer"]]);
});

test("sorts and ranges of text read a few rows, by an index", async () => {
  const initech = await newTenant(stack, "initech");
  await queryOnce(
    stack.ownerUrl,
    `insert into contacts (tenant_id, id, last_name, email, country)
     select ${keyOf(initech.id)}, n, md5(n::text), md5(n::text), 'C' || n % 50 from generate_series(1, 20000) n`,
  );
  await queryOnce(stack.ownerUrl, "vacuum analyze contacts");
  const { next } = await initech.read("/crm/contacts?sort=lastName&offset=9000");
  for (const [query, index] of [
    ["sort=lastName", "con_sort_last_name"],
    ["sort=-lastName", "con_sort_last_name"],
    [`sort=lastName&cursor=${next}`, "con_sort_last_name"],
    ["lastName.between=ab,ac", "con_sort_last_name"],
    ["sort=email", "con_sort_email"],
    ["email=abc", "con_unique_email"],
    ["country=C7&sort=lastName", "con_sort_country_last_name"],
    ["sort=country,lastName", "con_sort_country_last_name"],
    ["search=C4CA4238a0", "con_search"],
    ["search=c4ca4238a0+b9&country=C1&sort=-lastName", "con_search"],
    ["search=c4ca4238a0&sort=relevance&count=true", "con_search"],
  ]) {
    const { from, rows } = await rowsRead(stack, stack, () => initech.read(`/crm/contacts?${query}`));
    expect(from, query).toContain(index);
    expect(rows, query).toBeLessThan(500);
  }
});

test("a text that validate changes is found by the spelling that was posted", async () => {
  const globex = await newTenant(stack, "globex");
  await globex.create("/crm/contacts", [{ email: " Ann@Example.com" }, { email: "bob@example.com" }]);
  const emails = async (query, path = "") =>
    (await globex.list(`/crm/contacts${path}`, query)).map(({ email }) => email);
  for (const query of [
    { email: " Ann@Example.com" },
    { "email.in": "ANN@example.com,x" },
    { "email.ne": "BOB@example.com" },
  ])
    expect(await emails(query)).toEqual(["ann@example.com"]);
  expect(await emails({ email: "Ann@Example.com" }, "/search")).toEqual(["ann@example.com"]);
  expect(await imported(globex, "/crm/contacts", "email,notes\nANN@example.com,x", { upsert: "email" })).toEqual({
    created: 0,
    updated: 1,
    unchanged: 0,
  });
  expect((await globex.delete("/crm/contacts?email=Bob@Example.com")).body).toEqual({ count: 1 });
});
