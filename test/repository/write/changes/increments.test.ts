import { beforeEach, expect, test } from "vitest";
import { invalidBody } from "../../../http/outcomes.ts";
import { newTenant } from "../../../support/client.ts";
import { useStack } from "../../../support/stack.ts";
import { atOnce, conflict, refused, succeeding, tally } from "../outcomes.ts";

const stack = useStack("ledger");
let acme, at;
beforeEach(async () => {
  acme = await newTenant(stack, "acme");
  at = `/books/accounts/${(await acme.create("/books/accounts", { code: "A", balance: "0.10" })).id}`;
});

const increment = (amounts) => acme.post(`${at}/increment`, amounts);

test("an increment adds exactly, to several fields, and counts null as 0", async () => {
  await succeeding(increment({ turnover: "1000000000000000000" }));
  expect(await succeeding(increment({ balance: "0.20", cards: -2, turnover: 1 }))).toMatchObject({
    balance: "0.30",
    cards: -2,
    turnover: "1000000000000000001",
    version: 3,
  });
});

test.each([
  ["a check", { balance: "-0.11" }],
  ["the column's precision", { balance: "999999.99" }],
  ["a bound of the validation", { cards: 4 }],
  ["validation that only code can run", { pairs: 3 }],
])("an increment that would break %s is 409", async (_case, amounts) => {
  expect(await refused(stack, acme, () => increment(amounts))).toEqual(
    conflict("out_of_bounds", ...Object.keys(amounts)),
  );
});

test.each([
  [{}, ""],
  [[], ""],
  [{ code: 1 }, "code"],
  [{ version: 1 }, "version"],
  [{ cards: 1.5 }, "cards"],
  [{ cards: null }, "cards"],
  [{ balance: "0.001" }, "balance"],
])("the amounts %j are 422", async (amounts, path) => {
  expect(await refused(stack, acme, () => increment(amounts))).toEqual(invalidBody(path));
});

test("increments that code must validate are atomic too", async () => {
  expect(tally(await atOnce(10, () => increment({ pairs: 2 })))).toEqual({ 200: 10 });
  expect((await acme.read(at)).pairs).toBe(20);
});
