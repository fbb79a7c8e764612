import type { ApiRuntime } from "../../http/runtime.ts";
import { allScopes } from "../../model/graph/scopes.ts";
import { json, parameterRef, type RouteDescription, response } from "../operation.ts";
import {
  type DocumentPart,
  FLAG,
  INSTANT,
  listOf,
  objectOf,
  oneOfWords,
  orNull,
  pageOf,
  STRING,
} from "../schemas/json-schema.ts";

/** By method and path. To describe a new route, add a row. A test fails until you do. */
export type Table = Readonly<Record<string, RouteDescription>>;

export const PAGING = ["limit", "cursor"].map(parameterRef);

export const ok = (description: string, schema: DocumentPart): RouteDescription["responses"] => ({
  200: response(description, json(schema)),
});

export const withSecret = (members: Readonly<Record<string, DocumentPart>>): RouteDescription["responses"] => ({
  201: response("Created. The secret in `key` is shown only this once.", json(objectOf({ ...members, key: STRING }))),
});

const KEY_LIMITS = {
  group: { ...orNull(STRING), description: "The id of a root entity: the key sees only its group." },
  expiresAt: orNull(INSTANT),
};
const KEY = {
  id: STRING,
  name: STRING,
  scopes: listOf(STRING),
  role: orNull(STRING),
  ...KEY_LIMITS,
  createdAt: INSTANT,
  createdBy: { ...orNull(STRING), description: "The actor that made it, if that was recorded." },
};

const CASCADE = {
  name: "cascade",
  in: "query",
  description: "Also revokes the keys that it made, and deletes the webhooks, its own and theirs.",
  schema: FLAG,
};
const LEFT_BEHIND = objectOf({
  keys: listOf(objectOf(KEY)),
  webhooks: listOf(objectOf({ id: STRING, url: STRING, createdBy: STRING })),
  truncated: { ...FLAG, description: "There are more keys than are listed." },
  cascade: { ...FLAG, description: "Whether all of them were revoked and deleted." },
});

/** The same for the operator and for a tenant's owner. */
export function keyRoutes({ model, roles }: ApiRuntime, path: string, id: string): Table {
  const scopes = { ...listOf(oneOfWords(allScopes(model))), minItems: 1 };
  const role = {
    ...oneOfWords(roles.names),
    description: "With it, `scopes` is optional. With both, both must allow.",
  };
  return {
    [`GET ${path}`]: {
      name: "listKeys",
      summary: "List a tenant's keys, without their secrets",
      parameters: PAGING,
      responses: ok("A page.", pageOf(objectOf(KEY))),
    },
    [`POST ${path}`]: {
      name: "createKey",
      summary: "Issue a key",
      body: json(
        roles.names.length > 0
          ? objectOf({ name: STRING }, { scopes, role, ...KEY_LIMITS })
          : objectOf({ name: STRING, scopes }, KEY_LIMITS),
      ),
      responses: withSecret(KEY),
    },
    [`DELETE ${path}/${id}`]: {
      name: "revokeKey",
      summary: "Revoke a key",
      description: "The next request with it is 401.",
      parameters: [CASCADE],
      responses: {
        ...ok("Revoked. These are what it made, directly or through other keys.", LEFT_BEHIND),
        204: response("Revoked. It leaves no key or webhook behind."),
      },
    },
  };
}

const ME = objectOf({
  tenant: objectOf({ id: STRING, name: STRING, timeZone: STRING }),
  actor: STRING,
  role: orNull(STRING),
  scopes: listOf(STRING),
  can: {
    type: "object",
    additionalProperties: listOf(STRING),
    description: "Operations and actions, by `domain.plural`.",
  },
});

export const callerRoutes = (runtime: ApiRuntime): Table => ({
  "GET /me": { name: "me", summary: "Tell who the caller is, and what it may do", responses: ok("The caller.", ME) },
  "GET /me/fields": {
    name: "myFields",
    summary: "Tell which fields the caller may read and write",
    responses: ok("By `domain.plural`.", {
      type: "object",
      additionalProperties: objectOf({ readable: listOf(STRING), writable: listOf(STRING) }),
    }),
  },
  ...keyRoutes(runtime, "/keys", "{id}"),
});
