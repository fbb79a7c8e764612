import * as v from "valibot";
import type { AuthenticatedRequest } from "../http/request/authenticated-request.ts";
import { withIdempotency } from "../http/request/idempotency-key.ts";
import { deferCall, parseInput, refusePrecondition } from "../http/request/parse-request.ts";
import { parseQueryString } from "../http/request/query-string.ts";
import { nothingAt } from "../http/request/resource.ts";
import { route } from "../http/routes/define-route.ts";
import { chooseRoute } from "../http/routes/dispatch.ts";
import { requirePermission } from "../http/routes/permission.ts";
import { bodyOf, type Route, type RouteResponse } from "../http/routes/route.ts";
import type { ApiRuntime } from "../http/runtime.ts";
import { parseObject } from "../model/input/parse-object.ts";
import { LIMITS } from "../model/limits.ts";
import { invalidBody, quote } from "../model/problem.ts";
import { isRecord } from "../model/values/json.ts";
import { json } from "../openapi/operation.ts";
import { fromValibot } from "../openapi/schemas/json-schema.ts";
import { checkBatchSize, type Deferred, type DeferringRepo, runBatch, withIndex } from "../repository/batch.ts";
import { type Refs, resolveIds, resolveInput, resolveRef } from "./batch-refs.ts";
import { integer } from "./schemas.ts";

const METHODS = ["GET", "POST", "PUT", "PATCH", "DELETE"];
const TAG = 'Must be an entity tag, such as "\\"3\\"", or a version.';
const REF = "Must be a name of letters, digits, dashes and underscores.";

const OPERATION = {
  method: v.picklist(METHODS, `Must be one of: ${METHODS.join(", ")}.`),
  path: v.pipe(
    v.string("Must be text."),
    v.description("From the domain on, with any query string."),
    v.startsWith("/", 'Must start with the domain, as in "/sales/orders".'),
  ),
  body: v.optional(v.unknown()),
  ifMatch: v.optional(v.pipe(v.union([v.string(), v.number()], TAG), v.transform(String), v.regex(/^[ -~]+$/, TAG))),
  ref: v.optional(
    v.pipe(
      v.string(REF),
      v.description("With `a` here, a later path segment or id field may be `$a`."),
      v.regex(/^[\w-]{1,64}$/, REF),
    ),
  ),
};

const BODY = { operations: v.array(v.unknown(), "Must be an array.") };

export function batchRoute(runtime: ApiRuntime): Route {
  return route({
    name: "batch",
    method: "POST",
    on: "api",
    path: "batch",
    takesIdempotencyKey: true,
    summary: "Make several requests, all or none",
    description: "If one fails, the answer is its problem, with its `index`.",
    // The operations are validated one at a time, so that a problem has its operation's index.
    body: () => BODY,
    describe: () => ({
      body: json(
        fromValibot(
          v.object({ operations: v.pipe(v.array(v.object(OPERATION)), v.maxLength(LIMITS.batchOperations)) }),
        ),
      ),
    }),
    output: () => ({
      200: [
        "A result for each operation.",
        v.object({ results: v.array(v.object({ status: integer(), body: v.unknown() })) }),
      ],
    }),
    handle: (incoming, { base, body, headers }) => {
      refusePrecondition(headers);
      checkBatchSize(body.operations.length);
      const describeCalls = (repo: DeferringRepo): Deferred[] => {
        const batch: Batch = { runtime, incoming, base, repo, refs: new Map() };
        return body.operations.map((operation, index) => {
          try {
            return parseOperation(batch, operation);
          } catch (error) {
            throw withIndex(error as Error, index);
          }
        });
      };
      return withIdempotency(incoming.request, body, async (idempotency) => {
        const options = { idempotency, isClientCall: true };
        const responses = (await runBatch(incoming.callerContext, describeCalls, options)) as RouteResponse[];
        return { status: 200, body: { results: responses.map(({ status, body = null }) => ({ status, body })) } };
      });
    },
  });
}

interface Batch {
  readonly runtime: ApiRuntime;
  readonly incoming: AuthenticatedRequest;
  readonly base: string;
  readonly repo: DeferringRepo;
  readonly refs: Refs;
}

function parseOperation({ runtime, incoming, base, repo, refs }: Batch, operation: unknown): Deferred {
  const { method, path, body, ifMatch, ref } = parseObject(OPERATION, operation);
  const [, pathname = "", search = ""] = /^([^?]*)(.*)$/s.exec(path) ?? [];
  const segments = pathname
    .replace(/\/$/, "")
    .split("/")
    .slice(1)
    .map((segment) => resolveRef(segment, "path", refs));
  const destination = runtime.routes.findInDomains(incoming.shownModel, segments);
  if (!destination) throw nothingAt(incoming.shownModel, segments, pathname);
  const route = chooseRoute(runtime, destination, method);
  if ("handle" in route) throw invalidBody("path", `A batch can't hold an ${route.path}. Send it on its own.`);
  requirePermission(incoming.callerContext, route);
  if (!bodyOf(route) && !isEmptyBody(body)) throw invalidBody("", "This route takes no body.");
  const kind = destination.resource?.kind;
  const headers = new Headers(
    ifMatch === undefined ? {} : { "If-Match": /^\d+$/.test(ifMatch) ? `"${ifMatch}"` : ifMatch },
  );
  const declared = runtime.extensions.operations.of(kind ?? segments[0] ?? "").find(({ name }) => name === route.path);
  const input = declared && { entries: declared.input as Record<string, object> };
  const resolveText = (name: string) => (text: string) =>
    !input && kind?.fields.get(name)?.type.name === "id"
      ? resolveRef(text, name, refs)
      : String(resolveInput(input?.entries[name], text, refs, name));
  const query = parseQueryString(search).map(
    ([name, texts, areMembers]) => [name, texts.map(resolveText(name)), areMembers] as const,
  );
  const parsed = parseInput(incoming, route, destination, {
    base,
    query,
    body: kind && !input ? resolveIds(kind, body, refs) : resolveInput(input, body, refs),
    headers,
  });
  const call = deferCall(incoming.callerContext, repo, route, parsed);
  if (ref !== undefined) {
    if (refs.has(ref)) throw invalidBody("ref", `An earlier operation is already called ${quote(ref)}.`);
    if (!call.id)
      throw invalidBody("ref", "Can name only an operation that creates one entity, or has its id in the path.");
    refs.set(ref, call.id);
  }
  return call;
}

function isEmptyBody(body: unknown): boolean {
  return body == null || (isRecord(body) && Object.keys(body).length === 0);
}
