import { beforeEach, expect, test } from "vitest";
import { invalidQuery, NOT_FOUND, pagesOf, refusal, unusedId } from "../../http/outcomes.ts";
import { newTenant } from "../../support/client.ts";
import { account } from "../../support/models/ledger/schema.ts";
import api from "../../support/models/ledger/worker.ts";
import { useStack } from "../../support/stack.ts";
import { beginSql, succeeding } from "../write/outcomes.ts";

const stack = useStack("ledger");
let acme, created, at;
beforeEach(async () => {
  acme = await newTenant(stack, "acme");
  created = await acme.create("/books/accounts", { code: "A", balance: "2.30", turnover: "1000000000000000001" });
  at = `/books/accounts/${created.id}`;
});

const from = (values) => Object.fromEntries(Object.entries(values).map(([name, to]) => [name, { from: null, to }]));
const justBefore = (instant) => new Date(Date.parse(instant) - 1).toISOString();

test("history tells each version's action, time, actor and exact changes, oldest first", async () => {
  const auditedAt = "2026-01-05T10:00:00.000Z";
  const patched = await succeeding(acme.patch(at, { code: "A", turnover: null, auditedAt }));
  await api.store(stack.env, acme.id, { actor: "nightly" }).repo(account).increment(created.id, { balance: "0.10" });
  await succeeding(acme.delete(at));
  expect(await acme.list(`${at}/history`)).toHaveLength(4);
  const restored = await succeeding(acme.post(`${at}/restore`));
  const by = created.createdBy;
  const first = from({ bank: "main", code: "A", balance: "2.30", cards: 0, pairs: 0, turnover: "1000000000000000001" });
  const second = { turnover: { from: "1000000000000000001", to: null }, ...from({ auditedAt }) };
  expect(await acme.list(`${at}/history`)).toEqual([
    { version: 1, action: "create", at: created.createdAt, by, changes: first },
    { version: 2, action: "update", at: patched.updatedAt, by, changes: second },
    {
      version: 3,
      action: "update",
      at: expect.any(String),
      by: "nightly",
      changes: { balance: { from: "2.30", to: "2.40" } },
    },
    { version: 4, action: "delete", at: expect.any(String), by, changes: {} },
    { version: 5, action: "restore", at: restored.updatedAt, by, changes: {} },
  ]);
});

test("history is paged and counted, and its cursor serves no other entity", async () => {
  for (const cards of [1, 2]) await succeeding(acme.patch(at, { cards }));
  const pages = await pagesOf(acme, `${at}/history`, { limit: 2 });
  expect(pages.map((page) => page.map(({ version }) => version))).toEqual([[1, 2], [3]]);
  const { next, total } = await acme.read(`${at}/history`, { limit: 1, count: true });
  expect(total).toBe(3);
  const other = await acme.create("/books/accounts", { code: "B" });
  expect(refusal(await acme.get(`/books/accounts/${other.id}/history`, { cursor: next }))).toEqual(
    invalidQuery("cursor"),
  );
  expect(refusal(await acme.get(`/books/accounts/${unusedId("acc")}/history`))).toEqual(NOT_FOUND);
});

test("a cascade, an action and a write by filter are in each row's history", async () => {
  const { id, entries } = await acme.create("/books/journals", { name: "Sales", entries: [{ name: "May" }] });
  await succeeding(acme.patch("/books/entries?name=May", { memo: "" }));
  await succeeding(acme.delete(`/books/journals/${id}`));
  await succeeding(acme.post(`/books/journals/${id}/restore`));
  await succeeding(acme.post(`/books/entries/${entries[0].id}/post`));
  const history = await acme.list(`/books/journals/${id}/entries/${entries[0].id}/history`);
  expect(history.map(({ action, changes }) => [action, changes])).toEqual([
    ["create", from({ name: "May", state: "open" })],
    ["update", from({ memo: "" })],
    ["delete", {}],
    ["restore", {}],
    ["update", { state: { from: "open", to: "posted" } }],
  ]);
});

test("a hidden field is in the history that code reads, and not in a client's", async () => {
  const accounts = api.store(stack.env, acme.id).repo(account);
  const { updatedAt } = await accounts.update(created.id, { pin: "pin-4711" });
  expect((await accounts.history(created.id)).data[1].changes.pin).toEqual(from({ pin: "pin-4711" }).pin);
  expect((await acme.list(`${at}/history`))[1].changes).toEqual({});
  expect(await acme.read(at, { asOf: updatedAt })).not.toHaveProperty("pin");
});

test("hand-written SQL is recorded, whatever its session's date format, and can't rewrite history", async () => {
  const script = await beginSql(stack, acme, "repair");
  await script.query("set local datestyle = 'German, DMY'");
  await script.query("set local timezone = 'Asia/Kolkata'");
  await script.query("update accounts set audited_at = '2026-01-05T10:00:00Z'");
  await script.commit();
  expect((await acme.list(`${at}/history`))[1]).toMatchObject({
    version: 2,
    by: "repair",
    changes: from({ auditedAt: "2026-01-05T10:00:00.000Z" }),
  });
  await expect((await beginSql(stack, acme)).query("delete from kindred.history")).rejects.toThrow("permission denied");
});

test("asOf gives the entity as each write left it", async () => {
  const versions = [created];
  for (const write of [
    () => acme.patch(at, { code: 'B "quoted" => \\', turnover: null }),
    () => acme.post(`${at}/increment`, { balance: 1 }),
    () => acme.put(at, { code: "A" }),
  ]) {
    await expect.poll(Date.now).toBeGreaterThan(Date.parse(versions.at(-1).updatedAt) + 1);
    versions.push(await succeeding(write()));
  }
  for (const [place, version] of versions.entries()) {
    expect(await acme.read(at, { asOf: version.updatedAt })).toEqual(version);
    const earlier = await acme.get(at, { asOf: justBefore(version.updatedAt) });
    expect(earlier.status === 404 ? undefined : earlier.body).toEqual(versions[place - 1]);
  }
  const partial = await acme.get(at, { asOf: created.createdAt, fields: "balance" });
  expect([partial.body, partial.headers.get("etag")]).toEqual([
    { id: created.id, balance: "2.30" },
    expect.stringMatching(/^"1-/),
  ]);
});

test("asOf finds an entity that was live then, and not one that was deleted", async () => {
  await succeeding(acme.delete(at));
  const binned = await acme.read(at, { deleted: "only" });
  expect(await acme.read(at, { asOf: created.createdAt })).toEqual(created);
  await succeeding(acme.post(`${at}/restore`));
  expect(refusal(await acme.get(at, { asOf: binned.deletedAt }))).toEqual(NOT_FOUND);
  expect(await acme.read(at, { asOf: binned.deletedAt, deleted: "include" })).toEqual(binned);
});

test.each([
  [{ asOf: "yesterday" }, "asOf"],
  [{ asOf: "2026-02-30T00:00:00Z" }, "asOf"],
  [{ asOf: "2100-01-01T00:00:00Z", include: "entries" }, "include"],
])("%j is 400", async (query, path) => {
  const { id } = await acme.create("/books/journals", { name: "Sales" });
  expect(refusal(await acme.get(`/books/journals/${id}`, query))).toEqual(invalidQuery(path));
});
