/**
 * The public name of an entity: its kind's prefix, `_`, and 13 Crockford base-32 characters.
 *
 * @example
 * const id: Id<"ord"> = order.id("ord_1H8ZC5W2N6R4A");
 */
export type Id<Prefix extends string = string> = `${Prefix}_${string}`;

/** The 63-bit integer behind an id, in decimal, as Postgres reads and writes it. Clients never see one. */
export type Key = string;

// Released ids depend on every constant here. Never change one.
const ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ";
const LENGTH = 13;
const MASK = (1n << 63n) - 1n;
const MULTIPLIERS = [0x5851f42d4c957f2dn, 0x2545f4914f6cdd1dn] as const;
const INVERSES = [inverse(MULTIPLIERS[1]), inverse(MULTIPLIERS[0])] as const;

// Thirteen characters hold 65 bits, so the first is at most 7.
const ID = /^([a-z][a-z0-9]*)_([0-7][0-9a-hjkmnp-tv-z]{12})$/i;

export function encodeId<Prefix extends string>(prefix: Prefix, key: Key): Id<Prefix> {
  const scrambled = scramble(BigInt(key), MULTIPLIERS);
  return `${prefix}_${base32(Number(scrambled >> 35n), LENGTH - 7)}${base32(Number(scrambled & 0x7ffffffffn), 7)}`;
}

/** The key behind `id`, unless it is malformed or of another kind. */
export function decodeId(prefix: string, id: unknown): Key | undefined {
  const [, found, characters] = (typeof id === "string" && ID.exec(id)) || [];
  if (found?.toLowerCase() !== prefix || characters === undefined) return undefined;
  let scrambled = 0n;
  for (const character of characters.toUpperCase()) scrambled = (scrambled << 5n) | BigInt(ALPHABET.indexOf(character));
  return String(scramble(scrambled, INVERSES));
}

export function prefixOf(id: unknown): string | undefined {
  return typeof id === "string" ? ID.exec(id)?.[1]?.toLowerCase() : undefined;
}

/** The key behind an id of any kind. */
export function keyOfId(id: unknown): Key | undefined {
  return decodeId(prefixOf(id) ?? "", id);
}

/** Folding is its own inverse and odd multipliers have one, so the same steps scramble and unscramble. */
function scramble(value: bigint, [first, second]: readonly [bigint, bigint]): bigint {
  return fold((fold((fold(value) * first) & MASK) * second) & MASK);
}

function fold(value: bigint): bigint {
  return value ^ (value >> 32n);
}

/** The inverse of an odd number modulo 2^63, by Newton's iteration, which doubles the correct bits each time. */
function inverse(odd: bigint): bigint {
  let result = odd;
  for (let step = 0; step < 5; step++) result = (result * (2n - odd * result)) & MASK;
  return result;
}

function base32(value: number, length: number): string {
  let text = "";
  for (let rest = value; text.length < length; rest = Math.floor(rest / 32)) text = ALPHABET[rest % 32] + text;
  return text;
}
