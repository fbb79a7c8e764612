import type { PgColumn } from "drizzle-orm/pg-core";
import type { GenericSchema } from "valibot";
import { buildSchemas, idSchema, rowSchema } from "../input/schemas.ts";
import { lazy } from "../memoize.ts";
import { notFound } from "../problem.ts";
import { checkRuleOptions } from "../rules/check-rule-options.ts";
import { checkConflictOptions } from "../rules/conflicts/check-conflict-options.ts";
import type { ConstraintOption, OverlapOption, UniqueOption } from "../rules/conflicts/conflict-options.ts";
import type { MomentOf, OwnWhere } from "../rules/conflicts/conflict-types.ts";
import type { WithPosition } from "../rules/order/position.ts";
import type { CheckOption, CopyOption, RollupOption, SequenceOption } from "../rules/rule-options.ts";
import { type CheckedSingle, checkSingle } from "../rules/single/check-single.ts";
import { singleIdOf, type WITHHELD_FROM_SINGLE } from "../rules/single/single.ts";
import { columnBuilders, looseColumns } from "../storage/columns.ts";
import { decodeId, encodeId, type Id } from "../storage/id.ts";
import { newId } from "../storage/new-key.ts";
import { buildTable } from "../storage/table.ts";
import type { Schema } from "../values/value-type.ts";
import { buildFields } from "./build-fields.ts";
import { checkColumns, checkDeclaration } from "./check-declaration.ts";
import { checkFieldOptions } from "./check-field-options.ts";
import type { AnyEntity, Columns, Declaration, Shape } from "./declaration.ts";
import type { ChangesOf, InputOf, Row, ShapeOf, TableOf, TypeNameOf, ValueOf, ValuesOf } from "./entity-types.ts";
import type { ActionInputsOf, ActionOptions, CheckedActions, GuardsOf } from "./options/action-types.ts";
import type { Caching } from "./options/caching.ts";
import type { StateRules } from "./options/lifecycle.ts";
import type { OfferedOperations, WithheldBy } from "./options/operations.ts";
import type { PluralOf } from "./options/plural.ts";
import type { TreesOf } from "./ref.ts";
import { type OneOrMore, type Options, withDefaults } from "./with-defaults.ts";

type NotWritableByClients<S extends Shape> = S["hidden"] | S["readOnly"];

/**
 * What `entity()` gives. Its type parameter is inferred, so write `typeof order` for a particular one.
 *
 * @example
 * const describe = (one: Entity<(typeof order | typeof item)["~shape"]>) => `${one.plural} (${one.prefix})`;
 */
export interface Entity<S extends Shape> extends AnyEntity {
  readonly name: S["name"];
  readonly plural: S["plural"];
  readonly prefix: S["prefix"];
  /** A real Drizzle table. Its `id`, `parentId` and references read and write as short ids. */
  readonly table: TableOf<S>;
  /** Valibot schemas. `create` and `update` are of the fields that a client may send. */
  readonly schemas: {
    /** An id of this entity, for the input or the output of an operation. */
    readonly id: GenericSchema<Id<S["prefix"]>>;
    /** The whole entity, for the output of an operation. */
    readonly row: GenericSchema<Row<AnyEntity & { readonly "~shape": S }>>;
    readonly create: Schema<Omit<InputOf<S>, NotWritableByClients<S>>>;
    readonly update: Schema<Omit<ChangesOf<S>, NotWritableByClients<S>>>;
  };
  /** Takes text, such as a path parameter, as an id of this entity. Anything else is a 404. */
  id(text: string): Id<S["prefix"]>;
  /**
   * Makes an id for a create to give, so that other entities can refer to the new one before it is stored.
   *
   * @example
   * const id = order.newId();
   */
  newId(): Id<S["prefix"]>;
  /** For a single kind, the id of its entity. It is the same in every tenant. */
  readonly singleId: S extends { single: true } ? Id<S["prefix"]> : undefined;
  readonly "~shape": S;
}

type Stamp = "createdAt" | "createdBy" | "updatedAt" | "updatedBy";

/** The options that name columns but add nothing to the entity's type. */
interface ColumnOptions<C extends Columns, Rollup> {
  /** Fields, or lists of fields, that are unique among a tenant's live entities, or among those that meet a `where`. */
  readonly unique?: readonly (
    | OneOrMore<keyof C | "parentId">
    | UniqueOption<keyof C | "parentId", OwnWhere<C, Rollup>>
  )[];
  /** Intervals that may not overlap among live entities: `[{ per: "roomId", from: "startsAt", to: "endsAt" }]`. */
  readonly noOverlap?: readonly OverlapOption<keyof C | "parentId", MomentOf<C>, OwnWhere<C, Rollup>>[];
  /** Messages for the constraints that your own migrations add, by their names in Postgres. */
  readonly constraints?: Readonly<Record<string, ConstraintOption<keyof C | "parentId">>>;
  /** Unique text fields in which case doesn't count, for uniqueness and for equality. The spelling is stored as given. */
  readonly ignoreCase?: readonly (keyof C)[];
  /** Fields, or lists of fields, that are filtered or sorted often. */
  readonly indexes?: readonly OneOrMore<keyof C | "parentId" | Stamp>[];
  /** Conditions that the database enforces. One that is named after a field is reported at that field. */
  readonly checks?: (columns: { readonly [K in keyof C]: PgColumn }) => Readonly<Record<string, CheckOption>>;
  /** Text fields that `q` searches, through a trigram index. */
  readonly search?: readonly (keyof C)[];
  /** What a bare value means in a filter, where it isn't `eq`: `{ name: "startsWith" }`. */
  readonly defaultOperators?: { readonly [K in keyof C]?: string };
  /** Keeps what gets, lists, finders and aggregates gave. It overrides `createApi({ cache })`. */
  readonly cache?: Caching;
  /** Refines a field's Valibot schema. It is never given null. */
  readonly validate?: {
    readonly [K in keyof C]?: (base: Schema<ValueOf<C[K]["_"]>>) => Schema<ValueOf<C[K]["_"]>>;
  };
}

type StateOf<C extends Columns, Field extends keyof C> = ValueOf<C[Field]["_"]> & string;

interface DerivationOf<C extends Columns, Name, From> {
  readonly from: From;
  /** On both, unless said otherwise. On update it is computed when a source is written, or always if it has none. */
  readonly on?: "insert" | "update" | "both";
  value(
    sources: Pick<ValuesOf<C>, (From extends readonly (infer Source)[] ? Source : never) & keyof C>,
  ): ValuesOf<C>[Name & keyof C];
}

type DateColumn<C extends Columns> = {
  [K in keyof C]: TypeNameOf<C[K]["_"]> extends "date" | "instant" ? K : never;
}[keyof C];

type OfColumns<Rules, C> = Rules & Record<Exclude<keyof Rules, keyof C>, never>;
type NamesOf<Rules, Form> = { [K in keyof Rules]: Rules[K] extends Form ? K : never }[keyof Rules];
type CopyPath<Option> = Option extends { default: infer Path }
  ? { copy: Path }
  : Option extends string
    ? { copy: Option }
    : never;
type CopyPaths<Copies> = { [K in keyof Copies]: CopyPath<Copies[K]> };
type Named<Rules, Revealed> = { [K in keyof Rules]: Rules[K] & { concealable: Exclude<K, Revealed> } }[keyof Rules];
type DerivedFrom<Sources, Field> = {
  [K in keyof Sources]: Sources[K] extends readonly (infer Source)[]
    ? [Source & Field] extends [never]
      ? never
      : K
    : never;
}[keyof Sources];

/**
 * Declares an entity: its table, keys, row security, validation and types.
 *
 * @example
 * export const item = entity("item", {
 *   prefix: "itm",
 *   parent: order,
 *   columns: { name: text().notNull(), quantity: integer().notNull().default(1), productId: ref(product) },
 *   validate: { quantity: (base) => v.pipe(base, v.minValue(1)) },
 * });
 */
export function entity<
  const Name extends string,
  const Prefix extends string,
  C extends Columns,
  Parent extends AnyEntity = never,
  const Plural extends string = PluralOf<Name>,
  const Hidden extends keyof C = never,
  const ReadOnly extends keyof C = never,
  const Sources extends { readonly [K in keyof C]?: readonly (keyof C)[] } = Record<never, never>,
  const StateField extends keyof C = never,
  const Actions extends ActionOptions<C, StateOf<C, StateField>> = Record<never, never>,
  const Offered extends OfferedOperations = never,
  Deletion extends Declaration["deletion"] = "soft",
  const ManyToMany extends Readonly<Record<string, (keyof C & `${string}Id`) | "parentId">> = Record<never, never>,
  const Rollups extends { readonly [K in keyof C]?: RollupOption } = Record<never, never>,
  const Copies extends { readonly [K in keyof C]?: CopyOption } = Record<never, never>,
  Numbered extends keyof C = never,
  const Year extends keyof C = never,
  const Revealed extends keyof C = never,
  const Dated extends DateColumn<C> = never,
  const Single extends boolean = false,
  const Ordered extends boolean = false,
>(
  name: Name,
  options: ColumnOptions<NoInfer<C>, keyof NoInfer<Rollups>> & {
    /** Starts every id. It can never change. */
    readonly prefix: Prefix;
    readonly columns: C & TreesOf<NoInfer<Prefix>>;
    /** Makes this a child: it lives and dies with its parent, in the parent's entity group. */
    readonly parent?: Parent;
    /** Each tenant has exactly one, from its start. Every column needs a `.default()`, or must be nullable. */
    readonly single?: Single & NoInfer<Single extends true ? CheckedSingle<C, Parent, Numbered | Year> : unknown>;
    /** For a plural that isn't made with -s, -es or -ies. */
    readonly plural?: Plural;
    /** The table's name: the plural in snake_case unless given. */
    readonly table?: string;
    /** Fields that HTTP clients can't read, write or query. Your own code can, by naming them. */
    readonly hidden?: readonly Hidden[];
    /** Computed fields to show, although they come from a hidden field or from entities that the caller can't read. */
    readonly reveal?: readonly Revealed[];
    /** Fields that HTTP clients can read, and only your own code can write. */
    readonly readOnly?: readonly ReadOnly[];
    /** Fields that are computed from others on every write path, at no extra round trip. */
    readonly derive?: { readonly [K in keyof Sources]: DerivationOf<C, K, Sources[K]> };
    /** The entity starts in the field's default, and changes state only by these actions. */
    readonly lifecycle?: {
      readonly field: StateField;
      readonly actions: Actions &
        NoInfer<ActionOptions<C, StateOf<C, StateField>>> &
        NoInfer<
          CheckedActions<
            Actions,
            C,
            StateField | Hidden | keyof Sources | keyof Rollups | Numbered | Year | NamesOf<Copies, string>
          >
        >;
      readonly states?: NoInfer<{ readonly [State in StateOf<C, StateField>]?: StateRules<keyof C> }>;
    };
    /** What is left out is 405 over HTTP, and absent from the repository's type. */
    readonly operations?: Offered;
    /** With `"hard"`, a delete erases the entity, its descendants and their history. */
    readonly deletion?: Deletion;
    /** Makes this the link of two kinds: `{ tags: "tagId", products: "parentId" }`. Each name leads through its field. */
    readonly manyToMany?: ManyToMany;
    /** Keeps each parent's children or links in an order, and gives them the field `position`, counted from 1. */
    readonly ordered?: Ordered &
      NoInfer<[Parent] extends [never] ? false : "position" extends keyof C ? false : unknown>;
    /** Stored totals over live descendants, or over the entities that refer to this one: `{ total: { sum: "items.total" } }`. */
    readonly rollups?: OfColumns<Rollups, C>;
    /** Fields that are numbered 1, 2, 3 with no gaps: `{ invoiceNumber: { on: "ship" } }`. */
    readonly sequences?: { readonly [K in Numbered]: SequenceOption<keyof NoInfer<Actions>, Year, Dated> } & {
      // A mapped type gives its keys to be inferred, and not its values.
      readonly [name: string]: SequenceOption<keyof NoInfer<Actions>, Year, Dated>;
    };
    /** Fields that are taken from a referenced entity when the reference is set: `{ productSku: "product.sku" }`. */
    readonly copies?: OfColumns<Copies, C>;
    /** Values that a form fills in when a reference is picked, and that no write takes by itself: `{ unitPrice: "product.price" }`. */
    readonly suggest?: NoInfer<{ readonly [K in keyof C]?: `${string}.${string}` }>;
  },
): Entity<{
  name: Name;
  plural: NoInfer<Plural>;
  prefix: Prefix;
  parent: ShapeOf<NoInfer<Parent>>["prefix"];
  ancestors: ShapeOf<NoInfer<Parent>>["prefix" | "ancestors"];
  columns: WithPosition<C, NoInfer<Ordered>>;
  hidden: NoInfer<
    Hidden | Exclude<DerivedFrom<Sources, Hidden> | ([Dated & Hidden] extends [never] ? never : Year), Revealed>
  >;
  readOnly: NoInfer<ReadOnly>;
  derived:
    | keyof NoInfer<Sources>
    | keyof NoInfer<Rollups>
    | NoInfer<Numbered>
    | NoInfer<Year>
    | NamesOf<NoInfer<Copies>, string>;
  numbered: NoInfer<Numbered | Year>;
  copied: NamesOf<NoInfer<Copies>, object>;
  rulePaths: Named<NoInfer<Rollups>, NoInfer<Revealed>> | Named<CopyPaths<NoInfer<Copies>>, NoInfer<Revealed>>;
  actions: keyof NoInfer<Actions> & string;
  actionInputs: ActionInputsOf<NoInfer<Actions>>;
  guards: GuardsOf<NoInfer<Actions>>;
  manyToMany: NoInfer<ManyToMany>;
  single: NoInfer<Single>;
  withheld:
    | (NoInfer<Single> extends true ? (typeof WITHHELD_FROM_SINGLE)[number] : never)
    | WithheldBy<NoInfer<Offered>>
    | ([NoInfer<Deletion>, NoInfer<Parent>] extends ["hard", never] ? "restore" : never);
}> {
  // The one cast from the declaration's precise types, and back to the entity's.
  return buildEntity(withDefaults(name, options as unknown as Options)) as never;
}

function buildEntity(
  declaration: Declaration,
): Omit<AnyEntity, "~shape"> & { schemas: object; id(text: string): Id; newId(): Id; singleId: Id | undefined } {
  checkDeclaration(declaration);
  const { name, plural, prefix } = declaration;
  const builders = columnBuilders(declaration);
  const columns = looseColumns(builders);
  checkColumns(declaration, columns);
  const table = lazy(() => buildTable(declaration, builders));
  const fields = buildFields(declaration, columns, table);
  checkFieldOptions(declaration, fields);
  checkConflictOptions(declaration, fields);
  checkRuleOptions(declaration, fields, table);
  checkSingle(declaration, fields);
  const schemas = lazy(() => ({ ...buildSchemas(fields), id: idSchema(declaration), row: rowSchema(declaration) }));
  return {
    name,
    plural,
    prefix,
    get table() {
      return table();
    },
    get schemas() {
      return schemas();
    },
    id: (text) => {
      const key = decodeId(prefix, text);
      if (key === undefined) throw notFound(name, text);
      return encodeId(prefix, key);
    },
    newId: () => newId(prefix),
    singleId: singleIdOf(declaration),
    "~declaration": declaration,
    "~fields": fields,
  };
}
