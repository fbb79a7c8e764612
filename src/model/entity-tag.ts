import { checksum } from "./digest.ts";
import { decodeId, prefixOf } from "./storage/id.ts";

// An entity's tag says what a reader saw: `"3-1x9k2f;items=48151623.1089726"`. It has the version, a checksum of the whole
// answer, and digests of each included list. The typed client makes tags too, so this needs no model.

type Entity = Readonly<Record<string, unknown>>;

/** Numbers that stand for all members of the lists at one path, such as `items.packages`. */
export interface ListDigest {
  readonly ofIds: bigint;
  /** Also changes with a member's version. Absent if the versions were not read. */
  readonly ofVersions: bigint | undefined;
  /** Has each member's place in its list where `ofVersions` has its version. Absent if the lists are in order of id. */
  readonly ofOrder: bigint | undefined;
}

export interface EntityTag {
  readonly version: number;
  readonly lists: ReadonlyMap<string, ListDigest>;
}

/**
 * A digest is the sum of a cube for each member, modulo a prime. Postgres can compute the same in any order of rows, and
 * the Worker without waiting. The number that is cubed is the key, plus a multiple of the version and of the holder's key.
 */
export const DIGEST = { prime: 1_099_511_627_689n, version: 2n ** 63n, holder: 2n ** 126n } as const;

const TAG = /^(?:W\/)?"(\d{1,15})(?:-\w+)?((?:;[\w.]+=\d{1,13}(?:\.\d{1,13})?(?:~\d{1,13})?)*)"$/;

/** `isList` chooses among the paths that hold an array of entities. */
export function entityTag(version: unknown, entity: Entity, isList: (path: string) => boolean = () => true): string {
  const lists = listsIn([entity], "", isList).map(
    ([path, { ofIds, ofVersions, ofOrder }]) =>
      `;${path}=${ofIds}${ofVersions === undefined ? "" : `.${ofVersions}`}${ofOrder === undefined ? "" : `~${ofOrder}`}`,
  );
  return `"${version}-${checksum(JSON.stringify(entity))}${lists.join("")}"`;
}

/** Reads a header such as `If-Match`. What is not a tag of an entity is left out, and so matches nothing. */
export function parseTags(header: string): EntityTag[] {
  return header.split(",").flatMap((text) => {
    const [, version, lists = ""] = TAG.exec(text.trim()) ?? [];
    const digests = Array.from(
      lists.matchAll(/;([\w.]+)=(\d+)(?:\.(\d+))?(?:~(\d+))?/g),
      ([, path = "", ids = "", ...more]) => {
        const [ofVersions, ofOrder] = more.map((digits) => (digits ? BigInt(digits) : undefined));
        return [path, { ofIds: BigInt(ids), ofVersions, ofOrder }] as const;
      },
    );
    return version ? { version: Number(version), lists: new Map(digests) } : [];
  });
}

/** A list that was read only in part has no digest. Sending it back removes nothing. */
function listsIn(holders: readonly Entity[], above: string, isList: (path: string) => boolean): [string, ListDigest][] {
  return Object.keys(holders[0] ?? {}).flatMap((name) => {
    const path = `${above}${name}`;
    const isWhole = ({ [name]: list, truncated }: Entity): boolean =>
      Array.isArray(list) && list.every(hasId) && !(Array.isArray(truncated) && truncated.includes(name));
    if (!holders.every(isWhole) || !/^\w+$/.test(name) || !isList(path)) return [];
    const members = holders.flatMap((holder) =>
      (holder[name] as Entity[]).map((member, at) => ({ holder, member, place: at + 1 })),
    );
    const inner = members.map(({ member }) => member);
    const digestWith = (versionOf: (member: Entity, place: number) => unknown): bigint =>
      members.reduce((sum, { holder, member, place }) => {
        const number =
          keyOf(member) + BigInt(Number(versionOf(member, place))) * DIGEST.version + keyOf(holder) * DIGEST.holder;
        return (sum + (number % DIGEST.prime) ** 3n) % DIGEST.prime;
      }, 0n);
    const hasVersions = inner.every(({ version }) => Number.isSafeInteger(version));
    const isInIdOrder = members.every(
      ({ member, place }, at) => place === 1 || keyOf(inner[at - 1] as Entity) < keyOf(member),
    );
    const digest = {
      ofIds: digestWith(() => 0),
      ofVersions: hasVersions ? digestWith((one) => one.version) : undefined,
      ofOrder: isInIdOrder ? undefined : digestWith((_, place) => place),
    };
    return [[path, digest], ...listsIn(inner, `${path}.`, isList)];
  });
}

function hasId(value: unknown): boolean {
  return prefixOf((value as Entity | null)?.id) !== undefined;
}

function keyOf({ id }: Entity): bigint {
  return BigInt(decodeId(prefixOf(id) ?? "", id) ?? 0);
}
