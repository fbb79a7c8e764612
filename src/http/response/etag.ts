import { checksum } from "../../model/digest.ts";
import type { RouteResponse } from "../routes/route.ts";

/** Proxies that compress make a tag weak, so `W/` is ignored. */
function tagsIn(header: string): string[] {
  return header.split(",").map((tag) => tag.trim().replace(/^W\//, ""));
}

export function versionTag(version: unknown): string {
  return `"${version}"`;
}

/** What is included can change while the entity's version stands. The tag still starts with it, for `If-Match`. */
export function contentTag(version: unknown, body: unknown): string {
  return `"${version}-${checksum(JSON.stringify(body))}"`;
}

/** `If-Match` as a repository's precondition. A tag that names no version matches none. */
export function precondition(headers: Headers): { ifVersion?: number[] } {
  const header = headers.get("If-Match");
  if (header === null || header.trim() === "*") return {};
  return {
    ifVersion: tagsIn(header).flatMap((tag) => /^"(\d{1,15})(-\w+)?"$/.exec(tag)?.slice(1, 2).map(Number) ?? []),
  };
}

/** A 304 in place of the response, if the client already has it. */
export function unlessUnchanged(response: RouteResponse, headers: Headers): RouteResponse {
  const tag = response.headers?.ETag;
  const known = tagsIn(headers.get("If-None-Match") ?? "");
  return tag && (known.includes(tag) || known.includes("*")) ? { status: 304, headers: { ETag: tag } } : response;
}
