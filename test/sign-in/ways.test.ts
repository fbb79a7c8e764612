import { decodeJwt } from "jose";
import { describe, expect, test } from "vitest";
import { queryOnce } from "../../src/local/postgres/query.ts";
import { mailOf, nextMail } from "../support/mail.ts";
import { useStack } from "../support/stack.ts";
import { browserAt, mockServer, newEmail, PASSWORD, signUp } from "./browser.ts";

const stack = useStack("porch");

const signsIn = async (email, password = PASSWORD) =>
  (await browserAt(stack.url).send("sign-in/email", { email, password })).ok;
const errorOf = (response) => new URL(response.headers.get("location"), stack.url).searchParams.get("error");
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
    const ada = await signUp(stack.url);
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
    const refusal = await attempt((await signUp(stack.url)).email);
    expect(refusal[0]).toBe(401);
    expect(await attempt(newEmail())).toEqual(refusal);
  });

  test("is reset once by a mailed link, which ends every session", async () => {
    const ada = await signUp(stack.url);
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
    const [{ email }, stranger] = [await signUp(stack.url), newEmail()];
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
    const squatter = await signUp(stack.url);
    const owner = await openLink(squatter.email);
    expect(await owner.token()).toBeDefined();
    expect([await squatter.token(), await signsIn(squatter.email)]).toEqual([undefined, false]);
  });

  test("does so even if the owner opened the mail that confirms the address", async () => {
    const squatter = await signUp(stack.url);
    const { url } = await nextMail(stack, squatter.email, "verify");
    expect(errorOf(await browserAt(stack.url).send(url))).toBe("SIGN_IN_FIRST");
    await openLink(squatter.email);
    expect([await squatter.token(), await signsIn(squatter.email)]).toEqual([undefined, false]);
  });

  test("leaves the password of a person who confirmed the address", async () => {
    const ada = await signUp(stack.url);
    expect(errorOf(await ada.send((await nextMail(stack, ada.email, "verify")).url))).toBeNull();
    expect(await subjectOf(await openLink(ada.email))).toBe(await subjectOf(ada));
    expect(await signsIn(ada.email)).toBe(true);
  });
});

describe("a social provider", () => {
  async function withProvider(profile) {
    const account = { id: Math.ceil(Math.random() * 1e9), state: "active", name: "Ada", ...profile };
    const PROVIDER_URL = await mockServer((request, response) => {
      const tokens = { access_token: "providers-access-token", id_token: "providers-id-token" };
      response.setHeader("content-type", "application/json");
      response.end(JSON.stringify(request.url === "/oauth/token" ? tokens : account));
    });
    const worker = await stack.startWorker({ PROVIDER_URL });
    const signIn = async () => {
      const browser = browserAt(worker.url);
      const { url } = await (
        await browser.send("sign-in/social", { provider: "gitlab", callbackURL: "/console" })
      ).json();
      const { redirect_uri: back, state } = Object.fromEntries(new URL(url).searchParams);
      return { ...browser, error: errorOf(await browser.send(`${back}?code=granted&state=${state}`)) };
    };
    return { worker, signIn };
  }

  test("is listed and signs a person in, and its tokens are not stored in the clear", async () => {
    const email = newEmail();
    const { worker, signIn } = await withProvider({ email, email_verified: true });
    expect(await (await fetch(`${worker.url}/auth/methods`)).json()).toMatchObject({ social: ["gitlab"] });
    const first = await signIn();
    expect(decodeJwt(await first.token())).toMatchObject({ email, sub: await subjectOf(await signIn()) });
    expect(JSON.stringify(await queryOnce(stack.ownerUrl, "select * from sign_in_accounts"))).not.toContain(
      "providers-",
    );
  });

  test("joins no account whose address is unconfirmed, until its owner has taken it over by a link", async () => {
    const squatter = await signUp(stack.url);
    const { signIn } = await withProvider({ email: squatter.email, email_verified: true });
    const refused = await signIn();
    expect([refused.error, await refused.token()]).toEqual(["account_not_linked", undefined]);
    const owner = await openLink(squatter.email);
    expect(await subjectOf(await signIn())).toBe(await subjectOf(owner));
    expect([await squatter.token(), await signsIn(squatter.email)]).toEqual([undefined, false]);
  });

  test("that doesn't vouch for the address loses the account when its owner resets the password", async () => {
    const email = newEmail();
    const { signIn } = await withProvider({ email, email_verified: false });
    const squatter = await signIn();
    expect(await squatter.token()).toBeDefined();
    await resetPassword(email, PASSWORD);
    expect([await squatter.token(), (await signIn()).error]).toEqual([undefined, "account_not_linked"]);
    expect(await signsIn(email)).toBe(true);
  });
});
