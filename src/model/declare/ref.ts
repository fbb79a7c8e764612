import { type ConvertCustomConfig, customType, type PgCustomColumnBuilder } from "drizzle-orm/pg-core";
import * as v from "valibot";
import type { Inverse } from "../graph/field.ts";
import { invalidQuery, quote } from "../problem.ts";
import { decodeId, encodeId, type Id } from "../storage/id.ts";
import type { AnyEntity } from "./declaration.ts";
import { optionMistake, optionsOf, TEXT } from "./option-schemas.ts";

export type IdColumn<Prefix extends string> = PgCustomColumnBuilder<
  ConvertCustomConfig<"", { data: Id<Prefix>; driverData: string }>
>;

/** Columns among which a tree refers to the kind with this prefix. */
export type TreesOf<Prefix> = Readonly<Record<string, { readonly _: unknown; readonly "~tree"?: Prefix }>>;

const REF_OPTIONS = optionsOf(
  '{ inverse: "reports" }',
  {},
  {
    inverse: v.union([TEXT, v.literal(false)], "Must be a name, or false."),
    tree: v.boolean("Must be true or false."),
  },
);

interface Reference {
  readonly target: () => AnyEntity;
  readonly inverse: Inverse;
  readonly isTree: boolean;
}

const references = new WeakMap<object, Reference>();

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
 * The other entity gets a relation back, named by this one's plural. `inverse` gives it another name, or with `false`
 * none. A reference to its own kind has one only if `inverse` names it. If the name is taken, start-up fails.
 *
 * With `tree`, a reference to its own kind can never form a circle, and filters gain the operators `under` and `over`.
 *
 * @example
 * export const category = entity("category", {
 *   prefix: "cat",
 *   columns: {
 *     productId: ref(product).notNull(),
 *     broaderId: ref((): { prefix: "cat" } => category, { inverse: "narrower", tree: true }),
 *   },
 * });
 */
export function ref<
  Prefix extends string,
  const Name extends string | false = never,
  const IsTree extends boolean = false,
>(
  target: { readonly prefix: Prefix } | (() => { readonly prefix: Prefix }),
  options?: { readonly inverse?: Name; readonly tree?: IsTree },
): IdColumn<Prefix> &
  NoInfer<[Name] extends [never] ? unknown : { _: { inverse: Name } }> &
  NoInfer<[IsTree] extends [true] ? { "~tree": Prefix } : unknown> {
  const mistake = options === undefined ? undefined : optionMistake(REF_OPTIONS, options);
  if (mistake) throw new Error(`ref(): ${mistake}`);
  if (!target)
    throw new Error('ref(): its entity is not declared yet. Pass a function: (): { prefix: "ord" } => order.');
  const inverse = options?.inverse;
  const resolve = typeof target === "function" ? target : () => target;
  const column = idColumn(() => resolve().prefix);
  // The parameter's type is narrow so that an entity can name itself. The model checks that it is an entity.
  references.set(column, {
    target: resolve as () => unknown as () => AnyEntity,
    inverse,
    isTree: options?.tree === true,
  });
  // Only the type checker finds the name in the builder.
  return column as never;
}

export function targetOf(column: object | undefined): (() => AnyEntity) | undefined {
  return column && references.get(column)?.target;
}

export function inverseOf(column: object | undefined): Inverse {
  return column && references.get(column)?.inverse;
}

export function isTreeColumn(column: object | undefined): boolean {
  return column !== undefined && references.get(column)?.isTree === true;
}

export function relationName(reference: string): string {
  return reference.slice(0, -"Id".length);
}
