import { beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { queryOnce } from "../../../src/local/postgres/query.ts";
import { keyOf, unusedId, writingNothing } from "../../http/outcomes.ts";
import { clientOf, newKey, newTenant } from "../../support/client.ts";
import { memo } from "../../support/models/memos/schema.ts";
import api from "../../support/models/memos/worker.ts";
import { useStack } from "../../support/stack.ts";
import { succeeding } from "./outcomes.ts";

const stack = useStack("memos");
let acme, ann, ids;
beforeEach(async () => {
  acme = await newTenant(stack, "acme");
  ann = await newKey(stack, acme, ["desk:write"]);
  const folder = await acme.create("/desk/folders", { name: "Work", owner: ann.actor, memos: [{ title: "Secret" }] });
  ids = { folder: folder.id, memo: folder.memos[0].id };
});

const KEY = { "idempotency-key": "7f3a" };
const withIds = (text) => text?.replace(/@(\w+)/g, (_, name) => ids[name]);
const inBatch = (...operations) => ["POST", "/batch", { operations }];
const sender =
  (client, [method, path, body], mount = "") =>
  () =>
    clientOf(`${stack.url}${mount}/api/v1`, client.key).send(method, withIds(path), withIds(JSON.stringify(body)), KEY);

const inTenant = (text) => queryOnce(stack.ownerUrl, `${text} where tenant_id = $1`, [keyOf(acme.id)]);
const keptText = async () => JSON.stringify(await inTenant("select rows, results from kindred.idempotency"));
/** An earlier release kept the same answers, and no list of their entities. */
const asEarlierReleaseKeptIt = () => inTenant("update kindred.idempotency set entities = default");

async function expectNoAnswer(send) {
  const { status, text, headers } = await writingNothing(stack, acme, send);
  expect([status, headers.get("idempotent-replayed")], text).toEqual([404, "true"]);
  expect(text).not.toContain("Secret");
}

const purgeMemo = () => succeeding(acme.delete(`/desk/memos/${ids.memo}?purge=true`));
const PATCH = ["PATCH", "/desk/memos/@memo", { views: 1 }];

describe.each([
  ["an update", PATCH, ""],
  ["an update through an override", PATCH, "/update"],
  ["a list that the write didn't change", ["PATCH", "/desk/folders/@folder", { memos: { create: [] } }], ""],
  ["an upsert of an array", ["POST", "/desk/memos?upsert=title", [{ title: "Secret" }]], ""],
  ["a batch's read", inBatch({ method: "GET", path: "/desk/folders?include=memos" }), ""],
  ["a batch's history", inBatch({ method: "GET", path: "/desk/memos/@memo/history" }), ""],
])("the kept answer of %s", (name, request, mount) => {
  test("is erased by a purge, and the key stays spent", async () => {
    const send = sender(acme, request, mount);
    await succeeding(send());
    expect(await keptText()).toContain("Secret");
    await purgeMemo();
    expect(await keptText()).not.toContain("Secret");
    await expectNoAnswer(send);
  });

  test("outlives the purge of another entity", async () => {
    const other = await acme.create("/desk/folders", { name: "Other" });
    const send = sender(acme, name.includes("read") ? inBatch({ method: "GET", path: "/desk/memos" }) : request, mount);
    const first = await send();
    await succeeding(acme.delete(`/desk/folders/${other.id}?purge=true`));
    expect((await send()).text).toBe(first.text);
  });

  test("is not replayed while the entity is hidden from the caller", async () => {
    const send = sender(ann, request, mount);
    const first = await succeeding(send());
    await succeeding(acme.patch(`/desk/folders/${ids.folder}`, { owner: "bob" }));
    await expectNoAnswer(send);
    await succeeding(acme.patch(`/desk/folders/${ids.folder}`, { owner: ann.actor }));
    expect(await succeeding(send())).toEqual(first);
  });
});

test.each(["", "/update"])("an answer that an earlier release kept is replayed, and erased (%#)", async (mount) => {
  const send = sender(acme, PATCH, mount);
  const first = await send();
  await asEarlierReleaseKeptIt();
  await succeeding(acme.delete(`/desk/scraps/${(await acme.create("/desk/scraps", {})).id}`));
  expect((await send()).text).toBe(first.text);
  await purgeMemo();
  expect(await keptText()).not.toContain("Secret");
  await expectNoAnswer(send);
});

test.each([
  ["the purge of an ancestor", () => acme.delete(`/desk/folders/${ids.folder}?purge=true`)],
  ["retention", () => acme.delete(`/desk/memos/${ids.memo}`).then(() => api.scheduled({}, stack.env))],
])("%s erases a kept answer", async (_case, erase) => {
  const send = sender(acme, PATCH);
  await succeeding(send());
  await erase();
  expect(await keptText()).not.toContain("Secret");
  await expectNoAnswer(send);
});

test("a hard delete erases the answer of the create, which is not made again", async () => {
  const send = sender(acme, ["POST", "/desk/scraps", { name: "Secret" }]);
  await succeeding(acme.delete(`/desk/scraps/${(await succeeding(send())).id}`));
  expect(await keptText()).not.toContain("Secret");
  await expectNoAnswer(send);
});

test.each([
  ["an aggregate", [{ method: "GET", path: "/desk/memos/aggregate?groupBy=title" }], purgeMemo],
  ...[
    { method: "GET", path: "/desk/memos/@memo" },
    { method: "PATCH", path: "/desk/memos/@memo", body: {} },
  ].map((showing) => [
    `a ${showing.method} of what it then purges`,
    [showing, { method: "DELETE", path: "/desk/memos/@memo?purge=true" }],
    () => {},
  ]),
])("a batch with %s keeps no purged value", async (_case, operations, purge) => {
  const send = sender(acme, inBatch(...operations));
  await succeeding(send());
  await purge();
  expect(await keptText()).not.toContain("Secret");
  await expectNoAnswer(send);
});

test("a batch's read is not replayed to a caller who has lost the scope for it", async () => {
  const [, path, body] = inBatch({ method: "GET", path: "/desk/memos/aggregate?groupBy=title" });
  await succeeding(ann.post(path, body, KEY));
  await inTenant("update kindred.api_keys set scopes = '{desk.labels:write}'");
  const elsewhere = clientOf(`${(await stack.startWorker()).url}/api/v1`, ann.key);
  await expectNoAnswer(() => elsewhere.post(path, body, KEY));
});

test("a JSON value that looks like an entity doesn't stop a replay", async () => {
  const send = sender(acme, ["PATCH", "/desk/memos/@memo", { data: { id: unusedId("mmo") } }], "/update");
  const first = await send();
  expect((await send()).text).toBe(first.text);
});

test.each([
  ["a write", (repo) => [repo(memo).update(ids.memo, { pin: "1234" })]],
  ["a read", (repo) => [repo(memo).update(ids.memo, { pin: "1234" }), repo(memo).findById(ids.memo)]],
])("a replayed batch with %s gives hidden fields to code", async (_case, describe) => {
  const run = () => api.store(stack.env, acme.id).batch(describe, { idempotencyKey: "7f3a" });
  await run();
  expect((await run()).map(({ pin, version }) => `${pin} ${version}`).at(-1)).toBe("1234 2");
});

test("a write whose reply is lost, and whose repeats are refused, has an unknown outcome", async () => {
  let endRefusal = () => {};
  const restore = stack.gateway.intercept(async (_request, proceed) => {
    await proceed();
    restore();
    endRefusal = stack.gateway.refuse("quota");
    return "drop";
  });
  onTestFinished(() => endRefusal());
  const send = sender(acme, PATCH);
  expect((await send()).body.code).toBe("outcome_unknown");
  endRefusal();
  expect((await send()).body).toMatchObject({ views: 1, version: 2 });
});
