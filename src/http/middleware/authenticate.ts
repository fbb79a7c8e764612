import type { Context, MiddlewareHandler } from "hono";
import type { Authenticated, AuthenticationAttempt } from "../../auth/authenticate.ts";
import { bearerToken, notAMember, requestedTenant, socketAuthorization, TENANT_PREFIX } from "../../auth/credential.ts";
import { credentialNeeded } from "../../auth/powers/anonymous.ts";
import { isStaleMembership } from "../../db/errors/postgres-error.ts";
import { isAnonymous } from "../../model/caller.ts";
import type { Model } from "../../model/graph/model.ts";
import { Problem } from "../../model/problem.ts";
import { decodeId } from "../../model/storage/id.ts";
import { type CallerSession, openCallerSession, shownModelOf, viewOf } from "../caller-session.ts";
import { runTenantSteps } from "../entry-steps.ts";
import { invocationOf } from "../invocation.ts";
import { withoutEntityId } from "../response/unreadable.ts";
import { INSIDERS } from "../routes/permission.ts";
import type { ApiRuntime } from "../runtime.ts";
import { admitAnonymous } from "./anonymous.ts";
import { countTenantRequest } from "./rate-limits.ts";
import { traceOf } from "./request-log.ts";

/** How often a request is served again because its member has changed. Only the first is likely. */
const MOST_REPEATS = 3;

const authorizationOf = (c: Context): string | undefined =>
  c.req.header("Authorization") ?? socketAuthorization(c.req.raw.headers);

/** With `isFresh`, a membership is looked up even if the isolate remembers it. */
export function attemptOf(runtime: ApiRuntime, c: Context, isFresh = false): AuthenticationAttempt {
  const { entries, people, failureLimiter } = runtime;
  const [settings, token] = [c.env, bearerToken(authorizationOf(c))];
  const databases = runtime.connect(settings, traceOf(c));
  return {
    token,
    settings,
    databases,
    isFresh,
    beforeLookUp: () => failureLimiter.throttle(c.req.raw),
    onNewTenant: (tenant) => runTenantSteps(entries, "onTenantCreated", { settings, databases, tenant }),
    askEntries: async () => {
      for (const entry of entries) {
        const vouched = await entry.personOf?.(token, settings, databases);
        if (vouched) return vouched;
      }
      return undefined;
    },
    asMember: (vouched) => {
      if (!people)
        throw new Problem("misconfigured", "The token stands for a person, but createApi was given no `members`.");
      return people.credentialOf(vouched, { databases, tenantId: requestedTenant(c.req.raw.headers), isFresh });
    },
  };
}

/** Authenticates a request, counts it against its tenant, and runs `work` as its caller, who speaks this `version`, if any. */
export async function withCaller<Result>(
  runtime: ApiRuntime,
  c: Context,
  work: (callerSession: CallerSession, shownModel: Model) => Promise<Result>,
  version?: string,
  repeats = 0,
): Promise<Result> {
  const { authenticator, failureLimiter } = runtime;
  const trace = traceOf(c);
  let authenticated: Authenticated | undefined;
  let opened: CallerSession | undefined;
  try {
    const attempt = authorizationOf(c) === undefined ? undefined : attemptOf(runtime, c, repeats > 0);
    authenticated = await (attempt ? authenticator.authenticate(attempt) : admitAnonymous(runtime, c.env, c.req.raw));
    if (!authenticated) throw credentialNeeded();
    const databases = attempt?.databases ?? runtime.connect(c.env, trace);
    const { credential } = authenticated;
    const { caller } = credential;
    const named = requestedTenant(c.req.raw.headers);
    if (named !== undefined && decodeId(TENANT_PREFIX, named) !== credential.tenant) throw notAMember();
    Object.assign(trace, { tenant: caller.tenant, actor: caller.actor });
    if (!isAnonymous(caller)) await countTenantRequest(c.env, caller.tenant);
    const shownModel = shownModelOf(runtime, credential, version);
    const view = viewOf(runtime, credential, shownModel, version);
    opened = openCallerSession(runtime, invocationOf(c), databases, credential, view);
    return await work(opened, shownModel);
  } catch (error) {
    // Only this isolate's memory was wrong. The request is judged again, with the roles that the member has.
    if (isStaleMembership(error) && !opened?.session.hasWritten() && repeats < MOST_REPEATS)
      return withCaller(runtime, c, work, version, repeats + 1);
    const isPublic = authenticated !== undefined && isAnonymous(authenticated.credential.caller);
    const isRefusal =
      error instanceof Problem && (error.status === 401 || (error.code === "tenant_suspended" && isPublic));
    const problem = isRefusal && authenticated ? await authenticated.onRefused(error) : error;
    throw await failureLimiter.recordFailure(isPublic ? withoutEntityId(problem) : problem, c.env, c.req.raw);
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
