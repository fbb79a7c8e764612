import { expect, test } from "vitest";
import { newTenant } from "../support/client.ts";
import { nextMail } from "../support/mail.ts";
import { useStack } from "../support/stack.ts";
import { button, field, menuLink, names, sees, settled, useBrowser, visit } from "./browser.ts";
import { delay, FINDING_OUT, loseAnswers } from "./network.ts";
import { addressOf, heading, look, newPerson, opens, signIn } from "./people.ts";

const stack = useStack();
const open = useBrowser();
const choose = (page, name) => button(page.getByRole("listitem", { name }), "Open").click();

/** A browser with the cookie of a new person, who owns these tenants. */
async function withPerson(...tenants) {
  const page = await open(`${stack.url}/health`);
  return { page, ...(await newPerson(page, "Anna", ...tenants)) };
}

async function newTab(page, url = `${stack.url}/console`) {
  const tab = await page.context().newPage();
  await tab.goto(url);
  return tab;
}

test("a forgotten password is reset by a link that works once", async () => {
  const { email } = await withPerson("Acme");
  const page = await open(`${stack.url}/console`);
  await signIn(page, email, "not the password");
  await sees(page, "The email address or the password is wrong.");
  await button(page, "Forgot your password?").click();
  await field(page, "Email").fill(email);
  await button(page, "Mail the link").click();
  await heading(page, "Check your mail").waitFor();
  const { url } = await nextMail(stack, email, "reset");
  const save = async (password) => {
    await field(page, "New password").fill(password);
    await page.keyboard.press("Enter");
  };
  await page.goto(url);
  await save("short");
  await sees(page, "Use at least 8 characters.");
  expect(page.url()).not.toContain("token");
  await look(page, "new-password");
  await save("a new password");
  await sees(page, "Your password is changed.");
  await signIn(page, email, "a new password");
  await opens(page, "Acme");
  await page.goto(url);
  await save("yet another one");
  await sees(page, "This link has expired, or has been used.");
});

test("a link by mail signs in once, and an invitation follows it into the new tab", async () => {
  const email = addressOf("Ben");
  const acme = await newTenant(stack, "acme");
  const { invitation } = await acme.create("/team/members", { email, roles: ["clerk"] });
  const page = await open(`${stack.url}/console#invitation=${invitation}`);
  await button(page, "Mail me a link instead").click();
  await field(page, "Email").fill(email);
  await page.keyboard.press("Enter");
  const { url } = await nextMail(stack, email, "link");
  const tab = await newTab(page, url);
  await button(tab, "Accept the invitation").click();
  await opens(tab, "acme");
  await sees(await open(url), "This link has expired, or has been used.");
});

test("each configured provider has a button, and a refusal by one is explained", async () => {
  const page = await open(`${stack.url}/health`);
  let asked;
  await page.route("**/auth/methods", (route) => route.fulfill({ json: { link: true, social: ["github"] } }));
  await page.route("**/auth/sign-in/social", (route) => {
    asked = route.request().postDataJSON();
    return route.fulfill({ json: { url: `${stack.url}/console?error=access_denied` } });
  });
  await page.goto(`${stack.url}/console`);
  await button(page, "Continue with GitHub").click();
  await sees(page, "You could not be signed in that way.");
  expect(asked).toMatchObject({ provider: "github", callbackURL: "/console" });
  expect(await field(page, "Password").count()).toBe(0);
});

test("a new tab is signed in, each tab keeps its own tenant, and signing out ends them all", async () => {
  const { page, tenants } = await withPerson("Acme", "Globex");
  await tenants[0].send("POST", "/sales/orders", { name: "Tea" });
  await tenants[1].send("POST", "/sales/orders", { name: "Coal" });
  await page.goto(`${stack.url}/console#/sales/orders`);
  await choose(page, "Acme");
  await names(page).toEqual(["Tea"]);
  const tab = await newTab(page, `${stack.url}/console#/sales/orders`);
  await names(tab).toEqual(["Tea"]);
  await menuLink(tab, "Switch tenant").click();
  await look(tab, "switch");
  await choose(tab, "Globex");
  await menuLink(tab, "Orders").click();
  await names(tab).toEqual(["Coal"]);
  await page.reload();
  await opens(page, "Acme");
  await names(page).toEqual(["Tea"]);
  expect(await page.evaluate("JSON.stringify([{ ...sessionStorage }, { ...localStorage }])")).not.toContain("eyJ");

  await button(tab, "Sign out").click();
  await field(page, "Password").waitFor();
  await field(await newTab(page), "Password").waitFor();
});

test("a write that is under way during a switch stays in its tenant, and its message says so", async () => {
  const { page, tenants } = await withPerson("Acme", "Globex");
  await page.goto(`${stack.url}/console#/sales/tags/new`);
  await choose(page, "Acme");
  await page.getByLabel(/^Name/).fill("Green");
  const mend = await loseAnswers(page, "POST");
  await page.keyboard.press("Enter");
  await sees(page, FINDING_OUT);
  page.on("dialog", (question) => question.accept());
  await menuLink(page, "Switch tenant").click();
  const release = await delay(page, "GET", "/me/outline");
  await choose(page, "Globex");
  await page.getByRole("banner").waitFor({ state: "detached" });
  release();
  await opens(page, "Globex");
  mend();
  await sees(page, "In “Acme”:");
  expect(await button(page, "Undo").count()).toBe(0);
  await heading(page, "Overview").waitFor();
  const lists = await Promise.all(tenants.map(({ send }) => send("GET", "/sales/tags")));
  expect(lists).toMatchObject([{ data: [{ name: "Green" }] }, { data: [] }]);
});

test("a JWT that is refused in the middle of a repeated write is renewed, and the write is made once", async () => {
  const { page, tenants } = await withPerson("Acme");
  await page.goto(`${stack.url}/console#/sales/orders/new`);
  await page.getByLabel(/^Name/).fill("Tea");
  const mend = await loseAnswers(page, "POST");
  const [sent] = await Promise.all([page.waitForRequest(/\/sales\/orders|\/batch/), page.keyboard.press("Enter")]);
  await sees(page, FINDING_OUT);
  const { authorization } = sent.headers();
  await page.route(/\/api\//, (route) => {
    const headers = route.request().headers();
    const isOld = headers.authorization === authorization;
    return isOld ? route.continue({ headers: { ...headers, authorization: `${authorization}x` } }) : route.fallback();
  });
  mend();
  await heading(page, "Tea").waitFor();
  expect((await tenants[0].send("GET", "/sales/orders")).data).toHaveLength(1);
});

test("a JWT is renewed before it expires, also for the live socket, and never as another person", async () => {
  const { page, tenants } = await withPerson("Acme", "Globex");
  let renewals = 0;
  page.on("request", (sent) => sent.url().endsWith("/auth/token") && renewals++);
  await page.addInitScript(() => {
    const [now, Socket] = [Date.now, WebSocket];
    Object.assign(globalThis, { ahead: 0, sockets: [] });
    Date.now = () => now() + globalThis.ahead;
    globalThis.WebSocket = class extends Socket {
      constructor(...given) {
        super(...given);
        globalThis.sockets.push(this);
      }
    };
  });
  const isLive = (count) => expect.poll(() => page.evaluate(`sockets[${count - 1}]?.readyState`)).toBe(1);
  await page.goto(`${stack.url}/console#/sales/orders`);
  await choose(page, "Acme");
  await isLive(1);
  await settled(page);
  const before = renewals;
  await page.evaluate("ahead += 15 * 60_000; sockets[0].close()");
  await isLive(2);
  await tenants[0].send("POST", "/sales/orders", { name: "Tea" });
  await names(page).toEqual(["Tea"]);
  expect(renewals).toBe(before + 1);

  await newPerson(await newTab(page, `${stack.url}/health`), "Ben", "Initech");
  await page.evaluate("ahead += 15 * 60_000");
  await visit(page, "/sales/customers");
  await sees(page, "Someone else has signed in with this browser.");
});
