import type { AnyEntity } from "../../model/declare/declaration.ts";
import type {
  ChangesOf,
  ColumnsOf,
  IdOf,
  InputOf,
  NumbersOf,
  ParentId,
  Row,
  ShapeOf,
  Simplify,
  Stamps,
} from "../../model/declare/entity-types.ts";
import type { App, ChildOf, ListsOf } from "./app-types.ts";

type IdOrEntity<E extends AnyEntity> = IdOf<E> | { readonly id: IdOf<E> };

type Inline<R extends { type: unknown; target: AnyEntity; name: string }> = R["type"] extends "children"
  ? "create" extends ShapeOf<R["target"]>["withheld"]
    ? never
    : R["name"]
  : R["name"];

type Tree<E extends AnyEntity, A extends App> = InputOf<ShapeOf<E>, ShapeOf<E>["hidden" | "readOnly"]> &
  NumbersOf<ShapeOf<E>> & {
    /** One from `newId()`. Without it, the server makes the id. */
    readonly id?: IdOf<E> | undefined;
  } & {
    [R in ListsOf<E, A> as Inline<R>]?: readonly (R["type"] extends "children"
      ? Tree<R["target"], A>
      : IdOrEntity<R["target"]>)[];
  };

/**
 * What `create` takes. Give the API's type too, to allow inline children and links. A child needs a `parentId` unless the
 * repository is `under` its parent.
 *
 * @example
 * const tea: NewEntity<typeof order, typeof api> = { name: "Tea", items: [{ name: "Sencha" }] };
 */
export type NewEntity<E extends AnyEntity, A extends App = App, Under = never> = Tree<E, A> &
  ([ShapeOf<E>["parent"]] extends [Under] ? Partial<ParentId<ShapeOf<E>>> : ParentId<ShapeOf<E>>);

/** The entries of a whole list, or `unknown` for a list of changes, which leaves the other members as they are. */
type EntryOf<Input, Name> = Input extends unknown
  ? Input[Name & keyof Input] extends readonly (infer Entry)[]
    ? Entry
    : unknown
  : never;

type GivenLists<E extends AnyEntity, A extends App, Input> = {
  [R in ListsOf<E, A> as [Input] extends [Record<R["name"], object>] ? R["name"] : never]: Written<
    R["target"],
    A,
    R["type"] extends "children" ? EntryOf<Input, R["name"]> : unknown
  >[];
};

/** An entity that was written. It is certain to have the lists that `Input` is known to give, and may have others. */
export type Written<E extends AnyEntity, A extends App, Input = unknown> = Row<E> &
  GivenLists<E, A, Input> & {
    [R in ListsOf<E, A> as Exclude<R["name"], keyof GivenLists<E, A, Input>>]?: Written<R["target"], A>[];
  };

/** The same after an update, which with no list gives a plain row. */
export type Updated<E extends AnyEntity, A extends App, Input> = [ListsOf<E, A>["name"] & keyof Input] extends [never]
  ? Row<E>
  : Written<E, A, Input>;

/** Checks an argument as `Allowed`, unknown members included, while `Input` is inferred as what was really given. */
export type Inferring<Input, Allowed> = [Input] extends [never] ? Input : Allowed;

/** What a fetched entity brings along. `version`, if given, must be the current one. */
type FetchedFields<E extends AnyEntity> = Partial<{ id: IdOf<E> } & ParentId<ShapeOf<E>> & Stamps>;

export type Replacement<E extends AnyEntity, A extends App = App> = InputOf<
  ShapeOf<E>,
  ShapeOf<E>["hidden" | "readOnly"]
> &
  FetchedFields<E> &
  ListEdits<E, A, "replace">;

type Stored<E extends AnyEntity, A extends App, Mode> = { readonly id: IdOf<E> } & (Mode extends "replace"
  ?
      | Replacement<E, A>
      | (ListEdits<E, A, Mode> & { readonly version?: number } & { [K in keyof ChangesOf<ShapeOf<E>>]?: never })
  : Changes<E, A>);

type ChildrenEdit<E extends AnyEntity, A extends App, Mode> =
  | readonly (Stored<E, A, Mode> | (Tree<E, A> & { readonly id?: undefined }))[]
  | {
      readonly create?: readonly Tree<E, A>[];
      readonly update?: readonly Stored<E, A, "patch">[];
      readonly delete?: readonly IdOrEntity<E>[];
    };

type LinksEdit<E extends AnyEntity> =
  readonly IdOrEntity<E>[] | { readonly add?: readonly IdOrEntity<E>[]; readonly remove?: readonly IdOrEntity<E>[] };

type ListEdits<E extends AnyEntity, A extends App, Mode> = {
  [R in ListsOf<E, A> as R["name"]]?: R["type"] extends "children"
    ? ChildrenEdit<R["target"], A, Mode>
    : LinksEdit<R["target"]>;
};

/** Lists of children, dotted to any depth. */
export type ChildPath<E extends AnyEntity, A extends App, Child = ChildOf<E, A>> = Child extends AnyEntity
  ? ShapeOf<Child>["plural"] | `${ShapeOf<Child>["plural"]}.${ChildPath<Child, A>}`
  : never;

/** The entity's columns, and dotted those of its descendants. */
export type TreeColumn<E extends AnyEntity, A extends App, Child = ChildOf<E, A>> =
  | (keyof ColumnsOf<E> & string)
  | (Child extends AnyEntity ? `${ShapeOf<Child>["plural"]}.${TreeColumn<Child, A>}` : never);

type MergePatch<Value> = Value extends readonly unknown[] | Date
  ? Value
  : Value extends object
    ? { [K in keyof Value]?: MergePatch<Value[K]> | (undefined extends Value[K] ? null : never) }
    : Value;

/**
 * What `update` takes: any of the fields that can be written. Give the API's type too, to allow lists.
 *
 * @example
 * const changes: Changes<typeof order> = { notes: null, freight: "12.50" };
 */
export type Changes<E extends AnyEntity, A extends App = App> = {
  [K in keyof ChangesOf<ShapeOf<E>>]: MergePatch<ChangesOf<ShapeOf<E>>[K]>;
} & FetchedFields<E> &
  ListEdits<E, A, "patch">;

/** A half-filled form, or a fetched entity. */
export type Example<E extends AnyEntity, Inputs = ChangesOf<ShapeOf<E>>> = {
  readonly [K in keyof Row<E>]?: Row<E>[K] | Inputs[K & keyof Inputs] | "" | null;
};

/** An unsaved entity. */
export type Blank<E extends AnyEntity> = Simplify<{
  [K in keyof Row<E> & (keyof ChangesOf<ShapeOf<E>> | "parentId")]: Row<E>[K] | null;
}>;
