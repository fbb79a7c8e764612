import * as fc from "fast-check";
import { afterEach, describe, expect, test, vi } from "vitest";
import { decodeId, encodeId } from "../../src/model/storage/id.ts";
import { newKey } from "../../src/model/storage/new-key.ts";

const SEEDED = { seed: 63, numRuns: 1000 };
const ALPHABET = [..."0123456789ABCDEFGHJKMNPQRSTVWXYZ"];
const LARGEST = 2n ** 63n - 1n;
const keys = fc.bigInt({ min: 0n, max: LARGEST }).map(String);
const character = fc.constantFrom(...ALPHABET);

describe("the id codec", () => {
  // Clients have stored these. If this fails, mend the codec and not the table.
  test.each([
    ["0", "ord_0000000000000"],
    ["1", "ord_3RKXRV2B0T1YR"],
    ["2", "ord_20NF07ZTD17HZ"],
    ["4294967296", "ord_7HEETRMY5QZNY"],
    ["9007199254740993", "ord_5Z45R3GR4CE1C"],
    ["133143986176000123", "ord_0HQX8ETZDKBSW"],
    ["9223372036854775807", "ord_16N83QYK3QWTT"],
  ])("the key %s is %s for ever", (key, id) => {
    expect(encodeId("ord", key)).toBe(id);
    expect(decodeId("ord", id)).toBe(key);
  });

  test("any key becomes 13 Crockford characters, which are read back in either case", () => {
    const property = fc.property(keys, (key) => {
      const id = encodeId("ord", key);
      expect(id).toMatch(/^ord_[0-9A-HJKMNP-TV-Z]{13}$/);
      for (const spelling of [id, id.toLowerCase(), id.toUpperCase()]) expect(decodeId("ord", spelling)).toBe(key);
    });
    fc.assert(property, SEEDED);
  });

  test("13 characters are either refused, or the one spelling of a key that fits a bigint", () => {
    const property = fc.property(fc.string({ unit: character, minLength: 13, maxLength: 13 }), (characters) => {
      const key = decodeId("ord", `ord_${characters}`);
      if (characters >= "8") return void expect(key).toBeUndefined();
      expect(BigInt(key)).toBeLessThanOrEqual(LARGEST);
      expect(encodeId("ord", key)).toBe(`ord_${characters}`);
    });
    fc.assert(property, SEEDED);
  });

  test("neighbouring keys look unrelated", () => {
    const property = fc.property(fc.bigInt({ min: 1n, max: LARGEST }), (key) => {
      const [one, other] = [key, key - 1n].map((neighbour) => encodeId("ord", String(neighbour)));
      expect([...one].filter((letter, at) => letter !== other[at]).length).toBeGreaterThan(6);
    });
    fc.assert(property, SEEDED);
  });

  test("a typo leads far from the key that was meant", () => {
    const property = fc.property(keys, fc.integer({ min: 5, max: 16 }), character, (key, at, typo) => {
      const id = encodeId("ord", key);
      fc.pre(id[at] !== typo);
      const distance = BigInt(decodeId("ord", [...id].with(at, typo).join(""))) - BigInt(key);
      expect(Math.abs(Number(distance))).toBeGreaterThan(2 ** 32);
    });
    fc.assert(property, SEEDED);
  });

  test.each([
    ["another kind", "itm_3RKXRV2B0T1YR"],
    ["a longer prefix", "ordx_3RKXRV2B0T1YR"],
    ["no prefix", "3RKXRV2B0T1YR"],
    ["12 characters", "ord_3RKXRV2B0T1Y"],
    ["14 characters", "ord_3RKXRV2B0T1YR0"],
    ["a letter outside the alphabet", "ord_3RKXRV2B0T1YU"],
    ["a Kelvin sign for its K", "ord_3R\u212aXRV2B0T1YR"],
    ["a line break after it", "ord_3RKXRV2B0T1YR\n"],
    ["an array around it", ["ord_3RKXRV2B0T1YR"]],
    ["a bare key", 1],
    ["null", null],
  ])("an id with %s is not read", (_flaw, id) => {
    expect(decodeId("ord", id)).toBeUndefined();
  });
});

describe("new keys", () => {
  afterEach(() => vi.useRealTimers());

  test("rise strictly, whether the clock advances, stands still or steps back", () => {
    vi.useFakeTimers();
    let last = 0n;
    const property = fc.property(fc.integer({ min: -3, max: 5 }), (step) => {
      vi.setSystemTime(Date.now() + step);
      for (let drawn = 0; drawn < 5; drawn++) {
        const key = BigInt(newKey());
        expect(key).toBeGreaterThan(last);
        last = key;
      }
    });
    fc.assert(property, SEEDED);
  });

  test("of a later millisecond sort after all that another isolate drew for a full write", async () => {
    vi.useFakeTimers();
    const [one, other] = [await isolate(), await isolate()];
    const earlier = Array.from({ length: 5_000 }, one).at(-1);
    vi.advanceTimersByTime(1);
    expect(BigInt(other())).toBeGreaterThan(BigInt(earlier));
  });

  test("differ between isolates in the same millisecond", async () => {
    vi.useFakeTimers();
    const drawn = [(await isolate())(), (await isolate())(), (await isolate())()];
    expect(new Set(drawn).size).toBeGreaterThan(1);
  });

  test("ascend, and differ between isolates, where the clock was reset to 1970", async () => {
    vi.useFakeTimers({ now: 0 });
    const [one, other] = [await isolate(), await isolate()];
    const [first, second, others] = [one(), one(), other()].map(BigInt);
    expect(second).toBe(first + 1n);
    expect([first, second]).not.toContain(others);
  });

  test("still fit a bigint in 2160", async () => {
    vi.useFakeTimers({ now: new Date("2160-01-01") });
    expect(BigInt((await isolate())())).toBeLessThanOrEqual(LARGEST);
  });
});

async function isolate() {
  vi.resetModules();
  return (await import("../../src/model/storage/new-key.ts")).newKey;
}
