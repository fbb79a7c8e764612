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
const notice = (page) => page.locator(".read-notice");

async function shop() {
  const acme = await newTenant(stack, "acme");
  const order = await acme.create("/sales/orders", { name: "Tea", items: [{ name: "Sencha" }] });
  return { acme, order, place: `/sales/orders/${order.id}` };
}

test("each kind of read shows that it is on its way, says that it failed, and comes by itself", async () => {
  const { acme, place } = await shop();
  await acme.create("/webhooks", { url: "https://example.com/hook", events: ["sales.customer.create"] });
  const page = await enter(open, stack.url, acme, "/sales/products");
  const main = page.getByRole("main");
  for (const [at, request, arrived] of [
    ["/sales/orders", "/sales/orders?", link(main, "Tea")],
    [place, `${place}?`, main.getByRole("heading", { name: "History" })],
    ["/sales/orders/chart", "/aggregate", main.getByRole("region", { name: "Chart" })],
    ["/keys", "/keys", main.getByText("First key")],
    ["/webhooks", "/webhooks", main.getByText("example.com/hook")],
    ["/", "count=true", main.getByRole("link", { name: "Orders 1" })],
  ]) {
    const mend = await failReads(page, request);
    const release = await delay(page, "GET", request);
    await visit(page, at);
    await main.locator('[aria-busy="true"]').first().waitFor();
    release();
    await sees(main, "The API gave no answer");
    expect(await arrived.count()).toBe(0);
    mend();
    await arrived.first().waitFor();
    await main.getByText("The API gave no answer").first().waitFor({ state: "detached" });
  }
});

test("a failed refresh keeps the rows and an open dialog, says so, and catches up", async () => {
  const { acme } = await shop();
  const page = await enter(open, stack.url, acme, "/sales/orders");
  await names(page).toEqual(["Tea"]);
  const mend = await failReads(page, "/sales/orders?");
  await acme.create("/sales/orders", { name: "Coal" });
  await sees(notice(page), "could not be refreshed");
  await names(page).toEqual(["Tea"]);
  for (const [look, colorScheme, width] of [
    ["dark", "dark", 1280],
    ["phone", "light", 390],
    ["light", "light", 1280],
  ]) {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 800 });
    await expectUsable(page);
    if (process.env.KINDRED_SCREENSHOTS)
      await page.screenshot({ path: `${process.env.KINDRED_SCREENSHOTS}/failed-refresh-${look}.png` });
  }
  await button(page, "Filter").click();
  mend();
  await notice(page).waitFor({ state: "detached" });
  expect(await page.getByRole("dialog").count()).toBe(1);
  expect((await page.locator("tbody th").allTextContents()).toSorted()).toEqual(["Coal", "Tea"]);
});

test("the rows of one view are not shown for another that could not be read", async () => {
  const { acme } = await shop();
  const page = await enter(open, stack.url, acme, "/sales/orders");
  await names(page).toEqual(["Tea"]);
  await failReads(page, "/sales/orders?");
  await visit(page, "/sales/orders?freight.gte=500");
  await sees(page, "This could not be loaded");
  await names(page).toEqual([]);
});

test("a reload that gets no answer signs in once there is one, with the whole menu", async () => {
  const page = await enter(open, stack.url, await newTenant(stack, "acme"), "/keys");
  const mend = await failReads(page, "/me/outline");
  await page.reload();
  await sees(page, "The API gave no answer");
  mend();
  await names(page).toEqual(["First key"]);
  expect(await menuLink(page, "Webhooks").count()).toBe(1);
});

test("a suspension and a revoked key are named, and live changes go on once the tenant is resumed", async () => {
  const { acme } = await shop();
  const operator = operatorOf(stack);
  const page = await enter(open, stack.url, acme, "/sales/orders?sort=name");
  await names(page).toEqual(["Tea"]);
  await operator.patch(`/tenants/${acme.id}`, { suspended: true });
  await sees(notice(page), "This tenant is suspended");
  await names(page).toEqual(["Tea"]);
  await operator.patch(`/tenants/${acme.id}`, { suspended: false });
  await acme.create("/sales/orders", { name: "Coal" });
  await names(page).toEqual(["Coal", "Tea"]);
  await notice(page).waitFor({ state: "detached" });
  await acme.create("/sales/orders", { name: "Salt" });
  await names(page).toEqual(["Coal", "Salt", "Tea"]);

  await operator.delete(`/tenants/${acme.id}/keys/${(await acme.read("/me")).actor}`);
  await menuLink(page, "Overview").click();
  await sees(notice(page), "Your key has been revoked or has expired");
  await button(notice(page), "Sign in again").click();
  await field(page, "API key or admin token").waitFor();
});

test("a link that is opened in a new tab is signed in as the tab that it was in, and nothing lasting is stored", async () => {
  const [{ acme }, globex] = await Promise.all([shop(), newTenant(stack, "globex")]);
  const other = await enter(open, stack.url, globex, "/sales/orders");
  const context = other.context();
  const page = await context.newPage();
  await page.goto(`${stack.url}/console#key=${acme.key}`);
  await menuLink(page, "Orders").click();
  const [tab] = await Promise.all([
    context.waitForEvent("page"),
    link(page, "Tea").click({ modifiers: ["ControlOrMeta"] }),
  ]);
  await tab.getByRole("heading", { name: "Tea" }).waitFor();
  await sees(tab.getByRole("banner"), "acme");
  expect(await context.storageState()).toEqual({ cookies: [], origins: [] });

  await button(tab, "Sign out").click();
  await tab.reload();
  await field(tab, "API key or admin token").waitFor();
});

test("unsaved text stays, with its address, when the user declines to leave by a link or by Back", async () => {
  const { acme } = await shop();
  const page = await enter(open, stack.url, acme, "/sales/orders");
  await visit(page, "/sales/customers/new");
  await settled(page);
  const name = page.getByLabel(/^Name/);
  await name.fill("Lyon Bistro");
  for (const leave of [() => menuLink(page, "Orders").click(), () => page.evaluate("history.back()")]) {
    await Promise.all([page.waitForEvent("dialog").then((question) => question.dismiss()), leave()]);
    await expect.poll(() => page.url()).toBe(`${stack.url}/console#/sales/customers/new`);
    expect(await name.inputValue()).toBe("Lyon Bistro");
  }
  page.once("dialog", (question) => question.accept());
  await menuLink(page, "Orders").click();
  await names(page).toEqual(["Tea"]);
});
