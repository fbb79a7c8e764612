import { beforeAll, expect, test } from "vitest";
import { queryOnce } from "../../../src/local/postgres/query.ts";
import { rowsRead } from "../../db/databases.ts";
import { keyOf } from "../../http/outcomes.ts";
import { newTenant } from "../../support/client.ts";
import { useStack } from "../../support/stack.ts";

const stack = useStack("permits");
let acme;

// 5,000 permits with three drawings each, none of which meets the guard.
beforeAll(async () => {
  acme = await newTenant(stack, "acme");
  const tenant = keyOf(acme.id);
  await queryOnce(
    stack.ownerUrl,
    `select set_config('kindred.tenant', '${tenant}', true), set_config('kindred.actor', 'seed', true);
     insert into permits (id) select n from generate_series(1, 5000) n;
     insert into drawings (id, parent_id, title) select 10000 + n, 1 + n % 5000, 'Roof' from generate_series(1, 15000) n;
     analyze`,
  );
}, 120_000);

test("a page judges a guard by the related rows of its own entities only", async () => {
  const { rows } = await rowsRead(stack, stack, async () => {
    const page = await acme.list("/city/permits", { limit: 10 });
    expect(page.map(({ actions }) => actions)).toEqual(Array(10).fill(["refuse"]));
  });
  expect(rows).toBeGreaterThan(0);
  expect(rows).toBeLessThan(100);
});
