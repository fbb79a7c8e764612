import type { SQL } from "drizzle-orm";
import type { PgColumn } from "drizzle-orm/pg-core";
import type { Columns, Shape } from "../declaration.ts";
import type { Inputs, Simplify, Writable } from "../entity-types.ts";
import type { Action } from "./lifecycle.ts";

/** A guard may name entities that are declared later, so `createApi` checks the names in it. */
type GuardOption<C extends Columns> =
  | Readonly<Record<string, unknown>>
  | ((columns: { readonly [K in keyof C | "id" | "createdAt" | "updatedAt"]: PgColumn }) => SQL | undefined);

/** What `entity()` takes as `lifecycle.actions`. */
export type ActionOptions<C extends Columns, State extends string> = Readonly<
  Record<string, Action<State, keyof C, GuardOption<C>>>
>;

/** Refuses an unknown option, a message without a guard, and input that is one of the `Unsuited` fields. */
export type CheckedActions<Actions, C extends Columns, Unsuited> = {
  readonly [Name in keyof Actions]: {
    readonly [Option in keyof Actions[Name]]: Option extends "input" | "optionalInput"
      ? readonly Exclude<Writable<C>, Unsuited>[]
      : Option extends Exclude<keyof Action, "when" extends keyof Actions[Name] ? never : "message">
        ? unknown
        : never;
  };
};

type Listed<Options, Key extends string> = Options extends Record<Key, readonly (infer Name)[]> ? Name : never;

export type ActionInputsOf<Actions> = {
  [Name in keyof Actions]: [keyof Actions[Name] & ("input" | "optionalInput")] extends [never]
    ? never
    : { action: Name; required: Listed<Actions[Name], "input">; optional: Listed<Actions[Name], "optionalInput"> };
}[keyof Actions];

export type GuardsOf<Actions> = {
  [Name in keyof Actions]: Actions[Name] extends { when: infer When } ? { action: Name; when: When } : never;
}[keyof Actions];

/** The names of the `"required"` or the `"optional"` input of these actions. */
type InputNames<S extends Shape, Name, Part extends string, One = S["actionInputs"]> = One extends Record<
  "action",
  Name
> &
  Record<Part, infer Names>
  ? Names & keyof Inputs<S["columns"]>
  : never;

type InputOfAction<S extends Shape, Name> = Simplify<
  { [K in InputNames<S, Name, "required">]: NonNullable<Inputs<S["columns"]>[K]> } & {
    [K in InputNames<S, Name, "optional">]?: Inputs<S["columns"]>[K];
  }
>;

/** The last argument of `act`. It is required if the action has required input. */
export type ActArguments<S extends Shape, Name, Options> = [InputNames<S, Name, "required">] extends [never]
  ? [
      options?: Options & {
        readonly input?: [InputNames<S, Name, "optional">] extends [never] ? never : InputOfAction<S, Name>;
      },
    ]
  : [options: Options & { readonly input: InputOfAction<S, Name> }];

/** The input of whichever action is taken, as an override of `act` sees it. */
export type AnyActionInput<S extends Shape> = {
  [K in InputNames<S, unknown, "required"> | InputNames<S, unknown, "optional">]?: Inputs<S["columns"]>[K];
};
