import * as v from "valibot";
import { parseObject } from "../model/input.ts";
import type { Kind } from "../model/kind.ts";
import { invalidBody, quote } from "../model/problem.ts";
import { isRecord } from "../model/values/json.ts";
import { checkBatchSize, type DeferredCall, type DeferringRepo, withIndex } from "../repository/batch.ts";
import { ask, deferCall, findAddress } from "./ask.ts";
import type { Exchange } from "./exchange.ts";
import { parseQueryString } from "./parameters.ts";
import { noRoute } from "./problem-response.ts";
import { chooseRoute } from "./routes/routes.ts";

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
export function noteOperations(exchange: Exchange, repo: DeferringRepo, body: unknown): DeferredCall[] {
  const { operations } = parseObject({ operations: v.array(v.unknown(), "Must be an array.") }, body);
  checkBatchSize(operations.length);
  const refs: Refs = new Map();
  return operations.map((operation, index) => {
    try {
      return noteOperation(exchange, repo, operation, refs);
    } catch (error) {
      throw withIndex(error as Error, index);
    }
  });
}

function noteOperation(
  { service, visible, base }: Exchange,
  repo: DeferringRepo,
  operation: unknown,
  refs: Refs,
): DeferredCall {
  const { method, path, body, ifMatch, ref } = parseObject(OPERATION, operation);
  const [, pathname = "", search = ""] = /^([^?]*)(.*)$/s.exec(path) ?? [];
  const segments = pathname.replace(/\/$/, "").split("/").slice(1);
  const address = findAddress(
    service,
    visible,
    segments.map((segment) => resolve(segment, "path", refs)),
  );
  if (!address) throw noRoute(pathname);
  const route = chooseRoute(address, method, service.extensions);
  if ("answer" in route) throw invalidBody("path", `A batch can't hold an ${route.segment}. Send it on its own.`);
  if (!route.hasBody && !saysNothing(body)) throw invalidBody("", "This route takes no body.");
  const headers = new Headers(
    ifMatch === undefined ? {} : { "If-Match": /^\d+$/.test(ifMatch) ? `"${ifMatch}"` : ifMatch },
  );
  const given = parseQueryString(search).map(
    ([name, texts]) =>
      [
        name,
        address.kind.fields.get(name)?.type.name === "id" ? texts.map((text) => resolve(text, name, refs)) : texts,
      ] as const,
  );
  const asked = ask(service, route, address, { base, given, body: resolveIds(address.kind, body, refs), headers });
  const noted = deferCall(repo, route, asked);
  if (ref !== undefined) {
    if (refs.has(ref)) throw invalidBody("ref", `An earlier operation is already called ${quote(ref)}.`);
    if (!noted.id)
      throw invalidBody("ref", "Can name only an operation that creates one entity, or has its id in the path.");
    refs.set(ref, noted.id);
  }
  return noted;
}

function saysNothing(body: unknown): boolean {
  return body == null || (isRecord(body) && Object.keys(body).length === 0);
}

function resolve(text: string, path: string, refs: Refs): string {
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
    if (relation) return [name, resolveIds(relation.target, value, refs)];
    return [
      name,
      kind.fields.get(name)?.type.name === "id" && typeof value === "string" ? resolve(value, name, refs) : value,
    ];
  });
  return Object.fromEntries(members);
}
