import { beforeEach, expect, test } from "vitest";
import { queryOnce } from "../../../src/local/postgres/query.ts";
import { duplicate, keyOf, refusal, writingNothing } from "../../http/outcomes.ts";
import { clientOf, newTenant, operatorOf } from "../../support/client.ts";
import { useStack } from "../../support/stack.ts";
import { atOnce, refused, succeeding } from "./outcomes.ts";

const stack = useStack("ledger");
let acme, ids;
beforeEach(async () => {
  acme = await newTenant(stack, "acme");
  const account = await acme.create("/books/accounts", {
    code: "A",
    turnover: "1000000000000000001",
    auditedAt: "2026-01-05T10:00:00Z",
  });
  const journal = await acme.create("/books/journals", { name: "Sales", entries: [{ name: "May" }, { name: "June" }] });
  ids = { account: account.id, journal: journal.id, entry: journal.entries[0].id, binned: journal.entries[1].id };
  await succeeding(acme.delete(`/books/entries/${ids.binned}`));
});

const KEY = { "idempotency-key": "7f3a" };
const REUSED = { status: 422, code: "idempotency_key_reused", paths: [] };
const withIds = (text) => text?.replace(/@(\w+)/g, (_, name) => ids[name]);
const answerOf = ({ status, text, headers }) => [status, text, headers.get("location"), headers.get("etag")];
const isReplay = ({ headers }) => headers.get("idempotent-replayed") === "true";

const tree = {
  name: 'A "quoted" \\ name',
  entries: [{ name: "May", lines: [{ amount: 1 }, { amount: 2 }] }, { name: "June" }],
};
const operations = [
  { method: "POST", path: "/books/journals", body: tree, ref: "new" },
  { method: "POST", path: "/books/journals/$new/entries", body: { name: "July" } },
  { method: "DELETE", path: "/books/entries/@entry" },
];

test.each([
  ["a create of a tree", "POST", "/books/journals", tree],
  ["a create of an array", "POST", "/books/journals", [tree, tree]],
  ["a replace", "PUT", "/books/accounts/@account", { code: "B", version: 1 }],
  ["a patch", "PATCH", "/books/accounts/@account", { balance: "2.30" }],
  ["an increment", "POST", "/books/accounts/@account/increment", { turnover: 1 }],
  ["an increment that code validates", "POST", "/books/accounts/@account/increment", { pairs: 2 }],
  ["an action", "POST", "/books/entries/@entry/post"],
  ["a delete", "DELETE", "/books/journals/@journal"],
  ["a restore", "POST", "/books/entries/@binned/restore"],
  ["a purge", "DELETE", "/books/journals/@journal?purge=true"],
  ["a patch by filter", "PATCH", "/books/entries?name=May", { name: "April" }],
  ["a delete by filter", "DELETE", "/books/entries?name=May"],
  ["an upsert that creates", "POST", "/books/accounts?upsert=bank,code", { code: "B" }],
  ["an upsert that updates", "POST", "/books/accounts?upsert=bank,code", { code: "A", cards: 1 }],
  ["an upsert of an array", "POST", "/books/accounts?upsert=bank,code", [{ code: "A" }, { code: "B" }]],
  ["a create with hooks", "POST", "/books/vouchers", { name: "Taxi" }],
  ["a batch", "POST", "/batch", { operations }],
  ["a batch that reads", "POST", "/batch", { operations: [...operations, { method: "GET", path: "/books/entries" }] }],
])(
  "%s is made once and answered alike, whether its duplicates come at once or later",
  async (_case, method, path, body) => {
    const send = () => acme.send(method, withIds(path), withIds(JSON.stringify(body)), KEY);
    const responses = await atOnce(4, send);
    const firsts = responses.filter((response) => !isReplay(response));
    expect(firsts.map(({ text }) => text)).toHaveLength(1);
    expect(firsts[0].status, firsts[0].text).toBeLessThan(300);
    responses.push(await writingNothing(stack, acme, send));
    for (const response of responses) expect(answerOf(response)).toEqual(answerOf(firsts[0]));
  },
);

test("simultaneous duplicates move a balance once, and run hooks once", async () => {
  await atOnce(20, () => succeeding(acme.post(`/books/accounts/${ids.account}/increment`, { balance: 5 }, KEY)));
  await atOnce(5, () => succeeding(acme.post("/books/vouchers", { name: "Taxi" }, { "idempotency-key": "other" })));
  expect(await acme.list("/books/accounts")).toMatchObject([{ balance: "5.00", version: 2 }]);
  expect(await acme.list("/books/journals", { name: "For Taxi" })).toHaveLength(1);
});

test("a replay, on any isolate, is the first answer though the entity has since changed and gone", async () => {
  const first = await acme.post("/books/journals", tree, KEY);
  await succeeding(acme.patch(`/books/journals/${first.body.id}`, { name: "Changed" }));
  await succeeding(acme.delete(`/books/journals/${first.body.id}`));
  const elsewhere = clientOf(`${(await stack.startWorker()).url}/api/v1`, acme.key);
  expect(answerOf(await elsewhere.post("/books/journals", tree, KEY))).toEqual(answerOf(first));
});

test("the same key with another request is 422, and with the same one spelled otherwise a replay", async () => {
  const at = `/books/accounts/${ids.account}`;
  await succeeding(acme.patch(at, { code: "B", cards: 1 }, KEY));
  for (const send of [
    () => acme.patch(at, { code: "B", cards: 2 }, KEY),
    () => acme.put(at, { code: "B", cards: 1 }, KEY),
    () => acme.patch(at, { code: "B", cards: 1 }, { ...KEY, "if-match": '"2"' }),
    () => acme.patch("/books/accounts?code=B", { code: "B", cards: 1 }, KEY),
    () => acme.post("/books/vouchers", { name: "Taxi" }, KEY),
    () => acme.post("/batch", { operations: [] }, KEY),
  ]) {
    expect(await refused(stack, acme, send)).toEqual(REUSED);
  }
  expect(isReplay(await acme.patch(at, '{ "cards": 1, "code": "B" }', KEY))).toBe(true);
});

test("a write that fails is refused as it would be without a key, and doesn't spend it", async () => {
  const send = () => acme.post("/books/accounts", { code: "A" }, KEY);
  const response = await writingNothing(stack, acme, send);
  expect({ ...refusal(response), index: response.body.index }).toEqual(duplicate("code"));
  await succeeding(acme.delete(`/books/accounts/${ids.account}`));
  expect((await send()).status).toBe(201);
});

test("a key is each tenant's and each actor's own", async () => {
  const { key } = await operatorOf(stack).create(`/tenants/${acme.id}/keys`, { name: "Till", scopes: ["*"] });
  const clients = [acme, clientOf(`${stack.url}/api/v1`, key), await newTenant(stack, "globex")];
  const created = await Promise.all(clients.map((client) => succeeding(client.post("/books/journals", tree, KEY))));
  expect(new Set(created.map(({ id }) => id)).size).toBe(3);
});

test.each([
  [23, 422],
  [25, 201],
])("after %d hours, another request with the key is answered with %d", async (hours, status) => {
  await succeeding(acme.post("/books/vouchers", { name: "Taxi" }, KEY));
  const older = "update kindred.idempotency set created_at = now() - $2::interval where tenant_id = $1";
  await queryOnce(stack.ownerUrl, older, [keyOf(acme.id), `${hours} hours`]);
  const send = () => acme.post("/books/journals", tree, KEY);
  expect([(await send()).status, (await send()).status]).toEqual([status, status]);
  expect(await acme.list("/books/journals", { name: tree.name })).toHaveLength(status === 201 ? 1 : 0);
});

test.each(["", "k".repeat(256), "clé"])("an unfit key is 400 (%#)", async (key) => {
  const send = () => acme.post("/books/journals", tree, { "idempotency-key": key });
  expect(await refused(stack, acme, send)).toMatchObject({ status: 400 });
});

test("a replay shows no hidden field", async () => {
  const send = () => succeeding(acme.patch(`/books/accounts/${ids.account}`, {}, KEY));
  await send();
  expect(await send()).not.toHaveProperty("pin");
});
