import { attempt, refuse } from "../model/call.ts";
import { chooseEntries, createAll } from "./create.ts";
import { collectionPath } from "./requests.ts";
import { chooseUpserts, upsertAll, upsertQuery } from "./upsert.ts";

/** An import goes on without a row that repeats a key, so what the earlier row makes is judged by itself too. */
function refusalsWithoutRepeats(call, rows) {
  const repeats = call.refusals.filter(({ reason }) => reason === "repeated key").map(({ path }) => path.split(".")[0]);
  if (repeats.length === 0) return [];
  const body = rows.body.filter((_, place) => !repeats.includes(String(place)));
  return attempt(call.before, call, (again) => upsertAll(again, { ...rows, body })).refusals ?? [];
}

function importRows(call, step) {
  // A file's `version` is ignored, like its stamps.
  const rows = { ...step, body: step.body.map(({ version: _version, ...row }) => row) };
  const outcomes = step.by ? upsertAll(call, rows) : createAll(call, rows).map(() => ({ created: true }));
  // Rows that are refused with different codes make a 422. Any of them is named by its place, with or without a field.
  const codes = [...call.refusals, ...refusalsWithoutRepeats(call, rows)].map(({ code }) => code);
  if (new Set(codes).size > 1) refuse(call, "invalid_body", "several faults");
  const created = outcomes.filter((outcome) => outcome.created).length;
  return { status: 200, body: { created, updated: outcomes.length - created } };
}

export const IMPORTS = {
  import: {
    weight: 4,
    isNeverBatched: true,
    generate: (scene) => (scene.dice.chance(0.5) ? chooseUpserts(scene, 3) : chooseEntries(scene, 3, 0.15)),
    request: (step) => ({
      method: "POST",
      path: `${collectionPath(step)}/import`,
      query: upsertQuery(step),
      lines: step.body,
    }),
    apply: importRows,
    reaches: ["scope", "invalid value", "duplicate", "frozen", "result out of sight"],
  },
};
