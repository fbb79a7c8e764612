import type { PgRemoteDatabase } from "drizzle-orm/pg-proxy";
import * as v from "valibot";
import { drizzleOver } from "../db/drizzle.ts";
import { ISOLATIONS } from "../db/session.ts";
import type { AnyEntity } from "../model/declare/declaration.ts";
import { digest } from "../model/digest.ts";
import type { Values } from "../model/graph/field.ts";
import { withConcealed } from "../model/graph/hidden-values.ts";
import { type EntityKey, entityKeyOf, pathOf } from "../model/graph/kind.ts";
import { keyOfId } from "../model/storage/id.ts";
import { isRecord } from "../model/values/json.ts";
import { checkOptions, option } from "../query/options.ts";
import { focusOn } from "./access/alternatives/combined-view.ts";
import { type Deferred, type DeferringRepo, deferringRepo, runBatch } from "./batch.ts";
import { type CallerContext, contextFor } from "./context.ts";
import { type AnyOperationMethods, callOperation, domainMethods, identityOf } from "./operations/call-operation.ts";
import { readTarget } from "./operations/target-entity.ts";
import { changes, type Feed } from "./read/change-feed.ts";
import { withLineage } from "./read/lineage.ts";
import { type AnyRepository, createRepository } from "./repository.ts";
import { search } from "./search.ts";
import { bindSingle } from "./single/bind-single.ts";
import type { SearchResult } from "./types/store-types.ts";
import { checkIdempotencyKey } from "./write/idempotency.ts";
import { inTransaction } from "./write/transaction.ts";

/** `Store` and `Transaction` as the library sees them. */
export interface AnyStore {
  repo(entity: AnyEntity | string): AnyRepository;
  domain(name: string): AnyOperationMethods;
  find(id: string, options?: unknown): Promise<{ kind: string; path: string; data: Values } | null>;
  search(text: unknown, options?: unknown): Promise<SearchResult>;
  changes(options?: unknown): Promise<Feed>;
  batch(describe: (repo: DeferringRepo) => readonly Deferred[], options?: unknown): Promise<unknown[]>;
  transaction<Result>(work: (store: AnyStore) => Promise<Result>, options?: unknown): Promise<Result>;
  lock(entity: AnyEntity, id: unknown, options?: unknown): Promise<Values>;
  readonly db: PgRemoteDatabase;
}

const ISOLATION = v.picklist(ISOLATIONS, `Must be one of: ${ISOLATIONS.join(", ")}.`);
const EXTENT = v.picklist(["group", "row"], 'Must be "group" or "row".');

export function createStore(callerContext: CallerContext): AnyStore {
  const { model, session } = callerContext;
  let db: PgRemoteDatabase | undefined;
  return {
    repo: (entity) => {
      const context = contextFor(callerContext, entity);
      return bindSingle(context.kind, createRepository(context));
    },
    domain: (name) => domainMethods(callerContext, name, callOperation),
    find: async (id, options) => {
      const kind = model.kindOfId(id);
      if (!kind) return null;
      const found = await withLineage(callerContext, entityKeyOf(kind, id), (carrying) =>
        createRepository(contextFor({ ...callerContext, session: carrying }, kind.entity)).findById(id, options),
      );
      return found && { kind: kind.name, path: pathOf(found.lineage), data: found.data };
    },
    search: (text, options) => search(callerContext, text, options),
    changes: async (options) => {
      const outside = callerContext.outside ?? session.outside ?? session;
      if (outside.isTransaction)
        throw new Error("Read the feed outside a transaction: it needs a snapshot of its own.");
      return changes({ ...callerContext, session: outside }, options);
    },
    batch: (describe, options) => batch(callerContext, describe, options),
    transaction: (work, options) => transaction(callerContext, work, options),
    lock: async (entity, id, options) => {
      const extent = option(checkOptions(options, ["extent"]), "extent", EXTENT) ?? "group";
      return lock(callerContext, entityKeyOf(model.kindOf(entity), id), extent);
    },
    get db() {
      db ??= drizzleOver(session);
      return db;
    },
  };
}

async function transaction<Result>(
  callerContext: CallerContext,
  work: (store: AnyStore) => Promise<Result>,
  options: unknown,
): Promise<Result> {
  const isolation = option(checkOptions(options, ["isolation"]), "isolation", ISOLATION);
  return inTransaction(callerContext, (session) => work(createStore({ ...callerContext, session })), isolation);
}

async function batch(
  callerContext: CallerContext,
  describe: Parameters<AnyStore["batch"]>[0],
  options: unknown,
): Promise<unknown[]> {
  const { idempotencyKey } = checkOptions(options, ["idempotencyKey"]);
  const calls = (repo: DeferringRepo): readonly Deferred[] => {
    const described = describe(repo);
    if (Array.isArray(described) && described.every((call) => call?.context)) return described;
    throw new Error(
      "A batch's function must return, without awaiting, an array of calls on the `repo` that it is given.",
    );
  };
  if (idempotencyKey === undefined) return runBatch(callerContext, calls);
  const idempotency = {
    key: checkIdempotencyKey(idempotencyKey),
    fingerprint: await digest(fingerprintOf(calls(deferringRepo(callerContext)))),
  };
  // A result that was kept as JSON has null in place of nothing.
  return (await runBatch(callerContext, calls, { idempotency })).map((result) => result ?? undefined);
}

/** The calls as text that is the same on every attempt: the ids that each attempt draws anew become places. */
function fingerprintOf(calls: readonly Deferred[]): string {
  const drawn = calls.map(({ reserved, id }) => reserved === keyOfId(id) && id);
  const described = calls.map((call) =>
    "operation" in call
      ? identityOf(call)
      : [call.context.kind.prefix, pathOf(call.context.ancestors).split("/"), call.method, call.args],
  );
  return JSON.stringify(described, (_name, value: unknown) => {
    if (isRecord(value)) return withConcealed(value);
    if (typeof value === "bigint" || typeof value === "function") return String(value);
    return typeof value === "string" && drawn.includes(value) ? drawn.indexOf(value) : value;
  });
}

async function lock(callerContext: CallerContext, target: EntityKey, extent: "group" | "row"): Promise<Values> {
  const { session, view } = callerContext;
  if (!session.isTransaction)
    throw new Error("A lock lasts until its transaction ends. Take it inside store.transaction().");
  view.require(target.kind, "update");
  return readTarget({ ...callerContext, view: focusOn(view, target.kind, ["update"]) }, target, [], extent);
}
