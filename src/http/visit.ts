import type { Context } from "hono";
import type { Authenticator } from "../auth/authenticate.ts";
import { bearerToken, type Credential, tenantId } from "../auth/credential.ts";
import type { Databases } from "../db/databases.ts";
import { openSession, type RootSession, tenantEntry } from "../db/session.ts";
import type { Key } from "../model/id.ts";
import type { Model } from "../model/model.ts";
import { Problem } from "../model/problem.ts";
import type { Versions } from "../model/versions.ts";
import type { Registry, Tenancy } from "../repository/context.ts";
import { type AnyStore, createStore } from "../repository/store.ts";
import { trustedView, type View, viewFor } from "../repository/view/view.ts";
import { countTenantRequest, type FailureLimit } from "./rate-limits.ts";
import type { Connect } from "./settings.ts";
import { traceOf } from "./trace.ts";

/** All that `createApi` was told, and what the isolate remembers between requests. */
export interface Service extends Registry {
  readonly versions: Versions;
  readonly statementTimeoutMs: number;
  readonly connect: Connect;
  readonly authenticator: Authenticator;
  readonly failures: FailureLimit;
}

/** One caller's use of the service, for the length of a request or a script. */
export interface Visit {
  readonly session: RootSession;
  readonly tenancy: Tenancy;
  readonly store: AnyStore;
}

function openVisit(service: Service, databases: Databases, credential: Credential, view: View): Visit {
  const { model, vocabulary, extensions, cache, statementTimeoutMs } = service;
  const { caller, tenant } = credential;
  const session = openSession(databases.of(tenant), tenantEntry(credential, caller.actor, statementTimeoutMs), () =>
    cache.noteWrite(tenant),
  );
  const tenancy = { model, vocabulary, extensions, cache, session, caller, view, openStore: createStore };
  return { session, tenancy, store: createStore(tenancy) };
}

/** For the application's own code, which no scope or access rule binds. */
export function trustedVisit(service: Service, databases: Databases, tenant: Key, actor: string): Visit {
  const caller = { tenant: tenantId(tenant), actor, scopes: ["*"] };
  return openVisit(service, databases, { tenant, caller }, trustedView(tenant));
}

/** Authenticates a request, counts it against its tenant, and runs `work` as its caller, who is `shown` that model. */
export async function asCaller<Result>(
  service: Service,
  c: Context,
  work: (visit: Visit) => Promise<Result>,
  shown: Model = service.model,
): Promise<Result> {
  const { authenticator, failures } = service;
  const trace = traceOf(c);
  let forget: (() => void) | undefined;
  try {
    const token = bearerToken(c.req.header("Authorization"));
    const databases = service.connect(c.env, trace);
    const beforeLookUp = (): Promise<void> => failures.awaitTurn(c.req.raw);
    const authenticated = await authenticator.authenticate({ token, settings: c.env, databases, beforeLookUp });
    const { caller, tenant } = authenticated.credential;
    forget = authenticated.forget;
    Object.assign(trace, { tenant: caller.tenant, actor: caller.actor });
    await countTenantRequest(c.env, caller.tenant);
    return await work(openVisit(service, databases, authenticated.credential, viewFor(service, tenant, caller, shown)));
  } catch (error) {
    if (error instanceof Problem && error.status === 401) forget?.();
    throw await failures.count(error, c.env, c.req.raw);
  }
}
