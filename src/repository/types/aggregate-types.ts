import type { AnyEntity } from "../../model/declare/declaration.ts";
import type { Simplify } from "../../model/declare/entity-types.ts";
import type { App } from "./app-types.ts";
import type {
  DeletedOption,
  FieldPaths,
  FilterOptions,
  OneOrMore,
  OrderedPath,
  PageOptions,
  PathOfType,
  Scalar,
  Signed,
  TextComparisons,
} from "./query-types.ts";

type NumberType = "integer" | "float" | "bigint" | "decimal";

/** What may be asked of an entity. */
export interface AggregateFields<E extends AnyEntity, A extends App> {
  readonly groupBy?: readonly (
    | OrderedPath<E, A>
    | `${PathOfType<E, A, "date" | "instant">}.${"year" | "month" | "week" | "day"}`
  )[];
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

/** A path that is no field's is a date bucket. */
type ValueAt<Paths, Path> = [Extract<Paths, { path: Path }>] extends [never]
  ? string | null
  : Extract<Paths, { path: Path; value: unknown }>["value"];

type WhenRequested<Name extends string, Values> = [keyof Values] extends [never] ? unknown : Record<Name, Values>;

export type Group<E extends AnyEntity, A extends App, G, S, Av, Mi, Ma, D> = Simplify<
  { group: { [Path in Names<G>]: ValueAt<FieldPaths<E, A>, Path> }; count: number } & WhenRequested<
    "sum",
    Record<Names<S>, string>
  > &
    WhenRequested<"avg", Record<Names<Av>, string | null>> &
    WhenRequested<"min", { [Path in Names<Mi>]: ValueAt<FieldPaths<E, A>, Path> | null }> &
    WhenRequested<"max", { [Path in Names<Ma>]: ValueAt<FieldPaths<E, A>, Path> | null }> &
    WhenRequested<"countDistinct", Record<Names<D>, number>>
>;
