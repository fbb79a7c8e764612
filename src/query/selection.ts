import { asStored } from "../model/graph/as-stored.ts";
import type { Values } from "../model/graph/field.ts";
import { isToMany, type Kind, type Relation } from "../model/graph/kind.ts";
import { LIMITS } from "../model/limits.ts";
import { memoize } from "../model/memoize.ts";
import { invalidQuery, joinPath } from "../model/problem.ts";
import { unknownNameMessage } from "../model/unknown-name.ts";
import { splitPath } from "./field-path.ts";
import type { Include, Selection } from "./plan.ts";

/** What a query asks to be shown. Names may be dotted: `items.quantity`. */
export interface SelectionRequest {
  /** Nothing for all. */
  readonly fields: readonly string[] | undefined;
  readonly include: readonly string[];
  readonly counts: readonly string[];
  /** Plans which of a relation's members are included. `path` leads to the relation, and ends with its name. */
  shapeOf(relation: Relation, path: string): Pick<Include, "condition" | "sort" | "limit">;
}

/** Every field, and nothing more. */
export const wholeSelection = memoize(
  (kind: Kind): Selection => ({ kind, shown: undefined, fields: [...kind.fields.values()], includes: [], counts: [] }),
);

export function planSelection(kind: Kind, request: SelectionRequest): Selection {
  for (const name of ["include", "counts"] as const)
    if (request[name].length > LIMITS.includes) throw invalidQuery(name, `Must name at most ${LIMITS.includes} paths.`);
  if (request.include.some((path) => path.split(".").length > LIMITS.includeDepth))
    throw invalidQuery("include", `May go at most ${LIMITS.includeDepth} levels deep.`);
  return select(kind, request, "");
}

function select(kind: Kind, request: SelectionRequest, at: string): Selection {
  const includes = [...new Set(request.include.map((path) => splitPath(path)[0]))].map((name) =>
    planInclude(kind, name, request, joinPath(at, name)),
  );
  const isIncluded = (name: string): boolean => includes.some(({ relation }) => splitPath(name)[0] === relation.name);
  const ownCounts = new Set(request.counts.filter((name) => !name.includes(".") || !isIncluded(name)));
  const whole = {
    ...wholeSelection(asStored(kind)),
    includes,
    counts: [...ownCounts].map((name) => planCount(kind, name)),
  };
  if (!request.fields) return whole;

  const own = request.fields.filter((name) => !isIncluded(name));
  const shown = ["id", ...own.map((name) => storedMemberName(kind, name, includes))];
  const needed = shown.includes("actions") ? [...shown, kind.lifecycle?.field, "deletedAt"] : shown;
  const joining = includes.flatMap(({ relation }) => (isToMany(relation) ? [] : relation.field));
  return {
    ...whole,
    shown,
    fields: whole.fields.filter((field) => needed.includes(field.name) || joining.includes(field)),
  };
}

function planInclude(kind: Kind, name: string, request: SelectionRequest, path: string): Include {
  const relation = kind.relations.get(name);
  if (!relation) throw invalidQuery("include", unknownNameMessage("relation", name, kind.relations.keys()));
  const fields = below(name, request.fields ?? []);
  const nested = {
    ...request,
    fields: fields.length > 0 ? fields : undefined,
    include: below(name, request.include),
    counts: below(name, request.counts),
  };
  return {
    ...request.shapeOf(relation, path),
    relation: asStored(relation),
    selection: select(relation.target, nested, path),
  };
}

function planCount(kind: Kind, name: string): Relation {
  const toMany = [...kind.relations.values()].filter(isToMany);
  const relation = toMany.find((one) => one.name === name);
  if (relation) return asStored(relation);
  if (name.includes(".")) requireIncluded(kind, name, "counts");
  throw invalidQuery(
    "counts",
    unknownNameMessage(
      "relation to many",
      name,
      toMany.map((one) => one.name),
    ),
  );
}

function storedMemberName(kind: Kind, name: string, includes: readonly Include[]): string {
  const field = kind.fields.get(name);
  if (field) return asStored(field).name;
  if (name === "actions" && kind.lifecycle) return name;
  requireIncluded(kind, name, "fields");
  const known = [...kind.fields.keys(), ...includes.map(({ relation }) => `${relation.name}.*`)];
  throw invalidQuery("fields", unknownNameMessage("field", name, known));
}

function requireIncluded(kind: Kind, name: string, parameter: string): void {
  const [head] = splitPath(name);
  if (kind.relations.has(head))
    throw invalidQuery(parameter, `"${head}" is a relation. Include it too: include=${head}.`);
}

function below(name: string, paths: readonly string[]): string[] {
  return paths.map(splitPath).flatMap(([head, rest]) => (head === name && rest !== undefined ? rest : []));
}

/** Turns a row of Postgres text into field values. */
export function decodeRow({ fields }: Pick<Selection, "fields">, cells: Readonly<Record<string, unknown>>): Values {
  const row: Values = {};
  for (const { name, column, type, origin, nullable } of fields) {
    const cell = cells[column];
    if (typeof cell === "string") row[name] = type.decode(cell);
    // Only a deleted entity carries `deletedAt` and `deletedBy`, the two stamps that can be null.
    // An answer that was kept for an idempotency key has no cell for a column that was added since.
    else if (origin !== "stamp" && (nullable || cell === null)) row[name] = null;
  }
  return row;
}
