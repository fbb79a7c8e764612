import type { Values } from "../../model/field.ts";
import type { Page } from "../../repository/read/find.ts";
import { showEntity, showWritten } from "../../repository/view/output.ts";
import { versionTag } from "../etag.ts";
import type { Asked, Reply } from "./route.ts";

export function writtenReply(row: Values, { kind }: Asked): Reply {
  return {
    status: 200,
    body: showWritten(kind, row),
    headers: row.version === undefined ? {} : { ETag: versionTag(row.version) },
  };
}

export function pageReply(page: Page<Values>, { kind }: Asked): Reply {
  return { status: 200, body: { ...page, data: page.data.map((row) => showEntity(kind, row)) } };
}

export function countReply(count: number): Reply {
  return { status: 200, body: { count } };
}

export function emptyReply(): Reply {
  return { status: 204 };
}
