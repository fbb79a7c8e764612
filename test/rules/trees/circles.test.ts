import pg from "pg";
import { beforeEach, expect, onTestFinished, test } from "vitest";
import { queryOnce } from "../../../src/local/postgres/query.ts";
import { selectCircle } from "../../../src/migrations/rules/trees/tree-sql.ts";
import { invalidBody, keyOf, refusal } from "../../http/outcomes.ts";
import { atOnce, beginSql, succeeding } from "../../repository/write/outcomes.ts";
import { operatorOf } from "../../support/client.ts";
import { zone } from "../../support/models/estate/schema.ts";
import { useStack } from "../../support/stack.ts";
import { csvOf, exported, imported, importFile, NDJSON } from "../../transfer/files.ts";
import { newEstate, plant } from "./estate.ts";

const stack = useStack("estate");
const elsewhere = useStack("estate");
let acme, ids;
beforeEach(async () => {
  acme = await newEstate(stack);
  ids = await plant(acme, { site: "", wing: "site", room: "wing", yard: "" });
});

const move = (name, above) => acme.patch(`/zones/${ids[name]}`, { partOfId: ids[above] });
const moveSql = (name, above) => `update zones set part_of_id = ${keyOf(ids[above])} where id = ${keyOf(ids[name])}`;
const CIRCLE = { code: "23514", constraint: "zon_tree" };

test("a zone can move anywhere but beneath itself, in one round trip", async () => {
  for (const above of ["site", "wing", "room"])
    expect(refusal(await move("site", above))).toEqual(invalidBody("partOfId"));
  expect((await move("site", "room")).body.errors[0].message).toBe(
    "Would make a circle: the zone can't be beneath itself.",
  );
  const before = stack.gateway.roundTrips;
  await succeeding(move("wing", "yard"));
  expect(stack.gateway.roundTrips - before).toBe(1);
  await succeeding(move("site", "room"));
});

test("a write by filter can't make a circle", async () => {
  const response = await acme.patch("/zones?name.in=site,yard", { partOfId: ids.room });
  expect(refusal(response)).toMatchObject({ status: 422, paths: [expect.stringMatching(/partOfId$/)] });
  expect(await acme.read(`/zones/${ids.yard}`)).toMatchObject({ partOfId: null });
});

test("creates that name each other are refused, at the ones on the circle", async () => {
  const [a, b] = [zone.newId(), zone.newId()];
  const zones = [
    { name: "leaf", partOfId: a },
    { id: a, name: "a", partOfId: b },
    { id: b, name: "b", partOfId: a },
  ];
  expect(refusal(await acme.post("/zones", zones))).toEqual(invalidBody("1.partOfId", "2.partOfId"));
  expect(refusal(await acme.post("/zones", { id: a, name: "a", partOfId: a }))).toEqual(invalidBody("partOfId"));
});

test("one upsert can turn a branch upside down, and can't close it", async () => {
  const upsert = (tree) =>
    acme.post(
      "/zones?upsert=name",
      Object.entries<string>(tree).map(([name, above]) => ({ name, partOfId: ids[above] ?? null })),
    );
  await succeeding(upsert({ site: "wing", wing: "room", room: "" }));
  expect(refusal(await upsert({ yard: "site", room: "yard" }))).toEqual(invalidBody("0.partOfId", "1.partOfId"));
});

test("a restore can't bring a circle back", async () => {
  await succeeding(acme.delete(`/zones/${ids.yard}`));
  await queryOnce(stack.ownerUrl, moveSql("yard", "yard"));
  expect(refusal(await acme.post(`/zones/${ids.yard}/restore`))).toEqual(invalidBody("partOfId"));
});

test("an import names the line that would make a circle", async () => {
  const file = `name,partOfId\nyard,${ids.room}\nsite,${ids.wing}\n`;
  const { status, body } = await importFile(acme, "/zones", file, { upsert: "name" });
  expect([status, body.errors]).toMatchObject([422, [{ line: 3, message: expect.stringContaining("circle") }]]);
});

test("new lines of an import can't name each other", async () => {
  const { status, body } = await importFile(acme, "/zones", "name,partOf.name\na,b\nb,a\n");
  expect([status, body.errors]).toMatchObject([422, [{ message: expect.stringContaining("circle") }]]);
  expect(await acme.list("/zones", { "name.in": "a,b" })).toEqual([]);
});

test("a chain of 1,000 is imported, and its ends can't be joined", async () => {
  await imported(
    acme,
    "/zones",
    csvOf("name,partOf.name", 1_000, (at) => `z${at},${at > 0 ? `z${at - 1}` : ""}`),
  );
  const [top, bottom] = await acme.list("/zones", { "name.in": "z0,z999", sort: "name" });
  expect(refusal(await acme.patch(`/zones/${top.id}`, { partOfId: bottom.id }))).toEqual(invalidBody("partOfId"));
  expect((await acme.read("/zones", { "id.over": bottom.id, count: true })).total).toBe(1_000);
});

test("the rule's look-ups grow with a chain's length, and not with its square", async () => {
  const script = await beginSql(stack, acme);
  const lookUps = async (text) => {
    const count = async () =>
      Number((await script.query("select idx_scan from pg_stat_xact_user_tables where relname = 'zones'"))[0].idx_scan);
    const before = await count();
    await script.query(text);
    return (await count()) - before;
  };
  expect(
    await lookUps(
      "insert into zones (id, name, part_of_id) select n, n, nullif(n - 1, 0) from generate_series(1, 1000) n",
    ),
  ).toBeLessThan(5_000);
  expect(await lookUps("insert into zones (id, name, part_of_id) values (1001, 'leaf', 1000)")).toBeLessThan(5);
  expect(await lookUps("update zones set is_secret = true where id = 1000")).toBeLessThan(5);
  expect(await lookUps("update zones set part_of_id = nullif(id + 1, 1002) where id <= 1001")).toBeLessThan(5_000);
});

test("a tenant's file can bring a tree, and not a circle", async () => {
  const load = async (file) => operatorOf(elsewhere).post("/tenants/import", file, NDJSON);
  const archive = () => exported(operatorOf(stack), `/tenants/${acme.id}`);
  const whole = await archive();
  await queryOnce(
    stack.ownerUrl,
    `begin; alter table zones disable trigger kindred_rule_zon_tree_update; ${moveSql("site", "room")};
     alter table zones enable trigger kindred_rule_zon_tree_update; commit`,
  );
  const circled = await archive();
  await queryOnce(stack.ownerUrl, `update zones set part_of_id = null where id = ${keyOf(ids.site)}`);
  expect((await load(circled)).status).toBe(422);
  expect((await load(whole)).status).toBe(201);
});

test("the application's own SQL can't make a circle", async () => {
  const script = await beginSql(stack, acme);
  await expect(script.query(moveSql("site", "room"))).rejects.toMatchObject(CIRCLE);
});

const DEFER = "set constraints all deferred";
const insertSql = (key, above) => `insert into zones (id, name, part_of_id) values (${key}, 'z${key}', ${above})`;

test.each([
  ["one insert", `${insertSql(1, 2)}, (2, 'z2', 3), (3, 'z3', 1)`],
  ["one update", `${insertSql(1, null)}, (2, 'z2', null); update zones set part_of_id = 3 - id where id in (1, 2)`],
  [
    "an insert and an update in one statement",
    `${insertSql(1, null)}; with added as (${insertSql(2, 1)}) update zones set part_of_id = 2 where id = 1`,
  ],
  [
    "an upsert",
    `${insertSql(1, null)}; ${insertSql(2, 1)}, (1, 'z1', 2) on conflict (tenant_id, id) do update set part_of_id = 2`,
  ],
  ["inserts under a deferred key", `${DEFER}; ${insertSql(1, 2)}; ${insertSql(2, 3)}; ${insertSql(3, 1)}`],
  [
    "a move to a zone that comes later",
    `${DEFER}; ${insertSql(1, null)}; update zones set part_of_id = 2 where id = 1; ${insertSql(2, 1)}`,
  ],
])("nor can it by %s", async (_how, statements) => {
  const script = await beginSql(stack, acme);
  const steps = statements.split("; ");
  for (const step of steps.slice(0, -1)) await script.query(step);
  await expect(script.query(steps.at(-1))).rejects.toMatchObject(CIRCLE);
});

test("a move to a zone that another transaction is adding beneath it is refused", async () => {
  const [mover, adder] = [await beginSql(stack, acme), await beginSql(stack, acme)];
  await adder.query(insertSql(71, keyOf(ids.room)));
  await mover.query(DEFER);
  const moved = mover.query(`update zones set part_of_id = 71 where id = ${keyOf(ids.site)}`).catch((error) => error);
  await adder.holdsUpAnother();
  await adder.commit();
  expect(await moved).toMatchObject(CIRCLE);
});

test("a move to a zone that is not there can't be closed to a circle by another transaction", async () => {
  const [mover, adder] = [await beginSql(stack, acme), await beginSql(stack, acme)];
  await mover.query(DEFER);
  await mover.query(`update zones set part_of_id = 72 where id = ${keyOf(ids.site)}`);
  const added = adder.query(insertSql(72, keyOf(ids.room))).then(adder.commit);
  await mover.holdsUpAnother();
  await expect(mover.commit()).rejects.toMatchObject({ code: "23503" });
  await added;
});

test("a move that waits for an ancestor follows it, and holds the zones that are newer than the move", async () => {
  const script = await beginSql(stack, acme);
  await script.query(`update zones set is_secret = true where id = ${keyOf(ids.site)}`);
  await script.query("insert into zones (id, name) values (1, 'new')");
  await script.query(`update zones set part_of_id = 1 where id = ${keyOf(ids.site)}`);
  await script.query(`insert into zones (id, name, part_of_id) values (2, 'newer', ${keyOf(ids.yard)})`);
  const other = await beginSql(stack, acme);
  const moved = other.query(moveSql("yard", "room")).catch((error) => error);
  await script.holdsUpAnother();
  await script.commit();
  expect(await moved).toEqual([]);
  const last = await beginSql(stack, acme);
  const closed = last.query("update zones set part_of_id = 2 where id = 1").catch((error) => error);
  await other.holdsUpAnother();
  await other.commit();
  expect(await closed).toMatchObject(CIRCLE);
});

test.each(["repeatable read", "serializable"])(
  "at %s, a move doesn't miss one that is newer than its snapshot",
  async (level) => {
    const client = new pg.Client(stack.ownerUrl);
    await client.connect();
    onTestFinished(() => client.end());
    await client.query(`begin isolation level ${level}; select count(*) from zones`);
    await succeeding(move("site", "yard"));
    await expect(client.query(moveSql("yard", "room"))).rejects.toMatchObject({ code: "40001" });
  },
);

test("sixteen writers that move zones at random leave no circle, and get no 5xx", async () => {
  const names = Object.keys(ids);
  const moves = await atOnce(16, async (writer) => {
    const statuses: number[] = [];
    for (let turn = 0; turn < 6; turn++)
      statuses.push((await move(names[(writer + turn) % 4], names[(writer * 3 + turn * turn) % 5])).status);
    return statuses;
  });
  expect(new Set(moves.flat())).toEqual(new Set([200, 422]));
  expect(await queryOnce(stack.ownerUrl, selectCircle({ table: "zones", column: "part_of_id" } as never))).toEqual([]);
});

test("of two moves that race to make a circle, one is made and the other is 422", async () => {
  for (let round = 0; round < 8; round++) {
    const responses = await Promise.all([move("site", "yard"), move("yard", "room")]);
    expect(responses.map(({ status }) => status).sort()).toEqual([200, 422]);
    await succeeding(acme.patch("/zones?name.in=site,yard", { partOfId: null }));
  }
});
