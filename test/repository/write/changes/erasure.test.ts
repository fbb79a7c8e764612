import { beforeEach, expect, test } from "vitest";
import { createApi } from "../../../../src/index.ts";
import { queryOnce } from "../../../../src/local/postgres/query.ts";
import { keyOf, namesOf, storedRows } from "../../../http/outcomes.ts";
import { newTenant } from "../../../support/client.ts";
import { journal } from "../../../support/models/ledger/schema.ts";
import { useStack } from "../../../support/stack.ts";
import { beginSql, conflict, refused, succeeding } from "../outcomes.ts";

const stack = useStack("ledger");
let acme;
beforeEach(async () => {
  acme = await newTenant(stack, "acme");
});

const everything = async (kind, tenant = acme) => namesOf(await tenant.list(`/books/${kind}`, { deleted: "include" }));
const mentions = async (text) => (await storedRows(stack.ownerUrl, acme)).filter((row) => row.includes(text));
const NOT_ALLOWED = { status: 405, code: "method_not_allowed", paths: [] };

test.each([(id) => `/${id}`, () => "?name=Secret"])(
  "a hard delete erases the tree and its history (%#)",
  async (ending) => {
    const jottings = [{ name: "Secret one" }, { name: "Secret two" }];
    const pad = await acme.create("/books/scratchpads", { name: "Secret", jottings });
    await succeeding(acme.delete(`/books/jottings/${pad.jottings[0].id}`));
    expect(await everything("jottings")).toHaveLength(2);
    await succeeding(acme.delete(`/books/scratchpads${ending(pad.id)}`));
    expect(await mentions("Secret")).toEqual([]);
    expect(await refused(stack, acme, () => acme.post(`/books/scratchpads/${pad.id}/restore`))).toEqual(NOT_ALLOWED);
  },
);

test("an entity that forbids purge is erased neither by itself nor with its parent", async () => {
  const [full, empty] = await acme.create("/books/binders", [
    { name: "Full", receipts: [{ name: "Taxi" }] },
    { name: "Empty" },
  ]);
  const purging = (path) => refused(stack, acme, () => acme.delete(`/books/${path}?purge=true`));
  expect(await purging(`receipts/${full.receipts[0].id}`)).toEqual(NOT_ALLOWED);
  expect(await purging(`binders/${full.id}`)).toEqual(conflict("invalid_state"));
  await succeeding(acme.delete(`/books/binders/${full.id}`));
  expect(await purging(`binders/${full.id}`)).toEqual(conflict("invalid_state"));
  await succeeding(acme.delete(`/books/binders/${empty.id}?purge=true`));
  expect(await everything("binders")).toEqual(["Full"]);
});

async function runCron() {
  const worker = await stack.miniflare.getWorker();
  expect(await worker.scheduled({ cron: "17 * * * *" })).toMatchObject({ outcome: "ok" });
}

/** Moves the tenant's deletions so far into the past. */
async function age(tenant, days) {
  for (const table of ["journals", "entries", "lines", "remarks", "binders", "receipts"]) {
    const older = `update ${table} set deleted_at = deleted_at - $2::interval where tenant_id = $1 and live is null`;
    await queryOnce(stack.ownerUrl, older, [keyOf(tenant.id), `${days} days`]);
  }
}

test("the Cron Trigger purges every tenant's old deletions, whole, and nothing else", async () => {
  const globex = await newTenant(stack, "globex");
  const tree = (name) => ({ name, entries: [{ name, lines: [{ remarks: [{ name }] }] }] });
  const [old, recent, kept] = await acme.create("/books/journals", ["Old", "Recent", "Kept"].map(tree));
  const child = await acme.create(`/books/journals/${kept.id}/entries`, { name: "Old child" });
  const binder = await acme.create("/books/binders", { name: "Taxes", receipts: [{ name: "Taxi" }] });
  for (const path of [`journals/${old.id}`, `entries/${child.id}`, `binders/${binder.id}`]) {
    await succeeding(acme.delete(`/books/${path}`));
  }
  await globex.create("/books/journals", Array(450).fill({ name: "Old" }));
  await succeeding(globex.delete("/books/journals?name=Old"));
  await Promise.all([age(acme, 2), age(globex, 8)]);
  await succeeding(acme.delete(`/books/journals/${recent.id}`));
  await age(acme, 6);

  await runCron();
  for (const kind of ["journals", "entries", "remarks"]) expect(await everything(kind)).toEqual(["Recent", "Kept"]);
  expect(await mentions("Old")).toEqual([]);
  expect(await everything("receipts")).toEqual(["Taxi"]);
  expect(await everything("journals", globex)).toEqual([]);
  const purged = (await acme.list("/changes", { limit: 500 })).filter((entry) => entry.purged);
  expect(purged.map(({ kind, by }) => `${kind} by ${by}`).sort()).toEqual(
    ["entry", "entry", "journal", "line", "remark"].map((kind) => `${kind} by retention`),
  );
});

test("the Cron Trigger leaves a group that is being written for its next run", async () => {
  const { entries } = await acme.create("/books/journals", { name: "Busy", entries: [{ name: "Old" }] });
  await succeeding(acme.delete(`/books/entries/${entries[0].id}`));
  await age(acme, 8);
  const script = await beginSql(stack, acme);
  await script.query("select from journals for no key update");
  await runCron();
  expect(await everything("entries")).toEqual(["Old"]);
  await script.commit();
  await runCron();
  expect(await everything("entries")).toEqual([]);
});

test("the Cron Trigger purges idempotency keys after 24 hours", async () => {
  for (const [key, hours] of Object.entries({ spent: 25, fresh: 23 })) {
    await succeeding(acme.post("/books/journals", { name: "Sales" }, { "idempotency-key": key }));
    const older = "update kindred.idempotency set created_at = now() - $3::interval where tenant_id = $1 and key = $2";
    await queryOnce(stack.ownerUrl, older, [keyOf(acme.id), key, `${hours} hours`]);
  }
  await runCron();
  const keys = await queryOnce(stack.ownerUrl, "select key from kindred.idempotency where tenant_id = $1", [
    keyOf(acme.id),
  ]);
  expect(keys).toEqual([{ key: "fresh" }]);
});

test("without a retention setting, deletions are kept", async () => {
  const { id } = await acme.create("/books/journals", { name: "Old" });
  await succeeding(acme.delete(`/books/journals/${id}`));
  await age(acme, 10_000);
  await createApi({ domains: { books: [journal] } }).scheduled({}, stack.env);
  expect(await everything("journals")).toEqual(["Old"]);
});

test.each([{ deletedDays: -1 }, { deletedDays: "30" }, { days: 30 }])(
  "the retention %j is refused at start-up",
  (retention) => {
    expect(() => createApi({ domains: { books: [journal] }, retention })).toThrow(/deletedDays/);
  },
);

test("a tenant's session can't run retention", async () => {
  const script = await beginSql(stack, acme);
  await expect(script.query("select kindred.purge_deleted('journals', 'journals', 'id', '0 days', 9)")).rejects.toThrow(
    "Only the operator",
  );
});
