import { beforeAll, expect, test } from "vitest";
import { startReceiver } from "../events/receiver.ts";
import { newKey, newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { button, enter, field, link, sees, useBrowser, visit } from "./browser.ts";
import { choose } from "./files.ts";
import { delay, failRequests } from "./network.ts";

const stack = useStack();
const open = useBrowser();
const NO_ANSWER = "The API gave no answer";

let acme;
let order;
let customer;
beforeAll(async () => {
  acme = await newTenant(stack, "acme");
  const desk = await newKey(stack, acme, ["*"], { name: "Help desk" });
  const { id } = await acme.create("/sales/customers", { code: "C1", name: "Lyon Bistro" });
  const made = await desk.create("/sales/orders", { name: "Tea", customerId: id, items: [{ name: "Sencha" }] });
  order = `/sales/orders/${made.id}`;
  customer = `/sales/customers/${id}`;
  await acme.delete(`/sales/orders/${(await acme.create("/sales/orders", { name: "Coal" })).id}`);
  await acme.patch(order, { notes: "Rush" });
});

const go = (place) => (page) => visit(page, place());
const press = (name) => (page) => button(page, name).click();
const text = (words) => (page) => page.getByRole("main").getByText(words).filter({ visible: true });
const inDialog = (words) => (page) => page.getByRole("dialog").getByText(words);

async function searchEverything(page) {
  await page.keyboard.press("Control+k");
  await page.getByRole("dialog").getByRole("combobox").fill("bistro");
}

async function openWebhook(page) {
  const { url } = await startReceiver();
  const { id } = await acme.create("/webhooks", { url, events: ["go.club.create"] });
  await acme.post(`/webhooks/${id}/test`);
  await visit(page, `/webhooks/${id}`);
}

// `from` is where the page is before the network is spoiled, `start` causes the read, and `shown` is its result.
const READS = [
  { name: "the search of everything", request: "/me/search", start: searchEverything, shown: inDialog("Lyon Bistro") },
  {
    name: "a list's search",
    request: "lookup=",
    start: go(() => "/sales/orders?q=tea"),
    shown: (page) => link(page, "Tea"),
  },
  {
    name: "a picker's search",
    from: () => "/sales/orders/new",
    request: "/me/search",
    start: (page) => field(page, "Customer").fill("lyon"),
    shown: (page) => page.getByRole("option", { name: "Lyon Bistro" }),
  },
  {
    name: "the look-up of a reference",
    request: "/sales/customers?",
    start: go(() => "/sales/orders"),
    shown: text("Lyon Bistro"),
  },
  {
    name: "what refers to an entity",
    request: "customerId.eq=",
    start: go(() => customer),
    shown: (page) => link(page, "Tea"),
  },
  {
    name: "a finder",
    request: "/searchByItems",
    start: go(() => "/sales/orders/searchByItems?finder:name=Sencha"),
    shown: (page) => link(page, "Tea"),
  },
  {
    name: "the recycle bin",
    from: () => "/sales/orders",
    request: "deleted=only",
    start: (page) => link(page, "Recycle bin").click(),
    shown: text("Coal"),
  },
  { name: "history", request: "/history", start: go(() => order), shown: text("View version 1") },
  { name: "the look-up of an author", request: "/actors", start: go(() => order), shown: text("Help desk") },
  {
    name: "a past version",
    from: () => order,
    request: "asOf=",
    start: press("View version 1"),
    shown: inDialog("Rush"),
  },
  {
    name: "an entity's children",
    request: "/items?",
    start: go(() => order),
    shown: (page) => button(page, "Edit Sencha"),
  },
  {
    name: "a query",
    from: () => "/sales/customers",
    request: "/ranking",
    start: press("Ranking"),
    shown: inDialog("Lyon Bistro"),
  },
  {
    name: "a dry run",
    from: () => "/go/clubs/import",
    method: "POST",
    request: "/import",
    start: (page) => choose(page, "name\nOslo\n"),
    shown: text("The dry run passed"),
  },
  { name: "a webhook", request: "/webhooks/", start: openWebhook, shown: text("Send a test") },
  { name: "deliveries", request: "/deliveries", start: openWebhook, shown: text("webhook.test") },
  {
    name: "tenants",
    isOperator: true,
    from: () => `/tenants/${acme.id}`,
    request: "/admin/tenants",
    start: go(() => "/"),
    shown: (page) => link(page.getByRole("table"), "acme"),
  },
  {
    name: "a tenant",
    isOperator: true,
    from: () => "/",
    request: "/admin/tenants/",
    start: go(() => `/tenants/${acme.id}`),
    shown: text("Suspend"),
  },
];

test.each(READS)("the read of $name waits, says that it failed, comes by itself and stores nothing", async (read) => {
  const { isOperator, from = () => "/sales/products", method = "GET", request, start, shown } = read;
  const before = await acme.list("/changes");
  const page = await enter(open, stack.url, isOperator ? { key: stack.adminToken } : acme, from());
  const mend = await failRequests(page, method, request);
  const release = await delay(page, method, request);
  await Promise.all([page.waitForRequest((sent) => sent.url().includes(request)), start(page)]);
  await page.locator('[aria-busy="true"]').first().waitFor({ state: "attached" });
  expect(await page.getByText(NO_ANSWER).count()).toBe(0);
  release();
  await sees(page, NO_ANSWER);
  expect(await shown(page).count()).toBe(0);
  mend();
  await shown(page).first().waitFor();
  await page.getByText(NO_ANSWER).first().waitFor({ state: "detached" });
  expect(await acme.list("/changes")).toEqual(before);
});

test("an export that is slow and then fails says so, and is saved on the next try", async () => {
  const page = await enter(open, stack.url, acme, "/sales/orders");
  const mend = await failRequests(page, "GET", "/export");
  const release = await delay(page, "GET", "/export");
  await button(page, "Export").click();
  await button(page, "Download").click();
  await sees(page, "Working…");
  release();
  await sees(page.getByRole("dialog"), NO_ANSWER);
  mend();
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, "Download").click()]);
  expect(download.suggestedFilename()).toBe("orders.csv");
});

test("a key's scopes are typed if their list can't be read", async () => {
  const page = await enter(open, stack.url, acme, "/sales/products");
  await failRequests(page, "GET", "/openapi.json");
  await visit(page, "/keys");
  await button(page, "New key").click();
  await field(page, "Name").fill("Reports");
  await field(page, "Scopes").fill("sales:read");
  await button(page, "Create").click();
  await sees(page, "Copy the key now");
  expect(await acme.list("/keys")).toContainEqual(expect.objectContaining({ name: "Reports", scopes: ["sales:read"] }));
});
