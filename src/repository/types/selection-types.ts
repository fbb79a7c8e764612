import type { AnyEntity } from "../../model/declare/declaration.ts";
import type { Row, Simplify } from "../../model/declare/entity-types.ts";
import type { App, RelationsOf, ToMany } from "./app-types.ts";
import type {
  DeletedOption,
  FilterOptions,
  PageOptions,
  Shallower,
  SortOptions,
  TimeZoneOption,
  Where,
} from "./query-types.ts";

// In these types, `F`, `I` and `C` are the unions of what a query gives as `fields`, `include` and `counts`.

/** Relations, dotted, to three levels. */
export type IncludePath<
  E extends AnyEntity,
  A extends App,
  Depth extends number = 2,
  R = RelationsOf<E, A>,
> = R extends {
  name: infer Name extends string;
  target: infer Target extends AnyEntity;
}
  ? Name | (Depth extends 0 ? never : `${Name}.${IncludePath<Target, A, Shallower[Depth]>}`)
  : never;

type Head<Path> = Path extends `${infer First}.${string}` ? First : Path;
type Below<Path, Name extends string> = Path extends `${Name}.${infer Rest}` ? Rest : never;
type Included<E extends AnyEntity, A extends App, I> = Extract<RelationsOf<E, A>, { name: Head<I> }>;

/** The entity's fields, and those of what is included. */
export type FieldName<E extends AnyEntity, A extends App, I, R = Included<E, A, I>> =
  | (keyof Row<E> & string)
  | (R extends { name: infer Name extends string; target: infer Target extends AnyEntity }
      ? `${Name}.${FieldName<Target, A, Below<I, Name>>}`
      : never);

/** The entity's relations to many, and those of what is included. */
export type CountName<E extends AnyEntity, A extends App, I, R = Included<E, A, I>> =
  | ToMany<E, A>["name"]
  | (R extends { name: infer Name extends string; target: infer Target extends AnyEntity }
      ? `${Name}.${CountName<Target, A, Below<I, Name>>}`
      : never);

/** The included relations to many, at any level. */
type IncludedLists<
  E extends AnyEntity,
  A extends App,
  I,
  Above extends string = "",
  R = Included<E, A, I>,
> = R extends {
  name: infer Name extends string;
  target: infer Target extends AnyEntity;
}
  ?
      | (R extends { many: true } ? { path: `${Above}${Name}`; target: Target } : never)
      | IncludedLists<Target, A, Below<I, Name>, `${Above}${Name}.`>
  : never;

interface ListShape<E extends AnyEntity, A extends App> extends SortOptions<E, A> {
  readonly where?: Where<E, A>;
  /** A list that this cuts is named in `truncated`. */
  readonly limit?: number;
}

type ListShapes<A extends App, Lists> = [Lists] extends [never]
  ? Readonly<Record<string, never>>
  : {
      readonly [L in Lists as L extends { path: infer Path extends string } ? Path : never]?: L extends {
        target: infer Target extends AnyEntity;
      }
        ? ListShape<Target, A>
        : never;
    };

export interface SelectionOptions<E extends AnyEntity, A extends App, F, I, C> extends DeletedOption, TimeZoneOption {
  /** Only these, and the id. */
  readonly fields?: readonly F[];
  readonly include?: readonly I[];
  /** Which members each included list holds: `{ orders: { sort: "-orderedOn", limit: 3 } }`. */
  readonly lists?: NoInfer<ListShapes<A, IncludedLists<E, A, I>>>;
  /** Adds `counts`, with the number of members of each of these relations. */
  readonly counts?: readonly C[];
}

export type ListOptions<E extends AnyEntity, A extends App, F, I, C> = FilterOptions<E, A> &
  SelectionOptions<E, A, F, I, C> &
  SortOptions<E, A> &
  PageOptions;

type Counts<Names> = [Names] extends [never] ? unknown : { counts: { [Name in Names & string]: number } };

/** An entity narrowed to the chosen fields, with what is included and counted. */
export type Selected<E extends AnyEntity, A extends App, F, I, C> = [F | I | C] extends [never]
  ? Row<E>
  : Simplify<
      ([F] extends [never] ? Row<E> : Pick<Row<E>, (F | "id") & keyof Row<E>>) & {
        [R in Included<E, A, I> as R["name"]]: R["many"] extends true
          ? Selected<R["target"], A, Below<F, R["name"]>, Below<I, R["name"]>, Below<C, R["name"]>>[]
          : Selected<R["target"], A, Below<F, R["name"]>, Below<I, R["name"]>, Below<C, R["name"]>> | R["absent"];
      } & ([Extract<Included<E, A, I>, { many: true }>] extends [never] ? unknown : { truncated?: string[] }) &
        Counts<Exclude<C, `${string}.${string}`>>
    >;
