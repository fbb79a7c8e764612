import type { Way } from "../../model/bypasses.ts";
import type { Method } from "../../model/declare/options/operations.ts";
import type { TypeName } from "../../model/values/value-type.ts";

/** The document's `x-kindred`: the model as one version shows it, for tools that build on any model. */
export interface Outline {
  readonly version: string;
  readonly versions: readonly string[];
  /** `/api/{version}`. It follows the server's URL, and each kind's `path` follows it. */
  readonly base: string;
  readonly kinds: readonly KindOutline[];
}

/** Kinds name each other by `id`. */
export interface KindOutline {
  /** `sales.order`: also the name of its schema. */
  readonly id: string;
  readonly domain: string;
  readonly name: string;
  readonly plural: string;
  readonly prefix: string;
  /** The flat collection: `/sales/orders`. */
  readonly path: string;
  readonly parent: string | null;
  readonly children: readonly string[];
  readonly relations: readonly RelationOutline[];
  readonly fields: readonly FieldOutline[];
  /** The fields of each unique key. */
  readonly unique: readonly (readonly string[])[];
  /** Whether it takes `q`. */
  readonly searchable: boolean;
  readonly deletion: "soft" | "hard";
  readonly lifecycle: LifecycleOutline | null;
  readonly finders: readonly FinderOutline[];
  /** The repository methods that it offers. */
  readonly operations: readonly Method[];
  /** The ways that clients may not take, each with the overridden method that it would bypass. */
  readonly withheld: Readonly<Partial<Record<Way, Method>>>;
}

export interface RelationOutline {
  readonly name: string;
  readonly type: "parent" | "reference" | "children" | "referrers" | "manyToMany";
  readonly target: string;
  /** The field that joins the two. To one entity it is this kind's. To many it is the target's, or the link's. */
  readonly field: string;
  /** For many to many: the link's kind. */
  readonly link?: string | undefined;
}

export interface TypeOutline {
  readonly type: TypeName;
  readonly options?: readonly string[] | undefined;
  readonly precision?: number | undefined;
  readonly scale?: number | undefined;
  /** Of an array. */
  readonly element?: TypeOutline | undefined;
}

export interface FieldOutline extends TypeOutline {
  readonly name: string;
  /** `input` is the caller's to give. `derived` and `generated` are computed. */
  readonly origin: "key" | "stamp" | "generated" | "derived" | "input";
  /** The declared rule that gives its value. An `input` with one is a default that is copied. */
  readonly rule?: "rollup" | "sequence" | "copy" | undefined;
  readonly nullable: boolean;
  readonly required: boolean;
  /** True for all but the inputs that a client may write. */
  readonly readOnly: boolean;
  readonly hasDefault: boolean;
  /** Where it is a constant. */
  readonly default?: unknown;
  /** The kind that a reference, or `parentId`, points at. */
  readonly target?: string | undefined;
  readonly searchable: boolean;
  /** By itself. */
  readonly unique: boolean;
  readonly operators: readonly string[];
  /** The JSON Schema of a value that is sent, with the declaration's validation. */
  readonly schema: Readonly<Record<string, unknown>>;
}

export interface LifecycleOutline {
  readonly field: string;
  readonly actions: Readonly<Record<string, { readonly from: readonly string[]; readonly to: string }>>;
  readonly states: Readonly<Record<string, StateOutline>>;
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
