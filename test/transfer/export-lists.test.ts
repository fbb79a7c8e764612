import { createApi } from "kindred-api";
import readWorkbook from "read-excel-file/node";
import { expect, test } from "vitest";
import * as schema from "../../src/app/schema.ts";
import { queryOnce } from "../../src/local/postgres/query.ts";
import { LIMITS } from "../../src/model/limits.ts";
import { invalidQuery, keyOf, refusal } from "../http/outcomes.ts";
import { newKey, newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { csvRows, exported, ndjsonRows } from "./files.ts";

const stack = useStack();

async function teaShop() {
  const acme = await newTenant(stack, "acme");
  const names = ["Hot", 'Green, "loose"', "Secret", "Gone"];
  const tags = await acme.create(
    "/sales/tags",
    names.map((name) => ({ name })),
  );
  const [created, rum] = await acme.create("/sales/products", [
    { sku: "T", name: "Tea", price: "1", tags: tags.map(({ id }) => ({ id })) },
    { sku: "R", name: "Rum", price: "1" },
  ]);
  const kept = tags.slice(0, 3).map(({ id }) => ({ id }));
  const { body: tea } = await acme.patch(`/sales/products/${created.id}?prune=tags`, { tags: kept });
  return { acme, tea, rum, names: names.slice(0, 3) };
}

/** Every product has every tag. */
async function taggedShop(products, tags) {
  const acme = await newTenant(stack, "acme");
  const tenant = keyOf(acme.id);
  await queryOnce(
    stack.ownerUrl,
    `insert into products (tenant_id, id, sku, name, price) select ${tenant}, n, n, 'Tea', 1 from generate_series(1, ${products}) n;
     insert into tags (tenant_id, id, name) select ${tenant}, n, n from generate_series(1, ${tags}) n;
     analyze products, tags;
     insert into product_tags (tenant_id, id, parent_id, tag_id)
     select ${tenant}, row_number() over (), p, t from generate_series(1, ${products}) p, generate_series(1, ${tags}) t;
     analyze product_tags`,
  );
  return acme;
}

test("a column through a many-to-many relation is the list of its live members, in every format", async () => {
  const { acme, tea, rum, names } = await teaShop();
  const fields = "id,version,tags.name";
  const expected = [
    { id: tea.id, version: tea.version, "tags.name": names },
    { id: rum.id, version: rum.version, "tags.name": [] },
  ];
  const lists = expected.map((row) => JSON.stringify(row["tags.name"]));
  expect(ndjsonRows(await exported(acme, "/sales/products", { fields, format: "ndjson" }))).toEqual(expected);
  expect(csvRows(await exported(acme, "/sales/products", { fields })).map((row) => row["tags.name"])).toEqual(lists);
  const response = await fetch(`${stack.url}/api/v1/sales/products/export?format=xlsx&fields=${fields}`, {
    headers: { authorization: `Bearer ${acme.key}` },
  });
  const [{ data }] = await readWorkbook(Buffer.from(await response.arrayBuffer()));
  expect(data.map((row) => row[2])).toEqual(["tags.name", ...lists]);
});

test("an export has the id and the version unless `fields` says otherwise", async () => {
  const { acme, tea } = await teaShop();
  expect(csvRows(await exported(acme, "/sales/products"))[0]).toMatchObject({ id: tea.id, version: `${tea.version}` });
});

test("a list may be reached through a reference, and from the other end of its relation", async () => {
  const { acme, tea, names } = await teaShop();
  await acme.create("/sales/orders", { name: "Lunch", items: [{ name: "Tea", productId: tea.id }, { name: "Air" }] });
  const column = async (path, fields) =>
    ndjsonRows(await exported(acme, path, { fields, format: "ndjson" })).map((row) => row[fields]);
  expect(await column("/sales/items", "product.tags.name")).toEqual([names, null]);
  expect(await column("/sales/tags", "products.sku")).toEqual([["T"], ["T"], ["T"], []]);
  for (const fields of ["tags", "tags.count", "tags.nothing", "tags.products.sku"])
    expect(refusal(await acme.get("/sales/products/export", { fields }))).toEqual(invalidQuery("fields"));
});

test("a list holds only the members that the caller may see", async () => {
  const { acme, names } = await teaShop();
  const reader = await newKey(stack, acme, ["sales.products:read"]);
  expect((await reader.get("/sales/products/export", { fields: "tags.name" })).status).toBe(403);

  const api = createApi({ domains: { sales: [schema.product, schema.tag, schema.productTag] } }).roles({
    clerk: {
      "sales.products": { can: ["read"] },
      "sales.tags": { can: ["read"], rows: () => ({ name: { ne: "Secret" } }) },
    },
  });
  const clerk = await newKey(stack, acme, undefined, { role: "clerk" });
  const headers = { authorization: `Bearer ${clerk.key}` };
  const response = await api.request(
    "/api/v1/sales/products/export?format=ndjson&fields=tags.name",
    { headers },
    stack.env,
  );
  expect(ndjsonRows(await response.text()).map((row) => row["tags.name"])).toEqual([names.slice(0, 2), []]);
});

test("lists are whole, although each is longer than an include's, and together they pass a page's limit", async () => {
  const members = LIMITS.includedList + 1;
  const acme = await taggedShop(45, members);
  const rows = ndjsonRows(
    await exported(acme, "/sales/products", { fields: "tags.name", sort: "-sku", format: "ndjson" }),
  );
  const all = Array.from({ length: members }, (_, at) => String(at + 1));
  expect(rows.map((row) => row["tags.name"])).toEqual(Array(45).fill(all));
});

test("a list that no answer can hold is refused", async () => {
  const acme = await taggedShop(1, LIMITS.includedTotal + 1);
  const { body } = await acme.get("/sales/products/export", { fields: "tags.name" });
  expect(body).toMatchObject({ status: 413, detail: expect.stringContaining("20,000 members") });
});
