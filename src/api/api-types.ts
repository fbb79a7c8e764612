import type { Hono, MiddlewareHandler } from "hono";
import type * as v from "valibot";
import type { Settings } from "../http/settings.ts";
import type { Caller } from "../model/caller.ts";
import type { AnyEntity, Columns } from "../model/declare/declaration.ts";
import type { ColumnsOf, ShapeOf, ValueOf } from "../model/declare/entity-types.ts";
import type { AddedOperations } from "../repository/operations/call-types.ts";
import type { OperationDeclarations } from "../repository/operations/declaration-types.ts";
import type { App, EntityOf, TypesOf } from "../repository/types/app-types.ts";
import type { EntityWithColumns, Extension } from "../repository/types/extension-types.ts";
import type { AddedExtension } from "../repository/types/repository-types.ts";
import type { RoleOf } from "../repository/types/role-types.ts";
import type { Store } from "../repository/types/store-types.ts";

/**
 * The Hono environment of a route: what it finds in `c.env` and, once authenticated, in `c.var`.
 *
 * @example
 * const reports = new Hono<ApiEnv<typeof api>>();
 * reports.get("/count", async (c) => c.json(await c.var.repo(order).count()));
 * api.route("/api/reports", reports);
 */
export interface ApiEnv<A extends App> {
  Bindings: Settings;
  Variables: { caller: Caller; store: Store<A>; repo: Store<A>["repo"]; requestId: string };
}

type Extended<A extends App, Added> = Api<
  App<{
    domains: TypesOf<A>["domains"];
    operators: TypesOf<A>["operators"];
    additions: TypesOf<A>["additions"] | Added;
  }>
>;

/** One call of `api.version`. */
export interface VersionMapping<
  Version = string,
  Prefix = string,
  Schemas = unknown,
  Renames = unknown,
  Omitted = PropertyKey,
> {
  readonly version: Version;
  readonly prefix: Prefix;
  readonly schemas: Schemas;
  readonly renames: Renames;
  readonly omitted: Omitted;
}

type StoredValue<E extends AnyEntity, Name> = Name extends keyof ColumnsOf<E>
  ? ValueOf<ColumnsOf<E>[Name]["_"]>
  : never;

/** Neither function is given null. */
interface FieldConversion<Shown, Stored> {
  /** What clients of this version send and see. */
  readonly schema: Shown;
  show(stored: Stored): v.InferInput<Shown & v.GenericSchema>;
  store(shown: v.InferOutput<Shown & v.GenericSchema>): Stored;
}

type None = Record<never, never>;

type Additions<Prefix, Set, Finders, Methods, Commands, Queries> =
  | AddedExtension<Prefix, Set, Finders, Methods>
  | ([keyof Commands | keyof Queries] extends [never] ? never : AddedOperations<[Prefix, Set], Commands, Queries>);

type EntityLike<Target> = Target extends AnyEntity
  ? Target
  : Target extends Columns
    ? EntityWithColumns<Target>
    : never;

interface ApiMembers<A extends App> {
  /** Authenticates a route of your own that is not under `/api`. */
  readonly authenticate: MiddlewareHandler<ApiEnv<A>>;
  /**
   * A tenant's data, without a request: for a cron job, a queue or a script. Stamps record `actor`, which is `system`
   * unless given. Start a job's name with `system:`, which no JWT can claim. Any other name acts for the user of that name.
   *
   * @example
   * const drafts = await api.store(env, tenantId, { actor: "system:nightly" }).repo(order).count();
   */
  store(settings: Settings, tenantId: string, options?: { readonly actor?: string }): Store<A>;
  /**
   * Adds hooks, finders, methods, commands and queries to an entity, or to every entity that has a set of columns.
   * Keep what it returns: that has the new methods in its type.
   *
   * @example
   * const api = createApi({ domains }).extend(order, {
   *   finders: { searchByItems: { params: { name: v.string() }, where: ({ name }) => ({ items: { name } }) } },
   * });
   */
  extend<
    Target extends EntityOf<A> | Columns,
    Finders = None,
    Methods = None,
    const Commands = None,
    const Queries = None,
  >(
    target: Target,
    extension: Extension<EntityLike<Target>, A, Finders, Methods> &
      OperationDeclarations<EntityLike<Target>, A, Commands, Queries>,
  ): Extended<
    A,
    Target extends AnyEntity
      ? Additions<ShapeOf<Target>["prefix"], unknown, Finders, Methods, Commands, Queries>
      : Additions<string, Target, Finders, Methods, Commands, Queries>
  >;
  /** The same for every entity. */
  extendAll<Finders = None, Methods = None, const Commands = None, const Queries = None>(
    extension: Extension<EntityWithColumns<None>, A, Finders, Methods> &
      OperationDeclarations<EntityWithColumns<None>, A, Commands, Queries>,
  ): Extended<A, Additions<string, unknown, Finders, Methods, Commands, Queries>>;
  /**
   * Adds commands and queries that belong to no one entity. They are served at `/{domain}/{name}`.
   *
   * @example
   * api.extendDomain("sales", { queries: { open: { returns: v.number(), run: ({ store }) => store.repo(order).count() } } });
   */
  extendDomain<Domain extends keyof TypesOf<A>["domains"] & string, const Commands = None, const Queries = None>(
    domain: Domain,
    extension: OperationDeclarations<never, A, Commands, Queries>,
  ): Extended<A, AddedOperations<Domain, Commands, Queries>>;
  /**
   * Serves `/api/{name}` over the same rows, with one entity shown otherwise than it is stored. Call it for each entity
   * that differs; all others are shown as they are stored. `v1` always exists, and can be mapped too.
   *
   * @example
   * api.version("v2", customer, { rename: { name: "company" }, omit: ["email"] });
   */
  version<
    const Name extends string,
    E extends EntityOf<A>,
    Schemas = None,
    const Renames extends { readonly [K in keyof ColumnsOf<E>]?: string } = None,
    const Omitted extends keyof ColumnsOf<E> = never,
  >(
    name: Name,
    entity: E,
    mapping: {
      readonly map?: { readonly [K in keyof Schemas]: FieldConversion<Schemas[K], StoredValue<E, K>> };
      readonly rename?: Renames;
      readonly omit?: readonly Omitted[];
    },
  ): Extended<A, VersionMapping<Name, ShapeOf<E>["prefix"], Schemas, Renames, Omitted>>;
  /**
   * Declares all roles. A role grants, and whatever it doesn't grant is refused.
   *
   * @example
   * api.roles({ support: { "sales.customers": { can: ["read"], readable: { except: ["email"] } } } });
   */
  roles(roles: Readonly<Record<string, RoleOf<A>>>): Extended<A, never>;
  /** The handler of a Cron Trigger. It purges what `retention` says is due, and spent idempotency keys, and sends events that were missed. */
  scheduled(controller: unknown, settings: Settings): Promise<void>;
}

/**
 * What `createApi` gives: a Hono app that serves the declared entities. Routes that you add under `/api` are
 * authenticated like the rest.
 *
 * @example
 * function addWhoAmI(app: Api<typeof api>) {
 *   app.get("/api/whoami", (c) => c.json(c.var.caller));
 * }
 */
export type Api<A extends App> = Hono<ApiEnv<A>> & App<TypesOf<A>> & ApiMembers<A>;
