import type * as v from "valibot";
import type { AnyEntity } from "../../model/declare/declaration.ts";
import type { ColumnsOf, IdOf, IfSingle, Row, ShapeOf } from "../../model/declare/entity-types.ts";
import type { App, EntityOf, TypesOf } from "../types/app-types.ts";
import type { Pending, Precondition } from "../types/write-method-types.ts";

// The types of calls to the application's operations. `T` is what it declared for one of them.

/** The operations of one call of `api.extend`. Their place is a prefix with a set of columns, or a domain. */
export interface AddedOperations<Place = unknown, Commands = unknown, Queries = unknown> {
  readonly place: Place;
  readonly commands: Commands;
  readonly queries: Queries;
}

type Side = "input" | "output";
type Infer<Schema, S extends Side> = Schema extends v.GenericSchema
  ? S extends "input"
    ? v.InferInput<Schema>
    : v.InferOutput<Schema>
  : never;

export type InputOf<T, S extends Side> = T extends { input: infer Entries extends v.ObjectEntries }
  ? Infer<v.ObjectSchema<Entries, undefined>, S>
  : Record<string, never>;

export type Returned<Declared, S extends Side> = Declared extends AnyEntity
  ? Row<Declared>
  : Declared extends v.GenericSchema
    ? Infer<Declared, S>
    : { -readonly [Name in keyof Declared]: Returned<Declared[Name], S> };

export type IsOnEntity<T, E> = [E] extends [never] ? false : T extends { on: "collection" } ? false : true;

/** Over HTTP, an entity is as the client's version shows it, and a date is text. */
type OverHttp<Value, A extends App> = Value extends {
  id: `${infer Prefix}_${string}`;
  version: number;
  createdAt: string;
}
  ? Row<Extract<EntityOf<A>, { "~shape": { prefix: Prefix } }>>
  : Value extends Date
    ? string
    : Value extends object
      ? { [K in keyof Value]: OverHttp<Value[K], A> }
      : Value;

type OutputOf<T, A extends App> = T extends { returns: infer Declared }
  ? TypesOf<A> extends { remote: true }
    ? OverHttp<Returned<Declared, "output">, A>
    : Returned<Declared, "output">
  : undefined;

type Arguments<T, Options, Input = InputOf<T, "input">> =
  Record<never, never> extends Input ? [input?: Input, options?: Options] : [input: Input, options?: Options];

/** How calls are made: the options of a command and of a query, and whether they are part of a batch. */
export interface CallStyle<Command = unknown, Query = unknown, IsDeferred = boolean> {
  readonly commands: Command;
  readonly queries: Query;
  readonly isDeferred: IsDeferred;
}

type Group = "commands" | "queries";

/** In a batch, later calls can name the entity that a command returns. */
type ReturnedId<T, G> = [T, G] extends [{ returns: infer E extends AnyEntity }, "commands"]
  ? { readonly id: IdOf<E> }
  : unknown;

type Call<T, E extends AnyEntity, A extends App, G extends Group, Style extends CallStyle> = (
  ...args: IsOnEntity<T, E> extends true
    ? [...IfSingle<E, [], [id: IdOf<E>]>, ...Arguments<T, Style[G] & (G extends "commands" ? Precondition : unknown)>]
    : Arguments<T, Style[G]>
) => Style["isDeferred"] extends true ? Pending<OutputOf<T, A>> & ReturnedId<T, G> : Promise<OutputOf<T, A>>;

type PlaceOf<E extends AnyEntity> = [ShapeOf<E>["prefix"], ColumnsOf<E>];

/** A union of `{ name, declared }` for the operations of a group at a place. */
type DeclaredAt<Place, G extends Group, Added> =
  Added extends AddedOperations<infer Own> ? ([Place] extends [Own] ? Members<Added[G]> : never) : never;

type Members<All> = All extends unknown
  ? { [Name in keyof All]: { name: Name; declared: All[Name] } }[keyof All]
  : never;

type Calls<Place, E extends AnyEntity, A extends App, Style extends CallStyle> = {
  readonly [G in Group]: {
    readonly [One in DeclaredAt<Place, G, TypesOf<A>["additions"]> as One["name"]]: Call<
      One["declared"],
      E,
      A,
      G,
      Style
    >;
  };
};

export type EntityOperations<E extends AnyEntity, A extends App, Style extends CallStyle> = Calls<
  PlaceOf<E>,
  E,
  A,
  Style
>;

export type DomainOperations<Domain, A extends App, Style extends CallStyle> = Calls<Domain, never, A, Style>;

export type LocalCalls = CallStyle<{ readonly idempotencyKey?: string }, never, false>;
export type DeferredCalls = CallStyle<unknown, never, true>;

type NamesAt<Place, A extends App> = DeclaredAt<Place, Group, TypesOf<A>["additions"]>["name"];

export type OperationName<E extends AnyEntity, A extends App> = NamesAt<PlaceOf<E>, A>;
export type DomainOperationName<Domain, A extends App> = NamesAt<Domain, A>;
