import type { AnyEntity, Shape } from "../../model/declare/declaration.ts";
import type {
  ChangesOf,
  IdOf,
  InputOf,
  ParentId,
  Row,
  ShapeOf,
  Simplify,
  Stamps,
} from "../../model/declare/entity-types.ts";
import type { App, ChildOf } from "./app-types.ts";

type Inline<S extends Shape> = "create" extends S["withheld"] ? never : S["plural"];

type Tree<E extends AnyEntity, A extends App> = InputOf<ShapeOf<E>, ShapeOf<E>["hidden" | "readOnly"]> & {
  [Child in ChildOf<E, A> as Inline<ShapeOf<Child>>]?: readonly Tree<Child, A>[];
};

/**
 * What `create` takes. Give the API's type too, to allow inline children. A child needs a `parentId` unless the
 * repository is `under` its parent.
 *
 * @example
 * const tea: NewEntity<typeof order, typeof api> = { name: "Tea", items: [{ name: "Sencha" }] };
 */
export type NewEntity<E extends AnyEntity, A extends App = App, Under = never> = Tree<E, A> &
  ([ShapeOf<E>["parent"]] extends [Under] ? Partial<ParentId<ShapeOf<E>>> : ParentId<ShapeOf<E>>);

/** A created entity: it has the children that were given inline. */
export type Created<E extends AnyEntity, A extends App> = Row<E> & {
  [Child in ChildOf<E, A> as ShapeOf<Child>["plural"]]?: Created<Child, A>[];
};

/** What a fetched entity brings along. `version`, if given, must be the current one. */
type FetchedFields<E extends AnyEntity> = Partial<{ id: IdOf<E> } & ParentId<ShapeOf<E>> & Stamps>;

export type Replacement<E extends AnyEntity> = InputOf<ShapeOf<E>, ShapeOf<E>["hidden" | "readOnly"]> &
  FetchedFields<E>;

type MergePatch<Value> = Value extends readonly unknown[] | Date
  ? Value
  : Value extends object
    ? { [K in keyof Value]?: MergePatch<Value[K]> | (undefined extends Value[K] ? null : never) }
    : Value;

/**
 * What `update` takes: any of the fields that can be written.
 *
 * @example
 * const changes: Changes<typeof order> = { notes: null, freight: "12.50" };
 */
export type Changes<E extends AnyEntity> = {
  [K in keyof ChangesOf<ShapeOf<E>>]: MergePatch<ChangesOf<ShapeOf<E>>[K]>;
} & FetchedFields<E>;

/** A half-filled form, or a fetched entity. */
export type Example<E extends AnyEntity, Inputs = ChangesOf<ShapeOf<E>>> = {
  readonly [K in keyof Row<E>]?: Row<E>[K] | Inputs[K & keyof Inputs] | "" | null;
};

/** An unsaved entity. */
export type Blank<E extends AnyEntity> = Simplify<{
  [K in keyof Row<E> & (keyof ChangesOf<ShapeOf<E>> | "parentId")]: Row<E>[K] | null;
}>;
