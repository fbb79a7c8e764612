import type { SQL } from "drizzle-orm";
import type { Cells } from "../../db/statement.ts";
import { type Field, isComputed, type Values } from "../../model/graph/field.ts";
import { fieldOf, type Kind } from "../../model/graph/kind.ts";
import type { Draft } from "../../model/input/draft.ts";
import { joinPath, type Problem, problemOf, quote } from "../../model/problem.ts";
import { isRecord } from "../../model/values/json.ts";
import { equalityKey } from "../../model/values/value-type.ts";
import { lackingIn } from "../../query/masks.ts";
import type { TableSource, View } from "../../query/sql/table-source.ts";
import { differs } from "../write/rules/lifecycle-rules.ts";
import { type Rule, refusalRules } from "../write/rules/rule.ts";
import { namesInTree, withheldNames } from "./shown-names.ts";

// What the caller's rights do to single fields, in the repository. A client's names were resolved in its view before that.

/** Every entity and history entry that leaves a repository passes through here, and is changed in place. `cells` are its row's. */
export function withoutWithheld(view: View, kind: Kind, members: Values, cells?: Cells): Values {
  if (view.alternatives) for (const name of lackingIn(cells)) delete members[name];
  for (const name of withheldNames(view, kind)) delete members[name];
  return members;
}

/** The fields that the caller may not change, the withheld ones among them. */
export function lockedNames(view: View, kind: Kind): readonly string[] {
  return [...(view.role?.rightsTo(kind).locked ?? []), ...withheldNames(view, kind)];
}

/** The fields that a replacement leaves as they are, if it doesn't give them. */
export function lockedInTree(view: View, kind: Kind): string[] {
  return view.role || view.shown(kind).withholding ? namesInTree(kind, (one) => lockedNames(view, one)) : [];
}

/** Repeating a value is no change. */
export function lockedFieldRules(source: TableSource, assigned: ReadonlyMap<Field, SQL>): Rule[] {
  const { view, kind } = source;
  const locked = view.role?.rightsTo(kind).locked ?? [];
  const changes = [...assigned].filter(([{ name }]) => locked.includes(name));
  return [
    ...withheldFieldRules(source, assigned),
    ...changes.map(([field, value]) => ({
      broken: differs(source, field, value),
      refuse: () => lockedField(view, field.name),
    })),
  ];
}

/** Any value for a withheld field is refused, or the answer would tell whether it was guessed. */
export function withheldFieldRules({ view, kind }: TableSource, assigned: ReadonlyMap<Field, SQL>): Rule[] {
  const withheld = withheldNames(view, kind);
  const named = [...assigned.keys()].find(({ name }) => withheld.includes(name));
  return refusalRules(named && lockedField(view, named.name));
}

/**
 * Refuses input that names a withheld field, at any depth, before anything is compared with it. A client may know the
 * name from another of its roles.
 */
export function withheldInputRefusal(view: View, kind: Kind, input: unknown): Problem | undefined {
  const [path] = withheldPaths(view, kind, input, "");
  return path === undefined ? undefined : lockedField(view, path);
}

function* withheldPaths(view: View, kind: Kind, input: unknown, path: string): Generator<string> {
  if (Array.isArray(input))
    for (const [at, one] of input.entries()) yield* withheldPaths(view, kind, one, joinPath(path, at));
  if (!isRecord(input)) return;
  for (const name of withheldNames(view, kind)) {
    const { origin, rule } = fieldOf(kind, name);
    if (input[name] !== undefined && (origin === "input" || rule === "sequence")) yield joinPath(path, name);
  }
  for (const child of kind.children) {
    const [list, at] = [input[child.plural], joinPath(path, child.plural)];
    if (!isRecord(list)) yield* withheldPaths(view, child, list, at);
    else for (const part of ["create", "update"]) yield* withheldPaths(view, child, list[part], joinPath(at, part));
  }
}

/** A new entity may give a locked field the value that it would have had anyway. */
export function requireUnlocked(view: View, { kind, given, path }: Draft): void {
  const changed = lockedNames(view, kind).find(
    (name) =>
      name in given && (withheldNames(view, kind).includes(name) || !isDefault(fieldOf(kind, name), given[name])),
  );
  if (changed) throw lockedField(view, joinPath(path, changed));
}

function isDefault(field: Field, value: unknown): boolean {
  const usual = field.default?.() ?? null;
  return !isComputed(usual) && equalityKey(field.type, usual) === equalityKey(field.type, value);
}

function lockedField({ role }: View, path: string): Problem {
  const who = role ? `The role ${quote(role.name)}` : "This caller";
  return problemOf("forbidden", [{ path, message: `${who} may not change it.` }]);
}
