import { expect, test } from "vitest";
import { invalidQuery, NOT_FOUND, refusal, UNKNOWN_ROUTE, unusedId } from "../http/outcomes.ts";
import { newKey, newTenant, operatorOf } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { createLargePlayers, csvOf, csvRows, exported, imported, NDJSON, ndjsonRows } from "./files.ts";

const stack = useStack();

test("an export has every match of a list's filters, in its order, over many pages", async () => {
  const acme = await newTenant(stack, "acme");
  await imported(
    acme,
    "/sales/orders",
    csvOf("number,name,shipCountry", 2400, (at) => `${at},Tea,${at % 2 ? "Peru" : "Chad"}`),
  );
  const query = { shipCountry: "Peru", sort: "-number" };
  const odd = Array.from({ length: 1200 }, (_, at) => 2399 - 2 * at);
  expect(csvRows(await exported(acme, "/sales/orders", query)).map(({ number }) => Number(number))).toEqual(odd);
  const rows = ndjsonRows(await exported(acme, "/sales/orders", { ...query, format: "ndjson" }));
  expect(rows.map(({ number }) => number)).toEqual(odd);
  const [{ actions: _actions, ...first }] = await acme.list("/sales/orders", query);
  expect(rows[0]).toEqual(first);
});

test("a finder's export has all that it finds, over many pages, and takes a list's filters and paths", async () => {
  const acme = await newTenant(stack, "acme");
  const { id: customerId } = await acme.create("/sales/customers", { code: "C1", name: "Lyon Bistro" });
  const order = (number) => ({ number, name: "Tea", customerId, items: [{ name: number % 2 ? "Chai" : "Miso" }] });
  await acme.create(
    "/sales/orders",
    Array.from({ length: 1000 }, (_, number) => order(number)),
  );
  const query = { name: "Chai", "number.gt": 1, sort: "-number", fields: "number,customer.code" };
  const odd = Array.from({ length: 499 }, (_, at) => `${999 - 2 * at} C1`);
  for (const list of ["/sales/orders", `/sales/customers/${customerId}/orders`]) {
    const rows = csvRows(await exported(acme, `${list}/searchByItems`, query));
    expect(rows.map((row) => `${row.number} ${row["customer.code"]}`)).toEqual(odd);
  }
  expect(refusal(await acme.get("/sales/orders/searchByItems/export"))).toEqual(invalidQuery("name"));
  for (const path of ["searchByNothing/export", "searchByItems/export/more", "searchByItems/aggregate"])
    expect(refusal(await acme.get(`/sales/orders/${path}`))).toEqual(UNKNOWN_ROUTE);
});

test("a spreadsheet gets UTF-8 that it recognises, formulas as text, and negative numbers as numbers", async () => {
  const acme = await newTenant(stack, "acme");
  const names = ["=1+1", "+49 30", "-5", "@SUM(A1)", "\t=1", " =1", "'=1", "'t Hooft", ""];
  await acme.create(
    "/sales/orders",
    names.map((name) => ({ name, freight: "-5", number: null })),
  );
  const response = await fetch(`${stack.url}/api/v1/sales/orders/export?fields=name,freight,notes`, {
    headers: { authorization: `Bearer ${acme.key}` },
  });
  expect(Object.fromEntries(response.headers)).toMatchObject({
    "content-type": "text/csv; charset=utf-8",
    "content-disposition": 'attachment; filename="orders.csv"',
  });
  const text = Buffer.from(await response.arrayBuffer()).toString();
  expect(text).toMatch(/^\ufeffid,name,freight,notes\r\n/);
  expect(csvRows(text.slice(1))).toMatchObject(
    ["'=1+1", "'+49 30", "'-5", "'@SUM(A1)", "'\t=1", "' =1", "''=1", "'t Hooft", "'"].map((name) => ({
      name,
      freight: "-5.00",
      notes: "",
    })),
  );
});

test.each([
  ["csv", undefined],
  ["ndjson", NDJSON],
])("as %s, references can go by unique fields into another tenant", async (format, type) => {
  const [acme, globex] = [await newTenant(stack, "acme"), await newTenant(stack, "globex")];
  const [ours, theirs] = await Promise.all(
    [acme, globex].map((one) => one.create("/sales/customers", { code: "A", name: "Ana" })),
  );
  await acme.create("/sales/orders", [{ name: "Tea", customerId: ours.id }, { name: "Rum" }]);
  const file = await exported(acme, "/sales/orders", { format, fields: "name,customer.code" });
  await imported(globex, "/sales/orders", file, {}, type);
  expect(await globex.list("/sales/orders")).toMatchObject([{ customerId: theirs.id }, { customerId: null }]);
});

test("what goes wrong before the first byte is an ordinary problem, and no match is just a header", async () => {
  const acme = await newTenant(stack, "acme");
  const ask = async (query) => refusal(await acme.get("/sales/orders/export", query));
  expect(await ask({ format: "pdf" })).toEqual(invalidQuery("format"));
  expect(await ask({ limit: 5 })).toEqual(invalidQuery("limit"));
  expect(await ask({ fields: "items.name" })).toEqual(invalidQuery("fields"));
  expect(refusal(await acme.get(`/sales/orders/${unusedId("ord")}/items/export`))).toEqual(NOT_FOUND);
  const clerk = await newKey(stack, acme, ["sales.orders:read"]);
  expect((await clerk.get("/sales/orders/export", { fields: "customer.code" })).status).toBe(403);
  expect(await exported(acme, "/go/clubs", { fields: "name" })).toBe("id,name\r\n");
  expect(await exported(acme, "/go/clubs", { format: "ndjson" })).toBe("");
  expect(await acme.send("HEAD", "/go/clubs/export")).toMatchObject({ status: 200, text: "" });
});

test("rows too large for one page of a list are exported, and imported again", async () => {
  const acme = await newTenant(stack, "acme");
  await createLargePlayers(stack, acme, 11);
  expect((await acme.get("/go/players")).status).toBe(413);
  const file = await exported(acme, "/go/players");
  expect(csvRows(file).map(({ profile }) => profile.length)).toEqual(Array(11).fill(1_000_002));
  expect(await imported(acme, "/go/players", file, { columns: '{"id":null}' })).toMatchObject({
    created: 11,
    updated: 0,
  });
});

test("the Worker waits for a slow client, and a failure midway aborts the transfer and is logged", async () => {
  const acme = await newTenant(stack, "acme");
  await createLargePlayers(stack, acme, 40);
  const headers = { authorization: `Bearer ${acme.key}`, "accept-encoding": "identity" };
  const response = await fetch(`${stack.url}/api/v1/go/players/export`, { headers });
  expect(response.status).toBe(200);
  await operatorOf(stack).patch(`/tenants/${acme.id}`, { suspended: true });
  await expect(response.text()).rejects.toThrow("terminated");
  const requestId = response.headers.get("x-request-id");
  await expect
    .poll(() => stack.logLines.map((line) => JSON.parse(line)))
    .toContainEqual({ requestId, aborted: true, error: expect.stringContaining("suspended") });
});
