import type { Values } from "../../model/field.ts";
import type { Page } from "../../repository/read/find.ts";
import { showEntity, showWritten } from "../../repository/view/output.ts";
import { versionTag } from "../etag.ts";
import type { ParsedRequest, RouteResponse } from "./route.ts";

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
