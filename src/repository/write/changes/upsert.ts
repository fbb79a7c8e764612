import { type SQL, sql } from "drizzle-orm";
import type { Cells } from "../../../db/statement.ts";
import type { Field, Values } from "../../../model/graph/field.ts";
import { descendantsOf, isEditable, type Kind } from "../../../model/graph/kind.ts";
import { completeValues, type Draft, flattenDrafts, parseDrafts } from "../../../model/input/draft.ts";
import { parseAssignment, valuesOnUpdate } from "../../../model/input/edit.ts";
import { type InputEntry, ParseState } from "../../../model/input/field-values.ts";
import { IssueCollector } from "../../../model/input/issue-collector.ts";
import { type ListEdit, parseLists } from "../../../model/input/tree.ts";
import { joinPath, Problem } from "../../../model/problem.ts";
import { constraintName } from "../../../model/storage/sql-names.ts";
import { matchValues } from "../../../query/conditions/match-by-key.ts";
import { decodeRow } from "../../../query/selection.ts";
import { matchSql } from "../../../query/sql/condition.ts";
import { column, keysParameter, sourceFor, table } from "../../../query/sql/table-source.ts";
import { namedParent } from "../../ancestors.ts";
import type { RepositoryContext } from "../../context.ts";
import { hasHooksFor, presentEntity } from "../../extensions/run-hooks.ts";
import { explainValues } from "../errors/choose-problem.ts";
import { editLists } from "../lists/edit-lists.ts";
import { permanentField, staleVersion } from "../rules/update-rules.ts";
import { NOTHING_CHOSEN } from "../statements/chosen-keys.ts";
import { loadRows } from "../statements/load-rows.ts";
import type { StepQueue } from "../step-queue.ts";
import { type Target, targetRows } from "../target.ts";
import { type Attempt, type Change, type ChangedEntity, storedEntity, type Write } from "../write-types.ts";
import { create, createEntities, needsOfDrafts, parentsOf, requireRightToCreate } from "./create.ts";
import { givenKeysOf } from "./given-ids.ts";
import { parentsFirst, withNewTargets } from "./new-targets.ts";
import { update } from "./update.ts";
import { authorizeEach, computedOnUpdate, storeEach } from "./update-each.ts";
import { parseUpsertEntries, type UpsertEntry, uniqueFields, uniqueValueKey } from "./upsert-entries.ts";

export interface Upserted<Row = Values> {
  created: boolean;
  data: Row;
}

type Upsert = Write<Upserted[]>;

/** Updates the given fields of the entity that has each entry's unique values, or creates it. */
export function upsert(context: RepositoryContext, by: unknown, entries: readonly InputEntry[]): Upsert {
  const { kind, ancestors } = context;
  const fields = uniqueFields(kind, by);
  const keyed = parseUpsertEntries(context, fields, entries);
  const keys = keyed.flatMap(({ key }) => (key ? [key] : []));
  const target = { match: matchValues(kind, fields, keys, ancestors) };
  const constraint = constraintName(kind.prefix, "unique", ...fields.map((field) => field.name));
  return {
    context,
    locks: [],
    isInteractive: true,
    answeredKinds: [kind, ...descendantsOf(kind)],
    begin: (queue) => lookUpThenWrite(context, target, fields, keyed, queue),
    explain: explainValues,
    // Another writer created it after this one looked.
    isRace: (postgresError) => postgresError.constraint === constraint,
    // An entry that is sought by its id is never created, which takes a look at the database to say.
    ...(keyed.length === 1 &&
      !(fields[0]?.name === "id" && keys.length > 0) &&
      upsertInOneBatch(context, target, keyed[0] as UpsertEntry)),
  };
}

/** Reads which of the entries exist. Those are updated, and the others created. */
async function lookUpThenWrite(
  outer: RepositoryContext,
  target: Target,
  fields: readonly Field[],
  keyed: readonly UpsertEntry[],
  queue: StepQueue,
): Promise<Attempt<Upserted[]>> {
  const { kind } = outer;
  const onUpdate = valuesOnUpdate(kind);
  const rows = targetRows(outer, target);
  const found = new Map<string, Cells>();
  const add = (row: Cells): unknown =>
    found.set(uniqueValueKey(fields, Object.values(decodeRow({ fields }, row))), row);
  queue.add([...rows.lock, loadRows(rows.source, rows.chosen([]), add, computedOnUpdate(kind, onUpdate))]);
  await queue.send();

  const state = new ParseState();
  const { issues } = state;
  const lists: ListEdit[] = [];
  const existing = new Map<UpsertEntry, ChangedEntity>();
  const fresh: InputEntry[] = [];
  for (const entry of keyed) {
    const row = entry.key && found.get(uniqueValueKey(fields, entry.key));
    if (row) {
      existing.set(entry, parseUpdate(kind, entry, row, issues));
      lists.push(...parseLists({ kind, key: String(row.id) }, entry.input, entry.path, {}, state));
    } else if (entry.key && fields[0]?.name === "id")
      issues.add(joinPath(entry.path, "id"), `There is no such ${kind.name}.`);
    else fresh.push([entry.path, entry.input]);
  }
  const drafts = parseDrafts(kind, fresh, namedParent(outer), state);
  const entities = [...existing.values()];
  const edited = entities.map(({ path, values }) => ({ kind, path, values }));
  const context = withNewTargets(outer, { drafts, updates: edited, lists });
  const updates: Change = {
    entities,
    waitsForDatabase: hasHooksFor(context, "before", entities),
    authorize: () => authorizeEach(context, entities),
    ...storeEach(context, entities, onUpdate),
  };
  requireRightToCreate(context, drafts);
  const editing = editLists(context, lists);
  queue.lock([
    ...editing.locks,
    ...(drafts.length > 0 ? [...parentsOf(context, drafts), ...needsOfDrafts(context, drafts).locks] : []),
  ]);
  const { changes, listsOf } = editing.begin();
  const creation = createEntities(context, drafts, { checksIdsIf: isNoRace(context, target, drafts) });

  const answer = (): Upserted[] => {
    const created = creation.tops.values();
    return keyed.map((entry) => {
      const updated = existing.get(entry);
      if (updated)
        return { created: false, data: Object.assign(presentEntity(context, updated), listsOf(updated.key)) };
      return { created: true, data: presentEntity(context, created.next().value as ChangedEntity) };
    });
  };
  return {
    changes: parentsFirst(context, [updates, ...changes, ...(drafts.length > 0 ? creation.changes : [])]),
    answer,
  };
}

/**
 * Another upsert of the same entry, with the same id, may have created the entity after this one looked. That is no
 * duplicate: the insert fails on the primary key, and the next attempt finds the entity and updates it.
 */
function isNoRace({ view }: RepositoryContext, { match }: Target, drafts: readonly Draft[]): SQL {
  const keys = givenKeysOf(drafts);
  if (keys.length === 0) return sql`true`;
  const source = sourceFor(match, view);
  return sql`not exists (
    select from ${table(source)}
    where ${matchSql(source, match)} and ${column(source, "id")} = any(${keysParameter(keys)}))`;
}

function parseUpdate(kind: Kind, { path, input }: UpsertEntry, row: Cells, issues: IssueCollector): ChangedEntity {
  const { values, unchanged = {}, version } = parseAssignment(kind, input, path, issues);
  const current = decodeRow({ fields: [...kind.fields.values()] }, row);
  if (version !== undefined && version !== current.version) throw staleVersion(kind, current.version, path);
  for (const [name, value] of Object.entries(unchanged)) {
    if (value === undefined || value === current[name]) continue;
    for (const issue of permanentField(kind, name, path).errors) issues.add(issue.path, issue.message);
  }
  return { ...storedEntity(kind, "Update", row, values), path };
}

/** One input that is valid either way, and needs no code run, can go as an update and a create of which one finds no work. */
function upsertInOneBatch(
  context: RepositoryContext,
  target: Target,
  { path, input }: UpsertEntry,
): Partial<Upsert> | undefined {
  const { kind } = context;
  const hasLists = [...kind.relations.values()].some((one) => isEditable(one) && input[one.name] !== undefined);
  if (path !== "" || hasLists) return undefined;
  try {
    const edit = IssueCollector.gather((issues) => parseAssignment(kind, input, path, issues));
    const drafts = parseDrafts(kind, [[path, input]], namedParent(context));
    const [updating, creating] = [update(context, target, edit, "rows"), create(context, drafts)];
    if (updating.isInteractive || creating.isInteractive) return undefined;
    const begin = async (queue: StepQueue): Promise<Attempt<Upserted[]>> => {
      const { changes, answer } = await updating.begin(queue);
      const creation = createEntities(creating.context, drafts, {
        provided: NOTHING_CHOSEN,
        checksIdsIf: sql`${NOTHING_CHOSEN} and ${isNoRace(context, target, drafts)}`,
      });
      const created = (): Upserted[] =>
        creation.tops.map((top) => ({ created: true, data: presentEntity(context, top) }));
      const updated = (): Upserted[] => answer().rows.map((data) => ({ created: false, data }));
      return {
        changes: [...changes, ...creation.changes],
        answer: () => (creation.tops[0]?.latest ? created() : updated()),
      };
    };
    // A trial on copies. What only a create would lack must not refuse an update.
    completeValues(flattenDrafts(drafts).map((draft) => ({ ...draft, values: { ...draft.values } })));
    return { locks: creating.locks, isInteractive: false, answeredKinds: creating.answeredKinds, begin };
  } catch (error) {
    // It may still be valid as one of the two, which only a look at the database can tell.
    if (error instanceof Problem) return undefined;
    throw error;
  }
}
