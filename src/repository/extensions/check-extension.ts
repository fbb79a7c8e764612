import * as v from "valibot";
import { ISOLATIONS } from "../../db/session.ts";
import { GUARDING_METHODS, WAYS } from "../../model/bypasses.ts";
import { declarationError } from "../../model/declare/declaration.ts";
import {
  FUNCTION,
  listOf,
  oneOf,
  optionMistake,
  optionsOf,
  recordOf,
  VALIBOT_SCHEMA,
} from "../../model/declare/option-schemas.ts";
import type { Kind } from "../../model/graph/kind.ts";
import { LIST_OPTIONS } from "../../query/options.ts";

const HOOKS = [
  "beforeCreate",
  "afterCreate",
  "beforeUpdate",
  "afterUpdate",
  "beforeDelete",
  "afterDelete",
  "beforeRestore",
  "afterRestore",
  "afterLoad",
] as const;

export type HookName = (typeof HOOKS)[number];

const each = (names: readonly string[], schema: v.GenericSchema): Record<string, v.GenericSchema> =>
  Object.fromEntries(names.map((name) => [name, schema]));

const FINDER = optionsOf("{ params: { name: v.string() }, where: ({ name }) => ({ name }) }", {
  params: recordOf("{ name: v.string() }", VALIBOT_SCHEMA),
  where: FUNCTION,
});

const ALLOWED_WAYS = v.lazy((given) =>
  given === "all" ? v.unknown() : listOf('["purge"], or "all"', oneOf("way", WAYS)),
);

const EXTENSION = optionsOf(
  "{ hooks: { … } }",
  {},
  {
    hooks: optionsOf("{ beforeCreate: (values) => ({ … }) }", {}, each(HOOKS, FUNCTION), "hook"),
    finders: recordOf("{ searchByName: { params, where } }", FINDER),
    // `checkOperations` looks inside these two.
    commands: v.unknown(),
    queries: v.unknown(),
    access: FUNCTION,
    methods: FUNCTION,
    allowBypass: optionsOf('{ delete: ["purge"] }', {}, each(GUARDING_METHODS, ALLOWED_WAYS), "override"),
    isolation: recordOf('{ update: "serializable" }', oneOf("isolation", ISOLATIONS)),
  },
  "part of an extension",
);

/** A finder's route takes a list's parameters too, and its export takes `format`. */
const TAKEN_PARAMETERS: readonly string[] = [...LIST_OPTIONS, "filter", "format"];

/** What is checked beyond the schema. */
interface CheckedParts {
  readonly finders?: Readonly<Record<string, { readonly params: object }>>;
  readonly methods?: unknown;
  readonly allowBypass?: unknown;
  readonly isolation?: unknown;
}

export function checkExtension(kind: Kind, extension: CheckedParts): void {
  const mistake = optionMistake(EXTENSION, extension);
  if (mistake) throw declarationError(kind.name, mistake);
  const { finders = {}, methods, allowBypass, isolation } = extension;
  if (!methods && (allowBypass || isolation))
    throw declarationError(kind.name, "put allowBypass and isolation in the extend() that has the methods they name.");
  for (const [name, { params }] of Object.entries(finders)) {
    if (!/^searchBy[A-Z][a-zA-Z0-9]*$/.test(name)) {
      throw declarationError(kind.name, `the finder "${name}" needs a name like "searchByItems".`);
    }
    const taken = Object.keys(params).find((param) => TAKEN_PARAMETERS.includes(param));
    if (taken)
      throw declarationError(kind.name, `every list or export has a parameter "${taken}". Rename that of "${name}".`);
  }
}
