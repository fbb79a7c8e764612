import { expect, test } from "vitest";
import { clientOf, newKey, newTenant } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { button, enter, field, link, sees, useBrowser } from "./browser.ts";
import { heading, look, secretOn } from "./people.ts";

const stack = useStack();
const open = useBrowser();

test("a share's link is shown once, opens its entity, and ends when it is revoked", async () => {
  const acme = await newTenant(stack, "acme");
  const order = await acme.create("/sales/orders", { name: "Tea", notes: "Pays late", items: [{ name: "Sencha" }] });
  const page = await enter(open, stack.url, acme, `/sales/orders/${order.id}`);
  const [dialog, shares] = [page.getByRole("dialog"), page.getByRole("region", { name: "Shared links" })];
  await button(shares, "New link").click();
  await field(dialog, "Expires").fill("2001-01-01 09:00");
  await button(dialog, "Create").click();
  await expect.poll(() => field(dialog, "Expires").getAttribute("aria-invalid")).toBe("true");
  await field(dialog, "Expires").fill("2099-01-01 09:00");
  await button(dialog, "Create").click();
  const url = await secretOn(page);
  await button(dialog, "Done").click();
  await sees(shares, "Jan 1, 2099");
  expect(await page.content()).not.toContain(url.split("=")[1]);
  await look(page, "shares");

  const guest = await open(url);
  await heading(guest, "Tea").waitFor();
  await sees(guest, "Sencha");
  expect(guest.url()).toBe(`${stack.url}/console#/`);
  expect(await guest.content()).not.toMatch(/Pays late|Shared links|History/);
  await look(guest, "shared");
  expect(await guest.getByRole("alert").count()).toBe(0);

  await button(shares, "Revoke").click();
  await button(dialog, "Revoke").click();
  await sees(shares, "No links");
  await guest.reload();
  await sees(guest, "This link has expired, or has been revoked.");
});

test("a key takes several roles, and a field that one row lacks is neither shown nor written", async () => {
  const acme = await newTenant(stack, "acme");
  const theirs = await acme.create("/sales/orders", { name: "Coal", freight: "70" });
  const owner = await enter(open, stack.url, acme, "/keys");
  await button(owner, "New key").click();
  await field(owner, "Name").fill("Desk");
  for (const role of ["clerk", "auditor"]) await field(owner, role).check();
  await button(owner, "Create").click();
  const key = await secretOn(owner);
  await sees(owner.getByRole("row", { name: "Desk", includeHidden: true }), /clerk, auditor|auditor, clerk/);
  await clientOf(`${stack.url}/api/v1`, key).create("/sales/orders", { name: "Tea", freight: "5" });

  const page = await enter(open, stack.url, { key }, "/sales/orders?columns=freight");
  await sees(page.getByRole("row", { name: "Coal" }), "Not shown");
  await button(page, "Edit the freight of Tea").waitFor({ state: "attached" });
  expect(await button(page, "Edit the freight of Coal").count()).toBe(0);
  await link(page, "Coal").click();
  await sees(page.locator(".entity-form"), "Not shown");
  expect(await field(page, "Freight").count()).toBe(0);
  expect(await acme.read(`/sales/orders/${theirs.id}`)).toEqual(theirs);
});

test("a caller who may not share is not offered to", async () => {
  const acme = await newTenant(stack, "acme");
  const { id } = await acme.create("/sales/orders", { name: "Tea" });
  const auditor = await newKey(stack, acme, ["*"], { role: "auditor" });
  const page = await enter(open, stack.url, auditor, `/sales/orders/${id}`);
  await heading(page, "Details").waitFor();
  expect(await heading(page, "Shared links").count()).toBe(0);
});
