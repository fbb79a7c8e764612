import { beforeAll, expect, test } from "vitest";
import { invalidBody, invalidQuery, refusal, writingNothing } from "../../http/outcomes.ts";
import { type Library, newLibrary } from "../../query/libraries.ts";
import { entry, tariff, voucher } from "../../support/models/library/schema.ts";
import { useStack } from "../../support/stack.ts";
import { problem } from "../stores.ts";

const stack = useStack("library");
let acme: Library;
let ids: Record<string, string>;
beforeAll(async () => {
  acme = await newLibrary(stack, "acme");
  const { id } = await acme.create("/desk/members", { card: "1" });
  ids = {
    member: id,
    tariff: (await acme.repo(tariff).grant(id, "Child")).id,
    entry: (await acme.create("/desk/entries", { text: "Opened" })).id,
    voucher: (await acme.create("/desk/vouchers", { code: "V" })).id,
  };
});

const withIds = (path) => `/desk${path.replace(/@(\w+)/g, (_, kind) => ids[kind])}`;
const READS = "GET, HEAD";

test.each([
  ["POST", "/tariffs", READS],
  ["POST", "/members/@member/tariff", READS],
  ["GET", "/tariffs/new", ""],
  ["PUT", "/tariffs/@tariff", READS],
  ["POST", "/tariffs/@tariff/revoke", ""],
  ["DELETE", "/tariffs?name=Child", READS],
  ["PATCH", "/entries/@entry", READS],
  ["DELETE", "/entries/@entry", READS],
  ["DELETE", "/entries/@entry?purge=true", READS],
  ["POST", "/entries/@entry/increment", ""],
  ["POST", "/entries/@entry/restore", ""],
  ["POST", "/entries?upsert=id", `${READS}, POST`],
  ["PATCH", "/entries?text=Opened", `${READS}, POST`],
  ["GET", "/vouchers", "POST"],
  ["GET", "/vouchers/search", ""],
  ["GET", "/vouchers/aggregate", ""],
  ["GET", "/vouchers/@voucher/history", ""],
  ["DELETE", "/vouchers?code=V", "POST"],
  ["DELETE", "/vouchers/@voucher?purge=true", `${READS}, PUT, PATCH, DELETE`],
])("%s %s is 405, alone and in a batch", async (method, path, allow) => {
  const body = ["GET", "DELETE"].includes(method) ? undefined : {};
  const { status, headers } = await writingNothing(stack, acme, () => acme.send(method, withIds(path), body));
  // Miniflare drops a header that is empty.
  expect([status, headers.get("Allow") ?? ""]).toEqual([405, allow]);
  const batched = await acme.post("/batch", { operations: [{ method, path: withIds(path), body }] });
  expect(batched.body).toMatchObject({ status: 405, index: 0 });
});

test("what is offered still works", async () => {
  expect(await acme.list("/desk/tariffs")).toMatchObject([{ name: "Child", actions: [] }]);
  expect(await acme.create("/desk/entries", [{ text: "Closed" }])).toHaveLength(1);
  expect((await acme.patch(withIds("/vouchers/@voucher"), { code: "W" })).status).toBe(200);
  expect(await acme.list("/desk/vouchers/searchByCode?code=W")).toMatchObject([{ id: ids.voucher }]);
});

test("a withheld operation is not reached by another way", async () => {
  expect(refusal(await acme.post("/desk/members", { card: "2", tariffs: [{ name: "Free" }] }))).toEqual(
    invalidBody("tariffs.0"),
  );
  expect(refusal(await acme.get(withIds("/vouchers/@voucher?asOf=2100-01-01")))).toEqual(invalidQuery("asOf"));
  const purged = await writingNothing(stack, acme, () => acme.delete(withIds("/members/@member?purge=true")));
  expect(purged.status).toBe(409);
});

test("code that ignores the types is refused too", async () => {
  await expect(acme.repo(entry).delete(ids.entry)).rejects.toMatchObject(problem(405));
  await expect(acme.repo(voucher).count()).rejects.toMatchObject(problem(405));
  await expect(acme.store.batch((repo) => [repo(entry).update(ids.entry, {})])).rejects.toMatchObject(problem(405));
});
