import type { Session } from "../../db/session.ts";
import { type AuthenticatedRequest, usualTimeZone } from "../../http/request/authenticated-request.ts";
import { readUpload } from "../../http/request/file-body.ts";
import { withIdempotency } from "../../http/request/idempotency-key.ts";
import { type ImportParameters, parseImportParameters } from "../../http/request/import-parameters.ts";
import { gatherParameters } from "../../http/request/query-string.ts";
import { fileRoute } from "../../http/routes/define-route.ts";
import { CREDENTIAL } from "../../http/routes/permission.ts";
import type { ParsedRequest, Route, RouteResponse } from "../../http/routes/route.ts";
import { offers } from "../../model/declare/options/operations.ts";
import { digest } from "../../model/digest.ts";
import { refuseBypass } from "../../repository/access/view.ts";
import { contextFor } from "../../repository/context.ts";
import { methodNotOffered } from "../../repository/methods.ts";
import { isBuiltIn } from "../../repository/repository.ts";
import { type Idempotency, inIdempotentTransaction } from "../../repository/write/idempotency.ts";
import { problemOfCommit } from "../../repository/write/transaction.ts";
import { importRows } from "../../transfer/import/import-rows.ts";
import { readFile } from "../../transfer/import/read-file.ts";
import type { ImportFile } from "../../transfer/import-file.ts";
import { describeImport } from "./import-description.ts";

export const IMPORT_ROUTE: Route = fileRoute({
  name: "import",
  method: "POST",
  on: "collection",
  path: "import",
  uses: "createMany",
  needs: CREDENTIAL,
  hasBody: "file",
  takesIdempotencyKey: true,
  // A form may bring more parameters, so this only refuses bad ones before the file is read.
  parse: ({ kind }, query) => ({ ...parseImportParameters(kind, query) }),
  describe: describeImport,
  handle: async (incoming, parsed) => {
    const { view } = incoming.callerContext;
    if (!view.allows(parsed.kind, "update")) view.require(parsed.kind, "create");
    const { file, parameters, fingerprint } = await readImport(incoming, parsed);
    const run = async (idempotency?: Idempotency): Promise<RouteResponse> => ({
      status: 200,
      body: await importInTransaction(incoming, parsed, file, parameters, idempotency),
      headers: { "Import-Encoding": file.encoding },
    });
    return parameters.isDryRun ? run() : withIdempotency(incoming.request, fingerprint, run);
  },
});

async function readImport(
  incoming: AuthenticatedRequest,
  { kind }: ParsedRequest,
): Promise<{ file: ImportFile & { encoding: string }; parameters: ImportParameters; fingerprint: unknown }> {
  const { request, runtime } = incoming;
  // This asks the database first, so a remembered key that has since been revoked can't make the Worker read a file.
  const zone = await usualTimeZone(incoming);
  const { bytes, format, charset, fields } = await readUpload(request);
  const query = gatherParameters([...new URL(request.url).searchParams, ...fields]);
  const parameters = parseImportParameters(kind, query, zone);
  const fingerprint = request.headers.has("Idempotency-Key") && [format, charset, await digest(bytes), ...fields];
  const options = { ...parameters, format, encoding: parameters.encoding ?? charset, workbooks: runtime.workbooks };
  return { file: await readFile(bytes, options), parameters, fingerprint };
}

/** A dry run does all that an import does, and is rolled back where the other commits. */
async function importInTransaction(
  { callerContext }: AuthenticatedRequest,
  { kind, ancestors }: ParsedRequest,
  file: ImportFile,
  { upsert, isDryRun }: ImportParameters,
  idempotency: Idempotency | undefined,
): Promise<unknown> {
  const rollback = new Error("This was a dry run.");
  const method = upsert ? "upsertMany" : "createMany";
  // An upsert reads before it writes, and may find nothing to write.
  if (!offers(kind, method)) throw methodNotOffered(contextFor(callerContext, kind.entity), method);
  if (upsert) callerContext.view.require(kind, "update");
  refuseBypass(callerContext.view, kind, method);
  const isOverridden = !isBuiltIn(contextFor(callerContext, kind.entity), method);
  const work = async (session: Session): Promise<unknown> => {
    // An override must not begin to run for a replay, so the key can't wait for the first statement.
    if (idempotency && isOverridden) await session.write([]);
    const into = {
      kind,
      ancestors,
      upsert,
      callerContext: { ...callerContext, session, outside: callerContext.session.outside },
    };
    const result = await importRows(into, file, isDryRun);
    if (isDryRun) throw (await problemOfCommit(session)) ?? Object.assign(rollback, { cause: result });
    return result;
  };
  const isolation = callerContext.extensions.isolation(kind, method);
  return inIdempotentTransaction(callerContext, idempotency, work, { isolation }).catch((error: unknown) =>
    error === rollback ? rollback.cause : Promise.reject(error),
  );
}
