import { KINDS, SINGLE_ID } from "./kinds.ts";
import { rollUp, ruledValues } from "./rules.ts";

// A world is the rows of one tenant, by id, in creation order. A row holds its fields beside `id`, `kind`, `parentId`,
// `version`, the stamps' actors and its `history`. While deleted, `deletedWith` is the id of the entity whose delete
// took it. Rows are never changed in place, so copying the map is enough to undo a write.

export const isLive = (row) => row !== undefined && row.deletedWith === undefined;

export const rowsOf = (world, kind) => [...world.values()].filter((row) => row.kind === kind);

/** Root first. */
export function ancestorsOf(world, row) {
  const parent = world.get(row.parentId);
  return parent ? [...ancestorsOf(world, parent), parent] : [];
}

export function descendantsOf(world, { id }) {
  const children = [...world.values()].filter(({ parentId }) => parentId === id);
  return children.flatMap((child) => [child, ...descendantsOf(world, child)]);
}

/** Stores the next version of a row, with its entry in history. */
export function store({ world, caller, turn, written }, action, values) {
  const previous = world.get(values.id);
  const { history = [], ...row } = { createdBy: caller, ...previous, ...values, updatedBy: caller };
  Object.assign(row, { version: history.length + 1 }, ruledValues(world, previous, row));
  world.set(row.id, { ...row, history: [...history, { action, turn, row }] });
  written.add(row.id);
  rollUp(world);
  return world.get(row.id);
}

/** A new tenant has its single kind, with the defaults. */
export function newWorld() {
  const call = { world: new Map(), caller: "system", turn: -1, written: new Set() };
  store(call, "create", { id: SINGLE_ID, kind: "calendar", name: null, days: KINDS.calendar.fields.days.default });
  return call.world;
}

export const fieldValuesOf = (row) =>
  Object.fromEntries(Object.keys(KINDS[row.kind].fields).map((name) => [name, row[name]]));
