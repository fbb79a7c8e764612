import type * as v from "valibot";
import type { Isolation } from "../../db/session.ts";
import type { Caller } from "../../model/caller.ts";
import type { AnyEntity } from "../../model/declare/declaration.ts";
import type { Row } from "../../model/declare/entity-types.ts";
import type { App } from "../types/app-types.ts";
import type { Store, Transaction } from "../types/store-types.ts";
import type { InputOf, IsOnEntity, Returned } from "./call-types.ts";

// The types of a declaration. `T` is what the application wrote for one operation, and `E` is `never` on a domain.

/** What `run` is given. */
type RunContext<T, E extends AnyEntity, Stored> = {
  readonly input: InputOf<T, "output">;
  readonly caller: Caller;
  /** Acts for the caller, within its scopes, role and access rules. */
  readonly store: Stored;
  /** Sees and may change all of the tenant's data. Entities in the output still pass through the caller's view. */
  readonly trustedStore: Stored;
} & (IsOnEntity<T, E> extends true ? { readonly entity: Row<E> } : unknown);

type Result<T> = T extends { returns: infer Declared } ? Returned<Declared, "input"> : unknown;

interface Options<E extends AnyEntity> {
  /** For the OpenAPI document and the console. */
  readonly description?: string;
  /** `entity` unless given. An operation of a domain has none. */
  readonly on?: [E] extends [never] ? never : "entity" | "collection";
  /** A Valibot schema for each member of the body, or for a query each parameter. */
  readonly input?: v.ObjectEntries;
  /** An entity, a Valibot schema, or an object of those. */
  readonly returns?: AnyEntity | v.GenericSchema | Readonly<Record<string, AnyEntity | v.GenericSchema>>;
}

interface CommandOptions<E extends AnyEntity> extends Options<E> {
  /** 201 says that it creates what it returns. */
  readonly status?: 200 | 201;
  readonly isolation?: Isolation;
}

/** The first part lets TypeScript infer each operation's options before it checks that operation's `run`. */
type Declarations<All, E extends AnyEntity, Stored, Allowed> = {
  readonly [Name in keyof All]: { readonly [Option in keyof All[Name]]: All[Name][Option] } & Allowed & {
      run(context: RunContext<All[Name], E, Stored>): Result<All[Name]> | Promise<Result<All[Name]>>;
    } & { readonly [Option in Exclude<keyof All[Name], keyof Allowed | "run">]: never };
};

export interface OperationDeclarations<E extends AnyEntity, A extends App, Commands, Queries> {
  /**
   * Verbs that write. Each is a POST, and runs in one transaction. On an entity, it runs after the lock and the access check.
   *
   * @example
   * commands: { waive: { returns: order, run: ({ entity, store }) => store.repo(order).update(entity.id, { freight: "0" }) } }
   */
  readonly commands?: Declarations<Commands, E, Transaction<A>, CommandOptions<E>>;
  /** Verbs that only read. Each is a GET. */
  readonly queries?: Declarations<
    Queries,
    E,
    Pick<Store<A>, "repo" | "domain" | "find" | "db">,
    Options<E> & Required<Pick<Options<E>, "returns">>
  >;
}
