import type { AnyEntity } from "../../model/declare/declaration.ts";
import type { Row, ShapeOf } from "../../model/declare/entity-types.ts";
import type { Domains } from "../../model/graph/model.ts";
import type { App, ChildOf, EntityOf, RelationsOf } from "./app-types.ts";
import type { Conditions, FieldPaths, Scalar } from "./query-types.ts";

// A rule or a guard names entities that are declared after it, so only `createApi` can check its paths.

type Descendants<
  E extends AnyEntity,
  A extends App,
  Above extends string = "",
  Child = ChildOf<E, A>,
> = Child extends AnyEntity
  ?
      | {
          count: `${Above}${ShapeOf<Child>["plural"]}`;
          field: `${Above}${ShapeOf<Child>["plural"]}.${keyof Row<Child> & string}`;
        }
      | Descendants<Child, A, `${Above}${ShapeOf<Child>["plural"]}.`>
  : never;

type Referring<R> = R extends { name: infer Name extends string; target: infer From extends AnyEntity }
  ? { count: Name; field: `${Name}.${keyof Row<From> & string}` }
  : never;

type RollupPaths<E extends AnyEntity, A extends App> =
  Descendants<E, A> | Referring<Extract<RelationsOf<E, A>, { type: "referrers" }>>;

type Member<Union, Key extends string> = Union extends Record<Key, infer Value> ? Value : never;

type WrongPath<E extends AnyEntity, A extends App, Rule> = Rule extends { copy: infer Path }
  ? Exclude<Path, FieldPaths<E, A, 1>["path"]>
  : Rule extends { count: infer Path }
    ? Exclude<Path, Member<RollupPaths<E, A>, "count">>
    : Rule extends { sum: infer Path } | { min: infer Path } | { max: infer Path }
      ? Exclude<Path, Member<RollupPaths<E, A>, "field">>
      : never;

type Literal<Path> = Path extends string ? (string extends Path ? never : Path) : never;

/** The names in a `where` that are unknown, or whose conditions don't suit them. `Also` holds further known ones. */
type WrongNames<E extends AnyEntity, A extends App, Given, Also = unknown> = Given extends (...args: never[]) => unknown
  ? never
  : { [Name in keyof Given & string]: WrongMember<E, A, Name, Given[Name], Also> }[keyof Given & string];

type WrongMember<E extends AnyEntity, A extends App, Name, Value, Also> = Name extends "and" | "or"
  ? Value extends readonly (infer Each)[]
    ? WrongNames<E, A, Each, Also>
    : Name
  : Name extends "not"
    ? WrongNames<E, A, Value, Also>
    : Name extends RelationsOf<E, A>["name"]
      ? Extract<RelationsOf<E, A>, { name: Name }> extends { target: infer Target extends AnyEntity; many: infer Many }
        ? WrongNames<Target, A, Value, Many extends true ? { count: number | Scalar<number> } : unknown>
        : never
      : Name extends keyof (Conditions<E, A> & Also)
        ? Value extends (Conditions<E, A> & Also)[Name]
          ? never
          : Name
        : Name;

type GuardMistakes<E extends AnyEntity, A extends App, Guard = ShapeOf<E>["guards"]> = Guard extends {
  action: infer Action extends string;
  when: infer When;
}
  ? `The guard of the action "${Action}" of ${E["name"]} has a wrong condition on "${Literal<WrongNames<E, A, When>>}".`
  : never;

type Mistakes<A extends App, E = EntityOf<A>> = E extends AnyEntity
  ?
      | `A rule of ${E["name"]} names "${Literal<WrongPath<E, A, ShapeOf<E>["rulePaths"]>>}", which leads nowhere.`
      | GuardMistakes<E, A>
  : never;

/** Asks nothing of the options, unless a path is wrong. Then it asks for what can't be given, and says why. */
export type CheckedRules<
  D extends Domains,
  Found = Mistakes<App<{ domains: D; operators: unknown; additions: never }>>,
> = [Found] extends [never] ? unknown : { readonly domains: Found };
