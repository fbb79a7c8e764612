import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { exportJWK, generateKeyPair, SignJWT } from "jose";
import { type Call, interleave, medianTime, send } from "../load.ts";
import { figure, ratio, report } from "../report.ts";
import type { Rig } from "../rig.ts";
import { newKeys, seed } from "../seed.ts";
import { ORDERS } from "../workloads.ts";

const CALLS = 20;
const [ISSUER, AUDIENCE] = ["https://issuer.invalid/", "kindred"];

/** A request, with a path in place of its URL. */
type Request = Omit<Call, "url"> & { readonly path: string };

/** Gives the nth request of one person or other caller, and the same request with a plain key. */
type Case = readonly [name: string, own: (n: number) => Request, plain: (n: number) => Request];

export async function comparePeople(rig: Rig, runs: number): Promise<void> {
  const [key = ""] = newKeys(1);
  const database = await rig.database("people");
  await seed(database, { keys: [key], orders: ORDERS, withRelations: true });
  const script = await rig.bundle("src/app/worker.ts");
  const provider = await startProvider();
  try {
    // Another isolate makes the callers, so that the timed ones have never seen them.
    const setUp = await rig.worker(script, database, await rig.gateway(0), provider.variables);
    const cases = await casesAt(setUp, key, provider.tokenOf, CALLS * (runs + 1));
    for (const delayMs of [0, 20]) {
      const gateway = await rig.gateway(delayMs);
      const origin = await rig.worker(script, database, gateway, provider.variables);
      const rows: string[][] = [];
      for (const [name, ...requests] of cases) {
        const attempts = requests.map((requestOf) => {
          let sent = 0;
          return () => sendTo(origin, requestOf(sent++));
        });
        // The first run of each is not counted.
        for (const attempt of attempts) await medianTime(attempt, CALLS - 1);
        const trips: number[] = [];
        for (const attempt of attempts) {
          const before = await rig.roundTrips(gateway);
          await attempt();
          trips.push((await rig.roundTrips(gateway)) - before);
        }
        const [own, plain] = await interleave(attempts, runs, (attempt) => medianTime(attempt, CALLS));
        rows.push([name, figure(own, 1), figure(plain, 1), ratio(own, plain), ...trips.map(String)]);
      }
      const head = ["", "The caller", "Plain key", "Ratio", "Round trips", "With a plain key"];
      report(`Median ms, ${delayMs} ms from the database`, head, rows);
    }
  } finally {
    provider.stop();
  }
}

const sendTo = (origin: string, { path, ...call }: Request): Promise<string> =>
  send({ ...call, url: `${origin}/api/v1${path}` });

/** `strangers` is how many first requests each isolate is sent. */
async function casesAt(
  origin: string,
  key: string,
  tokenOf: (person: string) => Promise<string>,
  strangers: number,
): Promise<Case[]> {
  const post = async (path: string, body: unknown, by = key) =>
    JSON.parse(await sendTo(origin, { method: "POST", path, body, key: by }));
  const newMember = async (person: string, roles: string[]): Promise<string> => {
    const token = await tokenOf(person);
    const { invitation } = await post("/team/members", { email: `${person}@example.com`, roles });
    await post("/invitations/accept", { invitation }, token);
    return token;
  };
  const [owner, both] = [await newMember("owner", ["owner"]), await newMember("both", ["auditor", "clerk"])];
  const [members, keys]: [string[], string[]] = [[], []];
  for (let at = 0; at < strangers; at++) {
    members.push(await newMember(`stranger${at}`, ["owner"]));
    keys.push((await post("/keys", { name: "Stranger", scopes: ["*"] })).key);
  }
  const order = `/sales/orders/${(await post("/sales/orders", { name: "Tea", items: [{ name: "Chai" }] }, both)).id}`;
  const { token: share } = await post(`${order}/shares`, {});
  const { tenant } = JSON.parse(await sendTo(origin, { path: "/me", key }));

  let edits = 0;
  const read = (path: string) => (by: string) => (): Request => ({ path, key: by });
  const write = (by: string) => (): Request => ({
    method: "PATCH",
    path: order,
    key: by,
    body: { name: `Tea ${edits++}` },
  });
  const against = (name: string, as: (by: string) => () => Request, by: string): Case => [name, as(by), as(key)];
  const enquiry = {
    method: "POST",
    path: "/venue/enquiries",
    body: { email: "ann@example.com", message: "Hello" },
  } as const;
  // Each visitor has an address of its own, since one address may send only a few anonymous requests a second.
  const visitor = (n: number) => ({ "Kindred-Tenant": tenant.id, "CF-Connecting-IP": `2001:db8:${n.toString(16)}::1` });
  return [
    against("A member reads an order", read(order), owner),
    against("A member updates an order", write, owner),
    against("Two roles list 50 orders", read("/sales/orders?limit=50"), both),
    against("Two roles update an order", write, both),
    against("A share reads its order and items", read(`${order}?include=items`), share),
    [
      "A visitor creates an enquiry",
      (n) => ({ ...enquiry, key: null, headers: visitor(n) }),
      () => ({ ...enquiry, key }),
    ],
    ["A member's first request", (n) => read(order)(String(members[n]))(), (n) => read(order)(String(keys[n]))()],
  ];
}

/** An identity provider on loopback. */
async function startProvider() {
  const { publicKey, privateKey } = await generateKeyPair("ES256");
  const published = JSON.stringify({ keys: [await exportJWK(publicKey)] });
  const server = createServer((_request, response) => response.end(published));
  await once(server.listen(0, "127.0.0.1"), "listening");
  const JWT_JWKS_URL = `http://127.0.0.1:${(server.address() as AddressInfo).port}/jwks.json`;
  return {
    variables: { JWT_JWKS_URL, JWT_ISSUER: ISSUER, JWT_AUDIENCE: AUDIENCE },
    tokenOf: (sub: string) =>
      new SignJWT({ sub, iss: ISSUER, aud: AUDIENCE })
        .setProtectedHeader({ alg: "ES256" })
        .setExpirationTime("2h")
        .sign(privateKey),
    stop: () => server.close().closeAllConnections(),
  };
}
