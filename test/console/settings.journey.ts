import { expect, test } from "vitest";
import { startReceiver, verify } from "../events/receiver.ts";
import { clientOf, newKey, newTenant, operatorOf } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { button, enter, expectUsable, field, link, menuLink, names, sees, useBrowser, visit } from "./browser.ts";

const stack = useStack();
const open = useBrowser();
const menuOf = (page) => page.getByRole("navigation", { name: "Main" }).getByRole("link").allTextContents();

test("the tenant and the role are in view, on a phone too, and the menu has only what the role may reach", async () => {
  const acme = await newTenant(stack, "Acme Ltd");
  const page = await enter(
    open,
    stack.url,
    await newKey(stack, acme, undefined, { role: "clerk" }),
    "/sales/customers",
  );
  await sees(page.getByRole("banner"), "Acme Ltd");
  await sees(page.getByRole("banner"), "clerk");
  const menu = await menuOf(page);
  expect(menu).toEqual(expect.arrayContaining(["Customers", "Orders"]));
  expect(menu.filter((name) => /Clubs|Players|API keys|Webhooks/.test(name))).toEqual([]);
  await visit(page, "/webhooks");
  await sees(page, "There is nothing at this address");

  await visit(page, "/");
  await page.setViewportSize({ width: 390, height: 300 });
  await page.evaluate("scrollTo(0, 10000)");
  expect((await page.getByRole("banner").getByText("Acme Ltd").boundingBox()).y).toBeGreaterThanOrEqual(0);
});

test("times are in the tenant's zone", async () => {
  const acme = await newTenant(stack, "acme");
  await operatorOf(stack).patch(`/tenants/${acme.id}`, { timeZone: "Asia/Tokyo" });
  await newKey(stack, acme, ["*"], { expiresAt: "2099-12-31T20:00:00Z" });
  await sees(await enter(open, stack.url, acme, "/keys"), /Jan 1, 2100, 5:00\sAM/);
});

test("an owner issues a key with scopes and a role from lists, and revokes it", async () => {
  const acme = await newTenant(stack, "acme");
  const page = await enter(open, stack.url, acme, "/");
  const dialog = page.getByRole("dialog");
  await menuLink(page, "API keys").click();
  await button(page, "New key").click();
  await field(dialog, "Name").fill("Desk");
  for (const scope of ["go:admin", "sales.orders:write"]) {
    await field(dialog, "Scopes").selectOption(scope);
    await button(dialog, "Add another").click();
  }
  await button(dialog, "Remove go:admin").click();
  await field(dialog, "Scopes").selectOption("sales.customers:read");
  await field(dialog, "clerk").check();
  await expectUsable(page);
  await button(dialog, "Create").click();
  const desk = clientOf(`${stack.url}/api/v1`, await dialog.locator("code.secret").textContent());
  await button(dialog, "Done").click();
  expect(await desk.read("/me")).toMatchObject({
    role: "clerk",
    scopes: ["sales.orders:write", "sales.customers:read"],
  });
  await button(page.getByRole("row", { name: "Desk" }), "Revoke").click();
  await button(dialog, "Revoke").click();
  await names(page).toEqual(["First key"]);
  expect((await desk.get("/me")).status).toBe(401);
});

test("revoking a key shows what it made, and offers to remove that too", async () => {
  const acme = await newTenant(stack, "acme");
  const leaked = await newKey(stack, acme, ["*"], { name: "Leaked" });
  const { url } = await startReceiver();
  await leaked.create("/keys", { name: "Spare", scopes: ["*"] });
  await leaked.create("/webhooks", { url, events: ["*"] });
  const page = await enter(open, stack.url, acme, "/keys");
  const dialog = page.getByRole("dialog");
  await sees(page.getByRole("row", { name: "Spare" }), "Leaked");
  await button(page.getByRole("row", { name: /^Leaked/ }), "Revoke").click();
  await button(dialog, "Revoke").click();
  await sees(dialog, url);
  await sees(dialog, "Spare");
  await expectUsable(page);
  await button(dialog, "Remove them").click();
  await names(page).toEqual(["First key"]);
  expect(await acme.list("/webhooks")).toEqual([]);
});

test.each([
  ["light", { colorScheme: "light" }],
  ["dark, on a phone", { colorScheme: "dark", viewport: { width: 390, height: 800 } }],
])("an owner makes a webhook, sees a delivery fail, retries it and deletes the webhook: %s", async (_look, options) => {
  const acme = await newTenant(stack, "acme");
  const receiver = await startReceiver(() => [503, { "retry-after": "3000" }]);
  const page = await open(`${stack.url}/console#key=${acme.key}`, options);
  const dialog = page.getByRole("dialog");
  await page.getByRole("heading", { name: "Overview" }).waitFor();
  await visit(page, "/webhooks");
  await button(page, "New webhook").click();
  await field(dialog, "URL").fill("https://erp.internal/hook");
  await field(dialog, "Events").selectOption("sales.order.*");
  await button(dialog, "Create").click();
  await sees(dialog, "Must name a public host.");
  await expectUsable(page);
  await field(dialog, "URL").fill(receiver.url);
  await button(dialog, "Create").click();
  const secret = await dialog.locator("code.secret").textContent();
  await button(dialog, "Done").click();
  await expectUsable(page);

  await link(page, receiver.url).click();
  await sees(page, "No deliveries");
  await acme.create("/sales/orders", { name: "Tea" });
  const row = page.getByRole("row", { name: "sales.order.create" });
  await sees(row, "503");
  await sees(row, "Tea");
  await sees(page, "has failed");
  await expectUsable(page);
  if (process.env.KINDRED_SCREENSHOTS)
    await page.screenshot({ path: `${process.env.KINDRED_SCREENSHOTS}/${options.colorScheme}-webhook.png` });
  receiver.answer = () => 200;
  await button(row, "Retry").click();
  await sees(row, "delivered");
  expect(verify(secret, receiver.received.at(-1)).type).toBe("sales.order.create");

  await button(page, "Pause").click();
  await button(page, "Resume").waitFor();
  await button(page, "Delete").click();
  await button(dialog, "Delete").click();
  await sees(page, "No webhooks");
  expect(await acme.list("/webhooks")).toEqual([]);
});

test("the operator finds a tenant by its name or its id", async () => {
  const [initech] = [await newTenant(stack, "Initech 100%"), await newTenant(stack, "Umbrella")];
  const page = await enter(open, stack.url, { key: stack.adminToken }, "/");
  for (const [search, found] of [
    ["umbr", ["Umbrella"]],
    [initech.id, ["Initech 100%"]],
    ["nobody", []],
  ]) {
    await field(page, "Search tenants").fill(search);
    await names(page).toEqual(found);
  }
  await sees(page, "No tenant matches");
});

test("Ctrl+Z undoes a delete", async () => {
  const acme = await newTenant(stack, "acme");
  const { id } = await acme.create("/go/clubs", { name: "Tengen" });
  const page = await enter(open, stack.url, acme, `/go/clubs/${id}`);
  await button(page, "Delete").click();
  await button(page.getByRole("dialog"), "Delete").click();
  await button(page, "Undo").waitFor();
  await page.keyboard.press("Control+z");
  await sees(page, "Restored");
  expect((await acme.get(`/go/clubs/${id}`)).status).toBe(200);
});
