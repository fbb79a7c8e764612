import { encodeId, type Id, type Key } from "./id.ts";

/** 42 bits of milliseconds from here last until 2163. */
const EPOCH = Date.UTC(2024, 0, 1);
const LOW_BITS = 21n;
/** Half of the low range is left for counting up, since a Worker's clock stands still while it computes. */
const RANDOM_RANGE = 2 ** 20;

/** A clock that stands before the epoch, as a device's may after a reset, says nothing. Such keys start anywhere in its first weeks. */
const CLOCKLESS_RANGE = 2 ** 52;

let last = 0n;

/** A time-ordered key, greater than any that this isolate gave before. Another isolate may, rarely, give the same. */
export function newKey(): Key {
  const now = BigInt(Date.now() - EPOCH) << LOW_BITS;
  last = now > last ? now + randomBelow(RANDOM_RANGE) : (last || randomBelow(CLOCKLESS_RANGE)) + 1n;
  return String(last);
}

export function newId<Prefix extends string>(prefix: Prefix): Id<Prefix> {
  return encodeId(prefix, newKey());
}

const randomBelow = (end: number): bigint => BigInt(Math.floor(Math.random() * end));

/** Keys that are set aside: those drawn from the range sort before any that are drawn elsewhere later. */
export interface KeyRange {
  readonly first: Key;
  /** Set once an override of `create` has answered with another entity than the batch promised. */
  readonly answered?: Key;
  /** The keys after the first. Once the range is used up, it gives new ones. */
  next(): Key;
}

export function newKeyRange(size: number): KeyRange {
  const first = newKey();
  let drawn = last;
  const end = last + BigInt(size);
  last = end;
  return { first, next: () => (drawn < end ? String(++drawn) : newKey()) };
}
