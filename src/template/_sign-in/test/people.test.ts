import assert from "node:assert/strict";
import { after, test } from "node:test";
import { startTestStack } from "kindred-api/testing";

const stack = await startTestStack();
after(() => stack.stop());

function send(path: string, token: string, body?: object): Promise<Response> {
  const headers = { authorization: `Bearer ${token}`, "content-type": "application/json" };
  return fetch(stack.url + path, { headers, ...(body && { method: "POST", body: JSON.stringify(body) }) });
}

/** Gives the new person's JWT. */
async function signUp(name: string, email: string): Promise<string> {
  const { headers } = await send("/auth/sign-up/email", "", { name, email, password: "correct horse battery" });
  const response = await send("/auth/token", headers.get("set-auth-token") ?? "");
  return ((await response.json()) as { token: string }).token;
}

test("a person signs up, makes a tenant, and invites a colleague by mail", async () => {
  const ada = await signUp("Ada", "ada@example.com");
  assert.equal((await send("/api/v1/tenants", ada, { name: "Acme" })).status, 201);
  await send("/api/v1/sales/orders", ada, { name: "Tea" });
  await send("/api/v1/team/members", ada, { email: "bob@example.com", roles: ["clerk"] });

  const { url } = await stack.nextMail("bob@example.com", "invitation");
  const invitation = new URLSearchParams(new URL(url).hash.slice(1)).get("invitation");
  const bob = await signUp("Bob", "bob@example.com");
  assert.equal((await send("/api/v1/invitations/accept", bob, { invitation })).status, 200);
  assert.partialDeepStrictEqual(await (await send("/api/v1/sales/orders", bob)).json(), { data: [{ name: "Tea" }] });
});
