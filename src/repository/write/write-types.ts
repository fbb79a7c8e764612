import type { SQL } from "drizzle-orm";
import type { PostgresError } from "../../db/errors/postgres-error.ts";
import type { Assertion, Cells } from "../../db/statement.ts";
import type { Values } from "../../model/graph/field.ts";
import type { EntityKey, Kind } from "../../model/graph/kind.ts";
import type { Key } from "../../model/storage/id.ts";
import type { Match } from "../../query/plan.ts";
import type { TableSource } from "../../query/sql/table-source.ts";
import type { RepositoryContext } from "../context.ts";
import type { WriteEvent } from "../extensions/extensions.ts";
import type { UniqueUse } from "./statements/unique-values.ts";
import type { QueuedStep, StepQueue } from "./step-queue.ts";

/** A call that writes, with valid input. Every way of writing makes one of these for the pipeline. */
export interface Write<Result> {
  readonly context: RepositoryContext;
  /** The rows, named by their keys, whose entity groups are locked first. */
  readonly locks: readonly Match[];
  /** Whether its first statement takes those locks too, so that it needs them taken for it only in a batch. */
  readonly locksItself?: boolean;
  /** Whether the Worker needs rows from the database midway, as it does to run a hook. */
  readonly isInteractive: boolean;
  /** The kinds of the entities in its answer. */
  readonly answeredKinds: readonly Kind[];
  /** Starts an attempt. After a deadlock there is another, so what an attempt alters must be its own. */
  begin(queue: StepQueue): Attempt<Result> | Promise<Attempt<Result>>;
  /** Says in the caller's terms why Postgres refused. It may query, since this is the error path. */
  readonly explain: Explain;
  /** Whether the error only means that another writer was first, so that trying again will take that into account. */
  isRace?(postgresError: PostgresError): boolean;
}

export type Explain = (
  context: RepositoryContext,
  postgresError: PostgresError,
  changes: readonly Change[],
) => Promise<Error | undefined> | Error | undefined;

/** What must be known of a write, or of a part of one, before it begins. */
export type Needs = Pick<Write<unknown>, "locks" | "isInteractive" | "answeredKinds">;

export function needsOfAll(parts: readonly Partial<Needs>[]): Needs {
  return {
    locks: parts.flatMap(({ locks = [] }) => locks),
    isInteractive: parts.some(({ isInteractive }) => isInteractive),
    answeredKinds: [...new Set(parts.flatMap(({ answeredKinds = [] }) => answeredKinds))],
  };
}

export interface Attempt<Result> {
  readonly changes: readonly Change[];
  /** Can be asked once every step has been sent. */
  answer(): Result;
}

/** Rows that are created, updated, deleted or restored alike. It says what each stage of the pipeline does for them. */
export interface Change {
  /** Those that the Worker knows one by one, which are all that a hook or the answer needs. Steps add to them. */
  readonly entities: readonly ChangedEntity[];
  /** Whether `authorize` must have been answered before the write goes on. */
  readonly waitsForDatabase: boolean;
  /** Locks the groups of the rows that a filter matches. */
  lock?(): QueuedStep[];
  /** Asserts that the caller may make it, judging the caller's own values. Reads what the later stages need. */
  authorize(): QueuedStep[];
  /** Works out the values that follow from the others. */
  derive?(): void;
  /** What `store` does to unique values. */
  uniqueValues?(): readonly UniqueUse[];
  /** If hooks have written since `authorize`, the rules on parents and states are asserted again. */
  store(hooksWrote: boolean): QueuedStep[];
  /** The kinds whose rows are missing for a part of the write, though others refer to them. Those references are judged at the end. */
  displaces?(): readonly Kind[];
  /** The entities whose descendants or referrers are written after them, which outdates the rollups that they were stored with. */
  readonly holders?: readonly EntityKey[];
  checkFinalState?(): Assertion[];
  /** Reads what the answer shows beside the rows that were written. */
  readAnswer?(): QueuedStep[];
  /** Asked before the write's own. */
  readonly explain?: Explain;
  /** For the error path: which rows of the source it would have deleted, if any. */
  deletes?(source: TableSource): SQL | undefined;
}

/** A change that takes part in only some of the stages. */
export function partialChange(stages: Partial<Change>): Change {
  return { entities: [], waitsForDatabase: false, authorize: () => [], store: () => [], ...stages };
}

export interface ChangedEntity {
  readonly kind: Kind;
  readonly event: WriteEvent;
  /** Where it stood in the input, for messages. */
  readonly path: string;
  readonly key: Key;
  /** Whether it is new, and the input gave its id. */
  readonly isKeyGiven?: boolean;
  /** What is to be stored. Before hooks and derivations add to it. */
  readonly values: Values;
  /** Merge patches for Postgres to apply, where the row has not been read. */
  readonly patches?: Values | undefined;
  /** Set for a new child. `isStored` unless the parent is created with it. */
  readonly parent?: { readonly key: Key; readonly isStored: boolean } | undefined;
  /** The children that are created with it. */
  readonly children?: ReadonlyMap<Kind, readonly ChangedEntity[]>;
  /** The members that the answer gains for the links that it is created with. */
  lists?(): Values;
  /** Whether it is deleted or restored because an ancestor is. */
  readonly isCascade?: boolean;
  /** The row before the write. */
  readonly original?: Cells;
  /** The row when it was last read or written. */
  latest?: Cells | undefined;
}

export function storedEntity(kind: Kind, event: WriteEvent, row: Cells, values: Values = {}): ChangedEntity {
  return { kind, event, path: "", key: String(row.id), values, original: row, latest: row };
}

export function mapAnswer<From, To>(write: Write<From>, map: (answer: From) => To): Write<To> {
  return {
    ...write,
    begin: async (queue) => {
      const { changes, answer } = await write.begin(queue);
      return { changes, answer: () => map(answer()) };
    },
  };
}
