import { randomUUID } from "node:crypto";
import { expect } from "vitest";
import { clientOf, newKey, newTenant } from "../../support/client.ts";

let visitors = 0;

/** Each anonymous request comes from another address, since an address has a rate limit. */
const newAddress = () => `2001:db8:${(++visitors).toString(16)}::1`;

/**
 * Acme, and `callers` of every standing in it, whose requests all name Acme. Those who have lost their access used it a
 * moment ago, so the isolate at `url` remembers them. `shareOf` gives the caller of a new share of an order.
 */
export async function castPeople(stack, url, issuer) {
  const [acme, globex] = await Promise.all(["acme", "globex"].map((name) => newTenant(stack, name)));
  const callerOf = (token) => ({
    send: (method, path, body, headers) =>
      clientOf(`${url}/api/v1`, token).send(method, path, body, {
        "kindred-tenant": acme.id,
        ...(!token && { "cf-connecting-ip": newAddress() }),
        ...headers,
      }),
  });
  const newPerson = async (tenant, roles, accepts = true) => {
    const email = `${randomUUID()}@example.com`;
    const token = await issuer.sign({ sub: email, email });
    if (!tenant) return callerOf(token);
    const { id, invitation } = await tenant.create("/team/members", { email, roles });
    if (accepts)
      expect((await clientOf(url, token).post("/api/v1/invitations/accept", { invitation })).status).toBe(200);
    return { id, ...callerOf(token) };
  };
  const keyOf = async (roles) => callerOf((await newKey(stack, acme, undefined, { roles })).key);
  const shareOf = async (order, sharer = acme) => {
    const { status, text, body } = await sharer.send("POST", `/sales/orders/${order}/shares`);
    expect(status, text).toBe(201);
    return { id: body.id, ...callerOf(body.token) };
  };

  const { id: order } = await acme.create("/sales/orders", { name: "Another group" });
  const pending = {
    clerkKey: keyOf(["clerk"]),
    keyOfBoth: keyOf(["clerk", "auditor"]),
    owner: newPerson(acme, ["owner"]),
    clerk: newPerson(acme, ["clerk"]),
    auditor: newPerson(acme, ["auditor"]),
    memberOfBoth: newPerson(acme, ["auditor", "clerk"]),
    roleless: newPerson(acme, ["owner"]),
    stranger: newPerson(),
    invited: newPerson(acme, ["owner"], false),
    removed: newPerson(acme, ["owner"]),
    ownerElsewhere: newPerson(globex, ["owner"]),
    otherShare: shareOf(order),
    revokedShare: shareOf(order),
    public: callerOf(undefined),
  };
  const settled = await Promise.all(Object.entries(pending).map(async ([who, caller]) => [who, await caller]));
  const callers = Object.fromEntries(settled);
  const { removed, roleless, revokedShare, otherShare } = callers;
  Object.assign(callers, { share: otherShare, orphanedShare: await shareOf(order, removed) });

  for (const caller of [removed, roleless, revokedShare, callers.orphanedShare])
    expect((await caller.send("GET", "/sales/orders")).status).toBe(200);
  await acme.patch(`/team/members/${roleless.id}`, { roles: [] });
  await acme.delete(`/team/members/${removed.id}`);
  await acme.delete(`/sales/orders/${order}/shares/${revokedShare.id}`);
  return { acme, callers, shareOf };
}
