import { randomUUID } from "node:crypto";
import type { IdentityProvider } from "./identity-provider.ts";

/**
 * Someone who is signed in, and has no tenant yet. It can be passed to `createClient` as it is.
 *
 * @example
 * const signUp = (ann: TestPerson) => createClient<typeof api>(ann).tenants.create({ name: "Acme" });
 */
export interface TestPerson {
  readonly url: string;
  readonly token: string;
  readonly email: string;
}

export interface PersonClaims {
  readonly email?: string | undefined;
  readonly name?: string | undefined;
}

export async function createPerson(
  url: string,
  provider: IdentityProvider | undefined,
  { email = `${randomUUID()}@example.com`, name }: PersonClaims = {},
): Promise<TestPerson> {
  if (!provider) throw new Error("To act as a person, start the stack with { signIn: true }.");
  return { url, email, token: await provider.sign({ sub: `user_${randomUUID()}`, email, name }) };
}
