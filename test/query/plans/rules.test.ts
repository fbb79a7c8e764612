import { beforeAll, expect, test } from "vitest";
import { newKeys, seed } from "../../../bench/seed.ts";
import { queryOnce } from "../../../src/local/postgres/query.ts";
import { encodeId } from "../../../src/model/storage/id.ts";
import { migratedDatabase, rowsRead } from "../../db/databases.ts";
import { clientOf } from "../../support/client.ts";
import { useStack } from "../../support/stack.ts";

const stack = useStack();
const [order, item] = [encodeId("ord", "1"), encodeId("itm", "1")];
let database, acme;

// 2,000 orders, of which half have a number, and the first has 3,000 items.
beforeAll(async () => {
  database = await migratedDatabase(stack);
  const keys = newKeys(1);
  await seed(database, { keys, orders: 2_000, withRelations: true });
  await queryOnce(
    database.ownerUrl,
    `insert into items (tenant_id, id, parent_id, name, unit_price) select 1, 10000 + n, 1, 'Item', 1 from generate_series(1, 2997) n;
     update orders set status = 'placed' where id > 1; update orders set status = 'shipped' where id > 1000; analyze`,
  );
  const { url } = await stack.startWorker({ DATABASE_URL: database.DATABASE_URL });
  acme = clientOf(`${url}/api/v1/sales`, keys[0]);
}, 120_000);

test.each([
  ["changing one item of 3,000", "PATCH", `/items/${item}`, { quantity: 7 }],
  ["adding one", "POST", `/orders/${order}/items`, { name: "Chai" }],
  ["deleting one", "DELETE", `/items/${item}`],
  ["restoring it", "POST", `/items/${item}/restore`],
  ["drawing the next of 1,000 numbers", "POST", `/orders/${encodeId("ord", "2")}/ship`],
])("%s reads a few rows", async (_case, method, path, body) => {
  const { rows } = await rowsRead(stack, database, async () =>
    expect((await acme.send(method, path, body)).status).toBeLessThan(300),
  );
  expect(rows).toBeGreaterThan(0);
  expect(rows).toBeLessThan(50);
});

test("an entity with no rule has no trigger for one, and no condition on the others", async () => {
  const rows = await queryOnce(
    database.ownerUrl,
    `select distinct tgrelid::regclass::text as name from pg_trigger
     where starts_with(tgname, 'kindred_rule_') or strpos(pg_get_triggerdef(oid), 'is_quiet') > 0 order by 1`,
  );
  expect(rows.map(({ name }) => name)).toEqual(
    "areas bookings clubs items kindred.tenants members orders players rooms settings topics".split(" "),
  );
});
