import type { Context } from "hono";
import { OPERATOR } from "../../auth/actors.ts";
import { checkAdminToken } from "../../auth/admin-token.ts";
import { tenantId } from "../../auth/credential.ts";
import { withCaller } from "../../http/middleware/authenticate.ts";
import { traceOf } from "../../http/middleware/request-log.ts";
import type { ApiRuntime } from "../../http/runtime.ts";
import type { Caller } from "../../model/caller.ts";
import type { Model } from "../../model/graph/model.ts";
import { abilitiesOf } from "../../repository/access/abilities.ts";
import { clientView, type View, viewFor } from "../../repository/access/view.ts";
import type { CallerContext } from "../../repository/context.ts";

/** Whom a document is for. */
export interface Audience {
  /** The model as the version shows it to the audience. */
  readonly shown: Model;
  readonly view: View;
  /** As `/me` gives it. */
  readonly can: Readonly<Record<string, readonly string[] | undefined>>;
  /** Set for a tenant's credential. The operator and the public are shown all that any tenant can do. */
  readonly callerContext?: CallerContext;
  readonly isOperator?: boolean;
}

/** Authenticates a request for a document. Only a published document may be read with no credential. */
export async function audienceOf(
  runtime: ApiRuntime,
  c: Context,
  version: string,
  isPublished: boolean,
): Promise<Audience> {
  const authorization = c.req.header("Authorization");
  if (authorization === undefined && isPublished) return wholeAudience(runtime, version);
  if (await isOperator(runtime, c)) return { ...wholeAudience(runtime, version), isOperator: true };
  return withCaller(
    runtime,
    c,
    async ({ session, callerContext: own }, shown) => {
      await session.verify();
      const callerContext = { ...own, view: clientView(own.view, runtime) };
      return { shown, view: callerContext.view, can: abilitiesOf(callerContext), callerContext };
    },
    version,
  );
}

/** Guesses at the admin token are slowed here as they are at `/admin`. A wrong one is counted as a wrong key. */
async function isOperator({ failureLimiter }: ApiRuntime, c: Context): Promise<boolean> {
  await failureLimiter.throttle(c.req.raw);
  return checkAdminToken(c.env ?? {}, c.req.header("Authorization")).then(
    () => {
      traceOf(c).actor = OPERATOR;
      return true;
    },
    () => false,
  );
}

function wholeAudience(runtime: ApiRuntime, version: string): Audience {
  const shown = runtime.versions.modelOf(version) as Model;
  const tenant = "0";
  const caller: Caller = { tenant: tenantId(tenant), actor: OPERATOR, scopes: ["*"] };
  const view = clientView(viewFor(runtime, { tenant, caller }, undefined, shown), runtime);
  return { shown, view, can: abilitiesOf({ ...runtime, view, caller }) };
}
