import { randomUUID } from "node:crypto";
import { beforeAll, beforeEach, expect, test } from "vitest";
import { useIssuer } from "../auth/issuer.ts";
import { invalidBody, refusal } from "../http/outcomes.ts";
import { refused, succeeding } from "../repository/write/outcomes.ts";
import { clientOf, newKey, newTenant, operatorOf } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { exported, importFile } from "../transfer/files.ts";

const stack = useStack("staff");
const issuer = useIssuer();
const PRIVATE = { passport: "X1234567", bornOn: "1971-03-04", salary: 77123 };
const SECRETS = /X1234567|1971|77123|925476|passport|bornOn|birthYear|salary|yearly|payroll|clinicId/;
const forbidden = (...paths) => ({ status: 403, code: "forbidden", paths });
let worker, acme, support, team, ann, clinic, path;

beforeAll(async () => {
  worker = await stack.startWorker(issuer.settings);
});
beforeEach(async () => {
  acme = await newTenant(stack, "acme");
  support = await newKey(stack, acme, undefined, { role: "support" });
  clinic = await acme.create("/hr/clinics", { name: "North" });
  team = await acme.create("/hr/teams", {
    name: "Sales",
    employees: [{ name: "Ann", bonus: "5", clinicId: clinic.id, ...PRIVATE }],
  });
  [ann] = team.employees;
  path = `/hr/employees/${ann.id}`;
});

const at = (base, { key } = support) => clientOf(`${stack.url}${base}`, key);
const call = (method, ...args) => support.post(`/own/employee/${method}`, args);

test("no read shows a withheld field, or what is derived, generated, rolled up or copied from one", async () => {
  await acme.create("/hr/badges", { employeeId: ann.id });
  // The owner's answer is in the cache.
  expect((await acme.get("/hr/employees")).text).toMatch(SECRETS);
  const paths = [
    ...[
      "/hr/employees",
      path,
      `${path}/history`,
      `${path}?asOf=2100-01-01T00:00:00Z`,
      "/hr/employees/new",
      "/hr/badges",
    ],
    ...[
      "/hr/teams?include=employees.badges",
      `/entities/${ann.id}`,
      "/changes",
      "/hr/employees/export",
      "/hr/employees/export?format=ndjson",
    ],
  ];
  for (const client of [support, at("/api/v2"), at("/overridden/api/v1")])
    for (const one of paths) {
      const { status, text } = await client.get(one);
      expect([status, text.replace(/_\w{13}|"next":"[^"]*"/g, "").match(SECRETS)], one).toEqual([200, null]);
    }
  expect(await support.read(`/hr/teams/${team.id}`)).toMatchObject({ size: 1 });
});

test("a copy is withheld with its reference, and whoever may update may get", async () => {
  const { id } = await acme.create("/hr/badges", { employeeId: ann.id });
  const porter = await newKey(stack, acme, undefined, { role: "porter" });
  expect(Object.keys(await porter.read(`/hr/badges/${id}`))).not.toContain("passport");
  expect((await porter.read("/me")).can).toEqual({ "hr.badges": ["get", "update"] });
});

test("a caller is told which fields it may read and write, as its version names them", async () => {
  const { key } = await newKey(stack, acme, undefined, { role: "support" });
  for (const [version, bonus] of [
    ["v1", "bonus"],
    ["v2", "extra"],
  ]) {
    const caller = clientOf(`${stack.url}/api/${version}`, key);
    const rights = await caller.read("/me/fields");
    expect(Object.keys(rights)).toEqual(Object.keys((await caller.read("/me")).can));
    const { readable, writable } = rights["hr.employees"];
    expect(readable).toEqual([...Object.keys(await caller.read(`/hr/employees/${ann.id}`)), "deletedAt", "deletedBy"]);
    expect([readable.includes(bonus), writable]).toEqual([true, ["name", "seenByHook"]]);
  }
  expect((await acme.read("/me/fields"))["hr.employees"].writable).toContain("salary");
});

test("a finder's export is bound by the role as the finder is", async () => {
  const support = await newKey(stack, acme, undefined, { role: "support" });
  const statusOf = async (query) => (await support.get(`/hr/employees/${query}`)).status;
  expect(await statusOf(`searchByName/export?text=${ann.name}`)).toBe(200);
  expect(await statusOf(`searchByName/export?text=${ann.name}&fields=salary`)).toBe(400);
  expect(await statusOf("searchByPassport/export?number=1")).toBe(403);
});

test("a list of readable fields shows what it names, whatever that is computed from", async () => {
  const accountant = await newKey(stack, acme, undefined, { role: "accountant" });
  const [shown] = await accountant.list("/hr/teams");
  expect([shown.payroll, shown.version, "name" in shown]).toEqual([77123, 1, false]);
});

test.each([
  "employees?NAME.gt=1",
  "employees?sort=NAME",
  "employees?fields=NAME",
  "employees/aggregate?max=NAME",
  "employees/aggregate?groupBy=NAME",
  "employees/search?NAME=1",
  "employees/export?fields=NAME",
  "teams?employees.NAME=1",
  "teams?include=employees&include.employees.sort=NAME",
  'teams?filter={"employees":{"NAME":1}}',
])("in %s a withheld field is answered as one that doesn't exist", async (query) => {
  const answerTo = async (name) => {
    const { status, body } = await support.get(`/hr/${query.replace("NAME", name)}`);
    return [status, body.detail.replaceAll(name, "NAME").replace(/Did you mean "(?!salary).*?"/, "")];
  };
  expect(await answerTo("salary")).toEqual(await answerTo("salari"));
  expect((await answerTo("salary"))[0]).toBe(400);
});

test("a search, a finder and a relation don't go by a withheld field", async () => {
  const found = async (client) => (await client.list("/hr/employees", { q: "X123" })).length;
  expect([await found(acme), await found(support), await found(at("/overridden/api/v1"))]).toEqual([1, 0, 0]);
  expect(refusal(await support.get("/hr/employees/searchByPassport?number=X1234567"))).toEqual(forbidden());
  expect(await support.list("/hr/employees/searchByName?text=Ann")).toHaveLength(1);
  const ways = ["/hr/employees?include=clinic", "/hr/clinics?counts=employees", `/hr/clinics/${clinic.id}/employees`];
  const statuses = (client) => Promise.all(ways.map(async (one) => (await client.get(one)).status));
  expect([await statuses(acme), await statuses(support)]).toEqual([
    [200, 200, 200],
    [400, 400, 404],
  ]);
});

test("writes leave withheld and locked fields as they are, and may repeat a locked one", async () => {
  const read = await support.read(path);
  await succeeding(support.put(path, { ...read, name: "Anna", bonus: 5 }));
  await succeeding(support.put(path, { name: "Anne" }));
  await succeeding(support.put(`/hr/teams/${team.id}`, { employees: [{ id: ann.id, name: "Annie" }] }));
  await succeeding(call("replace", ann.id, { name: "Annika" }));
  expect(await acme.read(path)).toMatchObject({ name: "Annika", bonus: "5.00", clinicId: clinic.id, ...PRIVATE });
  expect(await support.create(`/hr/teams/${team.id}/employees`, { name: "Bob", bonus: 0 })).toMatchObject({
    bonus: "0.00",
  });
});

test.each([
  ["a patch", "bonus", () => support.patch(path, { bonus: "6" })],
  ["a replacement", "bonus", () => support.put(path, { name: "Ann", bonus: "6" })],
  ["an increment", "bonus", () => support.post(`${path}/increment`, { bonus: 1 })],
  ["a patch by filter", "bonus", () => support.patch("/hr/employees?name=Ann", { bonus: "6" })],
  ["an upsert", "0.bonus", () => support.post("/hr/employees?upsert=id", [{ id: ann.id, bonus: "6" }])],
  ["a create", "bonus", () => support.post(`/hr/teams/${team.id}/employees`, { name: "Bob", bonus: "6" })],
  [
    "a tree",
    "employees.update.0.bonus",
    () => support.patch(`/hr/teams/${team.id}`, { employees: { update: [{ id: ann.id, bonus: "6" }] } }),
  ],
  ["a batch", "bonus", () => support.post("/batch", { operations: [{ method: "PATCH", path, body: { bonus: "6" } }] })],
  ["another version", "extra", () => at("/api/v2").patch(path, { extra: "6" })],
  ["the repository", "bonus", () => call("update", ann.id, { bonus: "6" })],
])("%s that changes a locked field is 403, naming it", async (_write, field, send) => {
  expect(await refused(stack, acme, send)).toEqual(forbidden(field));
});

test("an import can't change a locked field or name a withheld one, and takes back its own export", async () => {
  const importing = (file) => importFile(support, "/hr/employees", file, { upsert: "id" });
  expect((await refused(stack, acme, () => importing(`id,bonus\n${ann.id},6`))).status).toBe(403);
  expect((await refused(stack, acme, () => importing(`id,salary\n${ann.id},6`))).status).toBe(422);
  await succeeding(importing(await exported(support, "/hr/employees")));
  expect(await acme.read(path)).toMatchObject({ version: 1, ...PRIVATE });
});

test("a right guess at a withheld field is refused as a wrong one is", async () => {
  for (const salary of [77123, 1]) {
    expect(await refused(stack, acme, () => support.patch(path, { salary }))).toEqual(invalidBody("salary"));
    expect(await refused(stack, acme, () => call("update", ann.id, { salary }))).toEqual(forbidden("salary"));
    const inTree = [team.id, { employees: { update: [{ id: ann.id, salary }] } }];
    expect(await refused(stack, acme, () => support.post("/own/team/update", inTree))).toEqual(
      forbidden("employees.update.0.salary"),
    );
  }
});

test("the caller's repository withholds the role's fields, and can still filter by the hidden ones", async () => {
  for (const [method, ...args] of [
    ["findMany"],
    ["findById", ann.id],
    ["history", ann.id],
    ["blank"],
    ["update", ann.id, { pin: "0000" }],
  ]) {
    const { status, text } = await call(method, ...args);
    expect([status, text.replace(/_\w{13}/g, "").match(SECRETS)], method).toEqual([200, null]);
  }
  expect((await call("findOne", { where: { pin: "0000" } })).body.result).toMatchObject({ name: "Ann" });
  for (const [method, options] of [
    ["count", { where: { salary: 1 } }],
    ["aggregate", { sum: ["salary"] }],
    ["findMany", { sort: "bornOn" }],
  ])
    expect((await call(method, options)).status, method).toBe(400);
});

test("a hook sees every field, and may change a locked one", async () => {
  expect(await succeeding(at("/hooked/api/v1").patch(path, { name: "Anna" }))).toMatchObject({
    seenByHook: "77123",
    bonus: "9.00",
  });
});

test.each(["/batch", undefined])("an answer that was kept is not replayed under another role (%s)", async (batch) => {
  const org_id = randomUUID();
  await operatorOf(stack).patch(`/tenants/${acme.id}`, { organizationId: org_id });
  const operations = [
    { method: "GET", path },
    { method: "PATCH", path, body: { name: "Anna" } },
  ];
  const send = async (claims) => {
    const client = clientOf(`${worker.url}/api/v1`, await issuer.sign({ org_id, ...claims }));
    const headers = { "Idempotency-Key": "once" };
    return batch ? client.post(batch, { operations }, headers) : client.patch(path, { name: "Anna" }, headers);
  };
  expect((await send({ scopes: ["*"] })).text).toMatch(SECRETS);
  expect((await send({ role: "support" })).body.code).toBe("idempotency_key_reused");
});

test("reading by id, listing and creating are granted apart, also through relations", async () => {
  const kiosk = await newKey(stack, acme, undefined, { role: "kiosk" });
  const expected = {
    [`${path}?include=parent`]: 200,
    "/hr/clinics/new": 200,
    [`/hr/clinics/${clinic.id}`]: 403,
    "/hr/employees": 403,
    "/hr/employees/export": 403,
    "/hr/employees/aggregate": 403,
    [`${path}/history`]: 403,
    [`${path}?asOf=2100-01-01T00:00:00Z`]: 403,
    [`/hr/teams/${team.id}?include=employees`]: 403,
    [`/hr/teams/${team.id}?counts=employees`]: 403,
  };
  for (const [one, status] of Object.entries(expected)) expect((await kiosk.get(one)).status, one).toBe(status);
  expect(await kiosk.list("/changes")).toEqual([]);
  expect(await kiosk.create("/hr/clinics", { name: "South" })).toMatchObject({ name: "South" });
});

test("a delete needs the right to delete the descendants that it would take", async () => {
  expect(await refused(stack, acme, () => support.delete(`/hr/teams/${team.id}`))).toEqual(forbidden());
  expect(
    await refused(stack, acme, () => support.patch(`/hr/teams/${team.id}`, { employees: { delete: [ann.id] } })),
  ).toMatchObject({ status: 403 });
  await succeeding(support.delete(`/hr/teams/${(await acme.create("/hr/teams", {})).id}`));
});

test("keys are not served unless the application says so, nor to a caller whom an access rule confines", async () => {
  expect((await at("/hooked/api/v1", acme).get("/keys")).status).toBe(404);
  const org_id = randomUUID();
  await operatorOf(stack).patch(`/tenants/${acme.id}`, { organizationId: org_id });
  const statusFor = async (claims) =>
    (await clientOf(`${worker.url}/api/v1`, await issuer.sign({ org_id, scopes: ["*"], ...claims })).get("/keys"))
      .status;
  expect([await statusFor({}), await statusFor({ isLocum: true })]).toEqual([200, 403]);
});
