import * as v from "valibot";
import { beforeEach, describe, expect, test } from "vitest";
import { writingNothing } from "../../http/outcomes.ts";
import { clientOf, newTenant } from "../../support/client.ts";
import { memo } from "../../support/models/memos/schema.ts";
import { memos } from "../../support/models/memos/worker.ts";
import { useStack } from "../../support/stack.ts";
import { succeeding } from "../write/outcomes.ts";

const stack = useStack("memos");
let acme, ids;
beforeEach(async () => {
  acme = await newTenant(stack, "acme");
  const [red, blue] = await acme.create("/desk/labels", [{ name: "Red" }, { name: "Blue" }]);
  const [folder, binned, empty] = await acme.create("/desk/folders", [
    { name: "Work", memos: [{ title: "Plan", locked: true, labels: [red.id] }, { title: "Old" }] },
    { name: "Binned", memos: [{ title: "Gone" }] },
    { name: "Empty" },
  ]);
  const [plan, old] = folder.memos;
  ids = { folder: folder.id, binned: binned.id, empty: empty.id, memo: plan.id, old: old.id, blue: blue.id };
  await succeeding(acme.delete(`/desk/folders/${binned.id}`));
  await succeeding(acme.delete(`/desk/memos/${old.id}`));
});

/** A client of the API that has this variant's overrides. */
const behind = (variant) => clientOf(`${stack.url}/${variant}/api/v1`, acme.key);
const withIds = (text) => text?.replace(/@(\w+)/g, (_, name) => ids[name]);
const send = (variant, [method, path, body]) =>
  behind(variant).send(method, withIds(path), withIds(JSON.stringify(body)));

const NEW = { parentId: "@folder", title: "New" };
const REQUESTS = {
  findMany: ["GET", "/desk/memos"],
  "findMany, as an export": ["GET", "/desk/memos/export"],
  "findMany, as a relation's list": ["GET", "/desk/labels/@blue/memos"],
  "findMany, as an import's look-up": ["POST", "/desk/scraps/import", [{ "memo.title": "Plan" }]],
  "findMany, by /me/search": ["GET", "/me/search?kinds=memo&q=Plan"],
  findById: ["GET", "/desk/memos/@memo"],
  "findById, by /me/search": ["GET", "/me/search?kinds=memo&q=@memo"],
  "findById, by /entities": ["GET", "/entities/@memo"],
  findByExample: ["GET", "/desk/memos/search"],
  aggregate: ["GET", "/desk/memos/aggregate?groupBy=title"],
  finders: ["GET", "/desk/memos/searchByViews?views=0"],
  "finders, as an export": ["GET", "/desk/memos/searchByViews/export?views=0"],
  history: ["GET", "/desk/memos/@memo/history"],
  asOf: ["GET", "/desk/memos/@memo?asOf=2100-01-01"],
  changes: ["GET", "/changes?kinds=memo"],
  relations: ["GET", "/desk/folders?include=memos"],
  "relations, many to many": ["GET", "/desk/labels?include=memos"],
  "relations, as a filter": ["GET", "/desk/folders?memos.title=Plan"],
  "relations, as a count": ["GET", "/desk/folders?counts=memos"],
  "relations, as a sort": ["GET", "/desk/scraps?sort=memo.title"],
  "relations, in a write's answer": ["PATCH", "/desk/folders/@folder", { memos: { create: [] } }],
  create: ["POST", "/desk/memos", NEW],
  createMany: ["POST", "/desk/memos", [NEW]],
  "createMany, as an import": ["POST", "/desk/memos/import", [NEW]],
  upsert: ["POST", "/desk/memos?upsert=title", NEW],
  upsertMany: ["POST", "/desk/memos?upsert=title", [NEW]],
  "upsertMany, as an import": ["POST", "/desk/memos/import?upsert=title", [NEW]],
  nestedCreate: ["POST", "/desk/folders", { name: "Home", memos: [{ title: "New" }] }],
  "nestedCreate, in a list": ["PATCH", "/desk/folders/@folder", { memos: { create: [{ title: "New" }] } }],
  "nestedCreate, in an import": ["POST", "/desk/folders/import", [{ name: "Home", memos: [{ title: "New" }] }]],
  update: ["PATCH", "/desk/memos/@memo", { views: 1 }],
  replace: ["PUT", "/desk/memos/@memo", { title: "Plan" }],
  increment: ["POST", "/desk/memos/@memo/increment", { views: 1 }],
  act: ["POST", "/desk/memos/@memo/finish"],
  updateMany: ["PATCH", "/desk/memos?id=@memo", { views: 1 }],
  nestedUpdate: ["PATCH", "/desk/folders/@folder", { memos: { update: [{ id: "@memo", views: 1 }] } }],
  deleteMany: ["DELETE", "/desk/memos?id=@memo"],
  "deleteMany, in a batch": ["POST", "/batch", { operations: [{ method: "DELETE", path: "/desk/memos?id=@memo" }] }],
  purge: ["DELETE", "/desk/memos/@memo?purge=true"],
  nestedDelete: ["PATCH", "/desk/folders/@folder", { memos: { delete: ["@memo"] } }],
  "nestedDelete, by prune": ["PATCH", "/desk/folders/@folder?prune=memos", { memos: [] }],
  cascadeDelete: ["DELETE", "/desk/folders/@folder"],
  "cascadeDelete, by a filter": ["DELETE", "/desk/folders?name=Work"],
  cascadePurge: ["DELETE", "/desk/folders/@folder?purge=true"],
  restore: ["POST", "/desk/memos/@old/restore"],
  cascadeRestore: ["POST", "/desk/folders/@binned/restore"],
};

const READS = "findByExample aggregate finders history asOf changes relations";
const WRITES_THAT_READ = "upsert upsertMany update replace increment act updateMany deleteMany restore";
const WITHHELD = {
  findMany: `findById ${READS} ${WRITES_THAT_READ}`,
  findById: `findMany ${READS} ${WRITES_THAT_READ}`,
  history: "asOf changes",
  create: "createMany upsert upsertMany nestedCreate",
  createMany: "create upsert upsertMany nestedCreate",
  update: "replace increment act updateMany upsert upsertMany nestedUpdate",
  act: "",
  delete: "deleteMany purge nestedDelete cascadeDelete cascadePurge",
  purge: "cascadePurge",
  restore: "cascadeRestore",
};

const outlineOf = async (variant) =>
  (await behind(variant).read("/openapi.json"))["x-kindred"].kinds.find(({ name }) => name === "memo");

describe.each(Object.entries(WITHHELD))("an override of %s", (overridden, words) => {
  const ways = words.split(" ").filter(Boolean);

  test("withholds every way round it, with a message that names the fix, as the outline says", async () => {
    for (const [name, request] of Object.entries(REQUESTS)) {
      const [way] = name.split(",");
      if (!ways.includes(way)) continue;
      const { status, text } = await writingNothing(stack, acme, () => send(overridden, request));
      expect([403, 405], `${name}: ${text}`).toContain(status);
      expect(text, name).toContain(`override of \\"${overridden}\\"`);
      expect(text, name).toMatch(new RegExp(`allowBypass: . ${overridden}: ...(${way}|findById)`));
    }
    const { withheld, methods } = await outlineOf(overridden);
    expect(withheld).toEqual(Object.fromEntries(ways.map((way) => [way, overridden])));
    expect(methods.filter((method) => ways.includes(method))).toEqual([]);
    expect(methods).toContain(overridden);
  });
});

test.each(Object.entries(REQUESTS))("%s works behind an override that it doesn't bypass", async (_name, request) => {
  const { status, text } = await send("act", request);
  expect(status, text).toBeLessThan(300);
});

test("a search of every kind goes through an override of findMany, and leaves out a kind whose list is withheld", async () => {
  const found = async (variant) => (await behind(variant).read("/me/search", { q: "plan" })).data.map(({ id }) => id);
  expect([await found("findMany"), await found("findById")]).toEqual([[ids.memo], []]);
});

test.each(["findMany", "findById"])("an entity's rights are told through an override of %s", async (variant) => {
  const { data } = await behind(variant).read("/me/rights", { id: ids.memo });
  expect(data).toMatchObject([{ id: ids.memo, updatable: false }]);
});

test("a locked memo can't be deleted by its id, and a delete by filter is not a method of the collection", async () => {
  expect((await send("delete", ["DELETE", "/desk/memos/@memo"])).status).toBe(409);
  const { status, headers } = await send("delete", REQUESTS.deleteMany);
  expect([status, headers.get("allow")]).toEqual([405, "GET, HEAD, POST, PATCH"]);
});

test("a parent with no such descendants can be deleted, and a list that is sent back unchanged is accepted", async () => {
  await succeeding(send("delete", ["DELETE", "/desk/folders/@empty"]));
  const read = await acme.read(`/desk/folders/${ids.folder}`, { include: "memos" });
  for (const variant of ["delete", "update", "create"])
    await succeeding(behind(variant).patch(`/desk/folders/${ids.folder}?prune=memos`, { memos: read.memos }));
});

test("an override of a link's methods guards the list of links", async () => {
  for (const labels of [{ add: ["@blue"] }, []]) {
    const request = ["PATCH", "/desk/memos/@memo?prune=labels", { labels }];
    expect((await writingNothing(stack, acme, () => send("links", request))).body.detail).toMatch(/for memoLabels/);
  }
  expect((await send("links", ["POST", "/desk/memos", { ...NEW, labels: ["@blue"] }])).status).toBe(403);
});

test("an override of purge guards the delete of a kind whose deletion is hard", async () => {
  const { id } = await acme.create("/desk/scraps", {});
  expect((await behind("hard").delete(`/desk/scraps/${id}`)).status).toBe(405);
  expect((await behind("hard").delete(`/desk/scraps/${id}?purge=true`)).status).toBe(204);
});

test("the whole feed leaves out a kind whose reads are overridden", async () => {
  const kinds = (await behind("findMany").list("/changes")).map(({ kind }) => kind);
  expect([kinds.includes("folder"), kinds.includes("memo")]).toEqual([true, false]);
});

test("the application opens a way by overriding it too, or by allowing it", async () => {
  expect((await send("decided", REQUESTS.deleteMany)).body.detail).toBe("The memo is locked.");
  expect((await send("decided", REQUESTS.purge)).status).toBe(405);
  expect((await send("decided", REQUESTS.cascadeDelete)).status).toBe(204);
});

test("another extension's overrides open nothing, and lead round nothing", async () => {
  expect((await send("wrapped", REQUESTS.deleteMany)).status).toBe(405);
  expect((await send("wrapped", REQUESTS.nestedDelete)).status).toBe(403);
});

test("the application's own code may take every way", async () => {
  const api = memos().extend(memo, { methods: () => ({ delete: async () => {} }) });
  expect(
    await api
      .store(stack.env, acme.id)
      .repo(memo)
      .deleteMany({ where: { id: ids.memo } }),
  ).toBe(1);
});

test("/me, an entity's actions and the OpenAPI document leave out what is withheld", async () => {
  const can = async (variant) => (await behind(variant).read("/me")).can["desk.memos"];
  expect(await can("findMany")).toEqual(["list", "create", "delete", "purge", "createInAnyState"]);
  expect(await can("delete")).not.toContain("purge");
  expect(await can("update")).not.toContain("finish");
  expect((await behind("update").read(`/desk/memos/${ids.memo}`)).actions).toEqual([]);

  const { paths, tags, components } = await behind("delete").read("/openapi.json");
  expect(Object.keys(paths["/api/v1/desk/memos"]).sort()).toEqual(["get", "patch", "post"]);
  expect(JSON.stringify(paths["/api/v1/desk/memos/{id}"].delete.parameters)).not.toContain("purge");
  expect(tags.find(({ name }) => name === "desk.memos").description).toContain("cascadeDelete");
  const [, changes] = components.schemas["desk.folder.patch"].properties.memos.anyOf;
  expect(Object.keys(changes.properties)).toEqual(["create", "update"]);
  const history = (await behind("history").read("/openapi.json")).paths["/api/v1/desk/memos/{id}"];
  expect(JSON.stringify(history.get.parameters)).not.toContain("asOf");
});

test.each([
  ...["search", "timeZone", "counts", "lists", "format"].map((name) => [
    { finders: { searchByName: { params: { [name]: v.string() }, where: () => ({}) } } },
    new RegExp(`has a parameter "${name}"`),
  ]),
  [{ allowBypass: { delete: "all" } }, /has the methods/],
  [{ methods: () => ({}), allowBypass: { remove: "all" } }, /remove/],
  [{ methods: () => ({}), allowBypass: { delete: ["cascade"] } }, /cascadeDelete/],
  [{ methods: () => ({}), allowBypass: { delete: true } }, /"all"/],
  [{ methods: () => ({}), isolation: { delete: "strict" } }, /serializable/],
])("a wrong declaration fails at start-up (%#)", (extension, message) => {
  expect(() => memos().extend(memo, extension as never)).toThrow(message);
});
