import { isDeepStrictEqual } from "node:util";
import { attempt, pathTo, refuse } from "../model/call.ts";
import { NAME } from "../model/input.ts";
import { childKindsOf, KINDS, pluralOf } from "../model/kinds.ts";
import { byPosition, settlePositions } from "../model/order.ts";
import { fieldShownAs, shownValue } from "../model/versions.ts";
import { chooseEntries, createAll } from "./create.ts";
import { collectionPath } from "./requests.ts";
import { chooseUpserts, upsertAll, upsertQuery } from "./upsert.ts";

/** Whether the row would change nothing. Unlike an upsert, an import refuses to pass over another number. */
function isUnchanged(call, stored, row, at) {
  const differing = Object.entries(row).filter(([name, value]) => {
    const field = fieldShownAs(call, stored.kind, name);
    if (!field) return name === "parentId" ? value !== stored.parentId : ![NAME, "id"].includes(name);
    if (field.isSequence && value !== stored[name])
      refuse(call, "invalid_body", "permanent field", { path: pathTo(at, name) });
    const given = field.transform && value !== null ? field.transform(value) : value;
    return !field.readOnly && !field.derive && !isDeepStrictEqual(given, shownValue(field, stored[field.name]));
  });
  return differing.every(([, value]) => value === undefined);
}

function upsertRows(call, rows, unchanged = []) {
  return upsertAll(call, rows, (stored, row, at) => isUnchanged(call, stored, row, at) && unchanged.push(row) > 0);
}

const DEPENDS_ON_OTHER_ROWS = [
  "duplicate",
  "duplicate under a condition",
  "overlap",
  "ends before it starts",
  "circle",
];

/** An import goes on without the rows that it refuses, so the others may then be refused for what those would have done. */
function refusalsOfTheRest(call, rows) {
  if (!rows.by || call.refusals.length === 0) return [];
  const subsets = Array.from({ length: 2 ** rows.body.length - 2 }, (_, bits) =>
    rows.body.filter((_row, at) => (bits + 1) & (1 << at)),
  );
  const refusals = subsets.flatMap(
    (body) => attempt(call.before, call, (again) => upsertRows(again, { ...rows, body })).refusals ?? [],
  );
  const isNew = ({ reason }) =>
    DEPENDS_ON_OTHER_ROWS.includes(reason) || !call.refusals.some((known) => known.reason === reason);
  return refusals.filter(isNew).map(({ path: _path, ...refusal }) => refusal);
}

/** The members of a row, and of its children, whose values are not stored. */
function ignoredIn(call, kind, row) {
  return Object.entries(row).flatMap(([name, value]) => {
    const child = childKindsOf(kind).find((one) => pluralOf(one) === name);
    if (child) return value.flatMap((member) => ignoredIn(call, child, member)).map((path) => `${name}.${path}`);
    const field = fieldShownAs(call, kind, name);
    return !field?.isSequence && (field?.readOnly || field?.derive) ? name : [];
  });
}

/** At the end, the rows that give a position trade places to be in that order. */
function orderAsInFile(call, { body }, outcomes) {
  const placed = body.flatMap(({ position }, at) => (position ? { position, id: outcomes[at].data.id } : []));
  call.wholeLists.push(placed.sort(byPosition).map(({ id }) => id));
  settlePositions(call);
}

function importRows(call, rows) {
  const unchanged = [];
  const outcomes = rows.by ? upsertRows(call, rows, unchanged) : createAll(call, rows).map(() => ({ created: true }));
  if (rows.by && KINDS[rows.kind].isOrdered && call.refusals.length === 0) orderAsInFile(call, rows, outcomes);
  // Rows that are refused with different codes make a 422. Any of them is named by its place, with or without a field.
  call.refusals.push(...refusalsOfTheRest(call, rows));
  const codes = call.refusals.map(({ code }) => code);
  if (new Set(codes).size > 1) refuse(call, "invalid_body", "several faults");
  const created = outcomes.filter((outcome) => outcome.created).length;
  const ignored = [...new Set(rows.body.flatMap((row) => ignoredIn(call, rows.kind, row)))];
  const counts = { created, updated: outcomes.length - created - unchanged.length, unchanged: unchanged.length };
  return { status: 200, body: { ...counts, ...(ignored.length > 0 && { ignored }) } };
}

export const IMPORTS = {
  import: {
    weight: 4,
    isNeverBatched: true,
    generate(scene) {
      const step = scene.dice.chance(0.5) ? chooseUpserts(scene, 3) : chooseEntries(scene, 3, 0.15);
      // Rows with versions are the subject of files.test.ts.
      return step && { ...step, body: step.body.map(({ version: _version, ...row }) => row) };
    },
    request: (step) => ({
      method: "POST",
      path: `${collectionPath(step)}/import`,
      query: upsertQuery(step),
      lines: step.body,
    }),
    apply: importRows,
    reaches: [
      "scope",
      "invalid value",
      "duplicate",
      "frozen",
      "result out of sight",
      "shifts a member",
      "rolls up across a reference",
    ],
  },
};
