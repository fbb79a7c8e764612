import type { Authenticated } from "../../auth/authenticate.ts";
import { anonymousCredential, credentialNeeded } from "../../auth/powers/anonymous.ts";
import { PUBLIC } from "../../model/caller.ts";
import { digest } from "../../model/digest.ts";
import type { CoreRuntime } from "../core-runtime.ts";
import { readBody } from "../request/body.ts";
import type { Settings } from "../settings.ts";
import { addressOf } from "./rate-limits.ts";

const VISITOR_LENGTH = 24;

/** Gives the role `public` to a request that has no credential, if it names a tenant and the application has that role. */
export async function admitAnonymous(
  runtime: CoreRuntime,
  settings: Settings,
  request: Request,
): Promise<Authenticated> {
  const tenant = request.headers.get("Kindred-Tenant");
  if (tenant === null || !runtime.roles.names.includes(PUBLIC)) throw credentialNeeded();
  await runtime.publicLimiter.count(settings, request);
  const visitor = (await digest(await identityOf(request))).slice(0, VISITOR_LENGTH);
  return { credential: anonymousCredential(tenant, visitor), onRefused: async () => credentialNeeded() };
}

/** Every request has a new sender, except the exact repeat of a write, from the same address with the same idempotency key. */
async function identityOf(request: Request): Promise<string> {
  const { method, url, headers } = request;
  const key = headers.get("Idempotency-Key");
  if (key === null || method !== "POST") return crypto.randomUUID();
  // The route reads the body again, and reports what is wrong with it.
  const body = await readBody(request.clone() as Request, "optional").catch(() => crypto.randomUUID());
  return JSON.stringify([addressOf(request), key, url, body]);
}
