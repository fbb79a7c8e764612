import type { AnyEntity } from "../../model/declare/declaration.ts";
import type { ChangesOf, ColumnsOf, IdOf, Row, ShapeOf } from "../../model/declare/entity-types.ts";
import type { ActArguments, AnyActionInput } from "../../model/declare/options/action-types.ts";
import type { Upserted } from "../write/changes/upsert.ts";
import type { App } from "./app-types.ts";
import type {
  Changes,
  ChildPath,
  Inferring,
  NewEntity,
  Replacement,
  TreeColumn,
  Updated,
  Written,
} from "./input-types.ts";
import type { ColumnOfType, FilterOptions, OneOrMore } from "./query-types.ts";

export interface Precondition {
  /** Go ahead only if the entity is at this version, or at one of these. Otherwise the problem is a 412. */
  readonly ifVersion?: OneOrMore<number>;
}

type UniqueKey<E extends AnyEntity> = OneOrMore<keyof ColumnsOf<E> | "id" | "parentId">;
type Amounts<E extends AnyEntity> = Pick<
  ChangesOf<ShapeOf<E>>,
  ColumnOfType<E, "integer" | "float" | "bigint" | "decimal"> & keyof ChangesOf<ShapeOf<E>>
>;

interface OverwriteOption<Name> {
  /** The `jsonb` fields whose new value takes the place of the old one, and is not merged into it. */
  readonly overwrite?: readonly Name[];
}

interface ListWriteOptions<E extends AnyEntity, A extends App> {
  /** The lists, given whole, that delete the children which they leave out. */
  readonly prune?: readonly ChildPath<E, A>[];
  /**
   * The entity as you read it, or its ETag. The problem is a 412 if it has changed since, or if an included list that
   * the write gives whole has.
   */
  readonly ifUnchanged?: string | { readonly id: IdOf<E>; readonly version: number };
}

export type UpdateOptions<E extends AnyEntity, A extends App> = Precondition &
  ListWriteOptions<E, A> &
  OverwriteOption<keyof ColumnsOf<E> | TreeColumn<E, A>>;

type ReplaceOptions<E extends AnyEntity, A extends App> = UpdateOptions<E, A> & {
  /** Fields that stay as they are if they are left out. */
  readonly keep?: readonly (keyof ColumnsOf<E> | TreeColumn<E, A>)[];
};

/** As an override implements them, and calls them on its `base`. */
export interface Writes<E extends AnyEntity, A extends App, Under> {
  create(input: NewEntity<E, A, Under>): Promise<Written<E, A>>;
  createMany(inputs: readonly NewEntity<E, A, Under>[]): Promise<Written<E, A>[]>;
  upsert(by: UniqueKey<E>, input: Partial<Replacement<E, A>>): Promise<Upserted<Row<E>>>;
  upsertMany(by: UniqueKey<E>, inputs: readonly Partial<Replacement<E, A>>[]): Promise<Upserted<Row<E>>[]>;
  replace(id: IdOf<E>, input: Replacement<E, A>, options?: ReplaceOptions<E, A>): Promise<Row<E>>;
  update(id: IdOf<E>, changes: Changes<E, A>, options?: UpdateOptions<E, A>): Promise<Row<E>>;
  /** Adds to numbers atomically. A null counts as 0. */
  increment(
    id: IdOf<E>,
    amounts: { [K in keyof Amounts<E>]: NonNullable<Amounts<E>[K]> },
    options?: Precondition,
  ): Promise<Row<E>>;
  act(
    id: IdOf<E>,
    action: ShapeOf<E>["actions"],
    options?: Precondition & { readonly input?: AnyActionInput<ShapeOf<E>> },
  ): Promise<Row<E>>;
  /** Patches every match, and gives how many. It refuses a filter with no condition. */
  updateMany(
    filter: FilterOptions<E, A>,
    changes: Changes<E>,
    options?: OverwriteOption<keyof ColumnsOf<E>>,
  ): Promise<number>;
  /** Marks the entity and its descendants as deleted. */
  delete(id: IdOf<E>, options?: Precondition): Promise<void>;
  deleteMany(filter: FilterOptions<E, A>): Promise<number>;
  /** Brings back what that one delete took. */
  restore(id: IdOf<E>, options?: Precondition): Promise<Row<E>>;
  /** Erases the entity, deleted or not, with its descendants and their history. */
  purge(id: IdOf<E>, options?: Precondition): Promise<void>;
}

/** A write that a batch will make. */
export interface Pending<Result> {
  /** For the type checker only: absent at run time. */
  readonly "~result": Result;
}

export type Outcome<Result, IsDeferred> = IsDeferred extends true ? Pending<Result> : Promise<Result>;

/** What differs between a repository, a client and their batches. */
export interface CallStyle {
  readonly isDeferred: boolean;
  /** Over HTTP, an upsert of an array doesn't say which were created. */
  readonly isRemote: boolean;
  /** The arguments that follow the input of a create or an upsert. */
  readonly create: readonly unknown[];
  readonly replace: unknown;
  readonly update: unknown;
}

export interface LocalStyle<E extends AnyEntity, A extends App, IsDeferred extends boolean> {
  readonly isDeferred: IsDeferred;
  readonly isRemote: false;
  readonly create: [];
  readonly replace: ReplaceOptions<E, A>;
  readonly update: UpdateOptions<E, A>;
}

/** The options that every write takes in this style, such as a client's `idempotencyKey`. */
export type SharedOptions<Style extends CallStyle> = Style["create"] extends [options?: infer Options]
  ? Options
  : unknown;

/** The response to the create of one member has its secret. */
type InvitationOf<E extends AnyEntity, Style extends CallStyle> = [E["~shape"], Style] extends [
  { holdsMembers: true },
  { isRemote: true; isDeferred: false },
]
  ? { invitation?: string }
  : unknown;

type Each<Inputs> = Inputs extends readonly (infer Input)[] ? Input : unknown;

/**
 * The `Writes` whose types follow from their arguments, as a caller sees them. An answer has the lists that the input
 * gives, and an action has its own input.
 */
export interface TreeWrites<E extends AnyEntity, A extends App, Under, Style extends CallStyle> {
  create<const Input>(
    input: Inferring<Input, NewEntity<E, A, Under>>,
    ...options: Style["create"]
  ): Outcome<Written<E, A, Input> & InvitationOf<E, Style>, Style["isDeferred"]> &
    (Style["isDeferred"] extends true ? { readonly id: IdOf<E> } : unknown);
  /** All or none, answered in the order given. */
  createMany<const Inputs>(
    inputs: Inferring<Inputs, readonly NewEntity<E, A, Under>[]>,
    ...options: Style["create"]
  ): Outcome<Written<E, A, Each<Inputs>>[], Style["isDeferred"]>;
  /** Sets the given fields of the entity that has this value of a unique field, or creates it. */
  upsert<const Input>(
    by: UniqueKey<E>,
    input: Inferring<Input, Partial<Replacement<E, A>>>,
    ...options: Style["create"]
  ): Outcome<Upserted<Updated<E, A, Input>>, Style["isDeferred"]>;
  upsertMany<const Inputs>(
    by: UniqueKey<E>,
    inputs: Inferring<Inputs, readonly Partial<Replacement<E, A>>[]>,
    ...options: Style["create"]
  ): Outcome<
    (Style["isRemote"] extends true ? Updated<E, A, Each<Inputs>> : Upserted<Updated<E, A, Each<Inputs>>>)[],
    Style["isDeferred"]
  >;
  /** Fields that are left out go back to their defaults, except hidden and read-only ones, and the state. */
  replace<const Input>(
    id: IdOf<E>,
    input: Inferring<Input, Replacement<E, A>>,
    options?: Style["replace"],
  ): Outcome<Updated<E, A, Input>, Style["isDeferred"]>;
  /** A JSON Merge Patch: fields that are left out stay, null clears, and objects merge into `jsonb` fields. */
  update<const Input>(
    id: IdOf<E>,
    changes: Inferring<Input, Changes<E, A>>,
    options?: Style["update"],
  ): Outcome<Updated<E, A, Input>, Style["isDeferred"]>;
  /** Takes an action of the lifecycle, and stores its `input` with the new state. */
  act<Name extends ShapeOf<E>["actions"]>(
    id: IdOf<E>,
    action: Name,
    ...options: ActArguments<ShapeOf<E>, Name, Precondition & SharedOptions<Style>>
  ): Outcome<Row<E>, Style["isDeferred"]>;
}

export type TreeMethod = keyof TreeWrites<never, never, never, never>;
