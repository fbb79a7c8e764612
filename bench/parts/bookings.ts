import type api from "../../src/app/worker.ts";
import { createClient } from "../../src/client/index.ts";
import { queryOnce } from "../../src/local/postgres/query.ts";
import { interleave, median, send } from "../load.ts";
import { figure, ratio, report } from "../report.ts";
import type { Rig } from "../rig.ts";
import { newKeys, seed } from "../seed.ts";

const CALLS = 40;
const SIZES = [10, 10_000];
const HOUR_MS = 3_600_000;

/** Does what is not timed, and gives the request that is. */
type Trial = () => Promise<() => Promise<unknown>>;

/** The rules of the venue, in a tenant that has 10 of everything and in one that has 10,000. */
export async function compareVenueSizes(rig: Rig, runs: number): Promise<void> {
  const keys = newKeys(SIZES.length);
  const database = await rig.database("venue");
  await seed(database, { keys, orders: 0 });
  const url = await rig.worker(await rig.bundle("src/app/worker.ts"), database, await rig.gateway(0));
  const tenants: Record<string, Trial>[] = [];
  for (const [at, size] of SIZES.entries()) tenants.push(await trialsIn(url, keys[at] ?? "", size));
  await queryOnce(database.ownerUrl, "vacuum analyze");
  const rows: string[][] = [];
  for (const name of Object.keys(tenants[0] ?? {})) {
    const trials = tenants.flatMap((one) => one[name] ?? []);
    for (const trial of trials) await timeOf(trial);
    const [few, many] = await interleave(trials, runs, timeOf);
    rows.push([name, figure(few, 2), figure(many, 2), ratio(many, few)]);
  }
  report("Median ms, by the size of the room, the list or the tree", ["", "10", "10,000", "Ratio"], rows);
}

async function timeOf(trial: Trial): Promise<number> {
  const times: number[] = [];
  for (let call = 0; call < CALLS; call++) {
    const request = await trial();
    const start = performance.now();
    await request();
    times.push(performance.now() - start);
  }
  return median(times);
}

async function inThousands<Item>(
  count: number,
  make: (at: number) => Item,
  store: (items: Item[]) => Promise<unknown>,
) {
  for (let from = 0; from < count; from += 1_000)
    await store(Array.from({ length: Math.min(1_000, count - from) }, (_, at) => make(from + at)));
}

async function trialsIn(url: string, key: string, size: number): Promise<Record<string, Trial>> {
  const { areas, rooms, bookings, setting } = createClient<typeof api>({ url, token: key }).venue;
  const call = (path: string, body?: unknown, method: "POST" | "PATCH" = "POST"): Promise<string> =>
    send({ url: `${url}/api/v1/venue${path}`, key, ...(body !== undefined && { method, body }) });

  const [top, other] = [await areas.create({ name: "Top" }), await areas.create({ name: "Other" })];
  const branch = await areas.create({ name: "Branch", partOfId: top.id });
  await inThousands(size, (at) => ({ name: `Area ${at}`, partOfId: top.id }), areas.createMany);
  const room = await rooms.create({ name: "Atrium", areaId: branch.id, maxMinutes: 1e9 });
  const hour = (at: number): string => new Date(Date.UTC(2030, 0, 1) + at * HOUR_MS).toISOString();
  const slot = (at: number) => ({ title: "Review", roomId: room.id, startsAt: hour(at), endsAt: hour(at + 1) });
  await inThousands(
    size,
    (at) => ({ ...slot(2 * at), status: "confirmed" as const, doorCode: `${at}` }),
    bookings.createMany,
  );
  const agenda = `/bookings/${(await bookings.create(slot(-1))).id}/topics`;
  await inThousands(
    size,
    () => ({ title: "Budget" }),
    (topics) => call(agenda, topics),
  );

  // Each trial's booking goes again before the next, so that the room keeps its size.
  let [turn, last]: [number, Parameters<typeof bookings.purge>[0] | undefined] = [0, undefined];
  const requested = async () => {
    if (last) await bookings.purge(last);
    const free = 2 * ((++turn * 7_919) % size) + 1;
    last = (await bookings.create({ ...slot(free), doorCode: "new", topics: [{ title: "Budget" }] })).id;
    return last;
  };
  const plain =
    (request: () => Promise<unknown>): Trial =>
    async () =>
      request;
  return {
    "Confirm a booking": () => requested().then((id) => () => call(`/bookings/${id}/confirm`, {})),
    "The same, by the typed client": () => requested().then((id) => () => bookings.act(id, "confirm")),
    "Append a topic": plain(() => call(agenda, { title: "Hiring" })),
    "Move an area": plain(() => call(`/areas/${branch.id}`, { partOfId: ++turn % 2 ? top.id : other.id }, "PATCH")),
    "The areas `over` one": plain(() => call(`/areas?id.over=${branch.id}`)),
    "The rooms `under` the top area": plain(() => call(`/rooms?areaId.under=${top.id}`)),
    "Bookings by month, with `fill`": plain(() => call("/bookings/aggregate?groupBy=startsAt.month&fill=true")),
    "Read the setting": plain(() => setting.get()),
  };
}
