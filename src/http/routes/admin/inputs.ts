import * as v from "valibot";
import type { NewApiKey } from "../../../auth/api-keys.ts";
import type { TenantChanges } from "../../../auth/tenants.ts";
import type { Model } from "../../../model/graph/model.ts";
import { allScopes } from "../../../model/graph/scopes.ts";
import { parseObject } from "../../../model/input/parse-object.ts";
import { unknownNameMessage } from "../../../model/unknown-name.ts";
import { BOOLEAN } from "../../../model/values/number.ts";
import { storableText } from "../../../model/values/text.ts";
import { INSTANT } from "../../../model/values/time.ts";
import type { Schema } from "../../../model/values/value-type.ts";

const MOST_SCOPES = 100;
const NAME = v.pipe(
  storableText,
  v.regex(/\S/, "Must not be blank."),
  v.maxLength(200, "Must be at most 200 characters long."),
);
const EXPIRY = v.pipe(
  INSTANT.schema,
  v.check((instant) => Date.parse(String(instant)) > Date.now(), "Must be in the future."),
);

export function parseNewTenant(body: unknown): TenantChanges {
  return parseObject({ name: NAME, organizationId: v.nullish(NAME) }, body);
}

export function parseTenantChanges(body: unknown): TenantChanges {
  const suspended = v.optional(BOOLEAN.schema as Schema<boolean>);
  return parseObject({ name: v.optional(NAME), organizationId: v.nullish(NAME), suspended }, body);
}

export function parseNewKey(model: Model, body: unknown): NewApiKey {
  const known = allScopes(model);
  const scope = v.picklist(known, ({ input }) =>
    unknownNameMessage("scope", typeof input === "string" ? input : "", known),
  );
  const count = `Must be an array of 1 to ${MOST_SCOPES} scopes.`;
  const scopes = v.pipe(
    v.array(v.unknown(), count),
    v.minLength(1, count),
    v.maxLength(MOST_SCOPES, count),
    v.array(scope),
  );
  const isRoot = (id: string): boolean => model.kinds.some((kind) => !kind.parent && kind === model.kindOfId(id));
  const group = v.pipe(storableText, v.check(isRoot, "Must be the id of an entity that has no parent."));
  return parseObject({ name: NAME, scopes, group: v.nullish(group), expiresAt: v.nullish(EXPIRY) }, body);
}
