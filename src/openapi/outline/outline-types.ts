import type { Way } from "../../model/bypasses.ts";
import type { Method } from "../../model/declare/options/operations.ts";
import type { TypeName } from "../../model/values/value-type.ts";

/** The document's `x-kindred`: the model as one version shows it to one caller, for tools that build on any model. */
export interface Outline {
  readonly version: string;
  readonly versions: readonly string[];
  /** `/api/{version}`. It follows the server's URL, and each kind's `path` follows it. */
  readonly base: string;
  /** Whether imports and exports take xlsx. */
  readonly workbooks: boolean;
  /** The operators that filter a field, by its type. */
  readonly operators: Readonly<Partial<Record<TypeName, readonly string[]>>>;
  /** The fields that every kind has after its own: `version`, `createdAt` and their like. */
  readonly stamps: readonly FieldOutline[];
  readonly domains: readonly DomainOutline[];
  readonly kinds: readonly KindOutline[];
}

export interface DomainOutline {
  readonly name: string;
  /** The commands and queries of the domain itself. */
  readonly operations: readonly OperationOutline[];
}

/** One of the application's commands or queries. */
export interface OperationOutline {
  readonly name: string;
  readonly on: "entity" | "collection" | "domain";
  /** True for a command, which is a POST with a body. A query is a GET with parameters. */
  readonly writes: boolean;
  readonly description?: string | undefined;
  /** The JSON Schema of an object. The schema of an id names its kind in `x-kind`. */
  readonly input: Readonly<Record<string, unknown>>;
}

/** Kinds name each other by `id`. */
export interface KindOutline {
  /** `sales.order`: also the name of its schema. */
  readonly id: string;
  readonly domain: string;
  readonly name: string;
  readonly plural: string;
  readonly prefix: string;
  /** The flat collection: `/sales/orders`. For a single kind, its entity: `/venue/setting`. */
  readonly path: string;
  /** Set for a single kind: the id of its entity. */
  readonly singleId?: string | undefined;
  /** Null for a root, and where the caller has no right to the parent's kind. */
  readonly parent: string | null;
  readonly children: readonly string[];
  readonly relations: readonly RelationOutline[];
  /** Without the stamps. */
  readonly fields: readonly FieldOutline[];
  /** The fields of each unique key. */
  readonly unique: readonly (readonly string[])[];
  /** Whether it takes `q`. */
  readonly searchable: boolean;
  /** The fields that make up an entity's title, the `keys` that it is known by, and those `searched` for words. */
  readonly naming: Readonly<Record<"texts" | "references" | "keys" | "searched", readonly string[]>> & {
    readonly code: string | null;
  };
  readonly deletion: "soft" | "hard";
  readonly lifecycle: LifecycleOutline | null;
  readonly finders: readonly FinderOutline[];
  /** The repository methods whose routes the caller may use. */
  readonly methods: readonly Method[];
  readonly operations: readonly OperationOutline[];
  /** The ways that clients may not take, each with the overridden method that it would bypass. */
  readonly withheld: Readonly<Partial<Record<Way, Method>>>;
}

export interface RelationOutline {
  readonly name: string;
  readonly type: "parent" | "reference" | "children" | "referrers" | "manyToMany";
  readonly target: string;
  /** The field that joins the two. To one entity it is this kind's. To many it is the target's, or the link's. */
  readonly field: string;
  /** The target's fields that can stand for its id in a file: `code` for the column `customer.code`. */
  readonly lookUps?: readonly string[] | undefined;
  /** For many to many: the link's kind. */
  readonly link?: string | undefined;
  /** For children and many to many: the changes that the caller may make to the list in this kind's body. */
  readonly changes?: readonly ("create" | "update" | "delete")[] | undefined;
}

export interface TypeOutline {
  readonly type: TypeName;
  readonly options?: readonly string[] | undefined;
  readonly precision?: number | undefined;
  readonly scale?: number | undefined;
  /** Of an array. */
  readonly element?: TypeOutline | undefined;
}

/** A flag that is false is left out. */
export interface FieldOutline extends TypeOutline {
  readonly name: string;
  /** `input` is the caller's to give. `derived` and `generated` are computed. */
  readonly origin: "key" | "stamp" | "generated" | "derived" | "input";
  /** The declared rule that gives its value. An `input` with one is a default that is copied. */
  readonly rule?: "rollup" | "sequence" | "copy" | "order" | undefined;
  /** Of a copy whose source the caller may read: this kind's reference, and the field that is taken from its target. */
  readonly copyOf?: { readonly reference: string; readonly field: string } | undefined;
  /** The same for a value that a form fills in, and that a write doesn't take by itself. */
  readonly suggestion?: FieldOutline["copyOf"];
  readonly nullable?: boolean | undefined;
  readonly required?: boolean | undefined;
  /** True for all but the inputs that a client may write. */
  readonly readOnly?: boolean | undefined;
  readonly hasDefault?: boolean | undefined;
  /** Where it is a constant. */
  readonly default?: unknown;
  /** The kind that a reference, or `parentId`, points at. */
  readonly target?: string | undefined;
  /** Set for a name, or a part of a person's. */
  readonly partOfName?: true | undefined;
  readonly searchable?: boolean | undefined;
  /** By itself. */
  readonly unique?: boolean | undefined;
  /** Where they are not those of its type. */
  readonly operators?: readonly string[] | undefined;
  /** The JSON Schema of a value that is sent, with the declaration's validation. */
  readonly schema: Readonly<Record<string, unknown>>;
}

export interface LifecycleOutline {
  readonly field: string;
  readonly actions: Readonly<Record<string, ActionOutline>>;
  readonly states: Readonly<Record<string, StateOutline>>;
}

export interface ActionOutline {
  readonly from: readonly string[];
  readonly to: string;
  /** The fields that it takes. They may be read-only otherwise. */
  readonly input: readonly string[];
  readonly requiredInput: readonly string[];
  /** Set if it has a guard. An entity's `actions` says whether the guard lets it pass. */
  readonly guarded?: true | undefined;
}

export interface StateOutline {
  /** Null where every field is. */
  readonly editable: readonly string[] | null;
  readonly freezesDescendants: boolean;
  readonly deletable: boolean;
}

export interface FinderOutline {
  readonly name: string;
  readonly params: readonly (TypeOutline & Pick<FieldOutline, "name" | "required" | "schema">)[];
}
