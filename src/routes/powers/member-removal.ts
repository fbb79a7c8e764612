import { keysOfMember } from "../../auth/api-keys.ts";
import { hasEverything } from "../../auth/powers/granting.ts";
import { adminSession } from "../../db/open-session.ts";
import { asDecision, parseParameters } from "../../http/request/query-string.ts";
import type { Description, Route, SchemaContext } from "../../http/routes/route.ts";
import { Problem } from "../../model/problem.ts";
import { json, response } from "../../openapi/operation.ts";
import { queryParameter } from "../../openapi/parameters.ts";
import { fromValibot } from "../../openapi/schemas/json-schema.ts";
import { FLAG, option } from "../../query/options.ts";
import { leftBehindSchema } from "../key-schemas.ts";
import { reportLeftBehind } from "../keys.ts";

/** A member's keys and webhooks outlive it, as a key's do. So its removal lists them, and can take them along. */
export const aroundRemoval: NonNullable<Route["around"]> = async (incoming, { kind, id }, query, remove) => {
  if (!kind.holdsMembers) return remove(query);
  const { runtime, databases, credential, callerContext } = incoming;
  const isCascade = ([name]: (typeof query)[number]): boolean => name === "cascade";
  const cascade = option(parseParameters(query.filter(isCascade), { cascade: asDecision }), "cascade", FLAG) ?? false;
  // The member may have had wider roles when it made them.
  const isOwner = hasEverything(runtime, credential);
  if (cascade && !isOwner) throw new Problem("forbidden", "Only a caller who may do everything can use `cascade`.");
  const removed = await remove(query.filter((parameter) => !isCascade(parameter)));
  if (!callerContext.manages?.().includes("keys")) return removed;
  // The caller may be the member who has just been removed, so this works as the operator.
  const { tenant } = credential;
  const made = await keysOfMember(adminSession(databases.of(tenant)), tenant, String(id), cascade);
  const report = await reportLeftBehind(incoming, tenant, isOwner ? made : { ...made, makers: new Set() }, cascade);
  return { ...report, headers: { ...removed.headers } };
};

export function describeRemoval(context: SchemaContext): Pick<Required<Description>, "parameters" | "responses"> {
  const cascade = "Also revokes the keys that the member made, and deletes whatever else it and they made.";
  return {
    parameters: [queryParameter("cascade", { type: "boolean" }, cascade)],
    responses: {
      200: response("Removed. These are what the member made.", json(fromValibot(leftBehindSchema(context)))),
    },
  };
}
