import * as v from "valibot";
import { ISOLATIONS } from "../../db/session.ts";
import { declarationError, isEntity } from "../../model/declare/declaration.ts";
import {
  FUNCTION,
  oneOf,
  optionMistake,
  optionsOf,
  recordOf,
  TEXT,
  VALIBOT_SCHEMA,
} from "../../model/declare/option-schemas.ts";
import { ABILITIES, METHODS } from "../../model/declare/options/operations.ts";
import { descendantsOf, type Kind } from "../../model/graph/kind.ts";
import type { Model } from "../../model/graph/model.ts";
import { LEVELS } from "../../model/graph/scopes.ts";
import { unknownNameMessage } from "../../model/unknown-name.ts";
import { isRecord } from "../../model/values/json.ts";

const isReturnable = (given: unknown): boolean => isEntity(given) || v.is(VALIBOT_SCHEMA, given);

const RETURNS = v.custom(
  (given) => isReturnable(given) || (isRecord(given) && Object.values(given).every(isReturnable)),
  "Must be an entity, a Valibot schema, or an object of those. For a list, write v.array(order.schemas.row).",
);

const INPUT = v.pipe(
  v.custom((given) => !v.is(VALIBOT_SCHEMA, given), "Give the members themselves, as in { name: v.string() }."),
  recordOf("{ name: v.string() }", VALIBOT_SCHEMA),
);

function schemaOf(isOfKind: boolean): v.GenericSchema {
  const shared = { description: TEXT, input: INPUT, ...(isOfKind && { on: oneOf("place", ["entity", "collection"]) }) };
  const status = v.picklist([200, 201], "Must be 200, or 201 for a command that creates what it returns.");
  const command = { ...shared, returns: RETURNS, status, isolation: oneOf("isolation", ISOLATIONS) };
  const groups = {
    commands: recordOf("{ duplicate: { run } }", optionsOf("{ run: ({ store }) => … }", { run: FUNCTION }, command)),
    queries: recordOf(
      "{ ranking: { returns, run } }",
      optionsOf("{ returns: v.number(), run: ({ store }) => … }", { returns: RETURNS, run: FUNCTION }, shared),
    ),
  };
  return optionsOf("{ commands: { … } }", {}, groups, "part of a domain's extension");
}

/** The words that end the paths of generated routes, or that roles, scopes and the client use. */
const TAKEN_NAMES: readonly string[] = [
  ...[...ABILITIES, ...METHODS, ...LEVELS],
  ...["new", "search", "import", "export", "under", "related", "newId", "commands", "queries", "then", "toJSON"],
];

/** `place` is a kind, or the name of a domain. */
export function checkOperations(
  model: Model,
  place: Kind | string,
  declared: { readonly commands?: object | undefined; readonly queries?: object | undefined },
  earlier: readonly { readonly name: string }[],
): void {
  const isDomain = typeof place === "string";
  const refuse = (mistake: string): never => {
    throw isDomain ? new Error(`Domain "${place}": ${mistake}`) : declarationError(place.name, mistake);
  };
  const domains = new Set(model.kinds.map(({ domain }) => domain));
  if (isDomain && !domains.has(place)) throw new Error(unknownNameMessage("domain", place, domains));
  const { commands, queries } = declared;
  if (!isDomain && !commands && !queries) return;
  const mistake = optionMistake(schemaOf(!isDomain), isDomain ? declared : { commands, queries });
  if (mistake) refuse(mistake);

  const taken = new Set([...TAKEN_NAMES, ...wordsBelow(model, place), ...earlier.map(({ name }) => name)]);
  for (const [name, { status, returns, on }] of [commands, queries].flatMap((group) => Object.entries(group ?? {}))) {
    if (!/^[a-z][a-zA-Z0-9]*$/.test(name) || name.startsWith("searchBy"))
      refuse(`the operation "${name}" needs a name like "closeDay", which doesn't start with "searchBy".`);
    if (taken.has(name)) refuse(`"${name}" already names a route or a permission. Rename the operation.`);
    if (status && !returns) refuse(`"${name}" returns nothing, so it answers 204. Remove its status, or add returns.`);
    if (on === "collection" && !isDomain && place.single)
      refuse(`it is single, so it has no collection for "${name}" to be on. Remove the operation's "on".`);
    taken.add(name);
  }
}

/** The words that may follow the place in a path. */
function wordsBelow({ kinds }: Model, place: Kind | string): string[] {
  const wordsOf = (kind: Kind): string[] => [kind.name, kind.plural];
  if (typeof place === "string") return kinds.filter(({ domain }) => domain === place).flatMap(wordsOf);
  return [
    ...descendantsOf(place).flatMap(wordsOf),
    ...place.relations.keys(),
    ...Object.keys(place.lifecycle?.actions ?? {}),
  ];
}
