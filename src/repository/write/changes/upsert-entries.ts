import type { Field } from "../../../model/graph/field.ts";
import { fieldOf, idOf, type Kind } from "../../../model/graph/kind.ts";
import { asInput, type Input, type InputEntry } from "../../../model/input/field-values.ts";
import { IssueCollector } from "../../../model/input/issue-collector.ts";
import { invalidQuery, joinPath } from "../../../model/problem.ts";
import { unknownNameMessage } from "../../../model/unknown-name.ts";
import { equalityKey } from "../../../model/values/value-type.ts";
import { parseQueryValue } from "../../../query/conditions/where.ts";
import { NAMES } from "../../../query/options.ts";
import { namedParent } from "../../ancestors.ts";
import type { RepositoryContext } from "../../context.ts";

export interface UpsertEntry {
  readonly path: string;
  readonly input: Input;
  /** The values of the unique fields, unless one is null, which matches nothing. */
  readonly key: readonly unknown[] | undefined;
}

export function uniqueFields(kind: Kind, by: unknown): Field[] {
  const requested = parseQueryValue(NAMES, by, "upsert");
  const choices = [["id"], ...kind.unique].filter((names) =>
    names.every((name) => ["input", "key"].includes(kind.fields.get(name)?.origin ?? "")),
  );
  const chosen = choices.find((names) => names.toSorted().join() === requested.toSorted().join());
  const known = choices.filter((names) => !names.some((name) => fieldOf(kind, name).hidden)).map(String);
  if (chosen) return chosen.map((name) => fieldOf(kind, name));
  const computed = kind.unique.flat().find((name) => {
    const { origin, hidden } = fieldOf(kind, name);
    return requested.includes(name) && !hidden && ["generated", "derived"].includes(origin);
  });
  throw invalidQuery(
    "upsert",
    computed
      ? `"${computed}" is computed, so a new ${kind.name} couldn't be given it. Allowed: ${known.join(", ")}.`
      : unknownNameMessage("unique field", requested.join(), known),
  );
}

export function parseUpsertEntries(
  context: RepositoryContext,
  fields: readonly Field[],
  entries: readonly InputEntry[],
): UpsertEntry[] {
  const parent = namedParent(context);
  const seen = new Set<string>();
  return IssueCollector.gather((issues) =>
    entries.map(([path, member]) => {
      const input = asInput(member, path, issues) ?? {};
      const key = fields.map((field) => {
        const { name, schema } = field;
        const given =
          input[name] ??
          (name === "parentId" && parent ? idOf(parent) : input[name] === undefined ? field.fixedDefault : null);
        return given == null ? undefined : issues.parse(schema, given, joinPath(path, name));
      });
      if (key.includes(undefined)) return { path, input, key: undefined };
      const identity = uniqueValueKey(fields, key);
      if (seen.has(identity))
        issues.add(joinPath(path, fields.at(-1)?.name ?? ""), "An earlier entry has the same value.");
      seen.add(identity);
      return { path, input, key };
    }),
  );
}

export function uniqueValueKey(fields: readonly Field[], key: readonly unknown[]): string {
  return fields.map(({ type }, at) => equalityKey(type, key[at])).join();
}
