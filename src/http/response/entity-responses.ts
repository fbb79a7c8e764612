import type { Values } from "../../model/graph/field.ts";
import { showEntity, showWritten } from "../../repository/access/shown-output.ts";
import type { Page } from "../../repository/read/page.ts";
import type { ParsedRequest, RouteResponse } from "../routes/route.ts";
import { versionTag } from "./etag.ts";

export function writtenResponse(row: Values, { kind }: ParsedRequest): RouteResponse {
  return {
    status: 200,
    body: showWritten(kind, row),
    headers: row.version === undefined ? {} : { ETag: versionTag(row.version) },
  };
}

export function pageResponse(page: Page<Values>, { kind }: ParsedRequest): RouteResponse {
  return { status: 200, body: { ...page, data: page.data.map((row) => showEntity(kind, row)) } };
}

export function countResponse(count: number): RouteResponse {
  return { status: 200, body: { count } };
}

export function emptyResponse(): RouteResponse {
  return { status: 204 };
}
