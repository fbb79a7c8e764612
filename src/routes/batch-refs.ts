import { isEditable, type Kind, type Relation } from "../model/graph/kind.ts";
import { invalidBody, quote } from "../model/problem.ts";
import { isRecord } from "../model/values/json.ts";

/** The ids that earlier operations of a batch have named. */
export type Refs = Map<string, string>;

export function resolveRef(text: string, path: string, refs: Refs): string {
  const id = text.startsWith("$") ? refs.get(text.slice(1)) : text;
  if (id === undefined) throw invalidBody(path, `No earlier operation has the ref ${quote(text.slice(1))}.`);
  return id;
}

/** Only fields that hold ids are looked at, so a name that happens to be `$a` stays text. */
export function resolveIds(kind: Kind, input: unknown, refs: Refs): unknown {
  if (Array.isArray(input)) return input.map((member) => resolveIds(kind, member, refs));
  if (!isRecord(input)) return input;
  const members = Object.entries(input).map(([name, value]) => {
    const relation = kind.relations.get(name);
    if (relation) return [name, isEditable(relation) ? resolveList(relation, value, refs) : value];
    return [
      name,
      kind.fields.get(name)?.type.name === "id" && typeof value === "string" ? resolveRef(value, name, refs) : value,
    ];
  });
  return Object.fromEntries(members);
}

/** A list is an array of ids and entities, or an object of such arrays. */
function resolveList(relation: Relation, list: unknown, refs: Refs): unknown {
  const resolve = (entries: unknown): unknown =>
    Array.isArray(entries)
      ? entries.map((one) =>
          typeof one === "string" ? resolveRef(one, relation.name, refs) : resolveIds(relation.target, one, refs),
        )
      : entries;
  return isRecord(list)
    ? Object.fromEntries(Object.entries(list).map(([part, entries]) => [part, resolve(entries)]))
    : resolve(list);
}
