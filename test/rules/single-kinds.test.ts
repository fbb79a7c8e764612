import { expect, test } from "vitest";
import { createClient } from "../../src/client/index.ts";
import { createApi } from "../../src/index.ts";
import { queryOnce } from "../../src/local/postgres/query.ts";
import { encodeId, keyOfId } from "../../src/model/storage/id.ts";
import { newKey, newTenant, operatorOf } from "../support/client.ts";
import { holiday, room, setting } from "../support/models/hotel/schema.ts";
import { api } from "../support/models/hotel/worker.ts";
import { useStack } from "../support/stack.ts";

const stack = useStack("hotel");
const PATH = "/hotel/setting";
const id = setting.singleId;

test("a new tenant has its own entity, which is read and changed in one round trip each", async () => {
  const [acme, globex] = [await newTenant(stack, "acme"), await newTenant(stack, "globex")];
  expect(await acme.read(PATH)).toMatchObject({ id, currency: "EUR", version: 1, createdBy: "system" });
  const before = stack.gateway.roundTrips;
  expect((await acme.patch(PATH, { currency: "NOK" }, { "If-Match": '"1"' })).body).toMatchObject({ version: 2 });
  expect(await acme.read(PATH)).toMatchObject({ currency: "NOK" });
  expect(stack.gateway.roundTrips - before).toBe(2);
  expect((await acme.patch(PATH, { currency: "SEK" }, { "If-Match": '"1"' })).status).toBe(412);
  expect((await acme.list(`${PATH}/history`)).map(({ action }) => action)).toEqual(["create", "update"]);
  expect((await acme.list("/changes")).map((change) => [change.id, change.action])).toEqual([[id, "update"]]);
  expect(await acme.read(`/entities/${id}`)).toMatchObject({ path: `/api/v1${PATH}` });
  expect(await globex.read(PATH)).toMatchObject({ currency: "EUR" });
});

test("a single kind's id never changes", () => {
  expect(keyOfId(id)).toBe("4398046547925");
});

test.each([
  ["POST", PATH],
  ["DELETE", PATH],
  ["POST", `${PATH}/restore`],
  ["GET", "/hotel/settings"],
  ["POST", "/hotel/settings"],
  ["PATCH", "/hotel/settings?currency=EUR"],
  ["DELETE", `/hotel/settings/${id}?purge=true`],
])("%s %s is not offered", async (method, path) => {
  const acme = await newTenant(stack, "acme");
  expect((await acme.send(method, path, method === "GET" ? undefined : {})).status).toBe(405);
});

test("it has children, references, actions, commands and batches", async () => {
  const acme = await newTenant(stack, "acme");
  const created = await acme.post(`${PATH}/holidays`, { name: "Easter" });
  expect(created.body).toMatchObject({ parentId: id });
  expect(await acme.read(created.headers.get("Location").replace("/api/v1", ""))).toMatchObject({ name: "Easter" });
  const lobby = await acme.create("/hotel/rooms", { name: "Lobby" });
  const notice = await acme.create("/hotel/notices", { name: "Prices", settingId: id });
  await acme.post("/batch", {
    operations: [
      { method: "PATCH", path: PATH, body: { lobbyId: lobby.id } },
      { method: "POST", path: `${PATH}/convert`, body: { currency: "NOK" } },
      { method: "POST", path: `${PATH}/close` },
    ],
  });
  expect(await acme.read(PATH, { include: "holidays,lobby" })).toMatchObject({
    ...{ currency: "NOK", season: "closed", holidayCount: 1 },
    ...{ holidays: [{ name: "Easter" }], lobby: { name: "Lobby" } },
  });
  expect(await acme.read(`/hotel/notices/${notice.id}`, { include: "setting" })).toMatchObject({ setting: { id } });
  expect((await acme.delete(`/hotel/rooms/${lobby.id}`)).status).toBe(409);
});

test("the repository and the typed client take no id", async () => {
  const acme = await newTenant(stack, "acme");
  const store = api.store(stack.env, acme.id);
  const client = createClient({ url: stack.url, token: acme.key });
  await store.repo(holiday).under(id).create({ name: "Easter" });
  for (const one of [store.repo(setting), client.hotel.setting]) {
    await one.replace({ nights: 2 });
    await one.increment({ nights: 1 });
    const { version } = await one.commands.convert({ currency: "NOK" });
    await expect(one.update({ nights: 9 }, { ifVersion: version - 1 })).rejects.toMatchObject({ status: 412 });
    expect(await one.get({ fields: ["nights", "currency"] })).toMatchObject({ nights: 3, currency: "NOK" });
    expect(await one.queries.summary()).toBe("3 NOK");
    expect((await one.history()).data).toHaveLength(version);
    expect(await one.related("holidays").count()).toBe(1);
  }
  expect(await store.batch((repo) => [repo(setting).update({ nights: 4 })])).toMatchObject([{ nights: 4 }]);
  expect(
    await client.batch(({ hotel }) => [hotel.setting.update({ nights: 5 }), hotel.setting.act("close")]),
  ).toMatchObject([{ nights: 5 }, { season: "closed" }]);
});

test("hooks, overrides and access rules apply to it", async () => {
  const acme = await newTenant(stack, "acme");
  const extended = (extension) =>
    createApi({ domains: { hotel: [room, setting, holiday] } })
      .extend(setting, extension)
      .store(stack.env, acme.id)
      .repo(setting);
  const hooked = extended({
    hooks: { beforeUpdate: ({ currency }) => ({ currency: currency.toUpperCase() }) },
    methods: (base) => ({ update: (own, changes) => base.update(own, { ...changes, nights: 7 }) }),
  });
  expect(await hooked.update({ currency: "nok" })).toMatchObject({ currency: "NOK", nights: 7 });
  const confined = createApi({ domains: { hotel: [room, setting, holiday] } }).extend(setting, {
    access: () => ({ currency: "EUR" }),
  });
  const request = new Request(`http://localhost/api/v1${PATH}`, { headers: { authorization: `Bearer ${acme.key}` } });
  expect((await confined.fetch(request, stack.env, { waitUntil() {} })).status).toBe(404);
});

test("a role, /me, the outline and OpenAPI know what it offers", async () => {
  const acme = await newTenant(stack, "acme");
  const guest = await newKey(stack, acme, undefined, { role: "guest" });
  expect([(await guest.get(PATH)).status, (await guest.patch(PATH, { nights: 2 })).status]).toEqual([200, 403]);
  expect((await acme.read("/me")).can["hotel.settings"]).toEqual([
    "get",
    "history",
    "update",
    "close",
    "convert",
    "summary",
  ]);
  expect((await acme.read("/me/outline")).kinds).toContainEqual(expect.objectContaining({ path: PATH, singleId: id }));
  const { paths } = await acme.read("/openapi.json");
  const own = Object.keys(paths).filter((path) => path.includes(PATH));
  expect(own.map((path) => path.replace(`/api/v1${PATH}`, "")).sort()).toEqual([
    "",
    "/close",
    "/convert",
    "/history",
    "/increment",
    "/summary",
  ]);
  expect(Object.keys(paths[`/api/v1${PATH}`]).sort()).toEqual(["get", "patch", "put"]);
});

test.each([
  "insert into settings (id) values (7)",
  "delete from settings",
  "update settings set deleted_at = now()",
  "update settings set deleted_with = -1",
  "update settings set id = 7",
])("the application's own SQL can't %s", async (statement) => {
  const acme = await newTenant(stack, "acme");
  const attempt = queryOnce(
    stack.workerUrl,
    `select set_config('kindred.tenant', '${keyOfId(acme.id)}', true); ${statement}`,
  );
  await expect(attempt).rejects.toThrow("Each tenant has exactly one row in settings");
});

test("tenants that plain SQL makes have their rows", async () => {
  await queryOnce(
    stack.ownerUrl,
    "insert into kindred.tenants (id, name) select n, 'Seeded' from generate_series(1, 2) n",
  );
  expect(await api.store(stack.env, encodeId("ten", "2")).repo(setting).get()).toMatchObject({ currency: "EUR" });
});

test("a tenant is exported, erased and imported with its entity", async () => {
  const acme = await newTenant(stack, "acme");
  const operator = operatorOf(stack);
  await acme.patch(PATH, { currency: "NOK", holidays: [{ name: "Easter" }] });
  const before = [await acme.read(PATH, { include: "holidays" }), await acme.list(`${PATH}/history`)];
  const file = (await operator.get(`/tenants/${acme.id}/export`)).text;
  expect((await operator.delete(`/tenants/${acme.id}`)).status).toBe(204);
  expect(await queryOnce(stack.ownerUrl, `select from settings where tenant_id = ${keyOfId(acme.id)}`)).toEqual([]);
  await operator.post("/tenants/import", file, { "content-type": "application/x-ndjson" });
  expect([await acme.read(PATH, { include: "holidays" }), await acme.list(`${PATH}/history`)]).toEqual(before);
});
