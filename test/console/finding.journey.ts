import { expect, test } from "vitest";
import { newKey, newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { button, enter, expectUsable, field, link, names, sees, useBrowser, visit } from "./browser.ts";
import { failReads } from "./network.ts";
import { pick } from "./picking.ts";

const stack = useStack();
const open = useBrowser();

async function withSales(place) {
  const acme = await newTenant(stack, "acme");
  const [vins, toms] = await acme.create("/sales/customers", [
    { code: "VINET", name: "Vins et alcools", country: "France" },
    { code: "TOMSP", name: "Toms Spezialitäten", country: "Germany" },
    ...Array.from({ length: 8 }, (_, at) => ({ code: `C${at}`, name: "Market" })),
  ]);
  const orders = await acme.create("/sales/orders", [
    { number: 10248, name: "Cheese", customerId: vins.id, shipCountry: "France", items: [{ name: "Chai" }] },
    { number: 10249, name: "Tofu", customerId: toms.id, shipCountry: "Korea, South", notes: "Replaces 10248." },
    { number: 10250, name: "Green tea", shipCountry: "Peru", freight: "900" },
  ]);
  const page = await enter(open, stack.url, acme, place);
  return { acme, page, orders, toms };
}

test("a list finds by words, a number, a code or a pasted id, and says so", async () => {
  const { page, orders, toms } = await withSales("/sales/orders");
  const box = field(page, "Search orders");
  expect(await box.getAttribute("placeholder")).toBe("Name, notes, number, invoice number or id");
  for (const [text, found] of [
    ["10250", ["Green tea"]],
    [orders[0].id, ["Cheese"]],
    ["tea green", ["Green tea"]],
    [toms.id, ["Tofu"]],
    ["10248", ["Cheese", "Tofu"]],
  ]) {
    await box.fill(text);
    await names(page).toEqual(found);
  }
  await link(page, "Cheese (10248)").waitFor();
  await box.fill("99999999999");
  await sees(page, "No orders match");

  await visit(page, "/sales/customers?q=vinet");
  await names(page).toEqual(["Vins et alcools"]);
  await field(page, "Search customers").fill("spezialitaten");
  await names(page).toEqual(["Toms Spezialitäten"]);
  await visit(page, "/sales/items?q=chä");
  await names(page).toEqual(["Chai"]);
});

test("a picker finds by a code, and tells namesakes apart", async () => {
  const { acme, page } = await withSales("/sales/orders/new");
  await pick(field(page, "Customer"), "Market (C3)", "c3");
  await field(page, "Name").fill("Rice");
  await button(page, "Create order").click();
  await sees(page, "Created “Rice”");
  expect(await acme.list("/sales/orders", { "customer.code": "C3" })).toMatchObject([{ name: "Rice" }]);
});

test("a customer that is typed and not picked is set if it is the only one so called, and otherwise refused", async () => {
  const { acme, page, toms } = await withSales("/sales/orders/new");
  await field(page, "Name").fill("Rice");
  const submitWith = async (text) => {
    await field(page, "Customer").fill(text);
    await button(page, "Create order").evaluate((submit) => submit.click());
  };
  for (const [text, problem] of [
    ["Market", "Several customers are called “Market”."],
    ["Tom", "No customer is called “Tom”."],
  ]) {
    await submitWith(text);
    await sees(page, problem);
    expect(await acme.list("/sales/orders", { name: "Rice" })).toEqual([]);
  }
  await page.getByRole("option", { name: "Toms" }).waitFor();
  await expectUsable(page);
  const mend = await failReads(page, "/me/search");
  await submitWith("Toms Spezialitäten");
  await page.locator('[role="combobox"][aria-invalid="true"]').waitFor();
  await mend();
  await submitWith("toms spezialitaten");
  await sees(page, "Created “Rice”");
  expect(await acme.list("/sales/orders", { name: "Rice" })).toMatchObject([{ customerId: toms.id }]);
});

test("the combobox is used by the keyboard alone", async () => {
  const { page } = await withSales("/sales/orders/new");
  const box = field(page, "Customer");
  await box.press("ArrowDown");
  await page.getByRole("option", { name: "Vins" }).waitFor();
  await expectUsable(page);
  const folder = process.env.KINDRED_SCREENSHOTS;
  if (folder) await page.screenshot({ path: `${folder}/combobox.png` });
  for (const key of ["ArrowUp", "Enter"]) await box.press(key);
  await expect.poll(() => box.inputValue()).toBe("Vins et alcools (VINET)");
  expect(await box.getAttribute("aria-expanded")).toBe("false");
});

test("one search spans all kinds, by the keyboard alone", async () => {
  const { page, orders, toms } = await withSales("/go/clubs");
  const search = async (text, ...keys) => {
    await page.keyboard.press("Control+k");
    await page.getByRole("dialog").waitFor();
    await page.keyboard.type(text);
    for (const key of keys) await page.keyboard.press(key);
  };
  const arrivesAt = (place) => expect.poll(() => new URL(page.url()).hash).toBe(`#${place}`);
  await search("10248", "Enter");
  await arrivesAt(`/sales/orders/${orders[0].id}`);
  await sees(page.locator("h1"), "Cheese (10248)");
  await search(toms.id, "Enter");
  await arrivesAt(`/sales/customers/${toms.id}`);
  await sees(page.locator("h1"), "(TOMSP)");
  await search("ch");
  const results = page.getByRole("dialog").getByRole("option");
  await expect.poll(() => results.allInnerTexts()).toEqual(["Cheese (10248)", "Chai in Cheese (10248)"]);
  for (const key of ["ArrowDown", "ArrowDown", "Enter"]) await page.keyboard.press(key);
  await arrivesAt(`/sales/items/${orders[0].items[0].id}`);
});

test("filters take lists, alternatives and related fields", async () => {
  const { page } = await withSales("/sales/orders");
  const choose = async (within, name, operator) => {
    await field(within, "Field").selectOption(name);
    await field(within, "Condition").selectOption(operator);
  };
  await button(page, "Filter").click();
  await choose(page, "shipCountry", "in");
  for (const country of ['"Korea, South"', "France", "Peru"]) {
    await field(page, "Values").fill(country);
    await page.keyboard.press("Enter");
  }
  await button(page, "Remove France").click();
  await button(page, "Apply").click();
  await sees(page, "Ship country is one of Korea, South, Peru");
  await names(page).toEqual(["Tofu", "Green tea"]);

  await button(page, "Filter").click();
  await choose(page, "customer.country", "eq");
  await field(page, "Value").fill("France");
  await button(page, "Add an alternative").click();
  const alternative = page.getByRole("group", { name: "Or" });
  await choose(alternative, "freight", "between");
  await field(alternative, "From").fill("500");
  await field(alternative, "To").fill("1000");
  await button(page, "Apply").click();
  await sees(page, "Customer › Country is France or Freight is between 500 and 1000");
  await names(page).toEqual(["Green tea"]);
  await button(page, "Remove the filter shipCountry.in").click();
  await names(page).toEqual(["Cheese", "Green tea"]);
  expect(await page.locator(":focus").textContent()).toBe("Filter");

  await button(page, "Filter").click();
  await choose(page, "items.count", "eq");
  await field(page, "Value").fill("1");
  await button(page, "Apply").click();
  await names(page).toEqual(["Cheese"]);
});

test("a finder has a screen, whose address can be shared", async () => {
  const { page } = await withSales("/sales/orders");
  await link(page, "Search by items").click();
  await sees(page, "Fill in the form");
  await field(page, "Name").fill("Chai");
  await button(page, "Find").click();
  await names(page).toEqual(["Cheese"]);
  await page.reload();
  await names(page).toEqual(["Cheese"]);
  expect(await field(page, "Name").inputValue()).toBe("Chai");
});

test("a role is offered no field, relation or write that it lacks", async () => {
  const acme = await newTenant(stack, "acme");
  await acme.create("/sales/customers", { code: "VINET", name: "Vins", email: "paul@example.com" });
  const clerk = await newKey(stack, acme, undefined, { role: "clerk" });
  const page = await enter(open, stack.url, clerk, "/sales/customers?q=vinet");
  await names(page).toEqual(["Vins"]);
  expect(await page.locator("thead th").allTextContents()).not.toContain("Email");
  expect(await page.locator("table :is(input, .edit)").count()).toBe(0);
  await visit(page, "/sales/orders");
  await button(page, "Filter").click();
  const subjects = () => page.locator("dialog select").first().locator("option").allTextContents();
  await expect.poll(subjects).toContain("Customer › Country");
  expect(await subjects()).not.toContain("Customer › Email");
  await button(page, "Cancel").click();
  await button(page, "Search everything").click();
  await page.keyboard.type("vinet");
  await page.getByRole("option", { name: "Vins (VINET)" }).waitFor();
  expect(await page.getByText("Not searched").count()).toBe(0);
});

test.each([
  ["light", "light", 1280],
  ["dark-phone", "dark", 390],
])("the screens for finding pass axe and fit: %s", async (look, colorScheme, width) => {
  const { page } = await withSales("/sales/orders?q=10248");
  await page.emulateMedia({ colorScheme });
  await page.setViewportSize({ width, height: 800 });
  const check = async (screen, text) => {
    await sees(page, text);
    await expectUsable(page);
    const folder = process.env.KINDRED_SCREENSHOTS;
    if (folder) await page.screenshot({ path: `${folder}/${look}-${screen}.png` });
  };
  await check("exact", "Exact match");
  await button(page, "Filter").click();
  await field(page, "Field").selectOption("customerId");
  await field(page, "Condition").selectOption("in");
  await pick(field(page, "Values"), "Market (C1)");
  await button(page, "Add an alternative").click();
  await check("alternatives", "Remove the last");
  await button(page, "Cancel").click();
  await visit(page, "/sales/orders/searchByItems?finder:name=Chai");
  await check("finder", "1 order");
  await button(page, "Search everything").click();
  await page.keyboard.type("a");
  await check("everything", "All matching customers");
});
