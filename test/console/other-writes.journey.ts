import { expect, test } from "vitest";
import { listen, verify } from "../events/receiver.ts";
import { clientOf, newKey, newTenant, operatorOf } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { button, enter, expectUsable, field, link, names, sees, useBrowser, visit } from "./browser.ts";
import { FINDING_OUT, loseAnswers } from "./network.ts";

const stack = useStack();
const open = useBrowser();
const statusWith = async ({ key }) => (await clientOf(`${stack.url}/api/v1`, key).get("/me")).status;

/** Presses the button, loses its answers until the page has noticed, and waits for the outcome. */
async function lose(method, pressed, outcome) {
  const page = pressed.page();
  const mend = await loseAnswers(page, method);
  await pressed.click();
  await sees(page, FINDING_OUT);
  mend();
  await sees(page, outcome);
}

/** Opens a button's dialog, and gives the button in it that writes. */
async function confirming(opener, action) {
  await opener.click();
  return button(opener.page().getByRole("dialog"), action);
}

const revoking = (page) => confirming(button(page.getByRole("row", { name: /^Leaked/ }), "Revoke"), "Revoke");

/** A tenant with a key that has made a key and a webhook. */
async function withLeakedKey() {
  const acme = await newTenant(stack, "acme");
  const leaked = await newKey(stack, acme, ["*"], { name: "Leaked" });
  const spare = await leaked.create("/keys", { name: "Spare", scopes: ["*"] });
  const { url } = await listen(leaked);
  const stored = async () => [await statusWith(leaked), await statusWith(spare), (await acme.list("/webhooks")).length];
  return { acme, leaked, url, stored };
}

test("a key is revoked, and what it made is listed and removed, when both answers are lost", async () => {
  const { acme, url, stored } = await withLeakedKey();
  const page = await enter(open, stack.url, acme, "/keys");
  await lose("DELETE", await revoking(page), url);
  expect(await stored()).toEqual([401, 200, 1]);
  await sees(page.getByRole("row", { name: /^Spare/ }), "Leaked");
  await lose("DELETE", button(page, "Remove them"), "Removed what “Leaked” made.");
  await names(page).toEqual(["First key"]);
  expect(await stored()).toEqual([401, 401, 0]);
});

test.each([
  ["still work", false, [401, 200, 1]],
  ["were removed too", true, [401, 401, 0]],
])("revoking your own key lists the things that it made, which %s", async (fate, cascade, expected) => {
  const { leaked, url, stored } = await withLeakedKey();
  const page = await enter(open, stack.url, leaked, "/keys");
  await page.setViewportSize({ width: 390, height: 800 });
  const revoke = await revoking(page);
  await field(page, "Also remove the keys and webhooks that it made").setChecked(cascade);
  await revoke.click();
  for (const text of [fate, "Spare", url]) await sees(page.getByRole("dialog"), text);
  await expectUsable(page);
  await button(page, "Close").click();
  await button(page, "Sign in").waitFor();
  expect(await stored()).toEqual(expected);
});

test("revoking your own key through a lost answer says that the list did not arrive", async () => {
  const { leaked, stored } = await withLeakedKey();
  const page = await enter(open, stack.url, leaked, "/keys");
  await lose("DELETE", await revoking(page), "The list of what it made did not arrive.");
  expect(await stored()).toEqual([401, 200, 1]);
});

test("a webhook is retried, given a secret, edited, paused and deleted once each through a lost answer", async () => {
  const acme = await newTenant(stack, "acme");
  const receiver = await listen(acme);
  await acme.create("/go/clubs", { name: "Tengen" });
  const page = await enter(open, stack.url, acme, receiver.path);
  await lose("POST", button(page, "Send again"), "It is on its way again.");
  await expect.poll(receiver.deliveries).toMatchObject([{ state: "delivered", attempts: 2 }]);

  await lose("POST", await confirming(button(page, "New secret"), "Make it"), "Copy the secret");
  const secret = await page.locator("code.secret").textContent();
  await button(page, "Done").click();
  await acme.post(`${receiver.path}/test`);
  const signed = (await receiver.until(3))[2];
  expect(verify(secret, signed).type).toBe("webhook.test");
  expect(signed.headers["webhook-signature"].split(" ")).toHaveLength(2);

  const save = await confirming(button(page, "Edit"), "Save");
  await field(page, "URL").fill(`${receiver.url}/new`);
  await lose("PATCH", save, "Saved.");
  await lose("PATCH", button(page, "Pause"), "This webhook is paused.");
  expect(await acme.read(receiver.path)).toMatchObject({ url: `${receiver.url}/new`, reason: "paused" });

  await lose("DELETE", await confirming(button(page, "Delete"), "Delete"), "Deleted the webhook.");
  await sees(page, "No webhooks");
  expect(await acme.list("/webhooks")).toEqual([]);
});

test("a revert, a bulk delete, a restore from the bin and a purge each happen once through a lost answer", async () => {
  const acme = await newTenant(stack, "acme");
  const { id } = await acme.create("/sales/orders", { name: "Tea" });
  const path = `/sales/orders/${id}`;
  const stored = () => acme.list("/sales/orders", { deleted: "include" });
  await acme.patch(path, { name: "Coal" });
  const page = await enter(open, stack.url, acme, path);
  const revert = await confirming(button(page, "View version 1"), "Revert to this version");
  await lose("POST", revert, "Reverted to version 1.");
  expect(await stored()).toMatchObject([{ name: "Tea", version: 3 }]);

  await visit(page, "/sales/orders");
  await field(page, "Select Tea").check();
  await lose("POST", await confirming(button(page, "Delete 1"), "Delete 1 order"), "1 order is now deleted");
  expect(await stored()).toMatchObject([{ deletedAt: expect.any(String), version: 4 }]);
  await link(page, "Recycle bin").click();
  await lose("POST", button(page, "Restore"), "Restored “Tea”");
  expect(await acme.read(path)).toMatchObject({ version: 5 });

  await acme.delete(path);
  await lose("DELETE", await confirming(button(page, "Purge"), "Purge"), "Purged “Tea”.");
  expect(await stored()).toEqual([]);
});

test("a tenant is suspended, and that is undone, when both answers are lost", async () => {
  const path = `/tenants/${(await newTenant(stack, "acme")).id}`;
  const page = await enter(open, stack.url, { key: stack.adminToken }, path);
  await lose("PATCH", button(page, "Suspend"), "Resume");
  expect(await operatorOf(stack).read(path)).toMatchObject({ suspended: true });
  await lose("PATCH", button(page, "Undo"), "Undone.");
  expect(await operatorOf(stack).read(path)).toMatchObject({ suspended: false });
});
