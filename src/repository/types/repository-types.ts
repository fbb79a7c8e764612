import type { SQL, SQLWrapper } from "drizzle-orm";
import type * as v from "valibot";
import type { AnyEntity, Columns } from "../../model/declare/declaration.ts";
import type { ColumnsOf, IdOf, IfSingle, Row, ShapeOf, ValuesOf } from "../../model/declare/entity-types.ts";
import type { LIST_METHODS, Method, REQUIRED_OPERATIONS } from "../../model/declare/options/operations.ts";
import type { Id } from "../../model/storage/id.ts";
import type { EntityOperations, LocalCalls } from "../operations/call-types.ts";
import type { HistoryEntry } from "../read/history.ts";
import type { Page } from "../read/page.ts";
import type { SingleGet, SingleHistory, SingleWrites } from "../single/single-types.ts";
import type { AggregateFields, AggregateOptions, Group } from "./aggregate-types.ts";
import type { App, ToMany, TypesOf } from "./app-types.ts";
import type { Blank, Example } from "./input-types.ts";
import type { DeletedOption, ExampleOptions, FilterOptions, PageOptions, SortOptions } from "./query-types.ts";
import type { CountName, FieldName, IncludePath, ListOptions, Selected, SelectionOptions } from "./selection-types.ts";
import type { LocalStyle, TreeMethod, TreeWrites, Writes } from "./write-method-types.ts";

export interface Reads<E extends AnyEntity, A extends App> {
  /** An unsaved entity with its defaults. */
  blank(): Promise<Blank<E>>;
  /** With `asOf`, the entity as it stood at that instant. */
  findById<
    const I extends IncludePath<E, A> = never,
    const F extends FieldName<E, A, I> = never,
    const C extends CountName<E, A, I> = never,
  >(
    id: IdOf<E>,
    options?: SelectionOptions<E, A, F, I, C> & { readonly asOf?: string | Date },
  ): Promise<Selected<E, A, F, I, C> | null>;
  /** Those that exist, once each, in the order given. */
  findManyById<
    const I extends IncludePath<E, A> = never,
    const F extends FieldName<E, A, I> = never,
    const C extends CountName<E, A, I> = never,
  >(ids: readonly IdOf<E>[], options?: SelectionOptions<E, A, F, I, C>): Promise<Selected<E, A, F, I, C>[]>;
  /** The first match. */
  findOne<
    const I extends IncludePath<E, A> = never,
    const F extends FieldName<E, A, I> = never,
    const C extends CountName<E, A, I> = never,
  >(
    options?: FilterOptions<E, A> & SelectionOptions<E, A, F, I, C> & SortOptions<E, A>,
  ): Promise<Selected<E, A, F, I, C> | null>;
  findMany<
    const I extends IncludePath<E, A> = never,
    const F extends FieldName<E, A, I> = never,
    const C extends CountName<E, A, I> = never,
  >(options?: ListOptions<E, A, F, I, C>): Promise<Page<Selected<E, A, F, I, C>>>;
  /** Those that resemble the example. Its blank and null values, ids and stamps are ignored. */
  findByExample<
    const I extends IncludePath<E, A> = never,
    const F extends FieldName<E, A, I> = never,
    const C extends CountName<E, A, I> = never,
  >(
    example: Example<E>,
    options?: ExampleOptions<E> & ListOptions<E, A, F, I, C>,
  ): Promise<Page<Selected<E, A, F, I, C>>>;
  exists(options?: FilterOptions<E, A> & DeletedOption): Promise<boolean>;
  count(options?: FilterOptions<E, A> & DeletedOption): Promise<number>;
  /** One row for each group, or one in all without `groupBy`. Sums and averages are exact strings. */
  aggregate<
    const G extends AggregateFields<E, A>["groupBy"] = [],
    const S extends AggregateFields<E, A>["sum"] = [],
    const Av extends AggregateFields<E, A>["avg"] = [],
    const Mi extends AggregateFields<E, A>["min"] = [],
    const Ma extends AggregateFields<E, A>["max"] = [],
    const D extends AggregateFields<E, A>["countDistinct"] = [],
  >(options?: AggregateOptions<E, A, G, S, Av, Mi, Ma, D>): Promise<Page<Group<E, A, G, S, Av, Mi, Ma, D>>>;
  /** Oldest first. */
  history(id: IdOf<E>, options?: PageOptions): Promise<Page<HistoryEntry<FieldChanges<ValuesOf<ColumnsOf<E>>>>>>;
  /** Your own SELECT of this entity's columns. The entity tables in it hold only live rows that the caller may see. */
  query(select: SQLWrapper): Promise<Row<E>[]>;
}

export type FieldChanges<Values> = { [K in keyof Values]?: { from: Values[K] | null; to: Values[K] } };

export type Withheld<E extends AnyEntity> =
  | {
      [M in Method]: [(typeof REQUIRED_OPERATIONS)[M][number] & ShapeOf<E>["withheld"]] extends [never] ? never : M;
    }[Method]
  | ([ShapeOf<E>["actions"]] extends [never] ? "act" : never);

export type PrefixOf<Ancestor> = Ancestor extends `${infer Prefix}_${string}` ? Prefix : never;
export type AncestorIds<E extends AnyEntity> = readonly Id<ShapeOf<E>["ancestors"]>[];

/**
 * One kind of entity in one tenant. Each call is all or nothing; bad input throws a `Problem`.
 *
 * @example
 * const page = await repo(item).under(orderId).findMany({ where: { quantity: { gte: 10 } } });
 */
export type Repository<E extends AnyEntity, A extends App = App, Under = never> = IfSingle<
  E,
  SingleRepository<E, A>,
  ManyRepository<E, A, Under>
>;

type SingleRepository<E extends AnyEntity, A extends App> = SingleGet<E, A> &
  SingleHistory<Omit<Reads<E, A>, Withheld<E>>> &
  Omit<SingleWrites<E, A, LocalStyle<E, A, false>>, Withheld<E>> &
  Omit<Added<E, A>, `searchBy${string}`> &
  EntityOperations<E, A, LocalCalls> & {
    /** The members of one of its relations, to list, count, search and aggregate. */
    related<Name extends ToMany<E, A>["name"]>(relation: Name): RelatedList<MemberOf<E, A, Name>, A>;
  };

type RelatedList<E extends AnyEntity, A extends App> = ListMethods<Omit<Reads<E, A>, Withheld<E>> & Added<E, A>>;

type ManyRepository<E extends AnyEntity, A extends App, Under> = Omit<
  Reads<E, A> & Omit<Writes<E, A, Under>, TreeMethod> & TreeWrites<E, A, Under, LocalStyle<E, A, false>>,
  Withheld<E>
> &
  Added<E, A> &
  Omit<Related<E, A> & EntityOperations<E, A, LocalCalls>, keyof Added<E, A>> & {
    /** The same repository, limited to the descendants of these ancestors. */
    under<const Ids extends AncestorIds<E>>(...ancestors: Ids): Repository<E, A, Under | PrefixOf<Ids[number]>>;
  };

export type ListMethod = (typeof LIST_METHODS)[number] | `searchBy${string}`;

export type MemberOf<E extends AnyEntity, A extends App, Name> = Extract<ToMany<E, A>, { name: Name }>["target"];

/** Those of an entity's methods that read lists. */
export type ListMethods<Methods> = Pick<Methods, keyof Methods & ListMethod>;

interface Related<E extends AnyEntity, A extends App> {
  /** The members of one entity's relation, to list, count, search and aggregate. */
  related<Name extends ToMany<E, A>["name"]>(id: IdOf<E>, relation: Name): RelatedList<MemberOf<E, A, Name>, A>;
}

/** What an extension builds on: the repository so far, with even the methods that the entity doesn't offer. */
export type BaseRepository<E extends AnyEntity, A extends App, Under = never> = Reads<E, A> &
  Writes<E, A, Under> &
  Added<E, A> & {
    under<const Ids extends AncestorIds<E>>(...ancestors: Ids): BaseRepository<E, A, Under | PrefixOf<Ids[number]>>;
  };

/** One call of `api.extend`. It applies to the entities with this prefix and these columns. */
export interface AddedExtension<Prefix = string, Set = Columns, Finders = unknown, Methods = unknown> {
  readonly prefix: Prefix;
  readonly columns: Set;
  readonly finders: Finders;
  readonly methods: Methods;
}

type Intersection<Union> = (Union extends unknown ? (member: Union) => void : never) extends (all: infer All) => void
  ? All
  : never;

type Added<E extends AnyEntity, A extends App> = Intersection<AddedBy<TypesOf<A>["additions"], E, A>>;

type AddedBy<One, E extends AnyEntity, A extends App> =
  One extends AddedExtension<infer Prefix, infer Set, infer Finders, infer Methods>
    ? [ShapeOf<E>["prefix"], ColumnsOf<E>] extends [Prefix, Set]
      ? FinderMethods<Finders, E, A> &
          (string extends Prefix ? WithEntity<Omit<Methods, Method>, E> : Omit<Methods, Method>)
      : never
    : never;

export type ParamsSchema<Params> = v.ObjectSchema<Params extends v.ObjectEntries ? Params : never, undefined>;

type FinderMethods<Finders, E extends AnyEntity, A extends App> = {
  [Name in keyof Finders]: <
    const I extends IncludePath<E, A> = never,
    const F extends FieldName<E, A, I> = never,
    const C extends CountName<E, A, I> = never,
  >(
    params: v.InferInput<ParamsSchema<Finders[Name]>>,
    options?: ListOptions<E, A, F, I, C>,
  ) => Promise<Page<Selected<E, A, F, I, C>>>;
};

/** The prefix of the stand-in entity that a method for many entities is written against. */
export type PlaceholderPrefix = "~any";

/** Puts the real entity in place of the stand-in, wherever a method takes or gives its ids or rows. */
type WithEntity<T, E extends AnyEntity> =
  T extends Id<PlaceholderPrefix>
    ? IdOf<E>
    : T extends { id: Id<PlaceholderPrefix>; version: number; createdBy: string }
      ? Row<E>
      : T extends (...args: infer Args) => infer Returned
        ? (
            ...args: WithEntity<Args, E> extends infer Bound extends unknown[] ? Bound : never
          ) => WithEntity<Returned, E>
        : T extends Promise<infer Value>
          ? Promise<WithEntity<Value, E>>
          : T extends Date | SQL | Map<unknown, unknown> | ReadonlySet<unknown>
            ? T
            : { [K in keyof T]: WithEntity<T[K], E> };
