import { isEditable, type Kind, type Relation } from "../model/graph/kind.ts";
import type { EntityMark } from "../model/input/schemas.ts";
import { invalidBody, joinPath, quote } from "../model/problem.ts";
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

/** What Valibot's wrappers, lists and objects hold. */
interface InputSchema extends EntityMark {
  readonly wrapped?: InputSchema;
  readonly item?: InputSchema;
  readonly entries?: Readonly<Record<string, InputSchema>>;
}

/** The same for the input of a command or a query, where `schemas.id` marks the ids. */
export function resolveInput(schema: InputSchema | undefined, input: unknown, refs: Refs, path = ""): unknown {
  if (schema?.wrapped) return resolveInput(schema.wrapped, input, refs, path);
  if (typeof input === "string") return schema?.["~entity"] ? resolveRef(input, path, refs) : input;
  if (Array.isArray(input)) return input.map((one, at) => resolveInput(schema?.item, one, refs, joinPath(path, at)));
  if (!isRecord(input) || !schema?.entries) return input;
  const { entries } = schema;
  return Object.fromEntries(
    Object.entries(input).map(([name, one]) => [name, resolveInput(entries[name], one, refs, joinPath(path, name))]),
  );
}
