import { afterEach, beforeEach, describe, expect, test } from "vitest";
import { keyOf } from "../http/outcomes.ts";
import { beginSql, succeeding } from "../repository/write/outcomes.ts";
import { newKey, operatorOf } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { exported, imported, NDJSON } from "../transfer/files.ts";
import { newKeeper, wrongRollups } from "./stock.ts";

const stack = useStack("stock");
afterEach(async () => expect(await wrongRollups(stack)).toEqual([]));

let acme, north, ann, bob, job;
async function fill(mount) {
  acme = await newKeeper(stack, mount);
  north = await acme.create("/regions", {});
  [ann, bob] = await acme.create("/clients", [{ regionId: north.id, credit: 10 }, {}]);
  job = await acme.create("/jobs", { clientId: ann.id, dueOn: "2027-03-01", uses: [{ units: 3 }, { units: 4 }] });
}
const balances = async () => (await acme.list("/clients")).map(({ balance }) => balance);
const owed = async () => (await acme.read(`/regions/${north.id}`)).owed;

describe.each([
  ["in one batch", ""],
  ["in a transaction", "/hooked"],
])("a rollup across a reference, written %s,", (_how, mount) => {
  beforeEach(() => fill(mount));

  test("is rolled up again, shows through the cache, and moves no version", async () => {
    expect(await acme.read(`/clients/${ann.id}`)).toEqual({ ...ann, balance: 7, jobCount: 1, lastDue: "2027-03-01" });
    expect(await owed()).toBe(7);
    await succeeding(acme.patch(`/uses/${job.uses[0].id}`, { units: 1 }));
    expect(await acme.read(`/regions/${north.id}`)).toEqual({ ...north, owed: 5 });
    expect(await acme.list(`/clients/${ann.id}/history`)).toHaveLength(1);
  });

  test("follows its condition and a change of the reference", async () => {
    const after = async (changes) => succeeding(acme.patch(`/jobs/${job.id}`, changes)).then(balances);
    expect(await after({ isPaid: true })).toEqual([0, 0]);
    expect(await after({ isPaid: false, clientId: bob.id })).toEqual([0, 7]);
    expect(await after({ clientId: null })).toEqual([0, 0]);
  });

  test("follows a delete, a restore and a purge", async () => {
    const after = (request) => succeeding(request).then(owed);
    expect(await after(acme.delete(`/jobs/${job.id}`))).toBe(0);
    expect(await after(acme.post(`/jobs/${job.id}/restore`))).toBe(7);
    expect(await after(acme.delete(`/uses/${job.uses[0].id}`))).toBe(4);
    expect(await after(acme.delete(`/uses/${job.uses[0].id}?purge=true`))).toBe(4);
    expect(await after(acme.delete(`/jobs/${job.id}?purge=true`))).toBe(0);
  });

  test("refuses a write that breaks its check, from either side", async () => {
    const over = { status: 409, code: "out_of_bounds", detail: "Over the credit.", id: ann.id };
    expect((await acme.post(`/jobs/${job.id}/uses`, { units: 4 })).body).toMatchObject(over);
    expect((await acme.patch(`/clients/${ann.id}`, { credit: 6 })).body).toMatchObject(over);
    expect(await balances()).toEqual([7, 0]);
  });

  test("keeps a generated stock from going below zero", async () => {
    const good = await acme.create("/goods", {});
    const receipt = await acme.create("/receipts", { goodId: good.id, units: 5 });
    const take = (at) => acme.patch(`/uses/${job.uses[at].id}`, { goodId: good.id });
    await succeeding(take(0));
    expect((await take(1)).body.detail).toBe("Not enough in stock.");
    expect((await acme.delete(`/receipts/${receipt.id}`)).body.detail).toBe("Not enough in stock.");
    expect(await acme.read(`/goods/${good.id}`)).toMatchObject({ received: 5, used: 3, stock: 2, version: 1 });
  });

  test("is right in the answer of a write that stores both the holder and its referrers", async () => {
    const id = "cli_0000000000001";
    expect(await acme.create("/clients", [{ sponsorId: id }, { id }])).toMatchObject([{}, { sponsoredCount: 1 }]);
    expect(await succeeding(acme.patch(`/clients/${id}`, { sponsorId: id }))).toMatchObject({ sponsoredCount: 2 });
  });
});

describe("a rollup across a reference", () => {
  beforeEach(() => fill());

  test("follows an import of several chunks, and a write by filter", async () => {
    await imported(acme, "/jobs", `clientId\n${`${bob.id}\n`.repeat(2500)}`);
    expect(await acme.read(`/clients/${bob.id}`)).toMatchObject({ jobCount: 2500 });
    await succeeding(acme.patch(`/jobs?clientId=${ann.id}`, { clientId: bob.id }));
    expect(await balances()).toEqual([0, 7]);
  });

  test("follows the application's own SQL, also where a holder is stored after its referrers", async () => {
    const script = await beginSql(stack, acme);
    const tenant = keyOf(acme.id);
    await script.query("set constraints all deferred");
    await script.query("insert into jobs (tenant_id, id, client_id) values ($1, 1, 5)", tenant);
    await script.query(
      `with late as (insert into clients (tenant_id, id) values ($1, 5), ($1, 6))
       insert into jobs (tenant_id, id, client_id) values ($1, 2, 5), ($1, 3, 6)`,
      tenant,
    );
    await script.query("update clients set job_count = 9");
    await script.commit();
    expect((await acme.list("/clients")).map(({ jobCount }) => jobCount)).toEqual([2, 1, 1, 0]);
  });

  test("counts a referrer whose holder another transaction is adding", async () => {
    const [early, late] = [await beginSql(stack, acme), await beginSql(stack, acme)];
    await late.query("insert into clients (id, name) values (7, 'late')");
    await early.query("set constraints all deferred");
    const referring = early.query("insert into jobs (id, client_id) values (7, 7)");
    await late.holdsUpAnother();
    await late.commit();
    await referring;
    await early.commit();
    expect(await acme.list("/clients", { name: "late" })).toMatchObject([{ jobCount: 1 }]);
  });

  test("is right in a holder that the application's own SQL erases and stores again", async () => {
    const script = await beginSql(stack, acme);
    await script.query("set constraints all deferred");
    await script.query("delete from clients where id = $1", keyOf(ann.id));
    await script.query("insert into clients (id, name) values ($1, 'again')", keyOf(ann.id));
    await script.commit();
    expect(await acme.list("/clients", { name: "again" })).toMatchObject([{ balance: 7, jobCount: 1 }]);
  });

  test("is right in the answer of a restore that brings back a referrer", async () => {
    await succeeding(acme.patch(`/clients/${bob.id}`, { sponsorId: bob.id }));
    await succeeding(acme.delete(`/clients/${bob.id}`));
    expect(await succeeding(acme.post(`/clients/${bob.id}/restore`))).toMatchObject({ sponsoredCount: 1 });
  });

  test("is computed anew when its tenant is moved, whatever order the rows are in", async () => {
    await imported(acme, "/clients", `name\n${"x\n".repeat(1500)}`);
    const [last] = await acme.list("/clients", { sort: "-id", limit: 1 });
    await succeeding(acme.patch(`/clients/${ann.id}`, { sponsorId: last.id }));
    const operator = operatorOf(stack);
    const file = await exported(operator, `/tenants/${acme.id}`);
    await succeeding(operator.delete(`/tenants/${acme.id}`));
    await succeeding(operator.post("/tenants/import", file, NDJSON));
    const { key } = await newKey(stack, acme, ["*"]);
    const read = (path) => acme.get(path, {}, { authorization: `Bearer ${key}` }).then(({ body }) => body);
    expect([await read(`/clients/${last.id}`), await read(`/regions/${north.id}`)]).toMatchObject([
      { sponsoredCount: 1, version: 1 },
      { owed: 7 },
    ]);
  });

  test.each([
    ["blind", undefined],
    ["confined", undefined],
    ["unlinked", undefined],
    ["granted", 7],
    ["full", 7],
  ])("is shown to the role %s as %s", async (role, balance) => {
    const caller = await newKey(stack, acme, undefined, { role });
    expect((await caller.read(`/stock/clients/${ann.id}`)).balance).toBe(balance);
    expect((await caller.get("/stock/clients", { "balance.gt": 1 })).status).toBe(balance ? 200 : 400);
  });

  test("is withheld from a key for the holder's group", async () => {
    const caller = await newKey(stack, acme, ["*"], { group: ann.id });
    expect(await caller.read(`/stock/clients/${ann.id}`)).not.toHaveProperty("balance");
  });
});
