import type api from "../../src/app/worker.ts";
import { createClient } from "../../src/client/index.ts";
import { newId } from "../../src/model/storage/new-key.ts";
import { interleave, medianTime, send } from "../load.ts";
import { figure, ratio, report } from "../report.ts";
import type { Rig } from "../rig.ts";
import { newKeys, seed } from "../seed.ts";
import { ORDERS } from "../workloads.ts";

const CALLS = 20;

type Attempt = () => Promise<unknown>;

/** A verb over HTTP and through the typed client, and the one plain request that stores or reads the same. */
type Case = readonly [name: string, http: Attempt, client: Attempt, plain: Attempt];

export async function compareOperations(rig: Rig, runs: number): Promise<void> {
  const [key = ""] = newKeys(1);
  const database = await rig.database("operations");
  await seed(database, { keys: [key], orders: ORDERS, withRelations: true });
  const script = await rig.bundle("src/app/worker.ts");
  for (const delayMs of [0, 20]) {
    const url = await rig.worker(script, database, await rig.gateway(delayMs));
    const rows: string[][] = [];
    // The first run of each is not counted.
    for (const [name, ...attempts] of await casesAt(url, key, CALLS * (runs + 1))) {
      for (const attempt of attempts) await medianTime(attempt, CALLS);
      const [http, client, plain] = await interleave(attempts, runs, (attempt) => medianTime(attempt, CALLS));
      rows.push([name, ...[http, client, plain].map((ms) => figure(ms, 1)), ratio(http, plain)]);
    }
    report(`Median ms, ${delayMs} ms from the database`, ["", "HTTP", "Typed client", "Plain", "HTTP ÷ plain"], rows);
  }
}

async function casesAt(url: string, key: string, calls: number): Promise<Case[]> {
  const { sales, venue } = createClient<typeof api>({ url, token: key });
  const call = (path: string, body?: unknown, method: "POST" | "PATCH" = "POST"): Promise<string> =>
    send({ url: `${url}/api/v1${path}`, key, ...(body !== undefined && { method, body }) });

  const duplicating = async (length: number): Promise<Case> => {
    const item = { name: "Chai", unitPrice: "4.50", packages: [{ label: "Tin" }] };
    const tree = { name: "Tea", items: Array.from({ length }, () => item) };
    const { id } = await sales.orders.create(tree);
    return [
      `\`duplicate\`, ${length} items`,
      () => call(`/sales/orders/${id}/duplicate`, {}),
      () => sales.orders.commands.duplicate(id, {}),
      () => call("/sales/orders", tree),
    ];
  };

  // An action can be taken only once, so each call has a booking of its own.
  const room = await venue.rooms.create({ name: url });
  const minute = (at: number): string => new Date(Date.UTC(2030, 0, 1, 0, at)).toISOString();
  const booking = (at: number) => ({ title: "Review", roomId: room.id, startsAt: minute(at), endsAt: minute(at + 1) });
  const unused = await venue.bookings.createMany(
    Array.from({ length: 4 * calls + 1 }, (_, at) => ({ ...booking(at), topics: [{ title: "Budget" }] })),
  );
  const next = (): (typeof unused)[number]["id"] => unused.pop()?.id as never;
  const edited = next();
  let edits = 0;
  const patch: Attempt = () => call(`/venue/bookings/${edited}`, { title: `Review ${edits++}` }, "PATCH");
  const input = { cancelReason: "Ill" };

  const top = "groupBy=customerId,customer.name&sum=total&sort=-sum.total&limit=10&customerId.null=false";
  return [
    [
      "`ranking`",
      () => call("/sales/customers/ranking"),
      () => sales.customers.queries.ranking(),
      () => call(`/sales/orders/aggregate?${top}`),
    ],
    await duplicating(3),
    await duplicating(100),
    [
      "An action with a guard",
      () => call(`/venue/bookings/${next()}/confirm`, {}),
      () => venue.bookings.act(next(), "confirm"),
      patch,
    ],
    [
      "An action with input",
      () => call(`/venue/bookings/${next()}/cancel`, input),
      () => venue.bookings.act(next(), "cancel", { input }),
      patch,
    ],
    [
      "A create with its own id",
      () => call("/sales/orders", { id: newId("ord"), name: "Tea" }),
      async () => sales.orders.create({ id: await sales.orders.newId(), name: "Tea" }),
      () => call("/sales/orders", { name: "Tea" }),
    ],
  ];
}
