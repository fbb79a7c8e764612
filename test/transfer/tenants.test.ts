import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { beforeAll, expect, test } from "vitest";
import { queryOnce } from "../../src/local/postgres/query.ts";
import { duplicate, keyOf, NOT_FOUND, refusal, unusedId } from "../http/outcomes.ts";
import { clientOf, newKey, newTenant, operatorOf } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { contentsOf, newDeployment } from "./deployment.ts";
import { createLargePlayers, csvOf, exported, imported, NDJSON, ndjsonRows } from "./files.ts";

const stack = useStack();
let target;
beforeAll(async () => {
  target = await newDeployment(stack);
});

const archiveOf = (tenant, from = stack) => exported(operatorOf(from), `/tenants/${tenant.id}`);
const load = (file, into = target, headers = {}) =>
  operatorOf(into).post("/tenants/import", file, { ...NDJSON, ...headers });

/** A little of everything: references, three levels, an edit, a deleted subtree and a purge. */
async function newShop(on = stack) {
  const acme = await newTenant(on, "acme");
  const customer = await acme.create("/sales/customers", { code: "A", name: 'Café "A"\n\u2028\\' });
  const items = [{ name: "Chai", quantity: 2, unitPrice: "2.30", packages: [{ label: "Box" }] }];
  const [kept, deleted, purged] = await acme.create("/sales/orders", [
    { name: "Kept", customerId: customer.id, orderedOn: "2026-03-04", items },
    { name: "Deleted", items },
    { name: "Purged" },
  ]);
  await acme.create("/go/clubs", {
    name: "Kiin",
    players: [{ name: "Shusaku", rank: "7d", profile: { won: [19, null] } }],
  });
  await acme.patch(`/sales/orders/${kept.id}`, { notes: "" });
  await acme.delete(`/sales/orders/${deleted.id}`);
  await acme.delete(`/sales/orders/${purged.id}?purge=true`);
  return { acme, customer, kept, deleted };
}

test("a tenant arrives with its ids, stamps, deleted rows, history and keys, and carries on", async () => {
  const [{ acme, kept, deleted }, other] = [await newShop(), await newShop()];
  await imported(
    acme,
    "/go/clubs",
    csvOf("name", 2500, (at) => `Club ${at}`),
  );
  const revoked = await newKey(stack, acme, ["*"]);
  await operatorOf(stack).delete(`/tenants/${acme.id}/keys/${revoked.actor}`);
  const file = await archiveOf(acme);
  for (const secret of [acme.key, other.kept.id]) expect(file).not.toContain(secret);

  expect(await load(gzipSync(file), target, { "content-encoding": "gzip" })).toMatchObject({
    status: 201,
    body: { id: acme.id, name: "acme" },
  });
  expect(await contentsOf(target, acme)).toEqual(await contentsOf(stack, acme));
  const moved = clientOf(`${target.url}/api/v1`, acme.key);
  expect(await moved.list("/changes", { limit: 500 })).toEqual(await acme.list("/changes", { limit: 500 }));
  expect((await clientOf(`${target.url}/api/v1`, revoked.key).get("/go/clubs")).status).toBe(401);
  await moved.post(`/sales/orders/${deleted.id}/restore`);
  expect(await moved.list(`/sales/orders/${deleted.id}/packages`)).toMatchObject([{ label: "Box" }]);
  await moved.patch(`/sales/orders/${kept.id}`, { name: "Moved" });
  expect((await moved.list(`/sales/orders/${kept.id}/history`)).map(({ version }) => version)).toEqual([1, 2, 3]);
});

test("a file of format 1 still opens", async () => {
  const { status, body, text } = await load(readFileSync("test/transfer/tenant-format-1.ndjson"));
  expect(status, text).toBe(201);
  const acme = await newKey(target, body, ["*"]);
  const orders = await acme.list("/sales/orders", { deleted: "include", include: "customer,items.packages" });
  expect(orders).toMatchObject([
    {
      name: "Kept",
      version: 2,
      notes: "",
      customer: { code: "A" },
      items: [{ total: "4.60", packages: [{ label: "Box" }] }],
    },
    { name: "Deleted", deletedAt: expect.any(String) },
  ]);
  expect((await acme.list(`/sales/orders/${orders[0].id}/history`))[1].changes).toEqual({
    notes: { from: null, to: "" },
  });
  expect(await acme.list("/go/players")).toMatchObject([{ profile: { won: [19, null] } }]);
});

test.each([
  ["lacks its last line", (file) => file.replace(/[^\n]*\n$/, ""), /cut off/],
  ["ends in the middle of a line", (file) => file.slice(0, file.length >> 1), /cut off/],
  ["is only a header", (file) => file.split("\n")[0], /cut off/],
  ["lacks a line in the middle", (file) => file.replace(/\{"type":"history"[^\n]*\n/, ""), /don't match/],
  ["has a changed value", (file) => file.replace("Kiin", "Kiln"), /checksum/],
  ["goes on after its end", (file) => file + file, /goes on/],
  ["is of a later format", (file) => file.replace(/"version":\d+/, '"version":4'), /format "4".*Upgrade/],
  ["is empty", () => "", /not the export of a tenant/],
  ["is a list's export", () => '{"name":"Tea"}\n', /not the export of a tenant/],
  ["is not UTF-8", (file) => Buffer.from(file, "latin1"), /not UTF-8/],
])("a file that %s is refused, and leaves no half tenant", async (_how, damage, cause) => {
  const { acme } = await newShop();
  const { body } = await load(damage(await archiveOf(acme)));
  expect(body).toMatchObject({ status: 422, detail: expect.stringMatching(cause) });
  expect(await contentsOf(target, acme)).toEqual([]);
});

test("a suspended tenant can be exported, and its file survives Windows line endings", async () => {
  const { acme } = await newShop();
  await operatorOf(stack).patch(`/tenants/${acme.id}`, { suspended: true });
  const { body } = await load(`\ufeff${(await archiveOf(acme)).replaceAll("\n", "\r\n")}\r\n`);
  expect(body).toMatchObject({ id: acme.id, suspended: true });
});

test("an id or an organisation that is taken is refused, and an unknown tenant has no export", async () => {
  const { acme } = await newShop();
  const organizationId = randomUUID();
  await operatorOf(stack).patch(`/tenants/${acme.id}`, { organizationId });
  await operatorOf(target).create("/tenants", { name: "globex", organizationId });
  const [file, before] = [await archiveOf(acme), await contentsOf(stack, acme)];
  expect(refusal(await load(file, stack))).toEqual(duplicate());
  expect(await contentsOf(stack, acme)).toEqual(before);
  expect(refusal(await load(file))).toEqual(duplicate("organizationId"));
  expect(refusal(await operatorOf(stack).get(`/tenants/${unusedId("ten")}/export`))).toEqual(NOT_FOUND);
});

test("references in a cycle are loaded, a new column gets its default, and a lost one is refused", async () => {
  const { acme, customer, kept } = await newShop();
  const cycles = `
    alter table customers add tier text not null default 'bronze', add last_order_id bigint, add referrer_id bigint,
      add foreign key (tenant_id, live, last_order_id) references orders (tenant_id, live, id),
      add foreign key (tenant_id, live, referrer_id) references customers (tenant_id, live, id);
    create index on customers (tenant_id, live, last_order_id);
    create index on customers (tenant_id, live, referrer_id)`;
  const later = await newDeployment(stack, cycles);
  expect((await load(await archiveOf(acme), later)).status).toBe(201);
  expect(await queryOnce(later.ownerUrl, "select tier from customers")).toEqual([{ tier: "bronze" }]);

  await imported(
    clientOf(`${later.url}/api/v1`, acme.key),
    "/sales/customers",
    csvOf("code,name", 2100, (at) => `${at},Ana`),
  );
  const tie = "update customers set last_order_id = $1, referrer_id = (select max(id) from customers) where id = $2";
  await queryOnce(later.ownerUrl, tie, [keyOf(kept.id), keyOf(customer.id)]);
  const [file, before] = [await archiveOf(acme, later), await contentsOf(later, acme)];
  await operatorOf(later).delete(`/tenants/${acme.id}`);
  expect((await load(file, later)).status).toBe(201);
  expect(await contentsOf(later, acme)).toEqual(before);

  expect((await load(file)).body.detail).toMatch(/customers has no column "tier"/);
  await operatorOf(later).delete(`/tenants/${acme.id}`);
  await queryOnce(later.ownerUrl, "alter table orders add region text not null");
  expect((await load(file, later)).body).toMatchObject({ status: 422, detail: expect.stringContaining('"region"') });
  expect([...(await contentsOf(target, acme)), ...(await contentsOf(later, acme))]).toEqual([]);
});

test("an export is of one instant, and holds up no writer", async () => {
  const { acme, kept } = await newShop();
  // The Worker can't get past these until the client reads.
  await createLargePlayers(stack, acme, 10);
  const before = await contentsOf(stack, acme);
  const headers = { authorization: `Bearer ${stack.adminToken}`, "accept-encoding": "identity" };
  const response = await fetch(`${stack.url}/admin/tenants/${acme.id}/export`, { headers });
  await acme.create(`/sales/orders/${kept.id}/items`, { name: "Late" });
  await acme.delete(`/sales/orders/${kept.id}`);
  const file = await response.text();
  expect(ndjsonRows(file).at(-1).counts).toMatchObject({ tenant: 1, key: 1, entity: 21 });
  expect((await load(file)).status).toBe(201);
  expect((await contentsOf(target, acme)).join() === before.join()).toBe(true);
});

test("an export that nobody reads to its end lets go of its transaction", async () => {
  const { acme } = await newShop(target);
  expect((await operatorOf(target).send("HEAD", `/tenants/${acme.id}/export`)).status).toBe(200);
  const open =
    "select state from pg_stat_activity where datname = current_database() and pid <> pg_backend_pid() and pid in (select pid from pg_locks)";
  await expect.poll(() => queryOnce(target.ownerUrl, open), { timeout: 10_000 }).toEqual([]);
});

test("a tenant's own session can neither load history nor switch it off", async () => {
  const acme = await newTenant(stack, "acme");
  const enter = `select kindred.enter(${keyOf(acme.id)}, 'script', null, null, 5000), set_config('kindred.loading', 'on', true);`;
  await expect(queryOnce(stack.workerUrl, `${enter} select kindred.load_history(1, '[]')`)).rejects.toThrow(/operator/);
  await queryOnce(stack.workerUrl, `${enter} insert into clubs (id, name) values (1, 'Kiin')`);
  expect(await acme.list("/changes")).toMatchObject([{ kind: "club", action: "create" }]);
});

test("an export stops at a line that no import would take, and its log names the entity", async () => {
  const acme = await newTenant(stack, "acme");
  const profile = (letter) => Array.from({ length: 850_000 }, () => letter);
  const club = await acme.create("/go/clubs", { name: "Kiin" });
  const { id } = await acme.create(`/go/clubs/${club.id}/players`, {
    name: "Large",
    rank: "1d",
    profile: profile("a"),
  });
  await acme.patch(`/go/players/${id}`, { profile: profile("b") });
  await expect(archiveOf(acme)).rejects.toThrow("terminated");
  await expect
    .poll(() => stack.logLines.find((line) => line.includes('"aborted"') && line.includes(id)))
    .toContain("16 MiB");
});
