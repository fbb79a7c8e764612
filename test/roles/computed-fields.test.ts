import { beforeAll, expect, test } from "vitest";
import { clientOf, newKey, newTenant } from "../support/client.ts";
import { payroll } from "../support/models/payroll/api.ts";
import { crew, pass } from "../support/models/payroll/schema.ts";
import { useStack } from "../support/stack.ts";

const stack = useStack("payroll");
const COMMON = ["id", "parentId", "version", "createdAt", "createdBy", "updatedAt", "updatedBy", "name", "workerId"];
const ROLLUPS = ["budget", "size", "holidays", "twiceHolidays"];
const COPIES = ["holder", "nickname", "crewName"];

let acme, store, deck, annsPass;
beforeAll(async () => {
  acme = await newTenant(stack, "acme");
  store = payroll().store(stack.env, acme.id);
  deck = await store.repo(crew).create({ name: "Deck", workers: [{ name: "Ann", wage: 700, holidays: 25 }] });
  annsPass = await acme.create("/hr/passes", { workerId: deck.workers[0].id });
});

async function computedIn(client, plural) {
  const [row] = await client.list(`/hr/${plural}`);
  return Object.keys(row).filter((name) => !COMMON.includes(name));
}

test("what is rolled up, copied, derived or generated from a hidden field is hidden, unless it is revealed", async () => {
  expect(await computedIn(acme, "crews")).toEqual(ROLLUPS);
  expect(await computedIn(acme, "workers")).toEqual(["holidays", "pinLength", "crewName"]);
  expect(await computedIn(acme, "passes")).toEqual(COPIES);
  expect(await acme.list("/hr/crews", { budget: 700 })).toHaveLength(1);
  for (const query of ["crews?wages=700", "crews?sort=taxes", "crews/aggregate?sum=withPins", "passes?fields=pin"])
    expect((await acme.get(`/hr/${query}`)).status, query).toBe(400);
  for (const path of ["/openapi.json", `/hr/passes/${annsPass.id}/history`, "/hr/crews/export"])
    expect((await acme.get(path)).text, path).not.toMatch(/wages|taxes|withPins|shoutedPin|secret default/i);
  const { yearlyWages, taxes } = await store.repo(crew).findOne();
  expect([yearlyWages, taxes, (await store.repo(pass).findOne()).pin]).toEqual([8400, 350, "secret default"]);
});

test.each([
  ["all", ROLLUPS, COPIES],
  ["noEntry", [], []],
  ["emptyEntry", [], []],
  ["creator", [], []],
  ["getter", [], COPIES],
  ["someRows", [], []],
  ["someCrews", ROLLUPS, []],
  ["named", ["holidays"], ["holder"]],
])("the role %s sees the rollups %j and the copies %j", async (role, rollups, copies) => {
  const caller = await newKey(stack, acme, undefined, { role });
  expect([await computedIn(caller, "crews"), await computedIn(caller, "passes")]).toEqual([rollups, copies]);
  expect((await caller.get("/hr/crews", { "size.gt": 0 })).status).toBe(rollups.includes("size") ? 200 : 400);
  const { body } = await caller.post("/own/crew/findOne", []);
  expect(Object.keys(body).filter((name) => !COMMON.includes(name))).toEqual(rollups);
});

test.each([
  [["hr:read"], ROLLUPS, COPIES],
  [["hr.crews:read", "hr.passes:read"], ["budget"], []],
])("the scopes %j see the rollups %j and the copies %j", async (scopes, rollups, copies) => {
  const caller = await newKey(stack, acme, scopes);
  expect([await computedIn(caller, "crews"), await computedIn(caller, "passes")]).toEqual([rollups, copies]);
  expect((await caller.get("/hr/crews/aggregate", { sum: "holidays" })).status).toBe(copies.length > 0 ? 200 : 400);
  const { body } = await caller.post("/own/crew/findOne", []);
  expect(Object.keys(body).filter((name) => !COMMON.includes(name))).toEqual(rollups);
  expect((await caller.read("/me/fields"))["hr.crews"].readable.includes("size")).toBe(copies.length > 0);
});

test("a copy needs the scope of every kind that its value came through", async () => {
  const caller = await newKey(stack, acme, ["hr.passes:read", "hr.workers:read"]);
  expect(await computedIn(caller, "passes")).toEqual(["holder", "nickname"]);
});

test("a role's name for a field also counts under narrow scopes", async () => {
  const named = await newKey(stack, acme, ["hr.crews:read"], { role: "named" });
  const unnamed = await newKey(stack, acme, ["hr.crews:read"], { role: "all" });
  expect([await computedIn(named, "crews"), await computedIn(unnamed, "crews")]).toEqual([["holidays"], ["budget"]]);
});

test("an access rule withholds what is computed from its kind, from the callers that it confines", async () => {
  const ruled = ({ key }) => clientOf(`${stack.url}/ruled/api/v1`, key);
  const confined = ruled(await newKey(stack, acme, ["hr:read"]));
  expect([await computedIn(confined, "crews"), await computedIn(confined, "passes")]).toEqual([["budget"], []]);
  expect(await computedIn(ruled(acme), "crews")).toEqual(ROLLUPS);
});

test("a key for one group sees what comes from inside it, and no copy from outside", async () => {
  const inGroup = ({ id }) => newKey(stack, acme, ["hr:read"], { group: id });
  expect(await computedIn(await inGroup(deck), "crews")).toEqual(ROLLUPS);
  expect(await computedIn(await inGroup(deck), "workers")).toContain("crewName");
  expect(await computedIn(await inGroup(annsPass), "passes")).toEqual([]);
});

test("a caller's writes neither show a withheld copy nor change it", async () => {
  const caller = await newKey(stack, acme, ["hr.passes:write"]);
  const workerId = deck.workers[0].id;
  const { id } = await acme.create("/hr/passes", { workerId, nickname: "Annie" });
  const answers = [
    await caller.post("/hr/passes", { workerId }),
    await caller.put(`/hr/passes/${id}`, { workerId }),
    await caller.post("/own/pass/replace", [id, { workerId }]),
    await caller.get(`/hr/passes/${id}/history`),
  ];
  for (const { status, text } of answers) expect([status < 300, text.match(/"Ann/)], text).toEqual([true, null]);
  expect((await caller.patch(`/hr/passes/${id}`, { nickname: "Annie" })).status).toBe(422);
  expect((await caller.post("/own/pass/update", [id, { nickname: "Annie" }])).status).toBe(403);
  expect((await acme.read(`/hr/passes/${id}`)).nickname).toBe("Annie");
});
