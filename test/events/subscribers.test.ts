import { createApi } from "kindred-api";
import { createEvents } from "kindred-api/events";
import { beforeEach, expect, test } from "vitest";
import { queryOnce } from "../../src/local/postgres/query.ts";
import { decodeId } from "../../src/model/storage/id.ts";
import { newTenant } from "../support/client.ts";
import { letter, parcel, receipt } from "../support/models/herald/schema.ts";
import { useStack } from "../support/stack.ts";
import { objectOf, runCron } from "./receiver.ts";

const stack = useStack("herald");
let acme;
beforeEach(async () => {
  acme = await newTenant(stack, "acme");
});

async function calls(count) {
  await expect.poll(() => acme.list("/post/receipts", { limit: 500 })).toHaveLength(count);
  return (await acme.list("/post/receipts", { limit: 500 })).map(({ call, createdBy }) => ({
    ...JSON.parse(call),
    createdBy,
  }));
}

const insertBySql = (id, name) =>
  queryOnce(stack.ownerUrl, "insert into parcels (tenant_id, id, name) values ($1, $2, $3)", [
    decodeId("ten", acme.id),
    id,
    name,
  ]);

/** As if the tenant were older than the subscribers. */
const forgetSubscribers = () =>
  queryOnce(stack.ownerUrl, "delete from kindred.listeners where tenant_id = $1", [decodeId("ten", acme.id)]);

test("a subscriber runs after the commit, with the stored values, the tenant's store and the bindings", async () => {
  const { id, createdAt, createdBy } = await acme.create("/post/parcels", { name: "Books" });
  const changes = { name: { from: null, to: "Books" } };
  expect(await calls(1)).toEqual([
    {
      event: { kind: "parcel", id, version: 1, action: "create", at: createdAt, by: createdBy, changes },
      code: "hidden code",
      tenant: acme.id,
      deliveryId: expect.stringMatching(/^dlv_/),
      attempt: 1,
      hasBinding: true,
      createdBy: "subscriber:record",
    },
  ]);
});

test("it starts with a tenant's first writes, however many come at once, and with nothing older", async () => {
  await forgetSubscribers();
  await insertBySql(1, "Older");
  const created = await Promise.all(
    Array.from({ length: 20 }, (_, at) => acme.create("/post/parcels", { name: `P${at}` })),
  );
  expect(new Set((await calls(20)).map(({ event }) => event.id))).toEqual(new Set(created.map(({ id }) => id)));
});

test("the Cron Trigger starts it too, and then gives it what SQL wrote", async () => {
  await forgetSubscribers();
  await runCron(stack);
  await insertBySql(1, "By SQL");
  await runCron(stack);
  expect((await calls(1))[0].event.changes.name.to).toBe("By SQL");
});

test("it misses nothing of a new tenant, even if SQL writes first", async () => {
  await insertBySql(1, "Seeded");
  await acme.create("/post/parcels", { name: "Books" });
  expect((await calls(2)).map(({ event }) => event.changes.name.to).sort()).toEqual(["Books", "Seeded"]);
});

test("one that throws is logged without secrets and tried again, while other events go on", async () => {
  await acme.create("/post/parcels", [{ name: "Fragile" }, { name: "Sturdy" }]);
  expect((await calls(2)).map(({ event, attempt }) => [event.changes.name.to, attempt])).toEqual([
    ["Sturdy", 1],
    ["Fragile", 2],
  ]);
  const logged = stack.logLines
    .map((line) => JSON.parse(line))
    .filter(({ tenant, fault }) => fault && tenant === acme.id);
  expect(logged).toMatchObject([
    { listener: "par/record", cause: expect.stringContaining("It broke, with [secret].") },
  ]);
});

test("it is not called for its own writes", async () => {
  const { id } = await acme.create("/post/parcels", { name: "Books" });
  await acme.patch(`/post/parcels/${id}`, { name: "Maps" });
  await expect.poll(() => acme.read(`/post/parcels/${id}`)).toMatchObject({ name: "Maps!", version: 3 });
  await acme.patch(`/post/parcels/${id}`, { name: "Charts" });
  await expect.poll(() => acme.read(`/post/parcels/${id}`)).toMatchObject({ name: "Charts!", version: 5 });
  expect((await objectOf(stack, acme, "par/stamp").stored()).deliveries).toHaveLength(2);
});

test.each([
  [(events) => events.subscribe("a b", parcel, ["create"], () => {}), "letters, digits"],
  [(events) => events.subscribe("a", parcel, ["created"], () => {}), '"create"'],
  [(events) => events.subscribe("a", parcel, [], () => {}), "an action"],
  [(events) => events.subscribe("a", letter, ["create"], () => {}), "no domain"],
  [
    (events) => events.subscribe("a", parcel, ["create"], () => {}).subscribe("a", receipt, ["update"], () => {}),
    "another",
  ],
  [(_events, api) => createEvents(api), "twice"],
  [() => createEvents({}), "createApi"],
])("a wrong declaration fails at start-up: %#", (declare, words) => {
  const api = createApi({ domains: { post: [parcel, receipt] } });
  const events = createEvents(api);
  expect(() => declare(events, api)).toThrow(words);
});
