import { type Credential, tenantId } from "../auth/credential.ts";
import type { Databases } from "../db/driver/databases.ts";
import { enterTenantStatement, openSession, type RootSession } from "../db/open-session.ts";
import type { Key } from "../model/storage/id.ts";
import { trustedView, type View } from "../repository/access/view.ts";
import type { CallerContext } from "../repository/context.ts";
import { type AnyStore, createStore } from "../repository/store.ts";
import type { ApiRuntime } from "./runtime.ts";

/** One caller's database session and store, for the length of a request or a script. */
export interface CallerSession {
  readonly session: RootSession;
  readonly callerContext: CallerContext;
  readonly store: AnyStore;
}

export function openCallerSession(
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

/** For the application's own code, which is not limited by scopes or access rules. */
export function openTrustedSession(
  runtime: ApiRuntime,
  databases: Databases,
  tenant: Key,
  actor: string,
): CallerSession {
  const caller = { tenant: tenantId(tenant), actor, scopes: ["*"] };
  return openCallerSession(runtime, databases, { tenant, caller }, trustedView(tenant));
}
