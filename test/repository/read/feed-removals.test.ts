import { createClient } from "kindred-api/client";
import { beforeEach, expect, test } from "vitest";
import { newKey, newTenant } from "../../support/client.ts";
import { useStack } from "../../support/stack.ts";
import { succeeding } from "../write/outcomes.ts";
import { readerOf } from "./feed-reader.ts";

const stack = useStack("roster");
let acme, ann, site;
beforeEach(async () => {
  acme = await newTenant(stack, "acme");
  ann = await withRole("keeper");
  site = await acme.create("/plan/sites", { keeper: ann.actor, shifts: [{}] });
});

const withRole = (role) => newKey(stack, acme, undefined, { role });
const gone = (kind, { id }, reason = "purged") => ({ kind, id, action: "delete", [reason]: true });
const purge = () => succeeding(acme.delete(`/plan/sites/${site.id}?purge=true`));
const change = (changes) => succeeding(acme.patch(`/plan/sites/${site.id}`, changes));

async function follow(caller) {
  const catchUp = readerOf(caller, 50);
  await catchUp();
  return async () => (await catchUp()).toSorted((a, b) => a.kind.localeCompare(b.kind));
}

test("whoever may list a kind is told that a purged id is gone, and nothing else", async () => {
  const confined = [ann, await withRole("keeper"), await newKey(stack, acme, ["*"], { group: site.id })];
  const readers = await Promise.all([...confined, await withRole("lister"), await withRole("outsider")].map(follow));
  await purge();
  const both = [gone("shift", site.shifts[0]), gone("site", site)];
  expect(await Promise.all(readers.map((read) => read()))).toEqual([both, both, both, [gone("site", site)], []]);
});

test("a caller who may list a kind but not read its history is told of no other change", async () => {
  const lister = await withRole("lister");
  await change({ name: "North" });
  expect(await lister.list("/changes")).toEqual([]);
  expect((await lister.get("/changes", { kinds: "site" })).status).toBe(403);
});

test("a live socket is told of a purge too", async () => {
  const { next: cursor } = await ann.read("/changes");
  await change({ name: "North" });
  const seen = [];
  for await (const entry of createClient({ url: stack.url, token: ann.key }).changes.live({
    cursor,
    kinds: ["site"],
  })) {
    if (seen.push(entry) === 2) break;
    // Long enough for the socket to open, so that only its hint can bring the next entry.
    setTimeout(purge, 500);
  }
  expect(seen[1]).toEqual(gone("site", site));
});

test("a caller is told when a change hides an entity from it, and of nothing that follows", async () => {
  const [bob, cy] = [await withRole("keeper"), await withRole("keeper")];
  const [readAnn, readBob, readCy] = await Promise.all([ann, bob, cy].map(follow));
  await change({ keeper: "nobody" });
  await change({ keeper: bob.actor, name: "North" });
  expect(await readAnn()).toEqual([gone("site", site, "hidden")]);
  expect((await readBob()).at(-1)).toMatchObject({ id: site.id, action: "update", version: 3 });
  await change({ name: "South" });
  await change({ keeper: null });
  expect([await readAnn(), await readBob(), await readCy()]).toEqual([[], [gone("site", site, "hidden")], []]);
});
