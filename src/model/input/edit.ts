import * as v from "valibot";
import type { Field, Values } from "../graph/field.ts";
import { fieldOf, isEditable, type Kind, type Relation } from "../graph/kind.ts";
import { invalidBody, joinPath } from "../problem.ts";
import { unknownNameMessage } from "../unknown-name.ts";
import { isRecord } from "../values/json.ts";
import { derive, derivedOnUpdate } from "./derive.ts";
import { asInput, fillDefaults, type Input, notWritableMessage, parseValues, requireValues } from "./field-values.ts";
import { IssueCollector } from "./issue-collector.ts";

/** A valid change to stored entities. */
export interface Edit {
  readonly values: Values;
  /** JSON Merge Patches for `jsonb` fields. Like increments, the database applies them to the stored value. */
  readonly patches?: Values;
  readonly increments?: Values;
  /** Fields that the input repeats but may not change: each must equal what is stored. */
  readonly unchanged?: Values;
  /** The version that the input was based on. */
  readonly version?: number | undefined;
  /** The lifecycle action that this is. */
  readonly action?: string;
}

const WHOLE = "Must be a whole number.";
const VERSION = v.nullish(v.pipe(v.number(WHOLE), v.safeInteger(WHOLE)));

/** Reads a JSON Merge Patch: absent fields stay, null clears, and objects merge into `jsonb` fields not `overwritten`. */
export function parsePatch(
  kind: Kind,
  input: Input,
  path: string,
  issues: IssueCollector,
  overwritten: readonly string[] = [],
): Edit {
  const members = Object.entries(input);
  const merges = ([name, value]: [string, unknown]): boolean => {
    const field = kind.fields.get(name);
    return field?.origin === "input" && field.type.name === "json" && isRecord(value) && !overwritten.includes(name);
  };
  const patches = members
    .filter(merges)
    .map(([name, patch]) => [name, issues.parse(fieldOf(kind, name).type.schema, patch, joinPath(path, name))]);
  const assigned = Object.fromEntries(members.filter((member) => !merges(member)));
  return { ...parseAssignment(kind, assigned, path, issues), patches: Object.fromEntries(patches) };
}

/** Reads the one patch of a write by filter. */
export function parseBulkPatch(kind: Kind, given: unknown, overwritten?: readonly string[]): Edit {
  return IssueCollector.gather((issues) => {
    const input = asInput(given, "", issues) ?? {};
    const { relations = [], own = [] } = Object.groupBy(Object.entries(input), ([name, value]) =>
      kind.relations.has(name) && value !== undefined ? "relations" : "own",
    );
    for (const [name] of relations) {
      const relation = kind.relations.get(name) as Relation;
      const byFilter = `Can't be written by filter. Change one ${kind.name} at a time.`;
      issues.add(name, isEditable(relation) ? byFilter : notWritableMessage(relation));
    }
    return parsePatch(kind, Object.fromEntries(own), "", issues, overwritten);
  });
}

/** Reads a whole entity. Absent fields go back to their defaults, except `kept` and those that a client can't set. */
export function parseReplacement(
  kind: Kind,
  input: Input,
  path: string,
  issues: IssueCollector,
  kept: readonly string[] = [],
): Edit {
  const edit = parseAssignment(kind, input, path, issues);
  const reset = [...kind.fields.values()].filter(
    (field) =>
      field.origin === "input" &&
      !field.hidden &&
      !field.readOnly &&
      !field.onUpdate &&
      field.rule !== "order" &&
      !kept.includes(field.name) &&
      field.name !== kind.lifecycle?.field,
  );
  requireValues(reset, fillDefaults(reset, edit.values), path, issues);
  return edit;
}

/** Reads new values for the fields that `input` names. Its lists are the caller's to read. */
export function parseAssignment(kind: Kind, input: Input, path: string, issues: IssueCollector): Edit {
  const permanent = ["id", "parentId", kind.lifecycle?.field ?? ""].filter((name) => kind.fields.has(name));
  const unchanged = permanent
    .filter((name) => input[name] !== undefined)
    .map((name) => [name, issues.parse(fieldOf(kind, name).schema, input[name], joinPath(path, name))]);
  const changeable = Object.fromEntries(Object.entries(input).filter(([name]) => !permanent.includes(name)));
  return {
    values: parseValues(kind, changeable, path, issues),
    unchanged: Object.fromEntries(unchanged),
    version: issues.parse(VERSION, input.version, joinPath(path, "version")) ?? undefined,
  };
}

export function incrementableFields(kind: Kind): Field[] {
  return [...kind.fields.values()].filter((field) => field.origin === "input" && field.type.numeric);
}

/** Reads amounts to add: `{ stock: -1 }`. */
export function parseIncrements(kind: Kind, input: unknown): Edit {
  const fields = incrementableFields(kind);
  const names = fields.filter((field) => !field.hidden).map((field) => field.name);
  const amounts = IssueCollector.gather((issues) =>
    Object.entries(asInput(input, "", issues) ?? {}).map(([name, amount]) => {
      const field = fields.find((candidate) => candidate.name === name);
      return [
        name,
        field
          ? issues.parse(field.type.schema, amount, name)
          : issues.add(name, unknownNameMessage("number field", name, names)),
      ];
    }),
  );
  if (amounts.length === 0) throw invalidBody("", `Must give an amount for one or more of: ${names.join(", ")}.`);
  return { values: {}, increments: Object.fromEntries(amounts) };
}

export function fieldsChangedBy({ values, patches, increments }: Edit): string[] {
  return Object.keys({ ...values, ...patches, ...increments });
}

/** What the kind's `$onUpdate` columns take in this write, whatever the edit says of them. */
export function valuesOnUpdate(kind: Kind): Values {
  return Object.fromEntries(
    [...kind.fields.values()].flatMap(({ name, onUpdate }) => (onUpdate ? [[name, onUpdate()]] : [])),
  );
}

/** The derived fields that follow from new values. `stored` supplies the other sources. */
export function derivedFrom(kind: Kind, values: Values, stored: Values = {}, path = ""): Values {
  const derivations = derivedOnUpdate(kind, Object.keys(values));
  return IssueCollector.gather((issues) => derive(kind, derivations, { ...stored, ...values }, path, issues));
}
