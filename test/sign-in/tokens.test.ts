import { decodeJwt, decodeProtectedHeader, generateKeyPair, SignJWT } from "jose";
import { expect, onTestFinished, test } from "vitest";
import { startIdentityProvider } from "../../src/testing/identity-provider.ts";
import { nextMail } from "../support/mail.ts";
import { useStack } from "../support/stack.ts";
import { browserAt, signUp } from "./browser.ts";

const stack = useStack("porch");

const call = (token, path, { url = stack.url, body = undefined } = {}) =>
  fetch(`${url}/api/v1/${path}`, {
    headers: { authorization: `Bearer ${token}`, "content-type": "application/json" },
    ...(body && { method: "POST", body: JSON.stringify(body) }),
  });

async function signInByLink(email) {
  const browser = browserAt(stack.url);
  await browser.send("sign-in/magic-link", { email });
  await browser.send((await nextMail(stack, email, "link")).url);
  return browser.token();
}

async function newOwner() {
  const token = await signInByLink(`${crypto.randomUUID()}@example.com`);
  expect((await call(token, "tenants", { body: { name: "Acme" } })).status).toBe(201);
  return token;
}

test("a warm request with a person's JWT is one round trip", async () => {
  expect(await (await fetch(`${stack.url}/auth/methods`)).json()).toMatchObject({ signUp: true });
  const token = await newOwner();
  await call(token, "desk/notes");
  const before = stack.gateway.roundTrips;
  expect((await call(token, "desk/notes")).status).toBe(200);
  expect(stack.gateway.roundTrips - before).toBe(1);
});

test("a JWT holds at another address, beside an outside provider, whose person of the same subject is someone else", async () => {
  const token = await newOwner();
  const provider = await startIdentityProvider();
  onTestFinished(provider.stop);
  const { url } = await stack.startWorker({ ...provider.variables, PUBLIC_ORIGIN: "https://new.example.com" });
  const tenantsOf = async (bearer) => (await (await call(bearer, "me/tenants", { url })).json()).data;
  expect(await tenantsOf(token)).toMatchObject([{ name: "Acme" }]);
  expect(await tenantsOf(await provider.sign({ sub: decodeJwt(token).sub }))).toEqual([]);
});

test("a JWT is refused if another key signed it, or the Worker has another secret", async () => {
  const token = await newOwner();
  const { privateKey } = await generateKeyPair("EdDSA");
  for (const kid of [decodeProtectedHeader(token).kid, "unknown", undefined]) {
    const forged = await new SignJWT(decodeJwt(token)).setProtectedHeader({ alg: "EdDSA", kid }).sign(privateKey);
    expect((await call(forged, "desk/notes")).status).toBe(401);
  }
  const { url } = await stack.startWorker({ SIGN_IN_SECRET: crypto.randomUUID() });
  expect((await call(token, "desk/notes", { url })).status).toBe(401);
});

test("the JWT of someone who signed up with another's address ends when its owner signs in", async () => {
  const squatter = await signUp(stack.url);
  const token = await squatter.token();
  expect((await call(token, "me/tenants")).status).toBe(200);
  const owners = await signInByLink(squatter.email);
  for (const { url } of [stack, await stack.startWorker()]) {
    expect((await call(token, "me/tenants", { url })).status).toBe(401);
    expect((await call(owners, "me/tenants", { url })).status).toBe(200);
  }
});
