import type { ImportError } from "../transfer/import/import-types.ts";

/** The error, if there is one, which says that a row has the id of an existing entity and so can update it. */
export function findExistingId<Found extends Partial<ImportError>>(errors: readonly Found[]): Found | undefined {
  return errors.find(({ choices }) => choices?.some(({ parameters }) => parameters.upsert === "id"));
}
