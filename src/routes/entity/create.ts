import { parseParameters, splitNames } from "../../http/request/query-string.ts";
import { writtenResponse } from "../../http/response/entity-responses.ts";
import { entityRoute } from "../../http/routes/define-route.ts";
import type { ParsedRequest, Route, RouteResponse } from "../../http/routes/route.ts";
import type { Way } from "../../model/bypasses.ts";
import { offers } from "../../model/declare/options/operations.ts";
import type { Values } from "../../model/graph/field.ts";
import { entityKeyOf, pathOf } from "../../model/graph/kind.ts";
import { json, parameterRef, response } from "../../openapi/operation.ts";
import { kindRef, manyOf } from "../../openapi/schemas/entity-schemas.ts";
import { requiring, STRING } from "../../openapi/schemas/json-schema.ts";
import { showWritten } from "../../repository/access/shown-output.ts";
import { storedInput, storedUpsertKey } from "../../repository/access/stored-input.ts";
import type { Upserted } from "../../repository/write/changes/upsert.ts";
import { ECHO } from "./descriptions.ts";

export const CREATE_ROUTE: Route = entityRoute<Values | Values[] | Upserted | Upserted[]>({
  name: "create",
  method: "POST",
  on: "collection",
  uses: "create",
  hasBody: true,
  parse: ({ kind }, query) => {
    // A blank is not taken for absent here, since that would make this a plain create.
    const { upsert } = parseParameters(query, { upsert: splitNames });
    return upsert ? { upsert: storedUpsertKey(kind, upsert) } : {};
  },
  describe: ({ kind, runtime: { extensions } }) => {
    const isOpen = (way: Way): boolean => extensions.isOpen(kind, way);
    const needsParent = kind.parent !== undefined;
    const input = needsParent
      ? requiring([kindRef(kind, "create")], ["parentId"], { parentId: STRING })
      : kindRef(kind, "create");
    const output = json(kindRef(kind, "created"));
    const upserts = offers(kind, "upsert") && (isOpen("upsert") || isOpen("upsertMany"));
    const bodies = [
      ...(isOpen("create") || (upserts && isOpen("upsert")) ? [input] : []),
      ...(isOpen("createMany") || (upserts && isOpen("upsertMany")) ? [manyOf(input)] : []),
    ];
    return {
      summary: `Create one ${kind.name}, or several`,
      description: `An array creates all or none, and is answered with \`data\` in the same order. ${ECHO}`,
      parameters: upserts ? [parameterRef("upsert")] : [],
      body: json({ anyOf: bodies }),
      responses: {
        ...(upserts && { 200: response("With `upsert`: it existed, or the body was an array.", output, ["ETag"]) }),
        201: response("Created.", output, ["ETag", "Location"]),
      },
    };
  },
  call: (repository, { kind, body, options: { upsert } }) => {
    const input = storedInput(kind, body);
    if (upsert) return Array.isArray(body) ? repository.upsertMany(upsert, input) : repository.upsert(upsert, input);
    return Array.isArray(body) ? repository.createMany(input) : repository.create(input);
  },
  respond: (result, parsed) => {
    const outcomes = [result]
      .flat()
      .map((one) => (parsed.options.upsert ? (one as Upserted) : { created: true, data: one as Values }));
    if (!Array.isArray(result)) return createdOrUpdatedResponse(outcomes[0] as Upserted, parsed);
    return {
      status: parsed.options.upsert ? 200 : 201,
      body: { data: outcomes.map(({ data }) => showWritten(parsed.kind, data)) },
    };
  },
});

function createdOrUpdatedResponse({ created, data }: Upserted, parsed: ParsedRequest): RouteResponse {
  const { kind, ancestors, base } = parsed;
  const written = writtenResponse(data, parsed);
  if (!created) return written;
  return {
    ...written,
    status: 201,
    headers: { ...written.headers, Location: `${base}${pathOf([...ancestors, entityKeyOf(kind, data.id)])}` },
  };
}
