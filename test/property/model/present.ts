import { isDeepStrictEqual } from "node:util";
import { childKindsOf, KINDS, pluralOf, relationsOf } from "./kinds.ts";
import { actionsOf } from "./lifecycle.ts";
import { relatives } from "./query.ts";
import { shownValue, viewOf } from "./versions.ts";
import { ancestorsOf, isLive, rowsOf } from "./world.ts";

/** Stands for every instant. */
export const TIME = "<time>";

/** An entity as the call's version shows it. `include` is a path of relations, as a list of names. */
export function present(call, row, [include, ...further] = []) {
  const { id, kind, parentId, version, createdBy, updatedBy, deletedBy } = row;
  const shown = {
    id,
    ...(parentId && { parentId }),
    ...Object.fromEntries(viewOf(call, kind).map((field) => [field.shownAs, shownValue(field, row[field.name])])),
    ...{ version, createdAt: TIME, createdBy, updatedAt: TIME, updatedBy },
    ...(!isLive(row) && { deletedAt: TIME, deletedBy }),
    ...(KINDS[kind].lifecycle && { actions: actionsOf(call.world, row) }),
  };
  if (!include) return shown;
  const relation = relationsOf(kind)[include];
  const included = relatives(call, row, relation).map((other) => present(call, other, further));
  return { ...shown, [include]: relation.many ? included : (included[0] ?? null) };
}

/** A written entity, with the lists of children that its `body` gave. */
export function presentWritten(call, id, body = {}) {
  const row = call.world.get(id);
  const lists = childKindsOf(row.kind)
    .filter((kind) => pluralOf(kind) in body)
    .map((kind) => {
      const children = rowsOf(call.world, kind).filter(({ parentId }) => parentId === id);
      return [pluralOf(kind), children.map((child, at) => presentWritten(call, child.id, body[pluralOf(kind)][at]))];
    });
  return { ...present(call, row), ...Object.fromEntries(lists) };
}

export function presentHistory(call, { kind, history }) {
  return history.map(({ action, row }, at) => {
    const changes = viewOf(call, kind).flatMap((field) => {
      const [from, to] = [history[at - 1]?.row, row].map((one) => shownValue(field, one?.[field.name] ?? null));
      return isDeepStrictEqual(from, to) ? [] : [[field.shownAs, { from, to }]];
    });
    return { version: row.version, action, at: TIME, by: row.updatedBy, changes: Object.fromEntries(changes) };
  });
}

export const nestedPathOf = (world, row) =>
  ["/work", ...[...ancestorsOf(world, row), row].map(({ kind, id }) => `${pluralOf(kind)}/${id}`)].join("/");
