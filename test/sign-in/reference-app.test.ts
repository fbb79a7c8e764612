import { expect, test } from "vitest";
import api from "../../src/app/worker.ts";
import { documentOf, judgeOf, operationsOf } from "../openapi/documents.ts";
import { clientOf } from "../support/client.ts";
import { nextMail } from "../support/mail.ts";
import { useStack } from "../support/stack.ts";
import { newEmail, PASSWORD } from "./browser.ts";

const stack = useStack();

/** As `kindred deploy` leaves the Worker. */
const DEPLOYED = { KINDRED_LOCAL_STACK: undefined, KINDRED_ORIGIN: "https://kindred.example.com" };

test("the OpenAPI document leads from sign-up to a JWT, and each answer is as described", async () => {
  const document = await documentOf(api);
  const judge = judgeOf(document);
  const left = new Map(
    operationsOf(document).flatMap((one) => (one.tags[0] === "sign-in" ? [[one.operationId, one]] : [])),
  );
  const call = async (name, body, session?) => {
    const operation = left.get(`sign-in.${name}`);
    left.delete(operation.operationId);
    expect(judge.request(operation, { body })).toEqual([]);
    const response = await clientOf(stack.url, session).send(operation.method, operation.path, body);
    expect([response.status, judge.response(operation, response)], name).toEqual([200, []]);
    return response;
  };
  const email = newEmail();
  const secret = async (kind) => new URL((await nextMail(stack, email, kind)).url).searchParams.get("token");
  await call("signUp", { name: "Ada", email, password: PASSWORD });
  const { headers } = await call("withPassword", { email, password: PASSWORD });
  const { token } = (await call("token", undefined, headers.get("set-auth-token"))).body;
  expect((await clientOf(stack.url, token).get("/api/v1/me/tenants")).status).toBe(200);
  await call("withLink", { email });
  await call("requestReset", { email });
  await call("reset", { token: await secret("reset"), newPassword: "a new password" });
  expect([...left.keys()]).toEqual([]);
});

test("a deployment is healthy, and logs that it can't mail until it has a sender", async () => {
  const { url, logLines } = await stack.startWorker(DEPLOYED);
  expect((await fetch(`${url}/health`)).status).toBe(200);
  await clientOf(url, undefined).post("/auth/sign-in/magic-link", { email: newEmail() });
  await expect.poll(() => logLines.join(), { timeout: 10_000 }).toMatch(/unsentMail.*MAIL_FROM/);
});

test("a deployment mails through its binding", async () => {
  const [sent, email] = [Promise.withResolvers(), newEmail()];
  const env = { ...stack.env, ...DEPLOYED, MAIL_FROM: "hello@example.com", EMAIL: { send: sent.resolve } };
  const init = { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify({ email }) };
  expect((await api.request("/auth/sign-in/magic-link", init, env)).status).toBe(200);
  expect(await sent.promise).toEqual({
    from: "hello@example.com",
    to: email,
    subject: "Your link to sign in",
    text: expect.stringContaining(`${DEPLOYED.KINDRED_ORIGIN}/auth/magic-link/verify?`),
  });
});
