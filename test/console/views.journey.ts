import { expect, test } from "vitest";
import { newTenant, operatorOf } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import {
  button,
  enter,
  expectUsable,
  field,
  link,
  menuLink,
  names,
  sees,
  settled,
  useBrowser,
  visit,
} from "./browser.ts";
import { delay, failReads } from "./network.ts";

const stack = useStack();
const open = useBrowser();

const ORDERS = [
  { name: "Tea", shipCountry: "Germany", freight: "1000", items: [{ name: "Chai" }] },
  { name: "Rice", shipCountry: "France", freight: "1" },
  { name: "Miso", shipCountry: "Korea, South", freight: "2.5" },
];

async function withOrders(place, options = {}) {
  const acme = await newTenant(stack, "acme");
  const orders = await acme.create("/sales/orders", ORDERS);
  return { acme, orders, page: await enter((url) => open(url, options), stack.url, acme, place) };
}

async function filter(page, name, operator, value) {
  await visit(page, "/sales/orders");
  await button(page, "Filter").click();
  await field(page, "Field").selectOption(name);
  await field(page, "Condition").selectOption(operator);
  await field(page, operator === "in" ? "Values" : "Value").fill(value);
  await button(page, "Apply").click();
}

test("a filter's values are read as an import reads them, and a date is that whole day", async () => {
  const { page, orders } = await withOrders("/sales/orders");
  const today = orders[0].updatedAt.slice(0, 10);
  for (const [name, operator, typed, chip, found] of [
    ["shipCountry", "in", "Germany, France", "is one of Germany, France", ["Tea", "Rice"]],
    ["shipCountry", "in", '"Korea, South", France', "is one of Korea, South, France", ["Rice", "Miso"]],
    ["freight", "eq", "1,000", "Freight is 1000", ["Tea"]],
    ["freight", "in", "$1,000, 2.50", "is one of 1000, 2.50", ["Tea", "Miso"]],
    ["updatedAt", "eq", today, `Updated at is ${today}`, ["Tea", "Rice", "Miso"]],
    ["updatedAt", "lt", "Jan 31, 2020 9:30 PM", "is below 2020-01-31 21:30", []],
  ]) {
    await filter(page, name, operator, typed);
    await sees(page.locator(".filters > .chip"), chip);
    await names(page).toEqual(found);
  }
  await filter(page, "updatedAt", "eq", "03/04/2026");
  await sees(page, "This could be 2026-04-03 or 2026-03-04.");
});

test("today is the tenant's day, whatever the browser's zone", async () => {
  const acme = await newTenant(stack, "acme");
  await acme.create("/sales/orders", ORDERS[0]);
  // Whatever the hour, that zone's date is not UTC's, and its midnight is far off.
  const timeZone = new Date().getUTCHours() < 11 ? "Etc/GMT+12" : "Etc/GMT-14";
  await operatorOf(stack).patch(`/tenants/${acme.id}`, { timeZone });
  const page = await enter(open, stack.url, acme, "/sales/orders");
  await filter(page, "updatedAt", "eq", "today");
  await sees(page, `Updated at is ${new Date().toLocaleDateString("sv", { timeZone })}`);
  await settled(page);
  await names(page).toEqual(["Tea"]);
});

test("a number is read in the browser's language, and means the same after an edit", async () => {
  const { page } = await withOrders("/sales/orders?freight.eq=2.500", { locale: "de-DE" });
  await button(page, "Edit the filter freight.eq").click();
  await button(page, "Apply").click();
  await page.getByRole("dialog").waitFor({ state: "detached" });
  expect(page.url()).toContain("freight.eq=2.500");
  await filter(page, "freight", "eq", "1.000");
  await names(page).toEqual(["Tea"]);
});

test("a chip is edited, also when the API refuses its filter", async () => {
  const { page } = await withOrders("/sales/orders?freight.gte=much&name.ne=Miso");
  await page.setViewportSize({ width: 390, height: 800 });
  await sees(page, "The API can't answer this view");
  await button(page, "Edit the filter freight.gte").click();
  await button(page, "Apply").click();
  await sees(page, "“much” is not a number.");
  await expectUsable(page);
  await field(page, "Value").fill("2");
  await button(page, "Apply").click();
  await names(page).toEqual(["Tea"]);
  await expectUsable(page);

  await visit(page, "/sales/orders?not.name=Tea");
  await button(page, "Edit the filter not.name").click();
  await field(page, "Value").fill("Rice");
  await button(page, "Apply").click();
  await names(page).toEqual(["Tea", "Miso"]);
});

test("a chart shows a finder's matches, and keeps its choices through the table", async () => {
  const { page } = await withOrders("/sales/orders/searchByItems?finder:name=Chai");
  const bars = () => expect.poll(() => page.locator(".bars :is(.group, .amount)").allTextContents());
  await link(page, "Chart").click();
  await field(page, "Show").selectOption("freight");
  await field(page, "Group by").selectOption("shipCountry");
  await bars().toEqual(["Germany", "1,000.00"]);
  await link(page, "Table").click();
  await names(page).toEqual(["Tea"]);
  const release = await delay(page, "GET", "/aggregate");
  await link(page, "Chart").click();
  await page.locator('.card [aria-busy="true"]').waitFor();
  release();
  await bars().toEqual(["Germany", "1,000.00"]);
  const mend = await failReads(page, "/aggregate");
  await button(page, "Chart without the finder").click();
  await sees(page, "This could not be loaded");
  mend();
  await bars().toEqual(["Germany", "1,000.00", "Korea, South", "2.50", "France", "1.00"]);
});

test("a chart counts more of a finder's matches than one list of ids holds", async () => {
  const { acme, page } = await withOrders("/sales/orders");
  await acme.create("/sales/orders", Array(1_000).fill({ name: "More", items: [{ name: "Chai" }] }));
  await visit(page, "/sales/orders/chart?finder=searchByItems&finder:name=Chai");
  await sees(page.locator(".bars"), "1,001");
});

test("a link holds the columns, and the browser remembers them for the menu", async () => {
  const { acme, page } = await withOrders("/sales/orders");
  const headsOf = (one) => one.locator("thead th").allTextContents();
  await button(page, "Columns").click();
  await field(page, "Created at").check();
  await button(page, "Done").click();
  await expect.poll(() => headsOf(page)).toContain("Created at");
  await menuLink(page, "Customers").click();
  await menuLink(page, "Orders").click();
  await expect.poll(() => page.url()).toContain("columns=");
  await names(page).toEqual(["Tea", "Rice", "Miso"]);
  const colleague = await enter(open, stack.url, acme, new URL(page.url()).hash.slice(1));
  await expect.poll(() => headsOf(colleague)).toEqual(await headsOf(page));
});
