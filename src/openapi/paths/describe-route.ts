import * as v from "valibot";
import { bodyOf, isWrite, type Members, type Route, type RouteLocation } from "../../http/routes/route.ts";
import { json, type RouteDescription, response } from "../operation.ts";
import { inUrl, queryParameter } from "../parameters.ts";
import { declaredSchema, formSchema } from "../schemas/declared-schemas.ts";
import { type DocumentPart, type DocumentParts, fromValibot } from "../schemas/json-schema.ts";

/** One operation, and where it goes in the document. */
export interface PathOperation {
  readonly path: string;
  readonly method: string;
  readonly operation: DocumentPart;
}

/** What a route's schemas say, and what its `describe` adds. `undefined` leaves the route out. */
export function describeRoute(route: Route, location: RouteLocation): RouteDescription | undefined {
  const added = route.describe ? route.describe(location) : {};
  if (!added) return undefined;
  const { shownModel } = location;
  const { name, summary = name, description } = route;
  const responses: Record<string, DocumentPart> = { ...added.responses };
  for (const [status, [text, schema]] of Object.entries(route.output?.(location) ?? {}))
    responses[status] = {
      ...response(text, schema && json(declaredSchema(shownModel, schema, "output"))),
      ...responses[status],
    };
  const body: DocumentParts | undefined =
    route.body && json(declaredSchema(shownModel, v.object(route.body(location)), "input"));
  const { required = [] } = ((added.body ?? body)?.["application/json"] ?? {}) as { required?: string[] };
  return {
    ...{ name, summary, description, body, isBodyOptional: bodyOf(route) === "optional" && required.length === 0 },
    ...added,
    parameters: [
      ...schemaParameters(route.query?.(location) ?? {}, (schema) => formSchema(shownModel, schema)),
      ...(added.parameters ?? []),
    ],
    responses,
  };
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

export function takesIdempotencyKey(route: Route): boolean {
  return route.takesIdempotencyKey ?? ("call" in route && isWrite(route));
}
