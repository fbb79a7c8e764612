import { type SQL, sql } from "drizzle-orm";
import type { Cells } from "../../../db/statement.ts";
import { fieldOf, type Relation } from "../../../model/graph/kind.ts";
import { type Edit, valuesOnUpdate } from "../../../model/input/edit.ts";
import type { Member } from "../../../model/input/list-members.ts";
import { POSITION } from "../../../model/rules/order/position.ts";
import { column, type TableSource } from "../../../query/sql/table-source.ts";
import { withheldFieldRules } from "../../access/field-rights.ts";
import { assertEntitiesVisible, refusalInList } from "../../access/write-access.ts";
import type { RepositoryContext } from "../../context.ts";
import { needsStoredRows } from "../changes/update.ts";
import { changesAny, computedOnUpdate, packValues, pathAmong, storeEach } from "../changes/update-each.ts";
import { atPath, onlyWhere, type Rule, refusalRules } from "../rules/rule.ts";
import { changeRules, permanentField, staleVersion } from "../rules/update-rules.ts";
import { saveChosenKeys } from "../statements/chosen-keys.ts";
import { computedValues, selectToLoad } from "../statements/load-rows.ts";
import { type Change, type ChangedEntity, storedEntity } from "../write-types.ts";

export interface ChildEdit extends Member {
  readonly edit: Edit;
}

export function needsStoredChildren(context: RepositoryContext, edits: readonly ChildEdit[]): boolean {
  const onUpdate = valuesOnUpdate(context.kind);
  return edits.some(({ edit }) => needsStoredRows(context, edit, onUpdate));
}

/** Updates each child that its edit changes. The others are not written, and so need no right and break no rule. */
export function updateChildren(context: RepositoryContext, relation: Relation, edits: readonly ChildEdit[]): Change {
  const { kind, view } = context;
  const onUpdate = valuesOnUpdate(kind);
  const named = edits.map(
    ({ key, path, edit }): ChangedEntity => ({
      kind,
      event: "Update",
      key,
      path,
      values: { ...edit.values },
      patches: edit.patches,
    }),
  );
  const { rows, assigned, beside } = packValues(context, named);
  const { source } = rows;
  const isChanged = changesAny(source, assigned);
  const forChanged = [...refusalRules(refusalInList(view, relation, "update")), ...changeRules(source, assigned)];
  const rules = [
    ...preconditions(source, edits),
    ...withheldFieldRules(source, assigned),
    ...forChanged.map((rule) => onlyWhere(isChanged, rule)),
  ];
  const asserted = rows.assertRules(
    rules.map((rule) => atPath(rule, pathAmong(named))),
    beside,
  );
  const checkFinalState = (): ReturnType<typeof assertEntitiesVisible> => assertEntitiesVisible(view, named);
  // Removals are stored first, and shift these rows. Whether an entry moves its row is judged before that.
  const position = kind.ordered ? assigned.get(fieldOf(kind, POSITION)) : undefined;
  if (!needsStoredChildren(context, edits)) {
    const slot = position && `_movers_${kind.prefix}${context.slotSuffix ?? ""}`;
    const moves = sql`${rows.chosen([])} and ${column(source, POSITION)} <> (select ${position} from ${beside})`;
    return {
      entities: named,
      waitsForDatabase: false,
      authorize: () => (slot ? [...asserted, saveChosenKeys(source, moves, slot)] : asserted),
      ...storeEach(context, named, onUpdate, slot),
    };
  }

  const entities: ChangedEntity[] = [];
  const keepChanged = (changed: readonly Cells[]): void => {
    const byKey = new Map(changed.map((row) => [row.id, row]));
    for (const { key, path, values, patches = {} } of named) {
      const row = byKey.get(key);
      if (!row) continue;
      const merged = computedValues(
        Object.keys(patches).map((name) => fieldOf(kind, name)),
        row,
        path,
      );
      const changes = { ...values, ...merged };
      if (position && changes[POSITION] === Number(row[POSITION])) delete changes[POSITION];
      entities.push({ ...storedEntity(kind, "Update", row, changes), path });
    }
  };
  const patched = [...assigned].filter(([{ name }]) => named.some(({ patches }) => patches && name in patches));
  const computed = new Map([...patched, ...computedOnUpdate(kind, onUpdate)]);
  return {
    entities,
    waitsForDatabase: true,
    authorize: () => [
      ...asserted,
      { step: selectToLoad(source, sql`${rows.chosen([])} and ${isChanged}`, computed, beside), read: keepChanged },
    ],
    ...storeEach(context, entities, onUpdate),
    checkFinalState,
  };
}

/** An entry's `version` and state must be those of its row. */
function preconditions(source: TableSource, edits: readonly ChildEdit[]): Rule[] {
  const { kind } = source;
  const differs = (name: string, expectedBy: (edit: Edit) => unknown, refuse: Rule["refuse"]): Rule[] => {
    const expected = edits.flatMap(({ key, edit }) =>
      expectedBy(edit) === undefined ? [] : [[key, expectedBy(edit)]],
    );
    const given: SQL = sql`${JSON.stringify(Object.fromEntries(expected))}::jsonb ->> ${column(source, "id")}::text`;
    return expected.length > 0
      ? [{ broken: sql`${given} <> ${column(source, fieldOf(kind, name).column)}::text`, refuse }]
      : [];
  };
  const state = kind.lifecycle?.field;
  return [
    ...differs(
      "version",
      ({ version }) => version,
      ({ version }) => staleVersion(kind, version),
    ),
    ...(state
      ? differs(
          state,
          ({ unchanged }) => unchanged?.[state],
          () => permanentField(kind, state),
        )
      : []),
  ];
}
