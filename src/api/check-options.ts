import * as v from "valibot";
import {
  FLAG,
  FUNCTION,
  listOf,
  oneOf,
  optionMistake,
  optionsOf,
  recordOf,
  TEXT,
  VALIBOT_SCHEMA,
} from "../model/declare/option-schemas.ts";
import { CACHING } from "../model/declare/options/caching.ts";
import { TYPE_NAMES } from "../model/values/value-type.ts";

const DAYS = "Must be a number of days, 0 or more.";
const MILLISECONDS = "Must be a whole number from 1 to 600000.";

const OPERATOR = optionsOf("what operator() gives", {
  types: listOf('["text"]', oneOf("type", TYPE_NAMES)),
  operand: VALIBOT_SCHEMA,
  sql: FUNCTION,
});

const API_OPTIONS = optionsOf(
  "{ domains: { sales: [order, item] } }",
  { domains: recordOf("{ sales: [order, item] }", listOf("[order, item]", v.unknown())) },
  {
    operators: recordOf("{ longerThan }", OPERATOR),
    defaultOperators: optionsOf(
      '{ text: "startsWith" }',
      {},
      Object.fromEntries(TYPE_NAMES.map((name) => [name, TEXT])),
      "type",
    ),
    cache: CACHING,
    retention: optionsOf(
      "{ deletedDays: 30 }",
      {},
      { deletedDays: v.pipe(v.number(DAYS), v.finite(DAYS), v.minValue(0, DAYS)) },
    ),
    timeZone: TEXT,
    statementTimeoutMs: v.pipe(
      v.number(MILLISECONDS),
      v.integer(MILLISECONDS),
      v.minValue(1, MILLISECONDS),
      v.maxValue(600_000, MILLISECONDS),
    ),
    databases: optionsOf("{ of: (tenantId, env) => url, all: (env) => urls }", { of: FUNCTION, all: FUNCTION }),
    openapi: optionsOf('{ title: "Shop" }', {}, { title: TEXT, description: TEXT, public: FLAG }),
    jwt: optionsOf("{ identify: (claims) => ({ … }) }", { identify: FUNCTION }, { skipAudienceCheck: FLAG }),
    ownersManageKeys: FLAG,
    members: v.unknown(),
    signUp: FLAG,
    shares: recordOf('{ "sales.orders": "orderViewer" }', TEXT),
    mail: FUNCTION,
    xlsx: v.custom(
      (given) => typeof given === "object" && given !== null && "~read" in given,
      'Must be the `xlsx` that "kindred-api/xlsx" exports.',
    ),
  },
);

/** Throws for an option of `createApi` that is unknown or has the wrong form. */
export function checkApiOptions(options: unknown): void {
  const mistake = optionMistake(API_OPTIONS, options);
  if (mistake) throw new Error(`createApi(): ${mistake}`);
}
