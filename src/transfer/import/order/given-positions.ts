import { sql } from "drizzle-orm";
import { asStored } from "../../../model/graph/as-stored.ts";
import { positionFieldOf } from "../../../model/rules/order/position.ts";
import { decodeId, type Key } from "../../../model/storage/id.ts";
import { quoteName } from "../../../model/storage/sql-names.ts";
import { keysParameter } from "../../../query/sql/table-source.ts";
import { arrangeRows } from "../../../repository/write/lists/arrange-lists.ts";
import type { ImportEntry, ImportRun } from "../import-run.ts";

// A file is stored in chunks, and a position may lie past the end of its list until later chunks are there. So the rows
// that give a position are put in that order once more at the end.

export function positionIn({ kind }: ImportRun, { members }: ImportEntry): number | undefined {
  const field = positionFieldOf(kind);
  const given = field && members[field.name];
  return given == null ? undefined : Number(field?.conversion ? field.conversion.store(given) : given);
}

export function notePosition(run: ImportRun, entry: ImportEntry, id: unknown, isWritten: boolean): void {
  const position = positionIn(run, entry);
  const key = position === undefined ? undefined : decodeId(run.kind.prefix, id);
  if (position !== undefined && key !== undefined) run.positions.set(key, { position, isWritten });
}

/** Leaves alone each list in which the import placed no row. */
export async function arrangeByGivenPositions({ kind, positions, callerContext }: ImportRun): Promise<void> {
  const sorted = [...positions].sort(([, one], [, other]) => one.position - other.position);
  const written = sorted.flatMap(([key, { isWritten }]): Key[] => (isWritten ? [key] : []));
  if (written.length === 0 || sorted.length < 2) return;
  const parentOf = sql`(
    select parent_id from ${sql.raw(quoteName(kind.table))}
    where tenant_id = ${callerContext.view.tenant} and id = (select given.key))`;
  const keys = sql`
    select key from unnest(${keysParameter(sorted.map(([key]) => key))}) with ordinality as given (key, place)
    where (${parentOf} in (select ${parentOf} from unnest(${keysParameter(written)}) as given (key))) is true
    order by place`;
  await callerContext.session.write([arrangeRows(asStored(kind), keys)]);
}
