import * as v from "valibot";
import { route } from "../http/routes/define-route.ts";
import type { Route } from "../http/routes/route.ts";
import { notFound } from "../model/problem.ts";
import { json, response } from "../openapi/operation.ts";
import { kindRef } from "../openapi/schemas/entity-schemas.ts";
import { objectOf, oneOfWords, STRING } from "../openapi/schemas/json-schema.ts";
import { DELETED } from "../query/options.ts";
import { showEntity } from "../repository/access/shown-output.ts";
import { refuseBypass } from "../repository/access/view.ts";
import { changeMembers, kindsParameter, noted, paging } from "./schemas.ts";

function feedEntry(): v.GenericSchema {
  const { action, ...stamps } = changeMembers();
  const optional = v.partial(v.object({ ...stamps, purged: v.boolean(), hidden: v.boolean() }));
  return noted(
    "A `delete` of an entity whose history the caller may not read has no `version`, `at` or `by`. It is `purged`, or `hidden` from the caller.",
    v.object({ kind: v.string(), id: v.string(), action, ...optional.entries }),
  );
}

export const CROSS_KIND_ROUTES: readonly Route[] = [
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
