import { clientOf, newKey, newTenant } from "../../support/client.ts";

/** A tenant whose paths start after the domain. */
export async function newEstate(stack) {
  const { id, key } = await newTenant(stack, "acme");
  const at = (base, token = key) => clientOf(`${stack.url}${base}/estate`, token);
  const as = async (role) => at("/api/v1", (await newKey(stack, { id }, undefined, { role })).key);
  return { id, key, at, as, ...at("/api/v1") };
}

/** Takes each zone's name with that of the zone above it, and gives their ids by name. */
export async function plant(acme, tree) {
  const ids: Record<string, string> = {};
  for (const [name, above] of Object.entries<string>(tree))
    ids[name] = (await acme.create("/zones", { name, partOfId: ids[above] })).id;
  return ids;
}
