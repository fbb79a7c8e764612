import { expect, test } from "vitest";
import { LIMITS } from "../../src/model/limits.ts";
import { invalidBody, invalidQuery, NOT_FOUND, namesOf, refusal, unusedId, writingNothing } from "../http/outcomes.ts";
import { clientOf, newKey, newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { CSV, csvOf, exported, flawsOf, imported, importFile, NDJSON, ndjson } from "./files.ts";

const stack = useStack();
const refused = async (acme, ...request) => writingNothing(stack, acme, () => importFile(acme, ...request));

test("a shop comes in file by file, with references found by their unique fields", async () => {
  const acme = await newTenant(stack, "acme");
  await imported(acme, "/sales/customers", "code,name\nALFKI,Alfreds\nBOLID,Bólido");
  await imported(acme, "/sales/products", "sku,name,price,stock\nP1,Chai,18,");
  await imported(acme, "/sales/orders", "number,name,Customer Code\n1,First,BOLID\n2,Second,");
  const items = "parent.number,product.sku,name,quantity,unitPrice\n1,P1,Chai,2,18\n2,,Tip,,0.5";
  expect(await imported(acme, "/sales/items", items)).toEqual({ created: 2, updated: 0, unchanged: 0 });
  const orders = await acme.list("/sales/orders", { include: "customer,items.product" });
  expect(orders).toMatchObject([
    { customer: { searchName: "bolido" }, items: [{ total: "36.00", product: { sku: "P1", stock: 0 } }] },
    { customer: null, items: [{ quantity: 1, total: "0.50", product: null }] },
  ]);
  expect(await acme.list(`/sales/orders/${orders[0].id}/history`)).toMatchObject([{ action: "create" }]);
});

test("NDJSON takes look-ups, inline children and blank lines, and a parent may be in the path", async () => {
  const acme = await newTenant(stack, "acme");
  const { id: customerId } = await acme.create("/sales/customers", { code: "A", name: "Alfreds" });
  const order = { id: unusedId("ord"), name: "Tea", "customer.code": "A", items: [{ name: "Chai" }] };
  await imported(acme, "/sales/orders", `\ufeff\r\n${ndjson(order)}\n`, {}, NDJSON);
  const [stored] = await acme.list("/sales/orders");
  expect(stored.customerId).toBe(customerId);
  expect(stored.id).not.toBe(order.id);
  await imported(acme, `/sales/orders/${stored.id}/items`, "name\nChang");
  expect(namesOf(await acme.list(`/sales/orders/${stored.id}/items`))).toEqual(["Chai", "Chang"]);
});

test("every kind of bad row is listed by its physical line and its heading, across chunks", async () => {
  const acme = await newTenant(stack, "acme");
  await acme.create("/sales/orders", { name: "Stored", number: 9000 });
  const bad = {
    0: '0,"Two\r\nlines",,',
    1: "1,,,x",
    2: "2,Stranger,NOBODY,",
    3: "9000,Taken,,",
    4: "4,Short",
    1500: "7,Repeated in an earlier chunk,,",
    2400: "2400,Fine print,,1.005",
  };
  const file = csvOf("Number,Name,Customer Code,Freight", 2500, (at) => bad[at] ?? `${at},Order,,1`);
  const response = await refused(acme, "/sales/orders", file);
  expect(flawsOf(response)).toEqual([
    422,
    ...["4 Freight", "4 Name", "5 Customer Code", "6 Number", "7", "1503 Number", "2403 Freight"],
  ]);
  expect(response.body.errors[2]).toEqual({
    path: "2.customer.code",
    line: 5,
    column: "Customer Code",
    message: 'No customer has the code "NOBODY".',
  });
  expect(response.body.detail).toMatch(/^Line 4, column "Freight": "x" is not a number/);
});

test("the list stops at a hundred", async () => {
  const file = csvOf("name,number", 3000, (at) => `Order,${at % 20 === 0 ? "many" : at}`);
  const { errors } = (await refused(await newTenant(stack, "acme"), "/sales/orders", file)).body;
  expect(errors.map(({ line }) => line)).toEqual(Array.from({ length: 100 }, (_, at) => 2 + 20 * at));
});

test("bad lines of NDJSON are listed too, as are references to nothing", async () => {
  const file = `{"name":"Fine"}\n\n{"name":\n[]\n${ndjson(
    { nmae: "Typo", name: "Tea" },
    { name: "Tea", items: [{ name: "Chai", quantity: 0 }] },
    { name: "Tea", customerId: unusedId("cus") },
  )}`;
  const response = await refused(await newTenant(stack, "acme"), "/sales/orders", file, {}, NDJSON);
  expect(flawsOf(response)).toEqual([422, "3", "4", "5 nmae", "6 items.0.quantity", "7 customerId"]);
});

test("a refusal that names no row is traced to its rows", async () => {
  const acme = await newTenant(stack, "acme");
  await imported(acme, "/sales/orders", "number,name,status\n1,Open,draft\n2,Gone,Shipped");
  const file = csvOf("parent.number,name", 50, (at) => `${at === 7 || at === 31 ? 2 : 1},Chai`);
  const response = await refused(acme, "/sales/items", file);
  expect([response.body.code, ...flawsOf(response)]).toEqual(["invalid_state", 409, "9", "33"]);
});

test("a dry run counts and refuses as an import does, and leaves nothing", async () => {
  const acme = await newTenant(stack, "acme");
  await acme.create("/sales/customers", { code: "A", name: "Alfreds" });
  const file = "code,name\nA,Antonio\nB,Bólido";
  const dry = await refused(acme, "/sales/customers", file, { dryRun: true, upsert: "code" });
  expect(dry.body).toMatchObject({ created: 1, updated: 1, preview: [{ id: expect.any(String) }, { name: "Bólido" }] });
  expect(flawsOf(await refused(acme, "/sales/customers", file, { dryRun: true }))).toEqual([409, "2 code"]);
});

test("an upsert changes only the file's columns, and refuses a key that comes twice, however far apart", async () => {
  const acme = await newTenant(stack, "acme");
  await acme.create("/sales/customers", { code: "A", name: "Alfreds", country: "Germany", email: "a@example.com" });
  const counts = await imported(acme, "/sales/customers", "code,name,email\nA,Ana,\nB,Bon,", { upsert: "code" });
  expect(counts).toEqual({ created: 1, updated: 1, unchanged: 0 });
  expect((await acme.list("/sales/customers"))[0]).toMatchObject({ name: "Ana", country: "Germany", email: null });
  const file = csvOf("code,name", 1200, (at) => `C${at === 5 || at === 1100 ? 0 : at},Customer`);
  expect(flawsOf(await refused(acme, "/sales/customers", file, { upsert: "code" }))).toEqual([
    422,
    "7 code",
    "1102 code",
  ]);
});

test.each([
  ["csv", CSV],
  ["ndjson", NDJSON],
])("an export as %s goes back in by id, again and again, with its deleted rows skipped", async (format, type) => {
  const acme = await newTenant(stack, "acme");
  const items = [{ name: "Chai", unitPrice: "2" }, { name: "Gone" }];
  const order = await acme.create("/sales/orders", { name: "Tea", items });
  await acme.create("/sales/orders", { name: "Sent", status: "shipped" });
  await acme.delete(`/sales/items/${order.items[1].id}`);
  const [orders, lines] = await Promise.all(
    ["/sales/orders", "/sales/items"].map((path) => exported(acme, path, { format, deleted: "include" })),
  );
  const edited = lines.replace("Chai", "Chang");
  for (const updated of [1, 0]) {
    expect(await imported(acme, "/sales/items", edited, { upsert: "id" }, type)).toEqual({
      created: 0,
      updated,
      unchanged: 1 - updated,
      skipped: 1,
      ignored: expect.arrayContaining(["total", "deletedAt"]),
    });
    expect(await acme.list("/sales/items")).toMatchObject([{ id: order.items[0].id, name: "Chang", total: "2.00" }]);
  }
  expect(await imported(acme, "/sales/orders", orders, { upsert: "id" }, type)).toMatchObject({ unchanged: 2 });
});

test("by id, a row with no id is created, and one with an unknown id is refused", async () => {
  const acme = await newTenant(stack, "acme");
  const file = "id,name\n,New";
  const unknown = await refused(acme, "/go/clubs", `${file}\n${unusedId("clb")},Lost`, { upsert: "id" });
  expect(flawsOf(unknown)).toEqual([422, "3 id"]);
  expect(await imported(acme, "/go/clubs", file, { upsert: "id" })).toEqual({ created: 1, updated: 0, unchanged: 0 });
});

test("scopes hold: later states need admin, and a look-up needs to read its target", async () => {
  const acme = await newTenant(stack, "acme");
  await acme.create("/sales/customers", { code: "A", name: "Alfreds" });
  const clerk = await newKey(stack, acme, ["sales.orders:write"]);
  const send = (file) => writingNothing(stack, acme, () => importFile(clerk, "/sales/orders", file));
  expect(flawsOf(await send("name,status\nTea,draft\nRum,placed"))).toEqual([403, "3 status"]);
  expect((await send("name,customer.code\nTea,A")).body).toMatchObject({ status: 403, scope: "sales.customers:read" });
  expect(await imported(clerk, "/sales/orders", "name\nTea")).toEqual({ created: 1, updated: 0, unchanged: 0 });
});

test("a look-up finds nothing of another tenant, of another group, or that is deleted", async () => {
  const [acme, globex] = [await newTenant(stack, "acme"), await newTenant(stack, "globex")];
  await globex.create("/sales/orders", { name: "Theirs", number: 4 });
  const [own, , gone] = await acme.create(
    "/sales/orders",
    [1, 2, 3].map((number) => ({ name: "Tea", number })),
  );
  await acme.delete(`/sales/orders/${gone.id}`);
  const confined = await newKey(stack, acme, ["*"], { group: own.id });
  const response = await importFile(confined, "/sales/items", "parent.number,name\n1,A\n2,B\n3,C\n4,D");
  expect(flawsOf(response)).toEqual([422, "3 parent.number", "4 parent.number", "5 parent.number"]);
});

test("with an idempotency key a file is imported once, and a dry run doesn't spend the key", async () => {
  const acme = await newTenant(stack, "acme");
  const send = (file, query) => importFile(acme, "/go/clubs", file, query, { ...CSV, "idempotency-key": "k" });
  await send("name\nKiin", { dryRun: true });
  const answers = [await send("name\nKiin"), await send("name\nKiin")];
  expect(answers.map(({ body, headers }) => [body.created, headers.get("idempotent-replayed")])).toEqual([
    [1, null],
    [1, "true"],
  ]);
  expect((await send("name\nAnother")).body.code).toBe("idempotency_key_reused");
  expect(namesOf(await acme.list("/go/clubs"))).toEqual(["Kiin"]);
});

test("a version's own form of a field goes out and comes in", async () => {
  const acme = await newTenant(stack, "acme");
  await acme.create("/go/clubs", { name: "Kiin", players: [{ name: "Shusaku", rank: "5d" }] });
  const v2 = clientOf(`${stack.url}/api/v2`, acme.key);
  const file = await exported(v2, "/go/players");
  expect(file).toContain('"{""level"":5,""class"":""dan""}"');
  await imported(v2, "/go/players", file.replace("dan", "kyu"), { upsert: "id" });
  expect((await acme.list("/go/players")).map(({ rank }) => rank)).toEqual(["5k"]);
});

test("a request that is wrong as a whole is refused as a whole", async () => {
  const acme = await newTenant(stack, "acme");
  const send = async (...request) => refusal(await refused(acme, ...request));
  expect(await send(`/sales/orders/${unusedId("ord")}/items`, "name\n")).toEqual(NOT_FOUND);
  expect(await send("/sales/orders", "name\nTea", {}, { "content-type": "application/xml" })).toMatchObject({
    status: 415,
  });
  for (const name of ["upsert", "dryRun", "dryrun", "decimal", "encoding", "timeZone", "firstYear"])
    expect(await send("/sales/orders", "name\nTea", { [name]: "name" })).toEqual(invalidQuery(name));
  for (const [method, path] of [
    ["POST", "/sales/orders/import"],
    ["GET", "/sales/orders/export"],
  ])
    expect(refusal(await acme.post("/batch", { operations: [{ method, path }] }))).toEqual(invalidBody("path"));
  expect(await imported(acme, "/sales/orders", "name\n")).toEqual({ created: 0, updated: 0, unchanged: 0 });
});

test.each([
  ["rows of CSV", () => `name\n${"a\n".repeat(LIMITS.importRows + 1)}`, CSV],
  ["lines of NDJSON", () => "{}\n".repeat(LIMITS.importRows + 1), NDJSON],
  ["bytes", () => "a".repeat(LIMITS.importBytes + 1), CSV],
])("too many %s are 413", async (_what, file, type) => {
  const response = await refused(await newTenant(stack, "acme"), "/go/clubs", file(), {}, type);
  expect(refusal(response)).toMatchObject({ status: 413, code: "too_large" });
});
