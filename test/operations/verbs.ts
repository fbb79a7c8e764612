import { clientOf, newKey, newTenant } from "../support/client.ts";

export const ACCOUNTS = "/money/accounts";

/** A tenant, a customer of it, her account and someone else's. */
export async function openBank(stack) {
  const acme = await newTenant(stack, "acme");
  const ann = await newKey(stack, acme, undefined, { role: "customer" });
  const { actor } = await ann.read("/me");
  const bank = await acme.create("/money/banks", { name: "First" });
  const [hers, other] = await acme.create(ACCOUNTS, [
    { name: "Hers", owner: actor, rating: "BBB", bankId: bank.id },
    { name: "Other", owner: "bob" },
  ]);
  return { acme, ann, hers, other, v2: clientOf(`${stack.url}/api/v2`, acme.key) };
}
