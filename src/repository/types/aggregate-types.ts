import type { AnyEntity } from "../../model/declare/declaration.ts";
import type { Simplify } from "../../model/declare/entity-types.ts";
import type { Json } from "../../model/values/json.ts";
import type { App, RelationsOf } from "./app-types.ts";
import type {
  DeletedOption,
  FieldPaths,
  FilterOptions,
  OneOrMore,
  PageOptions,
  PathOfType,
  Prefixed,
  Scalar,
  Shallower,
  Signed,
  TextComparisons,
} from "./query-types.ts";

type NumberType = "integer" | "float" | "bigint" | "decimal";

/** The fields of the members of a many-to-many relation, which is the entity's own or that of one it leads to. */
type MemberPaths<R, A extends App, Depth extends number> = R extends {
  name: infer Name extends string;
  target: infer Target extends AnyEntity;
}
  ? R extends { type: "manyToMany" }
    ? Prefixed<Name, FieldPaths<Target, A, 1>>
    : R extends { many: false }
      ? Depth extends 0
        ? never
        : Prefixed<Name, MemberPaths<RelationsOf<Target, A>, A, Shallower[Depth]>>
      : never
  : never;

type GroupPaths<E extends AnyEntity, A extends App> = FieldPaths<E, A> | MemberPaths<RelationsOf<E, A>, A, 2>;

type GroupName<P> = P extends { path: infer Path extends string; type: infer Type }
  ? Type extends "json"
    ? `${Path}.${string}`
    : Type extends "array"
      ? never
      : Path | (Type extends "date" | "instant" ? `${Path}.${"year" | "month" | "week" | "day"}` : never)
  : never;

/** What may be asked of an entity. */
export interface AggregateFields<E extends AnyEntity, A extends App> {
  readonly groupBy?: readonly GroupName<GroupPaths<E, A>>[];
  readonly sum?: readonly PathOfType<E, A, NumberType>[];
  readonly avg?: readonly PathOfType<E, A, NumberType>[];
  readonly min?: readonly PathOfType<E, A, NumberType | "text" | "enum" | "date" | "time" | "instant">[];
  readonly max?: readonly PathOfType<E, A, NumberType | "text" | "enum" | "date" | "time" | "instant">[];
  readonly countDistinct?: readonly FieldPaths<E, A>["path"][];
}

type Names<List> = List extends readonly (infer Name extends string)[] ? Name : never;
type Label<G, S, Av, Mi, Ma, D> =
  | "count"
  | Exclude<Names<G>, "count">
  | `group.${Names<G> & "count"}`
  | `sum.${Names<S>}`
  | `avg.${Names<Av>}`
  | `min.${Names<Mi>}`
  | `max.${Names<Ma>}`
  | `countDistinct.${Names<D>}`;

/** A group's value may be of any type that has an order. */
type Operand = string | number | bigint | boolean | Date;

type Having<Labels extends string> = { [L in Labels]?: Operand | null | (Scalar<Operand> & TextComparisons) } & {
  and?: readonly Having<Labels>[];
  or?: readonly Having<Labels>[];
  not?: Having<Labels>;
};

export type AggregateOptions<E extends AnyEntity, A extends App, G, S, Av, Mi, Ma, D> = FilterOptions<E, A> &
  DeletedOption &
  PageOptions & {
    readonly groupBy?: G;
    /** Also lists the date buckets that have no entities, across the range that `where` gives. */
    readonly fill?: boolean;
    readonly sum?: S;
    readonly avg?: Av;
    readonly min?: Mi;
    readonly max?: Ma;
    readonly countDistinct?: D;
    /** Conditions on what was asked for: `{ count: { gt: 80 }, "sum.freight": { gte: "1000" } }`. */
    readonly having?: NoInfer<Having<Label<G, S, Av, Mi, Ma, D>>>;
    /** By group, unless said otherwise. */
    readonly sort?: NoInfer<OneOrMore<Signed<Label<G, S, Av, Mi, Ma, D>>>>;
  };

/** A path that is no field's is a key of a JSON field, or a date bucket. */
type ValueAt<Paths, Path> = [Extract<Paths, { path: Path }>] extends [never]
  ? Path extends GroupName<Extract<Paths, { type: "json" }>>
    ? Json
    : string | null
  : Extract<Paths, { path: Path; value: unknown }>["value"];

type WhenRequested<Name extends string, Values> = [keyof Values] extends [never] ? unknown : Record<Name, Values>;

export type Group<E extends AnyEntity, A extends App, G, S, Av, Mi, Ma, D> = Simplify<
  { group: { [Path in Names<G>]: ValueAt<GroupPaths<E, A>, Path> }; count: number } & WhenRequested<
    "sum",
    Record<Names<S>, string>
  > &
    WhenRequested<"avg", Record<Names<Av>, string | null>> &
    WhenRequested<"min", { [Path in Names<Mi>]: ValueAt<FieldPaths<E, A>, Path> | null }> &
    WhenRequested<"max", { [Path in Names<Ma>]: ValueAt<FieldPaths<E, A>, Path> | null }> &
    WhenRequested<"countDistinct", Record<Names<D>, number>>
>;
