import { beforeAll, beforeEach, describe, expect, test } from "vitest";
import { duplicate, invalidBody, NOT_FOUND, namesOf, refusal, unusedId, writingNothing } from "../../http/outcomes.ts";
import { useStack } from "../../support/stack.ts";
import { openDesk, SECRET } from "./desk.ts";
import { ask } from "./sales.ts";

const stack = useStack("guarded");
let boss;
let ann;
let bob;
let own;
let bobs;
let confidential;
const open = async () => {
  ({ boss, ann, bob, own, bobs, confidential } = await openDesk(stack));
};

describe("reading", () => {
  beforeAll(open);

  test.each([
    ["/desk/projects?deleted=include", ["Open project"]],
    ["/desk/contacts", ["Open contact"]],
    ["/desk/tasks", ["Open task"]],
    ["/desk/remarks", ["Open remark"]],
    ["/desk/projects/{project}/remarks", ["Open remark"]],
    ["/desk/projects?q=project", ["Open project"]],
    ["/desk/projects/search?name=project&match=contains", ["Open project"]],
    ['/desk/projects?filter={"or":[{"budget":1},{"budget":100}]}', ["Open project"]],
    ["/desk/projects?tasks.name=Secret plan", []],
    ["/desk/projects?tasks.remarks.name=Secret aside", []],
    ["/desk/projects/searchByTask?name=Secret plan", []],
    ["/desk/invoices?project.budget=100", []],
  ])("%s gives Ann %j, and the boss more", async (path, names) => {
    const counted = `GET ${path}${path.includes("?") ? "&" : "?"}count=true`;
    const { data, total } = (await ask(ann, own, counted)).body;
    expect([namesOf(data), total]).toEqual([names, names.length]);
    expect((await ask(boss, own, counted)).body.total).toBeGreaterThan(total);
  });

  test("includes, sorts and aggregates treat a hidden row as absent", async () => {
    const invoices = await ann.get("/desk/invoices", { include: "project.tasks.remarks", sort: "-project.budget" });
    expect(invoices.body.data).toMatchObject([
      { id: own.invoice, project: { tasks: [{ id: own.task, remarks: [{ id: own.remark }] }] } },
      { id: bobs.invoice, project: null },
    ]);
    expect(invoices.text).not.toContain(SECRET);
    expect(await ann.list("/desk/projects/aggregate", { sum: "budget" })).toMatchObject([{ sum: { budget: "1" } }]);
    const groups = await ann.list("/desk/invoices/aggregate", { groupBy: "project.name" });
    expect(groups.flatMap(({ group }) => Object.values(group))).toEqual(["Open project", null]);
  });

  test.each([
    ["GET /desk/{plural}/{id}"],
    ["GET /desk/{plural}/{id}/history"],
    ["GET /desk/{plural}/{id}?asOf=2100-01-01T00:00:00Z"],
    ["GET /entities/{id}"],
    ["PUT /desk/{plural}/{id}", { name: "Mine" }],
    ["PATCH /desk/{plural}/{id}", { name: "Mine", version: 9 }],
    ["DELETE /desk/{plural}/{id}"],
    ["DELETE /desk/{plural}/{id}?purge=true"],
    ["POST /desk/{plural}/{id}/restore"],
    ["POST /batch", { operations: [{ method: "DELETE", path: "/desk/{plural}/{id}" }] }],
  ])("%s doesn't find a hidden entity, nor what descends from one", async (request, body) => {
    const { invoice: _, ...hidden } = bobs;
    await writingNothing(stack, boss, async () => {
      for (const [kind, id] of [...Object.entries(hidden), ...Object.entries(confidential)]) {
        expect(refusal(await ask(ann, { plural: `${kind}s`, id }, request, body)), kind).toEqual(NOT_FOUND);
      }
    });
  });

  test("c.var.repo is the caller's, while store.db and api.store() have the whole tenant", async () => {
    expect(await ann.read("/counts")).toEqual({ repo: 1, db: 2, trusted: 2 });
  });
});

describe("writing", () => {
  beforeEach(open);
  const refused = async (request, body, ids = own) =>
    refusal(await writingNothing(stack, boss, () => ask(ann, { ...ids, ann: ann.actor }, request, body)));

  test("a write whose result the caller could not see is refused", async () => {
    const handOver = { method: "PATCH", path: "/desk/projects/{project}", body: { owner: "someone" } };
    for (const [request, body] of [
      ["POST /desk/projects", { name: "Gift", owner: "someone" }],
      ["POST /desk/projects", [{ name: "Mine", owner: "{ann}" }, { name: "Nobody's" }]],
      ["POST /desk/projects", { name: "Mine", owner: "{ann}", tasks: [{ name: "Plot", confidential: true }] }],
      ["POST /desk/projects?upsert=code", { code: "Open", name: "Gift", owner: "someone" }],
      ["POST /desk/projects?upsert=code", [{ code: "Open", owner: "someone" }]],
      ["PUT /desk/projects/{project}", { name: "Nobody's" }],
      ["PATCH /desk/projects/{project}", { owner: "someone" }],
      ["PATCH /desk/projects?budget=1", { owner: "someone" }],
      ["PATCH /desk/tasks/{task}", { confidential: true }],
      ["POST /batch", { operations: [handOver] }],
    ]) {
      expect(await refused(request, body), JSON.stringify([request, body])).toMatchObject({ status: 403 });
    }
  });

  test("a hidden row is referred to no better than a missing one", async () => {
    for (const ids of [bobs, { contact: unusedId("con"), project: unusedId("prj"), task: unusedId("tsk") }]) {
      for (const [request, body, expected] of [
        ["POST /desk/invoices", { name: "A", projectId: "{project}" }, invalidBody("projectId")],
        ["POST /desk/invoices", [{ name: "A" }, { name: "B", projectId: "{project}" }], invalidBody("1.projectId")],
        [`PATCH /desk/projects/${own.project}`, { contactId: "{contact}" }, invalidBody("contactId")],
        ["PATCH /desk/projects?budget=1", { contactId: "{contact}" }, invalidBody("contactId")],
        ["POST /desk/projects?upsert=code", [{ code: "Open", contactId: "{contact}" }], invalidBody("0.contactId")],
        ["POST /desk/remarks", { name: "A", parentId: "{task}" }, invalidBody("parentId")],
        ["POST /desk/projects/{project}/tasks", { name: "A" }, NOT_FOUND],
        ["POST /desk/projects/{project}/increment", { budget: 1 }, NOT_FOUND],
        ["GET /desk/projects/{project}/tasks", undefined, NOT_FOUND],
      ]) {
        expect(await refused(request, body, ids), `${request} ${ids === bobs}`).toEqual(expected);
      }
    }
  });

  test("a unique value of a hidden row is taken, and an upsert doesn't take the row over", async () => {
    const body = { code: SECRET, name: "Mine", owner: "{ann}" };
    expect(await refused("POST /desk/projects", body)).toEqual(duplicate("code"));
    expect(await refused("POST /desk/projects?upsert=code", body)).toEqual(duplicate("code"));
    expect(await refused("POST /desk/projects?upsert=code", [body])).toEqual(duplicate("0.code"));
  });

  test("a write by filter takes only the rows in sight", async () => {
    expect((await ann.patch("/desk/projects?q=project", { budget: 5 })).body).toEqual({ count: 1 });
    expect((await ann.delete("/desk/remarks?name.ne=x")).body).toEqual({ count: 1 });
    expect((await boss.list("/desk/projects")).map(({ budget }) => budget)).toEqual([5, 100]);
    expect(namesOf(await boss.list("/desk/remarks"))).toEqual(["Secret remark", "Secret aside"]);
  });

  test("a delete that would take a hidden descendant is refused", async () => {
    await boss.delete(`/desk/invoices/${own.invoice}`);
    expect(await refused("DELETE /desk/projects/{project}")).toMatchObject({ status: 403 });
    await boss.delete(`/desk/tasks/${confidential.task}`);
    expect(await refused("DELETE /desk/projects/{project}?purge=true")).toMatchObject({ status: 403 });
    expect((await ann.delete(`/desk/projects/${own.project}`)).status).toBe(204);
    expect((await ann.post(`/desk/projects/${own.project}/restore`)).status).toBe(200);
  });

  test("history and the feed follow who may see an entity now", async () => {
    const fedTo = async (client) => new Set((await client.list("/changes")).map(({ id }) => id));
    await ann.delete(`/desk/remarks/${own.remark}`);
    expect(await fedTo(ann)).toEqual(new Set([...Object.values(own), bobs.invoice]));

    const path = `/desk/projects/${own.project}`;
    const { updatedAt: asOf } = await ann.read(path);
    await boss.patch(path, { owner: bob.actor });
    expect(await fedTo(ann)).toEqual(new Set([own.contact, own.invoice, bobs.invoice]));
    expect(refusal(await ann.get(path, { asOf }))).toEqual(NOT_FOUND);
    expect(await bob.list(`${path}/history`)).toMatchObject([{ by: ann.actor }, { action: "update" }]);
  });

  test("a hook's store is not bound by the caller's rules", async () => {
    expect(await ann.create("/desk/contacts", { name: "Numbered" })).toMatchObject({ name: "Contact 3" });
  });
});
