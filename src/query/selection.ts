import { asStored } from "../model/graph/as-stored.ts";
import type { Values } from "../model/graph/field.ts";
import type { Kind, Relation } from "../model/graph/kind.ts";
import { LIMITS } from "../model/limits.ts";
import { invalidQuery } from "../model/problem.ts";
import { unknownNameMessage } from "../model/unknown-name.ts";
import { splitPath } from "./field-path.ts";
import type { Include, Selection } from "./plan.ts";

/** Every field, or just `names` and the id, with the relations in `paths`. Both may be dotted: `items.quantity`. */
export function planSelection(kind: Kind, names?: readonly string[], paths: readonly string[] = []): Selection {
  if (paths.length > LIMITS.includes) throw invalidQuery("include", `Must name at most ${LIMITS.includes} paths.`);
  if (paths.some((path) => path.split(".").length > LIMITS.includeDepth)) {
    throw invalidQuery("include", `May go at most ${LIMITS.includeDepth} levels deep.`);
  }
  return select(kind, names, paths, undefined);
}

function select(
  kind: Kind,
  names: readonly string[] | undefined,
  paths: readonly string[],
  by: Relation | undefined,
): Selection {
  const includes = [...new Set(paths.map((path) => splitPath(path)[0]))].map((name): Include => {
    const relation = kind.relations.get(name);
    if (!relation) throw invalidQuery("include", unknownNameMessage("relation", name, kind.relations.keys()));
    const nested = below(name, names ?? []);
    return {
      relation: asStored(relation),
      selection: select(relation.target, nested.length > 0 ? nested : undefined, below(name, paths), relation),
    };
  });
  const stored = asStored(kind);
  const all = [...stored.fields.values()];
  if (!names) return { kind: stored, shown: undefined, fields: all, includes };

  const own = names.filter((name) => !includes.some(({ relation }) => splitPath(name)[0] === relation.name));
  const unknownName = own.find((name) => !kind.fields.has(name) && !(name === "actions" && kind.lifecycle));
  if (unknownName !== undefined) {
    const [head] = splitPath(unknownName);
    if (kind.relations.has(head))
      throw invalidQuery("fields", `"${head}" is a relation. Include it too: include=${head}.`);
    throw invalidQuery(
      "fields",
      unknownNameMessage("field", unknownName, [
        ...kind.fields.keys(),
        ...includes.map(({ relation }) => `${relation.name}.*`),
      ]),
    );
  }
  const shown = ["id", ...own.map((name) => kind.fields.get(name)?.stored?.name ?? name)];
  const joining = [
    ...includes.filter(({ relation }) => relation.type !== "children").map(({ relation }) => relation),
    ...(by?.type === "children" ? [by] : []),
  ];
  const needed = shown.includes("actions") ? [...shown, kind.lifecycle?.field, "deletedAt"] : shown;
  const fields = all.filter(
    (field) => needed.includes(field.name) || joining.some((relation) => relation.field === field),
  );
  return { kind: stored, shown, fields, includes };
}

function below(name: string, paths: readonly string[]): string[] {
  return paths.map(splitPath).flatMap(([head, rest]) => (head === name && rest !== undefined ? rest : []));
}

/** Turns a row of Postgres text into field values. */
export function decodeRow({ fields }: Pick<Selection, "fields">, cells: Readonly<Record<string, unknown>>): Values {
  const row: Values = {};
  for (const { name, column, type, origin } of fields) {
    const cell = cells[column];
    if (typeof cell === "string") row[name] = type.decode(cell);
    // Only a deleted entity carries `deletedAt` and `deletedBy`, the two stamps that can be null.
    else if (origin !== "stamp") row[name] = null;
  }
  return row;
}
