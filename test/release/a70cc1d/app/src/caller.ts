import type { Page } from "kindred-api";
import { type Client, type ClientOptions, createClient, type Paged, ProblemError } from "kindred-api/client";
import type api from "./worker.ts";

async function all<Member>(list: Paged<Page<Member>>): Promise<Member[]> {
  const members: Member[] = [];
  for await (const member of list) members.push(member);
  return members;
}

/** Uses the API through the typed client, and gives what it saw. */
export async function call(options: Pick<ClientOptions, "url" | "token">) {
  const client: Client<typeof api> = createClient<typeof api>({ ...options, retries: 0 });
  const v2 = createClient<typeof api, "v2">({ ...options, version: "v2" });
  const { tools, bookings, lines, members } = client.rental;

  const saw = await tools.upsert("sku", { sku: "CLIENT", title: "Fret saw", cents: 350 });
  const [made] = await client.batch(({ rental }) => {
    const first = rental.bookings.create({ number: 900 });
    return [first, rental.lines.under(first.id).create({ toolId: saw.data.id, days: 2, rate: "3.50" })];
  });
  const refusal = await bookings.update(made.id, { notes: "Late" }, { ifVersion: 7 }).catch((error) => error);
  return {
    saw,
    lent: await bookings.act(made.id, "lend"),
    refusal: refusal instanceof ProblemError && { code: refusal.code, status: refusal.status },
    lines: await lines.under(made.id).findMany({ include: ["tool"], fields: ["total", "tool.sku"] }),
    members: await all(members.findMany({ sort: "email", fields: ["email"], limit: 2 })),
    found: (await bookings.searchByTool({ sku: "CLIENT" })).data.map(({ number }) => number),
    totals: (await lines.aggregate({ groupBy: ["tool.sku"], sum: ["total"] })).data,
    price: (await v2.rental.tools.findById(saw.data.id))?.price,
    kind: (await client.entities.findById(made.id))?.kind,
    invoices: (await client.rental.invoices.findMany({ include: ["labels"], counts: ["charges"], limit: 1 })).data,
    csv: await (await tools.export({ where: { sku: "CLIENT" }, fields: ["sku", "cents"] })).text(),
    imported: await client.rental.labels.import("name\nBy the client"),
    timeZone: (await client.me.get()).tenant.timeZone,
    firstChange: (await client.changes({ limit: 1 })).data,
  };
}
