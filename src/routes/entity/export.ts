import * as v from "valibot";
import { type AuthenticatedRequest, usualTimeZone } from "../../http/request/authenticated-request.ts";
import { type FilterSubject, parseFilteredQuery } from "../../http/request/filter-parameters.ts";
import {
  asNames,
  asText,
  MATCH_PARAMETERS,
  type ParameterParsers,
  type QueryParameter,
} from "../../http/request/query-string.ts";
import { repositoryAt } from "../../http/request/resource.ts";
import { downloadHeaders } from "../../http/response/download-headers.ts";
import { fileRoute, type KindLocation } from "../../http/routes/define-route.ts";
import type { Description, ParsedRequest, Route, RouteResponse } from "../../http/routes/route.ts";
import { invalidQuery } from "../../model/problem.ts";
import { TIME_ZONE } from "../../model/values/time-zone.ts";
import { response } from "../../openapi/operation.ts";
import { filterParameters, queryParameter } from "../../openapi/parameters.ts";
import { schemaParameters } from "../../openapi/paths/describe-route.ts";
import { oneOfWords } from "../../openapi/schemas/json-schema.ts";
import { type Options, option } from "../../query/options.ts";
import { type DeferredCall, deferringRepo } from "../../repository/batch.ts";
import type { Finder } from "../../repository/extensions/extensions.ts";
import { END_MARK_HEADER } from "../../transfer/end-mark.ts";
import { columnsOf, pagesOf, textOf } from "../../transfer/export-rows.ts";
import { EXPORT_FORMATS } from "../../transfer/formats.ts";
import { type ExportedColumn, type ExportedPages, NO_WORKBOOKS } from "../../transfer/workbooks.ts";
import { fileTypes, MATCH } from "./descriptions.ts";
import { withFinderParameters } from "./finder.ts";

const PARAMETERS = { format: asText, fields: asNames, sort: asNames, deleted: asText, ...MATCH_PARAMETERS };
const FORMAT = v.picklist(EXPORT_FORMATS, `Must be one of: ${EXPORT_FORMATS.join(", ")}.`);

const END_MARK = {
  name: END_MARK_HEADER,
  in: "header",
  description: "Asks for a mark after the file, which the response's header of this name holds.",
  schema: oneOfWords(["true"]),
};

export const EXPORT_ROUTE: Route = fileRoute({
  name: "export",
  method: "GET",
  on: "collection",
  path: "export",
  uses: "findMany",
  parse: (subject, query) => parseExport(subject, query),
  describe: (location) => describeExport(location, `Export all ${location.kind.plural} that match`),
  handle: (incoming, parsed) => sendExport(incoming, parsed, "findMany"),
});

export function finderExportRoute(name: string, finder: Finder): Route {
  return fileRoute({
    name: `${name}Export`,
    method: "GET",
    on: "collection",
    path: `${name}/export`,
    uses: "query",
    parse: withFinderParameters(finder, parseExport),
    describe: (location) =>
      describeExport(location, `Export all ${location.kind.plural} that ${name} finds`, finder.params),
    handle: (incoming, { options: { params, ...options }, ...parsed }) =>
      sendExport(incoming, { ...parsed, options }, name, params),
  });
}

/** The usual parameters give way to a finder's `params` of the same names. */
function describeExport(location: KindLocation, summary: string, params: Finder["params"] = {}): Description {
  const {
    kind,
    runtime: { workbooks },
  } = location;
  const taken = Object.keys(params);
  const formats = oneOfWords(EXPORT_FORMATS.filter((name) => name !== "xlsx" || workbooks));
  return {
    summary,
    description:
      "`fields` names the columns besides the id. A path may lead through references, or through one many-to-many relation, which gives a list.",
    parameters: [
      ...schemaParameters(params),
      ...(taken.includes("format") ? [] : [queryParameter("format", formats, "`csv` unless given.")]),
      ...filterParameters(kind, ["fields", "sort", ...MATCH, "deleted"]),
      END_MARK,
    ],
    responses: {
      200: response(
        "The file. A failure midway cuts it off, which only `End-Mark` is sure to show.",
        fileTypes(location),
        [END_MARK_HEADER],
      ),
    },
  };
}

function parseExport(subject: FilterSubject, query: readonly QueryParameter[], own: ParameterParsers = {}): Options {
  const options = parseFilteredQuery(subject, query, { ...PARAMETERS, ...own });
  const columns = columnsOf(subject.kind, options);
  const include = new Set(columns.flatMap(({ name }) => /^.*(?=\.)/.exec(name) ?? []));
  return { ...options, columns, fields: columns.map(({ name }) => name), include: [...include] };
}

/** `method` gives pages. It takes the `leading` arguments, and then a list's options. */
async function sendExport(
  incoming: AuthenticatedRequest,
  parsed: ParsedRequest,
  method: string,
  ...leading: unknown[]
): Promise<RouteResponse> {
  const { callerContext } = incoming;
  const { kind, options } = parsed;
  const { format: _format, columns: planned, ...listOptions } = options;
  const columns = planned as ExportedColumn[];
  const format = option(options, "format", FORMAT) ?? "csv";
  const { context } = repositoryAt(deferringRepo(callerContext, true), parsed)[
    method as "findMany"
  ]() as unknown as DeferredCall;
  const argumentsFor = (page: Options): unknown[] => [...leading, { ...listOptions, ...page }];
  const pages = pagesOf(context, columns, { kind, method, argumentsFor });
  const pieces =
    format === "xlsx" ? await workbookOf(incoming, parsed, columns, pages) : textOf(format, columns, pages);
  const stream: RouteResponse["stream"] = async (send) => {
    for await (const piece of pieces) await send(piece);
  };
  return { status: 200, stream, headers: downloadHeaders(kind.plural, format) };
}

/** A sheet's dates have no zone, so instants are written as the local clock showed them. */
async function workbookOf(
  incoming: AuthenticatedRequest,
  { kind, options }: ParsedRequest,
  columns: readonly ExportedColumn[],
  pages: ExportedPages,
): Promise<AsyncIterable<Uint8Array>> {
  const { workbooks } = incoming.runtime;
  if (!workbooks) throw invalidQuery("format", `This API doesn't write workbooks. ${NO_WORKBOOKS}`);
  const timeZone = option(options, "timeZone", TIME_ZONE) ?? (await usualTimeZone(incoming));
  return workbooks["~write"](kind.plural, columns, pages, timeZone);
}
