import { LIMITS } from "../model/limits.ts";
import { PROBLEM_CODES } from "../model/problem.ts";
import { IMPORT_ERROR_MEMBERS, IMPORT_PROBLEM_MEMBERS, IMPORT_RESULT } from "./schemas/import-schemas.ts";
import {
  type DocumentPart,
  type DocumentParts,
  INTEGER,
  listOf,
  objectOf,
  oneOfWords,
  STRING,
  schemaRef,
} from "./schemas/json-schema.ts";

export const json = (schema: DocumentPart): DocumentParts => ({ "application/json": schema });
export const mergePatch = (schema: DocumentPart): DocumentParts => ({
  ...json(schema),
  "application/merge-patch+json": schema,
});
export const parameterRef = (name: string): DocumentPart => ({ $ref: `#/components/parameters/${name}` });

const HEADERS = {
  ETag: "The entity's version, for `If-Match` and `If-None-Match`.",
  Location: "The path of the new entity.",
  "Idempotent-Replayed": "`true` if this is the kept answer to an earlier request with the same `Idempotency-Key`.",
  "End-Mark": "If it was asked for: the text that follows the last byte of a whole file.",
  "Import-Encoding": "The encoding that the file was read in.",
  "Retry-After": "Seconds to wait.",
};

export function response(
  description: string,
  media?: DocumentParts,
  headers: readonly (keyof typeof HEADERS)[] = [],
): DocumentPart {
  const named = headers.map((name) => [name, { $ref: `#/components/headers/${name}` }]);
  return { description, headers: named.length > 0 ? Object.fromEntries(named) : undefined, content: contentOf(media) };
}

export function contentOf(media: DocumentParts | undefined): DocumentParts | undefined {
  return media && Object.fromEntries(Object.entries(media).map(([type, schema]) => [type, { schema }]));
}

const PROBLEM = objectOf(
  {
    type: STRING,
    title: STRING,
    status: INTEGER,
    code: { ...oneOfWords(Object.keys(PROBLEM_CODES)), description: "Never changes: match on this." },
    detail: STRING,
    requestId: STRING,
  },
  {
    errors: {
      ...listOf(objectOf({ path: STRING, message: STRING }, IMPORT_ERROR_MEMBERS)),
      maxItems: LIMITS.reportedErrors,
    },
    index: { ...INTEGER, description: "The operation of a batch that failed." },
    actions: { ...listOf(STRING), description: "The actions that the entity can take." },
    scope: { ...STRING, description: "The scope that was missing." },
    id: { ...STRING, description: "The entity that would break a check on its rollup." },
    kind: { ...STRING, description: "The kind that still refers to the entity." },
    ...IMPORT_PROBLEM_MEMBERS,
  },
);

function problemResponse(): DocumentPart {
  const byStatus = Map.groupBy(Object.entries(PROBLEM_CODES), ([, { status }]) => status);
  const lines = [...byStatus].map(
    ([status, codes]) => `- ${status}: ${codes.map(([code]) => `\`${code}\``).join(", ")}`,
  );
  const description = ["A problem. These are the codes of each status.", "", ...lines].join("\n");
  return response(description, { "application/problem+json": schemaRef("Problem") }, ["Retry-After"]);
}

/** The components that operations and `response` point at. */
export function operationComponents(): Readonly<Record<"schemas" | "responses" | "headers", DocumentParts>> {
  const headers = Object.entries(HEADERS).map(([name, description]) => [name, { description, schema: STRING }]);
  return {
    schemas: { Problem: PROBLEM, ImportResult: IMPORT_RESULT },
    responses: { Problem: problemResponse() },
    headers: Object.fromEntries(headers),
  };
}
