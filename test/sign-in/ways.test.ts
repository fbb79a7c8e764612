import { decodeJwt } from "jose";
import { describe, expect, test } from "vitest";
import { queryOnce } from "../../src/local/postgres/query.ts";
import { mailOf, nextMail } from "../support/mail.ts";
import { useStack } from "../support/stack.ts";
import { browserAt, errorOf, newEmail, PASSWORD, signUp, startSignUp, withProvider } from "./browser.ts";

const stack = useStack("porch");

const signsIn = async (email, password = PASSWORD) =>
  (await browserAt(stack.url).send("sign-in/email", { email, password })).ok;
const subjectOf = async (browser) => decodeJwt(await browser.token()).sub;

async function openLink(email, worker = stack) {
  const browser = browserAt(worker.url);
  await browser.send("sign-in/magic-link", { email });
  const { url } = await nextMail(worker, email, "link");
  return { ...browser, url, response: await browser.send(url) };
}

async function resetPassword(email, newPassword, worker = stack) {
  const browser = browserAt(worker.url);
  await browser.send("request-password-reset", { email });
  const token = new URL((await nextMail(worker, email, "reset")).url).searchParams.get("token");
  expect((await browser.send("reset-password", { token, newPassword })).status).toBe(200);
  return token;
}

describe("a password", () => {
  test("signs a person up, in and out", async () => {
    const ada = await signUp(stack);
    const claims = decodeJwt(await ada.token());
    expect(claims).toMatchObject({ iss: "kindred:sign-in", aud: "kindred:api", email: ada.email, name: "Ada" });
    expect(claims.exp - claims.iat).toBe(900);
    expect(await signsIn(ada.email)).toBe(true);
    await ada.send("sign-out", {});
    expect((await ada.send("token")).status).toBe(401);
  });

  test("that is wrong is refused exactly as an unknown address is", async () => {
    const attempt = async (email) => {
      const response = await browserAt(stack.url).send("sign-in/email", { email, password: "not the password" });
      return [response.status, await response.json()];
    };
    const refusal = await attempt((await signUp(stack)).email);
    expect(refusal[0]).toBe(401);
    expect(await attempt(newEmail())).toEqual(refusal);
  });

  test("is reset once by a mailed link, which ends every session", async () => {
    const ada = await signUp(stack);
    const token = await resetPassword(ada.email, "a new password");
    expect([await signsIn(ada.email), await signsIn(ada.email, "a new password")]).toEqual([false, true]);
    expect(await ada.token()).toBeUndefined();
    const again = await ada.send("reset-password", { token, newPassword: "a third password" });
    expect(await again.json()).toMatchObject({ code: "INVALID_TOKEN" });
  });

  test("reset gets the same response after as many queries, whether or not the address has an account", async () => {
    const ask = async (email) => {
      const before = stack.gateway.roundTrips;
      const response = await browserAt(stack.url).send("request-password-reset", { email });
      return [response.status, await response.json(), stack.gateway.roundTrips - before];
    };
    const [{ email }, stranger] = [await signUp(stack), newEmail()];
    await ask(stranger);
    expect(await ask(stranger)).toEqual(await ask(email));
    await nextMail(stack, email, "reset");
    expect(mailOf(stack).filter(({ to }) => to === stranger)).toEqual([]);
  });
});

describe("a link", () => {
  test("signs a new person in once, and leads to the console", async () => {
    const ada = await openLink(newEmail());
    expect(ada.response.headers.get("location")).toBe(`${stack.url}/console`);
    expect(decodeJwt(await ada.token()).email_verified).toBe(true);
    const other = browserAt(stack.url);
    expect(errorOf(await other.send(ada.url))).toBe("INVALID_TOKEN");
    expect(await other.token()).toBeUndefined();
  });

  test("is stored as a hash, and expires", async () => {
    const [browser, email] = [browserAt(stack.url), newEmail()];
    await browser.send("sign-in/magic-link", { email });
    const { url } = await nextMail(stack, email);
    const stored = await queryOnce(
      stack.ownerUrl,
      "update sign_in_verifications set expires_at = now() - interval '1 s' returning *",
    );
    expect(JSON.stringify(stored)).toContain(email);
    expect(JSON.stringify(stored)).not.toContain(new URL(url).searchParams.get("token"));
    expect(errorOf(await browser.send(url))).toBe("INVALID_TOKEN");
  });

  test("takes the account from someone who signed up with the address", async () => {
    const { email } = await startSignUp(stack);
    expect(await (await openLink(email)).token()).toBeDefined();
    expect(await signsIn(email)).toBe(false);
  });

  test("leaves the password of a person who confirmed the address", async () => {
    const ada = await signUp(stack);
    expect(await subjectOf(await openLink(ada.email))).toBe(await subjectOf(ada));
    expect(await signsIn(ada.email)).toBe(true);
  });
});

describe("a social provider", () => {
  test("is listed and signs a person in, and its tokens are not stored in the clear", async () => {
    const email = newEmail();
    const { worker, signIn } = await withProvider(stack, { email, email_verified: true });
    expect(await (await fetch(`${worker.url}/auth/methods`)).json()).toMatchObject({ social: ["gitlab"] });
    const first = await signIn();
    expect(decodeJwt(await first.token())).toMatchObject({ email, sub: await subjectOf(await signIn()) });
    expect(JSON.stringify(await queryOnce(stack.ownerUrl, "select * from sign_in_accounts"))).not.toContain(
      "providers-",
    );
  });

  test("joins no account whose address is unconfirmed, until its owner has taken it over by a link", async () => {
    const squatter = await startSignUp(stack);
    const { signIn } = await withProvider(stack, { email: squatter.email, email_verified: true });
    const refused = await signIn();
    expect([refused.error, await refused.token()]).toEqual(["account_not_linked", undefined]);
    const owner = await openLink(squatter.email);
    expect(await subjectOf(await signIn())).toBe(await subjectOf(owner));
    expect(await signsIn(squatter.email)).toBe(false);
  });

  test("that doesn't vouch for the address has it confirmed by the mailed link", async () => {
    const email = newEmail();
    const { worker, signIn } = await withProvider(stack, { email, email_verified: false });
    const ada = await signIn();
    await ada.send((await nextMail(worker, email, "verify")).url);
    expect(decodeJwt(await ada.token()).email_verified).toBe(true);
  });

  test("that doesn't vouch for the address loses the account when its owner resets the password", async () => {
    const email = newEmail();
    const { signIn } = await withProvider(stack, { email, email_verified: false });
    const squatter = await signIn();
    expect(await squatter.token()).toBeDefined();
    await resetPassword(email, PASSWORD);
    expect([await squatter.token(), (await signIn()).error]).toEqual([undefined, "account_not_linked"]);
    expect(await signsIn(email)).toBe(true);
  });
});
