import { randomUUID } from "node:crypto";
import { UnsecuredJWT } from "jose";
import { createApi } from "kindred-api";
import { createClient } from "kindred-api/client";
import { beforeAll, beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { verifyJwt } from "../../src/auth/jwt.ts";
import { namesOf, refusal, unusedId } from "../http/outcomes.ts";
import { clientOf, newTenant, operatorOf } from "../support/client.ts";
import { contact } from "../support/models/guarded/schema.ts";
import { useStack } from "../support/stack.ts";
import { newSigningKey, useIssuer } from "./issuer.ts";

const stack = useStack("guarded");
const issuer = useIssuer();
let worker;
let rsa;
let unlisted;
let acme;
let org_id;
beforeAll(async () => {
  [rsa, unlisted] = [await newSigningKey("RS256"), await newSigningKey("ES384")];
  issuer.keys.push(rsa, unlisted);
  worker = await stack.startWorker(issuer.settings);
});
beforeEach(async () => {
  issuer.outage = undefined;
  [acme, org_id] = [await newTenant(stack, "acme"), randomUUID()];
  await operatorOf(stack).patch(`/tenants/${acme.id}`, { organizationId: org_id });
});

const bearing = (token, { url } = worker) => clientOf(`${url}/api/v1`, token);
const sign = (claims, key) => issuer.sign({ org_id, ...claims }, key);
const startWith = (settings) => stack.startWorker({ ...issuer.settings, ...settings });

test("a token gives its organisation's tenant, its subject and its scopes", async () => {
  await acme.create("/desk/projects", { name: "Bob's", owner: "bob" });
  const ann = bearing(await sign({ scope: "openid desk.projects:write", aud: ["other", "kindred"] }, rsa));
  expect(await ann.create("/desk/projects", { name: "Ann's", owner: "ann" })).toMatchObject({ createdBy: "ann" });
  expect(namesOf(await ann.list("/desk/projects"))).toEqual(["Ann's"]);
  expect((await ann.get("/desk/tasks")).status).toBe(403);
  expect(await ann.read("/caller")).toMatchObject({ tenant: acme.id, actor: "ann", claims: { org_id } });
  expect((await bearing(await sign({ scope: undefined })).get("/desk/projects")).status).toBe(403);
});

test("a second request costs one round trip, and no call to the provider", async () => {
  const ann = bearing(await sign());
  await ann.list("/desk/projects");
  const [trips, fetches] = [stack.gateway.roundTrips, issuer.fetches];
  await ann.list("/desk/projects");
  expect([stack.gateway.roundTrips, issuer.fetches]).toEqual([trips + 1, fetches]);
});

const inSeconds = (seconds) => Math.floor(Date.now() / 1000) + seconds;
const publicKeyAsSecret = () => ({
  header: { ...rsa.header, alg: "HS256" },
  privateKey: new TextEncoder().encode(JSON.stringify(rsa.jwk)),
});

test.each([
  ["another issuer", () => sign({ iss: "https://other.invalid/" })],
  ["another audience", () => sign({ aud: "other" })],
  ["no audience", () => sign({ aud: undefined })],
  ["a past expiry", () => sign({ exp: inSeconds(-60) })],
  ["no expiry", () => sign({ exp: undefined })],
  ["a start in the future", () => sign({ nbf: inSeconds(600) })],
  ["an algorithm that is not listed", () => sign({}, unlisted)],
  ["the public key as a shared secret", () => sign({}, publicKeyAsSecret())],
  ["no signature", () => new UnsecuredJWT(issuer.claims({ org_id })).encode()],
  ["an unknown key", async () => sign({}, await newSigningKey())],
  ["another key under a known name", async () => sign({}, await newSigningKey("ES256", issuer.keys[0].header.kid))],
  [
    "another token's claims",
    async () => (await sign()).replace(/\..*\./, /\..*\./.exec(await sign({ sub: "bob" }))[0]),
  ],
  ["three parts of nonsense", () => "a.b.c"],
  ["no subject", () => sign({ sub: undefined })],
  ["a subject that can't be stored", () => sign({ sub: "a\0b" })],
  ["an API key's id as subject", () => sign({ sub: unusedId("key") })],
  ["no organisation", () => sign({ org_id: undefined })],
  ["an unknown organisation", () => sign({ org_id: "nobody" })],
  ["a tenant's id as organisation", () => sign({ org_id: acme.id })],
])("a token with %s is 401", async (_case, token) => {
  expect(refusal(await bearing(await token()).get("/desk/projects"))).toMatchObject({ status: 401 });
});

test("a Worker that is not set up for JWTs takes none", async () => {
  expect((await bearing(await sign(), stack).get("/desk/projects")).status).toBe(401);
});

test("a token follows its organisation to another tenant, and never reaches the first again", async () => {
  const [operator, globex, ann] = [operatorOf(stack), await newTenant(stack, "globex"), bearing(await sign())];
  await ann.read("/caller");
  await operator.patch(`/tenants/${acme.id}`, { organizationId: null });
  await operator.patch(`/tenants/${globex.id}`, { organizationId: org_id });
  const client = createClient({ url: worker.url, token: await sign() });
  await client.desk.projects.create({ name: "Moved", owner: "ann" });
  expect([namesOf(await acme.list("/desk/projects")), namesOf(await globex.list("/desk/projects"))]).toEqual([
    [],
    ["Moved"],
  ]);
  expect(await ann.read("/caller")).toMatchObject({ tenant: globex.id });
  await operator.patch(`/tenants/${globex.id}`, { suspended: true });
  expect((await ann.get("/caller")).body.code).toBe("tenant_suspended");
});

test("identify is given the Worker's variables, and the algorithms can be chosen", async () => {
  const chosen = await startWith({ NAMES_TENANT: "yes", JWT_ALGORITHMS: "PS256, ES384" });
  const claims = { tenant: acme.id, email: "ann@acme.invalid", scope: "desk:read" };
  const me = async (more, key = unlisted) => bearing(await sign({ ...claims, ...more }, key), chosen).get("/caller");
  expect((await me()).body).toMatchObject({ tenant: acme.id, actor: "ann@acme.invalid", scopes: ["desk:read"] });
  expect((await me({}, rsa)).status).toBe(401);
  for (const tenant of [undefined, org_id, unusedId("ten")]) expect((await me({ tenant })).status).toBe(401);
  expect((await me({ email: "system" })).status).toBe(401);
});

test("without identify no token is let in, whatever its scope, and API keys go on working", async () => {
  const unidentified = await startWith({ HASTY: "yes" });
  const { body } = await bearing(await sign({ scope: "openid *" }), unidentified).get("/desk/projects");
  expect(body).toMatchObject({ status: 503, code: "misconfigured", detail: expect.stringContaining("jwt.identify") });
  expect((await clientOf(unidentified.url).get("/health")).body).toMatchObject({ status: 503, detail: body.detail });
  expect((await clientOf(worker.url).get("/health")).status).toBe(200);
  expect(await bearing(acme.key, unidentified).list("/desk/projects")).toEqual([]);
  expect(() => createApi({ domains: { desk: [contact] }, jwt: { skipAudienceCheck: true } })).toThrow("jwt.identify");
});

test("no token can pass for an actor that Kindred, a job or a database role writes as", async () => {
  const roles = [stack.ownerUrl, stack.workerUrl].map((url) => new URL(url).username);
  const statusOf = async (sub) => (await bearing(await sign({ sub })).get("/caller")).status;
  for (const sub of ["system", "System", "system:nightly", "retention", "operator", "subscriber:x", ...roles])
    expect(await statusOf(sub), sub).toBe(401);
  for (const sub of ["systematic", "auth0|system", "urn:subscriber:1"]) expect(await statusOf(sub), sub).toBe(200);
});

test.each([
  ["JWT_AUDIENCE", undefined],
  ["JWT_ISSUER", ""],
  ["JWT_JWKS_URL", "jwks.json"],
])("%s = %j is named, and lets no token in", async (name, value) => {
  const { body } = await bearing(await sign(), await startWith({ [name]: value })).get("/caller");
  expect(body).toMatchObject({ status: 503, code: "misconfigured", detail: expect.stringContaining(name) });
});

test("keys are fetched over plain HTTP only on the local stack", async () => {
  const { body } = await bearing(await sign(), await startWith({ KINDRED_LOCAL_STACK: undefined })).get("/caller");
  expect(body).toMatchObject({ code: "misconfigured", detail: expect.stringContaining("https") });
});

test("while the provider is down a token gets 503, and API keys go on working", async () => {
  const cold = await startWith();
  const ann = bearing(await sign(), cold);
  for (issuer.outage of [
    (answer) => answer.writeHead(500).end(),
    (answer) => answer.end("<html>"),
    (answer) => answer.destroy(),
  ]) {
    const response = await ann.get("/caller");
    expect([response.status, response.body.code, response.headers.get("retry-after")]).toEqual([
      503,
      "unavailable",
      "1",
    ]);
  }
  await bearing(acme.key, cold).read("/caller");
  issuer.outage = undefined;
  await ann.read("/caller");
});

// In this process, where the clock can be moved.
test("a new signing key is taken up within 30 seconds, and a withdrawn one dropped within 10 minutes", async () => {
  const [old, fresh] = [await newSigningKey(), await newSigningKey()];
  const verify = async (key) => verifyJwt({ ...stack.env, ...issuer.settings }, await sign({}, key));
  vi.useFakeTimers({ toFake: ["Date"] });
  onTestFinished(() => vi.useRealTimers());
  issuer.keys.push(old);
  await verify(old);

  issuer.keys.push(fresh);
  vi.advanceTimersByTime(30_000);
  expect(await verify(fresh)).toMatchObject({ sub: "ann" });

  issuer.keys = issuer.keys.filter((key) => key !== old);
  vi.advanceTimersByTime(600_000);
  await expect(verify(old)).rejects.toMatchObject({ status: 401 });
});
