import type { AnyEntity, Declaration } from "../declare/declaration.ts";
import { notFound } from "../problem.ts";
import { decodeId, encodeId, type Id, type Key } from "../storage/id.ts";
import type { Field } from "./field.ts";

/** An entity in its place in the model: its domain, its family and its references. */
export interface Kind extends Omit<Declaration, "parent"> {
  readonly entity: AnyEntity;
  readonly domain: string;
  readonly fields: ReadonlyMap<string, Field>;
  /** Set in the model that a client is shown. */
  readonly stored?: Kind;
  readonly parent: Kind | undefined;
  readonly children: readonly Kind[];
  /** `parent`, each reference without its `Id`, and each child's plural. */
  readonly relations: ReadonlyMap<string, Relation>;
}

export interface Relation {
  readonly name: string;
  readonly type: "parent" | "reference" | "children";
  readonly target: Kind;
  /** The field that joins the two: the target's for `children`, otherwise the source's. */
  readonly field: Field;
  /** Set in the model that a client is shown. */
  readonly stored?: Relation;
}

/** Identifies one stored entity. */
export interface EntityKey {
  readonly kind: Kind;
  readonly key: Key;
}

export function entityKeyOf(kind: Kind, id: unknown): EntityKey {
  const key = decodeId(kind.prefix, id);
  if (key === undefined) throw notFound(kind.name, id);
  return { kind, key };
}

export function idOf({ kind, key }: EntityKey): Id {
  return encodeId(kind.prefix, key);
}

export function entityNotFound(entityKey: EntityKey): Error {
  return notFound(entityKey.kind.name, idOf(entityKey));
}

/** For a field that the library or a checked declaration names. */
export function fieldOf(kind: Kind, name: string): Field {
  const field = kind.fields.get(name);
  if (!field) throw new Error(`Entity "${kind.name}" has no field "${name}".`);
  return field;
}

/** From the root down to the parent. */
export function ancestorsOf(kind: Kind): Kind[] {
  return kind.parent ? [...ancestorsOf(kind.parent), kind.parent] : [];
}

/** Parents before their children. */
export function descendantsOf(kind: Kind): Kind[] {
  return kind.children.flatMap((child) => [child, ...descendantsOf(child)]);
}

export function rootKindOf(kind: Kind): Kind {
  return kind.parent ? rootKindOf(kind.parent) : kind;
}

/** The column that holds the key of a row's entity group. */
export function rootColumnOf(kind: Kind): "id" | "parent_id" | "root_id" {
  return !kind.parent ? "id" : kind.parent.parent ? "root_id" : "parent_id";
}

export function referencesOf(kind: Kind): Relation[] {
  return [...kind.relations.values()].filter((relation) => relation.type === "reference");
}

/** The path of an entity below `/api/{version}`, in the plural spelling. */
export function pathOf(lineage: readonly EntityKey[]): string {
  return `/${lineage[0]?.kind.domain}${lineage.map((entityKey) => `/${entityKey.kind.plural}/${idOf(entityKey)}`).join("")}`;
}
