import { is, SQL } from "drizzle-orm";
import * as v from "valibot";
import { CONSTRAINT_OPTION, OVERLAP_OPTION, UNIQUE_OPTION } from "../../rules/conflicts/conflict-schemas.ts";
import { FLAG, FUNCTION, listOf, objectOr, oneOf, oneOrMore, optionsOf, recordOf, TEXT } from "../option-schemas.ts";
import { CACHING } from "./caching.ts";
import { OPERATIONS, PRESETS } from "./operations.ts";

const FIELDS = listOf('["title"]');
const KEY = oneOrMore('Must be a field, or an array of fields, such as "code" or ["parentId", "place"].');
const KEY_EXAMPLES = '["code", ["parentId", "place"]]';

const DERIVATION = optionsOf(
  '{ from: ["name"], value: ({ name }) => name.toLowerCase() }',
  { from: FIELDS, value: FUNCTION },
  { on: oneOf("moment", ["insert", "update", "both"]) },
);

const GUARD = objectOr(v.unknown(), v.function("Must be a where, such as { itemCount: { gte: 1 } }."));
const ACTION = optionsOf(
  '{ from: "draft", to: "placed" }',
  { from: oneOrMore("Must be a state, or an array of states."), to: TEXT },
  { when: GUARD, message: TEXT, input: FIELDS, optionalInput: FIELDS },
);
const STATE = optionsOf('{ editable: ["notes"] }', {}, { editable: FIELDS, freezesDescendants: FLAG, deletable: FLAG });
const LIFECYCLE = optionsOf(
  '{ field: "status", actions: { place: { from: "draft", to: "placed" } } }',
  { field: TEXT, actions: recordOf('{ place: { from: "draft", to: "placed" } }', ACTION) },
  { states: recordOf('{ shipped: { editable: ["notes"] } }', v.optional(STATE)) },
);

const ROLLUP = optionsOf(
  '{ sum: "items.total" }',
  {},
  { count: TEXT, sum: TEXT, min: TEXT, max: TEXT, where: recordOf('{ state: "open" }', v.unknown()) },
);
const SEQUENCE = optionsOf(
  '{ on: "ship" }',
  {},
  {
    on: oneOrMore("Must be an action, or an array of actions."),
    per: TEXT,
    start: v.number("Must be a whole number."),
    year: TEXT,
    yearFrom: TEXT,
    timeZone: TEXT,
  },
);
const COPY = objectOr(
  optionsOf('{ default: "product.price" }', { default: TEXT }),
  v.string('Must be a path, such as "product.sku", or { default: "product.price" }.'),
);

/** The form of what `entity()` takes. The names in it are checked later, against the columns. */
export const ENTITY_OPTIONS = optionsOf(
  '{ prefix: "ord", columns: { name: text() } }',
  { prefix: TEXT, columns: recordOf("{ name: text() }", v.unknown()) },
  {
    parent: v.unknown(),
    plural: TEXT,
    table: TEXT,
    single: FLAG,
    hidden: FIELDS,
    reveal: FIELDS,
    readOnly: FIELDS,
    derive: recordOf("{ slug: { from, value } }", DERIVATION),
    lifecycle: LIFECYCLE,
    operations: objectOr(
      optionsOf('{ except: ["delete"] }', { except: listOf('["delete"]', oneOf("operation", OPERATIONS)) }),
      v.picklist(
        Object.keys(PRESETS),
        ({ received }) => `Must be "readOnly", "appendOnly" or { except: ["delete"] }, and not ${received}.`,
      ),
    ),
    unique: listOf(KEY_EXAMPLES, objectOr(UNIQUE_OPTION, KEY)),
    noOverlap: listOf('[{ per: "roomId", from: "startsAt", to: "endsAt" }]', OVERLAP_OPTION),
    constraints: recordOf('{ rooms_code_key: { message: "…" } }', CONSTRAINT_OPTION),
    ignoreCase: FIELDS,
    indexes: listOf(KEY_EXAMPLES, KEY),
    checks: v.function("Must be a function of the columns, such as ({ stock }) => ({ stock: sql`…` })."),
    search: FIELDS,
    defaultOperators: recordOf('{ name: "startsWith" }', TEXT),
    deletion: oneOf("kind of deletion", ["soft", "hard"]),
    cache: CACHING,
    validate: recordOf("{ email: (base) => v.pipe(base, v.email()) }", FUNCTION),
    manyToMany: recordOf('{ tags: "tagId", products: "parentId" }', TEXT),
    ordered: FLAG,
    rollups: recordOf('{ total: { sum: "items.total" } }', ROLLUP),
    sequences: recordOf("{ number: { start: 1000 } }", SEQUENCE),
    copies: recordOf('{ productSku: "product.sku" }', COPY),
    suggest: recordOf('{ unitPrice: "product.price" }', TEXT),
  },
);

const CONDITION = v.custom((given) => is(given, SQL), "Must be Drizzle's sql`…` template.");
const EXPLAINED = optionsOf('{ condition: sql`…`, message: "…" }', { condition: CONDITION, message: TEXT });

/** What the function `checks` gives. */
export const CHECKS = recordOf("{ stock: sql`…` }", objectOr(EXPLAINED, CONDITION));
