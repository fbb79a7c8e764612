import { chooseFilter, chooseRelations, chooseSort } from "../generate/filters.ts";
import { chooseCollection, chooseEntity } from "../generate/targets.ts";
import { find, requireScope } from "../model/access.ts";
import { halt } from "../model/call.ts";
import { KINDS } from "../model/kinds.ts";
import { nestedPathOf, present, presentHistory } from "../model/present.ts";
import { follow, hasLiveness, matching, orderOf } from "../model/query.ts";
import { isLive } from "../model/world.ts";
import { collectionPath, entityPath, filterQuery } from "./requests.ts";

/** In an expected answer, a value that the documentation leaves open. The ways must still agree on it. */
export const ANYTHING = "<anything>";

const chooseDeleted = ({ dice }) => dice.pick([undefined, undefined, undefined, "include", "include", "only"]);
const chooseInclude = (scene, kind) =>
  (scene.dice.chance(0.5) && chooseRelations(scene, kind, 2).names.join(".")) || undefined;

/** Mostly an entity that `deleted` lets through and that has changed. */
function chooseRead(scene, deleted) {
  const suits = (row) => hasLiveness(row, deleted) && (row.version > 1 || scene.dice.chance(0.4));
  const target = chooseEntity(scene, "read", suits);
  return target && { ...target, deleted };
}

function chooseList(scene) {
  const collection = chooseCollection(scene, "read");
  return { ...collection, ...chooseFilter(scene, collection.kind, 0.6), deleted: chooseDeleted(scene) };
}

function readOne(call, { kind, id, deleted }) {
  requireScope(call, kind, "read");
  const row = find(call, id, deleted);
  return hasLiveness(row, deleted) ? row : halt(call, "not_found", "missing");
}

function includeOf(call, { kind, include }) {
  const names = include?.split(".") ?? [];
  follow(call, kind, names);
  return names;
}

const get = (path, query) => ({ method: "GET", path, query });
const ok = (body) => ({ status: 200, body });

export const READS = {
  get: {
    weight: 4,
    generate(scene) {
      const step = chooseRead(scene, chooseDeleted(scene));
      return step && { ...step, include: chooseInclude(scene, step.kind) };
    },
    request: (step) => get(entityPath(step), { deleted: step.deleted, include: step.include }),
    apply(call, step) {
      const include = includeOf(call, step);
      return ok(present(call, readOne(call, step), include));
    },
    reaches: ["scope", "missing", "hidden"],
  },
  list: {
    weight: 7,
    generate(scene) {
      const step = chooseList(scene);
      const sort = scene.dice.chance(0.5) ? chooseSort(scene, step.kind) : undefined;
      return { ...step, sort, include: chooseInclude(scene, step.kind) };
    },
    request(step) {
      const { deleted, sort, include } = step;
      return get(collectionPath(step), { ...filterQuery(step), deleted, sort, include });
    },
    apply(call, step) {
      requireScope(call, step.kind, "read");
      const include = includeOf(call, step);
      const order = step.sort ? orderOf(call, step.kind, step.sort) : () => 0;
      const rows = matching(call, step).toSorted(order);
      return ok({ data: rows.map((row) => present(call, row, include)), next: null });
    },
    reaches: ["scope"],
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
      return ok({ ...present(call, then), ...(isOpen && { actions: ANYTHING }) });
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
