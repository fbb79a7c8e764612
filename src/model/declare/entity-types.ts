import type { BuildColumns } from "drizzle-orm";
import type { PgColumnBuilderBase, PgTableWithColumns } from "drizzle-orm/pg-core";
import type { Id } from "../storage/id.ts";
import type { ancestorColumn, keyColumns, stampColumns } from "../storage/system-columns.ts";
import type { AnyEntity, Columns, Shape } from "./declaration.ts";

export type Simplify<T> = { [K in keyof T]: T[K] } & {};

export type ShapeOf<E extends AnyEntity> = E["~shape"];
export type ColumnsOf<E extends AnyEntity> = ShapeOf<E>["columns"];
export type IdOf<E extends AnyEntity> = Id<ShapeOf<E>["prefix"]>;

/** `Single` for a single kind, and `Many` for any other. */
export type IfSingle<E extends AnyEntity, Single, Many> = ShapeOf<E> extends { single: true } ? Single : Many;

type Config = PgColumnBuilderBase["_"];
export type ExactNumberColumn = "PgBigInt53" | "PgBigInt64" | "PgNumeric" | "PgNumericNumber" | "PgNumericBigInt";
export type InstantColumn = "PgTimestamp" | "PgTimestampString";

/** A column's value in an entity, whatever Drizzle `mode` it has. `Loose` adds the other forms that input may take. */
export type ValueOf<C extends Config, Loose extends boolean = false> = C extends {
  baseBuilder: infer Element extends PgColumnBuilderBase;
}
  ? Loose extends true
    ? readonly ValueOf<Element["_"], true>[]
    : ValueOf<Element["_"]>[]
  : C["columnType"] extends ExactNumberColumn
    ? string | (Loose extends true ? number | bigint : never)
    : C["columnType"] extends InstantColumn
      ? string | (Loose extends true ? Date : never)
      : C["columnType"] extends "PgDate"
        ? string
        : C extends { $type: infer Declared }
          ? Declared
          : C["data"];

type TypeNames = {
  [K in "PgText" | "PgVarchar" | "PgChar"]: "text";
} & { [K in "PgEnumColumn" | "PgEnumObjectColumn"]: "enum" } & { [K in "PgSmallInt" | "PgInteger"]: "integer" } & {
  [K in "PgReal" | "PgDoublePrecision"]: "float";
} & { [K in ExactNumberColumn]: K extends `PgBigInt${string}` ? "bigint" : "decimal" } & {
  [K in InstantColumn]: "instant";
} & {
  PgDate: "date";
  PgDateString: "date";
  PgTime: "time";
  PgUUID: "uuid";
  PgBoolean: "boolean";
  PgJsonb: "json";
  PgArray: "array";
  PgCustomColumn: "id";
  /** Not one of Drizzle's: what a client sees of a column that a version converts. */
  Mapped: "mapped";
};

/** The type of `typeOfColumn(column).name`: the two must agree. */
export type TypeNameOf<C extends Config, Name = TypeNames[C["columnType"] & keyof TypeNames]> = Name extends "text"
  ? string extends C["data"]
    ? "text"
    : "enum"
  : Name;

type NullOf<C extends Config> = C extends { notNull: true } ? never : null;

export type ValuesOf<C extends Columns> = { -readonly [K in keyof C]: ValueOf<C[K]["_"]> | NullOf<C[K]["_"]> };

export interface Stamps {
  version: number;
  createdAt: string;
  createdBy: string;
  updatedAt: string;
  updatedBy: string;
  /** Only on a deleted entity. */
  deletedAt?: string;
  deletedBy?: string;
}

export type ParentId<S extends Shape> = [S["parent"]] extends [never] ? unknown : { parentId: Id<S["parent"]> };

type Actions<S extends Shape> = [S["actions"]] extends [never] ? unknown : { actions: S["actions"][] };

type RowOf<S extends Shape> = Simplify<
  { id: Id<S["prefix"]> } & ParentId<S> & ValuesOf<S["columns"]> & Stamps & Actions<S>
>;

/**
 * A stored entity: plain JSON, the same in a repository as over HTTP.
 *
 * @example
 * type Order = Row<typeof order>;
 */
export type Row<E extends AnyEntity> = E extends AnyEntity ? RowOf<ShapeOf<E>> : never;

export type Writable<C extends Columns> = {
  [K in keyof C]: C[K]["_"] extends { generated: { type: "always" } } ? never : K;
}[keyof C];
type Required<C extends Columns> = {
  [K in keyof C]: C[K]["_"] extends { hasDefault: true } ? never : C[K]["_"] extends { notNull: true } ? K : never;
}[keyof C];
export type Inputs<C extends Columns> = { -readonly [K in Writable<C>]: ValueOf<C[K]["_"], true> | NullOf<C[K]["_"]> };

export type ChangesOf<S extends Shape> = Simplify<Partial<Omit<Inputs<S["columns"]>, S["derived"]>>>;

/** The numbers of its sequences, which a new entity may bring. */
export type NumbersOf<S extends Shape> = Partial<Pick<Inputs<S["columns"]>, S["numbered"] & Writable<S["columns"]>>>;

/** The fields of a new entity. `Supplied` names those that need not be given, although they have no default. */
export type InputOf<S extends Shape, Supplied = never> = Simplify<
  ChangesOf<S> &
    Pick<
      Inputs<S["columns"]>,
      Exclude<Required<S["columns"]>, Supplied | S["derived" | "copied"]> & Writable<S["columns"]>
    >
>;

type AncestorColumns<S extends Shape> = ([S["parent"]] extends [never]
  ? unknown
  : { parentId: ReturnType<typeof ancestorColumn<S["parent"]>> }) &
  ([Exclude<S["ancestors"], S["parent"]>] extends [never]
    ? unknown
    : { rootId: ReturnType<typeof ancestorColumn<Exclude<S["ancestors"], S["parent"]>>> });

type AllColumns<S extends Shape> = ReturnType<typeof keyColumns<S["prefix"]>> &
  AncestorColumns<S> &
  S["columns"] &
  ReturnType<typeof stampColumns>;

export type TableOf<S extends Shape> = PgTableWithColumns<{
  name: S["plural"];
  schema: undefined;
  columns: BuildColumns<S["plural"], AllColumns<S>, "pg">;
  dialect: "pg";
}>;
