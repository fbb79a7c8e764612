import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { onTestFinished } from "vitest";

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

export async function signUp(url: string, email = newEmail()): Promise<Browser & { email: string }> {
  const browser = browserAt(url);
  const response = await browser.send("sign-up/email", { name: "Ada", email, password: PASSWORD });
  if (!response.ok) throw new Error(`Sign-up failed: ${response.status} ${await response.text()}`);
  return { ...browser, email };
}

/** Serves on loopback until the test ends. */
export async function mockServer(listener: RequestListener): Promise<string> {
  const server = createServer(listener);
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}
