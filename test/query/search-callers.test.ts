import { createClient } from "kindred-api/client";
import { beforeAll, expect, test } from "vitest";
import { clientOf, newTenant } from "../support/client.ts";
import api from "../support/models/herald/worker.ts";
import { useStack } from "../support/stack.ts";

// Version 2 calls a letter's `subject` its `title`, and omits its `body`.
const stack = useStack("herald");

let acme;
let hit;
beforeAll(async () => {
  acme = await newTenant(stack, "acme");
  const [{ id }] = await acme.create("/post/letters", [
    { subject: "Côte de Blaye", body: "Twelve bottles" },
    { subject: "Tofu" },
  ]);
  hit = { kind: "post.letter", id, title: expect.stringContaining("Côte de Blaye"), exact: false };
  await (await newTenant(stack, "globex")).create("/post/letters", { subject: "Côte d'Or" });
});

test.each([
  ["store.search", () => api.store(stack.env, acme.id)],
  ["client.me.search", () => createClient({ url: stack.url, token: acme.key }).me],
])("%s finds the tenant's entities by words and by id, and takes kinds and a limit", async (_name, open) => {
  const { search } = open();
  expect(await search("cote")).toEqual({ data: [hit], truncated: [] });
  expect((await search(hit.id)).data).toEqual([{ ...hit, exact: true }]);
  expect(await search("", { kinds: ["letter"], limit: 1 })).toEqual({ data: [hit], truncated: ["post.letter"] });
  await expect(search("cote", { kinds: ["nothing"] })).rejects.toMatchObject({ status: 400 });
});

test("a version finds and titles by a renamed field, and not by one that it omits", async () => {
  const v2 = clientOf(`${stack.url}/api/v2`, acme.key);
  for (const query of [{ q: "cote" }, { kinds: "letter", limit: 1 }])
    expect((await v2.read("/me/search", query)).data).toEqual([{ ...hit, title: "Côte de Blaye" }]);
  expect((await acme.read("/me/search", { q: "bottles" })).data).toEqual([hit]);
  expect((await v2.read("/me/search", { q: "bottles" })).data).toEqual([]);
});
