import type * as v from "valibot";
import type { Isolation } from "../../db/session.ts";
import type { Caller } from "../../model/caller.ts";
import type { AnyEntity, Columns } from "../../model/declare/declaration.ts";
import type { ChangesOf, ColumnsOf, IdOf, ParentId, Row, ShapeOf, ValuesOf } from "../../model/declare/entity-types.ts";
import type { HookName } from "../extensions/extensions.ts";
import type { AllowedBypasses } from "../extensions/withheld-ways.ts";
import type { App } from "./app-types.ts";
import type { Where } from "./query-types.ts";
import type { BaseRepository, ParamsSchema, PlaceholderPrefix, Reads } from "./repository-types.ts";
import type { Store, Transaction } from "./store-types.ts";
import type { Writes } from "./write-method-types.ts";

/** An entity of which only some columns are known. */
export interface EntityWithColumns<Set extends Columns> extends AnyEntity {
  readonly "~shape": {
    name: string;
    plural: string;
    prefix: PlaceholderPrefix;
    parent: never;
    ancestors: never;
    columns: Set;
    hidden: never;
    readOnly: never;
    derived: never;
    copied: never;
    numbered: never;
    rulePaths: never;
    actions: never;
    withheld: never;
    manyToMany: unknown;
  };
}

/**
 * What every write hook is given beside its entity. With it, one function can serve several events. Give the API's
 * type, as `HookContext<typeof api>`, for a store that knows relations and added methods too.
 *
 * @example
 * async function noteChange({ parentId }: Row<typeof item>, { store, event, cascade }: HookContext) {
 *   if (!cascade) await store.repo(order).update(parentId, { notes: `Last change: ${event}` });
 * }
 * api.extend(item, { hooks: { afterCreate: noteChange, afterUpdate: noteChange, afterDelete: noteChange } });
 */
// biome-ignore lint/suspicious/noExplicitAny: only `any` lets the bare type fit every API, and no member shows it.
export interface HookContext<A extends App = any> {
  /** The name of the hook that is running. */
  readonly event: Exclude<HookName, "afterLoad">;
  /** Whether the entity is deleted, purged or restored because one of its ancestors is. */
  readonly cascade: boolean;
  readonly caller: Caller;
  /** Inside the write's transaction, and not limited by the caller's scopes. */
  readonly store: Transaction<unknown extends A ? App : A>;
}

/**
 * TypeScript checks a function that has no parameter before it infers the entity, and would widen the `"open"` that it
 * returns to `string`. Until then, this stands beside the real type and keeps literals. Afterwards it is `never`.
 */
type KeepLiterals<E> = [E] extends [never] ? Literals : never;
type Literals = "" | readonly Literals[] | { readonly [name: string]: Literals };

type Changed<E extends AnyEntity> = ChangesOf<ShapeOf<E>> | KeepLiterals<E>;
// biome-ignore lint/suspicious/noConfusingVoidType: a hook that only checks has no return statement.
type BeforeHookResult<E extends AnyEntity> = Changed<E> | void | Promise<Changed<E> | void>;
/** A default that is copied is null until the row is stored. */
type Inputs<E extends AnyEntity, Values = Omit<ValuesOf<ColumnsOf<E>>, ShapeOf<E>["derived"]>> = {
  readonly [K in keyof Values]: Values[K] | (K extends ShapeOf<E>["copied"] ? null : never);
};

/** They run for each entity on every write path, in the write's transaction. One that throws undoes it all. */
export interface Hooks<E extends AnyEntity, A extends App> {
  /** May return values to store in place of those given. It is shown the `id` if the input gave one, and can't change it. */
  beforeCreate?(
    values: Inputs<E> & Partial<{ readonly id: IdOf<E> } & ParentId<ShapeOf<E>>>,
    context: HookContext<A>,
  ): BeforeHookResult<E>;
  afterCreate?(row: Row<E>, context: HookContext<A>): unknown;
  /** May return further changes. */
  beforeUpdate?(
    changes: Partial<Inputs<E>>,
    context: HookContext<A> & { readonly current: Row<E> },
  ): BeforeHookResult<E>;
  afterUpdate?(row: Row<E>, context: HookContext<A> & { readonly previous: Row<E> }): unknown;
  beforeDelete?(row: Row<E>, context: HookContext<A>): unknown;
  afterDelete?(row: Row<E>, context: HookContext<A>): unknown;
  beforeRestore?(row: Row<E>, context: HookContext<A>): unknown;
  afterRestore?(row: Row<E>, context: HookContext<A>): unknown;
  /** Runs on each entity that a repository gives out, and may return values to show in place of the stored ones. */
  afterLoad?(
    row: Readonly<Row<E>>,
    context: { readonly caller: Caller },
  ): Partial<ValuesOf<ColumnsOf<E>>> | KeepLiterals<E> | undefined;
}

export interface Extension<E extends AnyEntity, A extends App, Finders, Methods> {
  readonly hooks?: Hooks<E, A>;
  /** Named conditions with parameters. Each becomes a repository method, and `GET /{plural}/{name}`. */
  readonly finders?: {
    readonly [Name in keyof Finders]: {
      readonly params: Finders[Name];
      where(params: v.InferOutput<ParamsSchema<Finders[Name]>>): Where<E, A> | KeepLiterals<E>;
    };
  };
  /**
   * The entities that a caller may see and change; `{}` is all. It holds for their descendants too, on every route.
   *
   * @example
   * access: ({ actor, scopes }) => (scopes.includes("*") ? {} : { createdBy: actor })
   */
  access?(caller: Caller): Where<E, A> | KeepLiterals<E>;
  /** Adds methods. One with a built-in's name replaces it, for the generated routes too; `base` has the original. */
  methods?(base: BaseRepository<E, A>, store: Store<A>): Methods & Partial<Reads<E, A> & Writes<E, A, never>>;
  /**
   * A client can't go round an override: every other way of doing the same is withheld, unless `methods` overrides
   * it too. This names, for each override, the ways that may go round it.
   *
   * @example
   * allowBypass: { delete: ["purge", "cascadeDelete"], findMany: "all" }
   */
  readonly allowBypass?: AllowedBypasses;
  /**
   * The methods whose transaction needs a stricter isolation than "read committed".
   *
   * @example
   * isolation: { update: "serializable" }
   */
  readonly isolation?: { readonly [Name in keyof NoInfer<Methods>]?: Isolation };
}
