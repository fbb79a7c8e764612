import { beforeEach, expect, test } from "vitest";
import { newKey, newTenant } from "../../support/client.ts";
import { WORDS } from "../../support/models/office/schema.ts";
import { useStack } from "../../support/stack.ts";
import { succeeding } from "./outcomes.ts";

const stack = useStack("office");
let acme;
beforeEach(async () => {
  acme = await newTenant(stack, "acme");
});

test("columns may be named like the words of the library's SQL, for a confined caller too", async () => {
  const all = (value) => Object.fromEntries(WORDS.map((word) => [word, value]));
  const trunk = await acme.create("/office/trunks", { ...all(1), boughs: [{ ...all(2), twigs: [all(3)] }] });
  const ann = await newKey(stack, acme, ["office:admin"], { group: trunk.id });
  const twig = await ann.create(`/office/boughs/${trunk.boughs[0].id}/twigs`, all(4));
  expect(twig).toMatchObject(all(4));
  const at = `/office/twigs/${twig.id}`;
  expect(await succeeding(ann.patch(at, all(5), { "idempotency-key": "once" }))).toMatchObject(all(5));
  expect(await succeeding(ann.post("/office/twigs?upsert=id", [{ id: twig.id, ...all(6) }]))).toMatchObject({
    data: [all(6)],
  });
  await succeeding(ann.delete(`/office/trunks/${trunk.id}`));
  expect(await succeeding(ann.post(`/office/trunks/${trunk.id}/restore`))).toMatchObject(all(1));
  expect(await ann.list("/office/trunks", { include: "boughs.twigs", sort: "given" })).toMatchObject([
    { ...all(1), boughs: [{ ...all(2), twigs: [all(3), all(6)] }] },
  ]);
  expect(await ann.read(at, { asOf: twig.createdAt })).toMatchObject(all(4));
  await succeeding(ann.delete(`${at}?purge=true`));
});

test("a value that validation transforms to nothing is null", async () => {
  const { id, name } = await acme.create("/office/tariffs", { name: " " });
  await acme.patch(`/office/tariffs/${id}`, { name: "Air" });
  expect([name, (await succeeding(acme.patch(`/office/tariffs/${id}`, { name: " " }))).name]).toEqual([null, null]);
});
