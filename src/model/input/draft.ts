import type { Values } from "../graph/field.ts";
import { type EntityKey, entityKeyOf, fieldOf, idOf, type Kind } from "../graph/kind.ts";
import { LIMITS } from "../limits.ts";
import { joinPath } from "../problem.ts";
import { derive, derivedOnInsert } from "./derive.ts";
import {
  asInput,
  entriesOf,
  fillDefaults,
  type Input,
  type InputEntry,
  parseValues,
  requireValues,
  tooManyEntities,
} from "./field-values.ts";
import { IssueCollector } from "./issue-collector.ts";

/** A valid entity that is not stored yet. */
export interface Draft {
  readonly kind: Kind;
  /** Where it stood in the input, for messages. */
  readonly path: string;
  /** The caller's own values. */
  readonly given: Values;
  /** The caller's values, with the defaults filled in. */
  readonly values: Values;
  /** The stored parent of a top-level draft. An inline child's parent is the draft that holds it. */
  readonly parent: EntityKey | undefined;
  /** For each kind of child that the input named, even with an empty list. */
  readonly children: ReadonlyMap<Kind, readonly Draft[]>;
}

interface ParseState {
  readonly issues: IssueCollector;
  count: number;
}

/** Reads new entities with their inline children. `parent` is the one that the caller's path names, if any. */
export function parseDrafts(
  kind: Kind,
  entries: readonly InputEntry[],
  parent: EntityKey | undefined,
  issues = new IssueCollector(),
): Draft[] {
  const state: ParseState = { issues, count: 0 };
  const drafts = entries.flatMap(([path, member]) => {
    const input = asInput(member, path, issues);
    return input
      ? { ...parseDraft(kind, input, path, state), parent: parseParent(kind, input, path, parent, issues) }
      : [];
  });
  issues.throwIfAny();
  return drafts;
}

function parseDraft(kind: Kind, input: Input, path: string, state: ParseState): Draft {
  const { issues } = state;
  if (++state.count > LIMITS.entitiesPerWrite) {
    throw tooManyEntities(path, `One write may hold at most ${LIMITS.entitiesPerWrite} entities, children included.`);
  }
  if (input.id != null) issues.add(joinPath(path, "id"), "Is assigned by the server. Leave it out.");
  const given = parseValues(kind, input, path, issues);
  const values = fillDefaults(kind.fields.values(), { ...given });
  // A hook may yet supply what a client can't.
  requireValues(
    [...kind.fields.values()].filter((field) => !field.hidden && !field.readOnly),
    values,
    path,
    issues,
  );
  const named = kind.children.filter((child) => input[child.plural] !== undefined);
  const children = named.map((child) => [child, parseChildren(child, input, path, state)] as const);
  return { kind, path, given, values, parent: undefined, children: new Map(children) };
}

function parseChildren(kind: Kind, parent: Input, parentPath: string, state: ParseState): Draft[] {
  const { issues } = state;
  return entriesOf(parent[kind.plural], joinPath(parentPath, kind.plural), issues).flatMap(([path, member]) => {
    const input = asInput(member, path, issues);
    if (input?.parentId != null) {
      issues.add(joinPath(path, "parentId"), "An inline child belongs to the entity around it. Leave it out.");
    }
    return input ? [parseDraft(kind, input, path, state)] : [];
  });
}

function parseParent(
  kind: Kind,
  input: Input,
  at: string,
  named: EntityKey | undefined,
  issues: IssueCollector,
): EntityKey | undefined {
  if (!kind.parent) return undefined;
  const path = joinPath(at, "parentId");
  if (input.parentId == null)
    return named ?? issues.add(path, `Is required: every ${kind.name} belongs to one ${kind.parent.name}.`);
  const id = issues.parse(fieldOf(kind, "parentId").schema, input.parentId, path);
  if (id === undefined) return undefined;
  if (named && id !== idOf(named)) issues.add(path, `Differs from the parent in the path, ${idOf(named)}.`);
  return entityKeyOf(kind.parent, id);
}

/** The drafts and all that they hold, each parent before its children. */
export function flattenDrafts(drafts: readonly Draft[]): Draft[] {
  return drafts.flatMap((draft) => [draft, ...flattenDrafts([...draft.children.values()].flat())]);
}

/** The last step before storing, after any hooks: nothing required is missing, and derived fields get their values. */
export function completeValues(all: readonly Pick<Draft, "kind" | "path" | "values">[]): void {
  const issues = new IssueCollector();
  for (const { kind, values, path } of all) requireValues(kind.fields.values(), values, path, issues);
  issues.throwIfAny();
  for (const { kind, values, path } of all)
    Object.assign(values, derive(kind, derivedOnInsert(kind), values, path, issues));
  issues.throwIfAny();
}
