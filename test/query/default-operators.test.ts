import { createClient } from "kindred-api/client";
import { beforeEach, expect, test } from "vitest";
import { namesOf } from "../http/outcomes.ts";
import { operationAt } from "../openapi/documents.ts";
import { succeeding } from "../repository/write/outcomes.ts";
import { clientOf, newKey, newTenant } from "../support/client.ts";
import { memo } from "../support/models/memos/schema.ts";
import api from "../support/models/memos/worker.ts";
import { useStack } from "../support/stack.ts";

// In this model a bare text means `startsWith`: for a memo's title by its own choice, and otherwise by the API's.

const stack = useStack("memos");
let acme;
beforeEach(async () => {
  acme = await newTenant(stack, "acme");
  await acme.create("/desk/folders", [
    { name: "x", memos: [{ title: "a" }] },
    { name: "xy", memos: [{ title: "ab" }] },
  ]);
});

const titles = async (query = {}) => (await acme.list("/desk/memos", query)).map(({ title }) => title);
const memos = () => api.store(stack.env, acme.id).repo(memo);
const overridden = () => clientOf(`${stack.url}/decided/api/v1`, acme.key);
const FILTER = `filter=${encodeURIComponent('{"title":"a"}')}`;

test("a bare value in a read takes the default operator", async () => {
  expect([await titles({ title: "a" }), await titles({ "parent.name": "x" })]).toEqual(Array(2).fill(["a", "ab"]));
});

test.each([
  ["a parameter", () => acme.delete("/desk/memos?title=a")],
  ["a repeated parameter", () => acme.delete("/desk/memos?title=a&title=c")],
  ["a filter as JSON", () => acme.delete(`/desk/memos?${FILTER}`)],
  ["a relation to one", () => acme.delete("/desk/memos?parent.name=x")],
  ["a relation to many", () => acme.delete("/desk/folders?memos.title=a")],
  ["a batch", () => acme.post("/batch", { operations: [{ method: "DELETE", path: "/desk/memos?title=a" }] })],
  ["a parameter that an override reads with", () => overridden().delete("/desk/memos?title=a")],
  ["JSON that an override reads with", () => overridden().delete(`/desk/memos?${FILTER}`)],
  ["code", () => memos().deleteMany({ where: { title: "a" } })],
  [
    "the typed client",
    () =>
      createClient<typeof api>({ url: stack.url, token: acme.key }).desk.memos.deleteMany({ where: { title: "a" } }),
  ],
])("a bare value in a delete means equality: in %s", async (_case, remove) => {
  await remove();
  expect(await titles()).toEqual(["ab"]);
});

test("a bare value in an update means equality, and an operator can still be named", async () => {
  expect((await acme.patch("/desk/memos?title=a", { views: 1 })).body).toEqual({ count: 1 });
  expect((await acme.patch("/desk/memos?title.startsWith=a", { views: 2 })).body).toEqual({ count: 2 });
});

test("a bare value means equality in an access rule, a role's rows and a rollup", async () => {
  const ann = await newKey(stack, acme, ["desk.folders:read"]);
  await succeeding(acme.patch("/desk/folders?name=x", { owner: ann.actor }));
  await succeeding(acme.patch("/desk/folders?name=xy", { owner: `${ann.actor}ette` }));
  expect(namesOf(await ann.list("/desk/folders"))).toEqual(["x"]);

  await acme.create("/desk/labels", [{ name: "a" }, { name: "ab" }]);
  const filer = await newKey(stack, acme, undefined, { role: "filer" });
  expect(namesOf(await filer.list("/desk/labels"))).toEqual(["a"]);

  expect((await acme.list("/desk/folders")).map(({ plans }) => plans)).toEqual([1, 0]);
});

test("an upsert's key and an import's look-up match whole values", async () => {
  await acme.create("/desk/labels", { name: "ab" });
  expect((await acme.post("/desk/labels?upsert=name", { name: "a" })).status).toBe(201);
  await succeeding(acme.delete("/desk/memos?title=a"));
  expect((await acme.post("/desk/scraps/import", [{ "memo.title": "a" }])).status).toBe(422);
});

test("the OpenAPI document names the default operator only for reads", async () => {
  const document = await acme.read("/openapi.json");
  const described = ["findMany", "deleteMany"].map(
    (name) => operationAt(document, `desk.memos.${name}`).parameters.find((one) => one.name === "title")?.description,
  );
  expect(described).toEqual(["Compared with `startsWith`.", undefined]);
});
