import { expect, test } from "vitest";
import { newKey, newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { csvRows, exported, flawsOf, imported, importFile, NDJSON, ndjson, ndjsonRows } from "./files.ts";

const stack = useStack();
const [ORDERS, ITEMS, CUSTOMERS, PRODUCTS, TAGS] = ["orders", "items", "customers", "products", "tags"].map(
  (name) => `/sales/${name}`,
);
const BY_ID = { upsert: "id" };

/** The file as a spreadsheet saves it, after the cells of some rows were changed. */
function edit(file, changes) {
  const rows = csvRows(file).map((row, at) => ({ ...row, ...changes[at] }));
  const lines = [Object.keys(rows[0]), ...rows.map(Object.values)];
  return lines.map((cells) => cells.map((cell) => `"${String(cell).replaceAll('"', '""')}"`).join(",")).join("\n");
}

async function withOrders() {
  const acme = await newTenant(stack, "acme");
  const [a, b] = await acme.create(ORDERS, [
    { number: 1, name: "A", freight: "5", items: [{ name: "Tea" }] },
    { number: 2, name: "B", freight: "7", items: [{ name: "Rice" }] },
  ]);
  return { acme, a, b, file: await exported(acme, ORDERS) };
}

test("only the edited cell is written, and a colleague's change stays", async () => {
  const { acme, a, b, file } = await withOrders();
  await acme.patch(`${ORDERS}/${a.id}`, { name: "A, corrected" });
  await acme.patch(`${ORDERS}/${b.id}`, { notes: "Fragile" });
  const edited = edit(file, [{ freight: "5" }, { freight: "9.5" }]);

  expect(await imported(acme, ORDERS, edited, BY_ID)).toMatchObject({ created: 0, updated: 1, unchanged: 1 });
  expect(await acme.list(ORDERS)).toMatchObject([
    { name: "A, corrected", version: 2 },
    { notes: "Fragile", freight: "9.50", version: 3 },
  ]);
  expect(await imported(acme, ORDERS, edited, BY_ID)).toMatchObject({ updated: 0, unchanged: 2 });
});

test("rows that were not edited pass a freeze, and a state that has moved on", async () => {
  const { acme, a, b, file } = await withOrders();
  const items = await exported(acme, ITEMS);
  for (const action of ["place", "ship"]) await acme.post(`${ORDERS}/${a.id}/${action}`);
  await acme.post(`${ORDERS}/${b.id}/place`);

  expect(await imported(acme, ITEMS, edit(items, [{}, { quantity: 3 }]), BY_ID)).toMatchObject({
    updated: 1,
    unchanged: 1,
  });
  expect(await imported(acme, ORDERS, edit(file, [{}, { name: "Bee" }]), BY_ID)).toMatchObject({
    updated: 1,
    unchanged: 1,
  });
  expect(await acme.list(ORDERS)).toMatchObject([
    { status: "shipped", invoiceNumber: 1 },
    { status: "placed", name: "Bee" },
  ]);
  expect(flawsOf(await importFile(acme, ITEMS, edit(items, [{ quantity: 3 }]), BY_ID))).toEqual([409, "2"]);
  const renumbered = edit(await exported(acme, ORDERS), [{ invoiceNumber: 7 }]);
  expect(flawsOf(await importFile(acme, ORDERS, renumbered, BY_ID))).toEqual([422, "2 invoiceNumber"]);
});

test("a cell that someone else has changed too is a conflict, and nothing is written", async () => {
  const { acme, b, file } = await withOrders();
  await acme.patch(`${ORDERS}/${b.id}`, { freight: "8", name: "Agreed" });
  const edited = edit(file, [{ name: "Fine" }, { freight: "9", name: "Agreed" }]);

  const { status, body } = await importFile(acme, ORDERS, edited, BY_ID);
  expect([status, body.code]).toEqual([409, "stale_version"]);
  expect(body.errors).toMatchObject([
    { line: 3, column: "freight", conflict: { field: "freight", yours: "9.00", theirs: "8.00" } },
  ]);
  expect(body.detail).toMatch(/Line 3.*freight.*"9.00".*"8.00"/);
  expect(await acme.list(ORDERS)).toMatchObject([{ name: "A" }, { freight: "8.00" }]);
});

test("a dry run gives each update's old and new values", async () => {
  const { acme, b, file } = await withOrders();
  const edited = edit(file, [{}, { freight: "9", notes: "Soon" }]);
  const { changes, ignored } = await imported(acme, ORDERS, edited, { ...BY_ID, dryRun: true });
  expect(changes).toEqual([
    { line: 3, id: b.id, fields: { freight: { from: "7.00", to: "9.00" }, notes: { from: null, to: "Soon" } } },
  ]);
  expect(ignored).not.toContain("version");
  expect(await acme.read(`${ORDERS}/${b.id}`)).toMatchObject({ version: 1 });
});

test("a row with no version is compared with the entity as it is, and one with a wrong version is refused", async () => {
  const { acme, a, file } = await withOrders();
  const plain = "number,name\n1,A\n2,b\n3,C";
  expect(await imported(acme, ORDERS, plain, { upsert: "number" })).toEqual({ created: 1, updated: 1, unchanged: 1 });
  expect(await acme.read(`${ORDERS}/${a.id}`)).toMatchObject({ version: 1 });
  for (const version of [0, 9, "new"])
    expect(flawsOf(await importFile(acme, ORDERS, edit(file, [{ version }]), BY_ID))).toEqual([422, "2 version"]);
});

test("a line that was copied with its id is refused", async () => {
  const { acme, a, file } = await withOrders();
  const copied = edit(file, [{}, { id: a.id, number: 3 }]);
  expect(flawsOf(await importFile(acme, ORDERS, copied, BY_ID))).toEqual([422, "3 id"]);
});

test("an export that is imported with no upsert is refused, and both ways on are offered", async () => {
  const { acme } = await withOrders();
  const file = await exported(acme, ITEMS);
  const refusal = await importFile(acme, ITEMS, file);
  expect(flawsOf(refusal)).toEqual([422, "2 id", "3 id"]);
  const [{ message, choices }] = refusal.body.errors;
  expect(message).toMatch(/upsert=id.*columns={"id": null}/);
  expect(choices).toEqual([{ parameters: BY_ID }, { parameters: { columns: { id: null } } }]);
  expect(await acme.list(ITEMS)).toHaveLength(2);
  expect(await imported(acme, ITEMS, file, { columns: '{"id": null}' })).toMatchObject({ created: 2 });
});

test("a row never becomes a second entity, whatever became of its key", async () => {
  const acme = await newTenant(stack, "acme");
  const codes = ["A", "B", "C", "D", "E"];
  const [, , deleted] = await acme.create(
    CUSTOMERS,
    codes.map((code) => ({ code, name: code })),
  );
  const file = await exported(acme, CUSTOMERS);
  await acme.delete(`${CUSTOMERS}/${deleted.id}`);
  const edited = edit(file, [{ code: "A2" }, { code: "" }, {}, { code: "E" }, { code: "D" }]);

  const refusal = await importFile(acme, CUSTOMERS, edited, { upsert: "code" });
  expect(flawsOf(refusal)).toEqual([422, "2 id", "3 id", "4 id", "5 id", "6 id"]);
  expect(flawsOf(await importFile(acme, CUSTOMERS, edited, BY_ID))).toEqual([422, "4 id"]);
  await acme.post(`${CUSTOMERS}/${deleted.id}/restore`);
  expect(await imported(acme, CUSTOMERS, edited, BY_ID)).toMatchObject({ created: 0, updated: 3, unchanged: 2 });
  expect((await acme.list(CUSTOMERS)).map(({ code }) => code)).toEqual(["A2", "B", "C", "E", "D"]);
});

test("ids and versions of another tenant or another system say nothing", async () => {
  const { file } = await withOrders();
  const globex = await newTenant(stack, "globex");
  await globex.create(ORDERS, { number: 1, name: "Ours" });
  const theirs = edit(file, [{ version: 40 }]);
  expect(await imported(globex, ORDERS, theirs, { upsert: "number" })).toMatchObject({ created: 1, updated: 1 });
  expect(await imported(globex, ORDERS, "ID,Version,Name\n#N/A,v1.2,Old")).toMatchObject({
    created: 1,
    ignored: ["ID", "Version"],
  });
});

test("a look-up is merged like any other cell", async () => {
  const { acme, a, b } = await withOrders();
  const [x, y, z] = await acme.create(
    CUSTOMERS,
    ["X", "Y", "Z"].map((code) => ({ code, name: code })),
  );
  for (const { id } of [a, b]) await acme.patch(`${ORDERS}/${id}`, { customerId: x.id });
  const file = await exported(acme, ORDERS, { fields: "version,customerId,customer.code" });
  await acme.patch(`${ORDERS}/${a.id}`, { customerId: y.id });

  const { body } = await importFile(acme, ORDERS, edit(file, [{ "customer.code": "Z" }]), BY_ID);
  expect(body.errors).toMatchObject([{ conflict: { field: "customer.code", yours: "Z", theirs: "Y" } }]);
  await imported(acme, ORDERS, edit(file, [{}, { "customer.code": "Z" }]), BY_ID);
  expect(await acme.list(ORDERS)).toMatchObject([{ customerId: y.id }, { customerId: z.id }]);
});

test("a version's own form of a value is no edit", async () => {
  const acme = await newTenant(stack, "acme");
  const players = "/../v2/go/players";
  const { id } = await acme.create("/go/clubs", {
    name: "Go",
    players: [{ name: "Kim", rank: "1d", profile: { bb: 1, a: 2 } }],
  });
  const [row] = ndjsonRows(await exported(acme, players, { format: "ndjson" }));
  expect(row.rank).not.toBe("1d");
  const file = ndjson({ ...row, parentId: id, profile: { bb: 1, a: 2 } });
  expect(await imported(acme, players, file, BY_ID, NDJSON)).toMatchObject({ updated: 0, unchanged: 1 });
});

test("a role that may update but not create imports its edits, and no new row", async () => {
  const acme = await newTenant(stack, "acme");
  await acme.create(PRODUCTS, { sku: "T", name: "Tea", price: "2" });
  const clerk = await newKey(stack, acme, undefined, { role: "clerk" });
  const file = edit(await exported(clerk, PRODUCTS), [{ stock: 5 }]);

  expect(flawsOf(await importFile(clerk, PRODUCTS, file))).toEqual([422, "2 id"]);
  expect(await imported(clerk, PRODUCTS, file, BY_ID)).toMatchObject({ updated: 1 });
  expect(flawsOf(await importFile(clerk, PRODUCTS, "id,sku,name,price\n,R,Rice,1", BY_ID))).toEqual([403, "2"]);
  expect((await importFile(clerk, CUSTOMERS, "code,name\nA,A", { upsert: "code" })).status).toBe(403);
  expect(await acme.list(PRODUCTS)).toMatchObject([{ stock: 5 }]);
});

test("a row of an entity that the caller can't see is neither compared nor copied", async () => {
  const { acme, file } = await withOrders();
  const clerk = await newKey(stack, acme, undefined, { role: "clerk" });
  for (const query of [{}, BY_ID, { upsert: "number" }])
    expect(flawsOf(await importFile(clerk, ORDERS, file, query))).toEqual([422, "2 id", "3 id"]);
});

async function withTags() {
  const acme = await newTenant(stack, "acme");
  const tags = await acme.create(
    TAGS,
    ["green", "loose", "new, rare"].map((name) => ({ name })),
  );
  const tea = await acme.create(PRODUCTS, { sku: "T", name: "Tea", price: "2", tags: [tags[0].id] });
  const namesOf = async ({ id }) => (await acme.list(`${PRODUCTS}/${id}/tags`)).map(({ name }) => name);
  const fileWith = (list) => `id,version,tags.name\n${tea.id},1,"${list.replaceAll('"', '""')}"`;
  return { acme, tags, tea, namesOf, fileWith };
}

test("a column of a many-to-many relation gives its members", async () => {
  const { acme, namesOf } = await withTags();
  const file = 'sku,name,price,Tags\nA,A,1,"LOOSE, green"\nB,B,1,"[""new, rare""]"\nC,C,1,';
  await imported(acme, PRODUCTS, file);
  const [, ...products] = await acme.list(PRODUCTS);
  expect(await Promise.all(products.map(namesOf))).toEqual([["green", "loose"], ["new, rare"], []]);
  expect(await imported(acme, PRODUCTS, file, { upsert: "sku" })).toMatchObject({ unchanged: 3 });
  expect(flawsOf(await importFile(acme, PRODUCTS, 'sku,name,price,tags.name\nD,D,1,"green,old"'))).toEqual([
    422,
    "2 tags.name",
  ]);
});

test("an edit of a list leaves the members that a colleague added", async () => {
  const { acme, tags, tea, namesOf, fileWith } = await withTags();
  await acme.patch(`${PRODUCTS}/${tea.id}`, { tags: { add: [tags[1].id] } });
  expect(await imported(acme, PRODUCTS, fileWith("green"), BY_ID)).toMatchObject({ unchanged: 1 });
  expect(await imported(acme, PRODUCTS, fileWith('["new, rare"]'), BY_ID)).toMatchObject({ updated: 1 });
  expect(await namesOf(tea)).toEqual(["loose", "new, rare"]);
});

test("a member that came while the version stood still is removed only when that is confirmed", async () => {
  const { acme, tags, tea, namesOf, fileWith } = await withTags();
  await acme.patch(`${TAGS}/${tags[1].id}`, { products: { add: [tea.id] } });
  expect(await imported(acme, PRODUCTS, fileWith("loose,green"), BY_ID)).toMatchObject({ unchanged: 1 });

  const { body } = await importFile(acme, PRODUCTS, fileWith("green"), BY_ID);
  expect(body).toMatchObject({ code: "needs_confirmation", errors: [{ line: 2, accept: "changedList" }] });
  expect(await namesOf(tea)).toEqual(["green", "loose"]);
  await imported(acme, PRODUCTS, fileWith("green"), { ...BY_ID, accept: "changedList" });
  expect(await namesOf(tea)).toEqual(["green"]);
});
