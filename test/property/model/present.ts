import { isDeepStrictEqual } from "node:util";
import { note } from "./call.ts";
import { NAME } from "./input.ts";
import { KINDS, listsOf, pluralOf, relationsOf } from "./kinds.ts";
import { actionsOf } from "./lifecycle.ts";
import { relatives } from "./query.ts";
import { shownValue, viewOf } from "./versions.ts";
import { ancestorsOf, isLive } from "./world.ts";

/** Stands for every instant. */
export const TIME = "<time>";

/** An entity as the call's version shows it. `include` is a path of relations, and `shape` shapes its first list. */
export function present(
  call,
  row,
  [include, ...further] = [],
  { counts, shape = (rows) => rows, limit, isFiltered } = {},
) {
  const { id, kind, parentId, version, createdBy, updatedBy, deletedBy } = row;
  // The application's own route doesn't send a hidden field either.
  const sent = viewOf(call, kind).filter(({ hidden }) => !hidden);
  if (kind === "label" && row.load > 0 && !sent.some(({ name }) => name === "load")) note(call, "withholds a rollup");
  const shown = {
    id,
    ...(parentId && { parentId }),
    ...Object.fromEntries(sent.map((field) => [field.shownAs, shownValue(field, row[field.name])])),
    ...{ version, createdAt: TIME, createdBy, updatedAt: TIME, updatedBy },
    ...(!isLive(row) && { deletedAt: TIME, deletedBy }),
    ...(KINDS[kind].lifecycle && { actions: actionsOf(call.world, row) }),
    ...(counts && { counts: { [counts]: relatives(call, row, relationsOf(kind)[counts]).length } }),
  };
  if (!include) return shown;
  const relation = relationsOf(kind)[include];
  const all = shape(relatives(call, row, relation));
  const included = all.slice(0, limit).map((other) => present(call, other, further));
  return {
    ...shown,
    [include]: relation.many ? included : (included[0] ?? null),
    ...((isFiltered || all.length > limit) && { truncated: [include] }),
  };
}

/** A written entity, with the lists that its `body` gave as they are now. */
export function presentWritten(call, id, body = {}) {
  const row = call.world.get(id);
  const lists = listsOf(row.kind)
    .filter(([name]) => name in body)
    .map(([name, relation]) => {
      const entries = relation.link ? [] : Object.values(body[name]).flat();
      const entryOf = (member) => entries.find((entry) => [entry.id, entry[NAME]].includes(member.id));
      return [name, relatives(call, row, relation).map((member) => presentWritten(call, member.id, entryOf(member)))];
    });
  return { ...present(call, row), ...Object.fromEntries(lists) };
}

export function presentHistory(call, { kind, history }) {
  return history.map(({ action, row }, at) => {
    const changes = viewOf(call, kind)
      .filter(({ isUnrecorded }) => !isUnrecorded)
      .flatMap((field) => {
        const [from, to] = [history[at - 1]?.row, row].map((one) => shownValue(field, one?.[field.name] ?? null));
        return isDeepStrictEqual(from, to) ? [] : [[field.shownAs, { from, to }]];
      });
    return { version: row.version, action, at: TIME, by: row.updatedBy, changes: Object.fromEntries(changes) };
  });
}

const segmentOf = ({ kind, id }) => (KINDS[kind].isSingle ? kind : `${pluralOf(kind)}/${id}`);

export const nestedPathOf = (world, row) => ["/work", ...[...ancestorsOf(world, row), row].map(segmentOf)].join("/");
