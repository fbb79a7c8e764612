import { type Field, isComputed, isRequired, type Values } from "../graph/field.ts";
import { withConcealed } from "../graph/hidden-values.ts";
import { isEditable, type Kind, type Relation } from "../graph/kind.ts";
import { LIMITS } from "../limits.ts";
import { joinPath, type Problem, problemOf } from "../problem.ts";
import type { Key } from "../storage/id.ts";
import { unknownNameMessage } from "../unknown-name.ts";
import { isRecord } from "../values/json.ts";
import { IssueCollector } from "./issue-collector.ts";
import { valueSchema } from "./schemas.ts";

export type Input = Readonly<Record<string, unknown>>;

/** Members of a representation that are not fields. Like stamps, they are ignored, so that read, edit, write works. */
const COMPUTED_MEMBERS = ["actions", "counts", "truncated"];

export function asInput(input: unknown, path: string, issues: IssueCollector): Input | undefined {
  return isRecord(input) ? withConcealed(input) : issues.add(path, "Must be an object.");
}

/** An input with the place where it stood, for messages. */
export type InputEntry = readonly [path: string, input: unknown];

export function entriesOf(list: unknown, path: string, issues: IssueCollector): InputEntry[] {
  if (!Array.isArray(list)) return issues.add(path, "Must be an array.") ?? [];
  if (list.length > LIMITS.entitiesPerArray) {
    throw tooManyEntities(
      path,
      `An array may hold at most ${LIMITS.entitiesPerArray} entities; this one has ${list.length}.`,
    );
  }
  return Array.from(list, (member, at) => [joinPath(path, at), member]);
}

/** The entries of a whole list. Their order says where each goes, so a `position` that was read with one is dropped. */
export function entriesOfWhole(kind: Kind, list: unknown, path: string, issues: IssueCollector): InputEntry[] {
  return entriesOf(list, path, issues).map(([at, member]) => {
    if (!kind.ordered || !isRecord(member)) return [at, member];
    const { position: _, ...rest } = withConcealed(member);
    return [at, rest];
  });
}

export function tooManyEntities(path: string, message: string): Problem {
  return problemOf("too_large", [{ path, message: `${message} Divide the work among several requests.` }]);
}

/** What the parts of one write share while they are read. */
export class ParseState {
  readonly issues: IssueCollector;
  #entities = 0;
  readonly #newIds = new Map<Key, string>();

  constructor(issues = new IssueCollector()) {
    this.issues = issues;
  }

  /** Notes the id that a new entity gives. The prefix doesn't count, since no two entities may share a key. */
  noteNewId(key: Key, path: string): void {
    const first = this.#newIds.get(key);
    if (first === undefined) this.#newIds.set(key, path);
    else this.issues.add(path, `Repeats ${first}. Each new entity needs its own id, even apart from the prefix.`);
  }

  countEntity(path: string): void {
    if (++this.#entities <= LIMITS.entitiesPerWrite) return;
    throw tooManyEntities(path, `One write may hold at most ${LIMITS.entitiesPerWrite} entities, children included.`);
  }
}

export function isKnownMember(kind: Kind, name: string): boolean {
  return kind.fields.has(name) || kind.relations.has(name) || COMPUTED_MEMBERS.includes(name);
}

export function unknownMemberMessage(kind: Kind, name: string): string {
  const writable = [...kind.fields.values()].filter(
    (field) => (field.origin === "input" && !field.readOnly) || field.name === "parentId",
  );
  return unknownNameMessage("field", name, [
    ...writable.map((field) => field.name),
    ...[...kind.relations.values()].filter(isEditable).map((relation) => relation.name),
  ]);
}

/** The valid values that `input` gives for the kind's own fields. Keys and lists are the caller's to read. */
export function parseValues(kind: Kind, input: Input, path: string, issues: IssueCollector): Values {
  const values: Values = {};
  for (const [name, value] of Object.entries(input)) {
    if (value === undefined) continue;
    const field = kind.fields.get(name);
    const relation = kind.relations.get(name);
    if (field?.origin === "input") {
      // A `validate` may transform a value to nothing.
      values[name] = issues.parse(valueSchema(field), value, joinPath(path, name)) ?? null;
    } else if (relation && !isEditable(relation) && typeof value !== "object") {
      // An object is what a read included, and is ignored. An id was meant to be stored.
      issues.add(joinPath(path, name), notWritableMessage(relation));
    } else if (!isKnownMember(kind, name)) {
      issues.add(joinPath(path, name), unknownMemberMessage(kind, name));
    }
  }
  return values;
}

export function notWritableMessage({ type, target, field }: Relation): string {
  const remedy = type === "referrers" ? `Set "${field.name}" in each ${target.name}` : `Give "${field.name}"`;
  return `Can't be written from here. ${remedy} instead.`;
}

/** Gives each absent field its default, or null. Where Postgres computes the default, the value is that SQL. */
export function fillDefaults(fields: Iterable<Field>, values: Values): Values {
  for (const field of fields) {
    if (!["input", "derived"].includes(field.origin) || field.name in values || isRequired(field)) continue;
    values[field.name] = field.default ? field.default() : null;
  }
  return values;
}

export function requireValues(fields: Iterable<Field>, values: Values, path: string, issues: IssueCollector): void {
  for (const field of fields) {
    if (!isRequired(field) || field.name in values) continue;
    if (field.hidden) issues.add(path, "A hidden field has no value. Only the application's own code can give it one.");
    else issues.add(joinPath(path, field.name), "Is required.");
  }
}

/** Without the values that Postgres has yet to compute. */
export function knownValues(values: Values): Values {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => !isComputed(value)));
}
