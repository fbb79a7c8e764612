import type { AnyEntity } from "../../model/declare/declaration.ts";
import type { ColumnsOf, ShapeOf } from "../../model/declare/entity-types.ts";
import type { Id } from "../../model/storage/id.ts";
import type { App, EntityOf } from "./app-types.ts";

/** The prefixes of those among these entities that form a tree. */
type TreePrefix<E> = E extends AnyEntity
  ? [Extract<ColumnsOf<E>[keyof ColumnsOf<E>], { "~tree": string }>] extends [never]
    ? never
    : ShapeOf<E>["prefix"]
  : never;

/** The operators of a field of `E` that holds the ids of a tree. */
export type TreeComparisons<Value, E extends AnyEntity, A extends App> = [Value] extends [
  Id<TreePrefix<E | EntityOf<A>>>,
]
  ? {
      /** Matches that entity and all beneath it. */
      under?: Value;
      /** Matches that entity and all above it. */
      over?: Value;
    }
  : unknown;
