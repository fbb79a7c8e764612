import * as v from "valibot";
import { offers } from "../model/declare/options/operations.ts";
import { asStored } from "../model/graph/as-stored.ts";
import type { Values } from "../model/graph/field.ts";
import type { Kind } from "../model/graph/kind.ts";
import { codeField, namingFields, namingReferences, searchedFields, titleOf } from "../model/graph/naming.ts";
import { invalidQuery, type Problem } from "../model/problem.ts";
import { permissionsFor } from "../model/roles/permissions.ts";
import { decodeId } from "../model/storage/id.ts";
import { unknownNameMessage } from "../model/unknown-name.ts";
import { storableText } from "../model/values/text.ts";
import { checkWords, RELEVANCE } from "../query/conditions/search.ts";
import { parseQueryValue } from "../query/conditions/where.ts";
import { keyConditions } from "../query/key-conditions.ts";
import { checkOptions, NAMES, option, wholeNumber } from "../query/options.ts";
import { focusOn } from "./access/alternatives/combined-view.ts";
import { showEntity } from "./access/shown-output.ts";
import { type CallerContext, contextFor } from "./context.ts";
import { gatheringReads } from "./gathering-reads.ts";
import { methodNotOffered, READS } from "./methods.ts";
import type { Page } from "./read/page.ts";
import { callMethod, isBuiltIn } from "./repository.ts";
import type { Hit, SearchResult } from "./types/store-types.ts";

export const HITS_OF_A_KIND = { usual: 5, most: 100 } as const;

export type ReadMethod = "findById" | "findMany";

const nameOf = ({ domain, name }: Kind): string => `${domain}.${name}`;

/** Searches every kind that the caller may read. All go in one round trip, except those whose reads are overridden. */
export async function search(callerContext: CallerContext, given: unknown, options: unknown): Promise<SearchResult> {
  const checked = checkOptions(options, ["kinds", "limit"]);
  const text = parseQueryValue(v.pipe(storableText, v.trim()), given, "q");
  checkWords("q", text);
  const limit = option(checked, "limit", wholeNumber(1, HITS_OF_A_KIND.most)) ?? HITS_OF_A_KIND.usual;
  const isId = (kind: Kind): boolean => decodeId(kind.prefix, text) !== undefined;
  const methodFor = (kind: Kind): ReadMethod => (isId(kind) ? "findById" : "findMany");
  const named = namedKinds(callerContext, option(checked, "kinds", NAMES) ?? []);
  for (const kind of named) {
    const refusal = refusalOfRead(callerContext, kind, methodFor(kind));
    if (refusal) throw refusal;
  }
  const { kinds } = callerContext.model;
  const searched = (named.length > 0 ? named : kinds).filter(
    (kind) => isId(kind) === kinds.some(isId) && !refusalOfRead(callerContext, kind, methodFor(kind)),
  );
  const session = gatheringReads(callerContext.session);
  const found = await Promise.all(
    searched.map(async (kind) => {
      const context = { ...contextFor(callerContext, kind.entity), isClientCall: true };
      const read = (method: ReadMethod, ...args: [unknown, unknown?]): Promise<unknown> =>
        isBuiltIn(context, method)
          ? READS[method]({ ...context, session, view: focusOn(context.view, kind, permissionsFor(method)) }, ...args)
          : callMethod(context, method, args);
      return { kind, ...(await searchKind(callerContext, kind, read, text, limit)) };
    }),
  );
  return {
    data: found.flatMap(({ hits }) => hits).sort((one, other) => Number(other.exact) - Number(one.exact)),
    truncated: found.filter(({ hasMore }) => hasMore).map(({ kind }) => nameOf(kind)),
  };
}

function namedKinds({ model }: CallerContext, names: readonly string[]): Kind[] {
  const isNamed = (kind: Kind, name: string): boolean => name === kind.name || name === nameOf(kind);
  const unknown = names.find((name) => !model.kinds.some((kind) => isNamed(kind, name)));
  if (unknown !== undefined) throw invalidQuery("kinds", unknownNameMessage("kind", unknown, []));
  return model.kinds.filter((kind) => names.some((name) => isNamed(kind, name)));
}

/** Why the kind's own route for the method would refuse the caller, if it would. */
export function refusalOfRead(callerContext: CallerContext, kind: Kind, method: ReadMethod): Problem | undefined {
  const { view } = callerContext;
  if (!offers(kind, method)) return methodNotOffered(contextFor(callerContext, kind.entity), method);
  const lacking = permissionsFor(method).find((permission) => !view.allows(kind, permission));
  return lacking ? view.refusal?.(kind, lacking) : view.bypassRefusal?.(kind, method);
}

/** Keys and words are two queries, so that each can use its index. */
async function searchKind(
  callerContext: CallerContext,
  kind: Kind,
  read: (method: ReadMethod, ...args: [unknown, unknown?]) => Promise<unknown>,
  text: string,
  limit: number,
): Promise<{ hits: Hit[]; hasMore: boolean }> {
  const { view } = callerContext;
  const shown = view.shown(kind);
  const references = namingReferences(
    shown,
    (target) =>
      !refusalOfRead(callerContext, asStored(target), "findById") &&
      !view.bypassRefusal?.(asStored(target), "relations"),
  );
  const naming = [...namingFields(shown), codeField(shown)].flatMap((field) => field?.name ?? []);
  const selection =
    references.length > 0
      ? { include: references.map(({ name }) => name) }
      : { fields: ["id", "parentId", "deletedAt", ...naming].filter((name) => shown.fields.has(name)) };
  const hitOf = (row: Values, exact: boolean): Hit => ({
    kind: nameOf(kind),
    id: String(row.id),
    title: titleOf(shown, showEntity(shown, row), references),
    exact,
    ...(typeof row.parentId === "string" && { parentId: row.parentId }),
    ...(row.deletedAt != null && { deleted: true }),
  });
  if (decodeId(kind.prefix, text) !== undefined) {
    const row = (await read("findById", text, { ...selection, deleted: "include" })) as Values | null;
    return { hits: row ? [hitOf(row, true)] : [], hasMore: false };
  }
  const list = (query: object): Promise<Page<Values>> =>
    read("findMany", { ...selection, ...query, limit }) as Promise<Page<Values>>;
  const keys = text ? keyConditions(shown, text) : [];
  const words = text ? { search: text, sort: shown.fields.has(RELEVANCE) ? [] : RELEVANCE } : { sort: naming };
  const [byKey, byWords] = await Promise.all([
    keys.length > 0 ? list({ where: { or: keys } }) : undefined,
    !text || searchedFields(shown).length > 0 ? list(words) : undefined,
  ]);
  const exact = byKey?.data ?? [];
  const others = byWords?.data.filter(({ id }) => !exact.some((row) => row.id === id)) ?? [];
  const hits = [...exact.map((row) => hitOf(row, true)), ...others.map((row) => hitOf(row, false))];
  return { hits: hits.slice(0, limit), hasMore: hits.length > limit || Boolean(byKey?.next ?? byWords?.next) };
}
