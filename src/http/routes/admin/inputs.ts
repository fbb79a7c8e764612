import * as v from "valibot";
import type { NewApiKey } from "../../../auth/api-keys.ts";
import type { TenantChanges } from "../../../auth/tenants.ts";
import { allScopes } from "../../../model/graph/scopes.ts";
import { parseObject } from "../../../model/input/parse-object.ts";
import { invalidBody } from "../../../model/problem.ts";
import { unknownNameMessage } from "../../../model/unknown-name.ts";
import { isRecord } from "../../../model/values/json.ts";
import { BOOLEAN } from "../../../model/values/number.ts";
import { storableText } from "../../../model/values/text.ts";
import { INSTANT } from "../../../model/values/time.ts";
import { TIME_ZONE } from "../../../model/values/time-zone.ts";
import type { Schema } from "../../../model/values/value-type.ts";
import type { AnyStore } from "../../../repository/store.ts";
import type { ApiRuntime } from "../../runtime.ts";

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

const TENANT_SETTINGS = { organizationId: v.nullish(NAME), timeZone: v.nullish(TIME_ZONE) };

export function parseNewTenant(body: unknown): TenantChanges {
  return parseObject({ name: NAME, ...TENANT_SETTINGS }, body);
}

export function parseTenantChanges(body: unknown): TenantChanges {
  const suspended = v.optional(BOOLEAN.schema as Schema<boolean>);
  return parseObject({ name: v.optional(NAME), suspended, ...TENANT_SETTINGS }, body);
}

export function parseNewKey({ model, roles }: ApiRuntime, body: unknown): NewApiKey {
  const count = `Must be an array of 1 to ${MOST_SCOPES} scopes.`;
  const scopes = v.pipe(
    v.array(v.unknown(), count),
    v.minLength(1, count),
    v.maxLength(MOST_SCOPES, count),
    v.array(oneOf("scope", allScopes(model))),
  );
  const isRoot = (id: string): boolean => model.kinds.some((kind) => !kind.parent && kind === model.kindOfId(id));
  const group = v.pipe(storableText, v.check(isRoot, "Must be the id of an entity that has no parent."));
  const hasRole = isRecord(body) && body.role != null;
  const role = v.nullish(oneOf("role", roles.names));
  const key = parseObject(
    {
      name: NAME,
      scopes: hasRole ? v.nullish(scopes) : scopes,
      role,
      group: v.nullish(group),
      expiresAt: v.nullish(EXPIRY),
    },
    body,
  );
  return { ...key, scopes: key.scopes ?? [] };
}

function oneOf(what: string, known: string[]): Schema<string> {
  return v.picklist(known, ({ input }) => unknownNameMessage(what, typeof input === "string" ? input : "", known));
}

/** The key with its group's id as that is stored, having checked that there is one. */
export async function withStoredGroup(store: AnyStore, key: NewApiKey): Promise<NewApiKey> {
  if (!key.group) return key;
  const root = await store.find(key.group);
  if (!root) throw invalidBody("group", "The tenant has no such entity.");
  return { ...key, group: String(root.data.id) };
}
