import { call } from "../api/call.ts";
import { signInState } from "../state/session.ts";

export interface KeyChoices {
  readonly scopes: readonly string[];
  readonly roles: readonly string[];
}

interface Names {
  readonly items: { readonly enum?: string[] };
}

interface KeySchema {
  readonly properties: { readonly scopes: Names; readonly roles?: Names };
}

interface Body {
  readonly $ref?: string;
  readonly content?: Record<string, { schema: KeySchema }>;
}

interface ApiDocument {
  readonly paths: Record<string, { post: { requestBody: Body } }>;
  readonly components: { readonly requestBodies: Record<string, Body> };
}

/** What the API's description says that a key can be given, or nothing if it can't be read. */
export async function readKeyChoices(): Promise<KeyChoices | null> {
  const document = await call<ApiDocument>("/api/v1/openapi.json").catch(() => undefined);
  const given = (document?.paths["/admin/tenants/{tenant}/keys"] ?? document?.paths["/api/v1/keys"])?.post.requestBody;
  const body = given?.$ref ? document?.components.requestBodies[given.$ref.replace(/.*\//, "")] : given;
  const fields = body?.content?.["application/json"]?.schema.properties;
  if (!fields) return null;
  // The operator may give any role.
  const roles = signInState.value.session?.me?.grantable ?? fields.roles?.items.enum ?? [];
  return { scopes: fields.scopes.items.enum ?? [], roles };
}
