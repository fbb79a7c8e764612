import { beforeAll, beforeEach, expect, onTestFinished, test } from "vitest";
import { eraseTenant } from "../../src/cli/admin/admin-client.ts";
import { createApiClient } from "../../src/cli/api-client.ts";
import { queryOnce } from "../../src/local/postgres/query.ts";
import { keyOf, storedRows } from "../http/outcomes.ts";
import { beginSql } from "../repository/write/outcomes.ts";
import { newTenant, operatorOf } from "../support/client.ts";
import api from "../support/models/rings/worker.ts";
import { useStack } from "../support/stack.ts";

const stack = useStack("rings");
const asOwner = (text) => queryOnce(stack.ownerUrl, text);
const LONG = { timeout: 40_000 };

beforeAll(() =>
  asOwner(`
    create table visits (tenant_id bigint, id bigint, club_id bigint, after_id bigint, primary key (tenant_id, id),
      foreign key (tenant_id, club_id) references clubs, foreign key (tenant_id, after_id) references visits) partition by hash (id);
    create table even_visits partition of visits for values with (modulus 2, remainder 0);
    create table odd_visits partition of visits for values with (modulus 2, remainder 1)`),
);

/** A tenant with so many rows in each table. Beads form rings of 50, and knots pairs. */
async function filledTenant(name, count) {
  const tenant = await newTenant(stack, name);
  await tenant.post("/rings/clubs", { members: [{ name: "Ann" }] }, { "idempotency-key": "once" });
  const [key, numbers] = [keyOf(tenant.id), `generate_series(0, ${count - 1}) as n`];
  await asOwner(`
    insert into clubs (tenant_id, id) select ${key}, n from ${numbers};
    insert into members (tenant_id, id, parent_id) select ${key}, n, n from ${numbers};
    update clubs set captain_id = id where tenant_id = ${key} and id < ${count};
    insert into beads (tenant_id, id, next_id, club_id) select ${key}, n, n / 50 * 50 + (n + 1) % 50, n from ${numbers};
    insert into knots (tenant_id, id, tied_to_id) select ${key}, n, n # 1 from ${numbers};
    insert into visits select ${key}, n, n, nullif(n - 1, -1) from ${numbers}`);
  return tenant;
}

/** Has each step stop after its first rows. `onStep` is given the step's number, and may hold it back. */
function withSmallSteps(onStep = (_step) => {}) {
  const seen = { steps: 0, roundTrips: 0 };
  const stop = stack.gateway.intercept(async ({ queries }, proceed) => {
    seen.roundTrips++;
    const step = queries.find(({ query }) => query.includes("kindred.erase_tenant"));
    if (step) step.params[1] = "0";
    return (step && (await onStep(++seen.steps))) || proceed();
  });
  onTestFinished(stop);
  return seen;
}

const statusOf = async ({ id }) => (await operatorOf(stack).get(`/tenants/${id}`)).status;

let globex;
let theirs;
beforeEach(async () => {
  globex ??= await filledTenant("globex", 100);
  theirs ??= await storedRows(stack.ownerUrl, globex);
});

async function expectErased(tenant) {
  expect(await statusOf(tenant)).toBe(404);
  expect(await storedRows(stack.ownerUrl, tenant)).toEqual([]);
  expect(await storedRows(stack.ownerUrl, globex)).toEqual(theirs);
}

test("a small tenant is erased within the request, whatever circles its references form", async () => {
  const acme = await filledTenant("acme", 100);
  expect((await operatorOf(stack).delete(`/tenants/${acme.id}`)).status).toBe(204);
  await expectErased(acme);
});

test("a tenant that needs more steps is 202, and the Worker goes on after its response", async () => {
  const acme = await filledTenant("acme", 100);
  withSmallSteps();
  const response = await operatorOf(stack).delete(`/tenants/${acme.id}`);
  expect(response).toMatchObject({ status: 202, body: { id: acme.id, erasing: true, suspended: true } });
  await expect.poll(() => statusOf(acme), LONG).toBe(404);
  await expectErased(acme);
});

test("when the Worker is killed midway, the tenant stays shut, and Cron runs finish within the free plan's subrequests", async () => {
  const acme = await filledTenant("acme", 1_000);
  const [operator, path] = [operatorOf(stack), `/tenants/${acme.id}`];
  const worker = await stack.startWorker();
  const killed = Promise.withResolvers();
  const sizes = [];
  const seen = withSmallSteps(async (step) => {
    sizes.push((await storedRows(stack.ownerUrl, acme)).length);
    if (step !== 6) return undefined;
    await worker.miniflare.dispose().then(killed.resolve);
    return "drop";
  });
  expect((await operatorOf({ ...stack, url: worker.url }).delete(path)).status).toBe(202);
  await killed.promise;

  expect(await operator.list("/tenants", { search: acme.id })).toMatchObject([{ erasing: true }]);
  expect((await acme.get("/rings/clubs")).body.code).toBe("tenant_suspended");
  for (const { status, body } of [
    await operator.patch(path, { suspended: false }),
    await operator.get(`${path}/export`),
    await operator.post(`${path}/keys`, { name: "Late", scopes: ["*"] }),
  ])
    expect([status, body?.code]).toEqual([409, "invalid_state"]);

  let runs = 0;
  for (; runs < 10 && (await statusOf(acme)) === 200; runs++) {
    seen.roundTrips = 0;
    await api.scheduled({}, stack.env);
    expect(seen.roundTrips).toBeLessThanOrEqual(40);
  }
  expect(runs).toBeGreaterThan(1);
  await expectErased(acme);
  // No step wrote history, and none took more than its 200 rows.
  const taken = sizes.slice(1).map((size, at) => sizes[at] - size);
  expect([Math.min(...taken), Math.max(...taken)]).toEqual([0, 200]);
}, 120_000);

test("a transaction of the tenant that stays open makes it 202, and the command waits until the tenant is gone", async () => {
  const acme = await filledTenant("acme", 100);
  const script = await beginSql(stack, acme);
  let committed;
  await eraseTenant(createApiClient(new URL(stack.url), stack.adminToken), `/admin/tenants/${acme.id}`, () => {
    committed ??= script.commit();
  });
  expect(committed).toBeDefined();
  await expectErased(acme);
}, 60_000);
