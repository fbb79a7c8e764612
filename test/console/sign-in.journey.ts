import { expect, test } from "vitest";
import { clientOf, newKey, newTenant, operatorOf } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { button, field, link, menuLink, names, sees, useBrowser } from "./browser.ts";

const stack = useStack();
const open = useBrowser();
const stored = (page) => page.evaluate("JSON.stringify([{ ...sessionStorage }, { ...localStorage }, document.cookie])");

async function signIn(page, token) {
  await field(page, "API key or admin token").fill(token);
  await page.keyboard.press("Enter");
}

test("a wrong key is refused, and the right one opens the view that was asked for until signing out", async () => {
  const [acme, globex] = await Promise.all([newTenant(stack, "acme"), newTenant(stack, "globex")]);
  await acme.create("/sales/orders", { name: "Tea" });
  await globex.create("/sales/orders", { name: "Coal" });
  const page = await open(`${stack.url}/console#/sales/orders`);
  await signIn(page, "wrong");
  await page.locator("[aria-invalid]").waitFor();
  await signIn(page, ` ${acme.key} `);
  await names(page).toEqual(["Tea"]);
  await page.reload();
  await names(page).toEqual(["Tea"]);

  await button(page, "Sign out").click();
  expect(await stored(page)).toBe('[{},{},""]');
  await signIn(page, globex.key);
  await menuLink(page, "Orders").click();
  await names(page).toEqual(["Coal"]);
});

test("a link's key leaves the address, is in no URL that is sent, and is kept for the tab only", async () => {
  const acme = await newTenant(stack, "acme");
  const page = await open(`${stack.url}/health`);
  const urls = [];
  page.on("request", (sent) => urls.push(sent.url().split("#")[0]));
  await page.goto(`${stack.url}/console#key=${acme.key}`);
  await page.getByRole("heading", { name: "Overview" }).waitFor();
  expect(page.url()).toBe(`${stack.url}/console#/`);
  expect(urls.filter((url) => /\/(me|keys|webhooks|openapi)\b/.test(url))).toEqual([`${stack.url}/api/v1/me/outline`]);
  expect(urls.join()).not.toContain(acme.key);
  const [session, ...lasting] = JSON.parse(await stored(page));
  expect([JSON.stringify(session).includes(acme.key), lasting]).toEqual([true, [{}, ""]]);
  await page.goBack();
  expect(page.url()).toBe(`${stack.url}/health`);
});

test("a narrow key is offered only what it may do, and is asked to sign in again once revoked", async () => {
  const acme = await newTenant(stack, "acme");
  const customer = await acme.create("/sales/customers", { code: "C1", name: "Secret buyer" });
  await acme.create("/sales/orders", { name: "Tea", customerId: customer.id, items: [{ name: "Sencha" }] });
  const reader = await newKey(stack, acme, ["sales.orders:read"]);
  const page = await open(`${stack.url}/console#key=${reader.key}`);
  await menuLink(page, "Orders").click();
  expect(await menuLink(page, "Customers").count()).toBe(0);
  await sees(page, customer.id);
  await link(page, "Tea").click();
  await page.getByRole("heading", { name: "History" }).waitFor();
  expect(await page.getByRole("button", { name: /^(Save|Delete|Place order)$/ }).count()).toBe(0);
  expect(await page.content()).not.toMatch(/Secret buyer|Sencha/);

  await operatorOf(stack).delete(`/tenants/${acme.id}/keys/${reader.actor}`);
  await menuLink(page, "Orders").click();
  await button(page, "Sign in again").first().click();
  await sees(page, "API key or admin token");
});

test("the admin token issues and revokes keys, and suspends and erases a tenant", async () => {
  const acme = await newTenant(stack, "acme");
  const page = await open(`${stack.url}/console#/tenants/${acme.id}`);
  const dialog = page.getByRole("dialog");
  const statusOf = async (key) => (await clientOf(stack.url, key).get("/api/v1/sales/orders")).status;
  await signIn(page, stack.adminToken);
  await button(page, "New key").click();
  await field(dialog, "Name").fill("Reports");
  await button(dialog, "Create").click();
  await expect.poll(() => field(dialog, "Scopes").getAttribute("aria-invalid")).toBe("true");
  await field(dialog, "Scopes").selectOption("sales:read");
  await button(dialog, "Create").click();
  const secret = await dialog.locator("code.secret").textContent();
  await button(dialog, "Done").click();
  expect([await statusOf(secret), (await page.content()).includes(secret)]).toEqual([200, false]);

  await button(page.getByRole("row", { name: "Reports" }), "Revoke").click();
  await button(dialog, "Revoke").click();
  await names(page).toEqual(["First key"]);
  await button(page, "Suspend").click();
  await button(page, "Resume").waitFor();
  expect([await statusOf(secret), await statusOf(acme.key)]).toEqual([401, 403]);

  await button(page, "Erase").click();
  expect(await button(dialog, "Erase").isDisabled()).toBe(true);
  await field(dialog, "Type its name to confirm").fill("acme");
  await button(dialog, "Erase").click();
  await sees(page, "Erased “acme”");
  expect((await operatorOf(stack).get(`/tenants/${acme.id}`)).status).toBe(404);

  await button(page, "New tenant").click();
  await field(dialog, "Name").fill("globex");
  await button(dialog, "Create").click();
  await button(dialog, "Sign in with it").click();
  await page.getByRole("heading", { name: "Overview" }).waitFor();
});

test("a credential may be pasted with the start of its header", async () => {
  const acme = await newTenant(stack, "acme");
  const page = await open(`${stack.url}/console`);
  await signIn(page, `Bearer ${acme.key}`);
  await page.getByRole("heading", { name: "Overview" }).waitFor();
  await button(page, "Sign out").click();
  await signIn(page, ` Authorization: bearer ${stack.adminToken}`);
  await sees(page, "New tenant");
});
