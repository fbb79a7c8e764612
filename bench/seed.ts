import { createHash } from "node:crypto";
import { newSalt } from "../src/auth/key-secret.ts";
import { queryOnce } from "../src/local/postgres/query.ts";
import { encodeId } from "../src/model/storage/id.ts";
import type { Database } from "./rig.ts";

// Rows are made in SQL, from their number alone, so every database gets the same ones. They have no history.

/** The API keys of tenants 1, 2 and so on. */
export function newKeys(tenants: number): string[] {
  return Array.from({ length: tenants }, (_, at) => `${encodeId("kin", String(at + 1))}_${newSalt()}`);
}

export interface Contents {
  readonly keys: readonly string[];
  /** For each tenant. Their keys count from 1. */
  readonly orders: number;
  /** Gives each order a customer, and three items with a package each. */
  readonly withRelations?: boolean;
  /** 100 with relations, unless given. They take the orders in turn. */
  readonly customers?: number;
  readonly products?: number;
  /** Each product gets two of them. */
  readonly tags?: number;
}

const STAMPS = "created_at, created_by, updated_at, updated_by";
const STAMPED = "'2026-01-05Z', 'seed', '2026-01-05Z', 'seed'";
const TABLES = ["customers", "products", "orders", "items", "packages", "tags", "product_tags"];

export async function seed({ ownerUrl }: Database, contents: Contents): Promise<void> {
  const { keys, orders, withRelations = false, customers = withRelations ? 100 : 0, products = 0, tags = 0 } = contents;
  const run = (text: string, values?: unknown[]) => queryOnce(ownerUrl, text, values);
  const each = (count: number) => `from kindred.tenants t, generate_series(1::bigint, ${count}) n`;
  await run("insert into kindred.tenants (id, name) select n, 'Tenant' from generate_series(1, $1) n", [keys.length]);
  await run(
    `insert into kindred.api_keys (tenant_id, id, name, secret_hash, scopes)
     select n, 1, 'Key', hash, '{*}' from unnest($1::text[]) with ordinality as given (hash, n)`,
    [keys.map((key) => createHash("sha256").update(key).digest("hex"))],
  );
  // An index is built much faster than it is filled.
  const indexes = await run(`
    select indexrelid::regclass::text as name, pg_get_indexdef(indexrelid) as definition from pg_index
    where indrelid = 'orders'::regclass and indexrelid not in (select conindid from pg_constraint)`);
  await run(`
    set maintenance_work_mem = '512MB';
    ${TABLES.map((table) => `alter table ${table} disable trigger user`).join(";")};
    ${indexes.map(({ name }) => `drop index ${name}`).join(";")};
    insert into customers (tenant_id, id, code, name, search_name, country, ${STAMPS})
    select t.id, n, 'C' || n, 'Customer ' || n, 'customer ' || n, 'Norway', ${STAMPED} ${each(customers)};
    insert into products (tenant_id, id, sku, name, price, stock, ${STAMPS})
    select t.id, n, 'P' || n, 'Product ' || n, n % 9973 / 100.0, n % 20, ${STAMPED} ${each(products)};
    insert into tags (tenant_id, id, name, ${STAMPS}) select t.id, n, 'Tag ' || n, ${STAMPED} ${each(tags)};
    insert into product_tags (tenant_id, id, parent_id, tag_id, ${STAMPS})
    select t.id, n, (n + 1) / 2, n % ${tags || 1} + 1, ${STAMPED} ${each(tags > 0 ? products * 2 : 0)};
    insert into orders (tenant_id, id, number, name, customer_id, ordered_on, ship_country, freight, notes, ${STAMPS})
    select t.id, n, n, 'Order ' || n, ${customers > 0 ? `n % ${customers} + 1` : "null"},
           case when n % 10 > 0 then date '2016-01-01' + (n * 7919 % 3653)::integer end,
           (array['Brazil', 'France', 'Germany', 'Japan', 'Mexico', 'Norway', 'USA'])[n % 7 + 1],
           n * 104729 % 1000003 / 100.0,
           case when n <= 10 then 'Fragile porcelain' when n % 4 = 0 then 'Leave at the door' end, ${STAMPED}
    ${each(orders)};
    insert into items (tenant_id, id, parent_id, name, quantity, unit_price, ${STAMPS})
    select t.id, n, (n + 2) / 3, 'Item ' || n, n % 9 + 1, n % 997 / 10.0, ${STAMPED}
    ${each(withRelations ? orders * 3 : 0)};
    insert into packages (tenant_id, id, parent_id, root_id, label, ${STAMPS})
    select tenant_id, id, id, parent_id, 'Box', ${STAMPED} from items;
    update orders set (total, item_count) = (totals.total, totals.count)
    from (select tenant_id, parent_id, sum(total) as total, count(*) from items group by 1, 2) totals
    where (orders.tenant_id, orders.id) = (totals.tenant_id, totals.parent_id);
    ${indexes.map(({ definition }) => definition).join(";")};
    ${TABLES.map((table) => `alter table ${table} enable trigger user`).join(";")}`);
  await run(`vacuum analyze ${TABLES}, kindred.tenants, kindred.api_keys`);
}

/**
 * Leaves the tables, keys and indexes, and takes away what only Kindred pays for: row security, history, stamps and
 * rules by trigger, the float beside an indexed decimal, and indexes for dictionary order and for search without accents.
 */
export async function makePlain({ ownerUrl }: Database): Promise<void> {
  await queryOnce(
    ownerUrl,
    `${TABLES.map((table) => `alter table ${table} disable row level security, disable trigger user`).join(";")};
     alter table kindred.tenants disable row level security;
     alter table kindred.api_keys disable row level security;
     drop index ord_sort_ship_country, ord_search;
     create index on orders using gin (tenant_id, name gin_trgm_ops, notes gin_trgm_ops);
     alter table orders drop column "freight~";
     create index on orders (tenant_id, freight, id) where live;
     analyze orders`,
  );
}
