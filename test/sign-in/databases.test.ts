import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { queryOnce } from "../../src/local/postgres/query.ts";
import { generate } from "../../src/migrations/generate.ts";
import { migratedDatabase } from "../db/databases.ts";
import { clientOf } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { signUp } from "./browser.ts";

const stack = useStack("porch");

test("with several databases, people are kept in the first, and work in tenants of each", async () => {
  const scratch = await mkdtemp(join(tmpdir(), "kindred-sign-in-"));
  onTestFinished(() => rm(scratch, { recursive: true }));
  const folder = join(scratch, "drizzle");
  await generate({ schema: "test/support/models/porch/schema.ts", folder });
  const [first, second] = [await migratedDatabase(stack, folder), await migratedDatabase(stack, folder)];
  const worker = await stack.startWorker({
    DATABASE_URL: first.DATABASE_URL,
    SECOND_DATABASE_URL: second.DATABASE_URL,
  });
  const count = async ({ ownerUrl }, table) => (await queryOnce(ownerUrl, `select from ${table}`)).length;
  const newPerson = async () => clientOf(`${worker.url}/api/v1`, await (await signUp(worker.url)).token());
  expect((await fetch(`${worker.url}/health`)).status).toBe(200);

  const bob = await newPerson();
  const tenants = [];
  // A tenant's id chooses its database.
  while ((await count(first, "members")) === 0 || (await count(second, "members")) === 0) {
    const ann = await newPerson();
    const { id } = await ann.create("/tenants", { name: "Acme" });
    const { invitation } = await ann.create("/team/members", { email: "bob@example.com", roles: ["owner"] });
    expect((await bob.post("/invitations/accept", { invitation })).status).toBe(200);
    expect((await bob.get("/me", undefined, { "Kindred-Tenant": id })).body.tenant.id).toBe(id);
    tenants.push(id);
  }
  expect((await bob.list("/me/tenants")).map(({ id }) => id)).toEqual(tenants);
  expect([await count(first, "sign_in_people"), await count(second, "sign_in_people")]).toEqual([
    tenants.length + 1,
    0,
  ]);
}, 90_000);
