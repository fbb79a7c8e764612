import { once } from "node:events";
import { createClient } from "kindred-api/client";
import { expect, test } from "vitest";
import { clientOf, operatorOf } from "../support/client.ts";
import { nextMail } from "../support/mail.ts";
import { useStack } from "../support/stack.ts";
import { MEMBERS, outcome, useCrew } from "./crew.ts";

const stack = useStack("crew");
const { issuer, workers, newPerson, newOwner, join } = useCrew(stack);
const [JOBS, OUT, LAST_OWNER] = ["/work/jobs", [403, "not_a_member"], [409, "invalid_state"]];

test("a warm request is one round trip, also once its plan is kept, and removal ends it", async () => {
  const ann = await newOwner();
  const bob = await join(ann, ["technician"]);
  await ann.create(JOBS, [{ name: "Bob's", assigneeId: bob.id }, { name: "Nobody's" }]);
  await bob.elsewhere.list(JOBS);
  const before = stack.gateway.roundTrips;
  for (let at = 0; at < 60; at++) expect(await bob.elsewhere.list(JOBS)).toMatchObject([{ name: "Bob's" }]);
  expect(stack.gateway.roundTrips - before).toBe(60);
  expect(outcome(await ann.delete(bob.path))).toEqual([409, "still_referenced"]);
  await ann.patch(bob.path, { roles: [] });
  expect(outcome(await bob.elsewhere.get(JOBS))).toEqual(OUT);
  expect(await bob.list("/me/tenants")).toEqual([]);
});

test.for([
  ["a create", (bob) => bob.post(JOBS, { name: "Roof" }), 201],
  [
    "a batch",
    (bob) => bob.post("/batch", { operations: [{ method: "POST", path: JOBS, body: { name: "Roof" } }] }),
    200,
  ],
  ["an import", (bob) => bob.post(`${JOBS}/import`, [{ name: "Roof" }]), 200],
  ["a cached read", (bob) => bob.get("/work/notices"), 200],
  ["an export", (bob) => bob.get("/work/notices/export"), 200],
  ["a write with hooks", (bob) => bob.post(MEMBERS, { email: `${crypto.randomUUID()}@example.com`, roles: [] }), 201],
])("a change of roles holds for %s in another isolate at once, in both directions", async ([, send, success]) => {
  const ann = await newOwner();
  const bob = await join(ann, ["reader"]);
  const statuses = [(await send(bob.elsewhere)).status];
  for (const roles of [["owner"], ["owner", "reader"], ["reader"], ["owner"]]) {
    await ann.patch(bob.path, { roles });
    statuses.push((await send(bob.elsewhere)).status);
  }
  await ann.delete(bob.path);
  expect([...statuses, outcome(await send(bob.elsewhere))]).toEqual([403, success, success, 403, success, OUT]);
});

test("an application's own route is given the fresh roles", async () => {
  const ann = await newOwner();
  const bob = await join(ann, ["reader"]);
  await bob.elsewhere.read("/caller");
  await ann.patch(bob.path, { roles: ["planner"] });
  expect(await bob.elsewhere.read("/caller")).toMatchObject({ member: bob.id, roles: ["planner"] });
});

test("a person with two tenants names one, and a foreign one is like a missing one", async () => {
  const [ann, other, third] = [await newOwner(), await newOwner(), await newOwner()];
  await ann.elsewhere.read("/me");
  await join(other, ["reader"], ann);
  const meIn = (tenant) => ann.elsewhere.get("/me", undefined, { "Kindred-Tenant": tenant });
  expect((await ann.elsewhere.get("/me")).status).toBe(400);
  expect([(await meIn(ann.tenant)).body.role, (await meIn(other.tenant)).body.role]).toEqual(["owner", "reader"]);
  await operatorOf(stack).delete(`/tenants/${other.tenant}`);
  const refusals = await Promise.all([third.tenant, other.tenant, "nonsense"].map(meIn));
  expect(refusals.map(outcome)).toEqual([OUT, OUT, OUT]);
  expect(new Set(refusals.map(({ body }) => body.detail)).size).toBe(1);
  expect((await ann.elsewhere.read("/me")).tenant.id).toBe(ann.tenant);
});

test("no other token passes for a member, or acts in a tenant that is not its own", async () => {
  const [ann, other] = [await newOwner(), await newOwner()];
  const bearing = async (sub) => clientOf(`${workers[0].url}/api/v1`, await issuer.sign({ sub, tenant: ann.tenant }));
  expect((await (await bearing(ann.id)).get("/me")).status).toBe(401);
  expect(outcome(await (await bearing("eve")).get("/me", undefined, { "Kindred-Tenant": other.tenant }))).toEqual(OUT);
});

test("nobody grants or takes away more than they have, on any path", async () => {
  const ann = await newOwner();
  const [manager, registrar, planner] = [
    await join(ann, ["manager"]),
    await join(ann, ["registrar"]),
    await join(ann, ["planner"]),
  ];
  const [above, raise] = [{ email: "new@example.com", roles: ["planner"] }, { roles: ["owner"] }];
  const gone = await ann.create(MEMBERS, above);
  await ann.delete(`${MEMBERS}/${gone.id}`);
  const refused = [
    await manager.post(MEMBERS, above),
    await manager.post(MEMBERS, [above]),
    await manager.post(`${MEMBERS}?upsert=email`, { email: manager.email, ...raise }),
    await manager.post(`${MEMBERS}/import`, [above]),
    await manager.post("/batch", { operations: [{ method: "PATCH", path: manager.path, body: raise }] }),
    await manager.patch(`${MEMBERS}?id=${manager.id}`, raise),
    await manager.put(manager.path, { email: manager.email, ...raise }),
    await manager.patch(planner.path, { roles: ["reader"] }),
    await manager.patch(planner.path, { email: "mine@example.com" }),
    await manager.delete(planner.path),
    await manager.delete(`${MEMBERS}?id=${planner.id}`),
    await manager.post(`${MEMBERS}/${gone.id}/restore`),
    await registrar.post(MEMBERS, { ...above, roles: ["registrar"] }),
    await registrar.delete(registrar.path),
  ];
  expect(refused.map(({ status }) => status)).toEqual(refused.map(() => 403));
  expect((await registrar.patch(planner.path, { phone: "1" })).status).toBe(200);
  expect((await manager.post(MEMBERS, { ...above, roles: ["reader"] })).status).toBe(201);
});

test("roles must be declared, an address is unique in any case, and the state is not written", async () => {
  const ann = await newOwner();
  const invite = (more) => ann.post(MEMBERS, { email: "new@example.com", roles: ["reader"], ...more });
  for (const [more, path] of [
    [{ roles: ["reader", "boss"] }, "roles.1"],
    [{ roles: ["public"] }, "roles.0"],
    [{ email: "new" }, "email"],
  ])
    expect((await invite(more)).body).toMatchObject({ status: 422, errors: [{ path }] });
  expect(outcome(await invite({ email: ann.email.toUpperCase() }))).toEqual([409, "duplicate"]);
  await invite({ state: "active" });
  expect(await ann.list(MEMBERS, { state: "active" })).toMatchObject([{ id: ann.id }]);
});

test("the last active owner stays, but can hand over in one batch", async () => {
  const ann = await newOwner();
  const [bob, own] = [await join(ann, ["reader"]), `${MEMBERS}/${ann.id}`];
  await ann.create(MEMBERS, { email: "invited@example.com", roles: ["owner"] });
  const attempts = [
    await ann.delete(own),
    await ann.patch(own, { roles: ["reader"] }),
    await ann.delete("/me/membership"),
  ];
  expect(attempts.map(outcome)).toEqual([LAST_OWNER, LAST_OWNER, LAST_OWNER]);
  const change = (path, role) => ({ method: "PATCH", path, body: { roles: [role] } });
  expect((await ann.post("/batch", { operations: [change(own, "reader"), change(bob.path, "owner")] })).status).toBe(
    200,
  );
  expect((await bob.read("/me")).role).toBe("owner");
});

test("of two owners who remove each other at once, one stays", async () => {
  for (let round = 0; round < 4; round++) {
    const ann = await newOwner();
    const bob = await join(ann, ["owner"]);
    await bob.elsewhere.read("/me");
    const answers = await Promise.all([ann.delete(bob.path), bob.elsewhere.delete(`${MEMBERS}/${ann.id}`)]);
    expect(answers.map(({ status }) => status).sort()).toEqual([204, expect.toBeOneOf([403, 409])]);
  }
});

test("a member leaves, also if a job refers to it, and comes back only by a new invitation", async () => {
  const ann = await newOwner();
  const [bob, busy] = [await join(ann, ["reader"]), await join(ann, ["reader"])];
  await ann.create(JOBS, { name: "Roof", assigneeId: busy.id });
  for (const person of [bob, busy]) expect((await person.delete("/me/membership")).status).toBe(204);
  expect((await ann.patch(busy.path, { roles: ["reader"] })).body.state).toBe("invited");
  expect((await ann.post(`${bob.path}/restore`)).body.state).toBe("invited");
  for (const person of [bob, busy]) expect(outcome(await person.get(JOBS))).toEqual(OUT);
  const [, again] = [await nextMail(workers[0], bob.email), await nextMail(workers[0], bob.email)];
  expect((await bob.accept(again.url.split("=")[1])).status).toBe(200);
});

test("a tenant's file carries its members, their sign-ins and their invitations", async () => {
  const [ann, bob, operator] = [await newOwner(), await newPerson("Bob"), operatorOf(stack)];
  const { invitation } = await ann.create(MEMBERS, { email: bob.email, roles: ["reader"] });
  const file = (await operator.get(`/tenants/${ann.tenant}/export`)).text;
  expect((await operator.delete(`/tenants/${ann.tenant}`)).status).toBe(204);
  expect(await ann.list("/me/tenants")).toEqual([]);
  const imported = await operator.post("/tenants/import", file, { "content-type": "application/x-ndjson" });
  expect(imported.status, imported.text).toBe(201);
  expect((await bob.accept(invitation)).status).toBe(200);
  expect((await ann.list(MEMBERS)).map(({ state }) => state)).toEqual(["active", "active"]);
});

test("an open socket follows its member's roles, and is closed on removal", async () => {
  const ann = await newOwner();
  const bob = await join(ann, ["reader"], await newOwner());
  const url = `${workers[0].url.replace("http", "ws")}/api/v1/changes/live`;
  const socket = new WebSocket(url, ["kindred", `bearer.${bob.token}`, `tenant.${ann.tenant}`]);
  await once(socket, "open");
  const told = once(socket, "message");
  await ann.patch(bob.path, { roles: ["owner"] });
  await told;
  await ann.delete(bob.path);
  await expect.poll(() => socket.readyState, { timeout: 5_000 }).toBeGreaterThan(WebSocket.OPEN);
});

test("the typed client signs up, invites, accepts and leaves, and the document describes all that", async () => {
  const [ann, bob] = [await newOwner(), await newPerson("Bob")];
  const as = ({ token }, tenant) => createClient({ url: workers[0].url, token, tenant });
  const { id } = await as(ann).tenants.create({ name: "Globex" });
  const invited = await as(ann, id).team.members.create({ email: bob.email, roles: ["reader"] });
  await as(ann, id).invitations.withdraw("team.members", invited.id);
  const { invitation } = await as(ann, id).invitations.send("team.members", invited.id);
  expect(await as(bob).invitations.accept(invitation)).toEqual({ id, name: "Globex", roles: ["reader"] });
  await as(bob).me.leave();
  expect((await as(bob).me.tenants()).data).toEqual([]);
  const { paths } = (await ann.get("/openapi.json", undefined, { "Kindred-Tenant": id })).body;
  expect(
    Object.keys(paths)
      .filter((path) => /tenants|invitation|membership/.test(path))
      .sort(),
  ).toEqual(
    ["invitations/accept", "me/membership", "me/tenants", "team/members/{id}/invitation", "tenants"].map(
      (path) => `/api/v1/${path}`,
    ),
  );
});
