import * as v from "valibot";
import { type QueryParameter, takeParameters } from "../http/request/query-string.ts";
import { type Resource, repositoryAt } from "../http/request/resource.ts";
import { precondition, tagOf } from "../http/response/etag.ts";
import type { Description, Route, RouteInput, RouteResponse } from "../http/routes/route.ts";
import type { Values } from "../model/graph/field.ts";
import type { Model } from "../model/graph/model.ts";
import { scopeOfOperation } from "../model/graph/scopes.ts";
import { json, parameterRef, response } from "../openapi/operation.ts";
import { schemaParameters } from "../openapi/paths/describe-route.ts";
import { declaredSchema, formSchema } from "../openapi/schemas/declared-schemas.ts";
import type { Options } from "../query/options.ts";
import type { Deferred } from "../repository/batch.ts";
import type { DeclaredOperation } from "../repository/operations/operations.ts";
import { parsersOf } from "./entity/finder.ts";

/** One of the application's commands or queries. The repository validates its input, as it does for a call from code. */
export function operationRoute(operation: DeclaredOperation): Route {
  const { name, on, writes, description } = operation;
  return {
    ...{ name, on, description, path: name },
    method: writes ? "POST" : "GET",
    hasBody: writes && "optional",
    needs: { scope: scopeOfOperation(operation), refusal: ({ view }) => view.operationRefusal?.(operation) },
    ...(!writes && { parse: (_subject, query) => parseParameters(operation, query) }),
    describe: ({ shownModel }) => describe(operation, shownModel),
    call: (repo, request) => {
      const { kind, id, body, options, headers } = request;
      const methods = kind ? repositoryAt(repo, request as Resource) : repo.domain(operation.subject);
      const args = writes ? [body, id ? precondition(headers) : {}] : [options];
      return methods[writes ? "commands" : "queries"][name]?.(...(id ? [id] : []), ...args) as Deferred;
    },
    respond: (output, request) => respond(operation, output, request),
  };
}

/** An unknown parameter is passed on, to be refused like an unknown member of a body. */
function parseParameters({ input }: DeclaredOperation, query: readonly QueryParameter[]): Options {
  const { options, others } = takeParameters(query, parsersOf(input));
  return { ...Object.fromEntries(others), ...options };
}

function respond(
  { status, returnedKind: kind }: DeclaredOperation,
  body: unknown,
  { base }: RouteInput,
): RouteResponse {
  if (status === 204) return { status };
  if (!kind) return { status, body };
  const row = body as Values;
  const location = `${base}/${kind.domain}/${kind.plural}/${row.id}`;
  return {
    status,
    body,
    headers: { ETag: tagOf(kind, row.version, row), ...(status === 201 && { Location: location }) },
  };
}

function describe({ on, writes, input, returns, returnedKind, status }: DeclaredOperation, model: Model): Description {
  const headers = returnedKind ? (status === 201 ? (["ETag", "Location"] as const) : (["ETag"] as const)) : [];
  const hasBody = writes && Object.keys(input).length > 0;
  const output = returns && json(declaredSchema(model, returns, "output"));
  const preconditions = on === "entity" ? [parameterRef("If-Match")] : [];
  return {
    parameters: writes ? preconditions : schemaParameters(input, (schema) => formSchema(model, schema)),
    body: hasBody ? json(declaredSchema(model, v.strictObject(input), "input")) : undefined,
    responses: { [status]: response(output ? "Its output." : "Done.", output, headers) },
  };
}
