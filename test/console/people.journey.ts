import { expect, test } from "vitest";
import { newTenant } from "../support/client.ts";
import { nextMail } from "../support/mail.ts";
import { useStack } from "../support/stack.ts";
import { button, enter, field, link, menuLink, names, sees, useBrowser, visit } from "./browser.ts";
import { FINDING_OUT, loseAnswers } from "./network.ts";
import { addressOf, heading, look, newPerson, opens, secretOn, signUp } from "./people.ts";

const stack = useStack();
const open = useBrowser();
const rowOf = (page, name) => page.getByRole("row", { name });

async function fillInvitation(page, email, ...roles) {
  await button(page, "Invite a member").click();
  await field(page.getByRole("dialog"), "Email").fill(email);
  for (const role of roles) await field(page.getByRole("dialog"), role).check();
}

test("a person signs up, invites a colleague who signs up too, changes their roles and removes them", async () => {
  const [annasEmail, bensEmail] = [addressOf("Anna"), addressOf("Ben")];
  const anna = await open(`${stack.url}/console`);
  const dialog = anna.getByRole("dialog");
  await field(anna, "Email").waitFor();
  await look(anna, "sign-in");
  await signUp(anna, "Anna Schmidt", annasEmail);
  await field(anna, "Name of a new tenant").fill("Acme");
  await look(anna, "first-tenant");
  await button(anna, "Create the tenant").click();
  await opens(anna, "Acme");
  await sees(anna.getByRole("banner"), "Role: owner");

  await menuLink(anna, "Members").click();
  await fillInvitation(anna, bensEmail, "clerk", "auditor");
  await look(anna, "invite");
  await button(dialog, "Invite").click();
  const shown = await secretOn(anna);
  await button(dialog, "Done").click();
  const { url } = await nextMail(stack, bensEmail, "invitation");
  const secret = url.split("#invitation=")[1];
  expect(shown).toBe(url);
  await sees(rowOf(anna, bensEmail), "invited");
  expect(await anna.content()).not.toContain(secret);
  await look(anna, "members");

  const ben = await open(url);
  await sees(ben, "You have been invited.");
  expect(ben.url()).toBe(`${stack.url}/console#/`);
  await signUp(ben, "Ben Okafor", bensEmail);
  await heading(ben, "You have been invited").waitFor();
  await look(ben, "accept");
  await button(ben, "Accept the invitation").click();
  await opens(ben, "Acme");
  await sees(ben.getByRole("banner"), /Roles: (clerk, auditor|auditor, clerk)/);
  expect(await ben.evaluate("JSON.stringify([{ ...sessionStorage }, { ...localStorage }])")).not.toContain(secret);
  expect(await ben.getByRole("link", { name: /^(API keys|Webhooks)$/ }).count()).toBe(0);
  await visit(ben, "/sales/orders/new");
  await ben.getByLabel(/^Name/).fill("Tea");
  await ben.keyboard.press("Enter");
  await ben
    .getByRole("dialog")
    .getByRole("button", { name: /^Create/ })
    .click();
  await heading(ben, "Tea").waitFor();

  await sees(rowOf(anna, "Ben Okafor"), "active");
  await button(rowOf(anna, "Ben Okafor"), "Change roles").click();
  await field(dialog, "clerk").uncheck();
  await button(dialog, "Save").click();
  await sees(anna, "Changed the roles of “Ben Okafor”.");
  await ben.reload();
  await sees(ben.getByRole("banner"), "Role: auditor");

  await button(rowOf(anna, "Ben Okafor"), "Remove").click();
  await button(dialog, "Remove").click();
  await names(anna).toEqual(["Anna Schmidt you"]);
  await visit(ben, "/sales/customers");
  await sees(ben, "You are no longer a member of “Acme”.");
  expect(await ben.content()).not.toContain("Tea<");

  await menuLink(anna, "Orders").click();
  await link(anna, "Tea").click();
  await sees(anna.locator(".history"), "Ben Okafor");
  await sees(anna.locator(".details"), "by Ben Okafor");
});

test("an invitation whose answers are lost is made once and accepted once, and a stale link is refused", async () => {
  const acme = await newTenant(stack, "acme");
  const page = await enter(open, stack.url, acme, "/team/members");
  const dialog = page.getByRole("dialog");
  const ben = await open(`${stack.url}/health`);
  const { email } = await newPerson(ben, "Ben");
  await fillInvitation(page, "ben", "clerk");
  await button(dialog, "Invite").click();
  await expect.poll(() => field(dialog, "Email").getAttribute("aria-invalid")).toBe("true");
  await field(dialog, "Email").fill(email);
  let mend = await loseAnswers(page, "POST");
  await button(dialog, "Invite").click();
  await sees(page, FINDING_OUT);
  mend();
  const shown = await secretOn(page);
  await button(dialog, "Done").click();
  expect(await acme.list("/team/members")).toMatchObject([{ email, state: "invited" }]);
  const first = await nextMail(stack, email, "invitation");
  expect(shown).toBe(first.url);

  await button(page, "Send again").click();
  await button(dialog, "Send").click();
  const second = await secretOn(page);
  await ben.goto(first.url);
  await button(ben, "Accept the invitation").click();
  await ben.getByRole("alert").waitFor();
  await ben.goto(second);
  await ben.getByRole("alert").waitFor({ state: "detached" });
  mend = await loseAnswers(ben, "POST");
  await button(ben, "Accept the invitation").click();
  await sees(ben, FINDING_OUT);
  mend();
  await opens(ben, "acme");
});

test("a withdrawn invitation can't be accepted", async () => {
  const acme = await newTenant(stack, "acme");
  const { invitation } = await acme.create("/team/members", { email: addressOf("Ben"), roles: ["clerk"] });
  const page = await enter(open, stack.url, acme, "/team/members");
  await page.locator("tbody a").click();
  await heading(page, "Details").waitFor();
  expect(await button(page, "Delete").count()).toBe(0);
  await menuLink(page, "Members").click();
  await button(page, "Withdraw").click();
  await button(page.getByRole("dialog"), "Withdraw").click();
  await sees(page, "No members");
  const { api } = await newPerson(page, "Ben");
  expect((await api.post("/invitations/accept", { invitation })).status).toBe(404);
});

test("removing a member lists the keys that they made, and can revoke them too", async () => {
  const acme = await newTenant(stack, "acme");
  const page = await enter(open, stack.url, acme, "/");
  const dialog = page.getByRole("dialog");
  const { email, api } = await newPerson(page, "Ben");
  const { invitation } = await acme.create("/team/members", { email, roles: ["owner"] });
  await api.post("/invitations/accept", { invitation });
  await api.create("/keys", { name: "Spare", roles: ["auditor"] });
  const anna = await newPerson(page, "Anna");
  const second = await acme.create("/team/members", { email: anna.email, roles: ["owner"] });
  await anna.api.post("/invitations/accept", { invitation: second.invitation });
  await visit(page, "/team/members");
  await button(rowOf(page, "Ben"), "Remove").click();
  await dialog.getByRole("checkbox").check();
  await button(dialog, "Remove").click();
  await sees(page, "The key “Spare”");
  expect(await acme.list("/keys")).toMatchObject([{ name: "First key" }]);
});

test("a person who is removed is offered their other tenants, can leave one, and can't leave one ownerless", async () => {
  const page = await open(`${stack.url}/health`);
  const dialog = page.getByRole("dialog");
  const { email, api } = await newPerson(page, "Ben", "Own shop");
  const [acme, globex] = await Promise.all([newTenant(stack, "acme"), newTenant(stack, "globex")]);
  const members = [];
  for (const tenant of [acme, globex]) {
    members.push(await tenant.create("/team/members", { email, roles: ["auditor"] }));
    await api.post("/invitations/accept", { invitation: members.at(-1).invitation });
  }
  const choose = (name) => button(page.getByRole("listitem", { name }), "Open").click();
  const leave = async () => {
    await menuLink(page, "Switch tenant").click();
    await button(page, "Leave").click();
    await button(dialog, "Leave").click();
  };
  await page.goto(`${stack.url}/console`);
  await choose("acme");
  await opens(page, "acme");
  await acme.delete(`/team/members/${members[0].id}`);
  await visit(page, "/sales/orders");
  await sees(page, "You are no longer a member of “acme”.");
  await expect.poll(() => page.locator(".entries strong").allTextContents()).toHaveLength(2);
  await look(page, "removed");

  await choose("globex");
  await leave();
  await sees(page, "You have left “globex”.");
  await choose("Own shop");
  await leave();
  await sees(dialog.getByRole("alert"), "owner");
  expect(await api.list("/me/tenants")).toMatchObject([{ name: "Own shop" }]);
});
