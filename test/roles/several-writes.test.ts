import { beforeEach, describe, expect, test } from "vitest";
import { namesOf } from "../http/outcomes.ts";
import { useDeployment } from "../property/run/deployment.ts";
import { clientOf, newKey, newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";

const stack = useStack("trade");
const deployment = useDeployment(stack);
const [ORDERS, TASKS, MEMOS] = ["/sales/orders", "/desk/tasks", "/desk/memos"];
let acme;
beforeEach(async () => {
  acme = await newTenant(stack, "acme");
});

const bearer = (token) => clientOf(`${deployment.url}/api/v1`, token);
const annAs = async (...roles) => bearer(await deployment.issuer.sign({ tenant: acme.id, sub: "ann", roles }));

describe("a write by filter", () => {
  const ALL = `${ORDERS}?freight.gte=0`;
  const stored = async () => (await acme.list(ORDERS)).map(({ name, version }) => `${name} ${version}`);
  let ann;
  beforeEach(async () => {
    ann = await annAs("clerk", "editor", "tidier");
    await ann.create(ORDERS, [{ name: "Mine" }, { name: "Both", assignee: "ann" }]);
    await acme.create(ORDERS, [{ name: "Assigned", assignee: "ann" }, { name: "Open" }, { name: "Theirs" }]);
  });

  test("changes the rows of every role once", async () => {
    expect((await ann.patch(ALL, { name: "New" })).body).toEqual({ count: 3 });
    expect(await stored()).toEqual(["New 2", "New 2", "New 2", "Open 1", "Theirs 1"]);
  });

  test("takes one round trip", async () => {
    const key = await newKey(stack, acme, undefined, { roles: ["clerk", "tidier"] });
    await key.create(ORDERS, { name: "Own" });
    const before = stack.gateway.roundTrips;
    expect([(await key.delete(ALL)).body, stack.gateway.roundTrips - before]).toEqual([{ count: 2 }, 1]);
  });

  test("deletes the rows of every role", async () => {
    expect((await ann.delete(ALL)).body).toEqual({ count: 3 });
    expect(await stored()).toEqual(["Assigned 1", "Theirs 1"]);
  });

  test("changes nothing if no role allows the change of one row", async () => {
    const before = await stored();
    const { status, body } = await ann.patch(ALL, { freight: "1" });
    expect([status, body.errors]).toMatchObject([403, [{ path: "freight" }]]);
    expect((await ann.patch(ALL, { assignee: "bo" })).status).toBe(403);
    await acme.create("/sales/items", { name: "Tea", parentId: (await acme.list(ORDERS, { name: "Open" }))[0].id });
    expect((await ann.delete(ALL)).status).toBe(403);
    expect(await stored()).toEqual(before);
  });

  test("lets a row leave one role's rows only if another role allows all of its change", async () => {
    expect((await ann.patch(`${ORDERS}?name.eq=Both`, { assignee: "bo" })).body).toEqual({ count: 1 });
    const other = await annAs("editor", "tidier", "clerk");
    expect((await other.patch(`${ORDERS}?name.eq=Assigned`, { assignee: "bo", name: "Open 2" })).status).toBe(403);
  });

  test("takes the children of each role's rows, also twice in one batch", async () => {
    const both = await annAs("north", "worker");
    const tasks = await acme.create(
      TASKS,
      [{ region: "north" }, { assignee: "ann" }, {}].map((task) => ({ ...task, name: "Task", steps: [{ name: "A" }] })),
    );
    const rename = (from, name) => ({ method: "PATCH", path: `/desk/steps?name.eq=${from}`, body: { name } });
    expect((await both.post("/batch", { operations: [rename("A", "B"), rename("B", "C")] })).status).toBe(200);
    expect(namesOf(await acme.list("/desk/steps"))).toEqual(["C", "C", "A"]);
    const under = ({ id }) => both.delete(`${TASKS}/${id}/steps?name.in=A,C`);
    expect([(await under(tasks[1])).body, (await under(tasks[2])).status]).toEqual([{ count: 1 }, 404]);
  });
});

describe.each([[["north", "worker"]], [["worker", "north"]]])("with the roles %j, each hook runs once", (roles) => {
  let ann;
  const calls = () => bearer(acme.key).read(`${TASKS}/calls`);
  beforeEach(async () => {
    ann = await annAs(...roles);
    await calls();
  });

  test("for a create that only one role allows, even if a hook decides which", async () => {
    await ann.create(TASKS, { name: "Up", region: "north" });
    const taken = await ann.create(TASKS, { name: "Take", steps: [{ name: "First" }] });
    expect(taken).toMatchObject({ assignee: "ann", steps: [{ parentId: taken.id }] });
    expect(await calls()).toEqual(["beforeCreate Up", "afterCreate Up", "beforeCreate Take", "afterCreate Take"]);
    expect(namesOf(await acme.list("/sales/customers"))).toEqual(["For Up", "For Take"]);
  });

  test("for a write that is refused, by every role or by the hook", async () => {
    const outside = await ann.post(TASKS, { name: "Nowhere" });
    const vetoed = await ann.post(TASKS, { name: "Vetoed", region: "north", assignee: "ann" });
    expect([outside.status, vetoed.status]).toEqual([403, 409]);
    expect(await calls()).toEqual(["beforeCreate Nowhere", "beforeCreate Vetoed", "afterCreate Vetoed"]);
    expect([await acme.list(TASKS), await acme.list("/sales/customers")]).toEqual([[], []]);
  });

  test.each([{ region: "south" }, { assignee: "bo" }])("for an update to %j, which leaves one role", async (change) => {
    const steps = [{ name: "Kept" }, { name: "Dropped" }];
    const task = await acme.create(TASKS, { name: "Both", region: "north", assignee: "ann", steps });
    const { body } = await ann.patch(`${TASKS}/${task.id}`, { ...change, steps: { delete: [task.steps[1].id] } });
    expect([body, namesOf(await acme.list("/desk/steps"))]).toMatchObject([{ ...change, version: 2 }, ["Kept"]]);
    expect(await calls()).toEqual(["beforeUpdate Both", "afterUpdate Both"]);
  });

  test("for an upsert of an entity that only one role sees", async () => {
    await acme.create(TASKS, { name: "Mine", assignee: "ann", code: "A" });
    expect((await ann.post(`${TASKS}?upsert=code`, { name: "Mine", code: "A", region: "south" })).status).toBe(200);
    expect(await calls()).toEqual(["beforeUpdate Mine", "afterUpdate Mine"]);
  });

  test("for writes by filter", async () => {
    const [region, assignee] = ["north", "ann"];
    await acme.create(TASKS, [
      { name: "A", region },
      { name: "B", region, assignee },
      { name: "C", assignee },
      { name: "D" },
    ]);
    const all = `${TASKS}?name.in=A,B,C,D`;
    expect([(await ann.patch(all, { code: null })).body, (await ann.delete(all)).body]).toEqual([
      { count: 3 },
      { count: 3 },
    ]);
    expect(await calls()).toEqual(
      ["beforeUpdate", "afterUpdate", "beforeDelete"].flatMap((event) => [..."ABC"].map((name) => `${event} ${name}`)),
    );
  });

  test("within a command", async () => {
    expect((await ann.post(`${TASKS}/open`, { name: "Nowhere" })).status).toBe(403);
    expect(await calls()).toEqual(["beforeCreate Nowhere", "afterCreate Nowhere"]);
  });
});

test("a parent that the caller may read but not write is 403, and one that it can't read is 422", async () => {
  const { id: parentId } = await acme.create(ORDERS, { name: "Theirs" });
  const statuses = [];
  for (const roles of [["auditor"], ["auditor", "clerk"], ["statistician", "writer"], ["clerk"], ["clerk", "writer"]])
    statuses.push((await (await annAs(...roles)).post("/sales/items", { name: "Tea", parentId })).status);
  expect(statuses).toEqual([403, 403, 403, 422, 422]);
});

describe("an access rule that asks for the role is asked about each role", () => {
  let theirs;
  beforeEach(async () => {
    theirs = await acme.create(MEMOS, { name: "Theirs", draft: "Secret" });
    await (await annAs("writer")).create(MEMOS, { name: "Mine", draft: "Own" });
  });

  test.each([[["porter", "writer"]], [["writer", "porter"]]])("so %j reach only the writer's rows", async (roles) => {
    const ann = await annAs(...roles);
    expect(namesOf(await ann.list(MEMOS))).toEqual(["Mine"]);
    expect((await ann.patch(`${MEMOS}/${theirs.id}`, { name: "Taken" })).status).toBe(404);
    expect((await ann.delete(`${MEMOS}?name.in=Mine,Theirs`)).body).toEqual({ count: 1 });
  });

  test.each([[["proofreader", "writer"]], [["writer", "proofreader"]]])(
    "so %j keep their own fields",
    async (roles) => {
      const ann = await annAs(...roles);
      expect((await ann.list(MEMOS)).map(({ draft }) => draft)).toEqual([undefined, "Own"]);
      expect((await ann.patch(`${MEMOS}/${theirs.id}`, { name: "Taken" })).status).toBe(403);
    },
  );
});
