import type { Values } from "../../model/graph/field.ts";
import { showEntity, showWritten } from "../../repository/access/shown-output.ts";
import type { Page } from "../../repository/read/page.ts";
import type { ParsedRequest, RouteResponse } from "../routes/route.ts";
import { tagOf } from "./etag.ts";

export function writtenResponse(row: Values, { kind }: ParsedRequest): RouteResponse {
  const body = showWritten(kind, row);
  return { status: 200, body, headers: row.version === undefined ? {} : { ETag: tagOf(kind, row.version, body) } };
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

/** For what was created with a secret. */
export function secretResponse(body: unknown): RouteResponse {
  return { status: 201, body, headers: { "Cache-Control": "private, no-store" } };
}
