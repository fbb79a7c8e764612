import { chooseFilter, chooseRelations, chooseSelection, chooseSort } from "../generate/filters.ts";
import { chooseCollection, chooseEntity } from "../generate/targets.ts";
import { find, requireScope } from "../model/access.ts";
import { halt, note } from "../model/call.ts";
import { KIND_NAMES, KINDS } from "../model/kinds.ts";
import { actionsAsOf } from "../model/lifecycle.ts";
import { inOwnOrder } from "../model/order.ts";
import { nestedPathOf, present, presentHistory } from "../model/present.ts";
import { compare, follow, hasLiveness, matching, orderOf, predicateOf, relatives } from "../model/query.ts";
import { viewOf } from "../model/versions.ts";
import { isLive } from "../model/world.ts";
import { collectionPath, entityPath, filterQuery } from "./requests.ts";

/** In an expected answer, a value that the documentation leaves open. The ways must still agree on it. */
export const ANYTHING = "<anything>";

const chooseDeleted = ({ dice }) => dice.pick([undefined, undefined, undefined, "include", "include", "only"]);

/** Mostly an entity that `deleted` lets through and that has changed. */
function chooseRead(scene, deleted) {
  const suits = (row) => hasLiveness(row, deleted) && (row.version > 1 || scene.dice.chance(0.4));
  const target = chooseEntity(scene, "read", suits, KIND_NAMES);
  return target && { ...target, deleted };
}

function chooseList(scene, collection = chooseCollection(scene, "read")) {
  return { ...collection, ...chooseFilter(scene, collection.kind, 0.6), deleted: chooseDeleted(scene) };
}

function readOne(call, { kind, id, deleted }) {
  requireScope(call, kind, "read");
  const row = find(call, id, deleted);
  if (KINDS[kind].isSingle) note(call, "single");
  return hasLiveness(row, deleted) ? row : halt(call, "not_found", "missing");
}

/** Checks what the step selects, and gives the function that shows a row so. */
function presenterOf(call, { kind, include, shape = {}, counts }) {
  const names = include?.split(".") ?? [];
  const [relation] = follow(call, kind, names);
  if (counts) follow(call, kind, [counts]);
  const meets = relation && predicateOf(call, relation.target, shape.where ?? {});
  const order = relation && shape.sort ? orderOf(call, relation.target, shape.sort) : () => 0;
  return (row) =>
    present(call, row, names, {
      counts,
      limit: shape.limit,
      isFiltered: shape.where !== undefined,
      shape: (rows) => rows.filter(meets).toSorted(order),
    });
}

function selectionQuery({ include, shape, counts }) {
  const prefix = `include.${include?.split(".")[0]}`;
  const shaping = include &&
    shape && {
      [`${prefix}.filter`]: shape.where && JSON.stringify(shape.where),
      [`${prefix}.sort`]: shape.sort,
      [`${prefix}.limit`]: shape.limit && String(shape.limit),
    };
  return { include, counts, ...shaping };
}

/** Paths through a many-to-many relation, by the kind that is counted. */
const GROUPINGS = { task: "labels.name", label: "flagged.title", block: "parent.labels.name" };

/** A row counts once under each value that it leads to, and under null if there is none. */
function groupsOf(call, step) {
  const path = GROUPINGS[step.kind];
  const names = path.split(".");
  const relations = follow(call, step.kind, names.slice(0, -1));
  const values = matching(call, step).flatMap((row) => {
    const ends = relations.reduce((rows, relation) => rows.flatMap((one) => relatives(call, one, relation)), [row]);
    const distinct = [...new Set(ends.map((end) => end[names.at(-1)]))];
    if (distinct.length > 1) note(call, "counts a row in several groups");
    return distinct.length > 0 ? distinct : [null];
  });
  return [...Map.groupBy(values, (value) => value)]
    .sort(([a], [b]) => (a === null) - (b === null) || compare(a, b))
    .map(([value, { length }]) => ({ group: { [path]: value }, count: length }));
}

const get = (path, query) => ({ method: "GET", path, query });
const ok = (body) => ({ status: 200, body });

export const READS = {
  get: {
    weight: 4,
    generate(scene) {
      const step = chooseRead(scene, chooseDeleted(scene));
      return step && { ...step, ...chooseSelection(scene, step.kind) };
    },
    request: (step) => get(entityPath(step), { deleted: step.deleted, ...selectionQuery(step) }),
    apply(call, step) {
      const show = presenterOf(call, step);
      return ok(show(readOne(call, step)));
    },
    reaches: ["scope", "missing", "hidden", "single", "withholds a rollup"],
  },
  list: {
    weight: 7,
    generate(scene) {
      const step = chooseList(scene);
      const sort = scene.dice.chance(0.5) ? chooseSort(scene, step.kind) : undefined;
      return { ...step, sort, ...chooseSelection(scene, step.kind) };
    },
    request(step) {
      const { deleted, sort } = step;
      return get(collectionPath(step), { ...filterQuery(step), deleted, sort, ...selectionQuery(step) });
    },
    apply(call, step) {
      requireScope(call, step.kind, "read");
      const show = presenterOf(call, step);
      const order = step.sort ? orderOf(call, step.kind, step.sort) : () => 0;
      const rows = inOwnOrder(call.world, matching(call, step)).toSorted(order);
      return ok({ data: rows.map(show), next: null });
    },
    reaches: ["scope", "follows under", "follows over"],
  },
  /** The route of a relation that has none as an ancestor's. */
  related: {
    weight: 3,
    generate(scene) {
      const holder = chooseEntity(scene, "read", isLive, ["label", "task"]);
      const { names, kind } = holder
        ? chooseRelations(scene, holder.kind, 1, ({ link, isBackwards }) => link || isBackwards)
        : {};
      return holder && { kind, holder, name: names[0], ...chooseFilter(scene, kind, 0.4) };
    },
    request: (step) => get(`${entityPath(step.holder)}/${step.name}`, filterQuery(step)),
    apply(call, { holder, name, ...step }) {
      const [relation] = follow(call, holder.kind, [name]);
      if (relation.link) requireScope(call, holder.kind, "read");
      const rows = matching(call, step);
      const members = relatives(call, find(call, holder.id), relation);
      return ok({ data: members.filter((row) => rows.includes(row)).map((row) => present(call, row)), next: null });
    },
    reaches: ["scope", "missing", "hidden"],
  },
  count: {
    weight: 2,
    generate: chooseList,
    request: (step) => get(`${collectionPath(step)}/aggregate`, { ...filterQuery(step), deleted: step.deleted }),
    apply(call, step) {
      requireScope(call, step.kind, "read");
      return ok({ data: [{ group: {}, count: matching(call, step).length }], next: null });
    },
    reaches: ["scope"],
  },
  group: {
    weight: 3,
    generate: (scene) => chooseList(scene, { kind: scene.dice.pick(Object.keys(GROUPINGS)) }),
    request(step) {
      const { kind, deleted } = step;
      return get(`${collectionPath(step)}/aggregate`, { ...filterQuery(step), deleted, groupBy: GROUPINGS[kind] });
    },
    apply(call, step) {
      requireScope(call, step.kind, "read");
      return ok({ data: groupsOf(call, step), next: null });
    },
    reaches: ["scope", "counts a row in several groups"],
  },
  history: {
    weight: 3,
    generate: (scene) => chooseRead(scene, "include"),
    request: (step) => get(`${entityPath(step)}/history`),
    apply: (call, step) =>
      ok({ data: presentHistory(call, readOne(call, { ...step, deleted: "include" })), next: null }),
    reaches: ["hidden"],
  },
  /** As of the moment before the turn `asOf` began. */
  asOf: {
    weight: 4,
    generate(scene) {
      const step = chooseRead(scene, "include");
      return step && { ...step, deleted: chooseDeleted(scene), asOf: scene.dice.between(1, scene.turn) };
    },
    request: (step) => get(entityPath(step), { deleted: step.deleted, asOf: `<turn ${step.asOf}>` }),
    apply(call, step) {
      const { history, parentId } = readOne(call, { ...step, deleted: "include" });
      const then = history.findLast(({ turn }) => turn < step.asOf)?.row;
      if (!then || !hasLiveness(then, step.deleted)) halt(call, "not_found", "not at that time");
      // Whether it is frozen could be judged by its ancestors' states then, or now.
      const isOpen = parentId && KINDS[step.kind].lifecycle && isLive(then);
      const rollups = viewOf(call, step.kind).flatMap(({ isUnrecorded, shownAs }) =>
        isUnrecorded ? [[shownAs, undefined]] : [],
      );
      const shown = present(call, then);
      const actions = KINDS[step.kind].lifecycle && {
        actions: isOpen ? ANYTHING : actionsAsOf(call.world, then, step.asOf),
      };
      return ok({ ...shown, ...Object.fromEntries(rollups), ...actions });
    },
    reaches: ["hidden", "not at that time"],
  },
  entity: {
    weight: 3,
    generate: (scene) => chooseRead(scene, chooseDeleted(scene)),
    request: ({ id, deleted }) => get(`/entities/${id}`, { deleted }),
    apply(call, step) {
      const row = readOne(call, step);
      return ok({
        kind: row.kind,
        path: `/api/${call.version}${nestedPathOf(call.world, row)}`,
        data: present(call, row),
      });
    },
    reaches: ["hidden"],
  },
};
