import { type SQL, sql } from "drizzle-orm";
import type { Cells } from "../../../db/statement.ts";
import type { Values } from "../../../model/graph/field.ts";
import { arrayLiteral } from "../../../model/values/array.ts";
import { acceptingOldValues } from "../../../model/values/old-values.ts";
import { wholeSelection } from "../../../query/selection.ts";
import { keysParameter } from "../../../query/sql/table-source.ts";
import type { RepositoryContext } from "../../context.ts";
import { entityReader } from "../rows.ts";

/** An entity's row, and the version of it that is wanted. */
export interface RowAtVersion {
  readonly cells: Cells;
  readonly version: number;
}

/** The entities as they were at those versions: today's rows, with every later change undone. The caller has read the rows. */
export async function entitiesAtVersions(context: RepositoryContext, rows: readonly RowAtVersion[]): Promise<Values[]> {
  if (rows.length === 0) return [];
  const { kind, view, session } = context;
  const whole = wholeSelection(kind);
  const fields = whole.fields.map((field) => ({ ...field, type: acceptingOldValues(field.type) }));
  const [undone = []] = await session.read([
    sql`
      select hstore_to_json(kindred.values_before(
        ${view.tenant}, ${kind.prefix}, key, version + 1, ${arrayLiteral(fields.map(({ column }) => column))}::text[])) as cells
      from unnest(${keysParameter(rows.map(({ cells }) => String(cells.id)))}, ${versionsParameter(rows)})
        with ordinality as wanted (key, version, place)
      order by place`,
  ]);
  const entityOf = entityReader(context, { ...whole, fields });
  return rows.map(({ cells }, at) => entityOf({ ...cells, ...JSON.parse(undone[at]?.cells ?? "{}") }));
}

export function versionsParameter(rows: readonly RowAtVersion[]): SQL {
  return sql`${arrayLiteral(rows.map(({ version }) => String(version)))}::integer[]`;
}
