import pg from "pg";
import { expect, test } from "vitest";
import { clientOf, newTenant } from "../support/client.ts";
import { mailOf, nextMail } from "../support/mail.ts";
import { useStack } from "../support/stack.ts";
import { MEMBERS, outcome, useCrew } from "./crew.ts";

const stack = useStack("crew");
const { workers, newPerson, newOwner, join } = useCrew(stack);
const GONE = [404, "not_found"];
const mailedSecret = async (to) => (await nextMail(workers[0], to, "invitation")).url.split("#invitation=")[1];

async function asOwner(text) {
  const client = new pg.Client(stack.ownerUrl);
  await client.connect();
  return client.query(text).finally(() => client.end());
}

test("a person signs up, and invites a colleague, who accepts once", async () => {
  const [ann, bob, eve] = [await newOwner(), await newPerson("Bob"), await newPerson("Eve")];
  expect(await ann.list(MEMBERS)).toMatchObject([
    { id: ann.id, email: ann.email, name: "Ann", roles: ["owner"], state: "active", createdBy: ann.id },
  ]);
  const invited = await ann.create(MEMBERS, { email: bob.email, roles: ["planner"] });
  expect(invited.state).toBe("invited");
  expect((await nextMail(workers[0], bob.email)).url).toBe(
    `${workers[0].url}/console#invitation=${invited.invitation}`,
  );
  expect(outcome(await bob.get("/me"))).toEqual([403, "not_a_member"]);
  expect(await bob.read("/me/tenants")).toEqual({ data: [], next: null, mayCreate: true });

  const tenant = { id: ann.tenant, name: "Acme", roles: ["planner"] };
  expect((await bob.accept(invited.invitation)).body).toEqual(tenant);
  expect(await bob.list("/me/tenants")).toEqual([tenant]);
  expect(await bob.read("/me")).toMatchObject({ actor: invited.id, member: invited.id, members: "team.members" });
  expect((await bob.create("/work/jobs", { name: "Roof" })).createdBy).toBe(invited.id);
  expect(await ann.read(`${MEMBERS}/${invited.id}`)).toMatchObject({
    state: "active",
    name: "Bob",
    updatedBy: invited.id,
  });
  for (const person of [bob, eve]) expect(outcome(await person.accept(invited.invitation))).toEqual(GONE);
});

test("the secret is stored nowhere, yet a repeat of the request is shown it again, and mails nothing", async () => {
  const [ann, bob, key] = [await newOwner(), await newPerson("Bob"), { "Idempotency-Key": "invite" }];
  const invite = () => ann.post(MEMBERS, { email: bob.email, roles: ["reader"] }, key);
  const [first, repeat] = [await invite(), await invite()];
  expect(repeat.body).toEqual(first.body);
  expect(first.headers.get("Cache-Control")).toBe("private, no-store");
  const { rows } = await asOwner(`
    select t::text from kindred.memberships t union all select t::text from kindred.idempotency t
    union all select t::text from kindred.history t union all select t::text from members t`);
  expect(JSON.stringify(rows)).not.toContain(first.body.invitation.slice(-64));
  const accept = () => bob.accept(first.body.invitation, key);
  expect([(await accept()).status, (await accept()).status]).toEqual([200, 200]);
  await mailedSecret(bob.email);
  expect(mailOf(workers[0]).filter(({ to }) => to === bob.email)).toHaveLength(1);
});

test("an array, an upsert, a batch and an import invite too, and what is undone mails nothing", async () => {
  const [ann, roles] = [await newOwner(), ["reader"]];
  const people = await Promise.all(["a", "b", "c", "d", "undone"].map(newPerson));
  const [a, b, c, d, undone] = people.map(({ email }) => ({ email, roles }));
  expect((await ann.post(MEMBERS, [undone, { email: "x@example.com", name: "Refused", roles }])).status).toBe(500);
  expect((await ann.post(`${MEMBERS}/import?dryRun=true`, [undone])).status).toBe(200);
  expect(await ann.create(MEMBERS, [a])).toEqual([expect.not.objectContaining({ invitation: expect.anything() })]);
  await ann.create(`${MEMBERS}?upsert=email`, b);
  expect((await ann.post("/batch", { operations: [{ method: "POST", path: MEMBERS, body: c }] })).status).toBe(200);
  expect((await ann.post(`${MEMBERS}/import`, [d])).body).toMatchObject({ created: 1 });
  for (const person of people.slice(0, 4))
    expect((await person.accept(await mailedSecret(person.email))).status).toBe(200);
  expect(mailOf(workers[0]).filter(({ to }) => to === undone.email)).toEqual([]);
});

test.for([
  ["sent again", (ann, path) => ann.create(`${path}/invitation`)],
  ["withdrawn", (ann, path) => ann.delete(`${path}/invitation`)],
  ["given another address", (ann, path) => ann.patch(path, { email: "other@example.com" })],
  ["given no roles", (ann, path) => ann.patch(path, { roles: [] })],
  ["deleted", (ann, path) => ann.delete(path)],
  [
    "seven days old",
    () => asOwner("update kindred.memberships set invitation_expires_at = invitation_expires_at - interval '7 days'"),
  ],
])("an invitation that was %s is refused like a wrong one", async ([, end]) => {
  const [ann, bob] = [await newOwner(), await newPerson("Bob")];
  const { id, invitation } = await ann.create(MEMBERS, { email: bob.email, roles: ["reader"] });
  await end(ann, `${MEMBERS}/${id}`);
  const [ended, wrong] = [await bob.accept(invitation), await bob.accept("wrong")];
  expect([...outcome(ended), ended.body.detail]).toEqual([...GONE, wrong.body.detail]);
});

test("an invitation that is sent again works, and an active member needs none", async () => {
  const [ann, bob] = [await newOwner(), await newPerson("Bob")];
  const path = `${MEMBERS}/${(await ann.create(MEMBERS, { email: bob.email, roles: ["reader"] })).id}/invitation`;
  const { invitation } = await ann.create(path);
  expect([await mailedSecret(bob.email), await mailedSecret(bob.email)][1]).toBe(invitation);
  expect((await bob.accept(invitation)).status).toBe(200);
  expect(outcome(await ann.post(path))).toEqual([409, "invalid_state"]);
  expect((await bob.post(path)).status).toBe(403);
  expect(
    (await ann.post(`/work/jobs/${(await ann.create("/work/jobs", { name: "Roof" })).id}/invitation`)).status,
  ).toBe(404);
});

test("an invitation never gives a role that its sender could not grant", async () => {
  const [ann, bob] = [await newOwner(), await newPerson("Bob")];
  const manager = await join(ann, ["manager"]);
  const { id, invitation } = await manager.create(MEMBERS, { email: bob.email, roles: ["reader"] });
  await ann.patch(`${MEMBERS}/${id}`, { roles: ["owner"] });
  expect(outcome(await bob.accept(invitation))).toEqual(GONE);
  const [, renewed] = [await mailedSecret(bob.email), await mailedSecret(bob.email)];
  expect((await bob.accept(renewed)).body.roles).toEqual(["owner"]);
});

test("only an owner transfers a member to another sign-in", async () => {
  const ann = await newOwner();
  const [bob, manager, moved] = [await join(ann, ["reader"]), await join(ann, ["manager"]), await newPerson("Bob")];
  expect((await manager.post(`${bob.path}/invitation`, { transfer: true })).status).toBe(403);
  await moved.accept((await ann.create(`${bob.path}/invitation`, { transfer: true })).invitation);
  expect((await moved.read("/me")).member).toBe(bob.id);
  expect(outcome(await bob.get("/me"))).toEqual([403, "not_a_member"]);
});

test("of those who accept at once, one gets in, and a member can't use it up", async () => {
  const ann = await newOwner();
  const { invitation } = await ann.create(MEMBERS, { email: "one@example.com", roles: ["reader"] });
  expect(outcome(await ann.accept(invitation))).toEqual([409, "duplicate"]);
  const people = await Promise.all(["a", "b", "c", "d"].map(newPerson));
  const answers = await Promise.all(people.map((person) => person.accept(invitation)));
  expect(answers.map(({ status }) => status).sort()).toEqual([200, 404, 404, 404]);
});

test("sign-up is safe to repeat, issues no key, leaves nothing if it fails, and is bounded", async () => {
  const [ann, refused] = [await newPerson("Ann"), await newPerson("Refused")];
  const signUp = () => ann.post("/tenants", { name: "Once" }, { "Idempotency-Key": "once" });
  const [first, repeat] = await Promise.all([signUp(), signUp()]);
  expect([first.body, repeat.body]).toEqual([{ id: first.body.id, name: "Once" }, first.body]);
  expect((await refused.post("/tenants", { name: "Never" })).status).toBe(500);
  const { rows } = await asOwner(`
    select t.name, k.id from kindred.tenants t left join kindred.api_keys k on tenant_id = t.id where t.name in ('Once', 'Never')`);
  expect(rows).toEqual([{ name: "Once", id: null }]);
  const more = await Promise.all(Array.from({ length: 11 }, () => ann.post("/tenants", { name: "More" })));
  expect(more.map(({ status }) => status).sort()).toEqual([...Array(9).fill(201), 403, 403]);
  expect((await signUp()).body).toEqual(first.body);
});

test("a key invites the first owner of the operator's tenant, but is no person", async () => {
  const acme = await newTenant(stack, "acme");
  expect((await (await join(acme, ["owner"])).read("/me")).tenant.id).toBe(acme.id);
  for (const path of ["/tenants", "/invitations/accept"]) expect((await acme.post(path, {})).status).toBe(403);
  expect((await acme.delete("/me/membership")).status).toBe(403);
  expect((await clientOf(`${stack.url}/api/v1`).get("/me/tenants")).status).toBe(401);
});
