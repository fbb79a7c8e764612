import { beforeAll, expect, test } from "vitest";
import { newKey, newTenant } from "../support/client.ts";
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
