declare module "released/~/index" {
export type { Api, ApiEnv } from "released/~/api/api-types";
export { createApi } from "released/~/api/create-api";
export type { Settings } from "released/~/http/settings";
export type { Caller } from "released/~/model/caller";
export { type Entity, entity } from "released/~/model/declare/entity";
export type { Row } from "released/~/model/declare/entity-types";
export { ref } from "released/~/model/declare/ref";
export { Problem, type ProblemCode } from "released/~/model/problem";
export type { Id } from "released/~/model/storage/id";
export { operator } from "released/~/query/conditions/operator-set";
export type { Page } from "released/~/repository/read/page";
export type { HookContext } from "released/~/repository/types/extension-types";
export type { Changes, NewEntity } from "released/~/repository/types/input-types";
export type { Where } from "released/~/repository/types/query-types";
export type { Repository } from "released/~/repository/types/repository-types";
export type { Store, Transaction } from "released/~/repository/types/store-types";
}
declare module "released/~/api/api-types" {
import type { Hono, MiddlewareHandler } from "hono";
import type * as v from "valibot";
import type { Settings } from "released/~/http/settings";
import type { Caller } from "released/~/model/caller";
import type { AnyEntity, Columns } from "released/~/model/declare/declaration";
import type { ColumnsOf, ShapeOf, ValueOf } from "released/~/model/declare/entity-types";
import type { App, EntityOf, TypesOf } from "released/~/repository/types/app-types";
import type { EntityWithColumns, Extension } from "released/~/repository/types/extension-types";
import type { AddedExtension } from "released/~/repository/types/repository-types";
import type { RoleOf } from "released/~/repository/types/role-types";
import type { Store } from "released/~/repository/types/store-types";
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
export interface VersionMapping<Version = string, Prefix = string, Schemas = unknown, Renames = unknown, Omitted = PropertyKey> {
  readonly version: Version;
  readonly prefix: Prefix;
  readonly schemas: Schemas;
  readonly renames: Renames;
  readonly omitted: Omitted;
}
type StoredValue<E extends AnyEntity, Name> = Name extends keyof ColumnsOf<E> ? ValueOf<ColumnsOf<E>[Name]["_"]> : never;
interface FieldConversion<Shown, Stored> {
  readonly schema: Shown;
  show(stored: Stored): v.InferInput<Shown & v.GenericSchema>;
  store(shown: v.InferOutput<Shown & v.GenericSchema>): Stored;
}
type None = Record<never, never>;
type EntityLike<Target> = Target extends AnyEntity ? Target : Target extends Columns ? EntityWithColumns<Target> : never;
interface ApiMembers<A extends App> {
  readonly authenticate: MiddlewareHandler<ApiEnv<A>>;
  store(settings: Settings, tenantId: string, options?: {
    readonly actor?: string;
  }): Store<A>;
  extend<Target extends EntityOf<A> | Columns, Finders = None, Methods = None>(target: Target, extension: Extension<EntityLike<Target>, A, Finders, Methods>): Extended<A, Target extends AnyEntity ? AddedExtension<ShapeOf<Target>["prefix"], unknown, Finders, Methods> : AddedExtension<string, Target, Finders, Methods>>;
  extendAll<Finders = None, Methods = None>(extension: Extension<EntityWithColumns<None>, A, Finders, Methods>): Extended<A, AddedExtension<string, unknown, Finders, Methods>>;
  version<const Name extends string, E extends EntityOf<A>, Schemas = None, const Renames extends {
    readonly [K in keyof ColumnsOf<E>]?: string;
  } = None, const Omitted extends keyof ColumnsOf<E> = never>(name: Name, entity: E, mapping: {
    readonly map?: {
      readonly [K in keyof Schemas]: FieldConversion<Schemas[K], StoredValue<E, K>>;
    };
    readonly rename?: Renames;
    readonly omit?: readonly Omitted[];
  }): Extended<A, VersionMapping<Name, ShapeOf<E>["prefix"], Schemas, Renames, Omitted>>;
  roles(roles: Readonly<Record<string, RoleOf<A>>>): Extended<A, never>;
  scheduled(controller: unknown, settings: Settings): Promise<void>;
}
export type Api<A extends App> = Hono<ApiEnv<A>> & App<TypesOf<A>> & ApiMembers<A>;
export {};
}
declare module "released/~/http/settings" {
import type { JwtSettings } from "released/~/auth/jwt";
import type { Databases } from "released/~/db/driver/databases";
import { type RoundTripMeter } from "released/~/db/driver/round-trip-meter";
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
  readonly MAX_KEPT_PLANS?: string | number;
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
export type Connect = (settings: Settings, meter?: RoundTripMeter) => Databases;
export function createConnect(statementTimeoutMs: number, placement?: Placement): Connect;
}
declare module "released/~/auth/jwt" {
import { Problem } from "released/~/model/problem";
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
export type Claims = Readonly<Record<string, unknown>>;
export function acceptsJwts({ JWT_JWKS_URL, JWT_ISSUER, JWT_AUDIENCE }: JwtSettings): boolean;
export function verifyJwt(settings: JwtSettings, token: string, { skipAudienceCheck }?: {
  skipAudienceCheck?: boolean | undefined;
}): Promise<Claims>;
export function invalidJwt(reason: string): Problem;
}
declare module "released/~/model/problem" {
export const PROBLEM_CODES: {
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
export type ProblemCode = keyof typeof PROBLEM_CODES;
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
export function problemAt(path: string, error: Error): Error;
export function invalidQuery(path: string, message: string): Problem;
export function invalidBody(path: string, message: string): Problem;
export class MissingEntity extends Problem {
}
export function notFound(what: string, id: unknown): Problem;
export function joinPath(...segments: readonly (string | number)[]): string;
export function quote(value: unknown): string;
export {};
}
declare module "released/~/db/driver/databases" {
import type { Key } from "released/~/model/storage/id";
import type { Driver } from "released/~/db/driver/neon-driver";
export interface Databases {
  of(tenant: Key): Driver;
  all(): Driver[];
}
}
declare module "released/~/model/storage/id" {
export type Id<Prefix extends string = string> = `${Prefix}_${string}`;
export type Key = string;
export function encodeId<Prefix extends string>(prefix: Prefix, key: Key): Id<Prefix>;
export function decodeId(prefix: string, id: unknown): Key | undefined;
export function prefixOf(id: unknown): string | undefined;
}
declare module "released/~/db/driver/neon-driver" {
import { Shapes } from "released/~/db/plans/shapes";
import type { Cells, Statement } from "released/~/db/statement";
export interface Driver {
  batch(statements: readonly Statement[], mode: BatchMode): Promise<ResultSet[]>;
  value(statement: Statement): Promise<string>;
  connect(): Promise<Connection>;
  readonly shapes: Shapes;
}
export interface BatchMode {
  readonly isRead: boolean;
  readonly readOnly: boolean;
}
export interface ResultSet {
  readonly columns: readonly string[];
  readonly rows: Cells[];
}
export interface Connection {
  send(statements: readonly Statement[]): Promise<Cells[][]>;
  close(): Promise<void>;
}
export class SignInError extends Error {
  constructor(cause: unknown);
}
export function isLocalDatabase(url: string | undefined): boolean;
export function createDriver(url: string | undefined, timeoutMs: number, mostKeptPlans?: number): Driver;
}
declare module "released/~/db/plans/shapes" {
import type { Key } from "released/~/model/storage/id";
import type { Statement } from "released/~/db/statement";
import { type MarkedTables } from "released/~/db/plans/marks";
export interface KeptFunction {
  readonly name: string;
  readonly columns: readonly (readonly string[])[];
}
export interface Shape extends MarkedTables {
  readonly id: number;
  readonly canBeKept: boolean;
  usesUntilOffer: number;
  failedOffers: number;
  kept?: KeptFunction | undefined;
}
export class Shapes {
  #private;
  readonly most: number;
  constructor(most: number);
  of(statements: readonly Statement[], readOnly: boolean): Shape;
  functionFor(shape: Shape, tenant: Key, statements: readonly Statement[]): KeptFunction | undefined;
  isDue(shape: Shape): boolean;
  noteFailedOffer(shape: Shape): void;
  exempt(shape: Shape, tenant: Key): void;
  forgetAll(): void;
}
}
declare module "released/~/db/statement" {
import { type SQL } from "drizzle-orm";
import type { Key } from "released/~/model/storage/id";
export type Cells = Readonly<Record<string, string | null>>;
export interface Statement {
  readonly text: string;
  readonly params: readonly unknown[];
  readonly rows?: "objects" | "arrays";
}
export interface Entry extends Statement {
  readonly tenant?: Key;
}
export interface Assertion {
  readonly offenders: SQL;
  refuse(offender: Cells): Error;
}
export interface Modification {
  readonly with: readonly SQL[];
  readonly answer: SQL;
  readonly isRead?: boolean;
}
export type Step = SQL | Statement | Assertion | Modification;
export const isModification: (step: Step) => step is Modification;
export const isAssertion: (step: Step) => step is Assertion;
export const REPLAN: SQL<unknown>;
export function compile(step: Step, position?: number): Statement;
}
declare module "released/~/db/plans/marks" {
import type { Statement } from "released/~/db/statement";
export const APPLICATION_SQL = "/* application */";
export function tableMark(quotedName: string, seeks: boolean): string;
export interface MarkedTables {
  readonly seeks: readonly string[];
  readonly scans: readonly string[];
}
export function markedTables(statements: readonly Statement[]): MarkedTables;
}
declare module "released/~/db/driver/round-trip-meter" {
import type { Driver } from "released/~/db/driver/neon-driver";
export interface RoundTripMeter {
  roundTrips: number;
  milliseconds: number;
}
export function metered(driver: Driver, meter: RoundTripMeter): Driver;
}
declare module "released/~/model/caller" {
import type { Id } from "released/~/model/storage/id";
export interface Caller {
  readonly tenant: Id<"ten">;
  readonly actor: string;
  readonly scopes: readonly string[];
  readonly role?: string;
  readonly group?: string;
  readonly claims?: Readonly<Record<string, unknown>>;
}
}
declare module "released/~/model/declare/declaration" {
import type { PgColumn, PgColumnBuilderBase, PgTable } from "drizzle-orm/pg-core";
import type { Field, Values } from "released/~/model/graph/field";
import type { CheckOption, RuleOptions } from "released/~/model/rules/rule-options";
import type { Schema } from "released/~/model/values/value-type";
import type { Caching } from "released/~/model/declare/options/caching";
import type { Lifecycle } from "released/~/model/declare/options/lifecycle";
import type { Operation } from "released/~/model/declare/options/operations";
export type Columns = Readonly<Record<string, PgColumnBuilderBase>>;
export interface Declaration extends RuleOptions {
  readonly name: string;
  readonly plural: string;
  readonly prefix: string;
  readonly table: string;
  readonly parent?: AnyEntity | undefined;
  readonly columns: Columns;
  readonly unique: readonly (readonly string[])[];
  readonly ignoreCase: readonly string[];
  readonly indexes: readonly (readonly string[])[];
  readonly checks?: (columns: Readonly<Record<string, PgColumn>>) => Readonly<Record<string, CheckOption>>;
  readonly validate: Readonly<Record<string, (base: Schema) => Schema>>;
  readonly hidden: readonly string[];
  readonly readOnly: readonly string[];
  readonly search: readonly string[];
  readonly defaultOperators: Readonly<Record<string, string>>;
  readonly derive: Readonly<Record<string, Derivation>>;
  readonly manyToMany: Readonly<Record<string, string>>;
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
  readonly copied: PropertyKey;
  readonly rulePaths: unknown;
  readonly actions: PropertyKey;
  readonly withheld: unknown;
  readonly manyToMany: unknown;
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
export interface Derivation {
  readonly from: readonly string[];
  readonly on?: "insert" | "update" | "both";
  value(sources: Values): unknown;
}
}
declare module "released/~/model/graph/field" {
import { SQL } from "drizzle-orm";
import type { Schema, ValueType } from "released/~/model/values/value-type";
export interface Field {
  readonly name: string;
  readonly column: string;
  readonly type: ValueType;
  readonly nullable: boolean;
  readonly index?: {
    readonly companion: string | undefined;
  } | undefined;
  readonly sharesIndex?: boolean;
  readonly formula?: (column: (name: string) => SQL) => SQL;
  readonly foldedColumn?: string | undefined;
  readonly origin: "key" | "stamp" | "generated" | "derived" | "input";
  readonly rule?: "rollup" | "sequence" | "copy" | undefined;
  readonly hidden: boolean;
  readonly readOnly: boolean;
  readonly schema: Schema;
  readonly fixedDefault: unknown;
  readonly default: (() => unknown) | undefined;
  readonly onUpdate: (() => unknown) | undefined;
  readonly defaultOperator: string | undefined;
  readonly stored?: Field;
  readonly conversion?: Conversion;
  readonly target: (() => {
    readonly name: string;
    readonly prefix: string;
  }) | undefined;
  readonly inverse?: Inverse;
}
export type Inverse = string | false | undefined;
export interface Conversion {
  readonly schema: Schema;
  show(stored: unknown): unknown;
  store(shown: unknown): unknown;
}
export type Values = Record<string, unknown>;
export function isRequired(field: Field): boolean;
export function isRecorded(field: Field): boolean;
export function encodeValue(field: Field, value: unknown): string | null;
export function isComputed(value: unknown): value is SQL;
export const isWritable: (field: Field) => boolean;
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
  readonly stored?: ValueType;
  readonly shown?: ValueType;
  normalize?(text: string): string;
  fromText(text: string): unknown;
  decode(text: string): unknown;
  encode(value: unknown): string;
}
export function equalityKey({ normalize }: ValueType, value: unknown): string;
export const VERBATIM: Pick<ValueType, "fromText" | "decode" | "encode">;
export class InvalidValue {
  readonly message: string;
  constructor(message: string);
}
export function schemaFrom<Output>(read: (input: unknown) => Output | InvalidValue): Schema<Output>;
}
declare module "released/~/model/rules/rule-options" {
import type { SQL } from "drizzle-orm";
export type RollupOption = ({
  readonly count: string;
} | {
  readonly sum: string;
} | {
  readonly min: string;
} | {
  readonly max: string;
}) & {
  readonly where?: Readonly<Record<string, unknown>>;
};
export interface SequenceOption<Action = string, Year = string> {
  readonly on?: Action | readonly Action[];
  readonly per?: "tenant" | "parent";
  readonly start?: number;
  readonly year?: Year;
  readonly timeZone?: string;
}
export type CopyOption = string | {
  readonly default: string;
};
export type CheckOption = SQL | {
  readonly condition: SQL;
  readonly message: string;
};
export interface RuleOptions {
  readonly rollups: Readonly<Record<string, RollupOption>>;
  readonly sequences: Readonly<Record<string, SequenceOption>>;
  readonly copies: Readonly<Record<string, CopyOption>>;
}
export function sequenceKey(name: string, { per, year }: SequenceOption): string[];
export function ruledFields({ rollups, sequences, copies, }: RuleOptions): [name: string, rule: "rollup" | "sequence" | "copy"][];
}
declare module "released/~/model/declare/options/caching" {
export type Caching = boolean | {
  readonly maxAge: number;
};
export function cachingMistake(cache: Caching | undefined): string | undefined;
}
declare module "released/~/model/declare/options/lifecycle" {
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
}
declare module "released/~/model/declare/options/operations" {
export const OPERATIONS: readonly ["list", "aggregate", "history", "create", "update", "delete", "restore", "purge", "bulk"];
export type Operation = (typeof OPERATIONS)[number];
const PRESETS: {
  readonly readOnly: readonly ["create", "update", "delete"];
  readonly appendOnly: readonly ["update", "delete"];
};
export type OfferedOperations = keyof typeof PRESETS | {
  readonly except: readonly Operation[];
};
export type WithheldBy<X> = X extends keyof typeof PRESETS ? (typeof PRESETS)[X][number] : X extends {
  readonly except: readonly (infer Withheld)[];
} ? Withheld : never;
export function withheldBy(offered: OfferedOperations | undefined): readonly Operation[];
export const REQUIRED_OPERATIONS: {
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
export type Method = keyof typeof REQUIRED_OPERATIONS;
export const METHODS: readonly Method[];
export const LIST_METHODS: readonly ["findOne", "findMany", "findByExample", "exists", "count", "aggregate"];
export function offers({ withheld }: {
  readonly withheld: readonly Operation[];
}, method: Method): boolean;
export {};
}
declare module "released/~/model/declare/entity-types" {
import type { BuildColumns } from "drizzle-orm";
import type { PgColumnBuilderBase, PgTableWithColumns } from "drizzle-orm/pg-core";
import type { Id } from "released/~/model/storage/id";
import type { ancestorColumn, keyColumns, stampColumns } from "released/~/model/storage/system-columns";
import type { AnyEntity, Columns, Shape } from "released/~/model/declare/declaration";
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
export type InputOf<S extends Shape, Supplied = never> = Simplify<ChangesOf<S> & Pick<Inputs<S["columns"]>, Exclude<Required<S["columns"]>, Supplied | S["derived" | "copied"]> & Writable<S["columns"]>>>;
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
declare module "released/~/model/storage/system-columns" {
export function keyColumns<Prefix extends string>(prefix: Prefix): {
  tenantId: import("drizzle-orm").HasDefault<import("drizzle-orm").NotNull<import("drizzle-orm/pg-core").PgBigInt64BuilderInitial<"">>>;
  id: import("drizzle-orm").HasRuntimeDefault<import("drizzle-orm").HasDefault<import("drizzle-orm").NotNull<import("released/~/model/declare/ref").IdColumn<Prefix>>>>;
};
export function ancestorColumn<Prefix extends string>(prefix: Prefix): import("drizzle-orm").NotNull<import("released/~/model/declare/ref").IdColumn<Prefix>>;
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
declare module "released/~/model/declare/ref" {
import { type ConvertCustomConfig, type PgCustomColumnBuilder } from "drizzle-orm/pg-core";
import type { Inverse } from "released/~/model/graph/field";
import { type Id } from "released/~/model/storage/id";
import type { AnyEntity } from "released/~/model/declare/declaration";
export type IdColumn<Prefix extends string> = PgCustomColumnBuilder<ConvertCustomConfig<"", {
  data: Id<Prefix>;
  driverData: string;
}>>;
export function idColumn<Prefix extends string>(prefix: () => Prefix): IdColumn<Prefix>;
export function ref<Prefix extends string, const Name extends string | false = never>(target: {
  readonly prefix: Prefix;
} | (() => {
  readonly prefix: Prefix;
}), options?: {
  readonly inverse?: Name;
}): IdColumn<Prefix> & NoInfer<[Name] extends [never] ? unknown : {
  _: {
    inverse: Name;
  };
}>;
export function targetOf(column: object | undefined): (() => AnyEntity) | undefined;
export function inverseOf(column: object | undefined): Inverse;
export function relationName(reference: string): string;
}
declare module "released/~/repository/types/app-types" {
import type { AnyEntity } from "released/~/model/declare/declaration";
import type { ColumnsOf, ShapeOf, ValueOf } from "released/~/model/declare/entity-types";
import type { Domains } from "released/~/model/graph/model";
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
type Link<Name, Target, Type, Absent = never> = Target extends AnyEntity ? {
  name: Name & string;
  target: Target;
  type: Type;
  many: Type extends "one" ? false : true;
  absent: Absent;
} : never;
type PointedAt<E extends AnyEntity, K> = K extends "parentId" ? ShapeOf<E>["parent"] : K extends `${string}Id` & keyof ColumnsOf<E> ? ColumnsOf<E>[K]["_"]["dataType"] extends "custom" ? ValueOf<ColumnsOf<E>[K]["_"]> extends `${infer Prefix}_${string}` ? Prefix : never : never : never;
type PointsAt<From extends AnyEntity, K, E extends AnyEntity> = [PointedAt<From, K> & ShapeOf<E>["prefix"]] extends [
  never
] ? false : true;
type References<E extends AnyEntity, A extends App, K = keyof ColumnsOf<E>> = K extends `${infer Name}Id` & keyof ColumnsOf<E> ? Link<Name, WithPrefix<EntityOf<A>, PointedAt<E, K>>, "one", ColumnsOf<E>[K]["_"] extends {
  notNull: true;
} ? never : null> : never;
type Children<Child> = Child extends AnyEntity ? Link<ShapeOf<Child>["plural"], Child, "children"> : never;
type ManyToMany<E extends AnyEntity, A extends App, Candidate = EntityOf<A>> = Candidate extends AnyEntity ? LinkEnds<E, A, Candidate, ShapeOf<Candidate>["manyToMany"]> : never;
type LinkEnds<E extends AnyEntity, A extends App, L extends AnyEntity, Ends, Name = keyof Ends> = Name extends keyof Ends ? PointsAt<L, Ends[Exclude<keyof Ends, Name>], E> extends true ? Link<Name, WithPrefix<EntityOf<A>, PointedAt<L, Ends[Name]>>, "manyToMany"> : never : never;
type Claims<E extends AnyEntity, From> = From extends AnyEntity ? "list" extends ShapeOf<From>["withheld"] ? never : ClaimsOf<E, From, Exclude<keyof ColumnsOf<From>, ShapeOf<From>["hidden"]> & `${string}Id`> : never;
type ClaimsOf<E extends AnyEntity, From extends AnyEntity, K> = K extends keyof ColumnsOf<From> & string ? PointsAt<From, K, E> extends true ? ColumnsOf<From>[K]["_"] extends {
  inverse: infer Name;
} ? {
  name: Name;
  from: From;
  isNamed: true;
} : ShapeOf<From>["prefix"] extends ShapeOf<E>["prefix"] ? never : {
  name: ShapeOf<From>["plural"];
  from: From;
  isNamed: false;
  field: `${ShapeOf<From>["prefix"]}.${K}`;
} : never : never;
type Referrers<Taken, All, One = All> = One extends {
  name: infer Name extends string;
  from: infer From;
} ? One extends {
  isNamed: true;
} ? Link<Name, From, "referrers"> : [Extract<Exclude<All, One>, {
  name: Name;
}> | (Name & Taken)] extends [never] ? Link<Name, From, "referrers"> : never : never;
export type ListsOf<E extends AnyEntity, A extends App> = Children<ChildOf<E, A>> | ManyToMany<E, A>;
type Declared<E extends AnyEntity, A extends App> = Link<"parent", WithPrefix<EntityOf<A>, ShapeOf<E>["parent"]>, "one"> | References<E, A> | ListsOf<E, A>;
export type RelationsOf<E extends AnyEntity, A extends App> = Declared<E, A> | Referrers<keyof ColumnsOf<E> | Declared<E, A>["name"] | "actions", Claims<E, EntityOf<A>>>;
export type ToMany<E extends AnyEntity, A extends App> = Extract<RelationsOf<E, A>, {
  many: true;
}>;
export {};
}
declare module "released/~/model/graph/model" {
import { type AnyEntity } from "released/~/model/declare/declaration";
import type { Kind } from "released/~/model/graph/kind";
import { type Unlinked } from "released/~/model/graph/relate-kinds";
export type Domains = Readonly<Record<string, readonly AnyEntity[]>>;
export interface Model {
  readonly kinds: readonly Kind[];
  kindOf(entity: AnyEntity | string): Kind;
  kindOfId(id: unknown): Kind | undefined;
}
export function buildModel(domains: Domains): Model;
export function modelOf(kinds: readonly Kind[]): Model;
export function unlinked(domain: string, entity: AnyEntity): Unlinked;
export function qualifiedName(kind: Kind): string;
}
declare module "released/~/model/graph/kind" {
import type { AnyEntity, Declaration } from "released/~/model/declare/declaration";
import { type Id, type Key } from "released/~/model/storage/id";
import type { Field } from "released/~/model/graph/field";
export interface Kind extends Omit<Declaration, "parent"> {
  readonly entity: AnyEntity;
  readonly domain: string;
  readonly fields: ReadonlyMap<string, Field>;
  readonly stored?: Kind;
  readonly parent: Kind | undefined;
  readonly children: readonly Kind[];
  readonly relations: ReadonlyMap<string, Relation>;
}
export interface Relation {
  readonly name: string;
  readonly type: "parent" | "reference" | "children" | "referrers" | "manyToMany";
  readonly target: Kind;
  readonly field: Field;
  readonly link?: {
    readonly kind: Kind;
    readonly field: Field;
  };
  readonly stored?: Relation;
}
export function isToMany({ type }: Relation): boolean;
export function isEditable({ type }: Relation): boolean;
export function isNamedByDefault({ type, field }: Relation): boolean;
export function rowKindOf({ link, target }: Relation): Kind;
export function holderKindOf(relation: Relation): Kind;
export function isLink({ manyToMany }: Kind): boolean;
export interface EntityKey {
  readonly kind: Kind;
  readonly key: Key;
}
export function entityKeyOf(kind: Kind, id: unknown): EntityKey;
export function idOf({ kind, key }: EntityKey): Id;
export function entityNotFound(entityKey: EntityKey): Error;
export function fieldOf(kind: Kind, name: string): Field;
export function ancestorsOf(kind: Kind): Kind[];
export function descendantsOf(kind: Kind): Kind[];
export function rootKindOf(kind: Kind): Kind;
export function rootColumnOf(kind: Kind): "id" | "parent_id" | "root_id";
export function referencesOf(kind: Kind): Relation[];
export function pathOf(lineage: readonly EntityKey[]): string;
}
declare module "released/~/model/graph/relate-kinds" {
import { type Kind, type Relation } from "released/~/model/graph/kind";
export interface Unlinked extends Kind {
  parent: Kind | undefined;
  readonly children: Kind[];
  readonly relations: Map<string, Relation>;
}
export function relateKinds(kinds: readonly Unlinked[]): void;
}
declare module "released/~/repository/types/extension-types" {
import type * as v from "valibot";
import type { Caller } from "released/~/model/caller";
import type { AnyEntity, Columns } from "released/~/model/declare/declaration";
import type { ChangesOf, ColumnsOf, ParentId, Row, ShapeOf, ValuesOf } from "released/~/model/declare/entity-types";
import type { HookName } from "released/~/repository/extensions/extensions";
import type { App } from "released/~/repository/types/app-types";
import type { Where } from "released/~/repository/types/query-types";
import type { BaseRepository, ParamsSchema, PlaceholderPrefix, Reads } from "released/~/repository/types/repository-types";
import type { Store, Transaction } from "released/~/repository/types/store-types";
import type { Writes } from "released/~/repository/types/write-method-types";
export interface EntityWithColumns<Set extends Columns> extends AnyEntity {
  readonly "~shape": {
    name: string;
    plural: string;
    prefix: PlaceholderPrefix;
    parent: never;
    ancestors: never;
    columns: Set;
    hidden: never;
    readOnly: never;
    derived: never;
    copied: never;
    rulePaths: never;
    actions: never;
    withheld: never;
    manyToMany: unknown;
  };
}
export interface HookContext<A extends App = any> {
  readonly event: Exclude<HookName, "afterLoad">;
  readonly cascade: boolean;
  readonly caller: Caller;
  readonly store: Transaction<unknown extends A ? App : A>;
}
type KeepLiterals<E> = [E] extends [never] ? Literals : never;
type Literals = "" | readonly Literals[] | {
  readonly [name: string]: Literals;
};
type Changed<E extends AnyEntity> = ChangesOf<ShapeOf<E>> | KeepLiterals<E>;
type BeforeHookResult<E extends AnyEntity> = Changed<E> | void | Promise<Changed<E> | void>;
type Inputs<E extends AnyEntity, Values = Omit<ValuesOf<ColumnsOf<E>>, ShapeOf<E>["derived"]>> = {
  readonly [K in keyof Values]: Values[K] | (K extends ShapeOf<E>["copied"] ? null : never);
};
export interface Hooks<E extends AnyEntity, A extends App> {
  beforeCreate?(values: Inputs<E> & Partial<ParentId<ShapeOf<E>>>, context: HookContext<A>): BeforeHookResult<E>;
  afterCreate?(row: Row<E>, context: HookContext<A>): unknown;
  beforeUpdate?(changes: Partial<Inputs<E>>, context: HookContext<A> & {
    readonly current: Row<E>;
  }): BeforeHookResult<E>;
  afterUpdate?(row: Row<E>, context: HookContext<A> & {
    readonly previous: Row<E>;
  }): unknown;
  beforeDelete?(row: Row<E>, context: HookContext<A>): unknown;
  afterDelete?(row: Row<E>, context: HookContext<A>): unknown;
  beforeRestore?(row: Row<E>, context: HookContext<A>): unknown;
  afterRestore?(row: Row<E>, context: HookContext<A>): unknown;
  afterLoad?(row: Readonly<Row<E>>, context: {
    readonly caller: Caller;
  }): Partial<ValuesOf<ColumnsOf<E>>> | KeepLiterals<E> | undefined;
}
export interface Extension<E extends AnyEntity, A extends App, Finders, Methods> {
  readonly hooks?: Hooks<E, A>;
  readonly finders?: {
    readonly [Name in keyof Finders]: {
      readonly params: Finders[Name];
      where(params: v.InferOutput<ParamsSchema<Finders[Name]>>): Where<E, A> | KeepLiterals<E>;
    };
  };
  access?(caller: Caller): Where<E, A> | KeepLiterals<E>;
  methods?(base: BaseRepository<E, A>, store: Store<A>): Methods & Partial<Reads<E, A> & Writes<E, A, never>>;
}
export {};
}
declare module "released/~/repository/extensions/extensions" {
import type * as v from "valibot";
import type { Caller } from "released/~/model/caller";
import { type AnyEntity, type Columns } from "released/~/model/declare/declaration";
import type { Values } from "released/~/model/graph/field";
import type { Kind } from "released/~/model/graph/kind";
import type { Model } from "released/~/model/graph/model";
export const HOOKS: readonly ["beforeCreate", "afterCreate", "beforeUpdate", "afterUpdate", "beforeDelete", "afterDelete", "beforeRestore", "afterRestore", "afterLoad"];
export type HookName = (typeof HOOKS)[number];
export type WriteEvent = "Create" | "Update" | "Delete" | "Restore";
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
  hasHooks(kind: Kind, event: WriteEvent): boolean;
  finders(kind: Kind): Map<string, Finder>;
}
}
declare module "released/~/repository/types/query-types" {
import type { SQL } from "drizzle-orm";
import type * as v from "valibot";
import type { AnyEntity, Columns } from "released/~/model/declare/declaration";
import type { ColumnsOf, IdOf, Row, ShapeOf, TableOf, TypeNameOf, ValueOf } from "released/~/model/declare/entity-types";
import type { Id } from "released/~/model/storage/id";
import type { Json } from "released/~/model/values/json";
import type { App, RelationsOf, ToMany, TypesOf } from "released/~/repository/types/app-types";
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
export type TextComparisons = {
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
} : Scalar<Value> & (TypeNameOf<C> extends "text" | "enum" ? TextComparisons : unknown);
type ColumnCondition<C extends Config, A extends App> = (object & Comparisons<C> & CustomComparisons<TypeNameOf<C>, TypesOf<A>["operators"]>) | (C["dataType"] extends "json" ? never : ValueOf<C, true>) | null;
type KeyValue = string | number | boolean;
type KeyConditions<E extends AnyEntity> = {
  [Path in `${ColumnOfType<E, "json">}.${string}`]?: KeyValue | null | (Order<KeyValue> & Membership<KeyValue> & Equality<Json> & TextComparisons & {
    has?: KeyValue;
  });
};
type Plain<Value> = Value | Scalar<Value>;
type SystemConditions<E extends AnyEntity> = {
  id?: Plain<IdOf<E>>;
  version?: Plain<number>;
} & {
  [K in "createdAt" | "updatedAt" | "deletedAt"]?: Plain<string | Date>;
} & {
  [K in "createdBy" | "updatedBy" | "deletedBy"]?: string | (Scalar<string> & TextComparisons);
} & ([ShapeOf<E>["parent"]] extends [never] ? unknown : {
  parentId?: Plain<Id<ShapeOf<E>["parent"]>>;
});
type Conditions<E extends AnyEntity, A extends App> = {
  [K in keyof ColumnsOf<E>]?: ColumnCondition<ColumnsOf<E>[K]["_"], A>;
} & SystemConditions<E> & ([ColumnOfType<E, "json">] extends [never] ? unknown : KeyConditions<E>) & {
  [R in RelationsOf<E, A> as R["name"]]?: R["many"] extends true ? ListWhere<R["target"], A> : Where<R["target"], A>;
} & {
  and?: readonly Where<E, A>[];
  or?: readonly Where<E, A>[];
  not?: Where<E, A>;
};
export type Where<E extends AnyEntity, A extends App = App> = Conditions<E, A> | (TypesOf<A> extends {
  remote: true;
} ? never : (table: TableOf<ShapeOf<E>>) => SQL | undefined);
type ListWhere<E extends AnyEntity, A extends App> = "count" extends keyof ColumnsOf<E> ? Where<E, A> : Where<E, A> | (Conditions<E, A> & {
  count: Plain<number>;
});
export type ColumnOfType<E extends AnyEntity, Types> = {
  [K in keyof ColumnsOf<E>]: TypeNameOf<ColumnsOf<E>[K]["_"]> extends Types ? K & string : never;
}[keyof ColumnsOf<E>];
export type Shallower = [never, 0, 1, 2, 3];
type ToOne<E extends AnyEntity, A extends App> = Extract<RelationsOf<E, A>, {
  many: false;
}>;
export type FieldPaths<E extends AnyEntity, A extends App, Depth extends number = 3> = {
  [K in Exclude<keyof Row<E> & string, "actions">]-?: {
    path: K;
    value: K extends `deleted${"At" | "By"}` ? string | null : Row<E>[K];
    type: K extends keyof ColumnsOf<E> ? TypeNameOf<ColumnsOf<E>[K]["_"]> : K extends `${string}At` ? "instant" : K extends `${string}By` ? "text" : K extends "version" ? "integer" : "id";
  };
}[Exclude<keyof Row<E> & string, "actions">] | CountPaths<ToMany<E, A>> | (Depth extends 0 ? never : Through<ToOne<E, A>, A, Shallower[Depth]>);
type CountPaths<R> = R extends {
  name: infer Name extends string;
  target: infer Target extends AnyEntity;
} ? "count" extends keyof ColumnsOf<Target> ? never : {
  path: `${Name}.count`;
  value: number;
  type: "integer";
} : never;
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
export interface DeletedOption {
  readonly deleted?: "only" | "include";
}
export type UnlessTaken<Name, E extends AnyEntity, A extends App> = TypesOf<A> extends {
  remote: true;
} ? (Name extends keyof ColumnsOf<E> ? never : string) : string;
export interface TimeZoneOption<E extends AnyEntity, A extends App> {
  readonly timeZone?: UnlessTaken<"timeZone", E, A>;
}
export interface FilterOptions<E extends AnyEntity, A extends App> extends TimeZoneOption<E, A> {
  readonly where?: Where<E, A>;
  readonly q?: string;
  readonly search?: UnlessTaken<"search", E, A>;
}
export interface SortOptions<E extends AnyEntity, A extends App> {
  readonly sort?: OneOrMore<Signed<OrderedPath<E, A> | `${PathOfType<E, A, "json">}.${string}` | "relevance">>;
}
export interface PageOptions {
  readonly limit?: number;
  readonly cursor?: string | null;
  readonly offset?: number;
  readonly count?: boolean;
}
export interface ExampleOptions<E extends AnyEntity> {
  readonly match?: "exact" | "contains" | "startsWith" | "endsWith";
  readonly ignoreCase?: boolean;
  readonly excludeZeroes?: boolean;
  readonly exclude?: readonly (keyof Row<E>)[];
  readonly any?: boolean;
}
export {};
}
declare module "released/~/model/values/json" {
import type { ValueType } from "released/~/model/values/value-type";
export type Json = string | number | boolean | null | Json[] | {
  [key: string]: Json;
};
export const JSON_VALUE: ValueType;
export function isRecord(value: unknown): value is Readonly<Record<string, unknown>>;
}
declare module "released/~/repository/types/repository-types" {
import type { SQL, SQLWrapper } from "drizzle-orm";
import type * as v from "valibot";
import type { AnyEntity, Columns } from "released/~/model/declare/declaration";
import type { ColumnsOf, IdOf, Row, ShapeOf, ValuesOf } from "released/~/model/declare/entity-types";
import type { LIST_METHODS, Method, REQUIRED_OPERATIONS } from "released/~/model/declare/options/operations";
import type { Id } from "released/~/model/storage/id";
import type { HistoryEntry } from "released/~/repository/read/history";
import type { Page } from "released/~/repository/read/page";
import type { AggregateFields, AggregateOptions, Group } from "released/~/repository/types/aggregate-types";
import type { App, ToMany, TypesOf } from "released/~/repository/types/app-types";
import type { Blank, Example } from "released/~/repository/types/input-types";
import type { DeletedOption, ExampleOptions, FilterOptions, PageOptions, SortOptions } from "released/~/repository/types/query-types";
import type { CountName, FieldName, IncludePath, ListOptions, Selected, SelectionOptions } from "released/~/repository/types/selection-types";
import type { LocalStyle, TreeMethod, TreeWrites, Writes } from "released/~/repository/types/write-method-types";
export interface Reads<E extends AnyEntity, A extends App> {
  blank(): Promise<Blank<E>>;
  findById<const I extends IncludePath<E, A> = never, const F extends FieldName<E, A, I> = never, const C extends CountName<E, A, I> = never>(id: IdOf<E>, options?: SelectionOptions<E, A, F, I, C> & {
    readonly asOf?: string | Date;
  }): Promise<Selected<E, A, F, I, C> | null>;
  findManyById<const I extends IncludePath<E, A> = never, const F extends FieldName<E, A, I> = never, const C extends CountName<E, A, I> = never>(ids: readonly IdOf<E>[], options?: SelectionOptions<E, A, F, I, C>): Promise<Selected<E, A, F, I, C>[]>;
  findOne<const I extends IncludePath<E, A> = never, const F extends FieldName<E, A, I> = never, const C extends CountName<E, A, I> = never>(options?: FilterOptions<E, A> & SelectionOptions<E, A, F, I, C> & SortOptions<E, A>): Promise<Selected<E, A, F, I, C> | null>;
  findMany<const I extends IncludePath<E, A> = never, const F extends FieldName<E, A, I> = never, const C extends CountName<E, A, I> = never>(options?: ListOptions<E, A, F, I, C>): Promise<Page<Selected<E, A, F, I, C>>>;
  findByExample<const I extends IncludePath<E, A> = never, const F extends FieldName<E, A, I> = never, const C extends CountName<E, A, I> = never>(example: Example<E>, options?: ExampleOptions<E> & ListOptions<E, A, F, I, C>): Promise<Page<Selected<E, A, F, I, C>>>;
  exists(options?: FilterOptions<E, A> & DeletedOption): Promise<boolean>;
  count(options?: FilterOptions<E, A> & DeletedOption): Promise<number>;
  aggregate<const G extends AggregateFields<E, A>["groupBy"] = [], const S extends AggregateFields<E, A>["sum"] = [], const Av extends AggregateFields<E, A>["avg"] = [], const Mi extends AggregateFields<E, A>["min"] = [], const Ma extends AggregateFields<E, A>["max"] = [], const D extends AggregateFields<E, A>["countDistinct"] = []>(options?: AggregateOptions<E, A, G, S, Av, Mi, Ma, D>): Promise<Page<Group<E, A, G, S, Av, Mi, Ma, D>>>;
  history(id: IdOf<E>, options?: PageOptions): Promise<Page<HistoryEntry<FieldChanges<ValuesOf<ColumnsOf<E>>>>>>;
  query(select: SQLWrapper): Promise<Row<E>[]>;
}
export type FieldChanges<Values> = {
  [K in keyof Values]?: {
    from: Values[K] | null;
    to: Values[K];
  };
};
export type Withheld<E extends AnyEntity> = {
  [M in Method]: [(typeof REQUIRED_OPERATIONS)[M][number] & ShapeOf<E>["withheld"]] extends [never] ? never : M;
}[Method] | ([ShapeOf<E>["actions"]] extends [never] ? "act" : never);
export type PrefixOf<Ancestor> = Ancestor extends `${infer Prefix}_${string}` ? Prefix : never;
export type AncestorIds<E extends AnyEntity> = readonly Id<ShapeOf<E>["ancestors"]>[];
export type Repository<E extends AnyEntity, A extends App = App, Under = never> = Omit<Reads<E, A> & Omit<Writes<E, A, Under>, TreeMethod> & TreeWrites<E, A, Under, LocalStyle<E, A, false>>, Withheld<E>> & Added<E, A> & Omit<Related<E, A>, keyof Added<E, A>> & {
  under<const Ids extends AncestorIds<E>>(...ancestors: Ids): Repository<E, A, Under | PrefixOf<Ids[number]>>;
};
export type ListMethod = (typeof LIST_METHODS)[number] | `searchBy${string}`;
export type MemberOf<E extends AnyEntity, A extends App, Name> = Extract<ToMany<E, A>, {
  name: Name;
}>["target"];
export type ListMethods<Methods> = Pick<Methods, keyof Methods & ListMethod>;
interface Related<E extends AnyEntity, A extends App> {
  related<Name extends ToMany<E, A>["name"]>(id: IdOf<E>, relation: Name): ListMethods<Omit<Reads<MemberOf<E, A, Name>, A>, Withheld<MemberOf<E, A, Name>>> & Added<MemberOf<E, A, Name>, A>>;
}
export type BaseRepository<E extends AnyEntity, A extends App, Under = never> = Reads<E, A> & Writes<E, A, Under> & Added<E, A> & {
  under<const Ids extends AncestorIds<E>>(...ancestors: Ids): BaseRepository<E, A, Under | PrefixOf<Ids[number]>>;
};
export interface AddedExtension<Prefix = string, Set = Columns, Finders = unknown, Methods = unknown> {
  readonly prefix: Prefix;
  readonly columns: Set;
  readonly finders: Finders;
  readonly methods: Methods;
}
type Intersection<Union> = (Union extends unknown ? (member: Union) => void : never) extends (all: infer All) => void ? All : never;
type Added<E extends AnyEntity, A extends App> = Intersection<AddedBy<TypesOf<A>["additions"], E, A>>;
type AddedBy<One, E extends AnyEntity, A extends App> = One extends AddedExtension<infer Prefix, infer Set, infer Finders, infer Methods> ? [ShapeOf<E>["prefix"], ColumnsOf<E>] extends [Prefix, Set] ? FinderMethods<Finders, E, A> & (string extends Prefix ? WithEntity<Omit<Methods, Method>, E> : Omit<Methods, Method>) : never : never;
export type ParamsSchema<Params> = v.ObjectSchema<Params extends v.ObjectEntries ? Params : never, undefined>;
type FinderMethods<Finders, E extends AnyEntity, A extends App> = {
  [Name in keyof Finders]: <const I extends IncludePath<E, A> = never, const F extends FieldName<E, A, I> = never, const C extends CountName<E, A, I> = never>(params: v.InferInput<ParamsSchema<Finders[Name]>>, options?: ListOptions<E, A, F, I, C>) => Promise<Page<Selected<E, A, F, I, C>>>;
};
export type PlaceholderPrefix = "~any";
type WithEntity<T, E extends AnyEntity> = T extends Id<PlaceholderPrefix> ? IdOf<E> : T extends {
  id: Id<PlaceholderPrefix>;
  version: number;
  createdBy: string;
} ? Row<E> : T extends (...args: infer Args) => infer Returned ? (...args: WithEntity<Args, E> extends infer Bound extends unknown[] ? Bound : never) => WithEntity<Returned, E> : T extends Promise<infer Value> ? Promise<WithEntity<Value, E>> : T extends Date | SQL | Map<unknown, unknown> | ReadonlySet<unknown> ? T : {
  [K in keyof T]: WithEntity<T[K], E>;
};
export {};
}
declare module "released/~/repository/read/history" {
import type { Cells } from "released/~/db/statement";
import { type Values } from "released/~/model/graph/field";
import { type Kind } from "released/~/model/graph/kind";
import { type Options } from "released/~/query/options";
import { type RepositoryContext } from "released/~/repository/context";
import { type Page } from "released/~/repository/read/page";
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
export function history(context: RepositoryContext, id: unknown, options: Options): Promise<Page<HistoryEntry>>;
export function decodeStamp(cells: Cells): Omit<HistoryEntry, "changes">;
export function decodeChanges(kind: Kind, cells: Cells): Values;
export function findAsOf(context: RepositoryContext, id: unknown, options: Options): Promise<Values | null>;
}
declare module "released/~/query/options" {
import type { Field } from "released/~/model/graph/field";
import { type EntityKey, type Kind } from "released/~/model/graph/kind";
import type { Schema } from "released/~/model/values/value-type";
import type { OperatorSet } from "released/~/query/conditions/operator-set";
import { type Condition, type Deleted, type ListPlan, type Match, type Selection } from "released/~/query/plan";
export type Options = Readonly<Record<string, unknown>>;
export interface QuerySubject {
  readonly kind: Kind;
  readonly searched: readonly Field[];
  readonly ancestors: readonly EntityKey[];
  readonly operatorSet: OperatorSet;
  readonly within: Condition;
}
export const FILTER_OPTIONS: readonly ["where", "q", "search", "timeZone"];
export const MATCH_OPTIONS: readonly ["where", "q", "search", "timeZone", "deleted"];
export const SELECTION_OPTIONS: readonly ["fields", "include", "lists", "counts"];
export const PAGE_OPTIONS: readonly ["limit", "cursor", "offset", "count"];
export const LIST_OPTIONS: readonly ["where", "q", "search", "timeZone", "deleted", "fields", "include", "lists", "counts", "limit", "cursor", "offset", "count", "sort"];
export function wholeNumber(min: number, max: number): Schema<number>;
export const NAMES: Schema<string[]>;
export const FLAG: Schema<boolean>;
export function checkOptions(options: unknown, allowed: readonly string[]): Options;
export function option<Output>(options: Options, name: string, schema: Schema<Output>): Output | undefined;
export function planDeleted(options: Options): Deleted;
export function inTimeZone(subject: QuerySubject, options: Options): QuerySubject;
export function planMatch(subject: QuerySubject, options: Options, also?: Condition): Match;
export function planShownFields(subject: QuerySubject, options: Options): Selection;
export function planPaging(options: Options): Pick<ListPlan, "offset" | "limit" | "count">;
export function planList(subject: QuerySubject, options: Options, also?: Condition): ListPlan;
}
declare module "released/~/query/conditions/operator-set" {
import type { SQL } from "drizzle-orm";
import type * as v from "valibot";
import type { Field } from "released/~/model/graph/field";
import type { Kind } from "released/~/model/graph/kind";
import type { TypeName, ValueType } from "released/~/model/values/value-type";
import { type Operator } from "released/~/query/conditions/operators";
export interface CustomOperator<Type extends TypeName = TypeName, Operand extends v.GenericSchema = v.GenericSchema> {
  readonly types: readonly Type[];
  readonly operand: Operand;
  sql(column: SQL, value: v.InferOutput<Operand>): SQL;
}
export function operator<Type extends TypeName, Operand extends v.GenericSchema>(definition: CustomOperator<Type, Operand>): CustomOperator<Type, Operand>;
export interface OperatorSet {
  readonly operators: ReadonlyMap<string, Operator>;
  readonly defaults: Readonly<Partial<Record<TypeName, string>>>;
  readonly literal?: boolean;
  readonly timeZone?: SQL | undefined;
}
export function buildOperatorSet(kinds: readonly Kind[], custom?: Readonly<Record<string, CustomOperator>>, defaults?: OperatorSet["defaults"]): OperatorSet;
export function defaultOperator(field: Field, { defaults, literal }: OperatorSet): string;
export function operatorFor(type: ValueType, name: string, path: string, { operators }: OperatorSet): {
  operator: Operator;
  operand: ValueType;
};
}
declare module "released/~/query/conditions/operators" {
import { type SQL } from "drizzle-orm";
import type { ValueType } from "released/~/model/values/value-type";
export interface Operator {
  operand(field: ValueType): ValueType | undefined;
  toSql(column: SQL, value: unknown, operand: ValueType): SQL;
  readonly compares?: "order" | "equality";
  companionSql?(companion: SQL, value: unknown, operand: ValueType): SQL;
  foldedSql?(folded: SQL, value: unknown, operand: ValueType): SQL;
}
export const isOrdered: (type: ValueType) => boolean;
export function parameter(value: unknown, type: ValueType): SQL;
export function approximate(decimal: SQL): SQL;
export function foldCase(text: SQL): SQL;
export function applicationSql(fragment: SQL): SQL;
export function escapeLike(text: string): string;
const list: (type: ValueType) => ValueType | undefined;
function pair(type: ValueType): ValueType | undefined;
export function like(before: string, after: string, ignoreCase?: boolean): Operator;
const foldedEquals: (folded: SQL, value: unknown, type: ValueType) => SQL;
export const OPERATORS: {
  eq: {
    operand(field: ValueType): ValueType | undefined;
    toSql(column: SQL, value: unknown, operand: ValueType): SQL;
    compares?: "order" | "equality";
    companionSql?(companion: SQL, value: unknown, operand: ValueType): SQL;
    foldedSql: typeof foldedEquals;
  };
  ne: {
    operand(field: ValueType): ValueType | undefined;
    toSql(column: SQL, value: unknown, operand: ValueType): SQL;
    compares?: "order" | "equality";
    companionSql?(companion: SQL, value: unknown, operand: ValueType): SQL;
    foldedSql: (column: SQL, value: unknown, operand: ValueType) => SQL;
  };
  gt: Operator;
  gte: Operator;
  lt: Operator;
  lte: Operator;
  between: {
    compares: "order";
    operand: typeof pair;
    toSql: (column: SQL, value: unknown, operand: ValueType) => SQL;
    companionSql: (column: SQL, value: unknown, operand: ValueType) => SQL;
  };
  in: Operator;
  nin: {
    operand: typeof list;
    toSql: (column: SQL, value: unknown, operand: ValueType) => SQL;
    foldedSql: (column: SQL, value: unknown, operand: ValueType) => SQL;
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
    companionSql: (column: SQL, value: unknown, operand: ValueType) => SQL;
  };
};
export {};
}
declare module "released/~/query/plan" {
import type { SQL } from "drizzle-orm";
import type { PgTable } from "drizzle-orm/pg-core";
import type { Field } from "released/~/model/graph/field";
import type { EntityKey, Kind, Relation } from "released/~/model/graph/kind";
import type { Key } from "released/~/model/storage/id";
import type { ValueType } from "released/~/model/values/value-type";
import type { Operator } from "released/~/query/conditions/operators";
export type Condition = {
  readonly type: "and" | "or";
  readonly conditions: readonly Condition[];
} | {
  readonly type: "not";
  readonly condition: Condition;
} | Related | Search | {
  readonly type: "fragment";
  readonly build: (table: PgTable) => SQL | undefined;
} | Comparison;
export interface Related {
  readonly type: "related";
  readonly relation: Relation;
  readonly condition: Condition;
  readonly count?: Condition | undefined;
}
export interface Search {
  readonly type: "search";
  readonly words: readonly string[];
  readonly isLiteral: boolean;
  readonly fields: readonly Field[];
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
  readonly asWhere?: unknown;
}
export const ALWAYS: Condition;
export function allOf(conditions: readonly Condition[]): Condition;
export function anyOf(conditions: readonly Condition[]): Condition;
export type Deleted = "only" | "include" | undefined;
export interface Match {
  readonly kind: Kind;
  readonly ancestors: readonly EntityKey[];
  readonly condition: Condition;
  readonly deleted?: Deleted;
}
export interface Selection {
  readonly kind: Kind;
  readonly shown: readonly string[] | undefined;
  readonly fields: readonly Field[];
  readonly includes: readonly Include[];
  readonly counts: readonly Relation[];
}
export interface Include {
  readonly relation: Relation;
  readonly selection: Selection;
  readonly condition: Condition;
  readonly sort: readonly SortKey[];
  readonly limit: number;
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
declare module "released/~/repository/context" {
import type { Session } from "released/~/db/session";
import type { Caller } from "released/~/model/caller";
import type { AnyEntity } from "released/~/model/declare/declaration";
import { type EntityKey, type Kind, type Relation } from "released/~/model/graph/kind";
import type { Model } from "released/~/model/graph/model";
import type { Key } from "released/~/model/storage/id";
import type { OperatorSet } from "released/~/query/conditions/operator-set";
import type { QuerySubject } from "released/~/query/options";
import type { View } from "released/~/query/sql/table-source";
import type { Extensions } from "released/~/repository/extensions/extensions";
import type { Cache } from "released/~/repository/read/cache";
export interface ApiDefinition {
  readonly model: Model;
  readonly operatorSet: OperatorSet;
  readonly extensions: Extensions;
  readonly cache: Cache;
}
export interface CallerContext extends ApiDefinition {
  readonly session: Session;
  readonly caller: Caller;
  readonly view: View;
  openStore(callerContext: CallerContext): unknown;
  readonly follow?: ((transaction: Session) => () => void) | undefined;
  readonly outside?: Session;
  readonly drawKey?: (() => Key) | undefined;
  readonly skipsAfterLoad?: boolean;
}
export interface RepositoryContext extends CallerContext {
  readonly kind: Kind;
  readonly ancestors: readonly EntityKey[];
  readonly holder?: Holder | undefined;
  readonly isClientCall?: boolean;
  readonly isAnswerUnused?: boolean;
  readonly reserved?: Key[];
}
export interface Holder extends EntityKey {
  readonly ancestors: readonly EntityKey[];
  readonly relation: Relation;
}
export function contextFor(callerContext: CallerContext, entity: AnyEntity | string): RepositoryContext;
export function subjectOf(context: RepositoryContext): QuerySubject;
}
declare module "released/~/db/session" {
import type { Cells, Statement, Step } from "released/~/db/statement";
export const ISOLATIONS: readonly ["read committed", "repeatable read", "serializable"];
export type Isolation = (typeof ISOLATIONS)[number];
export interface Session {
  readonly isTransaction: boolean;
  read(steps: readonly Step[]): Promise<Cells[][]>;
  write(steps: readonly Step[]): Promise<Cells[][]>;
  markVerified?(): void;
  transaction<Result>(work: (session: TransactionSession) => Promise<Result>, isolation?: Isolation): Promise<Result>;
}
export interface TransactionSession extends Session {
  readonly isolation: Isolation;
  defer(steps: readonly Step[]): void;
}
export interface WriteWatcher {
  readonly last: Statement;
  onCommit(rows: readonly Cells[]): Promise<void>;
  onUnknownOutcome(): void;
}
}
declare module "released/~/query/sql/table-source" {
import { type SQL } from "drizzle-orm";
import type { Field } from "released/~/model/graph/field";
import { type EntityKey, type Kind } from "released/~/model/graph/kind";
import type { Problem } from "released/~/model/problem";
import type { Permission } from "released/~/model/roles/permissions";
import type { Role } from "released/~/model/roles/role";
import type { Key } from "released/~/model/storage/id";
import type { ValueType } from "released/~/model/values/value-type";
import type { Match } from "released/~/query/plan";
export interface View {
  readonly tenant: Key;
  shown(kind: Kind): Kind;
  readonly role?: Role | undefined;
  allows(kind: Kind, permission: Permission): boolean;
  refusal(kind: Kind, permission: Permission): Problem | undefined;
  require(kind: Kind, permission: Permission): void;
  rowCondition(source: TableSource): SQL | undefined;
}
export interface TableSource {
  readonly kind: Kind;
  readonly view: View;
  readonly alias: string;
  readonly depth: number;
  readonly mayBeDeleted: boolean;
  readonly isInRule?: boolean;
  readonly isKeyed: boolean;
  readonly followsIndex?: boolean;
}
export function sourceOf(kind: Kind, view: View): TableSource;
export function sourceFor(match: Match, view: View): TableSource;
export function subsource(outer: TableSource, kind: Kind): TableSource;
export function lookedUpByKey(source: TableSource): TableSource;
export function table({ kind, alias, isKeyed, followsIndex }: TableSource): SQL;
export function column(source: TableSource, name: string): SQL;
export function fieldValue(source: TableSource, field: Field): SQL;
export function inDictionaryOrder(value: SQL, type: ValueType): SQL;
export function keyParameter(key: Key): SQL;
export function keysParameter(keys: readonly Key[]): SQL;
export function conjunction(conditions: readonly (SQL | undefined)[]): SQL;
export function commaList(items: readonly SQL[]): SQL;
export function ofTenant(source: TableSource): SQL;
export function visibleRows(source: TableSource): SQL;
export function descendsFrom(source: TableSource, ancestor: Kind, key: SQL): SQL;
export function ancestorKey(source: TableSource, ancestor: Kind): SQL;
export function ancestorMeets(source: TableSource, ancestor: TableSource, condition: SQL): SQL;
export function ancestorConditions(source: TableSource, ancestors: readonly EntityKey[]): SQL[];
}
declare module "released/~/model/roles/permissions" {
import type { Kind } from "released/~/model/graph/kind";
import type { Level } from "released/~/model/graph/scopes";
export const ABILITIES: readonly ["get", "list", "aggregate", "history", "create", "update", "delete", "restore", "purge", "bulk", "createInAnyState"];
export type Ability = (typeof ABILITIES)[number];
export type Permission = Ability | `action ${string}`;
export const READING: ["get", "list", "aggregate", "history"];
export function levelOf(permission: Permission): Level;
export function permissionsFor(method: string, second?: unknown): readonly Permission[];
export function offeredPermissions(kind: Kind): Permission[];
export function nameOfPermission(permission: Permission): string;
}
declare module "released/~/model/graph/scopes" {
import type { Kind } from "released/~/model/graph/kind";
import type { Model } from "released/~/model/graph/model";
export const LEVELS: readonly ["read", "write", "admin"];
export type Level = (typeof LEVELS)[number];
export function grants(scopes: readonly string[], kind: Kind, level: Level): boolean;
export function collectionName({ domain, plural }: Kind): string;
export function scopeOf(kind: Kind, level: Level): string;
export function allScopes({ kinds }: Model): string[];
}
declare module "released/~/model/roles/role" {
import type { Kind } from "released/~/model/graph/kind";
import type { Model } from "released/~/model/graph/model";
import { type Grant } from "released/~/model/roles/grant";
import type { Permission } from "released/~/model/roles/permissions";
export type RoleDeclaration = Readonly<Record<string, Grant | undefined>>;
export interface Rights {
  readonly permissions: readonly Permission[];
  readonly rows?: Grant["rows"];
  readonly withheld: readonly string[];
  readonly locked: readonly string[];
}
export interface Role {
  readonly name: string;
  rightsTo(kind: Kind): Rights;
  readonly model: Model;
}
export function buildRole(stored: Model, name: string, declaration: RoleDeclaration): Role;
}
declare module "released/~/model/roles/grant" {
import type { Caller } from "released/~/model/caller";
import type { Kind } from "released/~/model/graph/kind";
import { type Ability, type Permission } from "released/~/model/roles/permissions";
const SHORTHANDS: {
  readonly read: ["get", "list", "aggregate", "history"];
  readonly write: readonly ["get", "list", "aggregate", "history", "create", "update", "delete", "restore", "bulk"];
};
export type FieldChoice<Name = string> = readonly Name[] | {
  readonly except: readonly Name[];
};
export interface Grant<Action = string, Name = string, Rows = unknown> {
  readonly can?: readonly (Ability | keyof typeof SHORTHANDS)[];
  readonly actions?: readonly Action[];
  rows?(caller: Caller): Rows;
  readonly readable?: FieldChoice<Name>;
  readonly writable?: FieldChoice<Name>;
}
export function permissionsOf({ can, actions }: Grant): Permission[];
export function isAlwaysReadable({ columns, lifecycle, manyToMany }: Kind, name: string): boolean;
export function isChosen(choice: FieldChoice | undefined, name: string): boolean;
export function grantMistake(kind: Kind, grant: Grant): string | undefined;
export {};
}
declare module "released/~/repository/read/cache" {
import type { Session } from "released/~/db/session";
import { type Caching } from "released/~/model/declare/options/caching";
import type { Kind } from "released/~/model/graph/kind";
import type { Model } from "released/~/model/graph/model";
import type { Key } from "released/~/model/storage/id";
export interface CacheReader {
  readonly kind: Kind;
  readonly session: Session;
  readonly tenant: Key;
  readonly actor: string;
}
export class Cache {
  #private;
  constructor(model: Model, byDefault?: Caching);
  recordWrite(tenant: Key): void;
  sessionFor(reader: CacheReader): Session;
}
}
declare module "released/~/repository/read/page" {
import type { Cells } from "released/~/db/statement";
export interface Page<Item> {
  data: Item[];
  next: string | null;
  total?: number;
}
export function pageOf<Item>(rows: readonly Cells[], limit: number, itemOf: (cells: Cells) => Item, cursorAfter: (last: Cells) => string, counted?: Cells): Page<Item>;
}
declare module "released/~/repository/types/aggregate-types" {
import type { AnyEntity } from "released/~/model/declare/declaration";
import type { Simplify } from "released/~/model/declare/entity-types";
import type { App } from "released/~/repository/types/app-types";
import type { DeletedOption, FieldPaths, FilterOptions, OneOrMore, OrderedPath, PageOptions, PathOfType, Scalar, Signed, TextComparisons } from "released/~/repository/types/query-types";
type NumberType = "integer" | "float" | "bigint" | "decimal";
export interface AggregateFields<E extends AnyEntity, A extends App> {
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
  [L in Labels]?: Operand | null | (Scalar<Operand> & TextComparisons);
} & {
  and?: readonly Having<Labels>[];
  or?: readonly Having<Labels>[];
  not?: Having<Labels>;
};
export type AggregateOptions<E extends AnyEntity, A extends App, G, S, Av, Mi, Ma, D> = FilterOptions<E, A> & DeletedOption & PageOptions & {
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
type WhenRequested<Name extends string, Values> = [keyof Values] extends [never] ? unknown : Record<Name, Values>;
export type Group<E extends AnyEntity, A extends App, G, S, Av, Mi, Ma, D> = Simplify<{
  group: {
    [Path in Names<G>]: ValueAt<FieldPaths<E, A>, Path>;
  };
  count: number;
} & WhenRequested<"sum", Record<Names<S>, string>> & WhenRequested<"avg", Record<Names<Av>, string | null>> & WhenRequested<"min", {
  [Path in Names<Mi>]: ValueAt<FieldPaths<E, A>, Path> | null;
}> & WhenRequested<"max", {
  [Path in Names<Ma>]: ValueAt<FieldPaths<E, A>, Path> | null;
}> & WhenRequested<"countDistinct", Record<Names<D>, number>>>;
export {};
}
declare module "released/~/repository/types/input-types" {
import type { AnyEntity } from "released/~/model/declare/declaration";
import type { ChangesOf, ColumnsOf, IdOf, InputOf, ParentId, Row, ShapeOf, Simplify, Stamps } from "released/~/model/declare/entity-types";
import type { App, ChildOf, ListsOf } from "released/~/repository/types/app-types";
type IdOrEntity<E extends AnyEntity> = IdOf<E> | {
  readonly id: IdOf<E>;
};
type Inline<R extends {
  type: unknown;
  target: AnyEntity;
  name: string;
}> = R["type"] extends "children" ? "create" extends ShapeOf<R["target"]>["withheld"] ? never : R["name"] : R["name"];
type Tree<E extends AnyEntity, A extends App> = InputOf<ShapeOf<E>, ShapeOf<E>["hidden" | "readOnly"]> & {
  [R in ListsOf<E, A> as Inline<R>]?: readonly (R["type"] extends "children" ? Tree<R["target"], A> : IdOrEntity<R["target"]>)[];
};
export type NewEntity<E extends AnyEntity, A extends App = App, Under = never> = Tree<E, A> & ([ShapeOf<E>["parent"]] extends [Under] ? Partial<ParentId<ShapeOf<E>>> : ParentId<ShapeOf<E>>);
type EntryOf<Input, Name> = Input extends unknown ? Input[Name & keyof Input] extends readonly (infer Entry)[] ? Entry : unknown : never;
type GivenLists<E extends AnyEntity, A extends App, Input> = {
  [R in ListsOf<E, A> as [Input] extends [Record<R["name"], object>] ? R["name"] : never]: Written<R["target"], A, R["type"] extends "children" ? EntryOf<Input, R["name"]> : unknown>[];
};
export type Written<E extends AnyEntity, A extends App, Input = unknown> = Row<E> & GivenLists<E, A, Input> & {
  [R in ListsOf<E, A> as Exclude<R["name"], keyof GivenLists<E, A, Input>>]?: Written<R["target"], A>[];
};
export type Updated<E extends AnyEntity, A extends App, Input> = [ListsOf<E, A>["name"] & keyof Input] extends [never] ? Row<E> : Written<E, A, Input>;
export type Inferring<Input, Allowed> = [Input] extends [never] ? Input : Allowed;
type FetchedFields<E extends AnyEntity> = Partial<{
  id: IdOf<E>;
} & ParentId<ShapeOf<E>> & Stamps>;
export type Replacement<E extends AnyEntity, A extends App = App> = InputOf<ShapeOf<E>, ShapeOf<E>["hidden" | "readOnly"]> & FetchedFields<E> & ListEdits<E, A, "replace">;
type Stored<E extends AnyEntity, A extends App, Mode> = {
  readonly id: IdOf<E>;
} & (Mode extends "replace" ? Replacement<E, A> | (ListEdits<E, A, Mode> & {
  readonly version?: number;
} & {
  [K in keyof ChangesOf<ShapeOf<E>>]?: never;
}) : Changes<E, A>);
type ChildrenEdit<E extends AnyEntity, A extends App, Mode> = readonly (Stored<E, A, Mode> | (Tree<E, A> & {
  readonly id?: undefined;
}))[] | {
  readonly create?: readonly Tree<E, A>[];
  readonly update?: readonly Stored<E, A, "patch">[];
  readonly delete?: readonly IdOrEntity<E>[];
};
type LinksEdit<E extends AnyEntity> = readonly IdOrEntity<E>[] | {
  readonly add?: readonly IdOrEntity<E>[];
  readonly remove?: readonly IdOrEntity<E>[];
};
type ListEdits<E extends AnyEntity, A extends App, Mode> = {
  [R in ListsOf<E, A> as R["name"]]?: R["type"] extends "children" ? ChildrenEdit<R["target"], A, Mode> : LinksEdit<R["target"]>;
};
export type ChildPath<E extends AnyEntity, A extends App, Child = ChildOf<E, A>> = Child extends AnyEntity ? ShapeOf<Child>["plural"] | `${ShapeOf<Child>["plural"]}.${ChildPath<Child, A>}` : never;
export type TreeColumn<E extends AnyEntity, A extends App, Child = ChildOf<E, A>> = (keyof ColumnsOf<E> & string) | (Child extends AnyEntity ? `${ShapeOf<Child>["plural"]}.${TreeColumn<Child, A>}` : never);
type MergePatch<Value> = Value extends readonly unknown[] | Date ? Value : Value extends object ? {
  [K in keyof Value]?: MergePatch<Value[K]> | (undefined extends Value[K] ? null : never);
} : Value;
export type Changes<E extends AnyEntity, A extends App = App> = {
  [K in keyof ChangesOf<ShapeOf<E>>]: MergePatch<ChangesOf<ShapeOf<E>>[K]>;
} & FetchedFields<E> & ListEdits<E, A, "patch">;
export type Example<E extends AnyEntity, Inputs = ChangesOf<ShapeOf<E>>> = {
  readonly [K in keyof Row<E>]?: Row<E>[K] | Inputs[K & keyof Inputs] | "" | null;
};
export type Blank<E extends AnyEntity> = Simplify<{
  [K in keyof Row<E> & (keyof ChangesOf<ShapeOf<E>> | "parentId")]: Row<E>[K] | null;
}>;
export {};
}
declare module "released/~/repository/types/selection-types" {
import type { AnyEntity } from "released/~/model/declare/declaration";
import type { Row, Simplify } from "released/~/model/declare/entity-types";
import type { App, RelationsOf, ToMany } from "released/~/repository/types/app-types";
import type { DeletedOption, FilterOptions, PageOptions, Shallower, SortOptions, TimeZoneOption, Where } from "released/~/repository/types/query-types";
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
export type CountName<E extends AnyEntity, A extends App, I, R = Included<E, A, I>> = ToMany<E, A>["name"] | (R extends {
  name: infer Name extends string;
  target: infer Target extends AnyEntity;
} ? `${Name}.${CountName<Target, A, Below<I, Name>>}` : never);
type IncludedLists<E extends AnyEntity, A extends App, I, Above extends string = "", R = Included<E, A, I>> = R extends {
  name: infer Name extends string;
  target: infer Target extends AnyEntity;
} ? (R extends {
  many: true;
} ? {
  path: `${Above}${Name}`;
  target: Target;
} : never) | IncludedLists<Target, A, Below<I, Name>, `${Above}${Name}.`> : never;
interface ListShape<E extends AnyEntity, A extends App> extends SortOptions<E, A> {
  readonly where?: Where<E, A>;
  readonly limit?: number;
}
type ListShapes<A extends App, Lists> = [Lists] extends [never] ? Readonly<Record<string, never>> : {
  readonly [L in Lists as L extends {
    path: infer Path extends string;
  } ? Path : never]?: L extends {
    target: infer Target extends AnyEntity;
  } ? ListShape<Target, A> : never;
};
export interface SelectionOptions<E extends AnyEntity, A extends App, F, I, C> extends DeletedOption, TimeZoneOption<E, A> {
  readonly fields?: readonly F[];
  readonly include?: readonly I[];
  readonly lists?: NoInfer<ListShapes<A, IncludedLists<E, A, I>>>;
  readonly counts?: readonly C[];
}
export type ListOptions<E extends AnyEntity, A extends App, F, I, C> = FilterOptions<E, A> & SelectionOptions<E, A, F, I, C> & SortOptions<E, A> & PageOptions;
type Counts<Names> = [Names] extends [never] ? unknown : {
  counts: {
    [Name in Names & string]: number;
  };
};
export type Selected<E extends AnyEntity, A extends App, F, I, C> = [F | I | C] extends [never] ? Row<E> : Simplify<([F] extends [never] ? Row<E> : Pick<Row<E>, (F | "id") & keyof Row<E>>) & {
  [R in Included<E, A, I> as R["name"]]: R["many"] extends true ? Selected<R["target"], A, Below<F, R["name"]>, Below<I, R["name"]>, Below<C, R["name"]>>[] : Selected<R["target"], A, Below<F, R["name"]>, Below<I, R["name"]>, Below<C, R["name"]>> | R["absent"];
} & ([Extract<Included<E, A, I>, {
  many: true;
}>] extends [never] ? unknown : {
  truncated?: string[];
}) & Counts<Exclude<C, `${string}.${string}`>>>;
export {};
}
declare module "released/~/repository/types/write-method-types" {
import type { AnyEntity } from "released/~/model/declare/declaration";
import type { ChangesOf, ColumnsOf, IdOf, Row, ShapeOf } from "released/~/model/declare/entity-types";
import type { Upserted } from "released/~/repository/write/changes/upsert";
import type { App } from "released/~/repository/types/app-types";
import type { Changes, ChildPath, Inferring, NewEntity, Replacement, TreeColumn, Updated, Written } from "released/~/repository/types/input-types";
import type { ColumnOfType, FilterOptions, OneOrMore } from "released/~/repository/types/query-types";
export interface Precondition {
  readonly ifVersion?: OneOrMore<number>;
}
type UniqueKey<E extends AnyEntity> = OneOrMore<keyof ColumnsOf<E> | "id" | "parentId">;
type Amounts<E extends AnyEntity> = Pick<ChangesOf<ShapeOf<E>>, ColumnOfType<E, "integer" | "float" | "bigint" | "decimal"> & keyof ChangesOf<ShapeOf<E>>>;
interface OverwriteOption<Name> {
  readonly overwrite?: readonly Name[];
}
export interface PruneOption<E extends AnyEntity, A extends App> {
  readonly prune?: readonly ChildPath<E, A>[];
}
type UpdateOptions<E extends AnyEntity, A extends App> = Precondition & PruneOption<E, A> & OverwriteOption<keyof ColumnsOf<E> | TreeColumn<E, A>>;
type ReplaceOptions<E extends AnyEntity, A extends App> = UpdateOptions<E, A> & {
  readonly keep?: readonly (keyof ColumnsOf<E> | TreeColumn<E, A>)[];
};
export interface Writes<E extends AnyEntity, A extends App, Under> {
  create(input: NewEntity<E, A, Under>): Promise<Written<E, A>>;
  createMany(inputs: readonly NewEntity<E, A, Under>[]): Promise<Written<E, A>[]>;
  upsert(by: UniqueKey<E>, input: Partial<Replacement<E, A>>): Promise<Upserted<Row<E>>>;
  upsertMany(by: UniqueKey<E>, inputs: readonly Partial<Replacement<E, A>>[]): Promise<Upserted<Row<E>>[]>;
  replace(id: IdOf<E>, input: Replacement<E, A>, options?: ReplaceOptions<E, A>): Promise<Row<E>>;
  update(id: IdOf<E>, changes: Changes<E, A>, options?: UpdateOptions<E, A>): Promise<Row<E>>;
  increment(id: IdOf<E>, amounts: {
    [K in keyof Amounts<E>]: NonNullable<Amounts<E>[K]>;
  }, options?: Precondition): Promise<Row<E>>;
  act(id: IdOf<E>, action: ShapeOf<E>["actions"], options?: Precondition): Promise<Row<E>>;
  updateMany(filter: FilterOptions<E, A>, changes: Changes<E>, options?: OverwriteOption<keyof ColumnsOf<E>>): Promise<number>;
  delete(id: IdOf<E>, options?: Precondition): Promise<void>;
  deleteMany(filter: FilterOptions<E, A>): Promise<number>;
  restore(id: IdOf<E>, options?: Precondition): Promise<Row<E>>;
  purge(id: IdOf<E>, options?: Precondition): Promise<void>;
}
export interface Pending<Result> {
  readonly "~result": Result;
}
export type Outcome<Result, IsDeferred> = IsDeferred extends true ? Pending<Result> : Promise<Result>;
interface CallStyle {
  readonly isDeferred: boolean;
  readonly isRemote: boolean;
  readonly create: readonly unknown[];
  readonly replace: unknown;
  readonly update: unknown;
}
export interface LocalStyle<E extends AnyEntity, A extends App, IsDeferred extends boolean> {
  readonly isDeferred: IsDeferred;
  readonly isRemote: false;
  readonly create: [];
  readonly replace: ReplaceOptions<E, A>;
  readonly update: UpdateOptions<E, A>;
}
type Each<Inputs> = Inputs extends readonly (infer Input)[] ? Input : unknown;
export interface TreeWrites<E extends AnyEntity, A extends App, Under, Style extends CallStyle> {
  create<const Input>(input: Inferring<Input, NewEntity<E, A, Under>>, ...options: Style["create"]): Outcome<Written<E, A, Input>, Style["isDeferred"]> & (Style["isDeferred"] extends true ? {
    readonly id: IdOf<E>;
  } : unknown);
  createMany<const Inputs>(inputs: Inferring<Inputs, readonly NewEntity<E, A, Under>[]>, ...options: Style["create"]): Outcome<Written<E, A, Each<Inputs>>[], Style["isDeferred"]>;
  upsert<const Input>(by: UniqueKey<E>, input: Inferring<Input, Partial<Replacement<E, A>>>, ...options: Style["create"]): Outcome<Upserted<Updated<E, A, Input>>, Style["isDeferred"]>;
  upsertMany<const Inputs>(by: UniqueKey<E>, inputs: Inferring<Inputs, readonly Partial<Replacement<E, A>>[]>, ...options: Style["create"]): Outcome<(Style["isRemote"] extends true ? Updated<E, A, Each<Inputs>> : Upserted<Updated<E, A, Each<Inputs>>>)[], Style["isDeferred"]>;
  replace<const Input>(id: IdOf<E>, input: Inferring<Input, Replacement<E, A>>, options?: Style["replace"]): Outcome<Updated<E, A, Input>, Style["isDeferred"]>;
  update<const Input>(id: IdOf<E>, changes: Inferring<Input, Changes<E, A>>, options?: Style["update"]): Outcome<Updated<E, A, Input>, Style["isDeferred"]>;
}
export type TreeMethod = keyof TreeWrites<never, never, never, never>;
export {};
}
declare module "released/~/repository/write/changes/upsert" {
import type { Values } from "released/~/model/graph/field";
import { type InputEntry } from "released/~/model/input/field-values";
import type { RepositoryContext } from "released/~/repository/context";
import { type Write } from "released/~/repository/write/write-types";
export interface Upserted<Row = Values> {
  created: boolean;
  data: Row;
}
type Upsert = Write<Upserted[]>;
export function upsert(context: RepositoryContext, by: unknown, entries: readonly InputEntry[]): Upsert;
export {};
}
declare module "released/~/model/input/field-values" {
import { type Field, type Values } from "released/~/model/graph/field";
import { type Kind, type Relation } from "released/~/model/graph/kind";
import { type Problem } from "released/~/model/problem";
import { IssueCollector } from "released/~/model/input/issue-collector";
export type Input = Readonly<Record<string, unknown>>;
export function asInput(input: unknown, path: string, issues: IssueCollector): Input | undefined;
export type InputEntry = readonly [path: string, input: unknown];
export function entriesOf(list: unknown, path: string, issues: IssueCollector): InputEntry[];
export function tooManyEntities(path: string, message: string): Problem;
export class ParseState {
  #private;
  readonly issues: IssueCollector;
  constructor(issues?: IssueCollector);
  countEntity(path: string): void;
}
export function isKnownMember(kind: Kind, name: string): boolean;
export function unknownMemberMessage(kind: Kind, name: string): string;
export function parseValues(kind: Kind, input: Input, path: string, issues: IssueCollector): Values;
export function notWritableMessage({ type, target, field }: Relation): string;
export function fillDefaults(fields: Iterable<Field>, values: Values): Values;
export function requireValues(fields: Iterable<Field>, values: Values, path: string, issues: IssueCollector): void;
export function knownValues(values: Values): Values;
}
declare module "released/~/model/input/issue-collector" {
import { type ProblemCode } from "released/~/model/problem";
import type { Schema } from "released/~/model/values/value-type";
export class IssueCollector {
  #private;
  static gather<Result>(read: (issues: IssueCollector) => Result): Result;
  add(path: string, message: string): undefined;
  parse<Output>(schema: Schema<Output>, value: unknown, path: string): Output | undefined;
  throwIfAny(code?: ProblemCode): void;
}
}
declare module "released/~/repository/write/write-types" {
import type { SQL } from "drizzle-orm";
import type { PostgresError } from "released/~/db/errors/postgres-error";
import type { Assertion, Cells } from "released/~/db/statement";
import type { Values } from "released/~/model/graph/field";
import type { EntityKey, Kind } from "released/~/model/graph/kind";
import type { Key } from "released/~/model/storage/id";
import type { Match } from "released/~/query/plan";
import type { TableSource } from "released/~/query/sql/table-source";
import type { RepositoryContext } from "released/~/repository/context";
import type { WriteEvent } from "released/~/repository/extensions/extensions";
import type { QueuedStep, StepQueue } from "released/~/repository/write/step-queue";
export interface Write<Result> {
  readonly context: RepositoryContext;
  readonly locks: readonly Match[];
  readonly locksItself?: boolean;
  readonly isInteractive: boolean;
  readonly answeredKinds: readonly Kind[];
  begin(queue: StepQueue): Attempt<Result> | Promise<Attempt<Result>>;
  readonly explain: Explain;
  isRace?(postgresError: PostgresError): boolean;
}
export type Explain = (context: RepositoryContext, postgresError: PostgresError, changes: readonly Change[]) => Promise<Error | undefined> | Error | undefined;
export type Needs = Pick<Write<unknown>, "locks" | "isInteractive" | "answeredKinds">;
export function needsOfAll(parts: readonly Partial<Needs>[]): Needs;
export interface Attempt<Result> {
  readonly changes: readonly Change[];
  answer(): Result;
}
export interface Change {
  readonly entities: readonly ChangedEntity[];
  readonly waitsForDatabase: boolean;
  lock?(): QueuedStep[];
  authorize(): QueuedStep[];
  derive?(): void;
  store(hooksWrote: boolean): QueuedStep[];
  displaces?(): readonly Kind[];
  readonly holders?: readonly EntityKey[];
  checkFinalState?(): Assertion[];
  readAnswer?(): QueuedStep[];
  readonly explain?: Explain;
  deletes?(source: TableSource): SQL | undefined;
}
export function partialChange(stages: Partial<Change>): Change;
export interface ChangedEntity {
  readonly kind: Kind;
  readonly event: WriteEvent;
  readonly path: string;
  readonly key: Key;
  readonly values: Values;
  readonly patches?: Values | undefined;
  readonly parent?: {
    readonly key: Key;
    readonly isStored: boolean;
  } | undefined;
  readonly children?: ReadonlyMap<Kind, readonly ChangedEntity[]>;
  lists?(): Values;
  readonly isCascade?: boolean;
  readonly original?: Cells;
  latest?: Cells | undefined;
}
export function storedEntity(kind: Kind, event: WriteEvent, row: Cells, values?: Values): ChangedEntity;
export function mapAnswer<From, To>(write: Write<From>, map: (answer: From) => To): Write<To>;
}
declare module "released/~/db/errors/postgres-error" {
import { Problem } from "released/~/model/problem";
export interface PostgresError {
  readonly code: string;
  readonly message: string;
  readonly detail?: string;
  readonly constraint?: string;
}
export const UNIQUE_VIOLATION = "23505";
export const FOREIGN_KEY_VIOLATION = "23503";
export const OUT_OF_RANGE = "22003";
export const ROLLUP_OUT_OF_BOUNDS = "KD409";
export const IDEMPOTENCY_KEY_USED = "KD001";
export function isPostgresError(error: unknown): error is PostgresError;
export function postgresErrorOf(error: unknown): PostgresError | undefined;
export function isContention(error: unknown): boolean;
export function isDataError(postgresError: PostgresError | undefined): boolean;
export function wasNeverSent(error: unknown): boolean;
export function isUnanswered(error: unknown): error is Problem;
export function isUnreachable(error: unknown): boolean;
}
declare module "released/~/repository/write/step-queue" {
import { type PostgresError } from "released/~/db/errors/postgres-error";
import type { Session } from "released/~/db/session";
import { type Assertion, type Cells, type Step } from "released/~/db/statement";
import type { Key } from "released/~/model/storage/id";
import type { Match } from "released/~/query/plan";
export interface StepWithHandler {
  readonly step: Step;
  read(rows: Cells[]): void;
}
export type QueuedStep = Step | StepWithHandler;
type Explain = (postgresError: PostgresError) => Promise<Error | undefined> | Error | undefined;
export class StepQueue {
  #private;
  constructor(session: Session, tenant: Key);
  get isEmpty(): boolean;
  lock(matches: readonly Match[]): void;
  add(steps: readonly QueuedStep[]): void;
  refuse(error: Error): void;
  explainWith(explain: Explain): void;
  merge(other: StepQueue, markError: (error: Error) => Error): void;
  sendAndTest(assertions: readonly Assertion[]): Promise<boolean>;
  send(): Promise<void>;
}
export {};
}
declare module "released/~/repository/types/store-types" {
import type { PgRemoteDatabase } from "drizzle-orm/pg-proxy";
import type { Isolation } from "released/~/db/session";
import type { AnyEntity } from "released/~/model/declare/declaration";
import type { IdOf, Row, ShapeOf } from "released/~/model/declare/entity-types";
import type { Domains } from "released/~/model/graph/model";
import type { Feed } from "released/~/repository/read/change-feed";
import type { App, EntityOf, TypesOf } from "released/~/repository/types/app-types";
import type { DeletedOption, PageOptions } from "released/~/repository/types/query-types";
import type { AncestorIds, PrefixOf, Repository, Withheld } from "released/~/repository/types/repository-types";
import type { LocalStyle, Pending, TreeMethod, TreeWrites, Writes } from "released/~/repository/types/write-method-types";
type Names<Domain extends string, E> = E extends AnyEntity ? {
  name: E["name"] | `${Domain}.${E["name"]}`;
  entity: E;
} : never;
type KindsByName<A extends App, D extends Domains = TypesOf<A>["domains"]> = {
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
type Deferred<Methods> = {
  [M in keyof Methods]: Methods[M] extends (...args: infer Args) => Promise<infer Result> ? (...args: Args) => Pending<Result> : never;
};
type DeferredWrites<E extends AnyEntity, A extends App, Under = never> = Omit<Deferred<Omit<Writes<E, A, Under>, TreeMethod>> & TreeWrites<E, A, Under, LocalStyle<E, A, true>>, Withheld<E>> & {
  under<const Ids extends AncestorIds<E>>(...ancestors: Ids): DeferredWrites<E, A, Under | PrefixOf<Ids[number]>>;
};
export interface Store<A extends App = App> {
  readonly repo: {
    <E extends EntityOf<A>>(entity: E): Repository<E, A>;
    <Name extends KindsByName<A>["name"]>(kind: Name): Repository<Named<KindsByName<A>, Name>, A>;
  };
  find(id: string, options?: DeletedOption): Promise<Found<EntityOf<A>> | null>;
  changes(options?: FeedOptions<A>): Promise<Feed>;
  batch<const Calls extends readonly Pending<unknown>[]>(describe: (repo: <E extends EntityOf<A>>(entity: E) => DeferredWrites<E, A>) => Calls, options?: {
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
export type KindName<A extends App> = EntityOf<A> extends infer E ? (E extends AnyEntity ? ShapeOf<E>["name"] : never) : never;
export interface FeedOptions<A extends App> extends Pick<PageOptions, "cursor" | "limit"> {
  readonly kinds?: readonly KindName<A>[];
}
export {};
}
declare module "released/~/repository/read/change-feed" {
import type { Cells } from "released/~/db/statement";
import type { Kind } from "released/~/model/graph/kind";
import { type Key } from "released/~/model/storage/id";
import type { CallerContext } from "released/~/repository/context";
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
export function changes(callerContext: CallerContext, given: unknown): Promise<Feed>;
export function feedKinds({ model, view }: CallerContext, given: unknown): Kind[];
export function cursorAfter(tenant: Key, snapshot: string): string;
export function readFeed({ view, session }: CallerContext, kinds: readonly Kind[], cursor: unknown, limit: number): Promise<{
  rows: Cells[];
  next: string;
}>;
export function decodeEntry(kinds: readonly Kind[], cells: Cells): FeedEntry;
}
declare module "released/~/repository/types/role-types" {
import type { AnyEntity } from "released/~/model/declare/declaration";
import type { ColumnsOf, ShapeOf } from "released/~/model/declare/entity-types";
import type { Grant } from "released/~/model/roles/grant";
import type { App, TypesOf } from "released/~/repository/types/app-types";
import type { Where } from "released/~/repository/types/query-types";
type Subjects<Domains, Domain = keyof Domains> = Domain extends keyof Domains & string ? Domains[Domain] extends readonly (infer E)[] ? E extends AnyEntity ? {
  name: `${Domain}.${ShapeOf<E>["plural"]}`;
  entity: E;
} : never : never : never;
type GrantOf<E, A extends App> = E extends AnyEntity ? Grant<ShapeOf<E>["actions"], keyof ColumnsOf<E>, Where<E, A>> : never;
export type RoleOf<A extends App> = {
  readonly [One in Subjects<TypesOf<A>["domains"]> as One["name"]]?: GrantOf<One["entity"], A>;
};
export {};
}
declare module "released/~/api/create-api" {
import type { JwtOptions } from "released/~/auth/identity";
import { type Placement } from "released/~/http/settings";
import type { Caching } from "released/~/model/declare/options/caching";
import { type Domains } from "released/~/model/graph/model";
import type { TypeName } from "released/~/model/values/value-type";
import type { OpenApiOptions } from "released/~/openapi/document";
import { type CustomOperator } from "released/~/query/conditions/operator-set";
import { type Retention } from "released/~/repository/retention";
import type { App } from "released/~/repository/types/app-types";
import type { CheckedRules } from "released/~/repository/types/rule-types";
import type { Workbooks } from "released/~/transfer/workbooks";
import type { Api } from "released/~/api/api-types";
type CustomOperators = Readonly<Record<string, CustomOperator>>;
export interface ApiOptions<D extends Domains = Domains, Operators = CustomOperators> {
  readonly domains: D;
  readonly operators?: Operators;
  readonly defaultOperators?: Readonly<Partial<Record<TypeName, string>>>;
  readonly cache?: Caching;
  readonly retention?: Retention;
  readonly timeZone?: string;
  readonly statementTimeoutMs?: number;
  readonly databases?: Placement;
  readonly openapi?: OpenApiOptions;
  readonly jwt?: JwtOptions;
  readonly ownersManageKeys?: boolean;
  readonly xlsx?: Workbooks;
}
export function createApi<const D extends Domains, Operators extends CustomOperators = Record<never, never>>(options: ApiOptions<D, Operators> & NoInfer<CheckedRules<D>>): Api<App<{
  domains: D;
  operators: Operators;
  additions: never;
}>>;
export {};
}
declare module "released/~/auth/identity" {
import { type Claims, type JwtSettings } from "released/~/auth/jwt";
export interface Identity {
  readonly organization?: string | null | undefined;
  readonly tenant?: string | null | undefined;
  readonly actor?: string | undefined;
  readonly role?: string | null | undefined;
  readonly scopes?: readonly string[] | undefined;
  readonly newTenant?: {
    readonly name: string;
  } | undefined;
}
export interface JwtOptions {
  identify?(claims: Claims): Identity | null | undefined | Promise<Identity | null | undefined>;
  readonly skipAudienceCheck?: boolean;
}
export interface CheckedIdentity extends Pick<Identity, "scopes" | "newTenant"> {
  readonly actor: string;
  readonly role: string | undefined;
  readonly place: {
    readonly tenantId: string;
  } | {
    readonly organization: string;
  };
}
export function identityOf(claims: Claims, settings: JwtSettings, { identify }: JwtOptions): Promise<CheckedIdentity>;
}
declare module "released/~/openapi/document" {
import type { ApiRuntime } from "released/~/http/runtime";
import { type Model } from "released/~/model/graph/model";
import type { DocumentPart } from "released/~/openapi/schemas/json-schema";
export interface OpenApiOptions {
  readonly title?: string;
  readonly description?: string;
  readonly public?: boolean;
}
export function buildDocument(runtime: ApiRuntime, version: string, model: Model, options: OpenApiOptions): DocumentPart;
}
declare module "released/~/http/runtime" {
import type { Authenticator } from "released/~/auth/authenticate";
import type { Versions } from "released/~/model/graph/versions";
import type { Roles } from "released/~/model/roles/roles";
import type { ApiDefinition } from "released/~/repository/context";
import type { Workbooks } from "released/~/transfer/workbooks";
import type { EventsModule } from "released/~/http/events-module";
import type { AuthFailureLimiter } from "released/~/http/middleware/rate-limits";
import type { Connect } from "released/~/http/settings";
export interface ApiRuntime extends ApiDefinition {
  readonly versions: Versions;
  readonly roles: Roles;
  readonly ownersManageKeys: boolean;
  readonly timeZone: string | undefined;
  readonly workbooks: Workbooks | undefined;
  readonly statementTimeoutMs: number;
  readonly connect: Connect;
  readonly authenticator: Authenticator;
  readonly failureLimiter: AuthFailureLimiter;
  events?: EventsModule;
}
}
declare module "released/~/auth/authenticate" {
import type { Databases } from "released/~/db/driver/databases";
import { type Credential } from "released/~/auth/credential";
import { type JwtOptions } from "released/~/auth/identity";
import { type JwtSettings } from "released/~/auth/jwt";
export interface AuthenticationAttempt {
  readonly token: string;
  readonly settings: JwtSettings;
  readonly databases: Databases;
  beforeLookUp(): Promise<void>;
}
export class Authenticator {
  #private;
  constructor(jwt?: JwtOptions);
  authenticate(attempt: AuthenticationAttempt): Promise<{
    credential: Credential;
    forget(): void;
  }>;
}
}
declare module "released/~/auth/credential" {
import type { SessionIdentity } from "released/~/db/open-session";
import { type Id, type Key } from "released/~/model/storage/id";
import type { Viewer } from "released/~/repository/access/view";
export interface Credential extends SessionIdentity, Viewer {
}
export const KEY_PREFIX = "key";
export const TENANT_PREFIX = "ten";
export function tenantId(tenant: Key): Id<typeof TENANT_PREFIX>;
export function tenantKey(id: unknown): Key;
export function bearerToken(authorization: string | undefined): string;
export const SOCKET_PROTOCOL = "kindred";
export function socketAuthorization(headers: Headers): string | undefined;
}
declare module "released/~/db/open-session" {
import type { Key } from "released/~/model/storage/id";
import type { Driver } from "released/~/db/driver/neon-driver";
import type { Session, WriteWatcher } from "released/~/db/session";
import { type Entry } from "released/~/db/statement";
export interface RootSession extends Session {
  verify(): Promise<void>;
}
export interface SessionIdentity {
  readonly tenant: Key;
  readonly apiKey?: Key;
  readonly organization?: string;
}
export function enterTenantStatement({ tenant, apiKey, organization }: SessionIdentity, actor: string, timeoutMs: number): Entry;
export function adminSession(driver: Driver): RootSession;
export function withOperatorRights(session: Session): Pick<Session, "read" | "write">;
export function openSession(driver: Driver, enter: Entry, afterWrite?: () => void, watcher?: WriteWatcher): RootSession;
}
declare module "released/~/repository/access/view" {
import type { Caller } from "released/~/model/caller";
import { type Kind } from "released/~/model/graph/kind";
import type { Model } from "released/~/model/graph/model";
import { Problem } from "released/~/model/problem";
import { type Permission } from "released/~/model/roles/permissions";
import type { Role } from "released/~/model/roles/role";
import type { Key } from "released/~/model/storage/id";
import { type View } from "released/~/query/sql/table-source";
import type { ApiDefinition } from "released/~/repository/context";
export type { View };
export interface Viewer {
  readonly tenant: Key;
  readonly caller: Caller;
  readonly hasOnlyRole?: boolean;
}
export function trustedView(tenant: Key): View;
export function storedView(view: View): View;
export function viewFor(definition: ApiDefinition, { tenant, caller, hasOnlyRole }: Viewer, role: Role | undefined, shown: Model): View;
export function roleRefusal(role: Role | undefined, kind: Kind, permission: Permission): Problem | undefined;
}
declare module "released/~/model/graph/versions" {
import { type AnyEntity } from "released/~/model/declare/declaration";
import type { Role } from "released/~/model/roles/role";
import type { Model } from "released/~/model/graph/model";
import { type Mapping } from "released/~/model/graph/shown-model";
export class Versions {
  #private;
  constructor(stored: Model);
  get names(): string[];
  modelOf(name: string | undefined, role?: Role): Model | undefined;
  declare(name: string, entity?: AnyEntity, mapping?: Mapping): void;
}
}
declare module "released/~/model/graph/shown-model" {
import type { Conversion } from "released/~/model/graph/field";
import { type Kind } from "released/~/model/graph/kind";
import { type Model } from "released/~/model/graph/model";
export interface Mapping {
  readonly map?: Readonly<Record<string, Conversion>>;
  readonly rename?: Readonly<Record<string, string>>;
  readonly omit?: readonly string[];
}
export function buildShownModel(stored: Model, mappingOf: (kind: Kind) => Mapping | undefined, { keepsHidden }?: {
  keepsHidden?: boolean | undefined;
}): Model;
}
declare module "released/~/model/roles/roles" {
import type { Model } from "released/~/model/graph/model";
import { type Role, type RoleDeclaration } from "released/~/model/roles/role";
export class Roles {
  #private;
  constructor(stored: Model);
  get names(): string[];
  declare(roles: Readonly<Record<string, RoleDeclaration>>): void;
  check(): void;
  get(name: string): Role;
}
}
declare module "released/~/transfer/workbooks" {
import type { ValueType } from "released/~/model/values/value-type";
import type { ImportWarning } from "released/~/transfer/import/import-types";
import type { Table } from "released/~/transfer/table/table";
export interface ExportedColumn {
  readonly name: string;
  readonly type: ValueType;
}
export type ExportedPages = AsyncIterable<readonly (readonly unknown[])[]>;
export interface Workbooks {
  "~read"(bytes: Uint8Array, sheet: string | undefined): Promise<{
    table: Table;
    warnings: ImportWarning[];
  }>;
  "~write"(name: string, columns: readonly ExportedColumn[], pages: ExportedPages, timeZone: string): AsyncIterable<Uint8Array>;
}
export const NO_WORKBOOKS = "Use CSV, or pass createApi the `xlsx` that \"kindred-api/xlsx\" exports.";
}
declare module "released/~/transfer/import/import-types" {
export interface ImportOptions<Name extends string = string> {
  readonly dryRun?: boolean;
  readonly upsert?: Name | readonly Name[];
  readonly columns?: Readonly<Record<string, Name | `${string}.${string}` | null>>;
  readonly unknownColumns?: "refuse" | "skip";
  readonly sheet?: string | number;
  readonly encoding?: string;
  readonly delimiter?: "comma" | "semicolon" | "tab" | "pipe";
  readonly decimal?: "point" | "comma";
  readonly dateOrder?: "dmy" | "mdy" | "ymd";
  readonly firstYear?: number;
  readonly timeZone?: string;
}
export interface ImportWarning {
  readonly line: number;
  readonly column?: string | undefined;
  readonly message: string;
}
export interface ImportResult<Entity = Record<string, unknown>> {
  created: number;
  updated: number;
  skipped?: number;
  ignored?: string[];
  warnings?: ImportWarning[];
  columns?: Record<string, string | null>;
  preview?: Entity[];
}
}
declare module "released/~/transfer/table/table" {
import type { ValueType } from "released/~/model/values/value-type";
export type Cell = string | number;
export interface TableRecord {
  readonly line: number;
  readonly bytes: number;
  readonly cells: readonly Cell[];
}
export interface Table {
  readonly top: readonly TableRecord[];
  records(): Iterable<TableRecord>;
  readonly mostRecords: number;
  readonly delimiter?: string;
  flawsOf?(column: number, type: ValueType, below: number): Flaw[];
}
export interface Flaw {
  readonly line: number;
  readonly message: string;
  readonly isFault?: boolean;
}
export const TOP_RECORDS = 20;
export function filledCells({ cells }: TableRecord): number;
}
declare module "released/~/http/events-module" {
import type { Databases } from "released/~/db/driver/databases";
import type { WriteWatcher } from "released/~/db/session";
import type { Key } from "released/~/model/storage/id";
import type { Settings } from "released/~/http/settings";
export interface Invocation {
  readonly settings: Settings;
  waitUntil?(work: Promise<unknown>): void;
}
export interface EventsModule {
  readonly routes: readonly object[];
  checkSettings(settings: Settings): void;
  watchWrites(invocation: Invocation, tenant: Key): WriteWatcher | undefined;
  wakeTenant(settings: Settings, databases: Databases, tenant: Key): Promise<void>;
  eraseTenant(settings: Settings, databases: Databases, tenant: Key): Promise<void>;
  sweep(settings: Settings, databases: Databases): Promise<void>;
}
}
declare module "released/~/http/middleware/rate-limits" {
import type { Settings } from "released/~/http/settings";
export function countTenantRequest({ TENANT_RATE_LIMIT }: Settings, tenant: string): Promise<void>;
export class AuthFailureLimiter {
  #private;
  throttle(request: Request): Promise<void>;
  recordFailure(error: unknown, { AUTH_FAILURE_LIMIT }: Settings, request: Request): Promise<unknown>;
}
}
declare module "released/~/openapi/schemas/json-schema" {
import type * as v from "valibot";
import type { Field } from "released/~/model/graph/field";
import type { ValueType } from "released/~/model/values/value-type";
export type DocumentPart = Readonly<Record<string, unknown>>;
export type DocumentParts = Readonly<Record<string, DocumentPart>>;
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
export const schemaRef: (name: string) => DocumentPart;
export const listOf: (items: DocumentPart) => DocumentPart;
export const oneOfWords: (words: readonly string[]) => DocumentPart;
export function objectOf(required: DocumentParts, optional?: DocumentParts): DocumentPart;
export function pageOf(member: DocumentPart): DocumentPart;
export function orNull(schema: DocumentPart): DocumentPart;
export function fromValibot(schema: v.GenericSchema): DocumentPart;
export function outputSchemaOfType(type: ValueType): DocumentPart;
export function inputSchemaOfType(type: ValueType): DocumentPart;
export function shownSchema({ type, nullable, rule }: Field): DocumentPart;
export function inputSchema({ type, schema, nullable, target }: Field): DocumentPart;
export function minimalExample(schema: DocumentPart): unknown;
}
declare module "released/~/repository/retention" {
import type { Session } from "released/~/db/session";
import type { Model } from "released/~/model/graph/model";
export interface Retention {
  readonly deletedDays?: number;
}
export function checkRetention(retention?: Retention): Retention;
export function purgeExpired(session: Session, model: Model, { deletedDays }: Retention): Promise<void>;
}
declare module "released/~/repository/types/rule-types" {
import type { AnyEntity } from "released/~/model/declare/declaration";
import type { Row, ShapeOf } from "released/~/model/declare/entity-types";
import type { Domains } from "released/~/model/graph/model";
import type { App, ChildOf, EntityOf } from "released/~/repository/types/app-types";
import type { FieldPaths } from "released/~/repository/types/query-types";
type Descendants<E extends AnyEntity, A extends App, Above extends string = "", Child = ChildOf<E, A>> = Child extends AnyEntity ? {
  count: `${Above}${ShapeOf<Child>["plural"]}`;
  field: `${Above}${ShapeOf<Child>["plural"]}.${keyof Row<Child> & string}`;
} | Descendants<Child, A, `${Above}${ShapeOf<Child>["plural"]}.`> : never;
type Member<Union, Key extends string> = Union extends Record<Key, infer Value> ? Value : never;
type WrongPath<E extends AnyEntity, A extends App, Rule> = Rule extends {
  copy: infer Path;
} ? Exclude<Path, FieldPaths<E, A, 1>["path"]> : Rule extends {
  count: infer Path;
} ? Exclude<Path, Member<Descendants<E, A>, "count">> : Rule extends {
  sum: infer Path;
} | {
  min: infer Path;
} | {
  max: infer Path;
} ? Exclude<Path, Member<Descendants<E, A>, "field">> : never;
type Literal<Path> = Path extends string ? (string extends Path ? never : Path) : never;
type Mistakes<A extends App, E = EntityOf<A>> = E extends AnyEntity ? `A rule of ${E["name"]} names "${Literal<WrongPath<E, A, ShapeOf<E>["rulePaths"]>>}", which leads nowhere.` : never;
export type CheckedRules<D extends Domains, Found = Mistakes<App<{
  domains: D;
  operators: unknown;
  additions: never;
}>>> = [Found] extends [never] ? unknown : {
  readonly domains: Found;
};
export {};
}
declare module "released/~/model/declare/entity" {
import type { PgColumn } from "drizzle-orm/pg-core";
import type { CheckOption, CopyOption, RollupOption, SequenceOption } from "released/~/model/rules/rule-options";
import { type Id } from "released/~/model/storage/id";
import type { Schema } from "released/~/model/values/value-type";
import type { AnyEntity, Columns, Declaration, Shape } from "released/~/model/declare/declaration";
import type { ChangesOf, InputOf, ShapeOf, TableOf, ValueOf, ValuesOf } from "released/~/model/declare/entity-types";
import type { Caching } from "released/~/model/declare/options/caching";
import type { Action, StateRules } from "released/~/model/declare/options/lifecycle";
import type { OfferedOperations, WithheldBy } from "released/~/model/declare/options/operations";
import type { PluralOf } from "released/~/model/declare/options/plural";
import { type OneOrMore } from "released/~/model/declare/with-defaults";
type NotWritableByClients<S extends Shape> = S["hidden"] | S["readOnly"];
export interface Entity<S extends Shape> extends AnyEntity {
  readonly name: S["name"];
  readonly plural: S["plural"];
  readonly prefix: S["prefix"];
  readonly table: TableOf<S>;
  readonly schemas: {
    readonly create: Schema<Omit<InputOf<S>, NotWritableByClients<S>>>;
    readonly update: Schema<Omit<ChangesOf<S>, NotWritableByClients<S>>>;
  };
  id(text: string): Id<S["prefix"]>;
  readonly "~shape": S;
}
type Stamp = "createdAt" | "createdBy" | "updatedAt" | "updatedBy";
interface ColumnOptions<C extends Columns> {
  readonly unique?: readonly OneOrMore<keyof C | "parentId">[];
  readonly ignoreCase?: readonly (keyof C)[];
  readonly indexes?: readonly OneOrMore<keyof C | "parentId" | Stamp>[];
  readonly checks?: (columns: {
    readonly [K in keyof C]: PgColumn;
  }) => Readonly<Record<string, CheckOption>>;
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
type OfColumns<Rules, C> = Rules & Record<Exclude<keyof Rules, keyof C>, never>;
type NamesOf<Rules, Form> = {
  [K in keyof Rules]: Rules[K] extends Form ? K : never;
}[keyof Rules];
type CopyPath<Option> = Option extends {
  default: infer Path;
} ? {
  copy: Path;
} : Option extends string ? {
  copy: Option;
} : never;
export function entity<const Name extends string, const Prefix extends string, C extends Columns, Parent extends AnyEntity = never, const Plural extends string = PluralOf<Name>, const Hidden extends keyof C = never, const ReadOnly extends keyof C = never, const Sources extends {
  readonly [K in keyof C]?: readonly (keyof C)[];
} = Record<never, never>, const StateField extends keyof C = never, ActionName extends string = never, const Offered extends OfferedOperations = never, Deletion extends Declaration["deletion"] = "soft", const ManyToMany extends Readonly<Record<string, (keyof C & `${string}Id`) | "parentId">> = Record<never, never>, const Rollups extends {
  readonly [K in keyof C]?: RollupOption;
} = Record<never, never>, const Copies extends {
  readonly [K in keyof C]?: CopyOption;
} = Record<never, never>, Numbered extends keyof C = never, const Year extends keyof C = never>(name: Name, options: ColumnOptions<NoInfer<C>> & {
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
  readonly manyToMany?: ManyToMany;
  readonly rollups?: OfColumns<Rollups, C>;
  readonly sequences?: {
    readonly [K in Numbered]: SequenceOption<NoInfer<ActionName>, Year>;
  } & {
    readonly [name: string]: SequenceOption<NoInfer<ActionName>, Year>;
  };
  readonly copies?: OfColumns<Copies, C>;
}): Entity<{
  name: Name;
  plural: NoInfer<Plural>;
  prefix: Prefix;
  parent: ShapeOf<NoInfer<Parent>>["prefix"];
  ancestors: ShapeOf<NoInfer<Parent>>["prefix" | "ancestors"];
  columns: C;
  hidden: NoInfer<Hidden>;
  readOnly: NoInfer<ReadOnly>;
  derived: keyof NoInfer<Sources> | keyof NoInfer<Rollups> | NoInfer<Numbered> | NoInfer<Year> | NamesOf<NoInfer<Copies>, string>;
  copied: NamesOf<NoInfer<Copies>, object>;
  rulePaths: NoInfer<Rollups>[keyof NoInfer<Rollups>] | CopyPath<NoInfer<Copies>[keyof NoInfer<Copies>]>;
  actions: NoInfer<ActionName>;
  manyToMany: NoInfer<ManyToMany>;
  withheld: WithheldBy<NoInfer<Offered>> | ([NoInfer<Deletion>, NoInfer<Parent>] extends ["hard", never] ? "restore" : never);
}>;
export {};
}
declare module "released/~/model/declare/options/plural" {
type Vowel = "a" | "e" | "i" | "o" | "u";
export type PluralOf<Name extends string> = Name extends `${string}${"s" | "x" | "z" | "ch" | "sh"}` ? `${Name}es` : Name extends `${string}${Vowel}y` ? `${Name}s` : Name extends `${infer Stem}y` ? `${Stem}ies` : `${Name}s`;
export function pluralOf(name: string): string;
export {};
}
declare module "released/~/model/declare/with-defaults" {
import { type Declaration } from "released/~/model/declare/declaration";
import { type OfferedOperations } from "released/~/model/declare/options/operations";
export type OneOrMore<Name> = Name | readonly [Name, ...Name[]];
export type Options = Pick<Declaration, "prefix" | "columns"> & Partial<Omit<Declaration, "unique" | "indexes"> & Record<"unique" | "indexes", readonly OneOrMore<string>[]> & {
  operations: OfferedOperations;
}>;
export function withDefaults(name: string, options: Options): Declaration;
}
declare module "released" {
export * from "released/~/index";
}
declare module "released/~/client/index" {
import type { App } from "released/~/repository/types/app-types";
import type { VersionOf } from "released/~/client/api-version-types";
import type { Client } from "released/~/client/client-types";
import { type ClientOptions } from "released/~/client/transport/send";
export type { Client } from "released/~/client/client-types";
export type { Paged } from "released/~/client/paged";
export { ProblemError } from "released/~/client/transport/problem-error";
export type { ClientOptions } from "released/~/client/transport/send";
export function createClient<A extends App, Version extends VersionOf<A> = "v1">(options: ClientOptions<NoInfer<Version>> & (Version extends "v1" ? unknown : {
  readonly version: NoInfer<Version>;
})): Client<A, Version>;
}
declare module "released/~/client/api-version-types" {
import type * as v from "valibot";
import type { VersionMapping } from "released/~/api/api-types";
import type { AnyEntity, Columns, Shape } from "released/~/model/declare/declaration";
import type { ShapeOf } from "released/~/model/declare/entity-types";
import type { App, TypesOf } from "released/~/repository/types/app-types";
type VersionMappings<A extends App> = Extract<TypesOf<A>["additions"], VersionMapping>;
export type VersionOf<A extends App> = "v1" | VersionMappings<A>["version"];
type Unchanged = VersionMapping<string, string, Record<never, never>, Record<never, never>, never>;
type OrUnchanged<R> = [R] extends [never] ? Unchanged : R;
type Column = Columns[string];
type Mapped<C extends Column, Value> = {
  _: Omit<C["_"], "columnType" | "dataType" | "data" | "$type" | "baseBuilder"> & {
    columnType: "Mapped";
    dataType: [Value] extends [object] ? "json" : "string";
    data: Value;
  };
};
type Renamed<Name, R extends VersionMapping> = Name extends keyof R["renames"] ? R["renames"][Name] & string : Name;
type ShownColumns<S extends Shape, R extends VersionMapping> = {
  [K in keyof S["columns"] as K extends S["hidden"] | R["omitted"] ? never : Renamed<K, R>]: K extends keyof R["schemas"] ? Mapped<S["columns"][K], R["schemas"][K] extends infer Schema extends v.GenericSchema ? v.InferInput<Schema> : never> : S["columns"][K];
};
interface ShownEntity<S extends Shape, C extends Columns, Unwritable extends PropertyKey, Copied extends PropertyKey> extends AnyEntity {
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
    copied: Copied;
    rulePaths: never;
    actions: S["actions"];
    withheld: S["withheld"];
    manyToMany: S["manyToMany"];
  };
}
type MappedEntity<S extends Shape, R> = R extends VersionMapping ? ShownColumns<S, R> extends infer C extends Columns ? ShownEntity<S, C, Renamed<S["derived" | "readOnly"], R>, Renamed<S["copied"], R>> : never : never;
type InVersion<E, R> = E extends AnyEntity ? MappedEntity<ShapeOf<E>, OrUnchanged<Extract<R, {
  prefix: ShapeOf<E>["prefix"];
}>>> : never;
export type Remote<A extends App, Version> = App<{
  domains: {
    [Domain in keyof TypesOf<A>["domains"]]: readonly InVersion<TypesOf<A>["domains"][Domain][number], Extract<VersionMappings<A>, {
      version: Version;
    }>>[];
  };
  operators: TypesOf<A>["operators"];
  additions: TypesOf<A>["additions"];
  remote: true;
}>;
export {};
}
declare module "released/~/client/client-types" {
import type * as v from "valibot";
import type { AnyEntity } from "released/~/model/declare/declaration";
import type { ColumnsOf, IdOf, ShapeOf } from "released/~/model/declare/entity-types";
import type { Feed } from "released/~/repository/read/change-feed";
import type { Page } from "released/~/repository/read/page";
import type { AggregateFields, AggregateOptions, Group } from "released/~/repository/types/aggregate-types";
import type { App, EntityOf, ToMany, TypesOf } from "released/~/repository/types/app-types";
import type { Blank, Example } from "released/~/repository/types/input-types";
import type { DeletedOption, ExampleOptions, FilterOptions, PageOptions, SortOptions } from "released/~/repository/types/query-types";
import type { AddedExtension, AncestorIds, ListMethods, MemberOf, ParamsSchema, PrefixOf, Reads, Withheld } from "released/~/repository/types/repository-types";
import type { CountName, FieldName, IncludePath, ListOptions, Selected, SelectionOptions } from "released/~/repository/types/selection-types";
import type { FeedOptions, Found, KindName } from "released/~/repository/types/store-types";
import type { Outcome, Pending, Precondition, PruneOption, TreeMethod, TreeWrites, Writes } from "released/~/repository/types/write-method-types";
import type { Remote, VersionOf } from "released/~/client/api-version-types";
import type { CallerMethods } from "released/~/client/caller";
import type { ExportOptions, Exports, Imports } from "released/~/client/files";
import type { LiveChanges, LiveOptions } from "released/~/client/live";
import type { Paged } from "released/~/client/paged";
import type { Abortable, WriteOptions } from "released/~/client/transport/send";
interface RemoteReads<E extends AnyEntity, A extends App> {
  blank(options?: Abortable): Promise<Blank<E>>;
  findById<const I extends IncludePath<E, A> = never, const F extends FieldName<E, A, I> = never, const C extends CountName<E, A, I> = never>(id: IdOf<E>, options?: SelectionOptions<E, A, F, I, C> & Abortable & {
    readonly asOf?: string | Date;
  }): Promise<Selected<E, A, F, I, C> | null>;
  findOne<const I extends IncludePath<E, A> = never, const F extends FieldName<E, A, I> = never, const C extends CountName<E, A, I> = never>(options?: FilterOptions<E, A> & SelectionOptions<E, A, F, I, C> & SortOptions<E, A> & Abortable): Promise<Selected<E, A, F, I, C> | null>;
  findMany<const I extends IncludePath<E, A> = never, const F extends FieldName<E, A, I> = never, const C extends CountName<E, A, I> = never>(options?: ListOptions<E, A, F, I, C> & Abortable): Paged<Page<Selected<E, A, F, I, C>>>;
  findByExample<const I extends IncludePath<E, A> = never, const F extends FieldName<E, A, I> = never, const C extends CountName<E, A, I> = never>(example: Example<E>, options?: ExampleOptions<E> & ListOptions<E, A, F, I, C> & Abortable): Paged<Page<Selected<E, A, F, I, C>>>;
  exists(options?: FilterOptions<E, A> & DeletedOption & Abortable): Promise<boolean>;
  count(options?: FilterOptions<E, A> & DeletedOption & Abortable): Promise<number>;
  aggregate<const G extends AggregateFields<E, A>["groupBy"] = [], const S extends AggregateFields<E, A>["sum"] = [], const Av extends AggregateFields<E, A>["avg"] = [], const Mi extends AggregateFields<E, A>["min"] = [], const Ma extends AggregateFields<E, A>["max"] = [], const D extends AggregateFields<E, A>["countDistinct"] = []>(options?: AggregateOptions<E, A, G, S, Av, Mi, Ma, D> & Abortable): Paged<Page<Group<E, A, G, S, Av, Mi, Ma, D>>>;
  history(id: IdOf<E>, options?: PageOptions & Abortable): Paged<Awaited<ReturnType<Reads<E, A>["history"]>>>;
}
type Finders<One, E extends AnyEntity, A extends App> = One extends AddedExtension<infer Prefix, infer Set, infer Declared> ? [ShapeOf<E>["prefix"], ColumnsOf<E>] extends [Prefix, Set] ? {
  [Name in keyof Declared]: {
    name: Name;
    finder: Finder<Declared[Name], E, A>;
  };
}[keyof Declared] : never : never;
interface Finder<Params, E extends AnyEntity, A extends App> {
  <const I extends IncludePath<E, A> = never, const F extends FieldName<E, A, I> = never, const C extends CountName<E, A, I> = never>(params: v.InferInput<ParamsSchema<Params>>, options?: ListOptions<E, A, F, I, C> & Abortable): Paged<Page<Selected<E, A, F, I, C>>>;
  export(params: v.InferInput<ParamsSchema<Params>>, options?: ExportOptions<E, A>): Promise<Response>;
}
type FinderMethods<E extends AnyEntity, A extends App> = {
  [One in Finders<TypesOf<A>["additions"], E, A> as One["name"]]: One["finder"];
};
type OnOne = "increment" | "act" | "delete" | "restore" | "purge";
type Needed<Args> = Args extends [infer First, ...infer Rest] ? [First, ...Needed<Rest>] : [];
type RemoteWrites<E extends AnyEntity, A extends App, Under, Options, IsDeferred extends boolean> = {
  [M in Exclude<keyof Writes<E, A, Under>, Withheld<E> | TreeMethod>]: Writes<E, A, Under>[M] extends (...args: infer Args) => Promise<infer Result> ? (...args: [...Needed<Args>, options?: Options & (M extends OnOne ? Precondition : unknown)]) => Outcome<Result, IsDeferred> : never;
} & Omit<TreeWrites<E, A, Under, RemoteStyle<Options, Precondition & PruneOption<E, A>, IsDeferred>>, Withheld<E>>;
interface RemoteStyle<Options, OnUpdate, IsDeferred extends boolean> {
  readonly isDeferred: IsDeferred;
  readonly isRemote: true;
  readonly create: [options?: Options];
  readonly replace: Options & OnUpdate;
  readonly update: Options & OnUpdate;
}
type OfferedReads<E extends AnyEntity, A extends App> = Omit<RemoteReads<E, A>, Withheld<E>> & FinderMethods<E, A>;
type Unless<Method, E extends AnyEntity, Methods> = Method extends Withheld<E> ? unknown : Methods;
type Collection<E extends AnyEntity, A extends App, Under = never> = OfferedReads<E, A> & RemoteWrites<E, A, Under, WriteOptions, false> & Unless<"findMany", E, Exports<E, A>> & Unless<"createMany", E, Imports<E>> & {
  under<const Ids extends AncestorIds<E>>(...ancestors: Ids): Collection<E, A, Under | PrefixOf<Ids[number]>>;
  related<Name extends ToMany<E, A>["name"]>(id: IdOf<E>, relation: Name): ListMethods<OfferedReads<MemberOf<E, A, Name>, A>> & Exports<MemberOf<E, A, Name>, A>;
};
type DeferredCollection<E extends AnyEntity, A extends App, Under = never> = RemoteWrites<E, A, Under, unknown, true> & {
  under<const Ids extends AncestorIds<E>>(...ancestors: Ids): DeferredCollection<E, A, Under | PrefixOf<Ids[number]>>;
};
type Collections<A extends App, IsDeferred extends boolean> = {
  readonly [Domain in keyof TypesOf<A>["domains"]]: {
    readonly [E in TypesOf<A>["domains"][Domain][number] as ShapeOf<E>["plural"]]: IsDeferred extends true ? DeferredCollection<E, A> : Collection<E, A>;
  };
};
interface AcrossKinds<A extends App> {
  readonly entities: {
    findById(id: string, options?: DeletedOption & Abortable): Promise<Found<EntityOf<A>> | null>;
  };
  readonly changes: {
    (options?: FeedOptions<A> & Abortable): Paged<Feed>;
    live(options?: LiveOptions<KindName<A>>): LiveChanges;
  };
  batch<const Calls extends readonly Pending<unknown>[]>(describe: (client: Collections<A, true>) => Calls, options?: WriteOptions): Promise<{
    -readonly [At in keyof Calls]: Calls[At]["~result"];
  }>;
}
export type Client<A extends App, Version extends VersionOf<A> = "v1"> = Collections<Remote<A, Version>, false> & AcrossKinds<Remote<A, Version>> & Omit<CallerMethods, keyof TypesOf<A>["domains"]>;
export {};
}
declare module "released/~/client/caller" {
import type { Page } from "released/~/repository/read/page";
import type { PageOptions } from "released/~/repository/types/query-types";
import type { Paged } from "released/~/client/paged";
import type { Abortable, Send } from "released/~/client/transport/send";
import { type WebhookMethods } from "released/~/client/webhooks";
interface Me {
  tenant: {
    id: string;
    name: string;
    timeZone: string;
  };
  actor: string;
  role: string | null;
  scopes: string[];
  can: Record<string, string[] | undefined>;
}
type FieldRights = Record<string, {
  readable: string[];
  writable: string[];
} | undefined>;
interface NewKey {
  readonly name: string;
  readonly scopes?: readonly string[];
  readonly role?: string;
  readonly group?: string;
  readonly expiresAt?: string | Date;
}
interface Key {
  id: string;
  name: string;
  scopes: string[];
  role: string | null;
  group: string | null;
  expiresAt: string | null;
  createdAt: string;
}
export interface CallerMethods {
  readonly me: {
    get(options?: Abortable): Promise<Me>;
    fields(options?: Abortable): Promise<FieldRights>;
  };
  readonly keys: {
    list(options?: Pick<PageOptions, "cursor" | "limit"> & Abortable): Paged<Page<Key>>;
    create(key: NewKey, options?: Abortable): Promise<Key & {
      key: string;
    }>;
    revoke(id: string, options?: Abortable): Promise<void>;
  };
  readonly webhooks: WebhookMethods;
}
export function callerMethods(send: Send): CallerMethods;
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
declare module "released/~/client/transport/send" {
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
export interface Content {
  readonly bytes: string | Blob | ArrayBuffer | Uint8Array;
  readonly headers: Readonly<Record<string, string>>;
}
export interface ClientRequest extends WriteOptions {
  readonly method: string;
  readonly path: string;
  readonly body?: unknown;
  readonly content?: Content | undefined;
  readonly givesResponse?: boolean;
  readonly ifMatch?: string | undefined;
  readonly writes?: boolean;
  readonly isSentOnce?: boolean;
}
export interface ClientResponse {
  readonly status: number;
  readonly body: unknown;
}
export type Send = (request: ClientRequest) => Promise<ClientResponse>;
export const baseOf: ({ url, version }: ClientOptions) => string;
export const tokenOf: ({ token }: ClientOptions) => Promise<string>;
export function createTransport(options: ClientOptions): Send;
export function isRetryable(error: unknown): boolean;
export function pause(milliseconds: number, signal: AbortSignal | undefined): Promise<void>;
}
declare module "released/~/client/webhooks" {
import type { Page } from "released/~/repository/read/page";
import type { PageOptions } from "released/~/repository/types/query-types";
import type { Paged } from "released/~/client/paged";
import type { Abortable, Send } from "released/~/client/transport/send";
interface NewWebhook {
  readonly url: string;
  readonly events: readonly string[];
}
interface Webhook {
  id: string;
  url: string;
  events: string[];
  version: string;
  state: "active" | "disabled" | "failing";
  pending: number;
  failingSince: string | null;
  forgottenFailures: number;
  restoredAt: string | null;
  createdAt: string;
}
interface Delivery {
  id: string;
  type: string;
  entityId: string | null;
  at: string;
  state: "pending" | "delivered" | "failed";
  attempts: number;
  lastStatus: number | null;
  lastError: string | null;
  lastAttemptAt: string | null;
  nextAttemptAt: string | null;
}
type DeliveryOptions = Pick<PageOptions, "cursor" | "limit"> & {
  readonly state?: Delivery["state"];
} & Abortable;
export interface WebhookMethods {
  list(options?: Abortable): Paged<Page<Webhook>>;
  create(webhook: NewWebhook, options?: Abortable): Promise<Webhook & {
    secret: string;
  }>;
  get(id: string, options?: Abortable): Promise<Webhook | null>;
  update(id: string, changes: Partial<NewWebhook> & {
    readonly state?: "active" | "disabled";
  }, options?: Abortable): Promise<Webhook>;
  delete(id: string, options?: Abortable): Promise<void>;
  rotate(id: string, options?: Abortable): Promise<Webhook & {
    secret: string;
  }>;
  test(id: string, options?: Abortable): Promise<Delivery>;
  deliveries(id: string, options?: DeliveryOptions): Paged<Page<Delivery>>;
  retry(id: string, deliveryId: string, options?: Abortable): Promise<Delivery>;
}
export function webhookMethods(send: Send): WebhookMethods;
export {};
}
declare module "released/~/client/files" {
import type { AnyEntity } from "released/~/model/declare/declaration";
import type { Row } from "released/~/model/declare/entity-types";
import type { App } from "released/~/repository/types/app-types";
import type { DeletedOption, FieldPaths, FilterOptions, SortOptions } from "released/~/repository/types/query-types";
import type { ImportOptions, ImportResult } from "released/~/transfer/import/import-types";
import { type Members } from "released/~/client/transport/encode";
import type { Abortable, Content, Send, WriteOptions } from "released/~/client/transport/send";
export type ExportOptions<E extends AnyEntity, A extends App> = FilterOptions<E, A> & SortOptions<E, A> & DeletedOption & Abortable & {
  readonly format?: "csv" | "ndjson" | "xlsx";
  readonly fields?: readonly Exclude<FieldPaths<E, A>["path"], `${string}.count`>[];
};
export interface Exports<E extends AnyEntity, A extends App> {
  export(options?: ExportOptions<E, A>): Promise<Response>;
}
export interface Imports<E extends AnyEntity> {
  import(file: Content["bytes"], options?: ImportOptions<keyof Row<E> & string> & WriteOptions): Promise<ImportResult<Partial<Row<E>>>>;
}
export function exportAt(send: Send, path: string, { signal, ...options }?: Members & Abortable, own?: Members): Promise<unknown>;
export function filesAt(send: Send, path: string): object;
}
declare module "released/~/client/transport/encode" {
export type Members = Readonly<Record<string, unknown>>;
export function toJson(value: unknown, keepsUndefined?: boolean): string;
export function toFilter(where: unknown): string | undefined;
export function toQuery({ where, having, lists, fields, ...options }: Members, own?: Members): string;
}
declare module "released/~/client/live" {
import type { FeedEntry } from "released/~/repository/read/change-feed";
import { type Abortable, type ClientOptions, type Send } from "released/~/client/transport/send";
export interface LiveOptions<Kind = string> extends Abortable {
  readonly kinds?: readonly Kind[];
  readonly cursor?: string | undefined;
}
export interface LiveChanges extends AsyncIterable<FeedEntry> {
  readonly cursor: string | undefined;
}
export function liveChanges(send: Send, client: ClientOptions, { kinds, cursor, signal }?: LiveOptions): LiveChanges;
}
declare module "released/~/client/transport/problem-error" {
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
  readonly id?: string;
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
declare module "released/~/events/index" {
export { createEvents } from "released/~/events/create-events";
export type { EntityEvent, SubscriberContext } from "released/~/events/event-handler-types";
}
declare module "released/~/events/create-events" {
import type { App } from "released/~/repository/types/app-types";
import type { EventsClass } from "released/~/events/event-handler-types";
export function createEvents<A extends App>(api: A): EventsClass<A>;
}
declare module "released/~/events/event-handler-types" {
import type { Settings } from "released/~/http/settings";
import type { AnyEntity } from "released/~/model/declare/declaration";
import type { ColumnsOf, ShapeOf, ValuesOf } from "released/~/model/declare/entity-types";
import type { Id } from "released/~/model/storage/id";
import type { HistoryEntry } from "released/~/repository/read/history";
import type { App, EntityOf } from "released/~/repository/types/app-types";
import type { FieldChanges } from "released/~/repository/types/repository-types";
import type { Store } from "released/~/repository/types/store-types";
import type { Action } from "released/~/events/event-types";
export interface EntityEvent<E extends AnyEntity, Done extends Action = Action> extends HistoryEntry<FieldChanges<ValuesOf<ColumnsOf<E>>>> {
  kind: ShapeOf<E>["name"];
  id: Id<ShapeOf<E>["prefix"]>;
  action: Done;
  purged?: true;
  truncated?: true;
}
export interface SubscriberContext<A extends App, Env extends Settings = Settings> {
  readonly store: Store<A>;
  readonly env: Env;
  readonly tenant: string;
  readonly deliveryId: string;
  readonly attempt: number;
}
export interface EventsClass<A extends App> {
  new (state: never, env: never): {
    fetch(request: Request): Promise<Response>;
  };
  subscribe<E extends EntityOf<A>, const Done extends Action, Env extends Settings = Settings>(name: string, entity: E, actions: readonly Done[], handle: (event: EntityEvent<E, Done>, context: SubscriberContext<A, Env>) => unknown): EventsClass<A>;
}
}
declare module "released/~/events/event-types" {
import type { Kind } from "released/~/model/graph/kind";
export const ACTIONS: readonly ["create", "update", "delete", "restore"];
export type Action = (typeof ACTIONS)[number];
export const typeOf: (kind: Kind, action: string) => string;
export function matches(pattern: string, type: string): boolean;
export function kindsMatching(kinds: readonly Kind[], patterns: readonly string[]): Kind[];
}
declare module "released/events" {
export * from "released/~/events/index";
}
declare module "released/~/testing/index" {
export type { DatabaseRefusal } from "released/~/local/gateway/refusals";
export { startTestStack, type TestStack, type TestStackOptions } from "released/~/testing/stack";
export type { TestTenant } from "released/~/testing/tenant";
}
declare module "released/~/local/gateway/refusals" {
import { type SqlResponse } from "released/~/local/gateway/gateway-error";
export type DatabaseRefusal = "quota" | "blocked-network" | "rate-limit" | "too-many-connections" | "wake-failure";
export interface Refusal {
  readonly status: number;
  readonly message: string;
  readonly code?: string;
}
export function refusalResponse({ status, message, code }: Refusal): SqlResponse;
export class Refusals {
  #private;
  start(name: DatabaseRefusal, times?: number): void;
  startFromJson(body: string): void;
  end(): void;
  take(): Refusal | undefined;
}
}
declare module "released/~/local/gateway/gateway-error" {
export interface SqlResponse {
  readonly status: number;
  readonly body: string;
}
export class GatewayError extends Error {
  readonly status: number;
  constructor(status: number, message: string, cause?: unknown);
}
export function errorResponse(failure: unknown): SqlResponse;
}
declare module "released/~/testing/stack" {
import type { DatabaseRefusal } from "released/~/local/gateway/refusals";
import { type TestTenant } from "released/~/testing/tenant";
export interface TestStackOptions {
  readonly migrations?: string;
  readonly basePath?: string;
  readonly variables?: Readonly<Record<string, string>>;
  readonly signIn?: boolean;
}
export interface TestStack {
  readonly url: string;
  readonly adminToken: string;
  readonly ownerUrl: string;
  createTenant(name?: string): Promise<TestTenant>;
  refuse(refusal: DatabaseRefusal, times?: number): Promise<() => Promise<void>>;
  stop(): Promise<void>;
}
export function startTestStack(options?: TestStackOptions): Promise<TestStack>;
}
declare module "released/~/testing/tenant" {
import type { IdentityProvider } from "released/~/testing/identity-provider";
export interface TestTenant {
  readonly id: string;
  readonly url: string;
  readonly organizationId: string | undefined;
  readonly token: string;
  fetch(path: string, init?: RequestInit): Promise<Response>;
  as(caller: KeyCaller | {
    readonly claims: Readonly<Record<string, unknown>>;
  }): Promise<TestTenant>;
}
interface KeyCaller {
  readonly role?: string;
  readonly scopes?: readonly string[];
  readonly group?: string;
}
export function createTenant(api: {
  url: string;
  adminToken: string;
}, name: string, provider?: IdentityProvider): Promise<TestTenant>;
export {};
}
declare module "released/~/testing/identity-provider" {
export interface IdentityProvider {
  readonly variables: Readonly<Record<string, string>>;
  sign(claims: Readonly<Record<string, unknown>>): Promise<string>;
  stop(): void;
}
export function startIdentityProvider(): Promise<IdentityProvider>;
}
declare module "released/testing" {
export * from "released/~/testing/index";
}
declare module "released/~/xlsx/index" {
import type { Workbooks } from "released/~/transfer/workbooks";
export const xlsx: Workbooks;
}
declare module "released/xlsx" {
export * from "released/~/xlsx/index";
}
