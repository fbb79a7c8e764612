import { sql } from "drizzle-orm";
import { beforeEach, describe, expect, test } from "vitest";
import { namesOf, writingNothing } from "../../http/outcomes.ts";
import { newTenant } from "../../support/client.ts";
import { folder, label } from "../../support/models/memos/schema.ts";
import api from "../../support/models/memos/worker.ts";
import { useStack } from "../../support/stack.ts";

const stack = useStack("memos");
let acme, store, labels;
beforeEach(async () => {
  acme = await newTenant(stack, "acme");
  store = api.store(stack.env, acme.id);
  labels = store.repo(label);
});

const stored = async () => namesOf(await acme.list("/desk/labels"));

describe("the outer store, used inside a transaction,", () => {
  test("joins it, in the Worker", async () => {
    const { id } = await acme.create("/desk/folders", { name: "Work" });
    expect((await writingNothing(stack, acme, () => acme.post("/careless", { id, fails: true }))).status).toBe(409);
    expect((await acme.post("/careless", { id })).body).toMatchObject({ name: "Inside", owner: "outer store" });
    expect(await stored()).toEqual(["Nested"]);
  });

  test("is rolled back with it, while a call that only runs at the same time is not", async () => {
    const [begun, written] = [Promise.withResolvers<void>(), Promise.withResolvers<void>()];
    const failing = store.transaction(async () => {
      await labels.create({ name: "Inside" });
      begun.resolve();
      await written.promise;
      throw new Error("It failed.");
    });
    await begun.promise;
    await labels.create({ name: "Beside" });
    written.resolve();
    await expect(failing).rejects.toThrow("It failed.");
    expect(await stored()).toEqual(["Beside"]);
  });

  test("is on its own again once the transaction has ended", async () => {
    const ended = Promise.withResolvers<void>();
    const { later } = await store.transaction(async () => ({
      later: ended.promise.then(() => labels.create({ name: "Later" })),
    }));
    ended.resolve();
    await later;
    expect(await stored()).toEqual(["Later"]);
  });

  test("still reads the feed", async () => {
    await labels.create({ name: "Red" });
    expect((await store.transaction(() => store.changes())).data).toHaveLength(1);
  });
});

describe("an application's method", () => {
  test("writes all or nothing", async () => {
    await expect(labels.createBoth("Red", "Red")).rejects.toMatchObject({ code: "duplicate" });
    expect(await labels.createBoth("Green", "Blue")).toMatchObject({ name: "Blue" });
    expect(await stored()).toEqual(["Green", "Blue"]);
  });

  test("is run again after a deadlock", async () => {
    const attempts = { count: 0 };
    await labels.createAfterDeadlock("Red", attempts);
    expect([attempts.count, await stored()]).toEqual([2, ["Red"]]);
  });

  test("opens no transaction if it only reads, and need not be async", async () => {
    const before = stack.gateway.roundTrips;
    expect([await labels.howMany(), labels.greeting()]).toEqual([0, "Hello"]);
    expect(stack.gateway.roundTrips - before).toBe(1);
  });

  test("gets the isolation of a transaction that it begins with", async () => {
    const [row] = await labels.inSerializable(() => store.db.execute(sql`show transaction_isolation`));
    expect(row).toEqual({ transaction_isolation: "serializable" });
  });

  test("that asks for a stricter isolation after a write is told how to declare it", async () => {
    await expect(labels.createStrictly("Red")).rejects.toThrow('isolation: { nameOfTheMethod: "serializable" }');
    expect(await stored()).toEqual([]);
  });
});

test.each(["public.folders", '"public" . "folders"'])("query() refuses the table %s", async (name) => {
  await expect(store.repo(folder).query(sql`select * from ${sql.raw(name)}`)).rejects.toThrow("write folders in place");
});
