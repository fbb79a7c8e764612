import { LIST_PARAMETERS, MATCH_PARAMETERS, PAGE_PARAMETERS } from "../../http/request/query-string.ts";
import type { KindLocation } from "../../http/routes/define-route.ts";
import type { Description } from "../../http/routes/route.ts";
import type { Kind } from "../../model/graph/kind.ts";
import { json, parameterRef, response } from "../../openapi/operation.ts";
import { kindRef } from "../../openapi/schemas/entity-schemas.ts";
import { type DocumentPart, type DocumentParts, pageOf, STRING } from "../../openapi/schemas/json-schema.ts";
import { MEDIA_TYPES } from "../../transfer/formats.ts";

// What the descriptions of several routes share.

export const LIST = Object.keys(LIST_PARAMETERS);
export const MATCH = Object.keys(MATCH_PARAMETERS);
export const PAGE = Object.keys(PAGE_PARAMETERS);
export const BINARY = { ...STRING, format: "binary" };
export const ECHO = "Stamps and computed fields in the body are ignored, and an unknown field is refused.";

export const recordOf = (values: DocumentPart | true): DocumentPart => ({
  type: "object",
  additionalProperties: values,
});
export const page = (member: DocumentPart): DocumentParts => ({ 200: response("A page.", json(pageOf(member))) });
export const entities = (kind: Kind): DocumentParts => page(kindRef(kind, "view"));

/** For a route that changes one entity. `parameters` are the names of any others that it takes. */
export function changing(kind: Kind, parameters: readonly string[] = []): Description {
  return {
    parameters: [...parameters, "If-Match"].map(parameterRef),
    responses: { 200: response(`The ${kind.name} as it is now.`, json(kindRef(kind)), ["ETag"]) },
  };
}

export function fileTypes({ runtime }: KindLocation): DocumentParts {
  const workbook = runtime.workbooks && { [MEDIA_TYPES.xlsx]: BINARY };
  return { [MEDIA_TYPES.csv]: STRING, [MEDIA_TYPES.ndjson]: STRING, ...workbook };
}
