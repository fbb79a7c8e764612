import type { PgRemoteDatabase } from "drizzle-orm/pg-proxy";
import type { Isolation } from "../../db/session.ts";
import type { AnyEntity } from "../../model/declare/declaration.ts";
import type { IdOf, IfSingle, Row, ShapeOf } from "../../model/declare/entity-types.ts";
import type { Domains } from "../../model/graph/model.ts";
import type { DeferredCalls, DomainOperations, EntityOperations, LocalCalls } from "../operations/call-types.ts";
import type { Feed } from "../read/change-feed.ts";
import type { SingleWrites } from "../single/single-types.ts";
import type { App, EntityOf, TypesOf } from "./app-types.ts";
import type { DeletedOption, PageOptions } from "./query-types.ts";
import type { AncestorIds, PrefixOf, Repository, Withheld } from "./repository-types.ts";
import type { LocalStyle, Pending, TreeMethod, TreeWrites, Writes } from "./write-method-types.ts";

export interface Hit {
  /** Such as `sales.order`. */
  readonly kind: string;
  readonly id: string;
  readonly title: string;
  /** Whether the text is the entity's id, number or code. */
  readonly exact: boolean;
  readonly parentId?: string;
  /** A deleted entity is found only by its id. */
  readonly deleted?: boolean;
}

export interface SearchResult {
  /** Exact hits come first. */
  readonly data: Hit[];
  /** The kinds that have more hits. */
  readonly truncated: string[];
}

type Names<Domain extends string, E> = E extends AnyEntity
  ? { name: E["name"] | `${Domain}.${E["name"]}`; entity: E }
  : never;
type KindsByName<A extends App, D extends Domains = TypesOf<A>["domains"]> = {
  [Domain in keyof D & string]: Names<Domain, D[Domain][number]>;
}[keyof D & string];
type Named<Entry, Name> = Entry extends { name: infer Known; entity: infer E extends AnyEntity }
  ? Name extends Known
    ? E
    : never
  : never;

/** An entity of any kind. Test `kind` to narrow `data`. `path` is its nested route, below `/api/{version}`. */
export type Found<E> = E extends AnyEntity ? { kind: E["name"]; path: string; data: Row<E> } : never;

type Deferred<Methods> = {
  [M in keyof Methods]: Methods[M] extends (...args: infer Args) => Promise<infer Result>
    ? (...args: Args) => Pending<Result>
    : never;
};

type DeferredWrites<E extends AnyEntity, A extends App, Under = never> = Omit<
  Deferred<Omit<Writes<E, A, Under>, TreeMethod>> & TreeWrites<E, A, Under, LocalStyle<E, A, true>>,
  Withheld<E>
> &
  EntityOperations<E, A, DeferredCalls> & {
    under<const Ids extends AncestorIds<E>>(...ancestors: Ids): DeferredWrites<E, A, Under | PrefixOf<Ids[number]>>;
  };

interface DeferringRepo<A extends App> {
  <E extends EntityOf<A>>(
    entity: E,
  ): IfSingle<
    E,
    Omit<SingleWrites<E, A, LocalStyle<E, A, true>>, Withheld<E>> & EntityOperations<E, A, DeferredCalls>,
    DeferredWrites<E, A>
  >;
  domain<Name extends keyof TypesOf<A>["domains"]>(name: Name): DomainOperations<Name, A, DeferredCalls>;
}

/**
 * One tenant's data. A route has it as `c.var.store`, and a job gets one from `api.store()`.
 *
 * @example
 * const countOrders = (store: Store<typeof api>) => store.repo(order).count();
 */
export interface Store<A extends App = App> {
  /** The repository of an entity, or of a kind by its name: `"order"`, or `"sales.order"` where two domains have one. */
  readonly repo: {
    <E extends EntityOf<A>>(entity: E): Repository<E, A>;
    <Name extends KindsByName<A>["name"]>(kind: Name): Repository<Named<KindsByName<A>, Name>, A>;
  };
  /** A domain's own commands and queries. */
  domain<Name extends keyof TypesOf<A>["domains"]>(name: Name): DomainOperations<Name, A, LocalCalls>;
  /** Finds an entity by its id alone. */
  find(id: string, options?: DeletedOption): Promise<Found<EntityOf<A>> | null>;
  /** Finds entities of any kind by words, a number, a code or an id. `limit` is for each kind. */
  search(text: string, options?: Pick<FeedOptions<A>, "kinds" | "limit">): Promise<SearchResult>;
  /** Every change in the tenant, from the start, from a cursor, or from `"now"`. */
  changes(options?: FeedOptions<A>): Promise<Feed>;
  /**
   * Makes the writes that `describe` returns, in order, all or none. A created entity's `id` can be used at once.
   * With an idempotency key, a repeat within 24 hours gives the first answer and writes nothing.
   *
   * @example
   * const [created] = await store.batch((repo) => {
   *   const first = repo(order).create({ name: "First" });
   *   return [first, repo(item).under(first.id).create({ name: "Chai" })];
   * });
   */
  batch<const Calls extends readonly Pending<unknown>[]>(
    describe: (repo: DeferringRepo<A>) => Calls,
    options?: { readonly idempotencyKey?: string },
  ): Promise<{ -readonly [At in keyof Calls]: Calls[At]["~result"] }>;
  /**
   * For work that decides between statements. It commits when `work` returns and rolls back when it throws. After a
   * deadlock or a serialization failure `work` is run again, so it should do nothing outside the database.
   */
  transaction<Result>(
    work: (tx: Transaction<A>) => Promise<Result>,
    options?: { readonly isolation?: Isolation },
  ): Promise<Result>;
  /** Drizzle, for your own SQL. Only row security limits it: it sees the tenant's deleted rows too, and has no scopes. */
  readonly db: PgRemoteDatabase;
}

/**
 * A store inside a transaction: what `store.transaction()` and hooks are given.
 *
 * @example
 * async function waiveFreight(tx: Transaction<typeof api>, id: Id<"ord">) {
 *   if ((await tx.lock(order, id)).status === "draft") await tx.repo(order).update(id, { freight: "0" });
 * }
 */
export interface Transaction<A extends App = App> extends Omit<Store<A>, "changes"> {
  /** Reads an entity and keeps other writers from its whole group, or just from its row, until the transaction ends. */
  lock<E extends EntityOf<A>>(entity: E, id: IdOf<E>, options?: { readonly extent?: "group" | "row" }): Promise<Row<E>>;
}

export type KindName<A extends App> =
  EntityOf<A> extends infer E ? (E extends AnyEntity ? ShapeOf<E>["name"] : never) : never;

export interface FeedOptions<A extends App> extends Pick<PageOptions, "cursor" | "limit"> {
  /** Only the changes to these. */
  readonly kinds?: readonly KindName<A>[];
}
