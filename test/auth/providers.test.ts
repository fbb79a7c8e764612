import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { atOnce } from "../repository/write/outcomes.ts";
import { clientOf, operatorOf } from "../support/client.ts";
import { useStack } from "../support/stack.ts";
import { newSigningKey, useIssuer } from "./issuer.ts";

// Tokens of each provider's shape, as its documentation gives that, from a local stand-in.

const stack = useStack("staff");
const issuer = useIssuer();
const READS_TEAMS = { "hr.teams": ["get", "list", "aggregate", "history"] };
const [signingKeys, workers] = [{}, {}];

beforeAll(async () => {
  for (const algorithm of ["RS256", "ES256", "EdDSA"]) signingKeys[algorithm] = await newSigningKey(algorithm);
  issuer.keys.push(...Object.values(signingKeys));
  const settings = { ...issuer.settings, APP_ORIGIN: "https://app.example.com", COGNITO_CLIENT_ID: "app-client" };
  workers.withAudience = await stack.startWorker(settings);
  workers.without = await stack.startWorker({ ...settings, JWT_AUDIENCE: undefined });
});

const SHAPES = {
  clerk: [
    "RS256",
    (id) => ({
      v: 2,
      azp: "https://app.example.com",
      sid: "sess_1",
      sts: "active",
      o: { id, rol: "member", slg: "acme" },
    }),
  ],
  workos: ["RS256", (org_id) => ({ org_id, role: "member", roles: ["member"], permissions: [], sid: "session_1" })],
  auth0: [
    "RS256",
    (org_id) => ({
      org_id,
      aud: ["kindred", "https://acme.invalid/userinfo"],
      scope: "openid *",
      permissions: ["hr.teams:read"],
    }),
  ],
  cognito: [
    "RS256",
    (id) => ({
      token_use: "access",
      client_id: "app-client",
      scope: "openid kindred/hr:read",
      "cognito:groups": [id, "role:member"],
    }),
  ],
  supabase: [
    "ES256",
    (organization) => ({
      aud: "kindred",
      role: "authenticated",
      app_metadata: { organization, role: "member" },
      user_metadata: { role: "support" },
    }),
  ],
  betterAuth: ["EdDSA", (organization) => ({ aud: "kindred", organization, role: "member" })],
};

async function me(provider, organization, changes = {}, worker = undefined) {
  const [algorithm, claimsOf] = SHAPES[provider];
  const claims = { aud: undefined, scope: undefined, ...claimsOf(organization), ...changes };
  const { url } = worker ?? (claimsOf("").aud ? workers.withAudience : workers.without);
  return clientOf(`${url}/${provider}/api/v1`, await issuer.sign(claims, signingKeys[algorithm])).get("/me");
}

async function newOrganization() {
  const organizationId = `org:${randomUUID()}`;
  return { organizationId, ...(await operatorOf(stack).create("/tenants", { name: "acme", organizationId })) };
}

test("the docs give the recipes that are tested", () => {
  const recipes = readFileSync("test/support/models/staff/providers.ts", "utf8").split("export ").slice(1);
  const page = readFileSync("docs/sign-in.md", "utf8");
  expect([recipes.length, recipes.filter((recipe) => !page.includes(recipe.trim()))]).toEqual([6, []]);
});

test.each(Object.keys(SHAPES))("a token of %s's gives its tenant, its user and its rights", async (provider) => {
  const { id, organizationId } = await newOrganization();
  const { body, text } = await me(provider, organizationId);
  expect([body.tenant?.id, body.actor, body.can], text).toEqual([id, "ann", READS_TEAMS]);
});

test.each([
  ["clerk", "with no organisation", { o: undefined }],
  ["clerk", "for another site", { azp: "https://other.invalid" }],
  ["clerk", "for no site", { azp: undefined }],
  ["clerk", "whose user has not finished signing in", { sts: "pending" }],
  ["workos", "that was made for another service", { aud: "https://other.invalid" }],
  ["workos", "with no organisation", { org_id: undefined }],
  ["workos", "of an organisation that has no tenant", { org_id: "org_unknown" }],
  ["workos", "whose role is no text", { role: ["member"] }],
  ["auth0", "for another audience", { aud: "other" }],
  ["cognito", "that is an ID token", { token_use: "id" }],
  ["cognito", "for another client", { client_id: "other" }],
  ["supabase", "with only what its user can edit", { app_metadata: {} }],
  ["betterAuth", "whose subject is like a key's id", { sub: "key_7Q2M9XK4T0B3D" }],
])("a token of %s's %s is 401", async (provider, _fault, changes) => {
  expect((await me(provider, (await newOrganization()).organizationId, changes)).status).toBe(401);
});

test.each([
  ["auth0", "without RBAC, whatever scope it asked for", { permissions: undefined }],
  ["workos", "with no role", { role: undefined }],
  ["workos", "with a role that is not declared", { role: "admin" }],
  ["betterAuth", "with only roles that the recipe doesn't list", { role: "sale,membership" }],
  ["cognito", "whose scopes leave nothing of its role", { scope: "kindred/hr.badges:read other/hr:read" }],
])("a token of %s's %s can do nothing", async (provider, _case, changes) => {
  expect((await me(provider, (await newOrganization()).organizationId, changes)).body.can).toEqual({});
});

test.each([
  ["betterAuth", "with several roles", { role: "sale,member" }],
  ["cognito", "from InitiateAuth, which gives no custom scope,", { scope: "aws.cognito.signin.user.admin" }],
])("a token of %s's %s has its role", async (provider, _case, changes) => {
  const { body } = await me(provider, (await newOrganization()).organizationId, changes);
  expect([body.roles, body.can]).toEqual([expect.arrayContaining(["member"]), READS_TEAMS]);
});

test("of several roles a token gets all, and of several organisations none", async () => {
  const [{ organizationId: acme }, { organizationId: globex }] = [await newOrganization(), await newOrganization()];
  const inGroups = (...groups) => me("cognito", acme, { "cognito:groups": groups });
  expect((await me("betterAuth", acme, { role: "member,admin,sale" })).body.roles).toEqual(["member", "admin", "sale"]);
  expect((await inGroups(acme, "role:member", "role:support")).body.roles).toEqual(["member", "support"]);
  expect((await inGroups(acme, globex, "role:member")).status).toBe(401);
});

test("a Clerk organisation with no slug is named by its id", async () => {
  const id = `org_${randomUUID()}`;
  expect((await me("clerk", id, { o: { id, rol: "member" } })).body.tenant.name).toBe(id);
});

test("the audience goes unchecked only if the application says so and none is set", async () => {
  const { organizationId } = await newOrganization();
  expect((await me("workos", organizationId, {}, workers.withAudience)).status).toBe(401);
  expect((await me("auth0", organizationId, {}, workers.without)).body).toMatchObject({
    status: 503,
    detail: expect.stringContaining("skipAudienceCheck"),
  });
});

test("an organisation's first requests, all at once, create one tenant, with no key", async () => {
  const organization = `org_${randomUUID()}`;
  const tenants = (await atOnce(6, () => me("clerk", organization))).map(({ body }) => body.tenant);
  expect(tenants).toEqual(Array(6).fill({ id: tenants[0].id, name: "acme", timeZone: "UTC" }));
  expect(await operatorOf(stack).list(`/tenants/${tenants[0].id}/keys`)).toEqual([]);

  await operatorOf(stack).patch(`/tenants/${tenants[0].id}`, { suspended: true });
  expect((await me("clerk", organization)).body.code).toBe("tenant_suspended");
});

test("a sign-in doesn't bring an erased tenant back, but the operator can", async () => {
  const [operator, organizationId] = [operatorOf(stack), `org_${randomUUID()}`];
  await operator.delete(`/tenants/${(await me("clerk", organizationId)).body.tenant.id}`);
  expect([(await me("clerk", organizationId)).status, (await me("clerk", organizationId)).status]).toEqual([401, 401]);
  const { id } = await operator.create("/tenants", { name: "acme", organizationId });
  expect((await me("clerk", organizationId)).body.tenant.id).toBe(id);
});

test("an API that has no provider says so to a JWT", async () => {
  expect((await me("workos", "org_1", {}, stack)).body).toMatchObject({
    status: 401,
    detail: expect.stringMatching(/no identity provider.*JWT_JWKS_URL/),
  });
});
