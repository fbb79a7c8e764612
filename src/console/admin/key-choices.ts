import { call } from "../api/call.ts";

export interface KeyChoices {
  readonly scopes: readonly string[];
  readonly roles: readonly string[];
}

interface KeySchema {
  readonly properties: { readonly scopes: { readonly items: { enum: string[] } }; readonly role?: { enum: string[] } };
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
  return fields ? { scopes: fields.scopes.items.enum, roles: fields.role?.enum ?? [] } : null;
}
