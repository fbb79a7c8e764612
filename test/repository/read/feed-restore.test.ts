import { beforeEach, expect, test } from "vitest";
import { queryOnce } from "../../../src/local/postgres/query.ts";
import { packCursor } from "../../../src/query/cursor.ts";
import { keyOf } from "../../http/outcomes.ts";
import { clientOf, newTenant } from "../../support/client.ts";
import { createDatabase, newDatabaseName } from "../../support/database.ts";
import { useStack } from "../../support/stack.ts";
import { succeeding } from "../write/outcomes.ts";

const stack = useStack();
let acme, club;
beforeEach(async () => {
  acme = await newTenant(stack, "acme");
  club = await acme.create("/go/clubs", { name: "Tengen" });
});

const REFUSED = { status: 400, body: { code: "invalid_query", detail: expect.stringContaining("restored") } };
const cursorOf = async (reader, query) => (await reader.read("/changes", query)).next;
const rename = (writer, name) => succeeding(writer.patch(`/go/clubs/${club.id}`, { name }));
const contentOf = (cursor) => JSON.parse(Buffer.from(cursor.split(".")[0], "base64url").toString());

/**
 * Acme, in a copy of the database as it is now. The copy's transaction ids go on from the cluster's, so they never
 * fall behind a cursor, as after a short rewind on Neon.
 */
async function backUp() {
  const [original, copy] = [new URL(stack.ownerUrl).pathname.slice(1), newDatabaseName()];
  const superuserUrl = Object.assign(new URL("postgres", stack.ownerUrl), { username: "postgres" }).href;
  await queryOnce(superuserUrl, "select pg_terminate_backend(pid) from pg_stat_activity where datname = $1", [
    original,
  ]);
  await createDatabase(copy, original);
  const { url } = await stack.startWorker({ DATABASE_URL: stack.gateway.urlFor(new URL(copy, stack.workerUrl).href) });
  return clientOf(`${url}/api/v1`, acme.key);
}

test("a cursor that has read what a restore took back is refused, however far the database has gone since", async () => {
  const restored = await backUp();
  await rename(acme, "Lost");
  const cursors = [await cursorOf(acme), await cursorOf(acme, { limit: 1 })];
  cursors.push(await cursorOf(acme, { limit: 1, cursor: cursors[1] }));
  for (const name of ["Found", "Kept", "Kiin"]) {
    for (const cursor of cursors) expect(await restored.get("/changes", { cursor })).toMatchObject(REFUSED);
    await rename(restored, name);
  }
  expect((await restored.list("/changes")).map(({ version }) => version)).toEqual([1, 2, 3, 4]);
});

test("a cursor that a restore took nothing from goes on", async () => {
  const cursor = await cursorOf(acme);
  const restored = await backUp();
  await rename(restored, "Kiin");
  expect(await restored.list("/changes", { cursor })).toMatchObject([{ version: 2 }]);
});

test("a cursor is refused if a new entry has a transaction id that it counts as read", async () => {
  const cursor = await cursorOf(acme);
  await rename(acme, "Kiin");
  const reuse = `update kindred.history set xid = (select min(xid) from kindred.history where tenant_id = $1) where tenant_id = $1`;
  await queryOnce(stack.ownerUrl, reuse, [keyOf(acme.id)]);
  expect(await acme.get("/changes", { cursor })).toMatchObject(REFUSED);
});

test("a purge of the entity that changed last is not taken for a restore, and that of another hides none", async () => {
  const restored = await backUp();
  const other = await acme.create("/go/clubs", { name: "Kiin" });
  const cursor = await cursorOf(acme);
  await succeeding(acme.delete(`/go/clubs/${other.id}?purge=true`));
  expect(await acme.list("/changes", { cursor })).toMatchObject([{ id: other.id, purged: true }]);
  await rename(restored, "Doomed");
  await succeeding(restored.delete(`/go/clubs/${club.id}?purge=true`));
  expect(await restored.get("/changes", { cursor })).toMatchObject(REFUSED);
});

test("nor is a migration that erases the history of the kind that changed last", async () => {
  const cursor = await cursorOf(acme);
  await queryOnce(stack.ownerUrl, "delete from kindred.history where tenant_id = $1", [keyOf(acme.id)]);
  await queryOnce(stack.ownerUrl, "insert into drizzle.__drizzle_migrations (hash, created_at) values ('drop', 1)");
  expect(await acme.list("/changes", { cursor })).toEqual([]);
});

test("a cursor with no landmark, which could not notice a restore, is refused", async () => {
  const cursor = packCursor(`changes ${keyOf(acme.id)}`, contentOf(await cursorOf(acme)).slice(0, 2));
  expect((await acme.get("/changes", { cursor })).body).toMatchObject({ status: 400, code: "invalid_query" });
});
