import { beforeEach, expect, test } from "vitest";
import { compile } from "../../../src/db/statement.ts";
import { queryOnce } from "../../../src/local/postgres/query.ts";
import { buildModel } from "../../../src/model/graph/model.ts";
import { encodeId } from "../../../src/model/storage/id.ts";
import { buildOperatorSet } from "../../../src/query/conditions/operator-set.ts";
import { planWhere } from "../../../src/query/conditions/where.ts";
import { selectCount } from "../../../src/query/sql/select.ts";
import { trustedView } from "../../../src/repository/access/view.ts";
import { invalidQuery, keyOf, namesOf, refusal, unusedId } from "../../http/outcomes.ts";
import { beginSql, succeeding } from "../../repository/write/outcomes.ts";
import { desk, zone } from "../../support/models/estate/schema.ts";
import { useStack } from "../../support/stack.ts";
import { newEstate, plant } from "./estate.ts";

const stack = useStack("estate");
let acme, ids;
beforeEach(async () => {
  acme = await newEstate(stack);
  ids = await plant(acme, { site: "", wing: "site", room: "wing", hall: "site", yard: "" });
  const desks = await acme.create(
    "/desks",
    [...Object.keys(ids), "loose"].map((name) => ({ name, zoneId: ids[name] })),
  );
  await acme.create(
    "/rentals",
    desks.map(({ id, name }) => ({ name, deskId: id })),
  );
});

const found = async (path, query, client = acme) => namesOf(await client.list(path, query));

test("under matches a zone and all beneath it, and over a zone and all above it", async () => {
  expect(await found("/zones", { "id.under": ids.site })).toEqual(["site", "wing", "room", "hall"]);
  expect(await found("/zones", { "partOfId.under": ids.wing })).toEqual(["room"]);
  expect(await found("/zones", { "id.over": ids.room })).toEqual(["site", "wing", "room"]);
  expect(await found("/desks", { "zoneId.under": ids.wing })).toEqual(["wing", "room"]);
  expect(await found("/desks", { "zoneId.over": ids.hall })).toEqual(["site", "hall"]);
  expect(await found("/desks", { "zoneId.under": unusedId("zon") })).toEqual([]);
  const filter = JSON.stringify({ not: { zoneId: { under: ids.site } } });
  expect(await found("/desks", { filter })).toEqual(["yard", "loose"]);
});

test("the operators work through relations and overrides, in one round trip", async () => {
  const before = stack.gateway.roundTrips;
  expect(await found("/rentals", { "desk.zone.id.under": ids.wing })).toEqual(["wing", "room"]);
  expect(stack.gateway.roundTrips - before).toBe(1);
  expect(await found("/rentals", { "desk.zoneId.over": ids.wing }, acme.at("/overridden/api/v1"))).toEqual([
    "site",
    "wing",
  ]);
});

test("the operators choose the rows of a write by filter", async () => {
  await succeeding(acme.patch(`/zones?id.under=${ids.wing}`, { isSecret: true }));
  expect(await found("/zones", { isSecret: true })).toEqual(["wing", "room"]);
  expect(refusal(await acme.patch("/zones?id.under=", { isSecret: true }))).toEqual(invalidQuery("id.under"));
});

test("a field that holds no tree's ids, or an id of another kind, is refused", async () => {
  const response = await acme.get("/rentals", { "deskId.under": unusedId("dsk") });
  expect(refusal(response)).toEqual(invalidQuery("deskId.under"));
  expect(response.body.detail).toContain("only to the id of a tree");
  expect(refusal(await acme.get("/zones", { "id.over": unusedId("dsk") }))).toEqual(invalidQuery("id.over"));
});

test("a key of a JSON field can be called under", async () => {
  await acme.create("/desks", { name: "low", features: { under: 5 } });
  expect(await found("/desks", { "features.under": 5 })).toEqual(["low"]);
});

test("a cached answer follows a move in the tree", async () => {
  expect(await found("/desks", { "zoneId.under": ids.yard })).toEqual(["yard"]);
  await succeeding(acme.patch(`/zones/${ids.wing}`, { partOfId: ids.yard }));
  expect(await found("/desks", { "zoneId.under": ids.yard })).toEqual(["wing", "room", "yard"]);
});

test("a deleted zone is found beneath its ancestors, and brings no live one into a match", async () => {
  const { id } = await acme.create("/zones", { name: "gone", partOfId: ids.hall });
  await succeeding(acme.delete(`/zones/${id}`));
  expect(await found("/zones", { "id.under": ids.hall })).toEqual(["hall"]);
  expect(await found("/zones", { "id.under": ids.site, deleted: "only" })).toEqual(["gone"]);
  expect(await found("/zones", { "id.over": id, deleted: "include" })).toEqual(["gone"]);
});

test("a walk ends although the stored rows form a circle", async () => {
  await queryOnce(
    stack.ownerUrl,
    `begin; alter table zones disable trigger kindred_rule_zon_tree_update;
     update zones set part_of_id = ${keyOf(ids.room)} where id = ${keyOf(ids.site)};
     alter table zones enable trigger kindred_rule_zon_tree_update; commit`,
  );
  expect(await found("/zones", { "id.under": ids.wing })).toEqual(["site", "wing", "room", "hall"]);
  expect(await found("/zones", { "id.over": ids.hall })).toEqual(["site", "wing", "room", "hall"]);
  await succeeding(acme.patch(`/zones/${ids.yard}`, { partOfId: ids.room }));
});

test("a walk stops at a zone that the caller can't see", async () => {
  await succeeding(acme.patch(`/zones/${ids.wing}`, { isSecret: true }));
  const visitor = await acme.as("visitor");
  expect(await found("/desks", { "zoneId.under": ids.site }, visitor)).toEqual(["site", "hall"]);
  expect(await found("/desks", { "zoneId.under": ids.wing }, visitor)).toEqual([]);
  expect(await found("/zones", { "id.over": ids.room }, visitor)).toEqual(["room"]);
});

test("a caller who can't read the zones, or their reference, can't walk them", async () => {
  const query = { "zoneId.under": ids.site };
  expect(refusal(await (await acme.as("flat")).get("/desks", query))).toEqual(invalidQuery("zoneId.under"));
  expect(refusal(await (await acme.as("cleaner")).get("/desks", query))).toMatchObject({ status: 403 });
});

test("a role can be confined to a branch", async () => {
  const home = await acme.create("/zones", { id: unusedId("zon"), name: "home", partOfId: ids.site });
  await succeeding(acme.patch(`/zones/${ids.wing}`, { partOfId: home.id }));
  const local = await acme.as("local");
  expect(await found("/desks", {}, local)).toEqual(["wing", "room"]);
  expect(await found("/zones", { "id.over": ids.room, sort: "name" }, local)).toEqual(["home", "room", "wing"]);
  expect((await local.patch(`/zones/${ids.room}`, { partOfId: null })).status).toBe(403);
  await succeeding(local.patch(`/zones/${ids.room}`, { partOfId: home.id }));
});

test("in a large tree, a walk and the rows that it chooses are read through indexes", async () => {
  const tenant = keyOf(acme.id);
  await queryOnce(
    stack.ownerUrl,
    `insert into zones (tenant_id, id, name, part_of_id) select ${tenant}, n, n, nullif(n / 4, 0) from generate_series(1, 10000) n;
     insert into desks (tenant_id, id, zone_id) select ${tenant}, n, n from generate_series(1, 10000) n;
     analyze zones, desks`,
  );
  const operatorSet = buildOperatorSet([]);
  const kind = buildModel({ estate: [zone, desk] }).kindOf(desk);
  for (const [operator, count] of [
    ["under", 5],
    ["over", 5],
  ] as const) {
    const condition = planWhere(kind, { zoneId: { [operator]: encodeId("zon", "1000") } }, operatorSet);
    const { text, params } = compile(selectCount(trustedView(tenant), { kind, ancestors: [], condition }));
    const script = await beginSql(stack, acme);
    expect(await script.query(text, ...params)).toEqual([{ total: String(count) }]);
    const [{ read }] = await script.query(
      "select sum(seq_tup_read + idx_tup_fetch)::integer as read from pg_stat_xact_user_tables where schemaname = 'public'",
    );
    expect(read).toBeLessThan(100);
  }
});

test("a role that is confined to a large branch can join its zones", async () => {
  const [tenant, home] = [acme.id, (await acme.create("/zones", { id: unusedId("zon"), name: "home" })).id].map(keyOf);
  await queryOnce(
    stack.ownerUrl,
    `insert into zones (tenant_id, id, name, part_of_id) select ${tenant}, n, n, ${home} from generate_series(1, 20000) n;
     insert into desks (tenant_id, id, zone_id) select ${tenant}, n, n from generate_series(1, 20000) n;
     analyze zones, desks`,
  );
  const groups = await (await acme.as("local")).list("/desks/aggregate", { groupBy: "zone.isSecret" });
  expect(groups).toEqual([{ group: { "zone.isSecret": false }, count: 20_000 }]);
});
