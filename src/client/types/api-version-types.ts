import type * as v from "valibot";
import type { VersionMapping } from "../../api/api-types.ts";
import type { AnyEntity, Columns, Shape } from "../../model/declare/declaration.ts";
import type { ShapeOf } from "../../model/declare/entity-types.ts";
import type { App, RelationsOf, TypesOf } from "../../repository/types/app-types.ts";
import type { Shallower } from "../../repository/types/query-types.ts";

// What `Versions` does to the model, done to its types. The repository's types then serve the client as they are.

type VersionMappings<A extends App> = Extract<TypesOf<A>["additions"], VersionMapping>;

export type VersionOf<A extends App> = "v1" | VersionMappings<A>["version"];

type Unchanged = VersionMapping<string, string, Record<never, never>, Record<never, never>, never>;
type OrUnchanged<R> = [R] extends [never] ? Unchanged : R;

type Column = Columns[string];

/** A column that holds what a mapping's schema takes. Like JSON, an object must be given under an operator. */
type Mapped<C extends Column, Value> = {
  _: Omit<C["_"], "columnType" | "dataType" | "data" | "$type" | "baseBuilder"> & {
    columnType: "Mapped";
    dataType: [Value] extends [object] ? "json" : "string";
    data: Value;
  };
};

type Renamed<Name, R extends VersionMapping> = Name extends keyof R["renames"] ? R["renames"][Name] & string : Name;

type RenamedInputs<One, R extends VersionMapping> = One extends {
  action: infer Name;
  required: infer Required;
  optional: infer Optional;
}
  ? { action: Name; required: Renamed<Required, R>; optional: Renamed<Optional, R> }
  : never;

/** The paths that a rollup or a copy reads, as far as its type tells. */
type SourcePaths<Rule> =
  | Rule[keyof Rule & ("sum" | "min" | "max" | "copy")]
  | (Rule extends { copy: `${infer Reference}.${string}` } ? `${Reference}Id` : never)
  | (Rule extends { count: infer List extends string; where: infer Where } ? `${List}.${keyof Where & string}` : never);

/** `true` is among the results if any of the paths ends in a hidden field. */
type LeadsToHidden<
  E extends AnyEntity,
  A extends App,
  Path,
  Depth extends number,
> = Path extends `${infer Name}.${infer Rest}`
  ? Extract<RelationsOf<E, A>, { name: Name }> extends { target: infer Target extends AnyEntity }
    ? LeadsToHidden<Target, A, Rest, Depth>
    : never
  : Path extends
        | ShapeOf<E>["hidden"]
        | HiddenByRule<E, A, Shallower[Depth], Extract<ShapeOf<E>["rulePaths"], { concealable: Path }>>
    ? true
    : never;

/** The rollups and copies of hidden fields. Types can't read the formula of a generated column. */
type HiddenByRule<
  E extends AnyEntity,
  A extends App,
  Depth extends number = 3,
  Rule = ShapeOf<E>["rulePaths"],
> = Depth extends 0
  ? never
  : Rule extends { concealable: infer Name }
    ? true extends LeadsToHidden<E, A, SourcePaths<Rule>, Depth>
      ? Name
      : never
    : never;

type ShownColumns<S extends Shape, R extends VersionMapping, Hidden> = {
  [K in keyof S["columns"] as K extends S["hidden"] | Hidden | R["omitted"]
    ? never
    : Renamed<K, R>]: K extends keyof R["schemas"]
    ? Mapped<
        S["columns"][K],
        R["schemas"][K] extends infer Schema extends v.GenericSchema ? v.InferInput<Schema> : never
      >
    : S["columns"][K];
};

interface ShownEntity<
  S extends Shape,
  C extends Columns,
  Unwritable extends PropertyKey,
  Copied extends PropertyKey,
  Numbered extends PropertyKey,
  ActionInputs,
> extends AnyEntity {
  readonly name: S["name"];
  readonly "~shape": {
    name: S["name"];
    plural: S["plural"];
    prefix: S["prefix"];
    parent: S["parent"];
    ancestors: S["ancestors"];
    columns: C;
    hidden: never;
    readOnly: never;
    /** To a client, a read-only field is one more that it can't give. */
    derived: Unwritable;
    copied: Copied;
    numbered: Numbered;
    rulePaths: never;
    actions: S["actions"];
    actionInputs: ActionInputs;
    withheld: S["withheld"];
    single: S extends { single: true } ? true : false;
    holdsMembers: S extends { holdsMembers: true } ? true : false;
    manyToMany: S["manyToMany"];
  };
}

type MappedEntity<S extends Shape, R, Hidden> = R extends VersionMapping
  ? ShownColumns<S, R, Hidden> extends infer C extends Columns
    ? ShownEntity<
        S,
        C,
        Renamed<S["derived" | "readOnly"], R>,
        Renamed<S["copied"], R>,
        Renamed<Exclude<S["numbered"], S["readOnly"]>, R>,
        RenamedInputs<S["actionInputs"], R>
      >
    : never
  : never;

type InVersion<E, A extends App, R> = E extends AnyEntity
  ? MappedEntity<ShapeOf<E>, OrUnchanged<Extract<R, { prefix: ShapeOf<E>["prefix"] }>>, HiddenByRule<E, A>>
  : never;

/** The API as one version shows it over HTTP. */
export type Remote<A extends App, Version> = App<{
  domains: {
    [Domain in keyof TypesOf<A>["domains"]]: readonly InVersion<
      TypesOf<A>["domains"][Domain][number],
      A,
      Extract<VersionMappings<A>, { version: Version }>
    >[];
  };
  operators: TypesOf<A>["operators"];
  additions: TypesOf<A>["additions"];
  remote: true;
}>;
