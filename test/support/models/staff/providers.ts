// The recipes of docs/sign-in.md. A test checks that the page has these very lines.

import type { Settings } from "kindred-api";

export const clerk = {
  skipAudienceCheck: true,
  identify: (
    { azp, sts, o }: { azp?: string; sts?: string; o?: { id: string; rol: string; slg?: string } },
    env: Settings & { APP_ORIGIN: string },
  ) => {
    if (!o || !azp || azp !== env.APP_ORIGIN || sts === "pending") return null;
    return { organization: o.id, role: o.rol, newTenant: { name: o.slg || o.id } };
  },
};

export const workos = {
  skipAudienceCheck: true,
  identify: ({ org_id, role }: { org_id?: string; role?: string }) => ({ organization: org_id, role }),
};

export const auth0 = {
  identify: ({ org_id, permissions }: { org_id?: string; permissions?: string[] }) => ({
    organization: org_id,
    scopes: permissions ?? [],
  }),
};

export const cognito = {
  skipAudienceCheck: true,
  identify: (
    claims: { token_use?: string; client_id?: string; scope?: string; "cognito:groups"?: string[] },
    env: Settings & { COGNITO_CLIENT_ID: string },
  ) => {
    if (claims.token_use !== "access" || claims.client_id !== env.COGNITO_CLIENT_ID) return null;
    const groups = claims["cognito:groups"] ?? [];
    const organizations = groups.filter((name) => name.startsWith("org:"));
    const roles = groups.flatMap((name) => name.match(/(?<=^role:).+/) ?? []);
    const scopes = claims.scope?.match(/(?<=(^| )kindred\/)\S+/g) ?? undefined;
    return roles.length > 0 && organizations.length === 1 ? { organization: organizations[0], roles, scopes } : null;
  },
};

export const supabase = {
  identify: ({ app_metadata: data }: { app_metadata?: { organization?: string; role?: string } }) => ({
    organization: data?.organization,
    role: data?.role,
  }),
};

export const betterAuth = {
  identify: ({ organization, role }: { organization?: string; role?: string }) => ({
    organization,
    roles: role?.split(","),
  }),
};
