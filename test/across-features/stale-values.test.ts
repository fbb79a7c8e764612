import { beforeEach, expect, test } from "vitest";
import { clientOf, newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";

const stack = useStack("crossroads");
let acme, key;
beforeEach(async () => {
  ({ key } = await newTenant(stack, "acme"));
  acme = clientOf(`${stack.url}/api/v1/all`, key);
});

test.each([
  ["a value", "drafts", ({ editedAt, editLabel }) => [editLabel, `at ${editedAt}`]],
  ["SQL", "sketches", ({ token, link }) => [link, `/s/${token}`]],
])("a field that is derived from an $onUpdate column which gives %s stays current", async (_gives, plural, pairOf) => {
  const { id } = await acme.create(`/${plural}`, {});
  const writes = [
    () => {},
    () => acme.patch(`/${plural}/${id}`, { text: "A" }),
    () => acme.patch(`/${plural}?text=A`, { text: "B" }),
    () => acme.post(`/${plural}?upsert=id`, [{ id, text: "C" }]),
  ];
  const seen = new Set();
  for (const write of writes) {
    await write();
    const [derived, expected] = pairOf(await acme.read(`/${plural}/${id}`));
    expect(derived).toBe(expected);
    seen.add(derived);
  }
  expect(seen.size).toBe(writes.length);
});

test("an answer that rests on a kind that is not cached is fresh, whatever its own kind allows", async () => {
  const { id } = await acme.create("/countries", { name: "Peru" });
  const read = async () => [
    (await acme.read(`/countries/${id}`)).name,
    (await acme.read(`/countries/${id}`, { include: "visits" })).visits.length,
    (await acme.list("/countries", { "visits.name": "Lima" })).length,
  ];
  expect(await read()).toEqual(["Peru", 0, 0]);
  const elsewhere = clientOf(`${(await stack.startWorker()).url}/api/v1/all`, key);
  await elsewhere.create(`/countries/${id}/visits`, { name: "Lima" });
  await elsewhere.patch(`/countries/${id}`, { name: "Perú" });
  expect(await read()).toEqual(["Peru", 1, 1]);
});

test("under an ancestor that freezes it, an entity lists no actions", async () => {
  const { id, pallets } = await acme.create("/shipments", { pallets: [{ boxes: [{}] }] });
  const [box] = pallets[0].boxes;
  const actions = async () => [
    (await acme.read(`/boxes/${box.id}`)).actions,
    (await acme.list("/boxes", { fields: "actions" }))[0].actions,
    (await acme.read(`/shipments/${id}`, { include: "pallets.boxes" })).pallets[0].boxes[0].actions,
  ];
  const revalidate = (tag) => acme.get(`/boxes/${box.id}`, undefined, { "If-None-Match": tag });
  expect([box.actions, ...(await actions())]).toEqual(Array(4).fill(["seal"]));
  const first = (await acme.get(`/boxes/${box.id}`)).headers.get("etag");
  await acme.post(`/shipments/${id}/ship`);
  expect(await actions()).toEqual([[], [], []]);
  const frozen = await revalidate(first);
  await acme.post(`/shipments/${id}/recall`);
  const thawed = await revalidate(frozen.headers.get("etag"));
  expect([frozen.body.actions, thawed.body.actions, (await revalidate(first)).status]).toEqual([[], ["seal"], 304]);
});
