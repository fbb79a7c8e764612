import { asStored } from "../../../model/graph/as-stored.ts";
import type { Values } from "../../../model/graph/field.ts";
import { rowKindOf } from "../../../model/graph/kind.ts";
import { showEntity } from "../../../repository/access/shown-output.ts";
import { listsAtVersions } from "../../../repository/read/past/earlier-lists.ts";
import { entitiesAtVersions, type RowAtVersion } from "../../../repository/read/past/earlier-versions.ts";
import { wholeEntityReader } from "../../../repository/read/rows.ts";
import { type ImportRun, repositoryContextOf } from "../import-run.ts";
import { findValues, type LookUp } from "../look-ups/look-ups.ts";
import type { StoredCell } from "./compare.ts";

/** An entity that a row updates. `version` is the one that the row was exported from, or else the current one. */
export interface Updated extends RowAtVersion {
  readonly isVersioned: boolean;
}

/** Gives what an export wrote for a field or a look-up, and what it would write now. */
export type CellsOf = (name: string) => StoredCell;

interface Versions {
  readonly base: Values;
  readonly current: Values;
}

/** Values come through the caller's view and hooks, as an export's do. So a cell that was masked is seen to be unedited. */
export async function readStoredCells(
  run: ImportRun,
  rows: readonly Updated[],
  lookUps: readonly LookUp[],
): Promise<CellsOf[]> {
  const context = repositoryContextOf(run);
  const entityOf = wholeEntityReader(context, context.kind);
  const outdated = rows.filter(({ cells, version }) => version !== Number(cells.version));
  const earlier = new Map((await entitiesAtVersions(context, outdated)).map((base, at) => [outdated[at], base]));
  const entities = rows.map((row): Versions => {
    const current = entityOf(row.cells);
    return { current, base: earlier.get(row) ?? current };
  });
  const lookedUp = new Map<string, StoredCell[]>();
  for (const lookUp of rows.length > 0 ? lookUps : [])
    lookedUp.set(
      lookUp.name,
      await (lookUp.relation.link ? lists(run, lookUp, rows) : references(run, lookUp, entities)),
    );
  return entities.map((entity, at) => {
    const current = showEntity(run.kind, entity.current);
    const base = entity.base === entity.current ? current : showEntity(run.kind, entity.base);
    return (name) => lookedUp.get(name)?.[at] ?? { base: base[name], current: current[name] };
  });
}

async function references(run: ImportRun, lookUp: LookUp, entities: readonly Versions[]): Promise<StoredCell[]> {
  const { name } = lookUp.relation.field;
  const ids = entities.flatMap(({ base, current }) => [base[name] ?? [], current[name] ?? []].flat());
  const values = await findValues(run.callerContext, lookUp, ids);
  return entities.map(({ base, current }) => ({
    base: values.get(base[name]) ?? null,
    current: values.get(current[name]) ?? null,
  }));
}

async function lists(run: ImportRun, lookUp: LookUp, rows: readonly Updated[]): Promise<StoredCell[]> {
  const relation = asStored(lookUp.relation);
  const found = await listsAtVersions(repositoryContextOf(run), relation, rows);
  const ids = found.flatMap(({ now, before, unsettled }) => [...now, ...before, ...unsettled]);
  const values = await findValues(run.callerContext, lookUp, ids);
  const valuesOf = (members: readonly string[]): unknown[] => members.flatMap((id) => values.get(id) ?? []);
  // A link that is erased when it is deleted leaves no trace, so any member that is missing may have just been removed.
  const forgets = rowKindOf(relation).deletion === "hard";
  return found.map(({ now, before, unsettled }, at) => {
    const current = valuesOf(now);
    if (!rows[at]?.isVersioned) return { base: current, current };
    const isUnsettled = (member: unknown): boolean =>
      valuesOf(unsettled).includes(member) || (forgets && !current.includes(member));
    return { base: valuesOf(before), current, isUnsettled };
  });
}
