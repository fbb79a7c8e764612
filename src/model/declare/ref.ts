import { type ConvertCustomConfig, customType, type PgCustomColumnBuilder } from "drizzle-orm/pg-core";
import { invalidQuery, quote } from "../problem.ts";
import { decodeId, encodeId, type Id } from "../storage/id.ts";
import type { AnyEntity } from "./declaration.ts";

export type IdColumn<Prefix extends string> = PgCustomColumnBuilder<
  ConvertCustomConfig<"", { data: Id<Prefix>; driverData: string }>
>;

const targets = new WeakMap<object, () => AnyEntity>();

/** A `bigint` column that Drizzle queries read and write as a short id. */
export function idColumn<Prefix extends string>(prefix: () => Prefix): IdColumn<Prefix> {
  return customType<{ data: Id<Prefix>; driverData: string }>({
    dataType: () => "bigint",
    fromDriver: (key) => encodeId(prefix(), key),
    toDriver: (id) => {
      const key = decodeId(prefix(), id);
      if (key === undefined) throw invalidQuery("", `${quote(id)} is not an id that starts with "${prefix()}_".`);
      return key;
    },
  })();
}

/**
 * A column that points at a live entity of the same tenant. Its name ends in `Id`; the rest names the relation.
 * For an entity that is declared later, or for this one, pass a function that states the prefix.
 *
 * @example
 * export const category = entity("category", {
 *   prefix: "cat",
 *   columns: { productId: ref(product).notNull(), broaderId: ref((): { prefix: "cat" } => category) },
 * });
 */
export function ref<Prefix extends string>(
  target: { readonly prefix: Prefix } | (() => { readonly prefix: Prefix }),
): IdColumn<Prefix> {
  const resolve = typeof target === "function" ? target : () => target;
  const column = idColumn(() => resolve().prefix);
  // The parameter's type is narrow so that an entity can name itself. The model checks that it is an entity.
  targets.set(column, resolve as () => unknown as () => AnyEntity);
  return column;
}

export function targetOf(column: object | undefined): (() => AnyEntity) | undefined {
  return column && targets.get(column);
}

export function relationName(reference: string): string {
  return reference.slice(0, -"Id".length);
}
