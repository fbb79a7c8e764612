import { randomUUID } from "node:crypto";
import { expect } from "vitest";
import { newId } from "../../../src/model/storage/new-key.ts";
import { clientOf, operatorOf } from "../../support/client.ts";
import { CALLERS } from "../model/access.ts";
import { NAME, OWN_ID } from "../model/input.ts";
import { ID_PATTERN, KINDS, kindOf, SINGLE_ID } from "../model/kinds.ts";
import { TIME } from "../model/present.ts";
import { storedRows } from "./stored.ts";

const REAL_ID = /\b[a-z]{3}_[0-9A-Z]{13}\b/g;
const INSTANT = /\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z/g;

/** A new tenant that is spoken to in the model's terms: its names for ids and callers, and one word for every instant. */
export async function openTenant(deployment) {
  const operator = operatorOf(deployment);
  const { id, key } = await operator.create("/tenants", { name: "acme" });
  const tokens = new Map([["owner", key]]);
  const realIds = new Map();
  const names = new Map();
  const instants = new Map();

  const bind = (name, real) => {
    realIds.set(name, real);
    names.set(real, name);
  };
  bind(SINGLE_ID, (await storedRows(deployment, { id }))[0].id);
  // The only key that is not bound is the tenant's first.
  const nameOf = (real) => names.get(real) ?? (real.startsWith("key_") ? "owner" : real);

  const clientWith = (token) => clientOf(`${deployment.url}/api/v1`, token);

  async function join(caller, roles) {
    const token = await deployment.issuer.sign({ sub: randomUUID() });
    const member = await clientWith(key).create("/team/colleagues", { email: `${caller}@example.com`, roles });
    await clientWith(token).post("/invitations/accept", { invitation: member.invitation });
    names.set(member.id, caller);
    return { token, path: `/team/colleagues/${member.id}` };
  }

  /** The sharer gets its own roles only afterwards, since they may not leave it the project. */
  async function share(caller, { group, sharer }) {
    // A tenant must keep an owner.
    const [{ token, path }] = await Promise.all([sharer, "founder"].map((name) => join(name, ["owner"])));
    const made = await clientWith(token).create(`/work/projects/${realIds.get(group)}/shares`);
    expect((await clientWith(key).patch(path, { roles: CALLERS[sharer].roles })).status).toBe(200);
    names.set(made.id, caller);
    return made.token;
  }

  async function issueToken(caller) {
    // Roles that are joined by + belong to one actor, whichever of them a token has.
    if (caller.includes("+"))
      return deployment.issuer.sign({ tenant: id, sub: "colleague", roles: caller.split("+").filter(Boolean) });
    // A caller that the model doesn't have is a role.
    const { scopes, isMember, group, role, roles, sharer } = CALLERS[caller] ?? { role: caller };
    if (roles) return sharer ? share(caller, CALLERS[caller]) : (await join(caller, roles)).token;
    if (!group && !role)
      return deployment.issuer.sign({ tenant: id, sub: caller, scope: scopes.join(" "), member: isMember });
    const issued = await operator.create(`/tenants/${id}/keys`, {
      name: caller,
      scopes,
      role,
      group: realIds.get(group),
    });
    names.set(issued.id, caller);
    return issued.key;
  }

  function withOwnId(entity) {
    if (entity?.id !== OWN_ID) return entity;
    const name = entity[NAME];
    if (!realIds.has(name)) bind(name, newId(KINDS[kindOf(name)].prefix));
    return { ...entity, id: name };
  }

  /** A request as it is sent. An id that is not known yet becomes the `ref` of an earlier operation in the batch. */
  function realize({ method, path, query = {}, body, lines, ifMatch }) {
    const real = (text) => instants.get(text) ?? text.replace(ID_PATTERN, (name) => realIds.get(name) ?? `$${name}`);
    const json = (value) =>
      real(JSON.stringify(value, (name, member) => (name === NAME ? undefined : withOwnId(member))));
    const given = Object.entries(query).flatMap(([name, text]) => (text === undefined ? [] : [[name, real(text)]]));
    return {
      method,
      path: real(path) + (given.length > 0 ? `?${new URLSearchParams(given)}` : ""),
      body: lines ? lines.map(json).join("\n") : body && JSON.parse(json(body)),
      ifMatch: ifMatch && `"${ifMatch}"`,
    };
  }

  return {
    id,
    bind,
    realize,
    knows: (name) => realIds.has(name),
    isBound: (real) => names.has(real),
    mark: (name, instant) => instants.set(name, instant),
    normalize: (value) => value && JSON.parse(JSON.stringify(value).replace(REAL_ID, nameOf).replace(INSTANT, TIME)),
    async signIn(caller) {
      if (!tokens.has(caller)) tokens.set(caller, await issueToken(caller));
    },
    send: ({ caller, version }, { method, path, body, ifMatch }, headers) =>
      clientOf(`${deployment.url}/api/${version}`, tokens.get(caller)).send(method, path, body, {
        ...(ifMatch && { "If-Match": ifMatch }),
        ...(typeof body === "string" && { "content-type": "application/x-ndjson" }),
        ...headers,
      }),
  };
}
