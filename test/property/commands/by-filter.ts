import { someChanges } from "../generate/bodies.ts";
import { chooseFilter } from "../generate/filters.ts";
import { chooseCollection } from "../generate/targets.ts";
import { requireScope } from "../model/access.ts";
import { attempt, refuse } from "../model/call.ts";
import { remove } from "../model/deletion.ts";
import { checkFinalState } from "../model/final-state.ts";
import { readValues } from "../model/input.ts";
import { settlePositions } from "../model/order.ts";
import { matching, TEXT_OPERATORS } from "../model/query.ts";
import { requireMatch, update } from "../model/update.ts";
import { collectionPath, filterQuery } from "./requests.ts";

/** Mostly a filter that matches something. */
function chooseMatches(scene) {
  const collection = chooseCollection(scene, "write");
  const candidates = scene.dice.times(3, 3, () => ({ ...collection, ...chooseFilter(scene, collection.kind, 0.97) }));
  const countOf = (step) => attempt(scene.world, scene, (call) => matching(call, step).length).answer;
  const step = candidates.find((one) => countOf(one) !== 0) ?? candidates[0];
  return { ...step, ifMatch: scene.dice.chance(0.02) ? 1 : undefined };
}

const hasBlank = (part) =>
  typeof part === "object" &&
  Object.entries(part).some(([name, member]) => (name in TEXT_OPERATORS ? member === "" : hasBlank(member)));

function matchesOf(call, step) {
  requireScope(call, step.kind, "write");
  requireMatch(call, undefined, step.ifMatch);
  if (!step.where && (step.q ?? step.search) === undefined) refuse(call, "invalid_query", "no condition");
  if ((step.q ?? step.search) === "" || hasBlank(step.where)) refuse(call, "invalid_query", "blank condition");
  return matching(call, step);
}

const request = (method) => (step) => {
  const { body, ifMatch } = step;
  return { method, path: collectionPath(step), query: filterQuery(step), body, ifMatch };
};

export const WRITES_BY_FILTER = {
  patchByFilter: {
    weight: 6,
    generate(scene) {
      const step = chooseMatches(scene);
      return { ...step, body: someChanges(scene, step.kind) };
    },
    request: request("PATCH"),
    apply(call, step) {
      const { kind, body } = step;
      readValues(call, kind, body, "", {});
      const rows = matchesOf(call, step);
      for (const row of rows) update(call, row, readValues(call, kind, body, "", row), body);
      checkFinalState(call);
      return { status: 200, body: { count: rows.length } };
    },
    reaches: [
      "scope",
      "no condition",
      "blank condition",
      "duplicate",
      "frozen",
      "not editable",
      "result out of sight",
      "circle",
    ],
  },
  deleteByFilter: {
    weight: 4,
    generate: chooseMatches,
    request: request("DELETE"),
    apply(call, step) {
      const rows = matchesOf(call, step);
      for (const row of rows) remove(call, row, rows);
      settlePositions(call);
      return { status: 200, body: { count: rows.length } };
    },
    reaches: ["no condition", "blank condition", "If-Match", "frozen", "not deletable", "still referenced"],
  },
};
