import { type SQL, sql } from "drizzle-orm";
import type { Assertion } from "../../../db/statement.ts";
import type { Draft } from "../../../model/input/draft.ts";
import { LIMITS } from "../../../model/limits.ts";
import { joinPath, type Problem, problemOf } from "../../../model/problem.ts";
import type { Key } from "../../../model/storage/id.ts";
import { constraintName } from "../../../model/storage/sql-names.ts";
import { keyParameter, keysParameter, type View } from "../../../query/sql/table-source.ts";
import type { Explain } from "../write-types.ts";

// A key names one entity of its tenant, whatever the kind, and is never used again. Deletion marks and kept answers hold
// keys without a prefix, and a reader of the feed that was told of a purge must not see that id come back.

export const givenKeysOf = (drafts: readonly Draft[]): Key[] => drafts.flatMap(({ key }) => key ?? []);

/** Asserts that no entity has, or ever had, an id that the drafts give. With `provided`, only while that holds. */
export function assertIdsFree({ tenant }: View, drafts: readonly Draft[], provided?: SQL): Assertion[] {
  const keys = givenKeysOf(drafts);
  if (keys.length === 0) return [];
  return [
    {
      offenders: sql`
        select string_agg(key::text, ',') as keys from kindred.used_keys(${keyParameter(tenant)}, ${keysParameter(keys)}) as key
        ${provided && sql`where ${provided}`}
        having count(*) > 0`,
      refuse: (offender) => {
        const taken = new Set<Key | undefined>(offender.keys?.split(","));
        return takenIds(drafts.filter(({ key }) => taken.has(key)));
      },
    },
  ];
}

/**
 * The primary key refuses an id that another writer took after the assertion. The write is then made again, and the
 * assertion reports the id. This problem is for a transaction whose snapshot keeps it from seeing the other writer.
 */
export function explainTakenId(drafts: readonly Draft[]): Explain {
  return (_context, { constraint }) => {
    const suspects = drafts.filter(({ kind, key }) => key && constraintName(kind.prefix, "key") === constraint);
    if (suspects.length === 0) return undefined;
    return takenIds(suspects, suspects.length > 1 ? "This id is taken, or another one in the request is." : undefined);
  };
}

/** The message says nothing of the entity that has the id, since the caller may not be allowed to see it. */
function takenIds(drafts: readonly Draft[], message = "This id is taken. An id can be used only once."): Problem {
  return problemOf(
    "duplicate",
    drafts.slice(0, LIMITS.reportedErrors).map(({ path }) => ({ path: joinPath(path, "id"), message })),
  );
}
