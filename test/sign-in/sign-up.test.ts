import { expect, test } from "vitest";
import { mailOf, nextMail } from "../support/mail.ts";
import { useStack } from "../support/stack.ts";
import { browserAt, newEmail, PASSWORD, signUp, startSignUp } from "./browser.ts";

const stack = useStack("porch");

const OTHER_PASSWORD = "a stranger's password";
const VARYING = ["date", "server-timing", "x-request-id"];

/** All that a stranger sees of the response. */
async function ask(path, body) {
  const response = await browserAt(stack.url).send(path, body);
  const headers = [...response.headers].filter(([name]) => !VARYING.includes(name));
  return { status: response.status, statusText: response.statusText, headers, body: await response.text() };
}

test.each([
  ["a sign-up", 200, "sign-up/email", {}],
  ["a sign-up with a name that Postgres would change", 200, "sign-up/email", { name: "\ud800" }],
  ["a sign-up with a name that Postgres would refuse", 400, "sign-up/email", { name: "\0" }],
  ["a sign-up with a short password", 400, "sign-up/email", { password: "short" }],
  ["a sign-in", 401, "sign-in/email", {}],
  ["a request for a reset", 200, "request-password-reset", {}],
  ["a request for a link", 200, "sign-in/magic-link", {}],
  ["a request to confirm again", 200, "send-verification-email", {}],
])(
  "%s is answered alike for an unknown, an unconfirmed and a confirmed address",
  async (_what, status, path, fields) => {
    const askFor = (email) => ask(path, { name: "Eve", email, password: OTHER_PASSWORD, ...fields });
    const unknown = await askFor(newEmail());
    expect(unknown.status).toBe(status);
    for (const { email } of [await startSignUp(stack), await signUp(stack)])
      expect(await askFor(email)).toEqual(unknown);
  },
);

test("signing up and then in doesn't show whether the address was taken", async () => {
  const attempt = async (email) => {
    await ask("sign-up/email", { name: "Eve", email, password: OTHER_PASSWORD });
    return ask("sign-in/email", { email, password: OTHER_PASSWORD });
  };
  const taken = await attempt((await signUp(stack)).email);
  expect(taken.status).toBe(401);
  expect(await attempt(newEmail())).toEqual(taken);
});

test("sign-ups at once for one address all get the same answer", async () => {
  const person = { name: "Ada", email: newEmail(), password: PASSWORD };
  const answers = await Promise.all([1, 2, 3].map(() => ask("sign-up/email", person)));
  expect(answers.map(({ status }) => status)).toEqual([200, 200, 200]);
});

test("confirming takes both the mailed link and the password", async () => {
  const [ada, eve] = [await startSignUp(stack), await startSignUp(stack)];
  const opened = await browserAt(stack.url).send(`verify-email?token=${ada.confirm}`);
  expect(opened.headers.get("location")).toBe(`${stack.url}/console?confirm=${ada.confirm}`);
  for (const wrong of [{ confirm: undefined }, { confirm: eve.confirm }, { confirm: {} }, { password: OTHER_PASSWORD }])
    expect((await ask("sign-in/email", { ...ada, ...wrong })).status).toBe(401);
  expect((await ask("sign-in/email", ada)).status).toBe(200);
  expect((await ask("sign-in/email", { ...ada, confirm: undefined })).status).toBe(200);
});

test("a sign-up with a taken address changes nothing, and mails its owner a link to choose a password", async () => {
  const ada = await signUp(stack);
  await ask("sign-up/email", { name: "Eve", email: ada.email, password: OTHER_PASSWORD, callbackURL: "/welcome" });
  const { subject, url } = await nextMail(stack, ada.email, "reset");
  expect([subject, url.split("?")[0]]).toEqual(["You already have an account", `${stack.url}/welcome`]);
  expect(mailOf(stack).filter(({ to }) => to === ada.email)).toHaveLength(2);
  expect((await (await ada.send("get-session")).json()).user.name).toBe("Ada");
  expect((await ask("sign-in/email", { email: ada.email, password: PASSWORD })).status).toBe(200);
});

test("the owner of an address that a stranger signed up with gets the account by signing up", async () => {
  const { email } = await startSignUp(stack);
  const newPassword = "the owner's password";
  await ask("sign-up/email", { name: "Ada", email, password: newPassword });
  const token = new URL((await nextMail(stack, email, "reset")).url).searchParams.get("token");
  await ask("reset-password", { token, newPassword });
  expect((await ask("sign-in/email", { email, password: PASSWORD })).status).toBe(401);
  expect((await ask("sign-in/email", { email, password: newPassword })).status).toBe(200);
});
