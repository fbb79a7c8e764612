import { expect, test } from "vitest";
import { writingNothing } from "../http/outcomes.ts";
import { useStack } from "../support/stack.ts";
import { ACCOUNTS, openBank } from "./verbs.ts";

const stack = useStack("verbs");

test("a query reads its input from the URL, and gives only what it declares", async () => {
  const { acme, hers } = await openBank(stack);
  await acme.create(`${ACCOUNTS}/${hers.id}/entries`, [{ amount: 3 }, { amount: 9 }]);
  const path = `${ACCOUNTS}/${hers.id}/statement`;
  expect(await acme.read(path)).toEqual({
    account: expect.objectContaining({ id: hers.id }),
    sum: 12,
    at: "1970-01-01T00:00:00.000Z",
  });
  expect(await acme.read(path, { atLeast: 5 })).toMatchObject({ sum: 9 });
  expect(await acme.read(path, { atLeast: "" })).toMatchObject({ sum: 12 });
  expect((await acme.get(path, { atLeast: "five", atMost: 1 })).body).toMatchObject({
    status: 422,
    errors: [{ path: "atMost" }, { path: "atLeast" }],
  });
  expect((await acme.post(path)).status).toBe(405);
});

test.each(["repository", "sql"])("a query that tries to write by %s fails, and writes nothing", async (by) => {
  const { acme, hers } = await openBank(stack);
  const path = `${ACCOUNTS}/${hers.id}/scribble?by=${by}`;
  for (const _use of [1, 2, 3])
    expect((await writingNothing(stack, acme, () => acme.get(path))).status).toBeGreaterThan(499);
  const batched = await writingNothing(stack, acme, () =>
    acme.post("/batch", { operations: [{ method: "GET", path }] }),
  );
  expect(batched.status).toBeGreaterThan(499);
});

test("a batch can go on writing after a query", async () => {
  const { acme, hers } = await openBank(stack);
  const statement = { method: "GET", path: `${ACCOUNTS}/${hers.id}/statement` };
  const deposit = { method: "POST", path: `${ACCOUNTS}/${hers.id}/deposit`, body: { amount: 3 } };
  const { body } = await acme.post("/batch", { operations: [statement, deposit, statement] });
  expect(body.results).toMatchObject([{ body: { sum: 0 } }, { status: 200 }, { body: { sum: 3 } }]);
});
