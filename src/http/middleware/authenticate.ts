import type { Context, MiddlewareHandler } from "hono";
import type { Authenticated } from "../../auth/authenticate.ts";
import { bearerToken, socketAuthorization } from "../../auth/credential.ts";
import { credentialNeeded } from "../../auth/powers/anonymous.ts";
import { isAnonymous } from "../../model/caller.ts";
import type { Model } from "../../model/graph/model.ts";
import { Problem } from "../../model/problem.ts";
import type { Key } from "../../model/storage/id.ts";
import { type CallerSession, openCallerSession, shownModelOf, viewOf } from "../caller-session.ts";
import { runTenantSteps } from "../entry-steps.ts";
import { invocationOf } from "../invocation.ts";
import { INSIDERS } from "../routes/permission.ts";
import type { ApiRuntime } from "../runtime.ts";
import { admitAnonymous } from "./anonymous.ts";
import { countTenantRequest } from "./rate-limits.ts";
import { traceOf } from "./request-log.ts";

/** Authenticates a request, counts it against its tenant, and runs `work` as its caller, who speaks this `version`, if any. */
export async function withCaller<Result>(
  runtime: ApiRuntime,
  c: Context,
  work: (callerSession: CallerSession, shownModel: Model) => Promise<Result>,
  version?: string,
): Promise<Result> {
  const { authenticator, failureLimiter } = runtime;
  const trace = traceOf(c);
  let authenticated: Authenticated | undefined;
  try {
    const authorization = c.req.header("Authorization") ?? socketAuthorization(c.req.raw.headers);
    if (authorization === undefined) authenticated = await admitAnonymous(runtime, c.env, c.req.raw);
    const token = authenticated ? "" : bearerToken(authorization);
    const databases = runtime.connect(c.env, trace);
    const beforeLookUp = (): Promise<void> => failureLimiter.throttle(c.req.raw);
    const onNewTenant = (tenant: Key): Promise<void> =>
      runTenantSteps(runtime.entries, "onTenantCreated", { settings: c.env, databases, tenant });
    authenticated ??= await authenticator.authenticate({
      token,
      settings: c.env,
      databases,
      beforeLookUp,
      onNewTenant,
    });
    const { credential } = authenticated;
    const { caller } = credential;
    Object.assign(trace, { tenant: caller.tenant, actor: caller.actor });
    if (!isAnonymous(caller)) await countTenantRequest(c.env, caller.tenant);
    const shownModel = shownModelOf(runtime, credential, version);
    const view = viewOf(runtime, credential, shownModel, version);
    return await work(openCallerSession(runtime, invocationOf(c), databases, credential, view), shownModel);
  } catch (error) {
    const isPublic = authenticated !== undefined && isAnonymous(authenticated.credential.caller);
    const isRefusal =
      error instanceof Problem && (error.status === 401 || (error.code === "tenant_suspended" && isPublic));
    const problem = isRefusal && authenticated ? await authenticated.onRefused(error) : error;
    throw await failureLimiter.recordFailure(problem, c.env, c.req.raw);
  }
}

/** For the application's own routes, which may do anything, so the credential is checked before they run. */
export function authenticateOwnRoutes(runtime: ApiRuntime): MiddlewareHandler {
  return (c, next) =>
    withCaller(runtime, c, async ({ session, callerContext, store }) => {
      await session.verify();
      const refusal = INSIDERS.refusal(callerContext);
      if (refusal) throw isAnonymous(callerContext.caller) ? credentialNeeded() : refusal;
      c.set("caller", callerContext.caller);
      c.set("store", store);
      c.set("repo", store.repo);
      await next();
    });
}
