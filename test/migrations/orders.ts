import pg from "pg";
import { onTestFinished } from "vitest";
import { LARGE_ROWS } from "../../src/migrations/online/large-tables.ts";
import { project } from "./project.ts";

/** Declares customers, orders and their items, with further columns and options for orders. */
export const shop = (columns = "", options = "") => `
  export const customer = entity("customer", { prefix: "cus", columns: { name: text() } });
  export const order = entity("order", {
    prefix: "ord", columns: { name: text(), freight: numeric({ precision: 9, scale: 2 }), ${columns} }, ${options} });
  export const item = entity("item", { prefix: "itm", parent: order, columns: { quantity: integer().notNull() } });
  export const api = createApi({ domains: { sales: [customer, order, item] } });`;

export const ORDERS = LARGE_ROWS + 2;

/** Two tenants share a large table of orders. Each order has an item, whose quantity is its key. */
export async function largeShop(source = shop(), orders = ORDERS) {
  const app = await project();
  await app.declare(source);
  await app.query(`
    insert into kindred.tenants (id, name) values (1, 'acme'), (2, 'globex');
    insert into orders (tenant_id, id, name, freight) select n % 2 + 1, n, 'o' || n, 1 from generate_series(1, ${orders}) n;
    insert into items (tenant_id, id, parent_id, quantity) select tenant_id, id, id, id from orders`);
  return {
    ...app,
    count: async (rows) => Number((await app.query(`select count(*) from ${rows}`))[0].count),
    /** Begins a transaction, and gives the function that commits it. */
    hold: async (sql) => {
      const client = new pg.Client(app.ownerUrl).on("error", () => {});
      onTestFinished(() => client.end());
      await client.connect();
      await client.query(`begin; ${sql}`);
      return () => client.query("commit");
    },
    /** Migrates, and gives a promise of the first line of progress that matches. */
    start: (pattern, options = {}) => {
      const seen = Promise.withResolvers();
      const done = app.migrate({ ...options, onProgress: (line) => pattern.test(line) && seen.resolve(line) });
      done.then(() => seen.reject(new Error(`No line matched ${pattern}.`)), seen.reject);
      return { seen: seen.promise, done };
    },
    /** Migrates, and stops as a killed process would at the first line of progress that matches. */
    interrupt: (pattern, options = {}) =>
      app.migrate({
        ...options,
        onProgress: (line) => {
          if (pattern.test(line)) throw new Error("Interrupted");
        },
      }),
  };
}

export async function shapeOf(source) {
  const fresh = await project();
  await fresh.declare(source);
  return fresh.shape();
}
