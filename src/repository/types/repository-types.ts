import type { SQL, SQLWrapper } from "drizzle-orm";
import type * as v from "valibot";
import type { AnyEntity, Columns } from "../../model/declare/declaration.ts";
import type { ChangesOf, ColumnsOf, IdOf, Row, ShapeOf, ValuesOf } from "../../model/declare/entity-types.ts";
import type { Method, REQUIRED_OPERATIONS } from "../../model/declare/operations.ts";
import type { Id } from "../../model/storage/id.ts";
import type { HistoryEntry } from "../read/history.ts";
import type { Page } from "../read/page.ts";
import type { Upserted } from "../write/changes/upsert.ts";
import type { AggregateFields, AggregateOptions, Group } from "./aggregate-types.ts";
import type { App, TypesOf } from "./app-types.ts";
import type { Blank, Changes, Created, Example, NewEntity, Replacement } from "./input-types.ts";
import type {
  ColumnOfType,
  DeletedOption,
  ExampleOptions,
  FieldName,
  FilterOptions,
  IncludePath,
  ListOptions,
  OneOrMore,
  PageOptions,
  Selected,
  SelectionOptions,
  SortOptions,
} from "./query-types.ts";

export interface Reads<E extends AnyEntity, A extends App> {
  /** An unsaved entity with its defaults. */
  blank(): Promise<Blank<E>>;
  /** With `asOf`, the entity as it stood at that instant. */
  findById<const I extends IncludePath<E, A> = never, const F extends FieldName<E, A, I> = never>(
    id: IdOf<E>,
    options?: SelectionOptions<F, I> & { readonly asOf?: string | Date },
  ): Promise<Selected<E, A, F, I> | null>;
  /** Those that exist, once each, in the order given. */
  findManyById<const I extends IncludePath<E, A> = never, const F extends FieldName<E, A, I> = never>(
    ids: readonly IdOf<E>[],
    options?: SelectionOptions<F, I>,
  ): Promise<Selected<E, A, F, I>[]>;
  /** The first match. */
  findOne<const I extends IncludePath<E, A> = never, const F extends FieldName<E, A, I> = never>(
    options?: FilterOptions<E, A> & SelectionOptions<F, I> & SortOptions<E, A>,
  ): Promise<Selected<E, A, F, I> | null>;
  findMany<const I extends IncludePath<E, A> = never, const F extends FieldName<E, A, I> = never>(
    options?: ListOptions<E, A, F, I>,
  ): Promise<Page<Selected<E, A, F, I>>>;
  /** Those that resemble the example. Its blank and null values, ids and stamps are ignored. */
  findByExample<const I extends IncludePath<E, A> = never, const F extends FieldName<E, A, I> = never>(
    example: Example<E>,
    options?: ExampleOptions<E> & ListOptions<E, A, F, I>,
  ): Promise<Page<Selected<E, A, F, I>>>;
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

type FieldChanges<Values> = { [K in keyof Values]?: { from: Values[K] | null; to: Values[K] } };

export interface Precondition {
  /** Go ahead only if the entity is at this version, or at one of these. Otherwise the problem is a 412. */
  readonly ifVersion?: OneOrMore<number>;
}

type UniqueKey<E extends AnyEntity> = OneOrMore<keyof ColumnsOf<E> | "id" | "parentId">;
type Amounts<E extends AnyEntity> = Pick<
  ChangesOf<ShapeOf<E>>,
  ColumnOfType<E, "integer" | "float" | "bigint" | "decimal"> & keyof ChangesOf<ShapeOf<E>>
>;

interface OverwriteOption<E extends AnyEntity> {
  /** The `jsonb` fields whose new value takes the place of the old one, and is not merged into it. */
  readonly overwrite?: readonly (keyof ColumnsOf<E>)[];
}

export interface Writes<E extends AnyEntity, A extends App, Under> {
  create(input: NewEntity<E, A, Under>): Promise<Created<E, A>>;
  /** All or none, answered in the order given. */
  createMany(inputs: readonly NewEntity<E, A, Under>[]): Promise<Created<E, A>[]>;
  /** Sets the given fields of the entity that has this value of a unique field, or creates it. */
  upsert(by: UniqueKey<E>, input: Partial<Replacement<E>>): Promise<Upserted<Row<E>>>;
  upsertMany(by: UniqueKey<E>, inputs: readonly Partial<Replacement<E>>[]): Promise<Upserted<Row<E>>[]>;
  /** Fields that are left out go back to their defaults, except hidden and read-only ones, the state, and `keep`. */
  replace(
    id: IdOf<E>,
    input: Replacement<E>,
    options?: Precondition & { readonly keep?: readonly (keyof ColumnsOf<E>)[] },
  ): Promise<Row<E>>;
  /** A JSON Merge Patch: fields that are left out stay, null clears, and objects merge into `jsonb` fields. */
  update(id: IdOf<E>, changes: Changes<E>, options?: Precondition & OverwriteOption<E>): Promise<Row<E>>;
  /** Adds to numbers atomically. A null counts as 0. */
  increment(
    id: IdOf<E>,
    amounts: { [K in keyof Amounts<E>]: NonNullable<Amounts<E>[K]> },
    options?: Precondition,
  ): Promise<Row<E>>;
  /** Takes an action of the lifecycle. */
  act(id: IdOf<E>, action: ShapeOf<E>["actions"], options?: Precondition): Promise<Row<E>>;
  /** Patches every match, and gives how many. It refuses a filter with no condition. */
  updateMany(filter: FilterOptions<E, A>, changes: Changes<E>, options?: OverwriteOption<E>): Promise<number>;
  /** Marks the entity and its descendants as deleted. */
  delete(id: IdOf<E>, options?: Precondition): Promise<void>;
  deleteMany(filter: FilterOptions<E, A>): Promise<number>;
  /** Brings back what that one delete took. */
  restore(id: IdOf<E>, options?: Precondition): Promise<Row<E>>;
  /** Erases the entity, deleted or not, with its descendants and their history. */
  purge(id: IdOf<E>, options?: Precondition): Promise<void>;
}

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
export type Repository<E extends AnyEntity, A extends App = App, Under = never> = Omit<
  Reads<E, A> & Writes<E, A, Under>,
  Withheld<E>
> &
  Added<E, A> & {
    /** The same repository, limited to the descendants of these ancestors. */
    under<const Ids extends AncestorIds<E>>(...ancestors: Ids): Repository<E, A, Under | PrefixOf<Ids[number]>>;
  };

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
  [Name in keyof Finders]: <const I extends IncludePath<E, A> = never, const F extends FieldName<E, A, I> = never>(
    params: v.InferInput<ParamsSchema<Finders[Name]>>,
    options?: ListOptions<E, A, F, I>,
  ) => Promise<Page<Selected<E, A, F, I>>>;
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
