import { expect, test } from "vitest";
import { queryOnce } from "../../src/local/postgres/query.ts";
import { clientOf } from "../support/client.ts";
import { mailOf, nextMail } from "../support/mail.ts";
import { useStack } from "../support/stack.ts";
import { MEMBERS, outcome, useCrew } from "./crew.ts";

const stack = useStack("crew");
const { issuer, newOwner } = useCrew(stack);

const LIMITED = [429, "rate_limited"];
const someone = () => ({ email: `${crypto.randomUUID()}@example.com`, roles: ["reader"] });
const several = (length) => Array.from({ length }, someone);

async function ownerLimitedTo(INVITATIONS_PER_DAY) {
  const worker = await stack.startWorker({ ...issuer.settings, INVITATIONS_PER_DAY });
  return { worker, ann: clientOf(`${worker.url}/api/v1`, (await newOwner()).token) };
}

test("a tenant sends 100 invitations a day, in all isolates together", async () => {
  const [ann, other] = [await newOwner(), await newOwner()];
  expect((await ann.post(MEMBERS, several(100))).status).toBe(201);
  const refused = await ann.elsewhere.post(MEMBERS, someone());
  expect(outcome(refused)).toEqual(LIMITED);
  expect(Math.ceil(refused.headers.get("retry-after") / 3_600)).toBe(24);
  expect((await other.post(MEMBERS, someone())).status).toBe(201);
  await queryOnce(stack.ownerUrl, "update kindred.invitation_counts set ends_at = now()");
  expect((await ann.post(MEMBERS, several(2))).status).toBe(201);
}, 60_000);

test("every way of inviting counts, and a refused write stores, mails and counts nothing", async () => {
  const { worker, ann } = await ownerLimitedTo("4");
  expect(outcome(await ann.post(MEMBERS, several(5)))).toEqual(LIMITED);
  expect(await ann.list(MEMBERS)).toHaveLength(1);
  const path = `${MEMBERS}/${(await ann.create(MEMBERS, someone())).id}`;
  for (const _repeat of [1, 2])
    expect((await ann.post(`${path}/invitation`, {}, { "Idempotency-Key": "again" })).status).toBe(201);
  await ann.delete(path);
  expect((await ann.post(`${path}/restore`)).status).toBe(200);
  const last = someone().email;
  await ann.create("/work/notices", { name: last });

  expect(outcome(await ann.post(`${path}/invitation`))).toEqual(LIMITED);
  expect(outcome(await ann.post("/work/notices", { name: someone().email }))).toEqual(LIMITED);
  await nextMail(worker, last);
  expect(mailOf(worker)).toHaveLength(4);
});

test("requests at once don't get past the limit", async () => {
  const { ann } = await ownerLimitedTo("2");
  const responses = await Promise.all(several(5).map((member) => ann.post(MEMBERS, member)));
  expect(responses.map(({ status }) => status).sort()).toEqual([201, 201, 429, 429, 429]);
});

test("a limit that is no number is named", async () => {
  const { ann } = await ownerLimitedTo("many");
  expect((await ann.post(MEMBERS, someone())).body).toMatchObject({
    code: "misconfigured",
    detail: expect.stringContaining("INVITATIONS_PER_DAY"),
  });
});
