// Declared rules, links, roles, time zones and events.
import { once } from "node:events";
import { createServer } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import type { Recorder } from "../../pin/recorder.ts";

const at = (path) => `/api/v1/rental${path}`;

async function until(holds: () => Promise<boolean>): Promise<void> {
  for (let attempt = 0; !(await holds()); attempt++) {
    if (attempt === 300) throw new Error("The events did not arrive.");
    await sleep(100);
  }
}

/** Leaves a paused webhook with one event delivered, one to be tried again, and the later ones unread. */
export async function storeBilling({ send, spend, newKey, secrets }: Recorder, acme, ana, tool) {
  let status = 204;
  const receiver = createServer((_request, response) => response.writeHead(status).end());
  await once(receiver.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${receiver.address().port}/hook`;
  const webhook = await send("POST", "/api/v1/webhooks", { url, events: ["rental.invoice.create"] });
  secrets.webhook = webhook.secret;
  const hook = `/api/v1/webhooks/${webhook.id}`;
  const lastAnswered = (wanted) => async () => (await send("GET", `${hook}/deliveries`)).data[0]?.lastStatus === wanted;

  const { data: labels } = await send("POST", at("/labels"), [{ name: "Kept" }, { name: "Late" }]);
  const first = await spend("rows", "a create with rules", "POST", at("/invoices"), {
    ...{ payerId: ana.id, creditLimit: "5000", dueAt: "2026-03-28T23:30:00Z", notes: "Café på kaia" },
    charges: [{ toolId: tool.id }, { cents: 50 }, { cents: 7 }],
    labels: labels.map(({ id }) => id),
  });
  await until(lastAnswered(204));
  status = 500;
  const binned = await send("POST", at("/invoices"), { charges: [{ cents: 1 }] });
  await until(lastAnswered(500));
  await send("PATCH", hook, { state: "disabled" });
  receiver.close().closeAllConnections();

  await spend("rows", "a save of a tree", "PATCH", at(`/invoices/${first.id}`), {
    charges: { update: [{ id: first.charges[1].id, cents: 60 }], delete: [first.charges[2].id] },
  });
  await send("DELETE", at(`/invoices/${binned.id}`));
  await newKey(acme, "cashier", { role: "cashier" });
  await send("POST", at("/invoices"), { charges: [{ toolId: tool.id }] }, { as: "cashier" });
  await until(async () => (await send("GET", at("/notices"))).data.length === 3);
  return { first, binned, labels, hook };
}

export async function readBilling({ record }: Recorder, { first, labels, hook }) {
  for (const plural of ["labels", "invoices", "charges", "invoiceLabels", "notices"]) {
    for (const { id } of (await record("GET", at(`/${plural}?deleted=include`))).data)
      await record("GET", at(`/${plural}/${id}/history`));
  }
  for (const path of [
    `/invoices/${first.id}?include=charges,labels&counts=charges`,
    `/labels/${labels[1].id}/invoices?fields=number`,
    "/labels?name=LATE",
    "/invoices?dueAt=2026-03-29&fields=number",
    "/invoices?dueAt=2026-03-28&timeZone=UTC&fields=number",
    "/invoices?search=cafe+kaia&sort=relevance&fields=number",
    "/invoices/aggregate?groupBy=dueAt.day&sum=total",
    "/members?include=bills&include.bills.limit=1&bills.count.gte=1&fields=name,bills.number",
  ])
    await record("GET", at(path));
  for (const path of ["/me", "/me/fields", "/rental/invoices", "/rental/members", "/rental/bookings", "/keys"])
    await record("GET", `/api/v1${path}`, undefined, { as: "cashier", lacks: "@example.com" });
  await record("GET", "/api/v1/keys");
  for (const path of ["/api/v1/webhooks", `${hook}/deliveries`])
    await record("GET", path, undefined, { databaseOnly: true });
}

/** Creates no invoice: the subscriber would then write at a moment of its own. */
export async function writeBilling({ record }: Recorder, { first, binned, labels }) {
  await record("POST", at(`/invoices/${first.id}/charges`), { cents: 9000 });
  await record("POST", at(`/invoices/${first.id}/charges`), { cents: 5 });
  await record("POST", at(`/invoices/${binned.id}/restore`));
  await record("PATCH", at(`/invoices/${first.id}`), { labels: { remove: [labels[0].id] } });
  await record("DELETE", at(`/labels/${labels[0].id}`));
  await record("POST", at("/labels"), { name: "late" });
  await record("PATCH", at(`/invoices/${first.id}`), { notes: "Mine" }, { as: "cashier" });
}
