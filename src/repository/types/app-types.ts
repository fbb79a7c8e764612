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

type Link<Name, Target, Type, Absent = never> = Target extends AnyEntity
  ? { name: Name & string; target: Target; type: Type; many: Type extends "one" ? false : true; absent: Absent }
  : never;

/** The prefix of the entity that a field of `E` points at, if it is `parentId` or a reference. */
type PointedAt<E extends AnyEntity, K> = K extends "parentId"
  ? ShapeOf<E>["parent"]
  : K extends `${string}Id` & keyof ColumnsOf<E>
    ? ColumnsOf<E>[K]["_"]["dataType"] extends "custom"
      ? ValueOf<ColumnsOf<E>[K]["_"]> extends `${infer Prefix}_${string}`
        ? Prefix
        : never
      : never
    : never;

type PointsAt<From extends AnyEntity, K, E extends AnyEntity> = [PointedAt<From, K> & ShapeOf<E>["prefix"]] extends [
  never,
]
  ? false
  : true;

type References<E extends AnyEntity, A extends App, K = keyof ColumnsOf<E>> = K extends `${infer Name}Id` &
  keyof ColumnsOf<E>
  ? Link<
      Name,
      WithPrefix<EntityOf<A>, PointedAt<E, K>>,
      "one",
      ColumnsOf<E>[K]["_"] extends { notNull: true } ? never : null
    >
  : never;

type Children<Child> = Child extends AnyEntity ? Link<ShapeOf<Child>["plural"], Child, "children"> : never;

type ManyToMany<E extends AnyEntity, A extends App, Candidate = EntityOf<A>> = Candidate extends AnyEntity
  ? LinkEnds<E, A, Candidate, ShapeOf<Candidate>["manyToMany"]>
  : never;

type LinkEnds<
  E extends AnyEntity,
  A extends App,
  L extends AnyEntity,
  Ends,
  Name = keyof Ends,
> = Name extends keyof Ends
  ? PointsAt<L, Ends[Exclude<keyof Ends, Name>], E> extends true
    ? Link<Name, WithPrefix<EntityOf<A>, PointedAt<L, Ends[Name]>>, "manyToMany">
    : never
  : never;

/** The references to `E` that can be followed backwards. It must agree with `referrerClaims`. */
type Referrers<E extends AnyEntity, From> = From extends AnyEntity
  ? "list" extends ShapeOf<From>["withheld"]
    ? never
    : ReferrersBy<E, From, Exclude<keyof ColumnsOf<From>, ShapeOf<From>["hidden"]> & `${string}Id`>
  : never;

type ReferrersBy<E extends AnyEntity, From extends AnyEntity, K> = K extends keyof ColumnsOf<From> & string
  ? PointsAt<From, K, E> extends true
    ? ColumnsOf<From>[K]["_"] extends { inverse: infer Name }
      ? Name extends string
        ? Link<Name, From, "referrers">
        : never
      : ShapeOf<From>["prefix"] extends ShapeOf<E>["prefix"]
        ? never
        : Link<ShapeOf<From>["plural"], From, "referrers">
    : never
  : never;

/** A union of the relations whose lists a body can give. */
export type ListsOf<E extends AnyEntity, A extends App> = Children<ChildOf<E, A>> | ManyToMany<E, A>;

type Declared<E extends AnyEntity, A extends App> =
  Link<"parent", WithPrefix<EntityOf<A>, ShapeOf<E>["parent"]>, "one"> | References<E, A> | ListsOf<E, A>;

/** A union of the entity's relations. */
export type RelationsOf<E extends AnyEntity, A extends App> = Declared<E, A> | Referrers<E, EntityOf<A>>;

export type ToMany<E extends AnyEntity, A extends App> = Extract<RelationsOf<E, A>, { many: true }>;
