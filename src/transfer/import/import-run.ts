import { descendantsOf, type EntityKey, idOf, type Kind } from "../../model/graph/kind.ts";
import type { Key } from "../../model/storage/id.ts";
import { narrowToAncestors } from "../../repository/ancestors.ts";
import { type CallerContext, contextFor, type RepositoryContext } from "../../repository/context.ts";
import type { FileRow } from "../import-file.ts";
import type { ImportChange } from "./import-types.ts";
import type { ImportReport, RowPlace } from "./report.ts";
import type { Trial } from "./trial.ts";
import type { Warnings } from "./warnings.ts";

/** Where a file's rows go. */
export interface ImportTarget {
  readonly callerContext: CallerContext;
  /** As the caller is shown it. */
  readonly kind: Kind;
  readonly ancestors: readonly EntityKey[];
  /** The stored names of the key by which rows find their entities. */
  readonly upsert: readonly string[] | undefined;
}

/** One import, inside its transaction. */
export interface ImportRun extends ImportTarget {
  readonly report: ImportReport;
  readonly warnings: Warnings;
  readonly counts: { created: number; updated: number; unchanged: number; skipped?: number };
  /** Set in a dry run. */
  readonly trial: Trial | undefined;
  /** The values of `upsert` that rows have had. */
  readonly reached: Set<string>;
  /** The positions that rows have given, by their entities' keys. */
  readonly positions: Map<Key, GivenPosition>;
}

interface GivenPosition {
  readonly position: number;
  /** Whether the import wrote the row, and so has locked its group. */
  readonly isWritten: boolean;
}

/** A row on its way into the database. */
export interface ImportEntry extends FileRow, RowPlace {
  /** What the row says of the entity that it was exported from. */
  readonly exported: { readonly id: unknown; readonly version: unknown };
  /** Set if it updates an entity. */
  readonly change?: ImportChange | undefined;
  onStored?(id: unknown): void;
}

export function repositoryContextOf({ callerContext, kind, ancestors }: ImportTarget): RepositoryContext {
  return narrowToAncestors(contextFor(callerContext, kind.entity), ancestors.map(idOf));
}

/** The kinds that a row may hold. */
export const treeOf = ({ kind }: ImportTarget): Kind[] => [kind, ...descendantsOf(kind)];

/** Whether none of the application's hooks or methods would see the rows. */
export function isPlain(target: ImportTarget): boolean {
  return treeOf(target).every((kind) =>
    target.callerContext.extensions.of(kind).every(({ hooks, methods }) => !hooks && !methods),
  );
}
