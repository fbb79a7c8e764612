import * as v from "valibot";
import { route } from "../http/routes/define-route.ts";
import type { Route } from "../http/routes/route.ts";
import { notFound } from "../model/problem.ts";
import { json, response } from "../openapi/operation.ts";
import { kindRef } from "../openapi/schemas/entity-schemas.ts";
import { objectOf, oneOfWords, STRING } from "../openapi/schemas/json-schema.ts";
import { DELETED, wholeNumber } from "../query/options.ts";
import { showEntity } from "../repository/access/shown-output.ts";
import { refuseBypass } from "../repository/access/view.ts";
import { HITS_OF_A_KIND } from "../repository/search.ts";
import { changeMembers, kindsParameter, noted, paging, TEXT } from "./schemas.ts";

function feedEntry(): v.GenericSchema {
  const { action, ...stamps } = changeMembers();
  const optional = v.partial(v.object({ ...stamps, purged: v.boolean(), hidden: v.boolean() }));
  return noted(
    "A `delete` of an entity whose history the caller may not read has no `version`, `at` or `by`. It is `purged`, or `hidden` from the caller.",
    v.object({ kind: v.string(), id: v.string(), action, ...optional.entries }),
  );
}

const hit = () =>
  v.object({
    kind: noted("The domain and the name of the kind, joined by a dot.", v.string()),
    id: v.string(),
    title: noted("What a person would call the entity.", v.string()),
    exact: noted("Whether the text is the entity's id, number or code.", v.boolean()),
    parentId: v.optional(v.string()),
    deleted: v.optional(noted("A deleted entity is found only by its id.", v.boolean())),
  });

export const SEARCH_ALL_ROUTE = route({
  name: "mySearch",
  method: "GET",
  on: "api",
  path: "me/search",
  summary: "Search every kind that the caller may read",
  query: () => ({
    q: v.optional(noted("Words, a number, a code or an id. Without it, entities are listed by title.", TEXT)),
    kinds: v.optional(noted("Only these kinds. Each is a name, with or without its domain.", v.array(v.string()))),
    limit: v.optional(
      noted(
        `The most hits of each kind: ${HITS_OF_A_KIND.usual} unless given.`,
        wholeNumber(1, HITS_OF_A_KIND.most) as v.GenericSchema<number>,
      ),
    ),
  }),
  output: () => ({
    200: [
      "Exact hits come first.",
      v.object({ data: v.array(hit()), truncated: noted("The kinds that have more hits.", v.array(v.string())) }),
    ],
  }),
  handle: async ({ store }, { options: { q = "", ...options } }) => ({
    status: 200,
    body: await store.search(q, options),
  }),
});

export const CROSS_KIND_ROUTES: readonly Route[] = [
  SEARCH_ALL_ROUTE,
  route({
    name: "find",
    method: "GET",
    on: "api",
    path: "entities/{id}",
    summary: "Find any entity by its id alone",
    query: () => ({ deleted: v.optional(noted("Deleted entities are left out unless this is given.", DELETED)) }),
    describe: ({ shownModel: { kinds } }) => {
      if (kinds.length === 0) return undefined;
      const anyOf = kinds.map((kind) => objectOf({ kind: oneOfWords([kind.name]), path: STRING, data: kindRef(kind) }));
      return { responses: { 200: response("The entity, its kind and its nested path.", json({ anyOf })) } };
    },
    handle: async ({ shownModel, store, callerContext }, { base, options, params: { id = "" } }) => {
      const kind = shownModel.kindOfId(id);
      if (kind) refuseBypass(callerContext.view, kind, "findById");
      const found = await store.find(id, options);
      if (!found || !kind) throw notFound("entity", id);
      return {
        status: 200,
        body: { kind: found.kind, path: `${base}${found.path}`, data: showEntity(kind, found.data) },
      };
    },
  }),
  route({
    name: "changes",
    method: "GET",
    on: "api",
    path: "changes",
    summary: "Follow every change",
    description: "With no cursor it starts at the first change. `cursor=now` gives a cursor for the next.",
    query: () => ({ ...paging(), ...kindsParameter() }),
    output: () => ({
      200: [
        "`next` is always a cursor to resume from. A page that isn't full is the last for now.",
        v.object({ data: v.array(feedEntry()), next: v.string() }),
      ],
    }),
    handle: async ({ store }, { options }) => ({ status: 200, body: await store.changes(options) }),
  }),
];
