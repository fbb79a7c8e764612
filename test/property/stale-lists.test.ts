import { expect, test } from "vitest";
import { newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { diceOf } from "./generate/dice.ts";

const SEED = Number(process.env.SEED ?? 1);
const SEQUENCES = Number(process.env.SEQUENCES ?? 30);
const stack = useStack();

/** What a tag must notice: which members there are, under which holder, and at which version. */
const membersOf = ({ items }) =>
  JSON.stringify(items.map(({ id, version, packages }) => [id, version, packages.map((one) => [one.id, one.version])]));

test("a tree is saved under its tag exactly if no colleague has changed its lists", async () => {
  const acme = await newTenant(stack, "acme");
  const outcomes = new Set();
  for (let seed = SEED; seed < SEED + SEQUENCES; seed++) {
    const dice = await diceOf(seed);
    const newItem = () => ({ name: "Chai", packages: dice.times(0, 2, () => ({ label: "Tin" })) });
    const [own, other] = await acme.create(
      "/sales/orders",
      [1, 2].map(() => ({ name: "Tea", items: dice.times(1, 3, newItem) })),
    );
    const read = () => acme.get(`/sales/orders/${own.id}`, { include: "items.packages" });
    const before = await read();

    for (const order of dice.times(0, 3, () => dice.pick([own, other]))) {
      const item = dice.pick(order.items);
      const member = dice.pick([`/sales/items/${item.id}`, ...item.packages.map(({ id }) => `/sales/packages/${id}`)]);
      await dice.pick([
        () => acme.post(`/sales/orders/${order.id}/items`, newItem()),
        () => acme.post(`/sales/items/${item.id}/packages`, { label: "Jar" }),
        () => acme.patch(member, {}),
        () => acme.delete(member),
        () => acme.delete(member).then(() => acme.post(`${member}/restore`)),
        () =>
          acme.create(`/sales/orders/${order.id}/items`, newItem()).then(({ id }) => acme.delete(`/sales/items/${id}`)),
      ])();
    }

    const expected = membersOf((await read()).body) === membersOf(before.body) ? 200 : 412;
    const guard = { "if-match": before.headers.get("etag") };
    const { status } = await acme.put(`/sales/orders/${own.id}?prune=items,items.packages`, before.body, guard);
    expect(status, `seed ${seed}`).toBe(expected);
    outcomes.add(status);
  }
  if (SEQUENCES >= 30) expect(outcomes).toEqual(new Set([200, 412]));
});
