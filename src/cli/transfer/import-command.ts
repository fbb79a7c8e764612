import { statSync } from "node:fs";
import { createInterface } from "node:readline/promises";
import { defineCommand } from "citty";
import { findExistingId } from "../../client/files.ts";
import type { ClientResponse } from "../../client/transport/send.ts";
import { LIMITS } from "../../model/limits.ts";
import { MEDIA_TYPES } from "../../transfer/formats.ts";
import type { ImportResult } from "../../transfer/import/import-types.ts";
import { COLLECTION_ARGUMENTS, formatOf, pathOf, tenantClient } from "./collection.ts";
import { upload } from "./files.ts";
import { IMPORT_OPTIONS, parameterOf } from "./import-options.ts";
import { acceptedWith, describeError, describeRefusal, printable, printResult, type Refusal } from "./import-output.ts";

type Query = Readonly<Record<string, string>>;

export const importCommand = defineCommand({
  meta: {
    name: "import",
    description: "Import a CSV, xlsx or JSON file, gzipped or not, all or nothing, with the key in KINDRED_API_KEY",
  },
  args: { ...COLLECTION_ARGUMENTS, ...IMPORT_OPTIONS },
  run: async ({ args }) => {
    const { file } = args;
    if ((statSync(file, { throwIfNoEntry: false })?.size ?? 0) > LIMITS.importBytes)
      throw new Error(`A file may be at most ${LIMITS.importBytes / 2 ** 20} MiB. Divide ${file}.`);
    const [client, path] = [tenantClient(args.url), `${pathOf(args)}/import`];
    const headers = { "content-type": MEDIA_TYPES[formatOf(file)] };

    // A refused import stores nothing, so it can be sent again with what it lacked.
    const send = (parameters: Query): Promise<ClientResponse> =>
      upload(client, `${path}?${new URLSearchParams(parameters)}`, file, headers).catch(async (error: Error) => {
        const refusal = (error.cause ?? {}) as Refusal;
        const added = chooseUpdating(refusal, parameters) ?? (await confirmDoubts(file, refusal, parameters));
        if (added) return send({ ...parameters, ...added });
        throw refusal.errors?.[0]?.line === undefined
          ? error
          : new Error(describeRefusal(file, refusal, parameters.accept));
      });

    const given = Object.keys(IMPORT_OPTIONS).filter((name) => args[name] !== undefined);
    const response = await send(Object.fromEntries(given.map((name) => [parameterOf(name), String(args[name])])));
    const encoding = response.headers.get("Import-Encoding");
    if (encoding && !args.encoding && (encoding !== "utf-8" || args["dry-run"]))
      console.error(`The file was read as ${encoding}. --encoding names another.`);
    printResult(file, response.body as ImportResult);
  },
});

function chooseUpdating({ errors = [] }: Refusal, parameters: Query): Query | undefined {
  const existing = findExistingId(errors);
  if (!existing || "upsert" in parameters) return undefined;
  const skip = printable(
    JSON.stringify({ ...JSON.parse(parameters.columns || "{}"), [existing.column ?? "id"]: null }),
  );
  console.error(`The file has the ids of existing entities, so it updates them. For copies, use --columns '${skip}'.`);
  return { upsert: "id" };
}

/** Asks on a terminal, and only if nothing else is wrong with the file. */
async function confirmDoubts(file: string, refusal: Refusal, parameters: Query): Promise<Query | undefined> {
  const { code, errors = [] } = refusal;
  if (code !== "needs_confirmation" || !process.stdin.isTTY || !process.stderr.isTTY) return undefined;
  for (const doubts of Map.groupBy(errors, ({ accept }) => accept).values()) {
    for (const doubt of doubts) console.error(describeError(file, doubt));
    if (!(await confirm("Take the file as it is?"))) throw new Error("Nothing was imported.");
  }
  return { accept: acceptedWith(parameters.accept, errors) };
}

/** Ctrl+C and Ctrl+D mean no. */
async function confirm(question: string): Promise<boolean> {
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const answer = await terminal.question(`${question} [y/N] `).catch(() => "");
  terminal.close();
  return /^y(es)?$/i.test(answer.trim());
}
