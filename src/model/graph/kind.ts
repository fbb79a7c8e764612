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
  /** Set in a model that leaves out what is withheld from a caller. */
  readonly withholding?: KindWithholding | undefined;
  readonly parent: Kind | undefined;
  readonly children: readonly Kind[];
  readonly relations: ReadonlyMap<string, Relation>;
  /** Whether a relation to many leads to it. */
  readonly isListMember?: boolean;
}

export interface KindWithholding {
  /** The stored names of the kind's withheld fields. */
  readonly names: readonly string[];
  /** The stored names of the fields that have no value for the caller on some rows. */
  readonly masked: readonly string[];
  /** The stored kind without the withheld fields, for the application's code that acts for the caller. */
  forCode(): Kind;
}

export interface Relation {
  readonly name: string;
  /** `referrers` is a reference followed backwards. */
  readonly type: "parent" | "reference" | "children" | "referrers" | "manyToMany";
  readonly target: Kind;
  /** The field that joins the two. To one entity, it is the source's. To many, it points back from a target or a link. */
  readonly field: Field;
  /** Set for many to many: the link's stored kind, and its field that points at the target. */
  readonly link?: { readonly kind: Kind; readonly field: Field };
  /** Set in the model that a client is shown. */
  readonly stored?: Relation;
}

export function isToMany({ type }: Relation): boolean {
  return type !== "parent" && type !== "reference";
}

/** Whether a body can give the relation's list. */
export function isEditable({ type }: Relation): boolean {
  return type === "children" || type === "manyToMany";
}

/** The kind of the rows that make up a list: its members, or their links. */
export function rowKindOf({ link, target }: Relation): Kind {
  return link?.kind ?? target;
}

/** The kind that has this relation to many. */
export function holderKindOf(relation: Relation): Kind {
  const back = [...rowKindOf(relation).relations.values()].find(
    (one) => !isToMany(one) && one.field === relation.field,
  );
  return (back as Relation).target;
}

export function isLink({ manyToMany }: Kind): boolean {
  return Object.keys(manyToMany).length > 0;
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

/** The path of the kind's collection below `/api/{version}`. For a single kind it is the path of the entity. */
export function pathOfKind({ domain, name, plural, single }: Kind): string {
  return `/${domain}/${single ? name : plural}`;
}

/** The path of an entity below `/api/{version}`, in the plural spelling unless its kind is single. */
export function pathOf(lineage: readonly EntityKey[]): string {
  const steps = lineage.map((one) => (one.kind.single ? `/${one.kind.name}` : `/${one.kind.plural}/${idOf(one)}`));
  return `/${lineage[0]?.kind.domain}${steps.join("")}`;
}
