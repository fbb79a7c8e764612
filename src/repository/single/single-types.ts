import type { AnyEntity } from "../../model/declare/declaration.ts";
import type { Row, ShapeOf } from "../../model/declare/entity-types.ts";
import type { ActArguments } from "../../model/declare/options/action-types.ts";
import type { App } from "../types/app-types.ts";
import type { Changes, Inferring, Replacement, Updated } from "../types/input-types.ts";
import type { CountName, FieldName, IncludePath, Selected, SelectionOptions } from "../types/selection-types.ts";
import type { CallStyle, Outcome, Precondition, SharedOptions, Writes } from "../types/write-method-types.ts";

/** `Options` are those that every read takes in this style, such as a client's `signal`. */
export interface SingleGet<E extends AnyEntity, A extends App, Options = unknown> {
  /** The tenant's one entity. With `asOf`, as it stood at that instant. */
  get<
    const I extends IncludePath<E, A> = never,
    const F extends FieldName<E, A, I> = never,
    const C extends CountName<E, A, I> = never,
  >(
    options?: SelectionOptions<E, A, F, I, C> & Options & { readonly asOf?: string | Date },
  ): Promise<Selected<E, A, F, I, C>>;
}

/** The writes of a single kind, which take no id. */
export interface SingleWrites<E extends AnyEntity, A extends App, Style extends CallStyle> {
  /** Fields that are left out go back to their defaults, except hidden and read-only ones, and the state. */
  replace<const Input>(
    input: Inferring<Input, Replacement<E, A>>,
    options?: Style["replace"],
  ): Outcome<Updated<E, A, Input>, Style["isDeferred"]>;
  /** A JSON Merge Patch: fields that are left out stay, null clears, and objects merge into `jsonb` fields. */
  update<const Input>(
    changes: Inferring<Input, Changes<E, A>>,
    options?: Style["update"],
  ): Outcome<Updated<E, A, Input>, Style["isDeferred"]>;
  /** Adds to numbers atomically. A null counts as 0. */
  increment(
    amounts: Parameters<Writes<E, A, never>["increment"]>[1],
    options?: Precondition & SharedOptions<Style>,
  ): Outcome<Row<E>, Style["isDeferred"]>;
  /** Takes an action of the lifecycle, and stores its `input` with the new state. */
  act<Name extends ShapeOf<E>["actions"]>(
    action: Name,
    ...options: ActArguments<ShapeOf<E>, Name, Precondition & SharedOptions<Style>>
  ): Outcome<Row<E>, Style["isDeferred"]>;
}

/** The `history` of these reads without its id, if the kind offers it. */
export type SingleHistory<Reads> = Reads extends { history(id: never, ...options: infer Options): infer Result }
  ? { history(...options: Options): Result }
  : unknown;
