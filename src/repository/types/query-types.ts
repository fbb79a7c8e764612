import type { SQL } from "drizzle-orm";
import type * as v from "valibot";
import type { AnyEntity, Columns } from "../../model/declare/declaration.ts";
import type { ColumnsOf, IdOf, Row, ShapeOf, TableOf, TypeNameOf, ValueOf } from "../../model/declare/entity-types.ts";
import type { Id } from "../../model/storage/id.ts";
import type { Json } from "../../model/values/json.ts";
import type { App, RelationsOf, ToMany, TypesOf } from "./app-types.ts";
import type { TreeComparisons } from "./tree-types.ts";

type Equality<Value> = { eq?: Value | null; ne?: Value | null; null?: boolean };
type Order<Value> = { gt?: Value; gte?: Value; lt?: Value; lte?: Value; between?: readonly [Value, Value] };
type Membership<Value> = { in?: readonly Value[]; nin?: readonly Value[] };
export type TextComparisons = { contains?: string; startsWith?: string; endsWith?: string; ieq?: string };
export type Scalar<Value> = Equality<Value> & Order<Value> & Membership<Value>;

type Config = Columns[string]["_"];

type CustomComparisons<Type, Operators> = {
  [Name in keyof Operators as Operators[Name] extends { types: readonly (infer Types)[] }
    ? Type extends Types
      ? Name
      : never
    : never]?: Operators[Name] extends {
    operand: infer Operand extends v.GenericSchema;
  }
    ? v.InferInput<Operand>
    : never;
};

/** The operators that apply to a column, with their operands. */
type Comparisons<C extends Config, Value = ValueOf<C, true>> =
  TypeNameOf<C> extends "json"
    ? Equality<Value>
    : [Value] extends [readonly (infer Element)[]]
      ? Equality<Value> & { has?: Element }
      : Scalar<Value> & (TypeNameOf<C> extends "text" | "enum" ? TextComparisons : unknown);

/** A bare value takes the default operator. JSON has none, since an object would be ambiguous. */
type ColumnCondition<C extends Config, E extends AnyEntity, A extends App> =
  | (object &
      Comparisons<C> &
      (C["dataType"] extends "custom" ? TreeComparisons<ValueOf<C, true>, E, A> : unknown) &
      CustomComparisons<TypeNameOf<C>, TypesOf<A>["operators"]>)
  | (C["dataType"] extends "json" ? never : ValueOf<C, true>)
  | null;

type KeyValue = string | number | boolean;

/** A key of a JSON field matches only where it holds a value of the operand's type. */
type KeyConditions<E extends AnyEntity> = {
  [Path in `${ColumnOfType<E, "json">}.${string}`]?:
    | KeyValue
    | null
    | (Order<KeyValue> & Membership<KeyValue> & Equality<Json> & TextComparisons & { has?: KeyValue });
};

type Plain<Value> = Value | Scalar<Value>;

type IdCondition<Value, E extends AnyEntity, A extends App> = Value | (Scalar<Value> & TreeComparisons<Value, E, A>);

type SystemConditions<E extends AnyEntity, A extends App> = {
  id?: IdCondition<IdOf<E>, E, A>;
  version?: Plain<number>;
} & { [K in "createdAt" | "updatedAt" | "deletedAt"]?: Plain<string | Date> } & {
  [K in "createdBy" | "updatedBy" | "deletedBy"]?: string | (Scalar<string> & TextComparisons);
} & ([ShapeOf<E>["parent"]] extends [never] ? unknown : { parentId?: IdCondition<Id<ShapeOf<E>["parent"]>, E, A> });

export type Conditions<E extends AnyEntity, A extends App> = {
  [K in keyof ColumnsOf<E>]?: ColumnCondition<ColumnsOf<E>[K]["_"], E, A>;
} & SystemConditions<E, A> &
  ([ColumnOfType<E, "json">] extends [never] ? unknown : KeyConditions<E>) & {
    [R in RelationsOf<E, A> as R["name"]]?: R["many"] extends true ? ListWhere<R["target"], A> : Where<R["target"], A>;
  } & {
    and?: readonly Where<E, A>[];
    or?: readonly Where<E, A>[];
    not?: Where<E, A>;
  };

/**
 * Conditions on an entity, all of which must hold, or a function that gives a Drizzle SQL fragment. It is a plain
 * value: keep it, pass it on, combine it. Give the API's type too, to reach relations and custom operators.
 *
 * @example
 * const urgent: Where<typeof order> = { or: [{ freight: { gt: 800 } }, { not: { shipCountry: "Norway" } }] };
 * const mexican: Where<typeof order, typeof api> = { and: [urgent, { customer: { country: "Mexico" } }] };
 */
export type Where<E extends AnyEntity, A extends App = App> =
  Conditions<E, A> | (TypesOf<A> extends { remote: true } ? never : (table: TableOf<ShapeOf<E>>) => SQL | undefined);

/** With `count`, that many members must meet the rest. Without it, one. */
type ListWhere<E extends AnyEntity, A extends App> = Where<E, A> | (Conditions<E, A> & { count: Plain<number> });

/** The names of the columns of some types. */
export type ColumnOfType<E extends AnyEntity, Types> = {
  [K in keyof ColumnsOf<E>]: TypeNameOf<ColumnsOf<E>[K]["_"]> extends Types ? K & string : never;
}[keyof ColumnsOf<E>];

export type Shallower = [never, 0, 1, 2, 3];
type ToOne<E extends AnyEntity, A extends App> = Extract<RelationsOf<E, A>, { many: false }>;

/** A field of the entity, or one that parents and references lead to, with its value and type. */
export type FieldPaths<E extends AnyEntity, A extends App, Depth extends number = 3> =
  | {
      [K in Exclude<keyof Row<E> & string, "actions">]-?: {
        path: K;
        value: K extends `deleted${"At" | "By"}` ? string | null : Row<E>[K];
        type: K extends keyof ColumnsOf<E>
          ? TypeNameOf<ColumnsOf<E>[K]["_"]>
          : K extends `${string}At`
            ? "instant"
            : K extends `${string}By`
              ? "text"
              : K extends "version"
                ? "integer"
                : "id";
      };
    }[Exclude<keyof Row<E> & string, "actions">]
  | CountPaths<ToMany<E, A>>
  | (Depth extends 0 ? never : Through<ToOne<E, A>, A, Shallower[Depth]>);

type CountPaths<R> = R extends { name: infer Name extends string }
  ? { path: `${Name}.count`; value: number; type: "integer" }
  : never;

type Through<R, A extends App, Depth extends number> = R extends {
  name: infer Name extends string;
  target: infer Target extends AnyEntity;
}
  ? Prefixed<Name, FieldPaths<Target, A, Depth>>
  : never;

export type Prefixed<Name extends string, P> = P extends {
  path: infer Path extends string;
  value: infer Value;
  type: infer Type;
}
  ? { path: `${Name}.${Path}`; value: Value | null; type: Type }
  : never;

export type PathOfType<E extends AnyEntity, A extends App, Types> = Extract<FieldPaths<E, A>, { type: Types }>["path"];
export type OrderedPath<E extends AnyEntity, A extends App> = Exclude<
  FieldPaths<E, A>,
  { type: "json" | "array" }
>["path"];

export type OneOrMore<Name> = Name | readonly Name[];
export type Signed<Name extends string> = Name | `-${Name}`;

export interface DeletedOption {
  readonly deleted?: "only" | "include";
}

export interface TimeZoneOption {
  /** The zone of bare dates and of buckets, such as `Europe/Berlin`, in place of the tenant's. */
  readonly timeZone?: string;
}

export interface FilterOptions<E extends AnyEntity, A extends App> extends TimeZoneOption {
  readonly where?: Where<E, A>;
  /** One literal text, to find in any of the fields that the entity declares for `search`, or else in any text. */
  readonly q?: string;
  /** Words, each to be found in one of those fields, whatever their case and accents. */
  readonly search?: string;
  /** Finds what `search` finds, and also the entities that have the text as an id, a number or a code. */
  readonly lookup?: string;
}

export interface SortOptions<E extends AnyEntity, A extends App> {
  /** A leading `-` sorts downwards. Nulls come last, and ties are in creation order. */
  readonly sort?: OneOrMore<Signed<OrderedPath<E, A> | `${PathOfType<E, A, "json">}.${string}` | "relevance">>;
}

export interface PageOptions {
  readonly limit?: number;
  /** The `next` of the page before. */
  readonly cursor?: string | null;
  readonly offset?: number;
  /** Adds `total` to the page. */
  readonly count?: boolean;
}

export interface ExampleOptions<E extends AnyEntity> {
  /** How text is compared: `exact` unless said otherwise. */
  readonly match?: "exact" | "contains" | "startsWith" | "endsWith";
  readonly ignoreCase?: boolean;
  readonly excludeZeroes?: boolean;
  readonly exclude?: readonly (keyof Row<E>)[];
  /** One matching field is enough. */
  readonly any?: boolean;
}
