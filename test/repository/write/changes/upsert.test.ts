import { beforeEach, expect, test } from "vitest";
import { invalidBody, invalidQuery, unusedId } from "../../../http/outcomes.ts";
import { newTenant } from "../../../support/client.ts";
import { useStack } from "../../../support/stack.ts";
import { atOnce, refused, succeeding, tally } from "../outcomes.ts";

const stack = useStack("ledger");
let acme;
beforeEach(async () => {
  acme = await newTenant(stack, "acme");
});

const upsert = (body, by = "bank,code", headers = {}) => acme.post(`/books/accounts?upsert=${by}`, body, headers);

test("an upsert creates with 201, then sets just the given fields with 200", async () => {
  const first = await upsert({ code: "A", cards: 2 });
  expect([first.status, first.headers.get("location")]).toEqual([201, `/api/v1/books/accounts/${first.body.id}`]);
  const second = await upsert({ code: "A", balance: 5 }, "code,bank");
  expect([second.status, second.headers.get("etag")]).toEqual([200, expect.stringMatching(/^"2-/)]);
  expect(second.body).toMatchObject({ id: first.body.id, cards: 2, balance: "5.00" });
  expect((await upsert({ bank: "other", code: "A" })).status).toBe(201);
});

test("an upsert matches no deleted entity, and none of another tenant", async () => {
  const globex = await newTenant(stack, "globex");
  const theirs = await globex.create("/books/accounts", { code: "A" });
  await succeeding(acme.delete(`/books/accounts/${(await acme.create("/books/accounts", { code: "A" })).id}`));
  expect((await upsert({ code: "A", cards: 1 })).status).toBe(201);
  expect(await globex.list("/books/accounts")).toEqual([theirs]);
});

test("an array updates some and creates others, and is answered in order", async () => {
  const [b, d] = await acme.create("/books/accounts", [
    { code: "B", cards: 1 },
    { code: "D", balance: 4 },
  ]);
  const { status, body } = await upsert([
    { code: "D", cards: 3 },
    { code: "C" },
    { code: "B", balance: 2 },
    { code: "A" },
  ]);
  expect(status).toBe(200);
  expect(body.data).toMatchObject([
    { id: d.id, cards: 3, balance: "4.00" },
    { code: "C", version: 1 },
    { id: b.id, cards: 1, balance: "2.00" },
    { code: "A", version: 1 },
  ]);
  expect((await upsert([])).body).toEqual({ data: [] });
});

test("an array of 1,000 is upserted by a composite key", async () => {
  const accounts = Array.from({ length: 1000 }, (_, at) => ({ code: String(at) }));
  await acme.create("/books/accounts", accounts.slice(500));
  expect((await succeeding(upsert(accounts))).data.map(({ version }) => version)).toEqual(
    accounts.map((_, at) => (at < 500 ? 1 : 2)),
  );
});

test("by id, an entry with an id updates and one without creates", async () => {
  const stored = await acme.create("/books/accounts", { code: "A" });
  const { data } = await succeeding(upsert([{ id: stored.id.toLowerCase(), cards: 1 }, { code: "B" }], "id"));
  expect(data).toMatchObject([{ id: stored.id, code: "A", cards: 1 }, { code: "B" }]);
});

test("a key that includes the parent takes it from the path or the body", async () => {
  const [sales, costs] = await acme.create("/books/journals", [{ name: "Sales" }, { name: "Costs" }]);
  const under = ({ id }, body) => acme.post(`/books/journals/${id}/entries?upsert=parentId,name`, body);
  const statuses = [
    await under(sales, { name: "May" }),
    await under(costs, { name: "May" }),
    await under(sales, { name: "May", memo: "Again" }),
    await acme.post("/books/entries?upsert=parentId,name", { parentId: costs.id, name: "May" }),
  ].map(({ status }) => status);
  expect(statuses).toEqual([201, 201, 200, 200]);
  expect(await acme.list("/books/entries")).toMatchObject([{ memo: "Again" }, { memo: null }]);
});

test.each([
  ["a field that isn't unique", { code: "A" }, "code", invalidQuery("upsert")],
  ["no field", { code: "A" }, "", invalidQuery("upsert")],
  ["a new entity that lacks a required field", [{ code: "A" }, { cards: 1 }], undefined, invalidBody("1.code")],
  ["the same key twice", [{ code: "B" }, { code: "B" }], undefined, invalidBody("1.code")],
  ["a broken check in one entity", { code: "A", balance: -1 }, undefined, invalidBody("balance")],
  ["a broken check in an update", [{ code: "B" }, { code: "A", balance: -1 }], undefined, invalidBody("1.balance")],
  ["a broken check in a create", [{ code: "A" }, { code: "B", balance: -1 }], undefined, invalidBody("1.balance")],
  ["an id that nothing has", { id: unusedId("acc"), code: "B" }, "id", invalidBody("id")],
  ["another id than the match has", { id: unusedId("acc"), code: "A" }, undefined, invalidBody("id")],
])("an upsert with %s is refused whole", async (_case, body, by, problem) => {
  await acme.create("/books/accounts", { code: "A" });
  expect(await refused(stack, acme, () => upsert(body, by))).toEqual(problem);
});

test.each([
  ["of one", () => upsert({ code: "A" }), { 200: 11, 201: 1 }],
  [
    "with a key each",
    (turn) => upsert({ code: "A" }, undefined, { "idempotency-key": `${turn}` }),
    { 200: 11, 201: 1 },
  ],
  ["of an array", () => upsert([{ code: "A" }]), { 200: 12 }],
])("upserts %s at once create one entity, and all succeed", async (_case, send, statuses) => {
  expect(tally(await atOnce(12, send))).toEqual(statuses);
  expect(await acme.list("/books/accounts")).toMatchObject([{ code: "A", version: 12 }]);
});
