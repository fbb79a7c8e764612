import { type Method, offers } from "../model/declare/options/operations.ts";
import type { Values } from "../model/graph/field.ts";
import type { Kind } from "../model/graph/kind.ts";
import { parseAction } from "../model/input/action.ts";
import { parseDrafts } from "../model/input/draft.ts";
import { type Edit, parseBulkPatch, parseIncrements } from "../model/input/edit.ts";
import { entriesOf, type InputEntry } from "../model/input/field-values.ts";
import { IssueCollector } from "../model/input/issue-collector.ts";
import { lazy } from "../model/memoize.ts";
import { invalidQuery, Problem } from "../model/problem.ts";
import { permissionsFor } from "../model/roles/permissions.ts";
import { isRecord } from "../model/values/json.ts";
import { AGGREGATE_OPTIONS } from "../query/aggregate.ts";
import { EXAMPLE_OPTIONS, planExample } from "../query/conditions/example.ts";
import {
  checkOptions,
  LIST_OPTIONS,
  MATCH_OPTIONS,
  NAMES,
  type Options,
  option,
  PAGE_OPTIONS,
  SELECTION_OPTIONS,
} from "../query/options.ts";
import { writeByFilter } from "./access/alternatives/write-by-filter.ts";
import { writeAsOneAlternative } from "./access/alternatives/write-in-turn.ts";
import { lockedInTree, withheldInputRefusal } from "./access/field-rights.ts";
import { namedParent } from "./ancestors.ts";
import { type RepositoryContext, subjectOf } from "./context.ts";
import { aggregate } from "./read/aggregate.ts";
import { blank, count, exists, findById, findMany, findManyById } from "./read/find.ts";
import { findAsOf, history } from "./read/history.ts";
import { query } from "./read/own-sql.ts";
import { create } from "./write/changes/create.ts";
import { deletionRules, purge, remove } from "./write/changes/delete.ts";
import { restore } from "./write/changes/restore.ts";
import { update, updateRules } from "./write/changes/update.ts";
import { type Upserted, upsert } from "./write/changes/upsert.ts";
import { updateTree } from "./write/lists/edit-lists.ts";
import { type Target, targetOne } from "./write/target.ts";
import { mapAnswer, type Write } from "./write/write-types.ts";

// The built-in methods. They trust no argument, since a route passes on what a client sent.

export const READS = {
  blank,
  findById: (context: RepositoryContext, id: unknown, given?: unknown) => {
    const options = checkOptions(given, [...SELECTION_OPTIONS, "deleted", "timeZone", "asOf"]);
    if (options.asOf === undefined) return findById(context, id, options);
    if (!offers(context.kind, "history"))
      throw invalidQuery("asOf", `The history of ${context.kind.plural} is not offered.`);
    return findAsOf(context, id, options);
  },
  findManyById: (context: RepositoryContext, ids: unknown, options?: unknown) =>
    findManyById(context, ids, checkOptions(options, [...SELECTION_OPTIONS, "deleted", "timeZone"])),
  findOne: async (context: RepositoryContext, given?: unknown) => {
    const options = checkOptions(given, [...MATCH_OPTIONS, ...SELECTION_OPTIONS, "sort"]);
    return (await findMany(context, { ...options, limit: 1 })).data[0] ?? null;
  },
  findMany: (context: RepositoryContext, options?: unknown) => findMany(context, checkOptions(options, LIST_OPTIONS)),
  findByExample: (context: RepositoryContext, example: unknown, given?: unknown) => {
    const options = checkOptions(given, [...LIST_OPTIONS, ...EXAMPLE_OPTIONS]);
    return findMany(context, options, planExample(subjectOf(context), example, options));
  },
  exists: (context: RepositoryContext, options?: unknown) => exists(context, checkOptions(options, MATCH_OPTIONS)),
  count: (context: RepositoryContext, options?: unknown) => count(context, checkOptions(options, MATCH_OPTIONS)),
  aggregate: (context: RepositoryContext, options?: unknown) =>
    aggregate(context, checkOptions(options, AGGREGATE_OPTIONS)),
  history: (context: RepositoryContext, id: unknown, options?: unknown) =>
    history(context, id, checkOptions(options, PAGE_OPTIONS)),
  query,
} satisfies Partial<Record<Method, (context: RepositoryContext, ...args: never[]) => Promise<unknown>>>;

export const WRITES = {
  create: (context: RepositoryContext, input: unknown) =>
    mapAnswer(createAll(context, [["", input]]), ([row]) => row as Values),
  createMany: (context: RepositoryContext, inputs: unknown) => createAll(context, arrayEntries(inputs)),
  upsert: (context: RepositoryContext, by: unknown, input: unknown) =>
    mapAnswer(upsert(context, by, [["", input]]), ([one]) => one as Upserted),
  upsertMany: (context: RepositoryContext, by: unknown, inputs: unknown) => upsert(context, by, arrayEntries(inputs)),
  replace: (context: RepositoryContext, id: unknown, input: unknown, options?: unknown) =>
    editTree(
      context,
      id,
      input,
      checkOptions(options, ["ifVersion", "ifUnchanged", "keep", "overwrite", "prune"]),
      true,
    ),
  update: (context: RepositoryContext, id: unknown, changes: unknown, options?: unknown) =>
    editTree(context, id, changes, checkOptions(options, ["ifVersion", "ifUnchanged", "overwrite", "prune"]), false),
  increment: (context: RepositoryContext, id: unknown, amounts: unknown, options?: unknown) =>
    editOne(context, targetOne(context, id, options), parseIncrements(context.kind, amounts)),
  act: (context: RepositoryContext, id: unknown, action: unknown, options?: unknown) => {
    const { ifVersion, input } = checkOptions(options, ["ifVersion", "input"]);
    return editOne(context, targetOne(context, id, { ifVersion }), parseAction(context.kind, action, input));
  },
  updateMany: (context: RepositoryContext, filter: unknown, changes: unknown, options?: unknown) => {
    const edit = lazy(() => patchOf(context.kind, changes, options));
    return writeByFilter(context, filter, {
      permission: "update",
      input: changes,
      rules: (source) => updateRules(source, edit()),
      plan: (own, target) => mapAnswer(update(own, target, edit(), "count"), (updated) => updated.count),
    });
  },
  delete: (context: RepositoryContext, id: unknown, options?: unknown) =>
    mapAnswer(remove(context, targetOne(context, id, options)), () => undefined),
  deleteMany: (context: RepositoryContext, filter: unknown) =>
    writeByFilter(context, filter, {
      permission: "delete",
      rules: (source) => deletionRules(source, source.kind.deletion === "hard", "delete"),
      plan: remove,
    }),
  restore: (context: RepositoryContext, id: unknown, options?: unknown) =>
    restore(context, targetOne(context, id, options, "include")),
  purge: (context: RepositoryContext, id: unknown, options?: unknown) =>
    mapAnswer(purge(context, targetOne(context, id, options, "include")), () => undefined),
} satisfies Record<
  Exclude<Method, keyof typeof READS>,
  (context: RepositoryContext, ...args: never[]) => Write<unknown>
>;

export type WriteMethod = keyof typeof WRITES;

export function isWriteMethod(name: string): name is WriteMethod {
  return Object.hasOwn(WRITES, name);
}

/** Every call of a write method, alone or in a batch, starts here. */
export function planWrite(context: RepositoryContext, method: WriteMethod, args: readonly unknown[]): Write<unknown> {
  const { kind, view } = context;
  const permissions = permissionsFor(method, args[1]);
  for (const permission of permissions) view.require(kind, permission);
  const plan = (own: RepositoryContext): Write<unknown> =>
    (WRITES[method] as (context: RepositoryContext, ...args: unknown[]) => Write<unknown>)(own, ...args);
  // A write by filter may take the rows of several alternatives.
  if (!view.alternatives || permissions.includes("bulk")) return plan(context);
  const planAsOne = (own: RepositoryContext): Write<unknown> => {
    const refusal = withheldInputRefusal(own.view, kind, inputOf(method, args));
    if (refusal) throw refusal;
    return plan(own);
  };
  return writeAsOneAlternative(context, view.alternatives, permissions, planAsOne);
}

/** The argument that holds the values to be written. */
function inputOf(method: WriteMethod, [first, second, options]: readonly unknown[]): unknown {
  if (method === "act") return isRecord(options) ? options.input : undefined;
  if (method === "create" || method === "createMany") return first;
  return permissionsFor(method).includes("update") ? second : undefined;
}

export function methodNotOffered({ kind }: RepositoryContext, method: string): Problem {
  return new Problem("method_not_allowed", `"${method}" is not offered for ${kind.plural}.`);
}

function arrayEntries(inputs: unknown): InputEntry[] {
  return IssueCollector.gather((issues) => entriesOf(inputs, "", issues));
}

function createAll(context: RepositoryContext, entries: readonly InputEntry[]): Write<Values[]> {
  return create(context, parseDrafts(context.kind, entries, namedParent(context)));
}

function patchOf(kind: Kind, changes: unknown, options: unknown): Edit {
  return parseBulkPatch(kind, changes, option(checkOptions(options, ["overwrite"]), "overwrite", NAMES));
}

function editTree(
  context: RepositoryContext,
  id: unknown,
  input: unknown,
  options: Options,
  isReplacement: boolean,
): Write<Values> {
  const [keep, overwrite, prune] = ["keep", "overwrite", "prune"].map((name) => option(options, name, NAMES));
  const target = targetOne(context, id, { ifVersion: options.ifVersion });
  return updateTree(context, target, input, {
    isReplacement,
    keep: [...(keep ?? []), ...lockedInTree(context.view, context.kind)],
    overwrite,
    prune,
    ifUnchanged: options.ifUnchanged,
  });
}

function editOne(context: RepositoryContext, target: Target, edit: Edit): Write<Values> {
  return mapAnswer(update(context, target, edit, "rows"), ({ rows }) => rows[0] as Values);
}
