import { afterAll, beforeAll, expect, test } from "vitest";
import { queryOnce } from "../../../src/local/postgres/query.ts";
import { atOnce } from "../../repository/write/outcomes.ts";
import { deadlocksOf, slowDown } from "../../support/races.ts";
import { useStack } from "../../support/stack.ts";
import { newHost } from "./lodge.ts";

const stack = useStack("lodge");
beforeAll(() => slowDown(stack, "stays"));
afterAll(async () => {
  const conflicts = await queryOnce(
    stack.ownerUrl,
    `select a.id from stays a join stays b on a.tenant_id = b.tenant_id and a.id < b.id
     where a.live and b.live and a.status = 'confirmed' and b.status = 'confirmed'
       and (a.door_code = b.door_code or a.cabin_id = b.cabin_id and a.starts_at < b.ends_at and b.starts_at < a.ends_at)`,
  );
  expect([conflicts, await deadlocksOf(stack)]).toEqual([[], 0]);
});

const statuses = async (write) => (await atOnce(16, write)).map(({ status }) => status).toSorted();
const oneWinner = (status) => [status, ...Array(15).fill(409)];

test("of 16 writers who book or confirm one slot, one wins", async () => {
  const acme = await newHost(stack);
  for (const at of [0, 1, 2])
    expect(await statuses(() => acme.post("/stays", acme.stay(at, at + 1)))).toEqual(oneWinner(201));
  const requested = await acme.create("/stays", Array(16).fill(acme.stay(5, 6, { status: "requested" })));
  const confirm = (writer) => acme.patch(`/stays/${requested[writer].id}`, { status: "confirmed" });
  expect(await statuses(confirm)).toEqual(oneWinner(200));
});

test("of 16 writers who book the same slots and codes in different orders, one wins", async () => {
  const acme = await newHost(stack);
  const stays = Array.from({ length: 20 }, (_, at) => acme.stay(at, at + 1, { doorCode: `${at}` }));
  expect(await statuses((writer) => acme.post("/stays", writer % 2 ? stays : stays.toReversed()))).toEqual(
    oneWinner(201),
  );
});

test("of 16 imports of the same slots, each in a transaction, one wins", async () => {
  const acme = await newHost(stack);
  const lines = Array.from({ length: 20 }, (_, at) => Object.values(acme.stay(at, at + 1)).join());
  const fileOf = (writer) => ["cabinId,startsAt,endsAt", ...(writer % 2 ? lines : lines.toReversed())].join("\n");
  const send = (writer) => acme.post("/stays/import", fileOf(writer), { "content-type": "text/csv" });
  expect(await statuses(send)).toEqual(oneWinner(200));
});

test("edits of a stay and of its guests go through while others try for its slot", async () => {
  const acme = await newHost(stack);
  const { id } = await acme.create("/stays", acme.stay(1, 2));
  const writes = [
    () => acme.post("/stays", acme.stay(1, 2)),
    (writer) => acme.patch(`/stays/${id}`, { reference: `${writer}` }),
    () => acme.post("/stays", acme.stay(0, 3)),
    () => acme.post(`/stays/${id}/guests`, {}),
  ];
  expect(await statuses((writer) => writes[writer % 4](writer))).toEqual(
    [200, 201, 409, 409].flatMap((status) => Array(4).fill(status)),
  );
});

test("confirming reads about as many pages with 10,000 stays in the cabin as with 10", async () => {
  await queryOnce(stack.ownerUrl, "drop trigger dawdle on stays");
  const pagesWith = async (count) => {
    const acme = await newHost(stack);
    const { id } = await acme.create("/stays", acme.stay(-2, -1, { status: "requested", reference: `${count}` }));
    const chosen = `reference = '${count}'`;
    const [{ tenant, key }] = await queryOnce(
      stack.ownerUrl,
      `select tenant_id as tenant, id as key from stays where ${chosen}`,
    );
    await queryOnce(
      stack.ownerUrl,
      `insert into stays (tenant_id, id, cabin_id, starts_at, ends_at)
       select tenant_id, n, cabin_id, ends_at + n * interval '1 hour', ends_at + (n + 1) * interval '1 hour'
       from stays, generate_series(1, ${count}) as n where ${chosen}`,
    );
    const [
      {
        "QUERY PLAN": [{ Plan }],
      },
    ] = await queryOnce(
      stack.ownerUrl,
      `explain (analyze, buffers, format json) update stays set status = 'confirmed' where (tenant_id, id) = (${tenant}, ${key})`,
    );
    expect(await acme.read(`/stays/${id}`)).toMatchObject({ status: "confirmed" });
    return Plan["Shared Hit Blocks"] + Plan["Shared Read Blocks"];
  };
  const [few, many] = [await pagesWith(10), await pagesWith(10_000)];
  expect(many - few).toBeLessThan(25);
});
