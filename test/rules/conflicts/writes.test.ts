import { beforeEach, expect, test } from "vitest";
import { queryOnce } from "../../../src/local/postgres/query.ts";
import { operatorOf } from "../../support/client.ts";
import { useStack } from "../../support/stack.ts";
import { hour, newHost, outcome } from "./lodge.ts";

const stack = useStack("lodge");
const OVERLAP = [409, "overlap", "startsAt", "endsAt"];
let acme;
let stay;
beforeEach(async () => {
  acme = await newHost(stack);
  ({ stay } = acme);
});

test("an overlap is refused with its message, in one round trip", async () => {
  await acme.create("/stays", stay(10, 12));
  const before = stack.gateway.roundTrips;
  const refused = await acme.post("/stays", stay(11, 13));
  expect(stack.gateway.roundTrips - before).toBe(1);
  expect(outcome(refused)).toEqual(OVERLAP);
  expect(refused.body.errors[0].message).toBe("The cabin is taken.");
  expect(refused.body.detail).toContain("The cabin is taken.");
});

test("intervals that touch, are empty, have another or no cabin, or don't meet the condition, don't overlap", async () => {
  const other = await acme.create("/cabins", {});
  const more = [{}, { cabinId: other.id }, { cabinId: null }, { cabinId: null }, { status: "requested" }];
  const stays = [stay(8, 10), stay(12, 14), stay(11, 11), ...more.map((one) => stay(10, 12, one))];
  const requested = (await acme.create("/stays", stays)).at(-1);
  expect(outcome(await acme.patch(`/stays/${requested.id}`, { status: "confirmed" }))).toEqual(OVERLAP);
  expect(outcome(await acme.patch("/stays?status=requested", { status: "confirmed" }))).toEqual(OVERLAP);
});

test("an end before its start is 422, whether or not the row meets the condition", async () => {
  for (const status of ["confirmed", "requested"]) {
    const { body } = await acme.post("/stays", stay(12, 10, { status }));
    expect(body).toMatchObject({ status: 422, errors: [{ path: "endsAt", message: "Must not be before startsAt." }] });
  }
  expect(outcome(await acme.post("/stays", [stay(1, 2), stay(4, 3)]))).toEqual([422, "invalid_body", "1.endsAt"]);
});

test("one null end is open, and two are no interval", async () => {
  const rates = `/cabins/${acme.cabin.id}/rates`;
  await acme.create(rates, [{ untilOn: "2030-01-01" }, { firstOn: "2030-02-01" }, {}, {}]);
  const tried = async (firstOn, untilOn, season) => (await acme.post(rates, { firstOn, untilOn, season })).status;
  expect(await tried("1990-01-01", "1990-01-02")).toBe(409);
  expect(await tried("2090-01-01", null)).toBe(409);
  expect(await tried("2090-01-01", null, "summer")).toBe(201);
  expect(await tried("2030-01-01", "2030-02-01")).toBe(201);
});

test("a rule with no `per` covers one tenant, and its error names no hidden field", async () => {
  await (await newHost(stack)).create("/closures", { startsAt: hour(1) });
  await acme.create("/closures", { startsAt: hour(1) });
  const refused = await acme.post("/closures", { startsAt: hour(5) });
  expect(outcome(refused)).toEqual([409, "overlap", "startsAt"]);
  expect(refused.text).not.toMatch(/secret/i);
});

test("a value is unique only under its condition, and is no key", async () => {
  const coded = (at, status) => stay(at, at + 1, { doorCode: "7", status });
  const [, requested] = await acme.create("/stays", [coded(1), coded(2, "requested"), coded(3, "requested")]);
  expect((await acme.patch(`/stays/${requested.id}`, { status: "confirmed" })).body).toMatchObject({
    status: 409,
    code: "duplicate",
    errors: [{ path: "doorCode", message: "The code is in use." }],
  });
  expect((await acme.post("/stays?upsert=doorCode", coded(5))).status).toBe(400);
});

test("a conditional value can ignore case, and a plain key can have a message", async () => {
  await acme.create("/cabins", [
    { name: "Elk", phone: "1" },
    { name: "ELK", isOpen: false },
  ]);
  expect((await acme.post("/cabins", [{ name: "Fox" }, { name: "elk" }])).body.errors).toEqual([
    { path: "1.name", message: "Another cabin has the same name." },
  ]);
  expect((await acme.post("/cabins", { phone: "1" })).body.detail).toBe("phone: Another cabin has this phone.");
  expect((await acme.post("/cabins?upsert=phone", { phone: "1" })).status).toBe(200);
});

test("arrays, trees, batches and imports name the rows at fault", async () => {
  await acme.create("/stays", stay(10, 12, { doorCode: "7" }));
  const stays = [stay(1, 3), stay(11, 12, { status: "requested" }), stay(2, 4), stay(5, 6), stay(9, 11)];
  expect(outcome(await acme.post("/stays", stays)).slice(2)).toEqual([
    "2.startsAt",
    "2.endsAt",
    "4.startsAt",
    "4.endsAt",
  ]);
  const coded = ["requested", "confirmed"].map((status, at) => stay(at, at + 1, { status, doorCode: "7" }));
  expect(outcome(await acme.post("/stays", coded))).toEqual([409, "duplicate", "1.doorCode"]);

  const rates = [{ firstOn: "2030-01-01" }];
  const cabins = [{ rates }, { rates: [{}, ...rates, ...rates] }];
  expect(outcome(await acme.post("/cabins", cabins)).slice(2)).toEqual(["1.rates.2.firstOn", "1.rates.2.untilOn"]);

  const operations = [stay(1, 2), stay(11, 13)].map((body) => ({ method: "POST", path: "/lodge/stays", body }));
  expect((await acme.api.post("/batch", { operations })).body).toMatchObject({ code: "overlap", index: 1 });

  const csv = ["cabinId,startsAt,endsAt", ...[1, 11].map((at) => Object.values(stay(at, at + 1)).join())].join("\n");
  const { body } = await acme.post("/stays/import", csv, { "content-type": "text/csv" });
  expect(body).toMatchObject({ code: "overlap", errors: [{ line: 3 }, { line: 3 }] });
  expect(await acme.list("/stays")).toHaveLength(1);
});

test("an end can be generated, and an increment of its source can overlap", async () => {
  const repairs = (days) => [
    { firstOn: "2030-01-01", days },
    { firstOn: "2030-01-03", days: 1 },
  ];
  expect(outcome(await acme.post("/repairs", repairs(3)))).toEqual([409, "overlap", "1.firstOn", "1.untilOn"]);
  expect(outcome(await acme.post("/repairs", repairs(-1)))).toEqual([422, "invalid_body", "0.untilOn"]);
  const [{ id }] = await acme.create("/repairs", repairs(2));
  expect((await acme.post(`/repairs/${id}/increment`, { days: 1 })).body.code).toBe("overlap");
});

test("the last row of a long array is named", async () => {
  const stays = Array.from({ length: 999 }, (_, at) => stay(at, at + 1));
  expect(outcome(await acme.post("/stays", [...stays, stay(0, 1)])).slice(2)).toEqual(["999.startsAt", "999.endsAt"]);
});

test("a tenant's file may hold deleted rows that overlap, and no live ones", async () => {
  const operator = operatorOf(stack);
  await acme.delete(`/stays/${(await acme.create("/stays", stay(1, 3))).id}`);
  await acme.create("/stays", [stay(1, 3), stay(5, 6)]);
  const { text: file } = await operator.get(`/tenants/${acme.api.id}/export`);
  const load = (text) => operator.post("/tenants/import", text, { "content-type": "application/x-ndjson" });
  expect((await operator.delete(`/tenants/${acme.api.id}`)).status).toBe(204);
  expect((await load(file.replace(/(?<=2030-01-01.)05:00/g, "02:00"))).body).toMatchObject({
    status: 409,
    code: "overlap",
  });
  expect((await load(file)).status).toBe(201);
});

test("two rows can swap their slots, their codes or their states in one write", async () => {
  const upsert = (a, b) =>
    acme.post("/stays?upsert=reference", [
      { ...a, reference: "a" },
      { ...b, reference: "b" },
    ]);
  await upsert(stay(1, 2, { doorCode: "1" }), stay(2, 3, { doorCode: "2" }));
  expect((await upsert(stay(2, 3), stay(1, 2))).status).toBe(200);
  expect((await upsert({ doorCode: "2" }, { doorCode: "1" })).status).toBe(200);
  await upsert(stay(1, 2, { status: "requested", doorCode: "1" }), {});
  expect((await upsert({ status: "confirmed" }, { status: "requested" })).status).toBe(200);
  expect((await upsert({ status: "requested" }, { status: "confirmed" })).status).toBe(200);
  expect(outcome(await upsert({ status: "confirmed", doorCode: "3" }, {})).slice(2)).toEqual([
    "0.startsAt",
    "0.endsAt",
  ]);
});

test("one edit of a list can end a rate and start the next, which becomes the main one", async () => {
  const { id, rates } = await acme.create("/cabins", { rates: [{ firstOn: "2030-01-01", isMain: true }] });
  const next = { firstOn: "2030-06-01", isMain: true };
  const edited = await acme.patch(`/cabins/${id}`, {
    rates: [next, { id: rates[0].id, untilOn: "2030-06-01", isMain: false }],
  });
  expect(edited.status, edited.text).toBe(200);
});

test("a delete frees the slot and the code, and a restore is refused while either is taken", async () => {
  const first = await acme.create("/stays", stay(1, 3, { doorCode: "7" }));
  await acme.delete(`/stays/${first.id}`);
  const second = await acme.create("/stays", stay(2, 4));
  expect(outcome(await acme.post(`/stays/${first.id}/restore`))).toEqual(OVERLAP);
  await acme.patch(`/stays/${second.id}`, stay(3, 4, { doorCode: "7" }));
  expect(outcome(await acme.post(`/stays/${first.id}/restore`))).toEqual([409, "duplicate", "doorCode"]);
});

test("constraints that were added by hand answer with their declared messages", async () => {
  await queryOnce(
    stack.ownerUrl,
    `create table sizes (beds integer primary key); insert into sizes values (0), (2), (3), (8);
     create table plaques (tenant_id bigint, cabin_id bigint, constraint plaques_cabin foreign key (tenant_id, cabin_id) references cabins);
     create unique index cabins_beds_unique on cabins (tenant_id, beds);
     alter table cabins add constraint cabins_beds_check check (beds > 0),
       add constraint cabins_beds_known foreign key (beds) references sizes,
       add constraint cabins_beds_apart exclude using gist (tenant_id with =, int4range(beds, beds + 2) with &&) where (beds > 0)`,
  );
  const { id } = await acme.create("/cabins", { beds: 2 });
  await queryOnce(stack.ownerUrl, "insert into plaques select tenant_id, id from cabins where beds = 2");
  const answers = [];
  for (const beds of [2, 0, 3, 5]) answers.push((await acme.post("/cabins", { beds })).body);
  answers.push((await acme.delete(`/cabins/${id}?purge=true`)).body);
  expect(answers.map(({ code, detail }) => [code, detail])).toEqual([
    ["duplicate", "beds: No two cabins may be of one size."],
    ["invalid_body", "beds: A cabin needs a bed."],
    ["overlap", "The sizes are too close."],
    ["invalid_body", "beds: There is no such size."],
    ["still_referenced", "Take its plaque down first."],
  ]);
});
