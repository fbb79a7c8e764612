import * as v from "valibot";
import { type OperatorSession, revokeApiKey } from "../../../auth/api-keys.ts";
import type { Databases } from "../../../db/driver/databases.ts";
import type { Key } from "../../../model/storage/id.ts";
import { type Options, option } from "../../../query/options.ts";
import { asDecision, type ParameterParsers } from "../../request/query-string.ts";
import { emptyResponse } from "../../response/entity-responses.ts";
import type { ApiRuntime } from "../../runtime.ts";
import type { Settings } from "../../settings.ts";
import type { RouteResponse } from "../route.ts";

export const REVOKE_PARAMETERS: ParameterParsers = { cascade: asDecision };

interface RevokeRequest {
  readonly runtime: ApiRuntime;
  readonly settings: Settings;
  readonly databases: Databases;
  readonly tenant: Key;
  readonly options: Options;
}

/** The same for the operator and for a tenant's owner. If it fails after the key was revoked, it can be repeated. */
export async function revokeKey(
  { runtime, settings, databases, tenant, options }: RevokeRequest,
  session: OperatorSession,
  keyId: string,
): Promise<RouteResponse> {
  const cascade = option(options, "cascade", v.boolean("Must be true or false.")) ?? false;
  const { keys, truncated, makers } = await revokeApiKey(session, tenant, keyId, cascade);
  const webhooks = (await runtime.events?.webhooksMadeBy(settings, databases, tenant, { makers, cascade })) ?? [];
  if (keys.length + webhooks.length === 0) return emptyResponse();
  return { status: 200, body: { keys, webhooks, truncated, cascade } };
}
