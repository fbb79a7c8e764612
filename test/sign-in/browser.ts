import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { onTestFinished } from "vitest";
import { nextMail } from "../support/mail.ts";
import type { RunningWorker, Stack } from "../support/stack.ts";

export const PASSWORD = "correct horse battery";

export const newEmail = (): string => `${randomUUID()}@example.com`;

export interface Browser {
  /** Takes a path below `/auth`, or a whole URL. It sends a POST if there is a body, and follows no redirect. */
  send(path: string, body?: object, headers?: Record<string, string>): Promise<Response>;
  /** The JWT of its session, if it has one. */
  token(): Promise<string | undefined>;
}

/** Keeps cookies, as one person's browser would. */
export function browserAt(url: string): Browser {
  const cookies = new Map<string, string>();
  const send: Browser["send"] = async (path, body, headers) => {
    const response = await fetch(new URL(path, `${url}/auth/`), {
      redirect: "manual",
      ...(body && { method: "POST", body: JSON.stringify(body) }),
      headers: {
        cookie: [...cookies.values()].join("; "),
        ...(body && { "content-type": "application/json", origin: new URL(url).origin }),
        ...headers,
      },
    });
    for (const [pair = ""] of response.headers.getSetCookie().map((line) => line.split(";")))
      cookies.set(pair.split("=")[0] as string, pair);
    return response;
  };
  return { send, token: async () => ((await (await send("token")).json()) as { token?: string }).token };
}

/** Signs up, and gives the body of the sign-in that would confirm the address. */
export async function startSignUp(
  worker: RunningWorker,
  email = newEmail(),
): Promise<Record<"email" | "password" | "confirm", string>> {
  const response = await browserAt(worker.url).send("sign-up/email", { name: "Ada", email, password: PASSWORD });
  if (!response.ok) throw new Error(`Sign-up failed: ${response.status} ${await response.text()}`);
  const { url } = await nextMail(worker, email, "verify");
  return { email, password: PASSWORD, confirm: String(new URL(url).searchParams.get("token")) };
}

export async function signUp(worker: RunningWorker): Promise<Browser & { email: string }> {
  const [browser, body] = [browserAt(worker.url), await startSignUp(worker)];
  const response = await browser.send("sign-in/email", body);
  if (!response.ok) throw new Error(`Sign-in failed: ${response.status} ${await response.text()}`);
  return { ...browser, email: body.email };
}

/** A Worker whose social provider is a mock, which knows one person. */
export async function withProvider(stack: Stack, profile: object) {
  const account = { id: Math.ceil(Math.random() * 1e9), state: "active", name: "Ada", ...profile };
  const PROVIDER_URL = await mockServer((request, response) => {
    const tokens = { access_token: "providers-access-token", id_token: "providers-id-token" };
    response.setHeader("content-type", "application/json");
    response.end(JSON.stringify(request.url === "/oauth/token" ? tokens : account));
  });
  const worker = await stack.startWorker({ PROVIDER_URL });
  const signIn = async () => {
    const browser = browserAt(worker.url);
    const started = await browser.send("sign-in/social", { provider: "gitlab", callbackURL: "/console" });
    const { redirect_uri: back, state } = Object.fromEntries(
      new URL(((await started.json()) as { url: string }).url).searchParams,
    );
    return { ...browser, error: errorOf(await browser.send(`${back}?code=granted&state=${state}`)) };
  };
  return { worker, signIn };
}

export const errorOf = ({ headers, url }: Response): string | null =>
  new URL(String(headers.get("location")), url).searchParams.get("error");

/** Serves on loopback until the test ends. */
export async function mockServer(listener: RequestListener): Promise<string> {
  const server = createServer(listener);
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}
