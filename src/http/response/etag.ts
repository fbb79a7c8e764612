import { entityTag, parseTags } from "../../model/entity-tag.ts";
import type { Values } from "../../model/graph/field.ts";
import type { Kind } from "../../model/graph/kind.ts";
import { listPathsOf } from "../../model/input/tree.ts";
import { Problem } from "../../model/problem.ts";
import type { RouteResponse } from "../routes/route.ts";

/** The tag of a body that shows one entity. Only the lists that a write can replace get a digest. */
export function tagOf(shown: Kind, version: unknown, body: Values): string {
  return entityTag(version, body, (path) => listPathsOf(shown).includes(path));
}

/** A write's `If-Match` and `If-None-Match`, as the versions that it may find. A tag that names no version matches none. */
export function precondition(headers: Headers): { ifVersion?: number[] } {
  const unless = headers.get("If-None-Match")?.trim();
  if (unless === "*") return { ifVersion: [] };
  if (unless) throw new Problem("malformed_request", "On a write, If-None-Match takes only *. Give a tag in If-Match.");
  const header = headers.get("If-Match");
  if (header === null || header.trim() === "*") return {};
  return { ifVersion: parseTags(header).map(({ version }) => version) };
}

/** The same for a write that can replace lists. A tag guards those that were read with it. */
export function treePrecondition(headers: Headers): { ifVersion?: number[]; ifUnchanged?: string } {
  const header = headers.get("If-Match") ?? "";
  const guardsLists = parseTags(header).some(({ lists }) => lists.size > 0);
  return { ...precondition(headers), ...(guardsLists && { ifUnchanged: header }) };
}

/** A 304 in place of the response, if the client already has it. Proxies that compress make a tag weak, so `W/` is ignored. */
export function unlessUnchanged(response: RouteResponse, headers: Headers): RouteResponse {
  const tag = response.headers?.ETag;
  const known = (headers.get("If-None-Match") ?? "").split(",").map((one) => one.trim().replace(/^W\//, ""));
  return tag && (known.includes(tag) || known.includes("*")) ? { status: 304, headers: { ETag: tag } } : response;
}
