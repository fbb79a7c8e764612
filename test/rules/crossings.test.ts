import { afterAll, beforeAll, expect, test } from "vitest";
import { atOnce, beginSql, succeeding, tally } from "../repository/write/outcomes.ts";
import { clientOf } from "../support/client.ts";
import { deadlocksOf, slowDown } from "../support/races.ts";
import { useStack } from "../support/stack.ts";
import { newKeeper, wrongRollups } from "./stock.ts";

const stack = useStack("stock");
beforeAll(() => slowDown(stack, "clients", "goods", "jobs", "uses"));
afterAll(async () => expect([await wrongRollups(stack), await deadlocksOf(stack)]).toEqual([[], 0]));

const rotated = (list, by) => [...list.slice(by % list.length), ...list.slice(0, by % list.length)];
const inOwnOrder = (list, writer) => (writer % 2 ? rotated(list, writer).toReversed() : rotated(list, writer));

test.each([
  ["one batch", ""],
  ["a transaction", "/hooked"],
])("writers who reach the same holders in different orders, each in %s, all succeed", async (_how, mount) => {
  const acme = await newKeeper(stack, mount);
  const clients = await acme.create("/clients", [{}, {}, {}]);
  const goods = await acme.create("/goods", [{}, {}, {}]);
  await acme.create(
    "/receipts",
    goods.map(({ id }) => ({ goodId: id, units: 1000 })),
  );
  const api = clientOf(`${stack.url}${mount}/api/v1`, acme.key);
  const operationsOf = (writer) =>
    inOwnOrder([0, 1, 2], writer).map((at) =>
      writer % 4 === 3
        ? { method: "PATCH", path: `/stock/clients/${clients[at].id}`, body: { name: `By ${writer}` } }
        : {
            method: "POST",
            path: "/stock/jobs",
            body: { clientId: clients[at].id, uses: [{ goodId: goods[(at + writer) % 3].id, units: 1 }] },
          },
    );
  expect(tally(await atOnce(16, (writer) => api.post("/batch", { operations: operationsOf(writer) })))).toEqual({
    200: 16,
  });
  expect(await acme.list("/clients")).toMatchObject(Array(3).fill({ balance: 12 }));
  expect(await acme.list("/goods")).toMatchObject(Array(3).fill({ stock: 988 }));
});

test("of the writers who race for the last of a stock, only as many succeed as it has", async () => {
  const acme = await newKeeper(stack);
  const { id: goodId } = await acme.create("/goods", {});
  await acme.create("/receipts", { goodId, units: 5 });
  expect(tally(await atOnce(16, () => acme.post("/jobs", { uses: [{ goodId, units: 1 }] })))).toEqual({
    201: 5,
    409: 11,
  });
});

test("a writer is not held up by one who has another holder", async () => {
  const acme = await newKeeper(stack);
  const [first, second] = await acme.create("/clients", [{}, {}]);
  await acme.create("/jobs", { clientId: first.id });
  const script = await beginSql(stack, acme);
  await script.query("update jobs set due_on = '2027-01-01'");
  const waiting = acme.post("/jobs", { clientId: first.id });
  await script.holdsUpAnother();
  await acme.create("/jobs", { clientId: second.id });
  await script.commit();
  await succeeding(waiting);
  expect(await acme.list("/clients")).toMatchObject([{ jobCount: 2, lastDue: "2027-01-01" }, { jobCount: 1 }]);
});
