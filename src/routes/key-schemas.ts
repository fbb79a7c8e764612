import * as v from "valibot";
import type { SchemaContext } from "../http/routes/route.ts";
import { allScopes } from "../model/graph/scopes.ts";
import { unknownNameMessage } from "../model/unknown-name.ts";
import { isRecord } from "../model/values/json.ts";
import { INSTANT } from "../model/values/time.ts";
import { boundedList, instant, nameSchema, noted, sentAs, TEXT } from "./schemas.ts";

const MOST_SCOPES = 100;
const MOST_ROLES = 20;
const GROUP = "The id of a root entity: the key sees only its group.";

export function newKeyMembers({ runtime: { model, roles, extensions } }: SchemaContext, sent?: unknown) {
  const count = `Must be an array of 1 to ${MOST_SCOPES} scopes.`;
  const scopes = boundedList(oneOf("scope", allScopes(model, extensions.operations.all)), MOST_SCOPES, count);
  const optionalScopes = v.nullish(scopes);
  const hasRole = isRecord(sent) ? sent.role != null || sent.roles != null : roles.names.length > 0;
  const isRoot = (id: string): boolean => model.kinds.some((kind) => !kind.parent && kind === model.kindOfId(id));
  const role = oneOf("role", roles.names);
  const severalRoles = v.pipe(
    boundedList(role, MOST_ROLES, `Must be an array of 1 to ${MOST_ROLES} roles.`),
    v.check(() => !isRecord(sent) || sent.role == null, "Give `role` or `roles`, and not both."),
  );
  return {
    name: nameSchema(),
    // The type has the wider of the two.
    scopes: (hasRole ? optionalScopes : scopes) as typeof optionalScopes,
    role: v.nullish(noted("With it, `scopes` is optional. With both, both must allow.", role)),
    roles: v.nullish(noted("Several roles, in place of `role`.", severalRoles)),
    group: v.nullish(noted(GROUP, v.pipe(TEXT, v.check(isRoot, "Must be the id of an entity that has no parent.")))),
    expiresAt: v.nullish(expirySchema()),
  };
}

export const expirySchema = () =>
  sentAs<string | Date, unknown>({ type: "string", format: "date-time" }, INSTANT.schema);

function oneOf(what: string, known: string[]): v.GenericSchema<string> {
  return v.picklist(known, ({ input }) => unknownNameMessage(what, typeof input === "string" ? input : "", known));
}

export const keySchema = () =>
  v.object({
    id: v.string(),
    name: v.string(),
    scopes: v.array(v.string()),
    role: noted("The first of its `roles`.", v.nullable(v.string())),
    roles: v.array(v.string()),
    group: noted(GROUP, v.nullable(v.string())),
    expiresAt: v.nullable(instant()),
    createdAt: instant(),
    createdBy: noted("The actor that made it, if that was recorded.", v.nullable(v.string())),
  });

export const withKeySecret = <Entries extends v.ObjectEntries>({ entries }: { readonly entries: Entries }) =>
  ({
    201: ["Created. The secret in `key` is shown only this once.", v.object({ ...entries, key: v.string() })],
  }) as const;

export function leftBehindSchema({ runtime }: SchemaContext) {
  const ofEntries = runtime.entries.flatMap((entry) => entry.madeByKeys ?? []);
  const others: object = Object.fromEntries(ofEntries.map(({ plural, schema }) => [plural, v.array(schema())]));
  return v.object({
    keys: v.array(keySchema()),
    ...others,
    truncated: noted("There are more keys than are listed.", v.boolean()),
    cascade: noted("Whether all of them were revoked and deleted.", v.boolean()),
  });
}
