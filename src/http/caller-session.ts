import { type Credential, tenantId } from "../auth/credential.ts";
import { managedBy } from "../auth/powers/holder.ts";
import { viewOfShare } from "../auth/shares/share-view.ts";
import type { Databases } from "../db/driver/databases.ts";
import { tenantEntry } from "../db/entry.ts";
import { joiningSession } from "../db/joining-session.ts";
import { openSession, type RootSession } from "../db/open-session.ts";
import type { Kind } from "../model/graph/kind.ts";
import type { Model } from "../model/graph/model.ts";
import type { Role } from "../model/roles/role.ts";
import type { Key } from "../model/storage/id.ts";
import type { Condition } from "../query/plan.ts";
import { combinedView } from "../repository/access/alternatives/combined-view.ts";
import { rulesByRole } from "../repository/access/alternatives/rules-by-role.ts";
import { trustedView, type View, viewFor } from "../repository/access/view.ts";
import { withholdingFor } from "../repository/access/withholding-for.ts";
import type { CallerContext } from "../repository/context.ts";
import { type AnyStore, createStore } from "../repository/store.ts";
import type { CoreRuntime } from "./core-runtime.ts";
import type { Invocation } from "./invocation.ts";

/** One caller's database session and store, for the length of a request or a script. */
export interface CallerSession {
  readonly credential: Credential;
  readonly databases: Databases;
  readonly session: RootSession;
  readonly callerContext: CallerContext;
  readonly store: AnyStore;
}

/** The model as it is shown to a caller who speaks this version of the API, or none. */
export function shownModelOf(
  runtime: CoreRuntime,
  credential: Credential,
  version?: string,
  role = runtime.roles.of(credential.caller),
): Model {
  const withholding = withholdingFor(runtime, credential, role);
  return runtime.versions.modelOf(version, withholding) ?? withholding?.model ?? runtime.model;
}

/** `shown` is the model of that `version`. */
export function viewOf(
  runtime: CoreRuntime,
  credential: Credential,
  shown = shownModelOf(runtime, credential),
  version?: string,
): View {
  const { caller, sharer } = credential;
  const viewAs = (role: Role | undefined, model: Model, rulesOf?: (kind: Kind) => Condition): View =>
    sharer ? viewOfShare(runtime, sharer, credential, role, model) : viewFor(runtime, credential, role, model, rulesOf);
  const role = runtime.roles.of(caller);
  if (!role?.alternatives) return viewAs(role, shown);
  const rules = rulesByRole(runtime, caller);
  return combinedView(viewAs(role, shown, rules.common), role.alternatives, {
    viewOf: (one) => viewAs(one, shownModelOf(runtime, credential, version, one)),
    withheldFrom: (one) => (withholdingFor(runtime, credential, one) ?? one).withheldFrom,
    rulesOf: rules.own,
  });
}

export function openCallerSession(
  runtime: CoreRuntime,
  invocation: Invocation,
  databases: Databases,
  credential: Credential,
  view: View,
): CallerSession {
  const { model, operatorSet, extensions, cache } = runtime;
  const { caller, tenant } = credential;
  const inviter = runtime.people?.inviterFor(invocation, databases, credential);
  const session = joiningSession(
    openSession(
      databases.of(tenant),
      tenantEntry(credential, caller.actor, runtime.timeZone),
      runtime.statementTimeoutMs,
      () => {
        cache.recordWrite(tenant);
        return inviter?.mailCommitted();
      },
      runtime.entries.flatMap((entry) => entry.watchWrites?.(invocation, tenant) ?? []),
    ),
  );
  const manages = () => managedBy(runtime, credential);
  const callerContext = {
    model,
    operatorSet,
    extensions,
    cache,
    session,
    caller,
    view,
    manages,
    inviter,
    openStore: createStore,
  };
  return { credential, databases, session, callerContext, store: createStore(callerContext) };
}

/** For the application's own code, which is not limited by scopes or access rules, and may go on for as long as it likes. */
export function openTrustedSession(
  runtime: CoreRuntime,
  invocation: Invocation,
  databases: Databases,
  tenant: Key,
  actor: string,
): CallerSession {
  const caller = { tenant: tenantId(tenant), actor, scopes: ["*"] };
  const opened = openCallerSession(runtime, invocation, databases, { tenant, caller }, trustedView(tenant));
  opened.session.deadline.applyToEachCall();
  return opened;
}
