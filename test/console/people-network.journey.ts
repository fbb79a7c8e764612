import { expect, test } from "vitest";
import { newTenant } from "../support/client.ts";
import { nextMail } from "../support/mail.ts";
import { useStack } from "../support/stack.ts";
import { button, enter, field, menuLink, sees, useBrowser } from "./browser.ts";
import { delay, FINDING_OUT, failReads, failRequests, loseAnswers } from "./network.ts";
import { addressOf, heading, newPerson, opens, PASSWORD, secretOn, signIn } from "./people.ts";

const stack = useStack();
const open = useBrowser();
const NO_ANSWER = "The API gave no answer";

/** Presses a button whose answer is lost at first. */
async function pressLosing(page, method, pressed) {
  const mend = await loseAnswers(page, method);
  await pressed.click();
  await sees(page, FINDING_OUT);
  mend();
}

test("an invitation is sent again, its roles are changed and put back, and it is withdrawn, through lost answers", async () => {
  const acme = await newTenant(stack, "acme");
  const { id } = await acme.create("/team/members", { email: addressOf("Ben"), roles: ["clerk"] });
  const page = await enter(open, stack.url, acme, "/team/members");
  const dialog = page.getByRole("dialog");
  await button(page, "Change roles").click();
  await field(dialog, "auditor").check();
  await pressLosing(page, "PATCH", button(dialog, "Save"));
  await sees(page, "Changed the roles");
  expect(await acme.read(`/team/members/${id}`)).toMatchObject({ version: 2, roles: { length: 2 } });
  await pressLosing(page, "PATCH", button(page, "Undo"));
  await sees(page, "Undone.");
  expect(await acme.read(`/team/members/${id}`)).toMatchObject({ version: 3, roles: ["clerk"] });
  await button(page, "Send again").click();
  await pressLosing(page, "POST", button(dialog, "Send"));
  expect(await secretOn(page)).toContain("#invitation=");
  await button(dialog, "Done").click();
  await button(page, "Withdraw").click();
  await pressLosing(page, "DELETE", button(dialog, "Withdraw"));
  await sees(page, "Withdrew the invitation");
  expect(await acme.list("/team/members")).toEqual([]);
});

test("a share is made once and revoked through lost answers", async () => {
  const acme = await newTenant(stack, "acme");
  const place = `/sales/orders/${(await acme.create("/sales/orders", { name: "Tea" })).id}`;
  const page = await enter(open, stack.url, acme, place);
  const dialog = page.getByRole("dialog");
  await button(page, "New link").click();
  await pressLosing(page, "POST", button(dialog, "Create"));
  await heading(await open(await secretOn(page)), "Tea").waitFor();
  expect(await acme.list(`${place}/shares`)).toHaveLength(1);
  await button(dialog, "Done").click();
  await button(page, "Revoke").click();
  await pressLosing(page, "DELETE", button(dialog, "Revoke"));
  await sees(page, "Revoked the link.");
  expect(await acme.list(`${place}/shares`)).toEqual([]);
});

test("a person's tenant is created once, and another is left, through lost answers", async () => {
  const page = await open(`${stack.url}/health`);
  const { email, api } = await newPerson(page, "Ben");
  const acme = await newTenant(stack, "acme");
  const { invitation } = await acme.create("/team/members", { email, roles: ["auditor"] });
  await api.post("/invitations/accept", { invitation });
  await page.goto(`${stack.url}/console`);
  await menuLink(page, "Switch tenant").click();
  await button(page, "Leave").click();
  await pressLosing(page, "DELETE", button(page.getByRole("dialog"), "Leave"));
  await sees(page, "You have left “acme”.");
  await field(page, "Name of a new tenant").fill("Own shop");
  await pressLosing(page, "POST", button(page, "Create the tenant"));
  await opens(page, "Own shop");
  expect(await api.list("/me/tenants")).toMatchObject([{ name: "Own shop" }]);
});

test("the list of a person's tenants waits, says that it failed, and comes by itself", async () => {
  const page = await open(`${stack.url}/health`);
  await newPerson(page, "Anna", "Acme");
  await page.goto(`${stack.url}/console`);
  await opens(page, "Acme");
  const mend = await failReads(page, "/me/tenants");
  const release = await delay(page, "GET", "/me/tenants");
  await menuLink(page, "Switch tenant").click();
  await page.getByRole("main").locator('[aria-busy="true"]').first().waitFor();
  release();
  await sees(page, NO_ANSWER);
  mend();
  await button(page, "Leave").waitFor();
});

test("the ways to sign in say that they could not be read, and come by themselves", async () => {
  const page = await open(`${stack.url}/health`);
  const mend = await failReads(page, "/auth/methods");
  const release = await delay(page, "GET", "/auth/methods");
  await page.goto(`${stack.url}/console`);
  await page.locator('[aria-busy="true"]').first().waitFor();
  release();
  await sees(page, NO_ANSWER);
  mend();
  await field(page, "Password").waitFor();
});

test("a person whose token can't be read is told so, and is signed in once it can", async () => {
  const page = await open(`${stack.url}/health`);
  await newPerson(page, "Anna", "Acme");
  await page.goto(`${stack.url}/console`);
  await opens(page, "Acme");
  const mend = await failReads(page, "/auth/token");
  await page.reload();
  await sees(page, NO_ANSWER);
  mend();
  await opens(page, "Acme");
});

test("a sign-in whose answer is lost and a sign-out that gets none say so, and work on the next try", async () => {
  const { email } = await newPerson(await open(`${stack.url}/health`), "Anna", "Acme");
  const page = await open(`${stack.url}/console`);
  let mend = await loseAnswers(page, "POST", "/sign-in");
  await signIn(page, email);
  await sees(page, NO_ANSWER);
  mend();
  await signIn(page, email);
  await opens(page, "Acme");
  mend = await failRequests(page, "POST", "/sign-out");
  await button(page, "Sign out").click();
  await sees(page, NO_ANSWER);
  mend();
  await button(page, "Sign out").click();
  await field(page, "Password").waitFor();
});

test("a new password whose answer is lost is not called refused, and signs in", async () => {
  const { email } = await newPerson(await open(`${stack.url}/health`), "Anna", "Acme");
  const page = await open(`${stack.url}/console`);
  await button(page, "Forgot your password?").click();
  await field(page, "Email").fill(email);
  await button(page, "Mail the link").click();
  await page.goto((await nextMail(stack, email, "reset")).url);
  const mend = await loseAnswers(page, "POST");
  await field(page, "New password").fill("a new password");
  await button(page, "Save the password").click();
  await sees(page, "your password may have changed");
  mend();
  await Promise.all([page.waitForResponse(/reset-password/), button(page, "Save the password").click()]);
  await sees(page, "your password may have changed");
  await button(page, "Back to sign-in").click();
  await signIn(page, email, "a new password");
  await opens(page, "Acme");
});

test("a sign-up whose answer is lost says so, and signs in when it is sent again", async () => {
  const page = await open(`${stack.url}/console`);
  const mend = await loseAnswers(page, "POST", "/sign-up");
  await button(page, "Create an account").click();
  await field(page, "Your name").fill("Anna");
  await field(page, "Email").fill(addressOf("Anna"));
  await field(page, "New password").fill(PASSWORD);
  await button(page, "Create the account").click();
  await sees(page, NO_ANSWER);
  mend();
  await button(page, "Create the account").click();
  await button(page, "Sign out").waitFor();
});

test.each([
  ["link", "Mail me a link instead", "/sign-in/magic-link"],
  ["reset", "Forgot your password?", "/request-password-reset"],
])("a request for a %s mail whose answer is lost says so, and can be sent again", async (kind, way, path) => {
  const { email } = await newPerson(await open(`${stack.url}/console`), "Anna");
  const page = await open(`${stack.url}/console`);
  const mend = await loseAnswers(page, "POST", path);
  await button(page, way).click();
  await field(page, "Email").fill(email);
  await button(page, "Mail the link").click();
  await sees(page, NO_ANSWER);
  const first = await nextMail(stack, email, kind);
  mend();
  await button(page, "Mail the link").click();
  await heading(page, "Check your mail").waitFor();
  expect((await nextMail(stack, email, kind)).url).not.toBe(first.url);
});
