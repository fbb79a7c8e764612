import * as v from "valibot";
import type { Kind } from "../../model/graph/kind.ts";
import { localTimeAt } from "../../model/local-time.ts";
import { invalidQuery, quote } from "../../model/problem.ts";
import { isRecord, JSON_VALUE } from "../../model/values/json.ts";
import { FLAG, option, wholeNumber } from "../../query/options.ts";
import { storedUpsertKey } from "../../repository/access/stored-input.ts";
import { DELIMITERS } from "../../transfer/csv/csv-tables.ts";
import { Headings } from "../../transfer/import/headings.ts";
import { DOUBTS } from "../../transfer/import/import-types.ts";
import type { ReadOptions } from "../../transfer/import/read-file.ts";
import { MOST_COLUMNS } from "../../transfer/import-file.ts";
import { REPEATED_TIMES } from "../../transfer/table/readers/repeated-times.ts";
import {
  asDecision,
  asNames,
  asNumber,
  asText,
  parseParameters,
  type QueryParameter,
  splitNames,
  unlessBlank,
} from "./query-string.ts";

/** The parameters that take one of a few words. */
export const CHOICES = {
  unknownColumns: ["refuse", "skip"],
  delimiter: Object.keys(DELIMITERS),
  decimal: ["point", "comma"],
  dateOrder: ["dmy", "mdy", "ymd"],
  repeatedTime: [...REPEATED_TIMES],
};

const PARAMETERS = {
  ...{ dryRun: asDecision, upsert: splitNames, columns: unlessBlank(JSON_VALUE.fromText), sheet: asText },
  ...{ encoding: asText, firstYear: asNumber, timeZone: asText, accept: asNames },
  ...Object.fromEntries(Object.keys(CHOICES).map((name) => [name, asText])),
};

const COLUMNS = v.custom<Record<string, string | null>>(
  (given) =>
    isRecord(given) &&
    Object.keys(given).length <= MOST_COLUMNS &&
    Object.values(given).every((name) => name === null || typeof name === "string"),
  'Must be JSON from heading to field or to null, such as {"Company Name": "name", "Phone": null}.',
);

const ACCEPT = v.array(v.picklist(DOUBTS, `Must be one or more of: ${DOUBTS.join(", ")}.`));

export interface ImportParameters extends Pick<ReadOptions, "headings" | "dialect" | "encoding" | "sheet"> {
  readonly isDryRun: boolean;
  /** In the stored names. */
  readonly upsert: readonly string[] | undefined;
}

/** `usualZone` is the tenant's, or else the application's. */
export function parseImportParameters(
  kind: Kind,
  query: readonly QueryParameter[],
  usualZone = "UTC",
): ImportParameters {
  const { bracketed = [], plain = [] } = Object.groupBy(query, ([name]) =>
    name.startsWith("columns.") ? "bracketed" : "plain",
  );
  const options = parseParameters(plain, PARAMETERS);
  const choice = (name: keyof typeof CHOICES): string | undefined =>
    option(options, name, v.picklist(CHOICES[name], `Must be one of: ${CHOICES[name].join(", ")}.`));
  const upsert = options.upsert ? storedUpsertKey(kind, options.upsert) : undefined;
  const columns = {
    ...option(options, "columns", COLUMNS),
    ...Object.fromEntries(bracketed.map(([name, [text]]) => [name.slice("columns.".length), text || null])),
  };
  return {
    upsert,
    isDryRun: option(options, "dryRun", FLAG) ?? false,
    headings: new Headings(kind, { columns, skipsUnknown: choice("unknownColumns") === "skip" }),
    encoding: option(options, "encoding", v.string()),
    sheet: option(options, "sheet", v.string()),
    dialect: {
      delimiter: DELIMITERS[choice("delimiter") as keyof typeof DELIMITERS],
      decimal: choice("decimal"),
      dateOrder: choice("dateOrder"),
      repeatedTime: choice("repeatedTime"),
      accept: option(options, "accept", ACCEPT),
      firstYear: option(options, "firstYear", wholeNumber(1000, 9900)),
      timeZone: parseTimeZone(option(options, "timeZone", v.string()) ?? usualZone),
    },
  };
}

function parseTimeZone(name: string): string {
  try {
    // Temporal would also take a date with an offset for a zone, and Intl a name that Temporal lacks.
    if (name !== "UTC") new Intl.DateTimeFormat("en", { timeZone: name });
    localTimeAt("2000-01-01T00:00Z", name);
    return name;
  } catch {
    throw invalidQuery("timeZone", `Unknown time zone ${quote(name)}. Give one such as UTC or Europe/Berlin.`);
  }
}
