import { beforeEach, describe, expect, test } from "vitest";
import { refusal } from "../http/outcomes.ts";
import { atOnce, refused, succeeding, tally } from "../repository/write/outcomes.ts";
import { newKey, newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";

const stack = useStack();
const names = (rows) => rows.map(({ name }) => name);
let acme, tea, green, hot, chai, miso;

beforeEach(async () => {
  acme = await newTenant(stack, "acme");
  [tea, green, hot] = await acme.create(
    "/sales/tags",
    ["Tea", "Green", "Hot"].map((name) => ({ name })),
  );
  [chai, miso] = await acme.create("/sales/products", [
    { sku: "C", name: "Chai", price: "1", tags: [hot.id, { id: tea.id }] },
    { sku: "M", name: "Miso", price: "1", tags: [hot.id] },
  ]);
});

const product = ({ id }) => `/sales/products/${id}`;
const tagsOf = async (one) => names(await acme.list(`${product(one)}/tags`));

test("it is followed from both sides, and no link shows", async () => {
  expect([chai.tags, miso.tags]).toEqual([[tea, hot], [hot]]);
  expect(names(await acme.list("/sales/products", { "tags.name": "Tea" }))).toEqual(["Chai"]);
  expect(names(await acme.list("/sales/tags", { filter: '{"not": {"products": {}}}' }))).toEqual(["Green"]);
  const tags = await acme.list("/sales/tags", {
    sort: "-products.count",
    counts: "products",
    include: "products",
    "include.products.sort": "-name",
  });
  expect(tags.map(({ name, counts, products }) => [name, counts.products, names(products)])).toEqual([
    ["Hot", 2, ["Miso", "Chai"]],
    ["Tea", 1, ["Chai"]],
    ["Green", 0, []],
  ]);
  expect(names(await acme.list(`/sales/tags/${hot.id}/products`, { "tags.count": 1 }))).toEqual(["Miso"]);
  expect(
    (await acme.read(product(miso), { include: "tags.products.tags" })).tags[0].products.map((one) => names(one.tags)),
  ).toEqual([["Tea", "Hot"], ["Hot"]]);
});

test("an array sets it and an object edits it, from either side, in one round trip, and the cache follows", async () => {
  const included = async () => names((await acme.read(product(chai), { include: "tags" })).tags);
  expect(await included()).toEqual(["Tea", "Hot"]);
  const before = stack.gateway.roundTrips;
  expect(names((await succeeding(acme.patch(product(chai), { tags: [green.id, tea.id, tea.id] }))).tags)).toEqual([
    "Tea",
    "Green",
  ]);
  expect(stack.gateway.roundTrips - before).toBe(1);
  const edit = { add: [hot.id, tea.id], remove: [green.id] };
  expect(names((await succeeding(acme.patch(product(chai), { tags: edit }))).tags)).toEqual(["Tea", "Hot"]);
  expect(
    names((await succeeding(acme.patch(`/sales/tags/${hot.id}`, { products: { remove: [chai.id] } }))).products),
  ).toEqual(["Miso"]);
  expect(await included()).toEqual(["Tea"]);
  expect(names((await acme.create("/sales/tags", { name: "New", products: [miso.id] })).products)).toEqual(["Miso"]);
  expect(await tagsOf(miso)).toEqual(["Hot", "New"]);
});

test("what GET gave can be PUT back, which writes no link, and a PUT without the list leaves it", async () => {
  const links = await acme.list("/sales/productTags");
  const read = await acme.read(product(chai), { include: "tags.products,items,productTags", counts: "tags" });
  await succeeding(acme.put(product(chai), { ...read, name: "Masala" }));
  await succeeding(acme.put(product(chai), { sku: "C", name: "Chai", price: "2" }));
  expect(await acme.list("/sales/productTags")).toEqual(links);
});

test("a list that a read cut doesn't unlink the rest", async () => {
  const read = await acme.read(product(chai), { include: "tags", "include.tags.limit": 1 });
  const { body } = await acme.put(product(chai), read);
  expect(body.errors).toEqual([{ path: "tags", message: expect.stringMatching(`${hot.id}.*Only a part`) }]);
});

test("a bad entry names its path, and nothing is written", async () => {
  const stranger = await (await newTenant(stack, "globex")).create("/sales/tags", { name: "Tea" });
  await acme.delete(`/sales/tags/${green.id}`);
  for (const [tags, path] of [
    [[tea.id, stranger.id], "tags.1"],
    [{ add: [green.id] }, "tags.add.0"],
    [[chai.id], "tags.0"],
    [[{ name: "New" }], "tags.0.id"],
    [{ add: [tea.id], remove: [tea.id] }, "tags.remove.0"],
    [{ set: [] }, "tags.set"],
    [null, "tags"],
  ]) {
    expect(await refused(stack, acme, () => acme.patch(product(chai), { name: "Other", tags }))).toEqual({
      status: 422,
      code: "invalid_body",
      paths: [path],
    });
  }
  const fresh = { sku: "N", name: "New", price: "1" };
  expect(
    (await refused(stack, acme, () => acme.post("/sales/products", [{ ...fresh, tags: [green.id] }]))).paths,
  ).toEqual(["0.tags.0"]);
  expect(refusal(await acme.post("/sales/products", { ...fresh, tags: { add: [] } })).paths).toEqual(["tags"]);
  expect(refusal(await acme.patch("/sales/products?sku=C", { tags: [] })).paths).toEqual(["tags"]);
});

test("links go and come back with their product, and keep their tag from being deleted", async () => {
  expect((await acme.delete(`/sales/tags/${tea.id}`)).body).toMatchObject({
    code: "still_referenced",
    detail: expect.stringContaining('"products": []'),
  });
  await acme.patch(product(chai), { tags: [tea.id] });
  await acme.delete(product(chai));
  expect(await acme.list(`/sales/tags/${tea.id}/products`)).toEqual([]);
  expect(names((await acme.read(product(chai), { deleted: "only", include: "tags" })).tags)).toEqual(["Tea"]);
  await succeeding(acme.post(`${product(chai)}/restore`));
  expect(await tagsOf(chai)).toEqual(["Tea"]);
});

test("it needs the scopes of its two ends, and none for the link", async () => {
  const editor = await newKey(stack, acme, ["sales.products:write", "sales.tags:read"]);
  expect(names((await succeeding(editor.patch(product(miso), { tags: [tea.id] }))).tags)).toEqual(["Tea"]);
  expect(names(await editor.list("/sales/products", { "tags.name": "Tea" }))).toEqual(["Chai", "Miso"]);
  expect((await editor.get("/sales/productTags")).status).toBe(403);
  await succeeding(editor.delete(product(miso)));

  const blind = await newKey(stack, acme, ["sales.products:write"]);
  expect((await blind.patch(product(chai), { tags: [] })).body.scope).toBe("sales.tags:read");
  const tagger = await newKey(stack, acme, ["sales.tags:write", "sales.products:read"]);
  for (const [{ id }, products] of [
    [tea, []],
    [green, [chai.id]],
  ])
    expect((await tagger.patch(`/sales/tags/${id}`, { products })).body.scope).toBe("sales.products:write");
  await succeeding(tagger.patch(`/sales/tags/${tea.id}`, { name: "Teas", products: [chai.id] }));
});

test("writers who link the same two from both sides at once make one link", async () => {
  const responses = await atOnce(8, (at) =>
    at % 2
      ? acme.patch(product(miso), { tags: { add: [green.id] } })
      : acme.patch(`/sales/tags/${green.id}`, { products: [miso.id] }),
  );
  expect(tally(responses)).toEqual({ 200: 8 });
  expect(await acme.list("/sales/productTags", { tagId: green.id })).toHaveLength(1);
});

test("a batch can link what it creates, a key replays the lists, and an upsert and an import set them", async () => {
  const operations = [
    { method: "POST", path: "/sales/tags", body: { name: "New" }, ref: "new" },
    { method: "POST", path: "/sales/products", body: { sku: "N", name: "Nori", price: "1", tags: ["$new"] } },
    { method: "PATCH", path: product(miso), body: { tags: { add: ["$new"] } } },
  ];
  const send = () => succeeding(acme.post("/batch", { operations }, { "Idempotency-Key": "once" }));
  const { results } = await send();
  expect(results.slice(1).map(({ body }) => names(body.tags))).toEqual([["New"], ["Hot", "New"]]);
  expect((await send()).results).toEqual(results);

  expect(names((await succeeding(acme.post("/sales/products?upsert=sku", { sku: "M", tags: [tea.id] }))).tags)).toEqual(
    ["Tea"],
  );
  const line = JSON.stringify({ sku: "M", tags: [green.id] });
  await succeeding(acme.post("/sales/products/import?upsert=sku", line, { "content-type": "application/x-ndjson" }));
  expect(await tagsOf(miso)).toEqual(["Green"]);
});

describe("a tag's name ignores case", () => {
  test("in uniqueness, and keeps its spelling", async () => {
    await acme.create("/sales/tags", { name: "Straße É" });
    const duplicates = await acme.post("/sales/tags", [{ name: "Fine" }, { name: "STRASSE é" }, { name: "fine" }]);
    expect(refusal(duplicates)).toEqual({ status: 409, code: "duplicate", paths: ["1.name", "2.name"] });
    expect((await succeeding(acme.patch(`/sales/tags/${tea.id}`, { name: "TEA" }))).name).toBe("TEA");
    expect((await acme.list(`/sales/tags/${tea.id}/history`)).at(-1).changes).toEqual({
      name: { from: "Tea", to: "TEA" },
    });
  });

  test("in equality, upserts and an import's look-ups", async () => {
    for (const query of [
      { name: "tEA" },
      { "name.in": "TEA,x" },
      { "name.nin": "green,HOT" },
      { "name.ne": "hot", "name.gt": "H" },
    ])
      expect(names(await acme.list("/sales/tags", query))).toEqual(["Tea"]);
    for (const body of [{ name: "tea" }, [{ name: "TEA" }]]) {
      const answer = await succeeding(acme.post("/sales/tags?upsert=name", body));
      expect((answer.data?.[0] ?? answer).id).toBe(tea.id);
    }
    await succeeding(
      acme.post("/sales/productTags/import", "parent.sku,tag.name\nM,GREEN", { "content-type": "text/csv" }),
    );
    expect(await tagsOf(miso)).toEqual(["Green", "Hot"]);
  });
});
