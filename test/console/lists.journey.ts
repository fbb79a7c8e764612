import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { button, enter, field, link, menuLink, names, sees, useBrowser } from "./browser.ts";

const stack = useStack();
const open = useBrowser();

async function withOrders(orders, place = "/sales/orders") {
  const acme = await newTenant(stack, "acme");
  await acme.create("/sales/orders", orders);
  return { acme, page: await enter(open, stack.url, acme, place) };
}

async function filter(page, name, operator, value) {
  await button(page, "Filter").click();
  await field(page, "Field").selectOption(name);
  await field(page, "Condition").selectOption(operator);
  await field(page, "Value").fill(value);
  await button(page, "Apply").click();
}

test("a filter, a sort and a search narrow the table, and survive a reload and the Back button", async () => {
  const { page } = await withOrders([
    { name: "Green tea", freight: "50" },
    { name: "Black tea", freight: "700" },
    { name: "Rice", freight: "90" },
    { name: "Cheap tea", freight: "1" },
  ]);
  await filter(page, "freight", "gte", "50");
  await names(page).toEqual(["Green tea", "Black tea", "Rice"]);
  await button(page, "Freight").click();
  await button(page, "Freight").click();
  await names(page).toEqual(["Black tea", "Rice", "Green tea"]);
  await field(page, "Search orders").pressSequentially("tea");
  // A pause in the typing searches for "te", which finds the same rows.
  await expect.poll(() => new URL(page.url()).hash).toBe("#/sales/orders?freight.gte=50&sort=-freight&q=tea");
  await names(page).toEqual(["Black tea", "Green tea"]);
  await page.reload();
  await button(page, "Remove the filter freight.gte").click();
  await names(page).toEqual(["Black tea", "Green tea", "Cheap tea"]);
  await page.goBack();
  await names(page).toEqual(["Black tea", "Green tea"]);

  await field(page, "Search orders").fill("coal");
  await sees(page, "No orders match");
});

test("pages go forth and back", async () => {
  const all = Array.from({ length: 60 }, (_, index) => `Order ${index}`);
  const { page } = await withOrders(all.map((name) => ({ name })));
  await button(page, "Next").click();
  await names(page).toEqual(all.slice(25, 50));
  await button(page, "Next").click();
  await sees(page, "51–60 of 60 orders");
  await page.reload();
  await names(page).toEqual(all.slice(50));
  await button(page, "Previous").click();
  await names(page).toEqual(all.slice(25, 50));
});

test("references are shown, and sorted, by name", async () => {
  const acme = await newTenant(stack, "acme");
  const customers = await acme.create(
    "/sales/customers",
    ["Zed", "Abe"].map((name) => ({ code: name, name })),
  );
  await acme.create(
    "/sales/orders",
    customers.map(({ id, name }) => ({ name: `For ${name}`, customerId: id })),
  );
  const page = await enter(open, stack.url, acme, "/sales/orders");
  await button(page, "Customer").click();
  await names(page).toEqual(["For Abe", "For Zed"]);
  await link(page, "Zed").click();
  await link(page, "See all orders").click();
  await names(page).toEqual(["For Zed"]);
});

test("a chart counts or sums what the filter leaves, by month or by a field", async () => {
  const orders = [
    { name: "A", orderedOn: "2026-01-05", shipCountry: "Peru", freight: "1000.10" },
    { name: "B", orderedOn: "2026-01-31", shipCountry: "Chile", freight: "-5" },
    { name: "C", orderedOn: "2026-03-01", shipCountry: "Peru", freight: "0.20" },
    { name: "Left out", orderedOn: "2026-03-01", shipCountry: "Peru", freight: "9" },
  ];
  const { page } = await withOrders(orders, "/sales/orders/chart?name.ne=Left+out&by=orderedOn.month");
  const bars = () => expect.poll(() => page.locator(".bars :is(.group, .amount)").allTextContents());
  await bars().toEqual(["Jan 2026", "2", "Feb 2026", "0", "Mar 2026", "1"]);
  await field(page, "Show").selectOption("freight");
  await field(page, "Group by").selectOption("shipCountry");
  await bars().toEqual(["Peru", "1,000.30", "Chile", "-5.00"]);
});

test("the copied curl command holds no secret, and a shell runs it to the same rows", async () => {
  const name = `it's "$(echo no)" \`[1-2]\` & {a,b}!`;
  const { acme, page } = await withOrders([{ name }, { name: "Other" }]);
  await filter(page, "name", "eq", name);
  await names(page).toEqual([name]);
  await button(page, "Copy as curl").click();
  await sees(page, "Copied");
  const command = await page.evaluate("navigator.clipboard.readText()");
  expect(command).not.toContain(acme.key);
  const env = { PATH: process.env.PATH, KINDRED_API_KEY: acme.key };
  const { stdout } = await promisify(execFile)("sh", ["-c", command], { env });
  expect(JSON.parse(stdout).data).toMatchObject([{ name }]);
});

test("a list that got no answer says so, and recovers by itself", async () => {
  const { page } = await withOrders([{ name: "Tea" }], "/go/clubs");
  await sees(page, "No clubs yet");
  await page.context().setOffline(true);
  await menuLink(page, "Orders").click();
  await sees(page, "The API gave no answer");
  await page.context().setOffline(false);
  await names(page).toEqual(["Tea"]);
});

test("a delete leads back to the list as it was", async () => {
  const orders = ["Peru", "Peru", "Chile"].map((shipCountry, at) => ({ name: `Order ${at}`, shipCountry }));
  const { page } = await withOrders(orders, "/sales/orders?shipCountry=Peru");
  await page.getByRole("link", { name: "Order 0" }).click();
  await button(page, "Delete").click();
  await button(page.getByRole("dialog"), "Delete").click();
  await sees(page, "Deleted");
  await names(page).toEqual(["Order 1"]);
});

test("a chart of two years shows every month without scrolling sideways", async () => {
  const orders = ["2025-01-05", "2026-12-05"].map((orderedOn) => ({ name: "Tea", orderedOn }));
  const { page } = await withOrders(orders, "/sales/orders/chart?by=orderedOn.month");
  await expect.poll(() => page.locator(".bars li").count()).toBe(24);
  expect(
    await page.getByRole("region", { name: "Chart" }).evaluate((chart) => chart.scrollWidth - chart.clientWidth),
  ).toBe(0);
});
