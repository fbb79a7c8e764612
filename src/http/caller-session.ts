import type { Context } from "hono";
import type { Authenticator } from "../auth/authenticate.ts";
import { bearerToken, type Credential, tenantId } from "../auth/credential.ts";
import type { Databases } from "../db/driver/databases.ts";
import { enterTenantStatement, openSession, type RootSession } from "../db/session.ts";
import type { Model } from "../model/graph/model.ts";
import type { Versions } from "../model/graph/versions.ts";
import { Problem } from "../model/problem.ts";
import type { Key } from "../model/storage/id.ts";
import { trustedView, type View, viewFor } from "../repository/access/view.ts";
import type { ApiDefinition, CallerContext } from "../repository/context.ts";
import { type AnyStore, createStore } from "../repository/store.ts";
import { type AuthFailureLimiter, countTenantRequest } from "./middleware/rate-limits.ts";
import { traceOf } from "./middleware/request-log.ts";
import type { Connect } from "./settings.ts";

/** All that `createApi` was told, and what the isolate remembers between requests. */
export interface ApiRuntime extends ApiDefinition {
  readonly versions: Versions;
  readonly statementTimeoutMs: number;
  readonly connect: Connect;
  readonly authenticator: Authenticator;
  readonly failureLimiter: AuthFailureLimiter;
}

/** One caller's use of the service, for the length of a request or a script. */
export interface CallerSession {
  readonly session: RootSession;
  readonly callerContext: CallerContext;
  readonly store: AnyStore;
}

function openCallerSession(
  runtime: ApiRuntime,
  databases: Databases,
  credential: Credential,
  view: View,
): CallerSession {
  const { model, operatorSet, extensions, cache, statementTimeoutMs } = runtime;
  const { caller, tenant } = credential;
  const session = openSession(
    databases.of(tenant),
    enterTenantStatement(credential, caller.actor, statementTimeoutMs),
    () => cache.recordWrite(tenant),
  );
  const callerContext = { model, operatorSet, extensions, cache, session, caller, view, openStore: createStore };
  return { session, callerContext, store: createStore(callerContext) };
}

/** For the application's own code, which no scope or access rule binds. */
export function openTrustedSession(
  runtime: ApiRuntime,
  databases: Databases,
  tenant: Key,
  actor: string,
): CallerSession {
  const caller = { tenant: tenantId(tenant), actor, scopes: ["*"] };
  return openCallerSession(runtime, databases, { tenant, caller }, trustedView(tenant));
}

/** Authenticates a request, counts it against its tenant, and runs `work` as its caller, who is `shown` that model. */
export async function withCaller<Result>(
  runtime: ApiRuntime,
  c: Context,
  work: (callerSession: CallerSession) => Promise<Result>,
  shown: Model = runtime.model,
): Promise<Result> {
  const { authenticator, failureLimiter } = runtime;
  const trace = traceOf(c);
  let forget: (() => void) | undefined;
  try {
    const token = bearerToken(c.req.header("Authorization"));
    const databases = runtime.connect(c.env, trace);
    const beforeLookUp = (): Promise<void> => failureLimiter.throttle(c.req.raw);
    const authenticated = await authenticator.authenticate({ token, settings: c.env, databases, beforeLookUp });
    const { caller, tenant } = authenticated.credential;
    forget = authenticated.forget;
    Object.assign(trace, { tenant: caller.tenant, actor: caller.actor });
    await countTenantRequest(c.env, caller.tenant);
    return await work(
      openCallerSession(runtime, databases, authenticated.credential, viewFor(runtime, tenant, caller, shown)),
    );
  } catch (error) {
    if (error instanceof Problem && error.status === 401) forget?.();
    throw await failureLimiter.recordFailure(error, c.env, c.req.raw);
  }
}
