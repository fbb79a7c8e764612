declare module "released/~/index" {
export type { Api, ApiEnv } from "released/~/http/api-types";
export { createApi } from "released/~/http/create-api";
export type { Settings } from "released/~/http/settings";
export type { Caller } from "released/~/model/caller";
export { type Entity, entity } from "released/~/model/entity";
export type { Row } from "released/~/model/entity-types";
export type { Id } from "released/~/model/id";
export { Problem, type ProblemCode } from "released/~/model/problem";
export { ref } from "released/~/model/ref";
export { operator } from "released/~/query/vocabulary";
export type { Changes, NewEntity } from "released/~/repository/input-types";
export type { Where } from "released/~/repository/query-types";
export type { Page } from "released/~/repository/read/find";
export type { Repository } from "released/~/repository/repository-types";
export type { Store, Transaction } from "released/~/repository/store-types";
}
declare module "released/~/http/api-types" {
import type { Hono, MiddlewareHandler } from "hono";
import type * as v from "valibot";
import type { Caller } from "released/~/model/caller";
import type { AnyEntity, Columns } from "released/~/model/declaration";
import type { ColumnsOf, ShapeOf, ValueOf } from "released/~/model/entity-types";
import type { App, EntityOf, TypesOf } from "released/~/repository/app-types";
import type { Extension, Having } from "released/~/repository/extension-types";
import type { Addition } from "released/~/repository/repository-types";
import type { Store } from "released/~/repository/store-types";
import type { Settings } from "released/~/http/settings";
export interface ApiEnv<A extends App> {
  Bindings: Settings;
  Variables: {
    caller: Caller;
    store: Store<A>;
    repo: Store<A>["repo"];
    requestId: string;
  };
}
type Extended<A extends App, Added> = Api<App<{
  domains: TypesOf<A>["domains"];
  operators: TypesOf<A>["operators"];
  additions: TypesOf<A>["additions"] | Added;
}>>;
export interface Reshaping<Version = string, Prefix = string, Schemas = unknown, Renames = unknown, Omitted = PropertyKey> {
  readonly version: Version;
  readonly prefix: Prefix;
  readonly schemas: Schemas;
  readonly renames: Renames;
  readonly omitted: Omitted;
}
type StoredValue<E extends AnyEntity, Name> = Name extends keyof ColumnsOf<E> ? ValueOf<ColumnsOf<E>[Name]["_"]> : never;
interface Converting<Shown, Stored> {
  readonly schema: Shown;
  show(stored: Stored): v.InferInput<Shown & v.GenericSchema>;
  store(shown: v.InferOutput<Shown & v.GenericSchema>): Stored;
}
type None = Record<never, never>;
type EntityLike<Target> = Target extends AnyEntity ? Target : Target extends Columns ? Having<Target> : never;
interface ApiMembers<A extends App> {
  readonly authenticate: MiddlewareHandler<ApiEnv<A>>;
  store(settings: Settings, tenantId: string, options?: {
    readonly actor?: string;
  }): Store<A>;
  extend<Target extends EntityOf<A> | Columns, Finders = None, Methods = None>(target: Target, extension: Extension<EntityLike<Target>, A, Finders, Methods>): Extended<A, Target extends AnyEntity ? Addition<ShapeOf<Target>["prefix"], unknown, Finders, Methods> : Addition<string, Target, Finders, Methods>>;
  extendAll<Finders = None, Methods = None>(extension: Extension<Having<None>, A, Finders, Methods>): Extended<A, Addition<string, unknown, Finders, Methods>>;
  version<const Name extends string, E extends EntityOf<A>, Schemas = None, const Renames extends {
    readonly [K in keyof ColumnsOf<E>]?: string;
  } = None, const Omitted extends keyof ColumnsOf<E> = never>(name: Name, entity: E, mapping: {
    readonly map?: {
      readonly [K in keyof Schemas]: Converting<Schemas[K], StoredValue<E, K>>;
    };
    readonly rename?: Renames;
    readonly omit?: readonly Omitted[];
  }): Extended<A, Reshaping<Name, ShapeOf<E>["prefix"], Schemas, Renames, Omitted>>;
  scheduled(controller: unknown, settings: Settings): Promise<void>;
}
export type Api<A extends App> = Hono<ApiEnv<A>> & App<TypesOf<A>> & ApiMembers<A>;
export {};
}
declare module "released/~/model/caller" {
import type { Id } from "released/~/model/id";
export interface Caller {
  readonly tenant: Id<"ten">;
  readonly actor: string;
  readonly scopes: readonly string[];
  readonly group?: string;
  readonly claims?: Readonly<Record<string, unknown>>;
}
}
declare module "released/~/model/id" {
export type Id<Prefix extends string = string> = `${Prefix}_${string}`;
export type Key = string;
export function encodeId<Prefix extends string>(prefix: Prefix, key: Key): Id<Prefix>;
export function decodeId(prefix: string, id: unknown): Key | undefined;
export function prefixOf(id: unknown): string | undefined;
}
declare module "released/~/model/declaration" {
import type { SQL } from "drizzle-orm";
import type { PgColumn, PgColumnBuilderBase, PgTable } from "drizzle-orm/pg-core";
import type { Caching } from "released/~/model/caching";
import type { Derivation } from "released/~/model/derive";
import type { Field } from "released/~/model/field";
import type { Lifecycle } from "released/~/model/lifecycle";
import type { Operation } from "released/~/model/operations";
import type { Schema } from "released/~/model/values/value-type";
export type Columns = Readonly<Record<string, PgColumnBuilderBase>>;
export interface Declaration {
  readonly name: string;
  readonly plural: string;
  readonly prefix: string;
  readonly table: string;
  readonly parent?: AnyEntity | undefined;
  readonly columns: Columns;
  readonly unique: readonly (readonly string[])[];
  readonly indexes: readonly (readonly string[])[];
  readonly checks?: (columns: Readonly<Record<string, PgColumn>>) => Readonly<Record<string, SQL>>;
  readonly validate: Readonly<Record<string, (base: Schema) => Schema>>;
  readonly hidden: readonly string[];
  readonly readOnly: readonly string[];
  readonly search: readonly string[];
  readonly defaultOperators: Readonly<Record<string, string>>;
  readonly derive: Readonly<Record<string, Derivation>>;
  readonly lifecycle?: Lifecycle;
  readonly cache?: Caching;
  readonly deletion: "soft" | "hard";
  readonly withheld: readonly Operation[];
}
export interface Shape {
  readonly name: string;
  readonly plural: string;
  readonly prefix: string;
  readonly parent: string;
  readonly ancestors: string;
  readonly columns: Columns;
  readonly hidden: PropertyKey;
  readonly readOnly: PropertyKey;
  readonly derived: PropertyKey;
  readonly actions: PropertyKey;
  readonly withheld: unknown;
}
export interface AnyEntity {
  readonly name: string;
  readonly plural: string;
  readonly prefix: string;
  readonly table: PgTable;
  readonly "~declaration": Declaration;
  readonly "~fields": readonly Field[];
  readonly "~shape": Shape;
}
export function isEntity(value: unknown): value is AnyEntity;
export function declarationError(name: string, message: string): Error;
}
declare module "released/~/model/caching" {
export type Caching = boolean | {
  readonly maxAge: number;
};
export function cachingFlaw(cache: Caching | undefined): string | undefined;
}
declare module "released/~/model/derive" {
import type { Values } from "released/~/model/field";
import type { Issues } from "released/~/model/input";
import { type Kind } from "released/~/model/kind";
export interface Derivation {
  readonly from: readonly string[];
  readonly on?: "insert" | "update" | "both";
  value(sources: Values): unknown;
}
type Named = readonly [name: string, derivation: Derivation];
export function derivedOnInsert(kind: Kind): Named[];
export function derivedOnUpdate(kind: Kind, changed: readonly string[]): Named[];
export function derive(kind: Kind, derivations: readonly Named[], known: Values, path: string, issues: Issues): Values;
export {};
}
declare module "released/~/model/field" {
import type { PgTable } from "drizzle-orm/pg-core";
import { type AnyEntity, type Declaration } from "released/~/model/declaration";
import type { Schema, ValueType } from "released/~/model/values/value-type";
export interface Field {
  readonly name: string;
  readonly column: string;
  readonly type: ValueType;
  readonly nullable: boolean;
  readonly index?: {
    readonly companion: string | undefined;
  } | undefined;
  readonly origin: "key" | "stamp" | "generated" | "derived" | "input";
  readonly hidden: boolean;
  readonly readOnly: boolean;
  readonly schema: Schema;
  readonly fixedDefault: unknown;
  readonly default: (() => unknown) | undefined;
  readonly onUpdate: (() => unknown) | undefined;
  readonly defaultOperator: string | undefined;
  readonly stored?: {
    readonly name: string;
    readonly conversion: Conversion | undefined;
  };
  readonly target: (() => AnyEntity) | undefined;
}
export interface Conversion {
  readonly schema: Schema;
  show(stored: unknown): unknown;
  store(shown: unknown): unknown;
}
export type Values = Record<string, unknown>;
export function buildFields(declaration: Declaration, table: PgTable): Field[];
export function isRequired(field: Field): boolean;
export function encodeValue(field: Field, value: unknown): string | null;
}
declare module "released/~/model/values/value-type" {
import * as v from "valibot";
export type TypeName = "text" | "enum" | "uuid" | "id" | "boolean" | "integer" | "float" | "bigint" | "decimal" | "date" | "time" | "instant" | "json" | "array" | "mapped";
export type Schema<Output = unknown> = v.GenericSchema<unknown, Output>;
export interface ValueType {
  readonly name: TypeName;
  readonly sql: string;
  readonly schema: Schema;
  readonly operand?: Schema;
  readonly numeric?: {
    readonly scale: number;
  };
  readonly precision?: number | undefined;
  readonly length?: number;
  readonly options?: readonly string[];
  readonly element?: ValueType;
  essence?(text: string): string;
  fromText(text: string): unknown;
  decode(text: string): unknown;
  encode(value: unknown): string;
}
export function identityOf({ essence }: ValueType, value: unknown): string;
export const VERBATIM: Pick<ValueType, "fromText" | "decode" | "encode">;
export class Refusal {
  readonly message: string;
  constructor(message: string);
}
export function schemaFrom<Output>(read: (input: unknown) => Output | Refusal): Schema<Output>;
}
declare module "released/~/model/input" {
import { SQL } from "drizzle-orm";
import * as v from "valibot";
import { type Field, type Values } from "released/~/model/field";
import type { Kind } from "released/~/model/kind";
import { type Problem, type ProblemCode } from "released/~/model/problem";
import type { Schema } from "released/~/model/values/value-type";
export type Input = Readonly<Record<string, unknown>>;
export class Issues {
  #private;
  static gather<Result>(read: (issues: Issues) => Result): Result;
  add(path: string, message: string): undefined;
  parse<Output>(schema: Schema<Output>, value: unknown, path: string): Output | undefined;
  throwIfAny(code?: ProblemCode): void;
}
export function asInput(input: unknown, path: string, issues: Issues): Input | undefined;
export type Entry = readonly [path: string, input: unknown];
export function entriesOf(list: unknown, path: string, issues: Issues): Entry[];
export function tooMany(path: string, message: string): Problem;
export function isKnownMember(kind: Kind, name: string): boolean;
export function unknownMember(kind: Kind, name: string): string;
export function readValues(kind: Kind, input: Input, path: string, issues: Issues): Values;
export function fillDefaults(fields: Iterable<Field>, values: Values): Values;
export function requireValues(fields: Iterable<Field>, values: Values, path: string, issues: Issues): void;
export function isComputed(value: unknown): value is SQL;
export function parseObject<Entries extends Readonly<Record<string, Schema>>>(entries: Entries, input: unknown): {
  [Name in keyof Entries]: v.InferOutput<Entries[Name]>;
};
}
declare module "released/~/model/kind" {
import type { AnyEntity, Declaration } from "released/~/model/declaration";
import type { Field } from "released/~/model/field";
import { type Id, type Key } from "released/~/model/id";
export interface Kind extends Omit<Declaration, "parent"> {
  readonly entity: AnyEntity;
  readonly domain: string;
  readonly fields: ReadonlyMap<string, Field>;
  readonly remapped: readonly Field[];
  readonly parent: Kind | undefined;
  readonly children: readonly Kind[];
  readonly relations: ReadonlyMap<string, Relation>;
}
export interface Relation {
  readonly name: string;
  readonly type: "parent" | "reference" | "children";
  readonly target: Kind;
  readonly field: Field;
}
export interface Locator {
  readonly kind: Kind;
  readonly key: Key;
}
export function locate(kind: Kind, id: unknown): Locator;
export function idOf({ kind, key }: Locator): Id;
export function missing(locator: Locator): Error;
export function fieldOf(kind: Kind, name: string): Field;
export function ancestorsOf(kind: Kind): Kind[];
export function descendantsOf(kind: Kind): Kind[];
export function rootKindOf(kind: Kind): Kind;
export function rootColumnOf(kind: Kind): "id" | "parent_id" | "root_id";
export function referencesOf(kind: Kind): Relation[];
export function pathOf(lineage: readonly Locator[]): string;
}
declare module "released/~/model/problem" {
export const CATALOGUE: {
  readonly malformed_request: {
    readonly status: 400;
    readonly title: "Malformed request";
  };
  readonly invalid_query: {
    readonly status: 400;
    readonly title: "Invalid query";
  };
  readonly unauthenticated: {
    readonly status: 401;
    readonly title: "Not authenticated";
  };
  readonly forbidden: {
    readonly status: 403;
    readonly title: "Not allowed";
  };
  readonly tenant_suspended: {
    readonly status: 403;
    readonly title: "Tenant suspended";
  };
  readonly not_found: {
    readonly status: 404;
    readonly title: "Not found";
  };
  readonly method_not_allowed: {
    readonly status: 405;
    readonly title: "Method not allowed";
  };
  readonly duplicate: {
    readonly status: 409;
    readonly title: "Already exists";
  };
  readonly still_referenced: {
    readonly status: 409;
    readonly title: "Still referenced";
  };
  readonly stale_version: {
    readonly status: 409;
    readonly title: "Changed by someone else";
  };
  readonly invalid_state: {
    readonly status: 409;
    readonly title: "Not allowed in this state";
  };
  readonly not_restorable: {
    readonly status: 409;
    readonly title: "Can't be restored";
  };
  readonly out_of_bounds: {
    readonly status: 409;
    readonly title: "Out of bounds";
  };
  readonly precondition_failed: {
    readonly status: 412;
    readonly title: "Precondition failed";
  };
  readonly too_large: {
    readonly status: 413;
    readonly title: "Too large";
  };
  readonly unsupported_media_type: {
    readonly status: 415;
    readonly title: "Unsupported media type";
  };
  readonly invalid_body: {
    readonly status: 422;
    readonly title: "Invalid body";
  };
  readonly idempotency_key_reused: {
    readonly status: 422;
    readonly title: "Idempotency key reused";
  };
  readonly rate_limited: {
    readonly status: 429;
    readonly title: "Too many requests";
  };
  readonly internal: {
    readonly status: 500;
    readonly title: "Internal error";
  };
  readonly unavailable: {
    readonly status: 503;
    readonly title: "Temporarily unavailable";
  };
  readonly outcome_unknown: {
    readonly status: 503;
    readonly title: "Outcome unknown";
  };
  readonly timed_out: {
    readonly status: 503;
    readonly title: "Took too long";
  };
  readonly misconfigured: {
    readonly status: 503;
    readonly title: "Not set up correctly";
  };
};
export type ProblemCode = keyof typeof CATALOGUE;
export interface Issue {
  readonly path: string;
  readonly message: string;
}
interface ProblemOptions {
  readonly errors?: readonly Issue[];
  readonly headers?: Readonly<Record<string, string>>;
  readonly extensions?: Readonly<Record<string, unknown>>;
  readonly cause?: unknown;
}
export class Problem extends Error {
  readonly name = "Problem";
  readonly code: ProblemCode;
  readonly status: number;
  readonly errors: readonly Issue[];
  readonly headers: Readonly<Record<string, string>>;
  readonly extensions: Readonly<Record<string, unknown>>;
  constructor(code: ProblemCode, detail: string, options?: ProblemOptions);
}
export function problemOf(code: ProblemCode, issues: readonly Issue[]): Problem;
export function invalidQuery(path: string, message: string): Problem;
export function invalidBody(path: string, message: string): Problem;
export function notFound(what: string, id: unknown): Problem;
export function joinPath(...segments: readonly (string | number)[]): string;
export function quote(value: unknown): string;
export {};
}
declare module "released/~/model/lifecycle" {
import type { Kind } from "released/~/model/kind";
import { Problem } from "released/~/model/problem";
export interface Action<State extends string = string> {
  readonly from: State | readonly State[];
  readonly to: State;
}
export interface StateRules<Field = string> {
  readonly editable?: readonly Field[];
  readonly freezesDescendants?: boolean;
  readonly deletable?: boolean;
}
export interface Lifecycle {
  readonly field: string;
  readonly actions: Readonly<Record<string, Action>>;
  readonly states?: Readonly<Record<string, StateRules | undefined>>;
}
export function actionsFrom({ actions }: Lifecycle, state: unknown): string[];
export function statesWhere(lifecycle: Lifecycle | undefined, holds: (rules: StateRules) => unknown): string[];
export function actionRefused(kind: Kind, lifecycle: Lifecycle, action: string, state: unknown): Problem;
}
declare module "released/~/model/operations" {
export const OPERATIONS: readonly ["list", "aggregate", "history", "create", "update", "delete", "restore", "purge", "bulk"];
export type Operation = (typeof OPERATIONS)[number];
const PRESETS: {
  readonly readOnly: readonly ["create", "update", "delete"];
  readonly appendOnly: readonly ["update", "delete"];
};
export type Exposure = keyof typeof PRESETS | {
  readonly except: readonly Operation[];
};
export type WithheldBy<X> = X extends keyof typeof PRESETS ? (typeof PRESETS)[X][number] : X extends {
  readonly except: readonly (infer Withheld)[];
} ? Withheld : never;
export function withheldBy(exposure: Exposure | undefined): readonly Operation[];
export const NEEDS: {
  readonly findById: readonly [];
  readonly findManyById: readonly [];
  readonly query: readonly [];
  readonly findOne: readonly ["list"];
  readonly findMany: readonly ["list"];
  readonly findByExample: readonly ["list"];
  readonly exists: readonly ["list"];
  readonly count: readonly ["list"];
  readonly aggregate: readonly ["aggregate"];
  readonly history: readonly ["history"];
  readonly blank: readonly ["create"];
  readonly create: readonly ["create"];
  readonly createMany: readonly ["create"];
  readonly upsert: readonly ["create", "update"];
  readonly upsertMany: readonly ["create", "update"];
  readonly replace: readonly ["update"];
  readonly update: readonly ["update"];
  readonly increment: readonly ["update"];
  readonly act: readonly ["update"];
  readonly updateMany: readonly ["update", "bulk"];
  readonly delete: readonly ["delete"];
  readonly deleteMany: readonly ["delete", "bulk"];
  readonly restore: readonly ["delete", "restore"];
  readonly purge: readonly ["delete", "purge"];
};
export type Method = keyof typeof NEEDS;
export function offers({ withheld }: {
  readonly withheld: readonly Operation[];
}, method: Method): boolean;
export {};
}
declare module "released/~/model/entity-types" {
import type { BuildColumns } from "drizzle-orm";
import type { PgColumnBuilderBase, PgTableWithColumns } from "drizzle-orm/pg-core";
import type { AnyEntity, Columns, Shape } from "released/~/model/declaration";
import type { Id } from "released/~/model/id";
import type { ancestorColumn, keyColumns, stampColumns } from "released/~/model/system-columns";
export type Simplify<T> = {
  [K in keyof T]: T[K];
} & {};
export type ShapeOf<E extends AnyEntity> = E["~shape"];
export type ColumnsOf<E extends AnyEntity> = ShapeOf<E>["columns"];
export type IdOf<E extends AnyEntity> = Id<ShapeOf<E>["prefix"]>;
type Config = PgColumnBuilderBase["_"];
export type ExactNumberColumn = "PgBigInt53" | "PgBigInt64" | "PgNumeric" | "PgNumericNumber" | "PgNumericBigInt";
export type InstantColumn = "PgTimestamp" | "PgTimestampString";
export type ValueOf<C extends Config, Loose extends boolean = false> = C extends {
  baseBuilder: infer Element extends PgColumnBuilderBase;
} ? Loose extends true ? readonly ValueOf<Element["_"], true>[] : ValueOf<Element["_"]>[] : C["columnType"] extends ExactNumberColumn ? string | (Loose extends true ? number | bigint : never) : C["columnType"] extends InstantColumn ? string | (Loose extends true ? Date : never) : C["columnType"] extends "PgDate" ? string : C extends {
  $type: infer Declared;
} ? Declared : C["data"];
type TypeNames = {
  [K in "PgText" | "PgVarchar" | "PgChar"]: "text";
} & {
  [K in "PgEnumColumn" | "PgEnumObjectColumn"]: "enum";
} & {
  [K in "PgSmallInt" | "PgInteger"]: "integer";
} & {
  [K in "PgReal" | "PgDoublePrecision"]: "float";
} & {
  [K in ExactNumberColumn]: K extends `PgBigInt${string}` ? "bigint" : "decimal";
} & {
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
  Mapped: "mapped";
};
export type TypeNameOf<C extends Config, Name = TypeNames[C["columnType"] & keyof TypeNames]> = Name extends "text" ? string extends C["data"] ? "text" : "enum" : Name;
type NullOf<C extends Config> = C extends {
  notNull: true;
} ? never : null;
export type ValuesOf<C extends Columns> = {
  -readonly [K in keyof C]: ValueOf<C[K]["_"]> | NullOf<C[K]["_"]>;
};
export interface Stamps {
  version: number;
  createdAt: string;
  createdBy: string;
  updatedAt: string;
  updatedBy: string;
  deletedAt?: string;
  deletedBy?: string;
}
export type ParentId<S extends Shape> = [S["parent"]] extends [never] ? unknown : {
  parentId: Id<S["parent"]>;
};
type Actions<S extends Shape> = [S["actions"]] extends [never] ? unknown : {
  actions: S["actions"][];
};
type RowOf<S extends Shape> = Simplify<{
  id: Id<S["prefix"]>;
} & ParentId<S> & ValuesOf<S["columns"]> & Stamps & Actions<S>>;
export type Row<E extends AnyEntity> = E extends AnyEntity ? RowOf<ShapeOf<E>> : never;
type Writable<C extends Columns> = {
  [K in keyof C]: C[K]["_"] extends {
    generated: {
      type: "always";
    };
  } ? never : K;
}[keyof C];
type Required<C extends Columns> = {
  [K in keyof C]: C[K]["_"] extends {
    hasDefault: true;
  } ? never : C[K]["_"] extends {
    notNull: true;
  } ? K : never;
}[keyof C];
type Inputs<C extends Columns> = {
  -readonly [K in Writable<C>]: ValueOf<C[K]["_"], true> | NullOf<C[K]["_"]>;
};
export type ChangesOf<S extends Shape> = Simplify<Partial<Omit<Inputs<S["columns"]>, S["derived"]>>>;
export type InputOf<S extends Shape, Supplied = never> = Simplify<ChangesOf<S> & Pick<Inputs<S["columns"]>, Exclude<Required<S["columns"]>, Supplied | S["derived"]> & Writable<S["columns"]>>>;
type AncestorColumns<S extends Shape> = ([S["parent"]] extends [never] ? unknown : {
  parentId: ReturnType<typeof ancestorColumn<S["parent"]>>;
}) & ([Exclude<S["ancestors"], S["parent"]>] extends [never] ? unknown : {
  rootId: ReturnType<typeof ancestorColumn<Exclude<S["ancestors"], S["parent"]>>>;
});
type AllColumns<S extends Shape> = ReturnType<typeof keyColumns<S["prefix"]>> & AncestorColumns<S> & S["columns"] & ReturnType<typeof stampColumns>;
export type TableOf<S extends Shape> = PgTableWithColumns<{
  name: S["plural"];
  schema: undefined;
  columns: BuildColumns<S["plural"], AllColumns<S>, "pg">;
  dialect: "pg";
}>;
export {};
}
declare module "released/~/model/system-columns" {
export function keyColumns<Prefix extends string>(prefix: Prefix): {
  tenantId: import("drizzle-orm").HasDefault<import("drizzle-orm").NotNull<import("drizzle-orm/pg-core").PgBigInt64BuilderInitial<"">>>;
  id: import("drizzle-orm").HasRuntimeDefault<import("drizzle-orm").HasDefault<import("drizzle-orm").NotNull<import("released/~/model/ref").IdColumn<Prefix>>>>;
};
export function ancestorColumn<Prefix extends string>(prefix: Prefix): import("drizzle-orm").NotNull<import("released/~/model/ref").IdColumn<Prefix>>;
export function stampColumns(): {
  version: import("drizzle-orm").HasDefault<import("drizzle-orm").NotNull<import("drizzle-orm/pg-core").PgIntegerBuilderInitial<"">>>;
  createdAt: import("drizzle-orm").HasDefault<import("drizzle-orm").NotNull<import("drizzle-orm/pg-core").PgTimestampBuilderInitial<"">>>;
  createdBy: import("drizzle-orm").HasDefault<import("drizzle-orm").NotNull<import("drizzle-orm/pg-core").PgTextBuilderInitial<"", [string, ...string[]]>>>;
  updatedAt: import("drizzle-orm").HasDefault<import("drizzle-orm").NotNull<import("drizzle-orm/pg-core").PgTimestampBuilderInitial<"">>>;
  updatedBy: import("drizzle-orm").HasDefault<import("drizzle-orm").NotNull<import("drizzle-orm/pg-core").PgTextBuilderInitial<"", [string, ...string[]]>>>;
  deletedAt: import("drizzle-orm/pg-core").PgTimestampBuilderInitial<"">;
  deletedBy: import("drizzle-orm/pg-core").PgTextBuilderInitial<"", [string, ...string[]]>;
  deletedWith: import("drizzle-orm/pg-core").PgBigInt64BuilderInitial<"">;
  live: import("drizzle-orm").HasDefault<import("drizzle-orm/pg-core").PgBooleanBuilderInitial<"">>;
};
export const STAMPS: readonly ["version", "createdAt", "createdBy", "updatedAt", "updatedBy", "deletedAt", "deletedBy"];
export const SYSTEM_NAMES: readonly string[];
}
declare module "released/~/model/ref" {
import { type ConvertCustomConfig, type PgCustomColumnBuilder } from "drizzle-orm/pg-core";
import type { AnyEntity } from "released/~/model/declaration";
import { type Id } from "released/~/model/id";
export type IdColumn<Prefix extends string> = PgCustomColumnBuilder<ConvertCustomConfig<"", {
  data: Id<Prefix>;
  driverData: string;
}>>;
export function idColumn<Prefix extends string>(prefix: () => Prefix): IdColumn<Prefix>;
export function ref<Prefix extends string>(target: {
  readonly prefix: Prefix;
} | (() => {
  readonly prefix: Prefix;
})): IdColumn<Prefix>;
export function targetOf(column: object | undefined): (() => AnyEntity) | undefined;
export function relationName(reference: string): string;
}
declare module "released/~/repository/app-types" {
import type { AnyEntity } from "released/~/model/declaration";
import type { ColumnsOf, ShapeOf, ValueOf } from "released/~/model/entity-types";
import type { Domains } from "released/~/model/model";
export interface AppTypes {
  readonly domains: Domains;
  readonly operators: unknown;
  readonly additions: unknown;
  readonly remote?: true;
}
export interface App<Types extends AppTypes = AppTypes> {
  readonly "~types": Types;
}
export type TypesOf<A extends App> = A["~types"];
export type EntityOf<A extends App> = TypesOf<A>["domains"][keyof TypesOf<A>["domains"]][number];
type WithPrefix<Candidate, Prefix> = Candidate extends AnyEntity ? ShapeOf<Candidate>["prefix"] extends Prefix ? Candidate : never : never;
export type ChildOf<E extends AnyEntity, A extends App, Candidate = EntityOf<A>> = Candidate extends AnyEntity ? [ShapeOf<Candidate>["parent"]] extends [never] ? never : ShapeOf<Candidate>["parent"] extends ShapeOf<E>["prefix"] ? Candidate : never : never;
type Link<Name, Target, Many extends boolean, Absent = never> = Target extends AnyEntity ? {
  name: Name & string;
  target: Target;
  many: Many;
  absent: Absent;
} : never;
type References<E extends AnyEntity, A extends App, K = keyof ColumnsOf<E>> = K extends `${infer Name}Id` & keyof ColumnsOf<E> ? ColumnsOf<E>[K]["_"]["dataType"] extends "custom" ? ValueOf<ColumnsOf<E>[K]["_"]> extends `${infer Prefix}_${string}` ? Link<Name, WithPrefix<EntityOf<A>, Prefix>, false, ColumnsOf<E>[K]["_"] extends {
  notNull: true;
} ? never : null> : never : never : never;
type Children<Child> = Child extends AnyEntity ? Link<ShapeOf<Child>["plural"], Child, true> : never;
export type RelationsOf<E extends AnyEntity, A extends App> = Link<"parent", WithPrefix<EntityOf<A>, ShapeOf<E>["parent"]>, false> | References<E, A> | Children<ChildOf<E, A>>;
export {};
}
declare module "released/~/model/model" {
import { type AnyEntity, type Declaration } from "released/~/model/declaration";
import type { Field } from "released/~/model/field";
import { type Kind } from "released/~/model/kind";
export type Domains = Readonly<Record<string, readonly AnyEntity[]>>;
export interface Model {
  readonly kinds: readonly Kind[];
  kindOf(entity: AnyEntity | string): Kind;
  kindOfId(id: unknown): Kind | undefined;
}
export interface View extends Pick<Declaration, "hidden" | "unique"> {
  readonly fields: readonly Field[];
}
export function buildModel(domains: Domains, viewOf?: (entity: AnyEntity) => View): Model;
export function qualifiedName(kind: Kind): string;
}
declare module "released/~/repository/extension-types" {
import type * as v from "valibot";
import type { Caller } from "released/~/model/caller";
import type { AnyEntity, Columns } from "released/~/model/declaration";
import type { ChangesOf, ColumnsOf, ParentId, Row, ShapeOf, ValuesOf } from "released/~/model/entity-types";
import type { App } from "released/~/repository/app-types";
import type { Where } from "released/~/repository/query-types";
import type { BaseRepository, ParamsSchema, Reads, StandIn, Writes } from "released/~/repository/repository-types";
import type { Store, Transaction } from "released/~/repository/store-types";
export interface Having<Set extends Columns> extends AnyEntity {
  readonly "~shape": {
    name: string;
    plural: string;
    prefix: StandIn;
    parent: never;
    ancestors: never;
    columns: Set;
    hidden: never;
    readOnly: never;
    derived: never;
    actions: never;
    withheld: never;
  };
}
interface HookContext<A extends App> {
  readonly caller: Caller;
  readonly store: Transaction<A>;
}
type Literally<E> = [E] extends [never] ? Literals : never;
type Literals = "" | readonly Literals[] | {
  readonly [name: string]: Literals;
};
type Changed<E extends AnyEntity> = ChangesOf<ShapeOf<E>> | Literally<E>;
type Amendment<E extends AnyEntity> = Changed<E> | void | Promise<Changed<E> | void>;
type Inputs<E extends AnyEntity> = Readonly<Omit<ValuesOf<ColumnsOf<E>>, ShapeOf<E>["derived"]>>;
export interface Hooks<E extends AnyEntity, A extends App> {
  beforeCreate?(values: Inputs<E> & Partial<ParentId<ShapeOf<E>>>, context: HookContext<A>): Amendment<E>;
  afterCreate?(row: Row<E>, context: HookContext<A>): unknown;
  beforeUpdate?(changes: Partial<Inputs<E>>, context: HookContext<A> & {
    readonly current: Row<E>;
  }): Amendment<E>;
  afterUpdate?(row: Row<E>, context: HookContext<A> & {
    readonly previous: Row<E>;
  }): unknown;
  beforeDelete?(row: Row<E>, context: HookContext<A>): unknown;
  afterDelete?(row: Row<E>, context: HookContext<A>): unknown;
  beforeRestore?(row: Row<E>, context: HookContext<A>): unknown;
  afterRestore?(row: Row<E>, context: HookContext<A>): unknown;
  afterLoad?(row: Readonly<Row<E>>, context: {
    readonly caller: Caller;
  }): Partial<ValuesOf<ColumnsOf<E>>> | Literally<E> | undefined;
}
export interface Extension<E extends AnyEntity, A extends App, Finders, Methods> {
  readonly hooks?: Hooks<E, A>;
  readonly finders?: {
    readonly [Name in keyof Finders]: {
      readonly params: Finders[Name];
      where(params: v.InferOutput<ParamsSchema<Finders[Name]>>): Where<E, A> | Literally<E>;
    };
  };
  access?(caller: Caller): Where<E, A> | Literally<E>;
  methods?(base: BaseRepository<E, A>, store: Store<A>): Methods & Partial<Reads<E, A> & Writes<E, A, never>>;
}
export {};
}
declare module "released/~/repository/query-types" {
import type { SQL } from "drizzle-orm";
import type * as v from "valibot";
import type { AnyEntity, Columns } from "released/~/model/declaration";
import type { ColumnsOf, IdOf, Row, ShapeOf, Simplify, TableOf, TypeNameOf, ValueOf } from "released/~/model/entity-types";
import type { Id } from "released/~/model/id";
import type { App, RelationsOf, TypesOf } from "released/~/repository/app-types";
type Equality<Value> = {
  eq?: Value | null;
  ne?: Value | null;
  null?: boolean;
};
type Order<Value> = {
  gt?: Value;
  gte?: Value;
  lt?: Value;
  lte?: Value;
  between?: readonly [Value, Value];
};
type Membership<Value> = {
  in?: readonly Value[];
  nin?: readonly Value[];
};
export type Likeness = {
  contains?: string;
  startsWith?: string;
  endsWith?: string;
  ieq?: string;
};
export type Scalar<Value> = Equality<Value> & Order<Value> & Membership<Value>;
type Config = Columns[string]["_"];
type CustomComparisons<Type, Operators> = {
  [Name in keyof Operators as Operators[Name] extends {
    types: readonly (infer Types)[];
  } ? Type extends Types ? Name : never : never]?: Operators[Name] extends {
    operand: infer Operand extends v.GenericSchema;
  } ? v.InferInput<Operand> : never;
};
type Comparisons<C extends Config, Value = ValueOf<C, true>> = TypeNameOf<C> extends "json" ? Equality<Value> : [Value] extends [readonly (infer Element)[]] ? Equality<Value> & {
  has?: Element;
} : Scalar<Value> & (TypeNameOf<C> extends "text" | "enum" ? Likeness : unknown);
type ColumnCondition<C extends Config, A extends App> = (object & Comparisons<C> & CustomComparisons<TypeNameOf<C>, TypesOf<A>["operators"]>) | (C["dataType"] extends "json" ? never : ValueOf<C, true>) | null;
type Plain<Value> = Value | Scalar<Value>;
type SystemConditions<E extends AnyEntity> = {
  id?: Plain<IdOf<E>>;
  version?: Plain<number>;
} & {
  [K in "createdAt" | "updatedAt" | "deletedAt"]?: Plain<string | Date>;
} & {
  [K in "createdBy" | "updatedBy" | "deletedBy"]?: string | (Scalar<string> & Likeness);
} & ([ShapeOf<E>["parent"]] extends [never] ? unknown : {
  parentId?: Plain<Id<ShapeOf<E>["parent"]>>;
});
type Conditions<E extends AnyEntity, A extends App> = {
  [K in keyof ColumnsOf<E>]?: ColumnCondition<ColumnsOf<E>[K]["_"], A>;
} & SystemConditions<E> & {
  [R in RelationsOf<E, A> as R["name"]]?: Where<R["target"], A>;
} & {
  and?: readonly Where<E, A>[];
  or?: readonly Where<E, A>[];
  not?: Where<E, A>;
};
export type Where<E extends AnyEntity, A extends App = App> = Conditions<E, A> | (TypesOf<A> extends {
  remote: true;
} ? never : (table: TableOf<ShapeOf<E>>) => SQL | undefined);
export type ColumnOfType<E extends AnyEntity, Types> = {
  [K in keyof ColumnsOf<E>]: TypeNameOf<ColumnsOf<E>[K]["_"]> extends Types ? K & string : never;
}[keyof ColumnsOf<E>];
type Shallower = [never, 0, 1, 2, 3];
type ToOne<E extends AnyEntity, A extends App> = Extract<RelationsOf<E, A>, {
  many: false;
}>;
export type FieldPaths<E extends AnyEntity, A extends App, Depth extends number = 3> = {
  [K in Exclude<keyof Row<E> & string, "actions">]-?: {
    path: K;
    value: K extends `deleted${"At" | "By"}` ? string | null : Row<E>[K];
    type: K extends keyof ColumnsOf<E> ? TypeNameOf<ColumnsOf<E>[K]["_"]> : K extends `${string}At` ? "instant" : K extends `${string}By` ? "text" : K extends "version" ? "integer" : "id";
  };
}[Exclude<keyof Row<E> & string, "actions">] | (Depth extends 0 ? never : Through<ToOne<E, A>, A, Shallower[Depth]>);
type Through<R, A extends App, Depth extends number> = R extends {
  name: infer Name extends string;
  target: infer Target extends AnyEntity;
} ? Prefixed<Name, FieldPaths<Target, A, Depth>> : never;
type Prefixed<Name extends string, P> = P extends {
  path: infer Path extends string;
  value: infer Value;
  type: infer Type;
} ? {
  path: `${Name}.${Path}`;
  value: Value | null;
  type: Type;
} : never;
export type PathOfType<E extends AnyEntity, A extends App, Types> = Extract<FieldPaths<E, A>, {
  type: Types;
}>["path"];
export type OrderedPath<E extends AnyEntity, A extends App> = Exclude<FieldPaths<E, A>, {
  type: "json" | "array";
}>["path"];
export type OneOrMore<Name> = Name | readonly Name[];
export type Signed<Name extends string> = Name | `-${Name}`;
export type IncludePath<E extends AnyEntity, A extends App, Depth extends number = 2, R = RelationsOf<E, A>> = R extends {
  name: infer Name extends string;
  target: infer Target extends AnyEntity;
} ? Name | (Depth extends 0 ? never : `${Name}.${IncludePath<Target, A, Shallower[Depth]>}`) : never;
type Head<Path> = Path extends `${infer First}.${string}` ? First : Path;
type Below<Path, Name extends string> = Path extends `${Name}.${infer Rest}` ? Rest : never;
type Included<E extends AnyEntity, A extends App, I> = Extract<RelationsOf<E, A>, {
  name: Head<I>;
}>;
export type FieldName<E extends AnyEntity, A extends App, I, R = Included<E, A, I>> = (keyof Row<E> & string) | (R extends {
  name: infer Name extends string;
  target: infer Target extends AnyEntity;
} ? `${Name}.${FieldName<Target, A, Below<I, Name>>}` : never);
export interface Deletedness {
  readonly deleted?: "only" | "include";
}
export interface Filter<E extends AnyEntity, A extends App> {
  readonly where?: Where<E, A>;
  readonly q?: string;
}
export interface View<Fields, Includes> extends Deletedness {
  readonly fields?: readonly Fields[];
  readonly include?: readonly Includes[];
}
export interface Sorting<E extends AnyEntity, A extends App> {
  readonly sort?: OneOrMore<Signed<OrderedPath<E, A>>>;
}
export interface Paging {
  readonly limit?: number;
  readonly cursor?: string | null;
  readonly offset?: number;
  readonly count?: boolean;
}
export type Listing<E extends AnyEntity, A extends App, Fields, Includes> = Filter<E, A> & View<Fields, Includes> & Sorting<E, A> & Paging;
export interface Matching<E extends AnyEntity> {
  readonly match?: "exact" | "contains" | "startsWith" | "endsWith";
  readonly ignoreCase?: boolean;
  readonly excludeZeroes?: boolean;
  readonly exclude?: readonly (keyof Row<E>)[];
  readonly any?: boolean;
}
export type Shown<E extends AnyEntity, A extends App, Fields, Includes> = [Fields | Includes] extends [never] ? Row<E> : Simplify<([Fields] extends [never] ? Row<E> : Pick<Row<E>, (Fields | "id") & keyof Row<E>>) & {
  [R in Included<E, A, Includes> as R["name"]]: R["many"] extends true ? Shown<R["target"], A, Below<Fields, R["name"]>, Below<Includes, R["name"]>>[] : Shown<R["target"], A, Below<Fields, R["name"]>, Below<Includes, R["name"]>> | R["absent"];
} & ([Extract<Included<E, A, Includes>, {
  many: true;
}>] extends [never] ? unknown : {
  truncated?: string[];
})>;
export {};
}
declare module "released/~/repository/repository-types" {
import type { SQL, SQLWrapper } from "drizzle-orm";
import type * as v from "valibot";
import type { AnyEntity, Columns } from "released/~/model/declaration";
import type { ChangesOf, ColumnsOf, IdOf, Row, ShapeOf, ValuesOf } from "released/~/model/entity-types";
import type { Id } from "released/~/model/id";
import type { Method, NEEDS } from "released/~/model/operations";
import type { AggregateOptions, Asking, Group } from "released/~/repository/aggregate-types";
import type { App, TypesOf } from "released/~/repository/app-types";
import type { Blank, Changes, Created, Example, NewEntity, Replacement } from "released/~/repository/input-types";
import type { ColumnOfType, Deletedness, FieldName, Filter, IncludePath, Listing, Matching, OneOrMore, Paging, Shown, Sorting, View } from "released/~/repository/query-types";
import type { Page } from "released/~/repository/read/find";
import type { HistoryEntry } from "released/~/repository/read/history";
import type { Upserted } from "released/~/repository/write/upsert";
export interface Reads<E extends AnyEntity, A extends App> {
  blank(): Promise<Blank<E>>;
  findById<const I extends IncludePath<E, A> = never, const F extends FieldName<E, A, I> = never>(id: IdOf<E>, options?: View<F, I> & {
    readonly asOf?: string | Date;
  }): Promise<Shown<E, A, F, I> | null>;
  findManyById<const I extends IncludePath<E, A> = never, const F extends FieldName<E, A, I> = never>(ids: readonly IdOf<E>[], options?: View<F, I>): Promise<Shown<E, A, F, I>[]>;
  findOne<const I extends IncludePath<E, A> = never, const F extends FieldName<E, A, I> = never>(options?: Filter<E, A> & View<F, I> & Sorting<E, A>): Promise<Shown<E, A, F, I> | null>;
  findMany<const I extends IncludePath<E, A> = never, const F extends FieldName<E, A, I> = never>(options?: Listing<E, A, F, I>): Promise<Page<Shown<E, A, F, I>>>;
  findByExample<const I extends IncludePath<E, A> = never, const F extends FieldName<E, A, I> = never>(example: Example<E>, options?: Matching<E> & Listing<E, A, F, I>): Promise<Page<Shown<E, A, F, I>>>;
  exists(options?: Filter<E, A> & Deletedness): Promise<boolean>;
  count(options?: Filter<E, A> & Deletedness): Promise<number>;
  aggregate<const G extends Asking<E, A>["groupBy"] = [], const S extends Asking<E, A>["sum"] = [], const Av extends Asking<E, A>["avg"] = [], const Mi extends Asking<E, A>["min"] = [], const Ma extends Asking<E, A>["max"] = [], const D extends Asking<E, A>["countDistinct"] = []>(options?: AggregateOptions<E, A, G, S, Av, Mi, Ma, D>): Promise<Page<Group<E, A, G, S, Av, Mi, Ma, D>>>;
  history(id: IdOf<E>, options?: Paging): Promise<Page<HistoryEntry<FieldChanges<ValuesOf<ColumnsOf<E>>>>>>;
  query(select: SQLWrapper): Promise<Row<E>[]>;
}
type FieldChanges<Values> = {
  [K in keyof Values]?: {
    from: Values[K] | null;
    to: Values[K];
  };
};
export interface Precondition {
  readonly ifVersion?: OneOrMore<number>;
}
type UniqueKey<E extends AnyEntity> = OneOrMore<keyof ColumnsOf<E> | "id" | "parentId">;
type Amounts<E extends AnyEntity> = Pick<ChangesOf<ShapeOf<E>>, ColumnOfType<E, "integer" | "float" | "bigint" | "decimal"> & keyof ChangesOf<ShapeOf<E>>>;
interface Overwriting<E extends AnyEntity> {
  readonly overwrite?: readonly (keyof ColumnsOf<E>)[];
}
export interface Writes<E extends AnyEntity, A extends App, Under> {
  create(input: NewEntity<E, A, Under>): Promise<Created<E, A>>;
  createMany(inputs: readonly NewEntity<E, A, Under>[]): Promise<Created<E, A>[]>;
  upsert(by: UniqueKey<E>, input: Partial<Replacement<E>>): Promise<Upserted<Row<E>>>;
  upsertMany(by: UniqueKey<E>, inputs: readonly Partial<Replacement<E>>[]): Promise<Upserted<Row<E>>[]>;
  replace(id: IdOf<E>, input: Replacement<E>, options?: Precondition & {
    readonly keep?: readonly (keyof ColumnsOf<E>)[];
  }): Promise<Row<E>>;
  update(id: IdOf<E>, changes: Changes<E>, options?: Precondition & Overwriting<E>): Promise<Row<E>>;
  increment(id: IdOf<E>, amounts: {
    [K in keyof Amounts<E>]: NonNullable<Amounts<E>[K]>;
  }, options?: Precondition): Promise<Row<E>>;
  act(id: IdOf<E>, action: ShapeOf<E>["actions"], options?: Precondition): Promise<Row<E>>;
  updateMany(filter: Filter<E, A>, changes: Changes<E>, options?: Overwriting<E>): Promise<number>;
  delete(id: IdOf<E>, options?: Precondition): Promise<void>;
  deleteMany(filter: Filter<E, A>): Promise<number>;
  restore(id: IdOf<E>, options?: Precondition): Promise<Row<E>>;
  purge(id: IdOf<E>, options?: Precondition): Promise<void>;
}
export type Withheld<E extends AnyEntity> = {
  [M in Method]: [(typeof NEEDS)[M][number] & ShapeOf<E>["withheld"]] extends [never] ? never : M;
}[Method] | ([ShapeOf<E>["actions"]] extends [never] ? "act" : never);
export type PrefixOf<Ancestor> = Ancestor extends `${infer Prefix}_${string}` ? Prefix : never;
export type AncestorIds<E extends AnyEntity> = readonly Id<ShapeOf<E>["ancestors"]>[];
export type Repository<E extends AnyEntity, A extends App = App, Under = never> = Omit<Reads<E, A> & Writes<E, A, Under>, Withheld<E>> & Added<E, A> & {
  under<const Ids extends AncestorIds<E>>(...ancestors: Ids): Repository<E, A, Under | PrefixOf<Ids[number]>>;
};
export type BaseRepository<E extends AnyEntity, A extends App, Under = never> = Reads<E, A> & Writes<E, A, Under> & Added<E, A> & {
  under<const Ids extends AncestorIds<E>>(...ancestors: Ids): BaseRepository<E, A, Under | PrefixOf<Ids[number]>>;
};
export interface Addition<Prefix = string, Set = Columns, Finders = unknown, Methods = unknown> {
  readonly prefix: Prefix;
  readonly columns: Set;
  readonly finders: Finders;
  readonly methods: Methods;
}
type Intersection<Union> = (Union extends unknown ? (member: Union) => void : never) extends (all: infer All) => void ? All : never;
type Added<E extends AnyEntity, A extends App> = Intersection<AddedBy<TypesOf<A>["additions"], E, A>>;
type AddedBy<One, E extends AnyEntity, A extends App> = One extends Addition<infer Prefix, infer Set, infer Finders, infer Methods> ? [ShapeOf<E>["prefix"], ColumnsOf<E>] extends [Prefix, Set] ? FinderMethods<Finders, E, A> & (string extends Prefix ? Rebound<Omit<Methods, Method>, E> : Omit<Methods, Method>) : never : never;
export type ParamsSchema<Params> = v.ObjectSchema<Params extends v.ObjectEntries ? Params : never, undefined>;
type FinderMethods<Finders, E extends AnyEntity, A extends App> = {
  [Name in keyof Finders]: <const I extends IncludePath<E, A> = never, const F extends FieldName<E, A, I> = never>(params: v.InferInput<ParamsSchema<Finders[Name]>>, options?: Listing<E, A, F, I>) => Promise<Page<Shown<E, A, F, I>>>;
};
export type StandIn = "~any";
type Rebound<T, E extends AnyEntity> = T extends Id<StandIn> ? IdOf<E> : T extends {
  id: Id<StandIn>;
  version: number;
  createdBy: string;
} ? Row<E> : T extends (...args: infer Args) => infer Returned ? (...args: Rebound<Args, E> extends infer Bound extends unknown[] ? Bound : never) => Rebound<Returned, E> : T extends Promise<infer Value> ? Promise<Rebound<Value, E>> : T extends Date | SQL | Map<unknown, unknown> | ReadonlySet<unknown> ? T : {
  [K in keyof T]: Rebound<T[K], E>;
};
export {};
}
declare module "released/~/repository/aggregate-types" {
import type { AnyEntity } from "released/~/model/declaration";
import type { Simplify } from "released/~/model/entity-types";
import type { App } from "released/~/repository/app-types";
import type { Deletedness, FieldPaths, Filter, Likeness, OneOrMore, OrderedPath, Paging, PathOfType, Scalar, Signed } from "released/~/repository/query-types";
type NumberType = "integer" | "float" | "bigint" | "decimal";
export interface Asking<E extends AnyEntity, A extends App> {
  readonly groupBy?: readonly (OrderedPath<E, A> | `${PathOfType<E, A, "date" | "instant">}.${"year" | "month" | "week" | "day"}`)[];
  readonly sum?: readonly PathOfType<E, A, NumberType>[];
  readonly avg?: readonly PathOfType<E, A, NumberType>[];
  readonly min?: readonly PathOfType<E, A, NumberType | "text" | "enum" | "date" | "time" | "instant">[];
  readonly max?: readonly PathOfType<E, A, NumberType | "text" | "enum" | "date" | "time" | "instant">[];
  readonly countDistinct?: readonly FieldPaths<E, A>["path"][];
}
type Names<List> = List extends readonly (infer Name extends string)[] ? Name : never;
type Label<G, S, Av, Mi, Ma, D> = "count" | Exclude<Names<G>, "count"> | `group.${Names<G> & "count"}` | `sum.${Names<S>}` | `avg.${Names<Av>}` | `min.${Names<Mi>}` | `max.${Names<Ma>}` | `countDistinct.${Names<D>}`;
type Operand = string | number | bigint | boolean | Date;
type Having<Labels extends string> = {
  [L in Labels]?: Operand | null | (Scalar<Operand> & Likeness);
} & {
  and?: readonly Having<Labels>[];
  or?: readonly Having<Labels>[];
  not?: Having<Labels>;
};
export type AggregateOptions<E extends AnyEntity, A extends App, G, S, Av, Mi, Ma, D> = Filter<E, A> & Deletedness & Paging & {
  readonly groupBy?: G;
  readonly sum?: S;
  readonly avg?: Av;
  readonly min?: Mi;
  readonly max?: Ma;
  readonly countDistinct?: D;
  readonly having?: NoInfer<Having<Label<G, S, Av, Mi, Ma, D>>>;
  readonly sort?: NoInfer<OneOrMore<Signed<Label<G, S, Av, Mi, Ma, D>>>>;
};
type ValueAt<Paths, Path> = [Extract<Paths, {
  path: Path;
}>] extends [never] ? string | null : Extract<Paths, {
  path: Path;
  value: unknown;
}>["value"];
type Part<Name extends string, Values> = [keyof Values] extends [never] ? unknown : Record<Name, Values>;
export type Group<E extends AnyEntity, A extends App, G, S, Av, Mi, Ma, D> = Simplify<{
  group: {
    [Path in Names<G>]: ValueAt<FieldPaths<E, A>, Path>;
  };
  count: number;
} & Part<"sum", Record<Names<S>, string>> & Part<"avg", Record<Names<Av>, string | null>> & Part<"min", {
  [Path in Names<Mi>]: ValueAt<FieldPaths<E, A>, Path> | null;
}> & Part<"max", {
  [Path in Names<Ma>]: ValueAt<FieldPaths<E, A>, Path> | null;
}> & Part<"countDistinct", Record<Names<D>, number>>>;
export {};
}
declare module "released/~/repository/input-types" {
import type { AnyEntity, Shape } from "released/~/model/declaration";
import type { ChangesOf, IdOf, InputOf, ParentId, Row, ShapeOf, Simplify, Stamps } from "released/~/model/entity-types";
import type { App, ChildOf } from "released/~/repository/app-types";
type Inline<S extends Shape> = "create" extends S["withheld"] ? never : S["plural"];
type Tree<E extends AnyEntity, A extends App> = InputOf<ShapeOf<E>, ShapeOf<E>["hidden" | "readOnly"]> & {
  [Child in ChildOf<E, A> as Inline<ShapeOf<Child>>]?: readonly Tree<Child, A>[];
};
export type NewEntity<E extends AnyEntity, A extends App = App, Under = never> = Tree<E, A> & ([ShapeOf<E>["parent"]] extends [Under] ? Partial<ParentId<ShapeOf<E>>> : ParentId<ShapeOf<E>>);
export type Created<E extends AnyEntity, A extends App> = Row<E> & {
  [Child in ChildOf<E, A> as ShapeOf<Child>["plural"]]?: Created<Child, A>[];
};
type Echoed<E extends AnyEntity> = Partial<{
  id: IdOf<E>;
} & ParentId<ShapeOf<E>> & Stamps>;
export type Replacement<E extends AnyEntity> = InputOf<ShapeOf<E>, ShapeOf<E>["hidden" | "readOnly"]> & Echoed<E>;
type MergePatch<Value> = Value extends readonly unknown[] | Date ? Value : Value extends object ? {
  [K in keyof Value]?: MergePatch<Value[K]> | (undefined extends Value[K] ? null : never);
} : Value;
export type Changes<E extends AnyEntity> = {
  [K in keyof ChangesOf<ShapeOf<E>>]: MergePatch<ChangesOf<ShapeOf<E>>[K]>;
} & Echoed<E>;
export type Example<E extends AnyEntity, Inputs = ChangesOf<ShapeOf<E>>> = {
  readonly [K in keyof Row<E>]?: Row<E>[K] | Inputs[K & keyof Inputs] | "" | null;
};
export type Blank<E extends AnyEntity> = Simplify<{
  [K in keyof Row<E> & (keyof ChangesOf<ShapeOf<E>> | "parentId")]: Row<E>[K] | null;
}>;
export {};
}
declare module "released/~/repository/read/find" {
import { type Cells, type Step } from "released/~/db/statement";
import type { Values } from "released/~/model/field";
import { type Options } from "released/~/query/options";
import type { Condition, Deleted } from "released/~/query/plan";
import type { Context } from "released/~/repository/context";
export interface Page<Item> {
  data: Item[];
  next: string | null;
  total?: number;
}
export function readBeneath(context: Context, deleted: Deleted, queries: readonly Step[]): Promise<Cells[][]>;
export function findById(context: Context, id: unknown, options: Options): Promise<Values | null>;
export function findManyById(context: Context, ids: unknown, options: Options): Promise<Values[]>;
export function findMany(context: Context, options: Options, also?: Condition): Promise<Page<Values>>;
export function pageOf<Item>(rows: readonly Cells[], limit: number, itemOf: (cells: Cells) => Item, cursorAfter: (last: Cells) => string, counted?: Cells): Page<Item>;
export function count(context: Context, options: Options): Promise<number>;
export function exists(context: Context, options: Options): Promise<boolean>;
export function blank(context: Context): Promise<Values>;
}
declare module "released/~/db/statement" {
import { type SQL } from "drizzle-orm";
export type Cells = Readonly<Record<string, string | null>>;
export interface Statement {
  readonly text: string;
  readonly params: readonly unknown[];
  readonly rows?: "objects" | "arrays";
}
export interface Assertion {
  readonly offenders: SQL;
  refuse(offender: Cells): Error;
}
export interface Change {
  readonly with: readonly SQL[];
  readonly answer: SQL;
}
export type Step = SQL | Statement | Assertion | Change;
export const isChange: (step: Step) => step is Change;
export const isAssertion: (step: Step) => step is Assertion;
export function compile(step: Step, position?: number): Statement;
}
declare module "released/~/query/options" {
import type { Kind, Locator } from "released/~/model/kind";
import type { Schema } from "released/~/model/values/value-type";
import { type Condition, type Deleted, type ListPlan, type Match, type Selection } from "released/~/query/plan";
import type { Vocabulary } from "released/~/query/vocabulary";
export type Options = Readonly<Record<string, unknown>>;
export interface Subject {
  readonly kind: Kind;
  readonly ancestors: readonly Locator[];
  readonly vocabulary: Vocabulary;
}
export const MATCH_OPTIONS: readonly ["where", "q", "deleted"];
export const VIEW_OPTIONS: readonly ["fields", "include"];
export const PAGE_OPTIONS: readonly ["limit", "cursor", "offset", "count"];
export const LIST_OPTIONS: readonly ["where", "q", "deleted", "fields", "include", "limit", "cursor", "offset", "count", "sort"];
export function wholeNumber(min: number, max: number): Schema<number>;
export const NAMES: Schema<string[]>;
export const FLAG: Schema<boolean>;
export function checkOptions(options: unknown, allowed: readonly string[]): Options;
export function option<Output>(options: Options, name: string, schema: Schema<Output>): Output | undefined;
export function planDeleted(options: Options): Deleted;
export function planMatch({ kind, ancestors, vocabulary }: Subject, options: Options, also?: Condition): Match;
export function planView(kind: Kind, options: Options): Selection;
export function planPaging(options: Options): Pick<ListPlan, "offset" | "limit" | "count">;
export function planList(subject: Subject, options: Options, also?: Condition): ListPlan;
}
declare module "released/~/query/plan" {
import type { SQL } from "drizzle-orm";
import type { PgTable } from "drizzle-orm/pg-core";
import type { Field } from "released/~/model/field";
import type { Key } from "released/~/model/id";
import type { Kind, Locator, Relation } from "released/~/model/kind";
import type { ValueType } from "released/~/model/values/value-type";
import type { Operator } from "released/~/query/operators";
export type Condition = {
  readonly type: "and" | "or";
  readonly conditions: readonly Condition[];
} | {
  readonly type: "not";
  readonly condition: Condition;
} | {
  readonly type: "related";
  readonly relation: Relation;
  readonly condition: Condition;
} | Search | {
  readonly type: "fragment";
  readonly build: (table: PgTable) => SQL | undefined;
} | Comparison;
export interface Search {
  readonly type: "search";
  readonly text: string;
  readonly window?: {
    readonly rows: number;
    readonly after: Key | undefined;
  };
}
export interface Comparison {
  readonly type: "compare";
  readonly field: Field;
  readonly operator: Operator;
  readonly operand: ValueType;
  readonly value: unknown;
}
export const ALWAYS: Condition;
export function allOf(conditions: readonly Condition[]): Condition;
export function anyOf(conditions: readonly Condition[]): Condition;
export type Deleted = "only" | "include" | undefined;
export interface Match {
  readonly kind: Kind;
  readonly ancestors: readonly Locator[];
  readonly condition: Condition;
  readonly deleted?: Deleted;
}
export interface Selection {
  readonly kind: Kind;
  readonly shown: readonly string[] | undefined;
  readonly fields: readonly Field[];
  readonly includes: readonly Include[];
}
export interface Include {
  readonly relation: Relation;
  readonly selection: Selection;
}
export interface FieldPath {
  readonly via: readonly Relation[];
  readonly field: Field;
}
export interface SortKey extends FieldPath {
  readonly name: string;
  readonly nullable: boolean;
  readonly descending: boolean;
}
export type Position = readonly unknown[];
export interface ListPlan {
  readonly match: Match;
  readonly selection: Selection;
  readonly sort: readonly SortKey[];
  readonly after: Position | undefined;
  readonly offset: number;
  readonly limit: number;
  readonly count: boolean;
}
}
declare module "released/~/query/operators" {
import { type SQL } from "drizzle-orm";
import type { ValueType } from "released/~/model/values/value-type";
export interface Operator {
  operand(field: ValueType): ValueType | undefined;
  toSql(column: SQL, value: unknown, operand: ValueType): SQL;
  narrow?(companion: SQL, value: unknown, operand: ValueType): SQL;
}
export const isOrdered: (type: ValueType) => boolean;
export function parameter(value: unknown, type: ValueType): SQL;
export function approximate(decimal: SQL): SQL;
export const APPLICATION_SQL = "/* application */";
export function applicationSql(fragment: SQL): SQL;
export function escapeLike(text: string): string;
const list: (type: ValueType) => ValueType | undefined;
function pair(type: ValueType): ValueType | undefined;
export function like(before: string, after: string, ignoreCase?: boolean): Operator;
export const OPERATORS: {
  eq: Operator;
  ne: Operator;
  gt: Operator;
  gte: Operator;
  lt: Operator;
  lte: Operator;
  between: {
    operand: typeof pair;
    toSql: (column: SQL, value: unknown, operand: ValueType) => SQL;
    narrow: (column: SQL, value: unknown, operand: ValueType) => SQL;
  };
  in: Operator;
  nin: {
    operand: typeof list;
    toSql: (column: SQL<unknown>, value: unknown, type: ValueType) => SQL<unknown>;
  };
  contains: Operator;
  startsWith: Operator;
  endsWith: Operator;
  ieq: Operator;
  has: {
    operand: (type: ValueType) => ValueType | undefined;
    toSql: (column: SQL<unknown>, value: unknown, type: ValueType) => SQL<unknown>;
  };
  null: {
    operand: () => ValueType;
    toSql: (column: SQL, value: unknown, operand: ValueType) => SQL;
    narrow: (column: SQL, value: unknown, operand: ValueType) => SQL;
  };
};
export {};
}
declare module "released/~/query/vocabulary" {
import type { SQL } from "drizzle-orm";
import type * as v from "valibot";
import type { Field } from "released/~/model/field";
import type { Kind } from "released/~/model/kind";
import type { TypeName, ValueType } from "released/~/model/values/value-type";
import { type Operator } from "released/~/query/operators";
export interface CustomOperator<Type extends TypeName = TypeName, Operand extends v.GenericSchema = v.GenericSchema> {
  readonly types: readonly Type[];
  readonly operand: Operand;
  sql(column: SQL, value: v.InferOutput<Operand>): SQL;
}
export function operator<Type extends TypeName, Operand extends v.GenericSchema>(definition: CustomOperator<Type, Operand>): CustomOperator<Type, Operand>;
export interface Vocabulary {
  readonly operators: ReadonlyMap<string, Operator>;
  readonly defaults: Readonly<Partial<Record<TypeName, string>>>;
  readonly literal?: boolean;
}
export function buildVocabulary(kinds: readonly Kind[], custom?: Readonly<Record<string, CustomOperator>>, defaults?: Vocabulary["defaults"]): Vocabulary;
export function defaultOperator(field: Field, { defaults, literal }: Vocabulary): string;
export function operatorFor(type: ValueType, name: string, path: string, { operators }: Vocabulary): {
  operator: Operator;
  operand: ValueType;
};
}
declare module "released/~/repository/context" {
import type { Session } from "released/~/db/session";
import type { Caller } from "released/~/model/caller";
import type { Key } from "released/~/model/id";
import type { Model } from "released/~/model/model";
import type { Subject } from "released/~/query/options";
import type { Viewer } from "released/~/query/sql/source";
import type { Vocabulary } from "released/~/query/vocabulary";
import type { Cache } from "released/~/repository/cache";
import type { Extensions } from "released/~/repository/extensions";
export interface Registry {
  readonly model: Model;
  readonly vocabulary: Vocabulary;
  readonly extensions: Extensions;
  readonly cache: Cache;
}
export interface Tenancy extends Registry {
  readonly session: Session;
  readonly caller: Caller;
  readonly viewer: Viewer;
  openStore(tenancy: Tenancy): unknown;
}
export interface Context extends Tenancy, Subject {
  readonly reserved?: Key[];
}
}
declare module "released/~/db/session" {
import type { Key } from "released/~/model/id";
import type { Driver } from "released/~/db/driver";
import { type Statement } from "released/~/db/statement";
import { type Session } from "released/~/db/transaction";
export type { Session };
export interface RootSession extends Session {
  verify(): Promise<void>;
}
export interface Pass {
  readonly tenant: Key;
  readonly apiKey?: Key;
  readonly organization?: string;
}
export function tenantEntry({ tenant, apiKey, organization }: Pass, actor: string, timeoutMs: number): Statement;
export function operatorSession(driver: Driver): RootSession;
export function openSession(driver: Driver, entry: Statement, afterWrite?: () => void): RootSession;
}
declare module "released/~/db/driver" {
import type { Cells, Statement } from "released/~/db/statement";
export interface Driver {
  batch(statements: readonly Statement[], readOnly: boolean): Promise<Cells[][]>;
  connect(): Promise<Connection>;
}
export interface Connection {
  query(statement: Statement): Promise<Cells[]>;
  control(commands: readonly string[]): Promise<string | undefined>;
  close(): Promise<void>;
}
export function isLocalDatabase(url: string | undefined): boolean;
export function createDriver(url: string | undefined, patienceMs: number): Driver;
}
declare module "released/~/db/transaction" {
import type { Driver } from "released/~/db/driver";
import { type Cells, type Statement, type Step } from "released/~/db/statement";
export const ISOLATIONS: readonly ["read committed", "repeatable read", "serializable"];
export type Isolation = (typeof ISOLATIONS)[number];
export interface Session {
  readonly isTransaction: boolean;
  read(steps: readonly Step[]): Promise<Cells[][]>;
  write(steps: readonly Step[]): Promise<Cells[][]>;
  vouch?(): void;
  transaction<Result>(work: (session: Session) => Promise<Result>, isolation?: Isolation): Promise<Result>;
}
export function runTransaction<Result>(driver: Driver, entry: Statement, isolation: Isolation, work: (session: Session) => Promise<Result>): Promise<Result>;
}
declare module "released/~/query/sql/source" {
import { type SQL } from "drizzle-orm";
import type { Key } from "released/~/model/id";
import { type Kind, type Locator } from "released/~/model/kind";
import type { Level } from "released/~/model/scope";
import type { Match } from "released/~/query/plan";
export interface Viewer {
  readonly tenant: Key;
  allows(kind: Kind, level: Level): boolean;
  require(kind: Kind, level: Level): void;
  confinement(source: Source): SQL | undefined;
}
export interface Source {
  readonly kind: Kind;
  readonly viewer: Viewer;
  readonly alias: string;
  readonly depth: number;
  readonly mayBeDeleted: boolean;
  readonly isInRule?: boolean;
  readonly isKeyed: boolean;
}
export function sourceOf(kind: Kind, viewer: Viewer): Source;
export function sourceFor(match: Match, viewer: Viewer): Source;
export function subsource(outer: Source, kind: Kind): Source;
export function keyed(source: Source): Source;
export function table(source: Source): SQL;
export function column(source: Source, name: string): SQL;
export function keyParameter(key: Key): SQL;
export function keysParameter(keys: readonly Key[]): SQL;
export function conjunction(conditions: readonly (SQL | undefined)[]): SQL;
export function commaList(items: readonly SQL[]): SQL;
export function ofTenant(source: Source): SQL;
export function permitted(source: Source): SQL;
export function descendsFrom(source: Source, ancestor: Kind, key: SQL): SQL;
export function ancestorKey(source: Source, ancestor: Kind): SQL;
export function beneath(source: Source, ancestors: readonly Locator[]): SQL[];
}
declare module "released/~/model/scope" {
import type { Kind } from "released/~/model/kind";
import type { Model } from "released/~/model/model";
export const LEVELS: readonly ["read", "write", "admin"];
export type Level = (typeof LEVELS)[number];
export function grants(scopes: readonly string[], kind: Kind, level: Level): boolean;
export function scopeOf(kind: Kind, level: Level): string;
export function allScopes({ kinds }: Model): string[];
}
declare module "released/~/repository/cache" {
import type { Session } from "released/~/db/session";
import { type Caching } from "released/~/model/caching";
import type { Key } from "released/~/model/id";
import type { Kind } from "released/~/model/kind";
import type { Model } from "released/~/model/model";
export interface Reader {
  readonly kind: Kind;
  readonly session: Session;
  readonly tenant: Key;
  readonly actor: string;
}
export class Cache {
  #private;
  constructor(model: Model, byDefault?: Caching);
  noteWrite(tenant: Key): void;
  sessionFor(reader: Reader): Session;
}
}
declare module "released/~/repository/extensions" {
import type * as v from "valibot";
import type { Caller } from "released/~/model/caller";
import { type AnyEntity, type Columns } from "released/~/model/declaration";
import type { Values } from "released/~/model/field";
import type { Kind } from "released/~/model/kind";
import type { Model } from "released/~/model/model";
export const HOOKS: readonly ["beforeCreate", "afterCreate", "beforeUpdate", "afterUpdate", "beforeDelete", "afterDelete", "beforeRestore", "afterRestore", "afterLoad"];
export type HookName = (typeof HOOKS)[number];
export type Hook = (values: Values, context: object) => unknown;
export interface Finder {
  readonly params: Readonly<Record<string, v.GenericSchema>>;
  where(params: Values): unknown;
}
export interface AnyExtension {
  readonly hooks?: Readonly<Partial<Record<HookName, Hook>>>;
  readonly finders?: Readonly<Record<string, Finder>>;
  access?(caller: Caller): unknown;
  methods?(base: object, store: unknown): object;
}
export class Extensions {
  #private;
  constructor(model: Model);
  add(target: AnyEntity | Columns, extension: AnyExtension): void;
  of(kind: Kind): readonly AnyExtension[];
  hooks(kind: Kind, name: HookName): Hook[];
  hasHooks(kind: Kind, event: "Create" | "Update" | "Delete" | "Restore"): boolean;
  finders(kind: Kind): Map<string, Finder>;
}
}
declare module "released/~/repository/read/history" {
import type { Cells } from "released/~/db/statement";
import type { Values } from "released/~/model/field";
import { type Options } from "released/~/query/options";
import type { Context } from "released/~/repository/context";
import { type Page } from "released/~/repository/read/find";
export interface HistoryEntry<Changes = Record<string, {
  from: unknown;
  to: unknown;
}>> {
  version: number;
  action: "create" | "update" | "delete" | "restore";
  at: string;
  by: string;
  changes: Changes;
}
export function history(context: Context, id: unknown, options: Options): Promise<Page<HistoryEntry>>;
export function decodeStamp(cells: Cells): Omit<HistoryEntry, "changes">;
export function findAsOf(context: Context, id: unknown, options: Options): Promise<Values | null>;
}
declare module "released/~/repository/write/upsert" {
import type { Field, Values } from "released/~/model/field";
import { type Entry } from "released/~/model/input";
import { type Kind } from "released/~/model/kind";
import type { Context } from "released/~/repository/context";
import { type Mutation } from "released/~/repository/write/write";
export interface Upserted<Row = Values> {
  created: boolean;
  data: Row;
}
export function upsert(context: Context, by: unknown, entries: readonly Entry[]): Mutation<Upserted[]>;
export function uniqueFields(kind: Kind, by: unknown): Field[];
}
declare module "released/~/repository/write/write" {
import { type SQL } from "drizzle-orm";
import { type Fault } from "released/~/db/fault";
import type { Cells, Step } from "released/~/db/statement";
import type { Match } from "released/~/query/plan";
import { type Viewer } from "released/~/query/sql/source";
import type { Context, Tenancy } from "released/~/repository/context";
export interface Write<Result> {
  readonly locks: readonly Match[];
  readonly locksItself?: boolean;
  readonly steps: readonly Step[];
  result(rows: readonly Cells[][]): Result;
  explain(fault: Fault): Promise<Error | undefined> | Error | undefined;
}
export type Mutation<Result> = ({
  plan(): Write<Result>;
} | {
  run(context: Context): Promise<Result>;
}) & {
  isRace?(fault: Fault): boolean;
};
export const REPLAN: SQL<unknown>;
export function perform<Result>(context: Context, mutation: Mutation<Result>): Promise<Result>;
export function mapResult<From, To>(mutation: Mutation<From>, map: (result: From) => To): Mutation<To>;
export function commit<Result>({ session, viewer }: Tenancy, write: Write<Result>): Promise<Result>;
export function combine<Result>(writes: readonly Write<Result>[]): Omit<Write<Result[]>, "explain">;
export function lockGroups(viewer: Viewer, matches: readonly Match[]): SQL[];
export function isKeyCollision({ model }: Tenancy, error: unknown): boolean;
}
declare module "released/~/db/fault" {
import type { Step } from "released/~/db/statement";
export interface Fault {
  readonly code: string;
  readonly message: string;
  readonly detail?: string;
  readonly constraint?: string;
}
export const UNIQUE_VIOLATION = "23505";
export const FOREIGN_KEY_VIOLATION = "23503";
export const OUT_OF_RANGE = "22003";
export const OUT_OF_SIGHT = "KD403";
export const KEY_SPENT = "KD001";
export function translate(thrown: unknown, steps?: readonly Step[]): Error;
export function translateWrite(error: unknown, steps?: readonly Step[]): Error;
export function faultOf(error: unknown): Fault | undefined;
export function isContention(error: unknown): boolean;
export function isRefusal(fault: Fault | undefined): boolean;
export function wasNeverSent(error: unknown): boolean;
export function isUnreachable(error: unknown): boolean;
}
declare module "released/~/repository/store-types" {
import type { PgRemoteDatabase } from "drizzle-orm/pg-proxy";
import type { Isolation } from "released/~/db/transaction";
import type { AnyEntity } from "released/~/model/declaration";
import type { IdOf, Row } from "released/~/model/entity-types";
import type { Domains } from "released/~/model/model";
import type { App, EntityOf, TypesOf } from "released/~/repository/app-types";
import type { Deletedness, Paging } from "released/~/repository/query-types";
import type { Feed } from "released/~/repository/read/feed";
import type { AncestorIds, PrefixOf, Repository, Withheld, Writes } from "released/~/repository/repository-types";
type Names<Domain extends string, E> = E extends AnyEntity ? {
  name: E["name"] | `${Domain}.${E["name"]}`;
  entity: E;
} : never;
type Catalogue<A extends App, D extends Domains = TypesOf<A>["domains"]> = {
  [Domain in keyof D & string]: Names<Domain, D[Domain][number]>;
}[keyof D & string];
type Named<Entry, Name> = Entry extends {
  name: infer Known;
  entity: infer E extends AnyEntity;
} ? Name extends Known ? E : never : never;
export type Found<E> = E extends AnyEntity ? {
  kind: E["name"];
  path: string;
  data: Row<E>;
} : never;
export interface Pending<Result> {
  readonly "~result": Result;
}
type Noting<E extends AnyEntity, A extends App, Under = never, W = Omit<Writes<E, A, Under>, Withheld<E>>> = {
  [M in keyof W]: W[M] extends (...args: infer Args) => Promise<infer Result> ? (...args: Args) => Pending<Result> & (M extends "create" ? {
    readonly id: IdOf<E>;
  } : unknown) : never;
} & {
  under<const Ids extends AncestorIds<E>>(...ancestors: Ids): Noting<E, A, Under | PrefixOf<Ids[number]>>;
};
export interface Store<A extends App = App> {
  readonly repo: {
    <E extends EntityOf<A>>(entity: E): Repository<E, A>;
    <Name extends Catalogue<A>["name"]>(kind: Name): Repository<Named<Catalogue<A>, Name>, A>;
  };
  find(id: string, options?: Deletedness): Promise<Found<EntityOf<A>> | null>;
  changes(options?: Pick<Paging, "cursor" | "limit">): Promise<Feed>;
  batch<const Calls extends readonly Pending<unknown>[]>(note: (repo: <E extends EntityOf<A>>(entity: E) => Noting<E, A>) => Calls, options?: {
    readonly idempotencyKey?: string;
  }): Promise<{
    -readonly [At in keyof Calls]: Calls[At]["~result"];
  }>;
  transaction<Result>(work: (tx: Transaction<A>) => Promise<Result>, options?: {
    readonly isolation?: Isolation;
  }): Promise<Result>;
  readonly db: PgRemoteDatabase;
}
export interface Transaction<A extends App = App> extends Omit<Store<A>, "changes"> {
  lock<E extends EntityOf<A>>(entity: E, id: IdOf<E>, options?: {
    readonly extent?: "group" | "row";
  }): Promise<Row<E>>;
}
export {};
}
declare module "released/~/repository/read/feed" {
import type { Tenancy } from "released/~/repository/context";
import { type HistoryEntry } from "released/~/repository/read/history";
export interface FeedEntry extends Omit<HistoryEntry, "changes"> {
  kind: string;
  id: string;
  purged?: true;
}
export interface Feed {
  data: FeedEntry[];
  next: string;
}
export function changes({ model, viewer, session }: Tenancy, given: unknown): Promise<Feed>;
}
declare module "released/~/http/settings" {
import type { JwtSettings } from "released/~/auth/jwt";
import type { Databases } from "released/~/db/databases";
import { type Meter } from "released/~/db/meter";
export interface RateLimit {
  limit(options: {
    key: string;
  }): Promise<{
    success: boolean;
  }>;
}
export interface Settings extends JwtSettings {
  readonly DATABASE_URL?: string;
  readonly ADMIN_TOKEN?: string;
  readonly CORS_ORIGINS?: string;
  readonly TENANT_RATE_LIMIT?: RateLimit;
  readonly AUTH_FAILURE_LIMIT?: RateLimit;
  readonly ASSETS?: {
    fetch(url: string, init: {
      headers: Record<string, string>;
    }): Promise<Response>;
  };
}
export interface Placement {
  of(tenantId: string, settings: Settings): string | undefined;
  all(settings: Settings): readonly (string | undefined)[];
}
export type Connect = (settings: Settings, meter?: Meter) => Databases;
export function connector(statementTimeoutMs: number, placement?: Placement): Connect;
}
declare module "released/~/auth/jwt" {
import { type JWTPayload } from "jose";
export interface JwtSettings {
  readonly JWT_JWKS_URL?: string;
  readonly JWT_ISSUER?: string;
  readonly JWT_AUDIENCE?: string;
  readonly JWT_ALGORITHMS?: string;
  readonly JWT_ORGANIZATION_CLAIM?: string;
  readonly JWT_TENANT_CLAIM?: string;
  readonly JWT_SUBJECT_CLAIM?: string;
  readonly JWT_SCOPES_CLAIM?: string;
}
export interface Identity {
  readonly subject: string;
  readonly scopes: readonly string[];
  readonly claims: JWTPayload;
  readonly home: {
    readonly tenantId: string;
  } | {
    readonly organization: string;
  };
}
export function acceptsJwts({ JWT_JWKS_URL, JWT_ISSUER, JWT_AUDIENCE }: JwtSettings): boolean;
export function verifyJwt(settings: JwtSettings, token: string): Promise<Identity>;
}
declare module "released/~/db/databases" {
import type { Key } from "released/~/model/id";
import type { Driver } from "released/~/db/driver";
export interface Databases {
  of(tenant: Key): Driver;
  all(): Driver[];
}
}
declare module "released/~/db/meter" {
import type { Driver } from "released/~/db/driver";
export interface Meter {
  roundTrips: number;
  milliseconds: number;
}
export function metered(driver: Driver, meter: Meter): Driver;
}
declare module "released/~/http/create-api" {
import type { Caching } from "released/~/model/caching";
import { type Domains } from "released/~/model/model";
import type { TypeName } from "released/~/model/values/value-type";
import { type CustomOperator } from "released/~/query/vocabulary";
import type { App } from "released/~/repository/app-types";
import { type Retention } from "released/~/repository/retention";
import type { Api } from "released/~/http/api-types";
import type { OpenApiOptions } from "released/~/http/openapi/document";
import { type Placement } from "released/~/http/settings";
type CustomOperators = Readonly<Record<string, CustomOperator>>;
export interface ApiOptions<D extends Domains = Domains, Operators = CustomOperators> {
  readonly domains: D;
  readonly operators?: Operators;
  readonly defaultOperators?: Readonly<Partial<Record<TypeName, string>>>;
  readonly cache?: Caching;
  readonly retention?: Retention;
  readonly statementTimeoutMs?: number;
  readonly databases?: Placement;
  readonly openapi?: OpenApiOptions;
}
export function createApi<const D extends Domains, Operators extends CustomOperators = Record<never, never>>(options: ApiOptions<D, Operators>): Api<App<{
  domains: D;
  operators: Operators;
  additions: never;
}>>;
export {};
}
declare module "released/~/repository/retention" {
import type { Session } from "released/~/db/session";
import type { Model } from "released/~/model/model";
export interface Retention {
  readonly deletedDays?: number;
}
export function checkRetention(retention?: Retention): Retention;
export function sweep(operator: Session, model: Model, { deletedDays }: Retention): Promise<void>;
}
declare module "released/~/http/openapi/document" {
import { type Model } from "released/~/model/model";
import type { Service } from "released/~/http/visit";
import type { Part } from "released/~/http/openapi/json-schema";
export interface OpenApiOptions {
  readonly title?: string;
  readonly description?: string;
  readonly public?: boolean;
}
export function buildDocument(service: Service, version: string, model: Model, options: OpenApiOptions): Part;
}
declare module "released/~/http/visit" {
import type { Context } from "hono";
import type { Authenticator } from "released/~/auth/authenticate";
import type { Databases } from "released/~/db/databases";
import { type RootSession } from "released/~/db/session";
import type { Key } from "released/~/model/id";
import type { Versions } from "released/~/model/versions";
import type { Registry, Tenancy } from "released/~/repository/context";
import { type AnyStore } from "released/~/repository/store";
import { type FailureLimit } from "released/~/http/rate-limits";
import type { Connect } from "released/~/http/settings";
export interface Service extends Registry {
  readonly versions: Versions;
  readonly statementTimeoutMs: number;
  readonly connect: Connect;
  readonly authenticator: Authenticator;
  readonly failures: FailureLimit;
}
export interface Visit {
  readonly session: RootSession;
  readonly tenancy: Tenancy;
  readonly store: AnyStore;
}
export function trustedVisit(service: Service, databases: Databases, tenant: Key, actor: string): Visit;
export function asCaller<Result>(service: Service, c: Context, work: (visit: Visit) => Promise<Result>): Promise<Result>;
}
declare module "released/~/auth/authenticate" {
import type { Databases } from "released/~/db/databases";
import { type Credential } from "released/~/auth/credential";
import { type JwtSettings } from "released/~/auth/jwt";
export interface Attempt {
  readonly token: string;
  readonly settings: JwtSettings;
  readonly databases: Databases;
  beforeLookUp(): Promise<void>;
}
export class Authenticator {
  #private;
  authenticate(attempt: Attempt): Promise<{
    credential: Credential;
    forget(): void;
  }>;
}
}
declare module "released/~/auth/credential" {
import type { Pass } from "released/~/db/session";
import type { Caller } from "released/~/model/caller";
import { type Id, type Key } from "released/~/model/id";
export interface Credential extends Pass {
  readonly caller: Caller;
}
export const KEY_PREFIX = "key";
export const TENANT_PREFIX = "ten";
export function tenantId(tenant: Key): Id<typeof TENANT_PREFIX>;
export function tenantKey(id: unknown): Key;
export function bearerToken(authorization: string | undefined): string;
}
declare module "released/~/model/versions" {
import { type AnyEntity } from "released/~/model/declaration";
import { type Conversion } from "released/~/model/field";
import { type Domains, type Model } from "released/~/model/model";
export interface Mapping {
  readonly map?: Readonly<Record<string, Conversion>>;
  readonly rename?: Readonly<Record<string, string>>;
  readonly omit?: readonly string[];
}
export class Versions {
  #private;
  constructor(domains: Domains, stored: Model);
  get names(): string[];
  modelOf(version: string | undefined): Model | undefined;
  declare(version: string, entity?: AnyEntity, mapping?: Mapping): void;
}
}
declare module "released/~/repository/store" {
import type { PgRemoteDatabase } from "drizzle-orm/pg-proxy";
import type { AnyEntity } from "released/~/model/declaration";
import type { Values } from "released/~/model/field";
import { type Noted } from "released/~/repository/batch";
import type { Tenancy } from "released/~/repository/context";
import { type Feed } from "released/~/repository/read/feed";
import { type AnyRepository } from "released/~/repository/repository";
export interface AnyStore {
  repo(entity: AnyEntity | string): AnyRepository;
  find(id: string, options?: unknown): Promise<{
    kind: string;
    path: string;
    data: Values;
  } | null>;
  changes(options?: unknown): Promise<Feed>;
  batch(note: (repo: AnyStore["repo"]) => readonly Noted[], options?: unknown): Promise<unknown[]>;
  transaction<Result>(work: (store: AnyStore) => Promise<Result>, options?: unknown): Promise<Result>;
  lock(entity: AnyEntity, id: unknown, options?: unknown): Promise<Values>;
  readonly db: PgRemoteDatabase;
}
export function createStore(tenancy: Tenancy): AnyStore;
}
declare module "released/~/repository/batch" {
import type { AnyEntity } from "released/~/model/declaration";
import { type Key } from "released/~/model/id";
import type { Context, Tenancy } from "released/~/repository/context";
import { type AnyRepository } from "released/~/repository/repository";
import { type Idempotency } from "released/~/repository/write/idempotency";
export interface Noted {
  readonly context: Context;
  readonly method: string;
  readonly args: readonly unknown[];
  readonly id: string | undefined;
  readonly reserved: Key | undefined;
  readonly finish?: (result: unknown) => unknown;
  readonly reword?: (error: Error) => Error;
}
export interface BatchOptions {
  readonly idempotency?: Idempotency | undefined;
  blame?(error: Error, index: number): Error;
}
export function notingRepository(tenancy: Tenancy, entity: AnyEntity | string): AnyRepository;
export function withIndex(error: Error, index: number): Error;
export function runBatch(tenancy: Tenancy, note: () => readonly Noted[], options?: BatchOptions): Promise<unknown[]>;
export function checkBatchSize(size: number): void;
}
declare module "released/~/repository/repository" {
import type { Values } from "released/~/model/field";
import { type Method } from "released/~/model/operations";
import type { Context } from "released/~/repository/context";
import { READS, type WRITES } from "released/~/repository/methods";
import type { Page } from "released/~/repository/read/find";
import { type Mutation } from "released/~/repository/write/write";
type Bound<Definition> = Definition extends (context: Context, ...args: infer Args) => infer Returned ? (...args: Args) => Promise<Returned extends Mutation<infer Result> ? Result : Awaited<Returned>> : never;
type Definitions = typeof READS & typeof WRITES;
export type AnyRepository = {
  [Name in Method]: Bound<Definitions[Name]>;
} & {
  under(...ancestors: unknown[]): AnyRepository;
  [finder: `searchBy${string}`]: (params: unknown, options?: unknown) => Promise<Page<Values>>;
};
export function createRepository(context: Context): AnyRepository;
export function isBuiltIn(context: Context, method: Method): boolean;
export {};
}
declare module "released/~/repository/methods" {
import type { Values } from "released/~/model/field";
import { Problem } from "released/~/model/problem";
import type { Context } from "released/~/repository/context";
import { blank } from "released/~/repository/read/find";
import { query } from "released/~/repository/read/raw";
import { type Upserted } from "released/~/repository/write/upsert";
import { type Mutation } from "released/~/repository/write/write";
export const READS: {
  blank: typeof blank;
  findById: (context: Context, id: unknown, given?: unknown) => Promise<Values | null>;
  findManyById: (context: Context, ids: unknown, options?: unknown) => Promise<Values[]>;
  findOne: (context: Context, given?: unknown) => Promise<Values | null>;
  findMany: (context: Context, options?: unknown) => Promise<import("released/~/repository/read/find").Page<Values>>;
  findByExample: (context: Context, example: unknown, given?: unknown) => Promise<import("released/~/repository/read/find").Page<Values>>;
  exists: (context: Context, options?: unknown) => Promise<boolean>;
  count: (context: Context, options?: unknown) => Promise<number>;
  aggregate: (context: Context, options?: unknown) => Promise<import("released/~/repository/read/find").Page<Values>>;
  history: (context: Context, id: unknown, options?: unknown) => Promise<import("released/~/repository/read/find").Page<import("released/~/repository/read/history").HistoryEntry<Record<string, {
    from: unknown;
    to: unknown;
  }>>>>;
  query: typeof query;
};
export const WRITES: {
  create: (context: Context, input: unknown) => Mutation<Values>;
  createMany: (context: Context, inputs: unknown) => Mutation<Values[]>;
  upsert: (context: Context, by: unknown, input: unknown) => Mutation<Upserted<Values>>;
  upsertMany: (context: Context, by: unknown, inputs: unknown) => Mutation<Upserted<Values>[]>;
  replace: (context: Context, id: unknown, input: unknown, options?: unknown) => Mutation<Values>;
  update: (context: Context, id: unknown, changes: unknown, options?: unknown) => Mutation<Values>;
  increment: (context: Context, id: unknown, input: unknown, options?: unknown) => Mutation<Values>;
  act: (context: Context, id: unknown, input: unknown, options?: unknown) => Mutation<Values>;
  updateMany: (context: Context, filter: unknown, changes: unknown, options?: unknown) => Mutation<number>;
  delete: (context: Context, id: unknown, options?: unknown) => Mutation<undefined>;
  deleteMany: (context: Context, filter: unknown) => Mutation<number>;
  restore: (context: Context, id: unknown, options?: unknown) => Mutation<Values>;
  purge: (context: Context, id: unknown, options?: unknown) => Mutation<undefined>;
};
export type WriteMethod = keyof typeof WRITES;
export function isWriteMethod(name: string): name is WriteMethod;
export function mutationOf(context: Context, method: WriteMethod, args: readonly unknown[]): Mutation<unknown>;
export function withheld({ kind }: Context, method: string): Problem;
}
declare module "released/~/repository/read/raw" {
import type { Values } from "released/~/model/field";
import type { Context } from "released/~/repository/context";
export function query(context: Context, given: unknown): Promise<Values[]>;
}
declare module "released/~/repository/write/idempotency" {
import type { Session } from "released/~/db/session";
import type { Tenancy } from "released/~/repository/context";
export interface Idempotency {
  readonly key: string;
  readonly fingerprint: string;
  onReplay?(): void;
}
export function checkIdempotencyKey(key: unknown): string;
export class Replay extends Error {
  readonly results: unknown;
  constructor(results: string);
}
export function remembering(tenancy: Tenancy, idempotency: Idempotency): Session;
export function transactOnce<Result>(tenancy: Tenancy, idempotency: Idempotency | undefined, work: (session: Session) => Promise<Result>, replayRows?: () => Promise<Result>): Promise<Result>;
}
declare module "released/~/http/rate-limits" {
import type { Settings } from "released/~/http/settings";
export function countTenantRequest({ TENANT_RATE_LIMIT }: Settings, tenant: string): Promise<void>;
export class FailureLimit {
  #private;
  awaitTurn(request: Request): Promise<void>;
  count(error: unknown, { AUTH_FAILURE_LIMIT }: Settings, request: Request): Promise<unknown>;
}
}
declare module "released/~/http/openapi/json-schema" {
import type * as v from "valibot";
import type { Field } from "released/~/model/field";
import type { ValueType } from "released/~/model/values/value-type";
export type Part = Readonly<Record<string, unknown>>;
export type Parts = Readonly<Record<string, Part>>;
export const STRING: {
  type: string;
};
export const INTEGER: {
  type: string;
};
export const FLAG: {
  type: string;
};
export const INSTANT: {
  type: string;
  format: string;
};
export const schemaRef: (name: string) => Part;
export const listOf: (items: Part) => Part;
export const oneOfWords: (words: readonly string[]) => Part;
export function objectOf(required: Parts, optional?: Parts): Part;
export function pageOf(member: Part): Part;
export function orNull(schema: Part): Part;
export function fromValibot(schema: v.GenericSchema): Part;
export function formOf(type: ValueType): Part;
export function inputFormOf(type: ValueType): Part;
export function shownSchema({ type, nullable }: Field): Part;
export function inputSchema({ type, schema, nullable }: Field): Part;
export function leastValueOf(schema: Part): unknown;
}
declare module "released/~/model/entity" {
import type { SQL } from "drizzle-orm";
import type { PgColumn } from "drizzle-orm/pg-core";
import type { Caching } from "released/~/model/caching";
import { type AnyEntity, type Columns, type Declaration, type Shape } from "released/~/model/declaration";
import type { ChangesOf, InputOf, ShapeOf, TableOf, ValueOf, ValuesOf } from "released/~/model/entity-types";
import { type Id } from "released/~/model/id";
import type { Action, StateRules } from "released/~/model/lifecycle";
import { type PluralOf } from "released/~/model/names";
import { type Exposure, type WithheldBy } from "released/~/model/operations";
import type { Schema } from "released/~/model/values/value-type";
type Unseen<S extends Shape> = S["hidden"] | S["readOnly"];
export interface Entity<S extends Shape> extends AnyEntity {
  readonly name: S["name"];
  readonly plural: S["plural"];
  readonly prefix: S["prefix"];
  readonly table: TableOf<S>;
  readonly schemas: {
    readonly create: Schema<Omit<InputOf<S>, Unseen<S>>>;
    readonly update: Schema<Omit<ChangesOf<S>, Unseen<S>>>;
  };
  id(text: string): Id<S["prefix"]>;
  readonly "~shape": S;
}
type OneOrMore<Name> = Name | readonly [Name, ...Name[]];
type Stamp = "createdAt" | "createdBy" | "updatedAt" | "updatedBy";
interface ColumnOptions<C extends Columns> {
  readonly unique?: readonly OneOrMore<keyof C | "parentId">[];
  readonly indexes?: readonly OneOrMore<keyof C | "parentId" | Stamp>[];
  readonly checks?: (columns: {
    readonly [K in keyof C]: PgColumn;
  }) => Readonly<Record<string, SQL>>;
  readonly search?: readonly (keyof C)[];
  readonly defaultOperators?: {
    readonly [K in keyof C]?: string;
  };
  readonly cache?: Caching;
  readonly validate?: {
    readonly [K in keyof C]?: (base: Schema<ValueOf<C[K]["_"]>>) => Schema<ValueOf<C[K]["_"]>>;
  };
}
type StateOf<C extends Columns, Field extends keyof C> = ValueOf<C[Field]["_"]> & string;
interface DerivationOf<C extends Columns, Name, From> {
  readonly from: From;
  readonly on?: "insert" | "update" | "both";
  value(sources: Pick<ValuesOf<C>, (From extends readonly (infer Source)[] ? Source : never) & keyof C>): ValuesOf<C>[Name & keyof C];
}
export function entity<const Name extends string, const Prefix extends string, C extends Columns, Parent extends AnyEntity = never, const Plural extends string = PluralOf<Name>, const Hidden extends keyof C = never, const ReadOnly extends keyof C = never, const Sources extends {
  readonly [K in keyof C]?: readonly (keyof C)[];
} = Record<never, never>, const StateField extends keyof C = never, ActionName extends string = never, const Offered extends Exposure = never, Deletion extends Declaration["deletion"] = "soft">(name: Name, options: ColumnOptions<NoInfer<C>> & {
  readonly prefix: Prefix;
  readonly columns: C;
  readonly parent?: Parent;
  readonly plural?: Plural;
  readonly table?: string;
  readonly hidden?: readonly Hidden[];
  readonly readOnly?: readonly ReadOnly[];
  readonly derive?: {
    readonly [K in keyof Sources]: DerivationOf<C, K, Sources[K]>;
  };
  readonly lifecycle?: {
    readonly field: StateField;
    readonly actions: Readonly<Record<ActionName, Action<NoInfer<StateOf<C, StateField>>>>>;
    readonly states?: NoInfer<{
      readonly [State in StateOf<C, StateField>]?: StateRules<keyof C>;
    }>;
  };
  readonly operations?: Offered;
  readonly deletion?: Deletion;
}): Entity<{
  name: Name;
  plural: NoInfer<Plural>;
  prefix: Prefix;
  parent: ShapeOf<NoInfer<Parent>>["prefix"];
  ancestors: ShapeOf<NoInfer<Parent>>["prefix" | "ancestors"];
  columns: C;
  hidden: NoInfer<Hidden>;
  readOnly: NoInfer<ReadOnly>;
  derived: keyof NoInfer<Sources>;
  actions: NoInfer<ActionName>;
  withheld: WithheldBy<NoInfer<Offered>> | ([NoInfer<Deletion>, NoInfer<Parent>] extends ["hard", never] ? "restore" : never);
}>;
export {};
}
declare module "released/~/model/names" {
type Vowel = "a" | "e" | "i" | "o" | "u";
export type PluralOf<Name extends string> = Name extends `${string}${"s" | "x" | "z" | "ch" | "sh"}` ? `${Name}es` : Name extends `${string}${Vowel}y` ? `${Name}s` : Name extends `${infer Stem}y` ? `${Stem}ies` : `${Name}s`;
export function pluralOf(name: string): string;
export function snakeCase(name: string): string;
export function quoteName(name: string): string;
export function checksum(text: string): string;
type ConstraintRole = "key" | "live" | "parent" | "children" | "group" | "ref" | "unique" | "index" | "check" | "enum" | "search";
export function constraintName(prefix: string, role: ConstraintRole, ...fields: readonly string[]): string;
export {};
}
declare module "released" {
export * from "released/~/index";
}
declare module "released/~/client/index" {
import type { App } from "released/~/repository/app-types";
import type { Client } from "released/~/client/client-types";
import { type ClientOptions } from "released/~/client/transport";
import type { VersionOf } from "released/~/client/version-types";
export type { Client } from "released/~/client/client-types";
export type { Paged } from "released/~/client/paged";
export { ProblemError } from "released/~/client/problem-error";
export type { ClientOptions } from "released/~/client/transport";
export function createClient<A extends App, Version extends VersionOf<A> = "v1">(options: ClientOptions<NoInfer<Version>> & (Version extends "v1" ? unknown : {
  readonly version: NoInfer<Version>;
})): Client<A, Version>;
}
declare module "released/~/client/client-types" {
import type * as v from "valibot";
import type { AnyEntity } from "released/~/model/declaration";
import type { ColumnsOf, IdOf, Row, ShapeOf } from "released/~/model/entity-types";
import type { AggregateOptions, Asking, Group } from "released/~/repository/aggregate-types";
import type { App, EntityOf, TypesOf } from "released/~/repository/app-types";
import type { Blank, Example } from "released/~/repository/input-types";
import type { Deletedness, FieldName, Filter, IncludePath, Listing, Matching, Paging, Shown, Sorting, View } from "released/~/repository/query-types";
import type { Feed } from "released/~/repository/read/feed";
import type { Page } from "released/~/repository/read/find";
import type { Addition, AncestorIds, ParamsSchema, Precondition, PrefixOf, Reads, Withheld, Writes } from "released/~/repository/repository-types";
import type { Found, Pending } from "released/~/repository/store-types";
import type { Paged } from "released/~/client/paged";
import type { Abortable, WriteOptions } from "released/~/client/transport";
import type { Remote, VersionOf } from "released/~/client/version-types";
interface RemoteReads<E extends AnyEntity, A extends App> {
  blank(options?: Abortable): Promise<Blank<E>>;
  findById<const I extends IncludePath<E, A> = never, const F extends FieldName<E, A, I> = never>(id: IdOf<E>, options?: View<F, I> & Abortable & {
    readonly asOf?: string | Date;
  }): Promise<Shown<E, A, F, I> | null>;
  findOne<const I extends IncludePath<E, A> = never, const F extends FieldName<E, A, I> = never>(options?: Filter<E, A> & View<F, I> & Sorting<E, A> & Abortable): Promise<Shown<E, A, F, I> | null>;
  findMany<const I extends IncludePath<E, A> = never, const F extends FieldName<E, A, I> = never>(options?: Listing<E, A, F, I> & Abortable): Paged<Page<Shown<E, A, F, I>>>;
  findByExample<const I extends IncludePath<E, A> = never, const F extends FieldName<E, A, I> = never>(example: Example<E>, options?: Matching<E> & Listing<E, A, F, I> & Abortable): Paged<Page<Shown<E, A, F, I>>>;
  exists(options?: Filter<E, A> & Deletedness & Abortable): Promise<boolean>;
  count(options?: Filter<E, A> & Deletedness & Abortable): Promise<number>;
  aggregate<const G extends Asking<E, A>["groupBy"] = [], const S extends Asking<E, A>["sum"] = [], const Av extends Asking<E, A>["avg"] = [], const Mi extends Asking<E, A>["min"] = [], const Ma extends Asking<E, A>["max"] = [], const D extends Asking<E, A>["countDistinct"] = []>(options?: AggregateOptions<E, A, G, S, Av, Mi, Ma, D> & PlainHaving & Abortable): Paged<Page<Group<E, A, G, S, Av, Mi, Ma, D>>>;
  history(id: IdOf<E>, options?: Paging & Abortable): Paged<Awaited<ReturnType<Reads<E, A>["history"]>>>;
}
type PlainHaving = {
  readonly having?: {
    and?: never;
    or?: never;
    not?: never;
  };
};
type Finders<One, E extends AnyEntity, A extends App> = One extends Addition<infer Prefix, infer Set, infer Declared> ? [ShapeOf<E>["prefix"], ColumnsOf<E>] extends [Prefix, Set] ? {
  [Name in keyof Declared]: {
    name: Name;
    finder: Finder<Declared[Name], E, A>;
  };
}[keyof Declared] : never : never;
type Finder<Params, E extends AnyEntity, A extends App> = <const I extends IncludePath<E, A> = never, const F extends FieldName<E, A, I> = never>(params: v.InferInput<ParamsSchema<Params>>, options?: Listing<E, A, F, I> & Abortable) => Paged<Page<Shown<E, A, F, I>>>;
type FinderMethods<E extends AnyEntity, A extends App> = {
  [One in Finders<TypesOf<A>["additions"], E, A> as One["name"]]: One["finder"];
};
type OnOne = "replace" | "update" | "increment" | "act" | "delete" | "restore" | "purge";
type Needed<Args> = Args extends [infer First, ...infer Rest] ? [First, ...Needed<Rest>] : [];
type RemoteWrites<E extends AnyEntity, A extends App, Under, Options, Noted extends boolean> = {
  [M in Exclude<keyof Writes<E, A, Under>, Withheld<E>>]: Writes<E, A, Under>[M] extends (...args: infer Args) => Promise<infer Result> ? (...args: [...Needed<Args>, options?: Options & (M extends OnOne ? Precondition : unknown)]) => Outcome<M extends "upsertMany" ? Row<E>[] : Result, Noted> & ([M, Noted] extends ["create", true] ? {
    readonly id: IdOf<E>;
  } : unknown) : never;
};
type Outcome<Result, Noted> = Noted extends true ? Pending<Result> : Promise<Result>;
type Collection<E extends AnyEntity, A extends App, Under = never> = Omit<RemoteReads<E, A>, Withheld<E>> & RemoteWrites<E, A, Under, WriteOptions, false> & FinderMethods<E, A> & {
  under<const Ids extends AncestorIds<E>>(...ancestors: Ids): Collection<E, A, Under | PrefixOf<Ids[number]>>;
};
type Noting<E extends AnyEntity, A extends App, Under = never> = RemoteWrites<E, A, Under, unknown, true> & {
  under<const Ids extends AncestorIds<E>>(...ancestors: Ids): Noting<E, A, Under | PrefixOf<Ids[number]>>;
};
type Collections<A extends App, Noted extends boolean> = {
  readonly [Domain in keyof TypesOf<A>["domains"]]: {
    readonly [E in TypesOf<A>["domains"][Domain][number] as ShapeOf<E>["plural"]]: Noted extends true ? Noting<E, A> : Collection<E, A>;
  };
};
interface AcrossKinds<A extends App> {
  readonly entities: {
    findById(id: string, options?: Deletedness & Abortable): Promise<Found<EntityOf<A>> | null>;
  };
  changes(options?: Pick<Paging, "cursor" | "limit"> & Abortable): Paged<Feed>;
  batch<const Calls extends readonly Pending<unknown>[]>(note: (client: Collections<A, true>) => Calls, options?: WriteOptions): Promise<{
    -readonly [At in keyof Calls]: Calls[At]["~result"];
  }>;
}
export type Client<A extends App, Version extends VersionOf<A> = "v1"> = Collections<Remote<A, Version>, false> & AcrossKinds<Remote<A, Version>>;
export {};
}
declare module "released/~/client/paged" {
interface AnyPage {
  readonly data: readonly unknown[];
  readonly next: string | null;
}
export interface Paged<Page extends AnyPage> extends Promise<Page>, AsyncIterable<Page["data"][number]> {
  pages(): AsyncIterable<Page>;
}
export function paged(load: (paging: {
  cursor?: string;
  offset?: undefined;
}) => Promise<unknown>): Paged<AnyPage>;
export {};
}
declare module "released/~/client/transport" {
export interface ClientOptions<Version = string> {
  readonly url: string | URL;
  readonly token: string | (() => string | Promise<string>);
  readonly version?: Version;
  readonly retries?: number;
  readonly fetch?: (url: string, init: RequestInit) => Response | Promise<Response>;
}
export interface Abortable {
  readonly signal?: AbortSignal;
}
export interface WriteOptions extends Abortable {
  readonly idempotencyKey?: string;
}
export interface Sending extends WriteOptions {
  readonly method: string;
  readonly path: string;
  readonly body?: unknown;
  readonly ifMatch?: string | undefined;
  readonly writes?: boolean;
}
export interface Answer {
  readonly status: number;
  readonly body: unknown;
}
export type Send = (sending: Sending) => Promise<Answer>;
export function transport({ url, token, version, retries, fetch: given }: ClientOptions): Send;
}
declare module "released/~/client/version-types" {
import type * as v from "valibot";
import type { Reshaping } from "released/~/http/api-types";
import type { AnyEntity, Columns, Shape } from "released/~/model/declaration";
import type { ShapeOf } from "released/~/model/entity-types";
import type { App, TypesOf } from "released/~/repository/app-types";
type Reshapings<A extends App> = Extract<TypesOf<A>["additions"], Reshaping>;
export type VersionOf<A extends App> = "v1" | Reshapings<A>["version"];
type Unchanged = Reshaping<string, string, Record<never, never>, Record<never, never>, never>;
type OrUnchanged<R> = [R] extends [never] ? Unchanged : R;
type Column = Columns[string];
type Mapped<C extends Column, Value> = {
  _: Omit<C["_"], "columnType" | "dataType" | "data" | "$type" | "baseBuilder"> & {
    columnType: "Mapped";
    dataType: [Value] extends [object] ? "json" : "string";
    data: Value;
  };
};
type Renamed<Name, R extends Reshaping> = Name extends keyof R["renames"] ? R["renames"][Name] & string : Name;
type ShownColumns<S extends Shape, R extends Reshaping> = {
  [K in keyof S["columns"] as K extends S["hidden"] | R["omitted"] ? never : Renamed<K, R>]: K extends keyof R["schemas"] ? Mapped<S["columns"][K], R["schemas"][K] extends infer Schema extends v.GenericSchema ? v.InferInput<Schema> : never> : S["columns"][K];
};
interface ShownEntity<S extends Shape, C extends Columns, Unwritable extends PropertyKey> extends AnyEntity {
  readonly name: S["name"];
  readonly "~shape": {
    name: S["name"];
    plural: S["plural"];
    prefix: S["prefix"];
    parent: S["parent"];
    ancestors: S["ancestors"];
    columns: C;
    hidden: never;
    readOnly: never;
    derived: Unwritable;
    actions: S["actions"];
    withheld: S["withheld"];
  };
}
type Reshaped<S extends Shape, R> = R extends Reshaping ? ShownColumns<S, R> extends infer C extends Columns ? ShownEntity<S, C, Renamed<S["derived" | "readOnly"], R>> : never : never;
type InVersion<E, R> = E extends AnyEntity ? Reshaped<ShapeOf<E>, OrUnchanged<Extract<R, {
  prefix: ShapeOf<E>["prefix"];
}>>> : never;
export type Remote<A extends App, Version> = App<{
  domains: {
    [Domain in keyof TypesOf<A>["domains"]]: readonly InVersion<TypesOf<A>["domains"][Domain][number], Extract<Reshapings<A>, {
      version: Version;
    }>>[];
  };
  operators: TypesOf<A>["operators"];
  additions: TypesOf<A>["additions"];
  remote: true;
}>;
export {};
}
declare module "released/~/client/problem-error" {
import type { Issue, ProblemCode } from "released/~/model/problem";
export type ErrorCode = ProblemCode | "unexpected_response";
export interface ProblemDocument {
  readonly code: ErrorCode;
  readonly status: number;
  readonly detail: string;
  readonly requestId?: string;
  readonly errors?: readonly Issue[];
  readonly index?: number;
  readonly actions?: readonly string[];
  readonly scope?: string;
  readonly kind?: string;
}
export class ProblemError extends Error {
  readonly name = "ProblemError";
  readonly code: ErrorCode;
  readonly status: number;
  readonly errors: readonly Issue[];
  readonly problem: ProblemDocument;
  readonly retryAfter: number | undefined;
  constructor(problem: ProblemDocument, retryAfter?: number);
}
}
declare module "released/client" {
export * from "released/~/client/index";
}
declare module "released/~/testing/index" {
export { startTestStack, type TestStack, type TestStackOptions } from "released/~/testing/stack";
export type { TestTenant } from "released/~/testing/tenant";
}
declare module "released/~/testing/stack" {
import { type TestTenant } from "released/~/testing/tenant";
export interface TestStackOptions {
  readonly migrations?: string;
  readonly basePath?: string;
  readonly variables?: Readonly<Record<string, string>>;
}
export interface TestStack {
  readonly url: string;
  readonly adminToken: string;
  readonly ownerUrl: string;
  createTenant(name?: string): Promise<TestTenant>;
  stop(): Promise<void>;
}
export function startTestStack(options?: TestStackOptions): Promise<TestStack>;
}
declare module "released/~/testing/tenant" {
export interface TestTenant {
  readonly id: string;
  readonly url: string;
  readonly token: string;
  fetch(path: string, init?: RequestInit): Promise<Response>;
}
export function createTenant(api: {
  url: string;
  adminToken: string;
}, name: string): Promise<TestTenant>;
}
declare module "released/testing" {
export * from "released/~/testing/index";
}
