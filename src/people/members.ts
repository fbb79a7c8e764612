import { text } from "drizzle-orm/pg-core";
import * as v from "valibot";
import type { MemberEntity } from "../api/member-entity.ts";
import { type Columns, declarationError } from "../model/declare/declaration.ts";
import { entity } from "../model/declare/entity.ts";
import type { PluralOf } from "../model/declare/options/plural.ts";
import type { RollupOption } from "../model/rules/rule-options.ts";
import { serveMembers } from "./serve-members.ts";

// This returns Drizzle's inferred builder types, from which the entity's type is made.
const memberColumns = () => ({
  email: text().notNull(),
  name: text(),
  roles: text().array().notNull(),
  state: text({ enum: ["invited", "active"] })
    .notNull()
    .default("invited"),
});

type None = Record<never, never>;
type WithOwn<C> = ReturnType<typeof memberColumns> & C;

/** `entity`, for the columns of a member. */
type Declare<
  Name extends string,
  Prefix extends string,
  C extends Columns,
  Plural extends string,
  Hidden extends keyof C,
  ReadOnly extends keyof C,
  Rollups extends { readonly [K in keyof C]?: RollupOption },
> = typeof entity<Name, Prefix, C, never, Plural, Hidden, ReadOnly, None, never, None, never, "soft", None, Rollups>;

const OPTIONS = [
  ...["prefix", "columns", "plural", "hidden", "readOnly", "rollups"],
  ...["table", "unique", "ignoreCase", "indexes", "checks", "constraints", "search", "defaultOperators", "validate"],
] as const;

type ColumnOptions<C extends Columns> = Pick<
  Parameters<typeof entity<string, string, C>>[1],
  Exclude<(typeof OPTIONS)[number], "prefix" | "columns" | "plural" | "hidden" | "readOnly" | "rollups">
>;

const LONGEST_EMAIL = 254;

export const emailSchema = (): v.GenericSchema<string> =>
  v.pipe(
    v.string("Must be text."),
    v.maxLength(LONGEST_EMAIL, `Must be at most ${LONGEST_EMAIL} characters.`),
    v.rfcEmail("Must be an email address."),
  );

/**
 * Declares the entity of a tenant's people. It has `email`, `name`, `roles` and `state`, beside any columns of your own.
 * List it in a domain, and give it to `createApi` as `members`.
 *
 * @example
 * export const member = members("member", { prefix: "mem", columns: { phone: text() } });
 */
export function members<
  const Name extends string,
  const Prefix extends string,
  C extends Columns = None,
  const Plural extends string = PluralOf<Name>,
  const Hidden extends keyof C = never,
  const ReadOnly extends keyof C = never,
  const Rollups extends { readonly [K in keyof WithOwn<C>]?: RollupOption } = None,
>(
  name: Name,
  options: NoInfer<ColumnOptions<WithOwn<C>>> & {
    readonly prefix: Prefix;
    readonly columns?: C;
    readonly plural?: Plural;
    readonly hidden?: readonly Hidden[];
    readonly readOnly?: readonly ReadOnly[];
    readonly rollups?: Rollups;
  },
): ReturnType<Declare<Name, Prefix, WithOwn<C>, Plural, Hidden, ReadOnly | "state", Rollups>> &
  Pick<MemberEntity, "~serve"> & { readonly "~shape": { holdsMembers: true } } {
  // The one cast from the declaration's precise types, and back to the entity's.
  return declareMembers(name, options as never) as never;
}

type GivenOptions = Partial<Parameters<typeof entity<string, string, Columns, never, string, string, string>>[1]>;

function declareMembers(name: string, given: GivenOptions = {}): Pick<MemberEntity, "~serve"> {
  const builtIn = memberColumns();
  const { columns = {}, unique = [], ignoreCase = [], readOnly = [], hidden = [], validate = {} } = given;
  const unknownOption = Object.keys(given).find((option) => !OPTIONS.some((known) => known === option));
  if (unknownOption)
    throw declarationError(name, `members() has no option "${unknownOption}". It takes ${OPTIONS.join(", ")}.`);
  const taken = [...Object.keys(columns), ...hidden].find((field) => field in builtIn || field === "invitation");
  if (taken) throw declarationError(name, `"${taken}" is built into a member, so you can't declare or hide it.`);
  const options = {
    ...given,
    columns: { ...builtIn, ...columns },
    unique: ["email", ...unique],
    ignoreCase: ["email", ...ignoreCase],
    readOnly: ["state", ...readOnly],
    validate: {
      ...validate,
      email: (base: v.GenericSchema<string>) =>
        v.pipe(validate.email?.(base) ?? base, v.examples(["name@example.com"]), emailSchema()),
    },
  };
  const declared = entity(name, options as never);
  Object.assign(declared["~declaration"], { holdsMembers: true });
  return Object.assign(declared, { "~serve": serveMembers });
}
