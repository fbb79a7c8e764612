import { ok } from "node:assert/strict";
import { setTimeout as pause } from "node:timers/promises";
import { queryOnce } from "../../src/local/postgres/query.ts";
import { encodeId } from "../../src/model/storage/id.ts";
import { Bystander } from "../bystander.ts";
import { type Call, latency, median } from "../load.ts";
import { figure, report } from "../report.ts";
import type { Database, Rig } from "../rig.ts";
import { newKeys, seed } from "../seed.ts";
import { API } from "../workloads.ts";

// One tenant is noisy, and another reads one order after the other meanwhile. Each has an isolate of its own in one
// set of rows, and both share one in the other.

const ORDERS = 50_000;

/** Sends a request of the noisy tenant, and gives its status. */
type Noise = (path: string, init?: RequestInit) => Promise<number>;
/** Gives the statuses of its requests when all have been answered. */
type Load = (noise: Noise, database: Database) => Promise<number[]>;

const times = <Value>(length: number, make: (n: number) => Value): Value[] => Array.from({ length }, (_, n) => make(n));
const orderPath = (n: number): string => `/orders/${encodeId("ord", String((n % ORDERS) + 1))}`;
const patch = (name: string): RequestInit => ({
  method: "PATCH",
  headers: { "content-type": "application/json" },
  body: JSON.stringify({ name }),
});

const searches: Load = (noise) => Promise.all(times(30, () => noise("/orders?search=order&sort=relevance")));

const importAndPatches: Load = async (noise, { ownerUrl }) => {
  const body = ["number,notes", ...times(ORDERS, (n) => `${n + 1},Imported at ${Date.now()}`)].join("\n");
  const importing = noise("/orders/import?upsert=number", {
    method: "POST",
    headers: { "content-type": "text/csv" },
    body,
  });
  const isFree = "select from orders where tenant_id = 1 and id = 1 for update skip locked";
  const until = Date.now() + 30_000;
  while ((await queryOnce(ownerUrl, isFree)).length > 0) {
    ok(Date.now() < until, "The import has not locked its first row.");
    await pause(50);
  }
  return Promise.all([importing, ...times(40, (n) => noise(orderPath(0), patch(`Order ${n}`)))]);
};

const burst: Load = (noise) => Promise.all(times(100, (n) => noise(orderPath(n), n % 2 ? patch(`Order ${n}`) : {})));

const LOADS: readonly [name: string, Load][] = [
  ["30 searches by relevance", searches],
  ["An import and 40 PATCHes", importAndPatches],
  ["A burst of 100", burst],
];

export async function measureNeighbours(rig: Rig, runs: number): Promise<void> {
  const keys = newKeys(2);
  const [noisyKey = "", quietKey = ""] = keys;
  const database = await rig.database("neighbours");
  await seed(database, { keys, orders: ORDERS });
  const gateway = await rig.gateway(0);
  const [noisy, other] = [
    await rig.worker(rig.kindred, database, gateway),
    await rig.worker(rig.kindred, database, gateway),
  ];
  const noise: Noise = async (path, init = {}) => {
    const headers = { ...init.headers, authorization: `Bearer ${noisyKey}` };
    const response = await fetch(`${noisy}${API}${path}`, { ...init, headers, signal: AbortSignal.timeout(300_000) });
    await response.arrayBuffer();
    return response.status;
  };
  // So that the pool's connections are open, as they are in a service that is in use.
  await burst(noise, database);

  const bystander = new Bystander();
  const rows: string[][] = [];
  for (const [isolate, origin] of [
    ["Another", other],
    ["The same", noisy],
  ] as const) {
    const get = (n: number): Call => ({ url: `${origin}${API}${orderPath(n)}`, key: quietKey });
    await latency(get, 500);
    for (const [name, load] of LOADS) {
      const [idle, slowest, usual, statuses]: [number[], number[], number[], number[]] = [[], [], [], []];
      for (let run = 0; run < runs; run++) {
        idle.push(median((await bystander.timeDuring(times(500, get), () => pause(2_000)))[1]));
        const [answers, under] = await bystander.timeDuring(times(500, get), () => load(noise, database));
        usual.push(median(under));
        slowest.push(Math.max(...under));
        statuses.push(...answers);
      }
      const milliseconds = [idle, usual, slowest].map((values) => figure(median(values), 1));
      rows.push([name, isolate, ...milliseconds, figure(median(slowest) / median(idle), 1), tally(statuses)]);
    }
  }
  await bystander.end();
  const head = [
    "Noise",
    "Isolate",
    "Idle median",
    "Median",
    "Slowest",
    "Slowest ÷ idle",
    "The noise's answers, all runs",
  ];
  report("Another tenant's GET, in ms", head, rows);
}

function tally(statuses: readonly number[]): string {
  return [...Map.groupBy(statuses, (status) => status)]
    .sort(([a], [b]) => a - b)
    .map(([status, { length }]) => `${length} × ${status}`)
    .join(", ");
}
