import * as v from "valibot";
import { bodyOf, isWrite, type Members, type Route, type RouteLocation } from "../../http/routes/route.ts";
import { contentOf, json, parameterRef, response } from "../operation.ts";
import { inUrl, pathParameter, queryParameter } from "../parameters.ts";
import { declaredSchema, formSchema } from "../schemas/declared-schemas.ts";
import { type DocumentPart, fromValibot } from "../schemas/json-schema.ts";

/** One operation, and where it goes in the document. */
export interface PathOperation {
  readonly path: string;
  readonly method: string;
  readonly operation: DocumentPart;
}

export interface Place extends RouteLocation {
  /** What comes before the route's own path. */
  readonly prefix: string;
  /** The tag, which also starts the `operationId`. */
  readonly group: string;
  /** The `$ref` of each shared parameter that the audience may not use. */
  readonly refused?: readonly unknown[];
}

/** Elsewhere a route needs a tenant's credential, which is the document's default. */
const SECURITY: Partial<Record<Route["on"], readonly DocumentPart[]>> = { root: [], admin: [{ operator: [] }] };
const REPLAYED = { "Idempotent-Replayed": { $ref: "#/components/headers/Idempotent-Replayed" } };

/** What a route's schemas say, and what its `describe` adds. A route that is of no use at the place gives nothing. */
export function describeRoute(route: Route, place: Place): PathOperation | [] {
  const added = route.describe ? route.describe(place) : {};
  if (!added) return [];
  const { shownModel, prefix, group, refused = [] } = place;
  const path = [prefix, route.on === "entity" && !place.kind?.single ? "{id}" : [], route.path || []].flat().join("/");
  const isIdempotent = route.takesIdempotencyKey ?? ("call" in route && isWrite(route));
  const parameters = [
    ...Array.from(path.matchAll(/\{(\w+)\}/g), ([, name = ""]) => pathParameter(name, "Its id.")),
    ...schemaParameters(route.query?.(place) ?? {}, (schema) => formSchema(shownModel, schema)),
    ...(added.parameters ?? []).filter(({ $ref }) => !refused.includes($ref)),
    ...(isIdempotent ? [parameterRef("Idempotency-Key")] : []),
    // As a security scheme, it would be given the caller's token by generated clients.
    ...(place.runtime.people && !SECURITY[route.on] && !route.isPersonal ? [parameterRef("Kindred-Tenant")] : []),
  ];
  const responses: Record<string, DocumentPart> = { ...added.responses };
  for (const [status, [text, schema]] of Object.entries(route.output?.(place) ?? {}))
    responses[status] = {
      ...response(text, schema && json(declaredSchema(shownModel, schema, "output"))),
      ...responses[status],
    };
  for (const [status, one] of isIdempotent ? Object.entries(responses) : [])
    responses[status] = { ...one, headers: { ...(one.headers as DocumentPart), ...REPLAYED } };
  const body = added.body ?? (route.body && json(declaredSchema(shownModel, v.object(route.body(place)), "input")));
  const { required = [] } = (body?.["application/json"] ?? {}) as { required?: string[] };
  const { isBodyOptional = bodyOf(route) === "optional" && required.length === 0 } = added;
  const operation = {
    operationId: `${group}.${route.name}`,
    tags: [group],
    summary: added.summary ?? route.summary ?? route.name,
    description: added.description ?? route.description,
    security: SECURITY[route.on],
    parameters: parameters.length > 0 ? parameters : undefined,
    requestBody: body && { required: !isBodyOptional, content: contentOf(body) },
    callbacks: added.callbacks,
    responses: { ...responses, default: { $ref: "#/components/responses/Problem" } },
  };
  return { path, method: route.method, operation };
}

export function schemaParameters(
  members: Members,
  convert: (schema: v.GenericSchema) => DocumentPart = fromValibot,
): DocumentPart[] {
  return Object.entries(members).map(([name, schema]) => {
    const { description, ...form } = convert(schema);
    const parameter = queryParameter(
      name,
      form.type === "array" ? form : inUrl(form),
      description as string | undefined,
    );
    return { ...parameter, required: !v.is(schema, undefined) };
  });
}
