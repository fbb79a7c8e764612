import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { exportJWK, generateKeyPair, SignJWT } from "jose";
import { afterAll, beforeAll } from "vitest";

export async function newSigningKey(alg = "ES256", kid = randomUUID()) {
  const { publicKey, privateKey } = await generateKeyPair(alg);
  return { header: { alg, kid }, privateKey, jwk: { ...(await exportJWK(publicKey)), alg, kid } };
}

/** An identity provider on loopback, which publishes `keys` unless it is given an `outage` to answer with. */
export function useIssuer() {
  const issuer = {
    keys: [],
    outage: undefined,
    fetches: 0,
    settings: { JWT_ISSUER: "https://issuer.invalid/", JWT_AUDIENCE: "kindred", JWT_JWKS_URL: "" },
    claims: (claims) => ({
      iss: issuer.settings.JWT_ISSUER,
      aud: issuer.settings.JWT_AUDIENCE,
      exp: Math.floor(Date.now() / 1000) + 3600,
      sub: "ann",
      scope: "*",
      ...claims,
    }),
    sign: (claims, { header, privateKey } = issuer.keys[0]) =>
      new SignJWT(issuer.claims(claims)).setProtectedHeader(header).sign(privateKey),
  };
  const server = createServer((_request, response) => {
    issuer.fetches += 1;
    if (issuer.outage) issuer.outage(response);
    else response.end(JSON.stringify({ keys: issuer.keys.map(({ jwk }) => jwk) }));
  });
  beforeAll(async () => {
    issuer.keys.push(await newSigningKey());
    await once(server.listen(0, "127.0.0.1"), "listening");
    issuer.settings.JWT_JWKS_URL = `http://127.0.0.1:${server.address().port}/jwks.json`;
  });
  afterAll(() => {
    server.close().closeAllConnections();
  });
  return issuer;
}
