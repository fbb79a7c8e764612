import * as v from "valibot";
import { invalidQuery } from "../../../model/problem.ts";
import { TIME_ZONE } from "../../../model/values/time-zone.ts";
import { type Options, option } from "../../../query/options.ts";
import { type DeferredCall, deferringRepo } from "../../../repository/batch.ts";
import type { Finder } from "../../../repository/extensions/extensions.ts";
import { columnsOf, pagesOf, textOf } from "../../../transfer/export-rows.ts";
import { EXPORT_FORMATS } from "../../../transfer/formats.ts";
import { type ExportedColumn, type ExportedPages, NO_WORKBOOKS } from "../../../transfer/workbooks.ts";
import { type AuthenticatedRequest, usualTimeZone } from "../../request/authenticated-request.ts";
import { requireEmptyBody } from "../../request/body.ts";
import { type FilterSubject, parseFilteredQuery } from "../../request/filter-parameters.ts";
import {
  asNames,
  asText,
  MATCH_PARAMETERS,
  type ParameterParsers,
  type QueryParameter,
} from "../../request/query-string.ts";
import { repositoryAt } from "../../request/resource.ts";
import { downloadHeaders } from "../../response/download-headers.ts";
import type { FileRoute, ParsedRequest, RouteResponse } from "../route.ts";
import { withFinderParameters } from "./search.ts";

const PARAMETERS = { format: asText, fields: asNames, sort: asNames, deleted: asText, ...MATCH_PARAMETERS };
const FORMAT = v.picklist(EXPORT_FORMATS, `Must be one of: ${EXPORT_FORMATS.join(", ")}.`);

export const EXPORT_ROUTE: FileRoute = {
  method: "GET",
  on: "collection",
  segment: "export",
  uses: "findMany",
  parse: (subject, query) => parseExport(subject, query),
  handle: (incoming, parsed) => sendExport(incoming, parsed, "findMany"),
};

export function finderExportRoute(name: string, finder: Finder): FileRoute {
  return {
    method: "GET",
    on: "collection",
    segment: `${name}/export`,
    uses: "query",
    parse: withFinderParameters(finder, parseExport),
    handle: (incoming, { options: { params, ...options }, ...parsed }) =>
      sendExport(incoming, { ...parsed, options }, name, params),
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
  const { request, callerContext } = incoming;
  const { kind, options } = parsed;
  const { format: _format, columns: planned, ...listOptions } = options;
  const columns = planned as ExportedColumn[];
  const format = option(options, "format", FORMAT) ?? "csv";
  await requireEmptyBody(request);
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
