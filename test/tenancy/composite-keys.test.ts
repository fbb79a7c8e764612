import { beforeAll, expect, test } from "vitest";
import { queryOnce } from "../../src/local/postgres/query.ts";
import { keyOf } from "../http/outcomes.ts";
import { newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { createFamily } from "./probes.ts";

// The third layer alone: the owner bypasses row security, and this SQL has no tenant predicate.

const stack = useStack();
const FOREIGN_KEY_VIOLATION = "23503";
let own: Record<string, string>;
let theirs: Record<string, string>;
beforeAll(async () => {
  const [acme, globex] = [await newTenant(stack, "acme"), await newTenant(stack, "globex")];
  [own, theirs] = await Promise.all([acme, globex].map((tenant) => createFamily(tenant, "Tea")));
});

test.each([
  ["player", "parent_id", "club"],
  ["item", "parent_id", "order"],
  ["package", "parent_id", "item"],
  ["order", "customer_id", "customer"],
  ["item", "product_id", "product"],
])("not even the owner can point a %s's %s at another tenant's %s", async (kind, column, target) => {
  const pointAt = (id) =>
    queryOnce(stack.ownerUrl, `update ${kind}s set ${column} = $1 where id = $2 returning id`, [
      keyOf(id),
      keyOf(own[kind]),
    ]);
  await expect(pointAt(theirs[target])).rejects.toMatchObject({ code: FOREIGN_KEY_VIOLATION });
  expect(await pointAt(own[target])).toHaveLength(1);
});

test("every key and B-tree index of an entity table starts with the tenant", async () => {
  const starts = await queryOnce(
    stack.ownerUrl,
    `select name, attname from (
       select conname::text as name, conrelid as relation, conkey[1] as first from pg_constraint where contype = 'f'
       union all
       select relname, indrelid, indkey[0] from pg_index join pg_class on oid = indexrelid
       where relam = (select oid from pg_am where amname = 'btree')
     ) keys
     join kindred.entity_tables using (relation)
     left join pg_attribute on attrelid = relation and attnum = first`,
  );
  expect(starts.map(({ name }) => name)).toEqual(expect.arrayContaining(["ord_key", "itm_parent", "cus_unique_code"]));
  expect(starts.filter(({ attname }) => attname !== "tenant_id")).toEqual([]);
});
