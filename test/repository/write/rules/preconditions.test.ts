import { beforeEach, expect, test } from "vitest";
import { queryOnce } from "../../../../src/local/postgres/query.ts";
import { keyOf, NOT_FOUND, refusal, unusedId } from "../../../http/outcomes.ts";
import { newKey, newTenant } from "../../../support/client.ts";
import { useStack } from "../../../support/stack.ts";
import { atOnce, conflict, PRECONDITION_FAILED, refused, succeeding, tally } from "../outcomes.ts";

const stack = useStack();
let acme, order, at;
beforeEach(async () => {
  acme = await newTenant(stack, "acme");
  const customer = await acme.create("/sales/customers", { code: "A", name: "Alfreds" });
  order = await acme.create("/sales/orders", { name: "Tea", customerId: customer.id });
  at = `/sales/orders/${order.id}`;
  for (const notes of ["Second", "Third"]) await succeeding(acme.patch(at, { notes }));
});

const ifMatch = (tag) => ({ "if-match": tag });
const tagOf = (response) => response.headers.get("etag");
const versionOf = (response) => tagOf(response)?.replace(/-\w+/, "") ?? null;

test.each([
  ["PUT", "", { name: "Rice" }, '"4"'],
  ["PATCH", "", { name: "Rice" }, '"4"'],
  ["POST", "/increment", { freight: 1 }, '"4"'],
  ["POST", "/place", undefined, '"4"'],
  ["DELETE", "", undefined, null],
  ["DELETE", "?purge=true", undefined, null],
])("If-Match and If-None-Match guard %s /orders/{id}%s", async (method, ending, body, next) => {
  const send = (tag) => acme.send(method, `${at}${ending}`, body, ifMatch(tag));
  expect(await refused(stack, acme, () => send('"2"'))).toEqual(PRECONDITION_FAILED);
  const ifNew = () => acme.send(method, `${at}${ending}`, body, { "if-none-match": "*" });
  expect(await refused(stack, acme, ifNew)).toEqual(PRECONDITION_FAILED);
  const response = await send('"3"');
  expect([response.status, versionOf(response)]).toEqual([next ? 200 : 204, next]);
});

test("If-Match guards a restore", async () => {
  await succeeding(acme.delete(at));
  expect(await refused(stack, acme, () => acme.post(`${at}/restore`, undefined, ifMatch('"3"')))).toEqual(
    PRECONDITION_FAILED,
  );
  const tag = tagOf(await acme.get(at, { deleted: "only" }));
  expect(versionOf(await acme.post(`${at}/restore`, undefined, ifMatch(tag)))).toBe('"5"');
});

test.each([
  ['W/"3"', 200],
  ['W/"2"', 412],
  ['"1", "3"', 200],
  ["*", 200],
  ['"4"', 412],
  ['"tea"', 412],
  ['"99999999999999999999"', 412],
])("at version 3, If-Match: %s is answered with %d", async (tag, status) => {
  expect((await acme.patch(at, { name: "Rice" }, ifMatch(tag))).status).toBe(status);
});

test("If-Match on a missing entity is 404, and on a collection 412", async () => {
  expect(refusal(await acme.patch(`/sales/orders/${unusedId("ord")}`, {}, ifMatch('"1"')))).toEqual(NOT_FOUND);
  for (const [method, path, body] of [
    ["POST", "/sales/orders?upsert=id", { id: order.id }],
    ["PATCH", "/sales/orders?name=Tea", { name: "Rice" }],
    ["DELETE", "/sales/orders?name=Tea"],
    ["POST", "/batch", { operations: [{ method: "DELETE", path: at }] }],
  ]) {
    for (const headers of [ifMatch('"3"'), { "if-none-match": "*" }])
      expect(await refused(stack, acme, () => acme.send(method, path, body, headers))).toEqual(PRECONDITION_FAILED);
  }
});

test("If-None-Match on a write is 404 for a missing entity, and takes no tag", async () => {
  const put = (path, tag) => acme.put(path, { name: "Rice" }, { "if-none-match": tag });
  expect(refusal(await put(`/sales/orders/${unusedId("ord")}`, "*"))).toEqual(NOT_FOUND);
  expect(await refused(stack, acme, () => put(at, '"3"'))).toMatchObject({ status: 400, code: "malformed_request" });
});

test.each([
  ["PUT", () => at],
  ["PATCH", () => at],
  ["PATCH", () => "/sales/orders?name=Tea"],
  ["POST", () => "/sales/orders?upsert=id"],
])("a stale version in the body of a %s is 409 (%#)", async (method, path) => {
  const send = (version) => acme.send(method, path(), { id: order.id, name: "Rice", version });
  expect(await refused(stack, acme, () => send(2))).toEqual(conflict("stale_version", "version"));
  expect((await send(3)).status).toBe(200);
});

test("of writes at once from the same version, one wins", async () => {
  expect(tally(await atOnce(2, (turn) => acme.patch(at, { freight: turn }, ifMatch('"3"'))))).toEqual({
    200: 1,
    412: 1,
  });
  expect(tally(await atOnce(8, (turn) => acme.patch(at, { freight: turn, version: 4 })))).toEqual({ 200: 1, 409: 7 });
  expect((await acme.read(at)).version).toBe(5);
});

test.each([{}, { fields: "name" }])("a GET with %j is 304 until the entity changes", async (query) => {
  const get = (tag) => acme.get(at, query, { "if-none-match": tag });
  const first = tagOf(await get('"0"'));
  for (const tag of [first, `W/${first}`, `"1", ${first}`, "*"]) {
    const response = await get(tag);
    expect([response.status, response.text, tagOf(response)]).toEqual([304, "", first]);
  }
  await succeeding(acme.patch(at, { name: "Rice" }));
  const changed = await get(first);
  expect([changed.body.name, versionOf(changed), "version" in changed.body]).toEqual(["Rice", '"4"', !query.fields]);
});

test("callers who are shown different fields get different tags, in answers that vary by caller", async () => {
  const clerk = await newKey(stack, acme, undefined, { role: "clerk" });
  const path = `/sales/customers/${order.customerId}`;
  const owners = await acme.get(path);
  const clerks = await clerk.get(path, undefined, { "if-none-match": tagOf(owners) });
  expect([clerks.status, "email" in clerks.body, "email" in owners.body]).toEqual([200, false, true]);
  const unchanged = await acme.get(path, undefined, { "if-none-match": tagOf(owners) });
  for (const { headers } of [clerks, unchanged, await acme.get("/sales/orders"), await acme.get("/nothing")])
    expect(headers.get("vary")).toBe("Authorization, Kindred-Tenant");
});

test("a value that a migration gave a row moves no version, but moves the tag", async () => {
  const tag = tagOf(await acme.get(at));
  await queryOnce(
    stack.ownerUrl,
    `alter table orders disable trigger user; update orders set ship_country = 'Peru' where id = ${keyOf(order.id)};
     alter table orders enable trigger user`,
  );
  const { body } = await acme.get(at, undefined, { "if-none-match": tag });
  expect(body).toMatchObject({ version: 3, shipCountry: "Peru" });
});

test("with include, the tag moves whenever something included does, and still serves for If-Match", async () => {
  const get = (tag) => acme.get(at, { include: "customer,items.packages" }, { "if-none-match": tag });
  const item = `/sales/items/${(await acme.create(`${at}/items`, { name: "Chai" })).id}`;
  let tag = tagOf(await get('"3"'));
  for (const change of [
    () => acme.patch(item, { quantity: 2 }),
    () => acme.post(`${item}/packages`, { label: "Tin" }),
    () => acme.patch(`/sales/customers/${order.customerId}`, { name: "Alfred" }),
    () => acme.delete(item),
  ]) {
    expect((await get(tag)).status).toBe(304);
    await succeeding(change());
    const response = await get(tag);
    expect(response.status).toBe(200);
    tag = tagOf(response);
  }
  expect((await acme.patch(at, { name: "Rice" }, ifMatch(tag))).status).toBe(200);
  expect((await acme.patch(at, { name: "Salt" }, ifMatch(tag))).status).toBe(412);
});
