import type { AnyEntity } from "../../model/declare/declaration.ts";
import type { ColumnsOf, ShapeOf, ValueOf } from "../../model/declare/entity-types.ts";
import type { Domains } from "../../model/graph/model.ts";

export interface AppTypes {
  readonly domains: Domains;
  readonly operators: unknown;
  /** A union of what `api.extend` added. */
  readonly additions: unknown;
  /** Set where the API is seen over HTTP, which can carry no function. */
  readonly remote?: true;
}

/** What the type checker knows of an API. `typeof api` is one. */
export interface App<Types extends AppTypes = AppTypes> {
  /** For the type checker only: absent at run time. */
  readonly "~types": Types;
}

export type TypesOf<A extends App> = A["~types"];
export type EntityOf<A extends App> = TypesOf<A>["domains"][keyof TypesOf<A>["domains"]][number];

// Entities name each other by prefix, which keeps their types flat and lets them form cycles.

type WithPrefix<Candidate, Prefix> = Candidate extends AnyEntity
  ? ShapeOf<Candidate>["prefix"] extends Prefix
    ? Candidate
    : never
  : never;

/** The entities of the API whose parent is `E`. */
export type ChildOf<E extends AnyEntity, A extends App, Candidate = EntityOf<A>> = Candidate extends AnyEntity
  ? [ShapeOf<Candidate>["parent"]] extends [never]
    ? never
    : ShapeOf<Candidate>["parent"] extends ShapeOf<E>["prefix"]
      ? Candidate
      : never
  : never;

type Link<Name, Target, Many extends boolean, Absent = never> = Target extends AnyEntity
  ? { name: Name & string; target: Target; many: Many; absent: Absent }
  : never;

type References<E extends AnyEntity, A extends App, K = keyof ColumnsOf<E>> = K extends `${infer Name}Id` &
  keyof ColumnsOf<E>
  ? ColumnsOf<E>[K]["_"]["dataType"] extends "custom"
    ? ValueOf<ColumnsOf<E>[K]["_"]> extends `${infer Prefix}_${string}`
      ? Link<
          Name,
          WithPrefix<EntityOf<A>, Prefix>,
          false,
          ColumnsOf<E>[K]["_"] extends { notNull: true } ? never : null
        >
      : never
    : never
  : never;

type Children<Child> = Child extends AnyEntity ? Link<ShapeOf<Child>["plural"], Child, true> : never;

/** A union of the entity's relations: its parent, its references and its children. */
export type RelationsOf<E extends AnyEntity, A extends App> =
  Link<"parent", WithPrefix<EntityOf<A>, ShapeOf<E>["parent"]>, false> | References<E, A> | Children<ChildOf<E, A>>;
