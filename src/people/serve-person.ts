import type { Context } from "hono";
import type { Person } from "../auth/people/person.ts";
import { invocationOf } from "../http/invocation.ts";
import { attemptOf } from "../http/middleware/authenticate.ts";
import { countTenantRequest } from "../http/middleware/rate-limits.ts";
import type { IncomingRequest } from "../http/request/authenticated-request.ts";
import { readBody } from "../http/request/body.ts";
import { parseInput } from "../http/request/parse-request.ts";
import { readQuery } from "../http/request/query-in-body.ts";
import { routeForMethod } from "../http/response/problem-response.ts";
import { serializeResponse } from "../http/response/serialize.ts";
import { bodyOf, type DirectHandler, type Route } from "../http/routes/route.ts";
import type { ApiRuntime } from "../http/runtime.ts";
import { personKey } from "./memberships.ts";

/** A request of someone who is signed in, and who may have no tenant yet. */
export interface PersonRequest extends IncomingRequest {
  readonly person: Person;
}

export async function servePerson(
  runtime: ApiRuntime,
  c: Context,
  path: string | undefined,
  base: string,
): Promise<Response> {
  try {
    const attempt = attemptOf(runtime, c);
    const { person } = await runtime.authenticator.requirePerson(attempt);
    // With no tenant to count against, each person has a tenant's allowance.
    await countTenantRequest(c.env, personKey(person));
    const { request, query } = await readQuery(c.req.raw);
    const routes = runtime.routes.on("api").filter((one) => one.path === path);
    const route = routeForMethod(routes, request.method) as Route & DirectHandler;
    const incoming: PersonRequest = { ...invocationOf(c), runtime, databases: attempt.databases, request, person };
    const parts = { base, query, body: await readBody(request, bodyOf(route)), headers: request.headers };
    return await serializeResponse(c, await route.handle(incoming, parseInput(incoming, route, {}, parts)));
  } catch (error) {
    throw await runtime.failureLimiter.recordFailure(error, c.env, c.req.raw);
  }
}
