import { randomUUID } from "node:crypto";
import { beforeAll, expect } from "vitest";
import { useIssuer } from "../auth/issuer.ts";
import { clientOf } from "../support/client.ts";

export const MEMBERS = "/team/members";

/** Two isolates on one database, which trust one identity provider. */
export function useCrew(stack) {
  const [issuer, workers] = [useIssuer(), []];
  beforeAll(async () => {
    workers.push(await stack.startWorker(issuer.settings), await stack.startWorker(issuer.settings));
  });
  const newPerson = async (name) => {
    const email = `${name}-${randomUUID()}@example.com`;
    const token = await issuer.sign({ sub: randomUUID(), email, name });
    const [here, elsewhere] = workers.map(({ url }) => clientOf(`${url}/api/v1`, token));
    return {
      ...here,
      elsewhere,
      email,
      token,
      accept: (invitation, headers) => here.post("/invitations/accept", { invitation }, headers),
    };
  };
  const newOwner = async () => {
    const ann = await newPerson("Ann");
    const tenant = await ann.create("/tenants", { name: "Acme" });
    return { ...ann, tenant: tenant.id, id: (await ann.read("/me")).member };
  };
  const join = async (inviter, roles, given) => {
    const person = given ?? (await newPerson("Bob"));
    const { id, invitation } = await inviter.create(MEMBERS, { email: person.email, roles });
    expect((await person.accept(invitation)).status).toBe(200);
    return { ...person, id, path: `${MEMBERS}/${id}` };
  };
  return { issuer, workers, newPerson, newOwner, join };
}

export const outcome = ({ status, body }) => [status, body?.reason ?? body?.code];
