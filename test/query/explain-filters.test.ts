import { createClient } from "kindred-api/client";
import { beforeAll, expect, test } from "vitest";
import { newKey, newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";

const stack = useStack();
let acme;
beforeAll(async () => {
  acme = await newTenant(stack, "acme");
});

const explain = async ({ key }, query) =>
  (await createClient({ url: stack.url, token: key }).me.filters("sales.order", query)).data;
const inWords = ({ path, comparison: read }) =>
  read ? `${[...read.via, read.field].join("/")} ${read.operator} ${read.values.join("|")}` : `? ${path}`;
const wordsOf = async (caller, query) => (await explain(caller, query)).map((one) => one.map(inWords).join(" or "));

test.each([
  ["freight.gte=5&name=Tea", ["freight gte 5", "name eq Tea"]],
  ["freight[gte]=5&freight.gte=7", ["freight gte 5", "freight gte 7"]],
  ["status=draft&status=placed", ["status eq draft or status eq placed"]],
  ['customer.country.in=France,"Korea, South"', ["customer/country in France|Korea, South"]],
  ["items.count.gt=2&items.product.tags.name.eq=Tea", ["items/count gt 2", "items/product/tags/name eq Tea"]],
  ["and.0.or.0.name.eq=a&notes.null=false&and.0.or.1.number.lt=3", ["name eq a or number lt 3", "notes null false"]],
  ["or[0][name]=a&or[1][name]=b", ["name eq a or name eq b"]],
  ["or.0.name=a&or.0.number=1", ["? or.0.name", "? or.0.number"]],
  [
    "colour=red&freight.near=1&customer=x&notes.null=maybe",
    ["? colour", "? freight.near", "? customer", "? notes.null"],
  ],
  ["", []],
])("%s is read as %j", async (query, expected) => {
  expect(await wordsOf(acme, query)).toEqual(expected);
});

test("a parameter comes back as it was written", async () => {
  expect(await explain(acme, "or[0][name]=a")).toMatchObject([[{ name: "or[0][name]", value: "a", path: "name" }]]);
});

test("a field, a relation or a kind that the caller may not read means nothing", async () => {
  const auditor = await newKey(stack, acme, ["*"], { role: "auditor" });
  expect(await wordsOf(auditor, "freight.gt=1&items.product.name=x")).toEqual(["? freight.gt", "? items.product.name"]);
  expect((await auditor.get("/me/filters?kind=sales.product")).status).toBe(400);
});
