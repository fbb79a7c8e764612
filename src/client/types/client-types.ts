import type * as v from "valibot";
import type { AnyEntity } from "../../model/declare/declaration.ts";
import type { ColumnsOf, IdOf, IfSingle, ShapeOf } from "../../model/declare/entity-types.ts";
import type {
  CallStyle,
  DeferredCalls,
  DomainOperations,
  EntityOperations,
} from "../../repository/operations/call-types.ts";
import type { Feed } from "../../repository/read/change-feed.ts";
import type { Page } from "../../repository/read/page.ts";
import type { SingleGet, SingleHistory, SingleWrites } from "../../repository/single/single-types.ts";
import type { AggregateFields, AggregateOptions, Group } from "../../repository/types/aggregate-types.ts";
import type { App, EntityOf, ToMany, TypesOf } from "../../repository/types/app-types.ts";
import type { Blank, Example } from "../../repository/types/input-types.ts";
import type {
  DeletedOption,
  ExampleOptions,
  FilterOptions,
  PageOptions,
  SortOptions,
} from "../../repository/types/query-types.ts";
import type {
  AddedExtension,
  AncestorIds,
  ListMethods,
  MemberOf,
  ParamsSchema,
  PrefixOf,
  Reads,
  Withheld,
} from "../../repository/types/repository-types.ts";
import type {
  CountName,
  FieldName,
  IncludePath,
  ListOptions,
  Selected,
  SelectionOptions,
} from "../../repository/types/selection-types.ts";
import type { FeedOptions, Found, KindName } from "../../repository/types/store-types.ts";
import type {
  Outcome,
  Pending,
  Precondition,
  TreeMethod,
  TreeWrites,
  UpdateOptions,
  Writes,
} from "../../repository/types/write-method-types.ts";
import type { CallerMethods } from "../caller.ts";
import type { ExportOptions, Exports, Imports } from "../files.ts";
import type { LiveChanges, LiveOptions } from "../live.ts";
import type { IdMaker } from "../new-id.ts";
import type { Paged } from "../paged.ts";
import type { RawRequests } from "../request.ts";
import type { Abortable, WriteOptions } from "../transport/send.ts";
import type { Remote, VersionOf } from "./api-version-types.ts";

interface RemoteReads<E extends AnyEntity, A extends App> {
  /** An unsaved entity with its defaults. */
  blank(options?: Abortable): Promise<Blank<E>>;
  /** With `asOf`, the entity as it stood at that instant. */
  findById<
    const I extends IncludePath<E, A> = never,
    const F extends FieldName<E, A, I> = never,
    const C extends CountName<E, A, I> = never,
  >(
    id: IdOf<E>,
    options?: SelectionOptions<E, A, F, I, C> & Abortable & { readonly asOf?: string | Date },
  ): Promise<Selected<E, A, F, I, C> | null>;
  /** The first match. */
  findOne<
    const I extends IncludePath<E, A> = never,
    const F extends FieldName<E, A, I> = never,
    const C extends CountName<E, A, I> = never,
  >(
    options?: FilterOptions<E, A> & SelectionOptions<E, A, F, I, C> & SortOptions<E, A> & Abortable,
  ): Promise<Selected<E, A, F, I, C> | null>;
  findMany<
    const I extends IncludePath<E, A> = never,
    const F extends FieldName<E, A, I> = never,
    const C extends CountName<E, A, I> = never,
  >(options?: ListOptions<E, A, F, I, C> & Abortable): Paged<Page<Selected<E, A, F, I, C>>>;
  /** Those that resemble the example. Its blank and null values, ids and stamps are ignored. */
  findByExample<
    const I extends IncludePath<E, A> = never,
    const F extends FieldName<E, A, I> = never,
    const C extends CountName<E, A, I> = never,
  >(
    example: Example<E>,
    options?: ExampleOptions<E> & ListOptions<E, A, F, I, C> & Abortable,
  ): Paged<Page<Selected<E, A, F, I, C>>>;
  exists(options?: FilterOptions<E, A> & DeletedOption & Abortable): Promise<boolean>;
  count(options?: FilterOptions<E, A> & DeletedOption & Abortable): Promise<number>;
  /** One row for each group, or one in all without `groupBy`. Sums and averages are exact strings. */
  aggregate<
    const G extends AggregateFields<E, A>["groupBy"] = [],
    const S extends AggregateFields<E, A>["sum"] = [],
    const Av extends AggregateFields<E, A>["avg"] = [],
    const Mi extends AggregateFields<E, A>["min"] = [],
    const Ma extends AggregateFields<E, A>["max"] = [],
    const D extends AggregateFields<E, A>["countDistinct"] = [],
  >(options?: AggregateOptions<E, A, G, S, Av, Mi, Ma, D> & Abortable): Paged<Page<Group<E, A, G, S, Av, Mi, Ma, D>>>;
  /** Oldest first. */
  history(id: IdOf<E>, options?: PageOptions & Abortable): Paged<Awaited<ReturnType<Reads<E, A>["history"]>>>;
}

type Finders<One, E extends AnyEntity, A extends App> =
  One extends AddedExtension<infer Prefix, infer Set, infer Declared>
    ? [ShapeOf<E>["prefix"], ColumnsOf<E>] extends [Prefix, Set]
      ? { [Name in keyof Declared]: { name: Name; finder: Finder<Declared[Name], E, A> } }[keyof Declared]
      : never
    : never;

interface Finder<Params, E extends AnyEntity, A extends App> {
  <
    const I extends IncludePath<E, A> = never,
    const F extends FieldName<E, A, I> = never,
    const C extends CountName<E, A, I> = never,
  >(
    params: v.InferInput<ParamsSchema<Params>>,
    options?: ListOptions<E, A, F, I, C> & Abortable,
  ): Paged<Page<Selected<E, A, F, I, C>>>;
  /** All that it finds, as a file. */
  export(params: v.InferInput<ParamsSchema<Params>>, options?: ExportOptions<E, A>): Promise<Response>;
}

type FinderMethods<E extends AnyEntity, A extends App> = {
  [One in Finders<TypesOf<A>["additions"], E, A> as One["name"]]: One["finder"];
};

type OnOne = "increment" | "delete" | "restore" | "purge";

/** A method's arguments without its options. */
type Needed<Args> = Args extends [infer First, ...infer Rest] ? [First, ...Needed<Rest>] : [];

/** The repository's writes. `Options` are those of every one, and `IsDeferred` is true in a batch. */
type RemoteWrites<E extends AnyEntity, A extends App, Under, Options, IsDeferred extends boolean> = {
  [M in Exclude<keyof Writes<E, A, Under>, Withheld<E> | TreeMethod>]: Writes<E, A, Under>[M] extends (
    ...args: infer Args
  ) => Promise<infer Result>
    ? (
        ...args: [...Needed<Args>, options?: Options & (M extends OnOne ? Precondition : unknown)]
      ) => Outcome<Result, IsDeferred>
    : never;
} & Omit<TreeWrites<E, A, Under, RemoteStyle<Options, UpdateOptions<E, A>, IsDeferred>>, Withheld<E>>;

interface RemoteStyle<Options, OnUpdate, IsDeferred extends boolean> {
  readonly isDeferred: IsDeferred;
  readonly isRemote: true;
  readonly create: [options?: Options];
  readonly replace: Options & OnUpdate;
  readonly update: Options & OnUpdate;
}

type OfferedReads<E extends AnyEntity, A extends App> = Omit<RemoteReads<E, A>, Withheld<E>> & FinderMethods<E, A>;

type Unless<Method, E extends AnyEntity, Methods> = Method extends Withheld<E> ? unknown : Methods;

type RemoteCalls = CallStyle<WriteOptions, Abortable, false>;

/** The client's batch holds only writes. */
type DeferredCommands<Operations> = Omit<Operations, "queries">;

type Collection<E extends AnyEntity, A extends App, Under = never> = OfferedReads<E, A> &
  RemoteWrites<E, A, Under, WriteOptions, false> &
  EntityOperations<E, A, RemoteCalls> &
  Unless<"findMany", E, Exports<E, A>> &
  Unless<"create", E, IdMaker<ShapeOf<E>["prefix"]>> &
  Unless<"createMany", E, Imports<E>> & {
    /** The same collection, limited to the descendants of these ancestors, the outermost first. */
    under<const Ids extends AncestorIds<E>>(...ancestors: Ids): Collection<E, A, Under | PrefixOf<Ids[number]>>;
    /** The members of one entity's relation, to list, count, search, aggregate and export. */
    related<Name extends ToMany<E, A>["name"]>(
      id: IdOf<E>,
      relation: Name,
    ): ListMethods<OfferedReads<MemberOf<E, A, Name>, A>> & Exports<MemberOf<E, A, Name>, A>;
  };

type DeferredCollection<E extends AnyEntity, A extends App, Under = never> = RemoteWrites<E, A, Under, unknown, true> &
  DeferredCommands<EntityOperations<E, A, DeferredCalls>> & {
    under<const Ids extends AncestorIds<E>>(...ancestors: Ids): DeferredCollection<E, A, Under | PrefixOf<Ids[number]>>;
  };

/** A single kind, whose methods take no id. */
type Single<E extends AnyEntity, A extends App> = SingleGet<E, A, Abortable> &
  SingleHistory<OfferedReads<E, A>> &
  Omit<SingleWrites<E, A, RemoteStyle<WriteOptions, UpdateOptions<E, A>, false>>, Withheld<E>> &
  EntityOperations<E, A, RemoteCalls> & {
    /** The members of one of its relations, to list, count, search, aggregate and export. */
    related<Name extends ToMany<E, A>["name"]>(
      relation: Name,
    ): ListMethods<OfferedReads<MemberOf<E, A, Name>, A>> & Exports<MemberOf<E, A, Name>, A>;
  };

type DeferredSingle<E extends AnyEntity, A extends App> = Omit<
  SingleWrites<E, A, RemoteStyle<unknown, UpdateOptions<E, A>, true>>,
  Withheld<E>
> &
  DeferredCommands<EntityOperations<E, A, DeferredCalls>>;

type Collections<A extends App, IsDeferred extends boolean> = {
  readonly [Domain in keyof TypesOf<A>["domains"]]: {
    readonly [E in TypesOf<A>["domains"][Domain][number] as ShapeOf<E>[IfSingle<
      E,
      "name",
      "plural"
    >]]: IsDeferred extends true
      ? IfSingle<E, DeferredSingle<E, A>, DeferredCollection<E, A>>
      : IfSingle<E, Single<E, A>, Collection<E, A>>;
  } & (IsDeferred extends true
    ? DeferredCommands<DomainOperations<Domain, A, DeferredCalls>>
    : DomainOperations<Domain, A, RemoteCalls>);
};

interface AcrossKinds<A extends App> {
  readonly entities: {
    /** Finds an entity by its id alone. Test `kind` to narrow `data`. */
    findById(id: string, options?: DeletedOption & Abortable): Promise<Found<EntityOf<A>> | null>;
  };
  readonly changes: {
    /** Every change in the tenant, from the start, from a cursor, or from `"now"`. A loop over it ends when it has caught up. */
    (options?: FeedOptions<A> & Abortable): Paged<Feed>;
    /**
     * Each change as it is made, where the API has events. It connects again by itself, and misses none.
     *
     * @example
     * for await (const { id, action } of client.changes.live({ kinds: ["order"] })) console.log(id, action);
     */
    live(options?: LiveOptions<KindName<A>>): LiveChanges;
  };
  /**
   * Makes the writes that `describe` returns, in order, all or none. A created entity's `id` can be used in later ones.
   *
   * @example
   * const [created] = await client.batch(({ sales }) => {
   *   const first = sales.orders.create({ name: "First" });
   *   return [first, sales.items.under(first.id).create({ name: "Chai" })];
   * });
   */
  batch<const Calls extends readonly Pending<unknown>[]>(
    describe: (client: Collections<A, true>) => Calls,
    options?: WriteOptions,
  ): Promise<{ -readonly [At in keyof Calls]: Calls[At]["~result"] }>;
}

/**
 * One version of an API, over HTTP: `client.sales.orders` has the methods of the repository that have a route.
 *
 * @example
 * const countOrders = (client: Client<typeof api>) => client.sales.orders.count();
 */
export type Client<A extends App, Version extends VersionOf<A> = "v1"> = Collections<Remote<A, Version>, false> &
  AcrossKinds<Remote<A, Version>> &
  RawRequests &
  Omit<CallerMethods, keyof TypesOf<A>["domains"]>;
