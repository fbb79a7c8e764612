import { beforeEach, describe, expect, test } from "vitest";
import { writingNothing } from "../http/outcomes.ts";
import { atOnce, tally } from "../repository/write/outcomes.ts";
import { newTenant } from "../support/client.ts";
import { account, bottle, crate } from "../support/models/crossroads/schema.ts";
import api from "../support/models/crossroads/worker.ts";
import { useStack } from "../support/stack.ts";

const stack = useStack("crossroads");
let acme, id, path;
beforeEach(async () => {
  acme = await newTenant(stack, "acme");
  ({ id } = await acme.create("/all/accounts", { code: "A" }));
  path = `/all/accounts/${id}`;
});

describe.each([{}, { "Idempotency-Key": "7f3a" }])("an override, with the headers %j,", (headers) => {
  test("may call base inside a transaction of its own", async () => {
    expect((await acme.patch(path, { note: "inside" }, headers)).body).toMatchObject({ note: "inside", version: 2 });
  });

  test("gets the isolation that is declared for it", async () => {
    const { body } = await acme.patch(path, { note: "strict" }, headers);
    expect(body).toMatchObject({ note: "serializable", version: 2 });
  });

  test("may read the feed", async () => {
    expect((await acme.patch(path, { note: "counted" }, headers)).body.note).toBe("1");
  });

  test("leaves nothing if it throws after a write", async () => {
    expect((await writingNothing(stack, acme, () => acme.patch(path, { note: "regretted" }, headers))).status).toBe(
      403,
    );
  });
});

test("duplicates of a serializable override are made once", async () => {
  const send = () => acme.patch(path, { note: "strict" }, { "Idempotency-Key": "7f3a" });
  expect(tally(await atOnce(3, send))).toEqual({ 200: 3 });
  expect((await acme.read(path)).version).toBe(2);
});

test("inside a transaction, overrides that open their own take turns", async () => {
  const store = api.store(stack.env, acme.id);
  const outcomes = await store.transaction(
    (tx) => {
      const accounts = tx.repo(account);
      return Promise.allSettled([
        accounts.update(id, { note: "inside", code: 7 }),
        accounts.update(id, { note: "inside" }),
      ]);
    },
    { isolation: "serializable" },
  );
  expect(outcomes.map(({ status }) => status)).toEqual(["rejected", "fulfilled"]);
  expect(await acme.read(path)).toMatchObject({ note: "inside", version: 2 });
});

test("a batch's ref names the entity that a create override answered with", async () => {
  const operations = [
    { method: "POST", path: "/all/accounts", body: { code: "A" }, ref: "old" },
    { method: "POST", path: "/all/accounts", body: { code: "B" }, ref: "new" },
    { method: "PATCH", path: "/all/accounts/$old", body: { note: "Found" } },
    { method: "PATCH", path: "/all/accounts/$new", body: { note: "Made" } },
  ];
  expect((await acme.post("/batch", { operations })).status).toBe(200);
  expect(await acme.list("/all/accounts")).toMatchObject([{ note: "Made" }, { id, note: "Found" }]);
});

test("so does the id of a create in a batch from code", async () => {
  const [, made, changed, inside] = await api.store(stack.env, acme.id).batch((repo) => {
    const [found, fresh] = [repo(account).create({ code: "A" }), repo(crate).create({})];
    return [found, fresh, repo(account).update(found.id, { note: "Found" }), repo(bottle).under(fresh.id).create({})];
  });
  expect([changed.id, changed.note, inside.parentId]).toEqual([id, "Found", made.id]);
});
