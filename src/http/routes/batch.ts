import * as v from "valibot";
import { isEditable, type Kind, type Relation } from "../../model/graph/kind.ts";
import { parseObject } from "../../model/input/parse-object.ts";
import { invalidBody, quote } from "../../model/problem.ts";
import { isRecord } from "../../model/values/json.ts";
import { checkBatchSize, type DeferredCall, type DeferringRepo, withIndex } from "../../repository/batch.ts";
import type { AuthenticatedRequest } from "../request/authenticated-request.ts";
import { deferCall, findResource, parseRequest } from "../request/parse-request.ts";
import { parseQueryString } from "../request/query-string.ts";
import { nothingAt } from "../request/resource.ts";
import { chooseRoute } from "./entity/route-table.ts";

const METHODS = ["GET", "POST", "PUT", "PATCH", "DELETE"];
const TAG = 'Must be an entity tag, such as "\\"3\\"", or a version.';
const REF = "Must be a name of letters, digits, dashes and underscores.";

const OPERATION = {
  method: v.picklist(METHODS, `Must be one of: ${METHODS.join(", ")}.`),
  path: v.pipe(v.string("Must be text."), v.startsWith("/", 'Must start with the domain, as in "/sales/orders".')),
  body: v.optional(v.unknown()),
  ifMatch: v.optional(v.pipe(v.union([v.string(), v.number()], TAG), v.transform(String), v.regex(/^[ -~]+$/, TAG))),
  ref: v.optional(v.pipe(v.string(REF), v.regex(/^[\w-]{1,64}$/, REF))),
};

/** The ids that earlier operations have named. */
type Refs = Map<string, string>;

/** Reads the body of `POST /batch` into calls. */
export function parseOperations(incoming: AuthenticatedRequest, repo: DeferringRepo, body: unknown): DeferredCall[] {
  const { operations } = parseObject({ operations: v.array(v.unknown(), "Must be an array.") }, body);
  checkBatchSize(operations.length);
  const refs: Refs = new Map();
  return operations.map((operation, index) => {
    try {
      return parseOperation(incoming, repo, operation, refs);
    } catch (error) {
      throw withIndex(error as Error, index);
    }
  });
}

function parseOperation(
  { runtime, shownModel, base }: AuthenticatedRequest,
  repo: DeferringRepo,
  operation: unknown,
  refs: Refs,
): DeferredCall {
  const { method, path, body, ifMatch, ref } = parseObject(OPERATION, operation);
  const [, pathname = "", search = ""] = /^([^?]*)(.*)$/s.exec(path) ?? [];
  const segments = pathname
    .replace(/\/$/, "")
    .split("/")
    .slice(1)
    .map((segment) => resolveRef(segment, "path", refs));
  const resource = findResource(runtime, shownModel, segments);
  if (!resource) throw nothingAt(shownModel, segments, pathname);
  const route = chooseRoute(resource, method, runtime.extensions);
  if ("handle" in route) throw invalidBody("path", `A batch can't hold an ${route.segment}. Send it on its own.`);
  if (!route.hasBody && !isEmptyBody(body)) throw invalidBody("", "This route takes no body.");
  const headers = new Headers(
    ifMatch === undefined ? {} : { "If-Match": /^\d+$/.test(ifMatch) ? `"${ifMatch}"` : ifMatch },
  );
  const query = parseQueryString(search).map(
    ([name, texts, areMembers]) =>
      [
        name,
        resource.kind.fields.get(name)?.type.name === "id" ? texts.map((text) => resolveRef(text, name, refs)) : texts,
        areMembers,
      ] as const,
  );
  const parsed = parseRequest(runtime, route, resource, {
    base,
    query,
    body: resolveIds(resource.kind, body, refs),
    headers,
  });
  const call = deferCall(repo, route, parsed);
  if (ref !== undefined) {
    if (refs.has(ref)) throw invalidBody("ref", `An earlier operation is already called ${quote(ref)}.`);
    if (!call.id)
      throw invalidBody("ref", "Can name only an operation that creates one entity, or has its id in the path.");
    refs.set(ref, call.id);
  }
  return call;
}

function isEmptyBody(body: unknown): boolean {
  return body == null || (isRecord(body) && Object.keys(body).length === 0);
}

function resolveRef(text: string, path: string, refs: Refs): string {
  const id = text.startsWith("$") ? refs.get(text.slice(1)) : text;
  if (id === undefined) throw invalidBody(path, `No earlier operation has the ref ${quote(text.slice(1))}.`);
  return id;
}

/** Only fields that hold ids are looked at, so a name that happens to be `$a` stays text. */
function resolveIds(kind: Kind, input: unknown, refs: Refs): unknown {
  if (Array.isArray(input)) return input.map((member) => resolveIds(kind, member, refs));
  if (!isRecord(input)) return input;
  const members = Object.entries(input).map(([name, value]) => {
    const relation = kind.relations.get(name);
    if (relation) return [name, isEditable(relation) ? resolveList(relation, value, refs) : value];
    return [
      name,
      kind.fields.get(name)?.type.name === "id" && typeof value === "string" ? resolveRef(value, name, refs) : value,
    ];
  });
  return Object.fromEntries(members);
}

/** A list is an array of ids and entities, or an object of such arrays. */
function resolveList(relation: Relation, list: unknown, refs: Refs): unknown {
  const resolve = (entries: unknown): unknown =>
    Array.isArray(entries)
      ? entries.map((one) =>
          typeof one === "string" ? resolveRef(one, relation.name, refs) : resolveIds(relation.target, one, refs),
        )
      : entries;
  return isRecord(list)
    ? Object.fromEntries(Object.entries(list).map(([part, entries]) => [part, resolve(entries)]))
    : resolve(list);
}
