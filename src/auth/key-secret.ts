import { digest, hex } from "../model/digest.ts";
import { decodeId, encodeId, type Key } from "../model/storage/id.ts";

const SECRET = /^(kin_\w{13})_[0-9a-f]{64}$/;

export const newSalt = (): string => hex(crypto.getRandomValues(new Uint8Array(32)));

/**
 * A secret starts with its tenant's id, which says what database to look in. The rest comes from 256 random bits, so a
 * fast hash will do. The salt is kept for a day, so that a repeated request gets the same secret. The token of the
 * request is never stored, so the database alone doesn't give the secret.
 */
export async function deriveSecret(tenant: Key, salt: string, makersToken: string): Promise<string> {
  return `${encodeId("kin", tenant)}_${await digest(JSON.stringify([salt, makersToken]))}`;
}

/** The tenant that a token claims to be of, if it has the form of an API key. */
export function tenantOfSecret(token: string): Key | undefined {
  return decodeId("kin", SECRET.exec(token)?.[1]);
}

/** Compares digests, so the time that it takes says nothing about how much of the secret was guessed. */
export async function isSameSecret(given: string, expected: string): Promise<boolean> {
  return (await digest(given)) === (await digest(expected));
}
