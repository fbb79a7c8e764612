import { expect, test } from "vitest";
import { queryOnce } from "../../src/local/postgres/query.ts";
import { decodeId } from "../../src/model/storage/id.ts";
import { listen, startReceiver, verify } from "../events/receiver.ts";
import { clientOf, newKey, newTenant, operatorOf } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { button, enter, expectUsable, field, link, sees, useBrowser, visit } from "./browser.ts";
import { delay, FINDING_OUT, failReads, loseAnswers } from "./network.ts";

const stack = useStack();
const open = useBrowser();
const asOperator = (place) => enter(open, stack.url, { key: stack.adminToken }, place);
const secretOn = (page) => page.locator("code.secret").textContent();
const statusWith = async (key) => (await clientOf(`${stack.url}/api/v1`, key).get("/me")).status;

/** Presses the button, and loses its answers until the page has noticed. */
async function pressAndLose(page, method, target) {
  const mend = await loseAnswers(page, method);
  await target.click();
  await sees(page, FINDING_OUT);
  mend();
}

async function look(page, name) {
  await expectUsable(page);
  const folder = process.env.KINDRED_SCREENSHOTS;
  if (folder) await page.screenshot({ path: `${folder}/${name}.png` });
}

test("a tenant and a key whose answers are lost are made once, and an erasure is reported as done", async () => {
  const page = await asOperator("/");
  const dialog = page.getByRole("dialog");
  await page.setViewportSize({ width: 390, height: 800 });
  await button(page, "New tenant").click();
  await field(dialog, "Name").fill("Initech");
  await pressAndLose(page, "POST", button(dialog, "Create"));
  expect(await statusWith(await secretOn(page))).toBe(200);
  await look(page, "new-tenant");
  const tenants = await operatorOf(stack).list("/tenants", { search: "Initech" });
  expect(tenants).toHaveLength(1);
  await link(dialog, "Open the tenant").click();

  await button(page, "New key").click();
  await field(dialog, "Name").fill("Desk");
  await field(dialog, "Scopes").selectOption("*");
  await pressAndLose(page, "POST", button(dialog, "Create"));
  expect(await statusWith(await secretOn(page))).toBe(200);
  expect(await operatorOf(stack).list(`/tenants/${tenants[0].id}/keys`)).toHaveLength(2);
  await button(dialog, "Done").click();

  await button(page, "Erase").click();
  await field(dialog, "Type its name to confirm").fill("Initech");
  await pressAndLose(page, "DELETE", button(dialog, "Erase"));
  await sees(page, "Erased “Initech”.");
  expect(await operatorOf(stack).list("/tenants", { search: "Initech" })).toEqual([]);
});

test("renaming a tenant keeps another operator's change, and a rename or a suspension can be undone", async () => {
  const path = `/tenants/${(await newTenant(stack, "acme")).id}`;
  const operator = operatorOf(stack);
  const page = await asOperator(path);
  await button(page, "Edit").click();
  await operator.patch(path, { organizationId: "org_acme" });
  await field(page, "Name").fill("Acme Ltd");
  await pressAndLose(page, "PATCH", button(page, "Save"));
  await sees(page, "Saved.");
  expect(await operator.read(path)).toMatchObject({ name: "Acme Ltd", organizationId: "org_acme" });
  for (const press of [undefined, "Suspend"]) {
    if (press) await button(page, press).click();
    await button(page, "Undo").click();
    await sees(page, "Undone.");
    expect(await operator.read(path)).toMatchObject({ name: "acme", organizationId: "org_acme", suspended: false });
  }
});

test("a webhook whose answer is lost is made once, and a secret is shown after its dialog and page are gone", async () => {
  const acme = await newTenant(stack, "acme");
  const receiver = await startReceiver();
  const page = await enter(open, stack.url, acme, "/webhooks");
  const dialog = page.getByRole("dialog");
  await button(page, "New webhook").click();
  await field(dialog, "URL").fill(receiver.url);
  await field(dialog, "Events").selectOption("*");
  await pressAndLose(page, "POST", button(dialog, "Create"));
  const first = await secretOn(page);
  await link(dialog, "Open the webhook").click();
  await pressAndLose(page, "POST", button(page, "Send a test"));
  await sees(page, "A test event is on its way.");
  const [{ id }, ...others] = await acme.list("/webhooks");
  expect(others).toEqual([]);
  expect(await acme.list(`/webhooks/${id}/deliveries`)).toHaveLength(1);
  expect(verify(first, (await receiver.until(1))[0]).type).toBe("webhook.test");

  await button(page, "New secret").click();
  const release = await delay(page, "POST");
  await button(dialog, "Make it").click();
  await button(dialog, "Close").click();
  await failReads(page, "/webhooks");
  await visit(page, "/webhooks");
  release();
  const second = await secretOn(page);
  await acme.post(`/webhooks/${id}/test`);
  expect(second).not.toBe(first);
  expect(verify(second, (await receiver.until(2))[1]).type).toBe("webhook.test");
});

test("a webhook's page says why its events wait, how many, and until when", async () => {
  const acme = await newTenant(stack, "acme");
  const receiver = await listen(acme, ["*"], () => 410);
  const page = await enter(open, stack.url, acme, receiver.path);
  await button(page, "Pause").click();
  await sees(page, "This webhook is paused.");
  await acme.create("/go/clubs", { name: "Tengen" });
  await sees(page, "Events waiting: 1.");
  await button(page, "Undo").click();
  await sees(page, "The receiver answered 410");
  receiver.answer = () => [429, { "retry-after": "3000" }];
  await button(page, "Resume").click();
  await sees(page, "The receiver asked for a wait.");
  await sees(page, "The next attempt is on");
  await page.emulateMedia({ colorScheme: "dark" });
  await look(page, "waiting-webhook");
  await visit(page, "/webhooks");
  await sees(page.getByRole("row", { name: receiver.url }), "waiting");
});

test("keys expire in the tenant's zone and look expired, and revoking your own warns and signs you out", async () => {
  const acme = await newTenant(stack, "acme");
  await operatorOf(stack).patch(`/tenants/${acme.id}`, { timeZone: "Asia/Tokyo" });
  const { actor } = await newKey(stack, acme, ["*"], { name: "Old" });
  const expire = "update kindred.api_keys set expires_at = '2020-01-01' where id = $1";
  await queryOnce(stack.ownerUrl, expire, [decodeId("key", actor)]);
  const page = await enter(open, stack.url, acme, "/keys");
  const dialog = page.getByRole("dialog");
  await sees(page.getByRole("row", { name: /^Old/ }), "expired");
  await button(page, "New key").click();
  await field(dialog, "Name").fill("Desk");
  await field(dialog, "Scopes").selectOption("*");
  await field(dialog, "Expires").fill("2099-01-01 09:00");
  await button(dialog, "Create").click();
  await button(dialog, "Done").click();
  const desk = (await acme.list("/keys")).find(({ name }) => name === "Desk");
  expect(desk.expiresAt).toBe("2099-01-01T00:00:00.000Z");

  await button(page.getByRole("row", { name: /^First key/ }), "Revoke").click();
  await sees(dialog, "You are signed in with this key.");
  await look(page, "own-key");
  await button(dialog, "Revoke").click();
  await button(page, "Sign in").waitFor();
  expect(await statusWith(acme.key)).toBe(401);
});
