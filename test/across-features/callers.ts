import { clientOf, newKey, newTenant } from "../support/client.ts";

/** A tenant's owner, whom no rule binds, and a caller whom they do. Their paths start after the domain. */
export async function newCallers(stack) {
  const acme = await newTenant(stack, "acme");
  const inDomain = (key) => clientOf(`${stack.url}/api/v1/all`, key);
  const another = async (more) => {
    const { actor, key, read } = await newKey(stack, acme, ["all:admin"], more);
    return { actor, ...inDomain(key), find: (id, query) => read(`/entities/${id}`, query) };
  };
  return { acme, boss: inDomain(acme.key), ann: await another(), another };
}
