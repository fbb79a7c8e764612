import { expect, test } from "vitest";
import { newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { button, enter, expectUsable, field, sees, useBrowser } from "./browser.ts";
import { delay, FINDING_OUT, failReads, loseAnswers } from "./network.ts";

const stack = useStack();
const open = useBrowser();

async function withOrders(count, place = "/sales/orders") {
  const acme = await newTenant(stack, "acme");
  const lyon = await acme.create("/sales/customers", { code: "C1", name: "Lyon Bistro" });
  const orders = await acme.create(
    "/sales/orders",
    Array.from({ length: count }, (_, at) => ({ name: `Order ${at}`, freight: `${at}`, customerId: lyon.id })),
  );
  const page = await enter(open, stack.url, acme, place);
  const stored = async (name) => (await acme.list("/sales/orders?limit=500")).map((order) => order[name]);
  return { acme, page, lyon, orders, stored };
}

async function edit(page, name, value) {
  await button(page, "Edit").click();
  await field(page, "Field").selectOption(name);
  await field(page, "New value").fill(value);
}

test("ticks last through pages, and a row that changed out of sight is not written unseen", async () => {
  const { acme, page, orders, stored } = await withOrders(12, "/sales/orders?limit=10");
  await field(page, "Select Order 1").check();
  await button(page, "Next").click();
  await field(page, "Select Order 11").check();
  await sees(page, "2 orders selected");
  await acme.patch(`/sales/orders/${orders[1].id}`, { notes: "Wait" });
  await edit(page, "shipCountry", "Peru");
  await button(page, "Save 2 orders").click();
  await sees(page, "someone else has written to “Order 1”");
  await button(page, "Cancel").click();
  await edit(page, "shipCountry", "Peru");
  await button(page, "Save 2 orders").click();
  await sees(page, "Saved the ship country of 2 orders.");
  expect((await stored("shipCountry")).flatMap((country, at) => (country ? at : []))).toEqual([1, 11]);

  await field(page, "Select Order 10").check();
  await field(page, "Search orders").fill("Order");
  await page.locator(".selection-bar").waitFor({ state: "detached" });
});

test("all that match are edited once through a lost answer, and each gets its own value back", async () => {
  const { page, stored } = await withOrders(112, "/sales/orders?freight.gte=2");
  const before = await stored("freight");
  await field(page, "Select Order 2").check();
  const mendReads = await failReads(page, "limit=500");
  await button(page, "Select all 110 that match").click();
  await page.locator(".selection-bar [role=alert]").waitFor();
  await sees(page, "1 order selected");
  mendReads();
  const release = await delay(page, "GET", "limit=500");
  await button(page, "Select all 110 that match").click();
  expect(await button(page, "Edit").isDisabled()).toBe(true);
  release();
  await edit(page, "freight", "7");
  const mend = await loseAnswers(page, "POST", "/batch");
  await button(page, "Save 110 orders").click();
  await sees(page, FINDING_OUT);
  mend();
  await sees(page, "Saved the freight of 110 orders.");
  expect(await stored("freight")).toEqual(["0.00", "1.00", ...Array(110).fill("7.00")]);
  expect(await stored("version")).toEqual([1, 1, ...Array(110).fill(2)]);
  await button(page, "Undo").click();
  await sees(page, "Put back the freight of 110 orders.");
  expect(await stored("freight")).toEqual(before);
});

test("a write that stops after its first batch says how far it came, and that part is undone", async () => {
  const { acme, page, orders, stored } = await withOrders(103);
  await field(page, "Select Order 0").check();
  await button(page, "Select all 103 that match").click();
  await button(page, "Delete 103").click();
  await acme.patch(`/sales/orders/${orders[101].id}`, { notes: "Keep" });
  await button(page, "Delete 103 orders").click();
  await sees(page, /100 orders are now deleted.*the other 3: someone else has written to “Order 101”/);
  await sees(page, "3 orders selected");
  expect(await stored("name")).toEqual(["Order 100", "Order 101", "Order 102"]);
  await button(page, "Undo").click();
  await sees(page, "Restored 100 orders.");
  expect(await stored("name")).toHaveLength(103);
});

test("a bulk edit empties a field only when told to, and that is undone", async () => {
  const { page, lyon, stored } = await withOrders(2);
  await field(page, "Select all on this page").check();
  await button(page, "Edit").click();
  await field(page, "Field").selectOption("customerId");
  await button(page, "Save 2 orders").click();
  await sees(page, "Give a value, or tick");
  await expectUsable(page);
  await field(page, "New value").fill("Nobody");
  await page.keyboard.press("Tab");
  await button(page, "Save 2 orders").click();
  await field(page, "Empty this field").check();
  expect(await stored("version")).toEqual([1, 1]);
  await button(page, "Save 2 orders").click();
  await sees(page, "Emptied the customer of 2 orders.");
  expect(await stored("customerId")).toEqual([null, null]);
  await button(page, "Undo").click();
  await sees(page, "Put back the customer");
  expect(await stored("customerId")).toEqual([lyon.id, lyon.id]);
});

test("a bulk edit sets a customer whose whole name is typed and not picked", async () => {
  const { acme, page, stored } = await withOrders(2);
  const oslo = await acme.create("/sales/customers", { code: "C2", name: "Oslo Deli" });
  await field(page, "Select all on this page").check();
  await edit(page, "customerId", "Oslo Deli");
  await page.keyboard.press("Tab");
  await button(page, "Save 2 orders").click();
  await sees(page, "Saved the customer of 2 orders.");
  expect(await stored("customerId")).toEqual([oslo.id, oslo.id]);
});

test("a failed refresh keeps the rows and the ticks, and the list catches up by itself", async () => {
  const { acme, page } = await withOrders(1);
  await field(page, "Select Order 0").check();
  const mend = await failReads(page, "/sales/orders");
  await acme.create("/sales/orders", { name: "Late" });
  await sees(page, "could not be refreshed");
  expect(await field(page, "Select Order 0").isChecked()).toBe(true);
  mend();
  await sees(page.locator("tbody"), "Late");
});

test("a cell and a bulk action are each saved once through a lost answer", async () => {
  const { page, stored } = await withOrders(1);
  await button(page, "Edit the freight of Order 0").locator("..").dblclick();
  await field(page, "Freight").fill("5");
  const mendPatches = await loseAnswers(page, "PATCH");
  await button(page, "Save").click();
  await sees(page, FINDING_OUT);
  mendPatches();
  await sees(page, "Saved the freight");
  await field(page, "Select Order 0").check();
  await button(page, "Place 1").click();
  const mendBatches = await loseAnswers(page, "POST", "/batch");
  await button(page, "Place 1 order").click();
  await sees(page, FINDING_OUT);
  await button(page.locator("dialog form"), "Close").click();
  mendBatches();
  await sees(page, "1 order is now placed.");
  expect([await stored("freight"), await stored("status"), await stored("version")]).toEqual([
    ["5.00"],
    ["placed"],
    [3],
  ]);
});
