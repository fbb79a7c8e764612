import * as v from "valibot";
import { route } from "../../http/routes/define-route.ts";
import { LIMITS } from "../../model/limits.ts";
import { readRowRights } from "../../repository/access/row-rights.ts";
import { noted } from "../schemas.ts";

const rights = () =>
  v.object({
    id: v.string(),
    version: noted("The version that these rights are for.", v.number()),
    updatable: noted("Whether the caller may change one of its fields, children or links.", v.boolean()),
    editable: noted("The fields that the caller may change.", v.array(v.string())),
    deletable: noted("Whether the caller may delete it. For a deleted entity, once it is restored.", v.boolean()),
    frozenBy: noted("The kind of the ancestor whose state keeps it from changing.", v.nullable(v.string())),
    freezesDescendants: noted("Whether its state, or an ancestor's, keeps its descendants from changing.", v.boolean()),
  });

export const RIGHTS_ROUTE = route({
  name: "myRights",
  method: "GET",
  on: "api",
  path: "me/rights",
  summary: "Tell what the caller may do to some entities",
  description:
    "An entity that the caller can't read is left out. A hook, or a rule about the values, may still refuse a write.",
  query: () => ({
    id: noted(
      "The entities' ids, of any kinds.",
      v.pipe(
        v.array(v.string(), "Must be a list of ids."),
        v.maxLength(LIMITS.pageSize, `Must be at most ${LIMITS.pageSize} ids.`),
      ),
    ),
  }),
  output: () => ({ 200: ["In the order of the ids.", v.object({ data: v.array(rights()) })] }),
  handle: async ({ callerContext }, { options }) => ({
    status: 200,
    body: { data: await readRowRights(callerContext, options.id) },
  }),
});
