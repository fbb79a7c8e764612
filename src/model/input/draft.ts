import type { Values } from "../graph/field.ts";
import { type EntityKey, entityKeyOf, fieldOf, idOf, type Kind } from "../graph/kind.ts";
import { joinPath } from "../problem.ts";
import { POSITION } from "../rules/order/position.ts";
import { decodeId, type Key } from "../storage/id.ts";
import { derive, derivedOnInsert } from "./derive.ts";
import {
  asInput,
  entriesOfWhole,
  fillDefaults,
  type Input,
  type InputEntry,
  notWritableMessage,
  ParseState,
  parseValues,
  requireValues,
} from "./field-values.ts";
import { IssueCollector } from "./issue-collector.ts";
import { type GivenList, parseLinks } from "./list-members.ts";

/** A valid entity that is not stored yet. */
export interface Draft {
  readonly kind: Kind;
  /** Where it stood in the input, for messages. */
  readonly path: string;
  /** Set if the input gave an `id`. */
  readonly key: Key | undefined;
  /** The caller's own values. */
  readonly given: Values;
  /** The caller's values, with the defaults filled in. */
  readonly values: Values;
  /** The stored parent of a top-level draft. An inline child's parent is the draft that holds it. */
  readonly parent: EntityKey | undefined;
  /** For each kind of child that the input named, even with an empty list. */
  readonly children: ReadonlyMap<Kind, readonly Draft[]>;
  /** Likewise for each many-to-many relation. */
  readonly links: readonly GivenList[];
}

/** Reads new entities with their inline children. `parent` is the one that the caller's path names, if any. */
export function parseDrafts(
  kind: Kind,
  entries: readonly InputEntry[],
  parent: EntityKey | undefined,
  state = new ParseState(),
): Draft[] {
  const drafts = readDrafts(kind, entries, parent, state);
  state.issues.throwIfAny();
  return drafts;
}

/** The same, as one part of an input. It leaves what is wrong in `state`. */
export function readDrafts(
  kind: Kind,
  entries: readonly InputEntry[],
  parent: EntityKey | undefined,
  state: ParseState,
): Draft[] {
  const { issues } = state;
  return entries.flatMap(([path, member]) => {
    const input = asInput(member, path, issues);
    return input
      ? { ...parseDraft(kind, input, path, state), parent: parseParent(kind, input, path, parent, issues) }
      : [];
  });
}

function parseDraft(kind: Kind, input: Input, path: string, state: ParseState): Draft {
  const { issues } = state;
  state.countEntity(path);
  const key = input.id == null ? undefined : parseNewId(kind, input.id, joinPath(path, "id"), state);
  const given = Object.assign(parseValues(kind, input, path, issues), parseNumbers(kind, input, path, issues));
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
  return {
    kind,
    path,
    key,
    given,
    values,
    parent: undefined,
    children: new Map(children),
    links: parseOtherRelations(kind, input, path, state),
  };
}

function parseNewId(kind: Kind, id: unknown, path: string, state: ParseState): Key | undefined {
  const key = decodeId(kind.prefix, state.issues.parse(fieldOf(kind, "id").schema, id, path));
  // Among the keys of a kept answer, 0 is a mark.
  if (key === "0") return state.issues.add(path, "An id of only zeros is reserved. Make one with newId().");
  if (key !== undefined) state.noteNewId(key, path);
  return key;
}

/** An entity that had its number before it came here, such as an old invoice, brings it along, and perhaps its year. */
function parseNumbers(kind: Kind, input: Input, path: string, issues: IssueCollector): Values {
  const values: Values = {};
  for (const [number, { year }] of Object.entries(kind.sequences)) {
    for (const name of year ? [number, year] : [number]) {
      if (input[name] == null) continue;
      if (input[number] == null) issues.add(joinPath(path, name), "Can be given only with its number.");
      else values[name] = issues.parse(fieldOf(kind, name).schema, input[name], joinPath(path, name));
    }
  }
  return values;
}

/** Gives the links. Any other relation is ignored if a read could have included it, and refused if it means more. */
function parseOtherRelations(kind: Kind, input: Input, at: string, state: ParseState): GivenList[] {
  return [...kind.relations.values()].flatMap((relation) => {
    const { name, type, field } = relation;
    const [path, given] = [joinPath(at, name), input[name]];
    if (given === undefined || type === "children") return [];
    if (type === "manyToMany") {
      if (!Array.isArray(given)) return state.issues.add(path, "Must be an array.") ?? [];
      return { ...parseLinks(relation, [path, given], state), others: "keep" as const };
    }
    const wasIncluded =
      type === "referrers" ? Array.isArray(given) && given.every((one) => one?.id) : input[field.name] !== undefined;
    if (!wasIncluded && typeof given === "object") state.issues.add(path, notWritableMessage(relation));
    return [];
  });
}

function parseChildren(kind: Kind, parent: Input, parentPath: string, state: ParseState): Draft[] {
  const { issues } = state;
  const entries = entriesOfWhole(kind, parent[kind.plural], joinPath(parentPath, kind.plural), issues);
  return entries.flatMap(([path, member], at) => {
    const input = asInput(member, path, issues);
    if (input?.parentId != null) {
      issues.add(joinPath(path, "parentId"), "An inline child belongs to the entity around it. Leave it out.");
    }
    if (!input) return [];
    const draft = parseDraft(kind, input, path, state);
    // Rows that copy from each other may be inserted in another order.
    if (kind.ordered) draft.values[POSITION] = at + 1;
    return draft;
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
  if (named && id !== idOf(named)) issues.add(path, `Differs from the parent that it is given under, ${idOf(named)}.`);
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
