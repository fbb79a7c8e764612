import { hash, randomUUID } from "node:crypto";
import { mkdir, writeFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { queryOnce } from "../../src/local/postgres/query.ts";
import { generate } from "../../src/migrations/generate.ts";
import { migrate } from "../../src/migrations/migrate.ts";
import { encodeId } from "../../src/model/storage/id.ts";
import { type Call, send } from "../load.ts";
import { figure, report } from "../report.ts";
import type { Database, Rig } from "../rig.ts";
import { newKeys } from "../seed.ts";

const ORDERS = Number(process.env.MIGRATION_ROWS ?? 1_000_000);
const TARGET_MS = 1_000;
/** Each client sends one request, and waits this long after its response. */
const [CLIENTS, PAUSE_MS] = [4, 40];

interface Change {
  readonly name: string;
  readonly columns?: string;
  readonly options?: string;
  readonly fill?: string[];
}

/** Each is added to those before it. */
const CHANGES: readonly Change[] = [
  { name: "A column", columns: "note: text()" },
  { name: "A required column with a fill", columns: "region: text().notNull()", fill: ["orders.region='north'"] },
  {
    name: "A rollup",
    columns: "pieces: integer().notNull().default(0)",
    options: 'rollups: { pieces: { sum: "items.quantity" } }',
  },
  { name: "An index", options: 'indexes: ["name"]' },
  { name: "A check", options: "checks: () => ({ weight: sql`weight >= 0` })" },
  { name: "A reference", columns: "customerId: ref(customer)" },
];

function sourceWith(changes: readonly Change[]): string {
  const path = (file: string): string => JSON.stringify(resolve(file));
  return `
    import { createApi, entity, ref } from ${path("src/index.ts")};
    import { sql } from ${path("node_modules/drizzle-orm/index.js")};
    import { integer, text } from ${path("node_modules/drizzle-orm/pg-core/index.js")};
    export const customer = entity("customer", { prefix: "cus", columns: { name: text() } });
    export const order = entity("order", {
      prefix: "ord",
      columns: { name: text(), weight: integer(), ${changes.flatMap(({ columns }) => columns ?? [])} },
      ${changes.flatMap(({ options }) => options ?? [])}
    });
    export const item = entity("item", { prefix: "itm", parent: order, columns: { quantity: integer().notNull() } });
    export default createApi({ domains: { sales: [customer, order, item] } });`;
}

/** Releases each change as `kindred deploy` does, while the Worker from before it serves reads and writes. */
export async function measureMigrations(rig: Rig): Promise<void> {
  const project = join(rig.folder, "migrations");
  const [schema, folder] = [join(project, "schema.ts"), join(project, "drizzle")];
  await mkdir(project);
  const declare = async (count: number): Promise<string> => {
    const source = sourceWith(CHANGES.slice(0, count));
    const entry = join(project, `worker-${count}.ts`);
    await Promise.all([writeFile(schema, source), writeFile(entry, source.replaceAll("export const", "const"))]);
    await generate({ schema, folder, timeZone: "UTC", fill: CHANGES[count - 1]?.fill });
    return rig.bundle(entry);
  };
  let script = await declare(0);
  const serverUrl = (await rig.database("migrations_server")).ownerUrl;
  await queryOnce(serverUrl, "create database migrations");
  const ownerUrl = new URL("migrations", serverUrl).href;
  const options = { ownerUrl, folder, schema, role: { name: "migrations_worker", password: randomUUID() } };
  const database = { ownerUrl, workerUrl: (await migrate(options)).workerUrl };
  const [key = ""] = newKeys(1);
  await seedOrders(database, key);

  const rows: string[][] = [];
  for (const [at, { name }] of CHANGES.entries()) {
    const next = await declare(at + 1);
    const gateway = await rig.gateway(0);
    const serve = async (bundle: string, hasRegion: boolean): Promise<Requests> => {
      const requests = requestsTo(`${await rig.worker(bundle, database, gateway)}/api/v1/sales`, key, hasRegion);
      for (let n = 0; n < 20; n++) await send(requests(n));
      return requests;
    };
    const before = await underLoad(await serve(script, at > 1), () =>
      migrate({ ...options, live: { phase: "before" } }),
    );
    const after = await underLoad(await serve(next, at > 0), () => migrate({ ...options, live: { phase: "after" } }));
    const times = [...before.times, ...after.times];
    const slowest = times.reduce((most, time) => Math.max(most, time), 0);
    const figures = [
      before.seconds + after.seconds,
      times.length,
      before.failures + after.failures,
      slowest,
      TARGET_MS,
    ];
    rows.push([name, ...figures.map((value) => figure(value))]);
    script = next;
    await rig.clear();
  }
  const [{ count }] = (await queryOnce(
    ownerUrl,
    `select count(*) from orders left join (select parent_id, sum(quantity) from items group by 1) totals on parent_id = id
     where pieces <> coalesce(sum, 0)`,
  )) as [{ count: string }];
  report(
    `Adding to ${ORDERS.toLocaleString("en")} orders under load, after which ${count} totals are wrong`,
    ["", "Seconds", "Requests", "Failures", "Slowest ms", "Target ms"],
    rows,
  );
}

/** Each order has one item. The rows have no history. */
async function seedOrders({ ownerUrl }: Database, key: string): Promise<void> {
  await queryOnce(
    ownerUrl,
    `insert into kindred.tenants (id, name) values (1, 'Tenant');
     insert into kindred.api_keys (tenant_id, id, name, secret_hash, scopes) values (1, 1, 'Key', '${hash("sha256", key)}', '{*}');
     alter table orders disable trigger user;
     alter table items disable trigger user;
     insert into orders (tenant_id, id, name, weight) select 1, n, 'Order ' || n, n % 50 from generate_series(1, ${ORDERS}) n;
     insert into items (tenant_id, id, parent_id, quantity) select 1, n, n, n % 9 + 1 from generate_series(1, ${ORDERS}) n;
     alter table orders enable trigger user;
     alter table items enable trigger user`,
  );
  await queryOnce(ownerUrl, "vacuum analyze");
}

type Requests = (n: number) => Call;

/** A get, a list, a create with an item, an update of an order and an update of an item, in turn. */
function requestsTo(api: string, key: string, hasRegion: boolean): Requests {
  return (n) => {
    const row = String(1 + Math.floor(Math.random() * ORDERS));
    const created = { name: "New", items: [{ quantity: 2 }], ...(hasRegion && { region: "south" }) };
    const calls: Omit<Call, "key">[] = [
      { url: `${api}/orders/${encodeId("ord", row)}` },
      { url: `${api}/orders?limit=20` },
      { method: "POST", url: `${api}/orders`, body: created },
      { method: "PATCH", url: `${api}/orders/${encodeId("ord", row)}`, body: { weight: n } },
      { method: "PATCH", url: `${api}/items/${encodeId("itm", row)}`, body: { quantity: n } },
    ];
    return { ...(calls[n % calls.length] as Omit<Call, "key">), key };
  };
}

interface Outcome {
  readonly seconds: number;
  /** Of each request, in milliseconds. */
  readonly times: readonly number[];
  readonly failures: number;
}

async function underLoad(requests: Requests, work: () => Promise<unknown>): Promise<Outcome> {
  const times: number[] = [];
  let [sent, failures, isDone] = [0, 0, false];
  const client = async (): Promise<void> => {
    while (!isDone) {
      const start = performance.now();
      await send(requests(sent++)).catch((error: Error) => failures++ === 0 && console.error(error.message));
      times.push(performance.now() - start);
      await sleep(PAUSE_MS);
    }
  };
  const clients = Array.from({ length: CLIENTS }, client);
  const start = performance.now();
  const seconds = await work()
    .then(() => (performance.now() - start) / 1_000)
    .finally(() => {
      isDone = true;
    });
  await Promise.all(clients);
  return { seconds, times, failures };
}
