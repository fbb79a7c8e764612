import { sql } from "drizzle-orm";
import { beforeEach, expect, test } from "vitest";
import { queryOnce } from "../../../src/local/postgres/query.ts";
import { keyOf, namesOf, unusedId, writingNothing } from "../../http/outcomes.ts";
import { newTenant } from "../../support/client.ts";
import { account, entry, journal, line } from "../../support/models/ledger/schema.ts";
import api from "../../support/models/ledger/worker.ts";
import { useStack } from "../../support/stack.ts";
import { atOnce, beginSql, conflict, refused, succeeding, tally } from "./outcomes.ts";

const stack = useStack("ledger");
let acme, store, from, to;
beforeEach(async () => {
  acme = await newTenant(stack, "acme");
  store = api.store(stack.env, acme.id);
  [{ id: from }, { id: to }] = await acme.create("/books/accounts", [{ code: "A", balance: 5 }, { code: "B" }]);
});

const transfer = (options) => acme.post("/transfer", { from, to, amount: 1, ...options });
const balances = async () => (await acme.list("/books/accounts")).map(({ balance }) => Number(balance));

test("a transaction that throws leaves nothing", async () => {
  expect(await refused(stack, acme, () => transfer({ amount: 6 }))).toEqual(conflict("out_of_bounds"));
});

test.each(["group", "row"])("with a %s lock, transfers at once never spend the same money", async (lock) => {
  expect(tally(await atOnce(8, () => transfer({ lock })))).toEqual({ 200: 5, 409: 3 });
  expect(await balances()).toEqual([0, 5]);
});

test("a transaction that loses a deadlock is run again", async () => {
  const script = await beginSql(stack, acme);
  await script.query("update accounts set balance = 10 where id = $1", keyOf(to));
  const transferring = transfer({ lock: "group" });
  // The transfer waits first, so it is the one that finds the deadlock.
  await script.holdsUpAnother();
  await script.query("update accounts set balance = 20 where id = $1", keyOf(from));
  await script.commit();
  expect(await succeeding(transferring)).toEqual({ attempts: 2 });
  expect(await balances()).toEqual([19, 11]);
});

test.each(["repeatable read", "serializable"])(
  "a %s transaction whose reading went stale is run again",
  async (isolation) => {
    const script = await beginSql(stack, acme);
    await script.query("update accounts set balance = 10 where id = $1", keyOf(to));
    const transferring = transfer({ isolation });
    await script.holdsUpAnother();
    await script.commit();
    expect(await succeeding(transferring)).toEqual({ attempts: 2 });
    expect(await balances()).toEqual([4, 11]);
  },
);

test("a transaction that always collides is given up with a 503", async () => {
  let attempts = 0;
  const colliding = store.transaction(async (tx) => {
    attempts++;
    await tx.db.execute(sql`do $$ begin raise serialization_failure; end $$`);
  });
  await expect(colliding).rejects.toSatisfy((error) => (error.cause?.status ?? error.status) === 503);
  expect(attempts).toBe(4);
});

test("a problem that is caught undoes its own call, and the transaction goes on", async () => {
  expect(await succeeding(acme.post("/open-accounts", ["C", "A", null, "D"]))).toEqual([
    "opened",
    "duplicate",
    "invalid_body",
    "opened",
  ]);
  expect((await acme.list("/books/accounts")).map(({ code }) => code)).toEqual(["A", "B", "C", "D"]);
});

test("requests in a row each get a transaction, and no connection outlives its request", async () => {
  const name = `transactions_${keyOf(acme.id)}`;
  const url = new URL(stack.env.DATABASE_URL);
  url.searchParams.set("application_name", name);
  const worker = await stack.startWorker({ DATABASE_URL: url.href });
  const send = (amount) =>
    fetch(`${worker.url}/api/v1/transfer`, {
      method: "POST",
      headers: { authorization: `Bearer ${acme.key}` },
      body: JSON.stringify({ from, to, amount, lock: "row" }),
    });
  // A pooler keeps idle sessions of its own, so the Worker's connections are counted at the gateway.
  const busySessions = () =>
    queryOnce(stack.workerUrl, "select from pg_stat_activity where application_name = $1 and state <> 'idle'", [name]);

  const script = await beginSql(stack, acme);
  await script.query("select from accounts for update");
  const first = send(1);
  await script.holdsUpAnother();
  expect([stack.gateway.openWebSockets, await busySessions()]).toEqual([1, [{}]]);
  await script.commit();
  expect([await first, await send(1), await send(1), await send(9)].map(({ status }) => status)).toEqual([
    200, 200, 200, 409,
  ]);
  await expect.poll(async () => [stack.gateway.openWebSockets, await busySessions()]).toEqual([0, []]);
});

test("a transaction sees its own writes, which others see only once it commits", async () => {
  await store.transaction(async (tx) => {
    const { id } = await tx.repo(journal).create({ name: "Sales" });
    await tx.repo(entry).under(id).create({ name: "May" });
    const inner = tx.transaction(async (nested) => {
      await nested.repo(entry).under(id).create({ name: "Undone" });
      throw new Error("Not this one.");
    });
    await expect(inner).rejects.toThrow("Not this one.");
    expect([await tx.repo(entry).count(), (await acme.list("/books/entries")).length]).toEqual([1, 0]);
  });
  expect(namesOf(await acme.list("/books/entries"))).toEqual(["May"]);
});

test.each([
  ["group", { journals: 0, entries: 1 }],
  ["row", { journals: 1, entries: 1 }],
])("a %s lock holds no more than that", async (extent, free) => {
  const { entries } = await acme.create("/books/journals", {
    name: "Sales",
    entries: [{ name: "May" }, { name: "June" }],
  });
  const script = await beginSql(stack, acme);
  const unlocked = async (table) => (await script.query(`select from ${table} for no key update skip locked`)).length;
  await store.transaction(async (tx) => {
    expect(await tx.lock(entry, entries[0].id, { extent })).toEqual(entries[0]);
    expect({ journals: await unlocked("journals"), entries: await unlocked("entries") }).toEqual(free);
  });
});

test.each([
  ["a lock outside a transaction", () => store.lock(account, from), /inside store.transaction/],
  ["a lock on nothing", () => store.transaction((tx) => tx.lock(account, unusedId("acc"))), /no account/],
  ["an unknown isolation", () => store.transaction(async () => {}, { isolation: "strict" }), /Must be one of/],
  [
    "an isolation for a nested one",
    () => store.transaction((tx) => tx.transaction(async () => {}, { isolation: "serializable" })),
    /outermost/,
  ],
  [
    "a call after the end",
    async () => (await store.transaction(async (tx) => tx)).repo(account).delete(from),
    /has ended/,
  ],
  ["a batch of something else than its calls", () => store.batch(() => [{ code: "C" }]), /must return/],
  ["a batch that awaits", () => store.batch(async (repo) => [repo(account).delete(from)]), /must return/],
])("%s is an error that says so", (_case, misuse, message) =>
  writingNothing(stack, acme, () => expect(misuse()).rejects.toThrow(message)),
);

/** Runs `write` in a transaction whose snapshot was taken just before `other` committed. */
function overtaken(isolation, other, write) {
  let overtaking;
  const work = async (tx) => {
    await tx.repo(journal).count();
    overtaking ??= succeeding(other());
    await overtaking;
    return write(tx);
  };
  return store.transaction(work, { isolation });
}

test.each(["repeatable read", "serializable"])(
  "an old %s snapshot gets round no rule of a group",
  async (isolation) => {
    const { id, entries } = await acme.create("/books/journals", { name: "Sales", entries: [{ name: "May" }] });
    const at = `/books/entries/${entries[0].id}`;
    const adding = overtaken(
      isolation,
      () => acme.post(`${at}/post`),
      (tx) => tx.repo(line).under(entries[0].id).create({}),
    );
    await expect(adding).rejects.toMatchObject({ code: "invalid_state" });
    await succeeding(acme.post(`${at}/reopen`));
    await overtaken(
      isolation,
      () => acme.post(`${at}/lines`, {}),
      (tx) => tx.repo(journal).delete(id),
    );
    expect(await acme.list("/books/lines")).toEqual([]);
  },
);

test("a batch from code gives each result, and with a key gives the same again", async () => {
  const run = (name) =>
    store.batch(
      (repo) => {
        const created = repo(journal).create({ name });
        return [created, repo(entry).under(created.id).create({ name: "May" }), repo(account).delete(to)];
      },
      { idempotencyKey: "nightly" },
    );
  const first = await run("Sales");
  expect(first).toMatchObject([{ name: "Sales" }, { parentId: first[0].id }, undefined]);
  expect(await writingNothing(stack, acme, () => run("Sales"))).toEqual(first);
  await expect(run("Costs")).rejects.toMatchObject({ code: "idempotency_key_reused" });
});

test("a batch from code that needs a transaction is replayed as exactly", async () => {
  const run = () =>
    store.batch((repo) => [repo(account).increment(from, { pairs: 2 }), repo(account).delete(to)], {
      idempotencyKey: "nightly",
    });
  const first = await run();
  expect(await run()).toStrictEqual(first);
});

test("a bulk write whose filter holds undefined is an error", async () => {
  const where = { code: undefined };
  await writingNothing(stack, acme, async () => {
    await expect(store.repo(account).deleteMany({ where })).rejects.toMatchObject({ status: 400 });
    await expect(
      store.repo(account).updateMany({ where: { ...where, bank: "main" } }, { cards: 1 }),
    ).rejects.toMatchObject({ status: 400 });
  });
});
