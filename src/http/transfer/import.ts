import * as v from "valibot";
import { digest } from "../../model/digest.ts";
import type { Kind } from "../../model/kind.ts";
import { LIMITS } from "../../model/limits.ts";
import { invalidQuery, quote } from "../../model/problem.ts";
import { FLAG, type Options, option, wholeNumber } from "../../query/options.ts";
import { contextFor } from "../../repository/context.ts";
import { isBuiltIn } from "../../repository/repository.ts";
import { storedUpsertKey } from "../../repository/view/input.ts";
import { type Idempotency, transactOnce } from "../../repository/write/idempotency.ts";
import { readBytes } from "../body.ts";
import type { Exchange } from "../exchange.ts";
import { withIdempotency } from "../idempotency.ts";
import { asFlag, asNames, asNumber, asText, readParameters } from "../parameters.ts";
import type { Asked, FileRoute, Reply } from "../routes/route.ts";
import type { Dialect } from "./csv/cells.ts";
import { readCsv } from "./csv/csv.ts";
import { zoneReader } from "./csv/dates.ts";
import { DELIMITERS } from "./csv/header.ts";
import { toUtf8 } from "./encoding.ts";
import { declaredType } from "./formats.ts";
import { load } from "./load.ts";
import { readNdjson } from "./ndjson.ts";
import type { Sheet } from "./sheet.ts";

/** The parameters that take one of a few words. */
export const CHOICES = {
  delimiter: Object.keys(DELIMITERS),
  decimal: ["point", "comma"],
  dateOrder: ["dmy", "mdy", "ymd"],
};

const PARAMETERS = {
  ...{ dryRun: asFlag, upsert: asNames, encoding: asText, firstYear: asNumber, timeZone: asText },
  ...Object.fromEntries(Object.keys(CHOICES).map((name) => [name, asText])),
};

export const IMPORT_ROUTE: FileRoute = {
  method: "POST",
  on: "collection",
  segment: "import",
  uses: "createMany",
  read: ({ kind }, given) => {
    const options = readParameters(given, PARAMETERS);
    return options.upsert ? { ...options, upsert: storedUpsertKey(kind, options.upsert) } : options;
  },
  answer: async (exchange, asked) => {
    const { request, tenancy, session } = exchange;
    const isDryRun = option(asked.options, "dryRun", FLAG);
    tenancy.view.require(asked.kind, "write");
    // A remembered key that has since been revoked must not make the Worker read a file.
    await session.verify();
    const { sheet, encoding, fingerprint } = await readSheet(request, asked.kind, asked.options);
    const run = async (idempotency?: Idempotency): Promise<Reply> => ({
      status: 200,
      body: await transact(exchange, asked, sheet, isDryRun, idempotency),
      headers: { "Import-Encoding": encoding },
    });
    return isDryRun ? run() : withIdempotency(request, fingerprint, run);
  },
};

async function readSheet(
  request: Request,
  kind: Kind,
  options: Options,
): Promise<{ sheet: Sheet; encoding: string; fingerprint: unknown }> {
  const { format, charset } = declaredType(request.headers, ["csv", "ndjson"]);
  const dialect = readDialect(options);
  const sent = await readBytes(request, LIMITS.importBytes);
  const fingerprint = request.headers.has("Idempotency-Key") && [format, charset, await digest(sent)];
  const { bytes, encoding } = toUtf8(sent, option(options, "encoding", v.string()) ?? charset);
  return { sheet: format === "csv" ? readCsv(kind, bytes, dialect) : readNdjson(bytes), encoding, fingerprint };
}

function readDialect(options: Options): Dialect {
  const choice = (name: keyof typeof CHOICES): string | undefined =>
    option(options, name, v.picklist(CHOICES[name], `Must be one of: ${CHOICES[name].join(", ")}.`));
  return {
    delimiter: DELIMITERS[choice("delimiter") as keyof typeof DELIMITERS],
    decimal: choice("decimal"),
    dateOrder: choice("dateOrder"),
    firstYear: option(options, "firstYear", wholeNumber(1000, 9900)),
    timeZone: options.timeZone === undefined ? undefined : readZone(String(options.timeZone)),
  };
}

function readZone(name: string): Dialect["timeZone"] {
  try {
    return zoneReader(name);
  } catch {
    throw invalidQuery("timeZone", `Unknown time zone ${quote(name)}. Give one such as UTC or Europe/Berlin.`);
  }
}

/** A dry run does all that an import does, and is rolled back where the other commits. */
async function transact(
  { tenancy }: Exchange,
  { kind, ancestors, options }: Asked,
  sheet: Sheet,
  isDryRun: boolean | undefined,
  idempotency: Idempotency | undefined,
): Promise<unknown> {
  const rollback = new Error("This was a dry run.");
  const into = { kind, ancestors, upsert: options.upsert as string[] | undefined };
  const isOverridden = !isBuiltIn(contextFor(tenancy, kind.entity), options.upsert ? "upsertMany" : "createMany");
  return transactOnce(tenancy, idempotency, async (session) => {
    // An override must not begin to run for a replay, so the key can't wait for the first statement.
    if (idempotency && isOverridden) await session.write([]);
    const counts = await load({ ...into, tenancy: { ...tenancy, session, outside: tenancy.session } }, sheet);
    if (isDryRun) throw Object.assign(rollback, { cause: counts });
    return counts;
  }).catch((error: unknown) => (error === rollback ? rollback.cause : Promise.reject(error)));
}
