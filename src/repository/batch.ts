import { wayOf } from "../model/bypasses.ts";
import type { AnyEntity } from "../model/declare/declaration.ts";
import { METHODS } from "../model/declare/options/operations.ts";
import { LIMITS } from "../model/limits.ts";
import { Problem } from "../model/problem.ts";
import { decodeId, encodeId, type Key, prefixOf } from "../model/storage/id.ts";
import { type KeyRange, newKeyRange } from "../model/storage/new-key.ts";
import { isRecord } from "../model/values/json.ts";
import { refuseBypass } from "../query/sql/table-source.ts";
import { narrowToAncestors, narrowToRelation } from "./ancestors.ts";
import { type CallerContext, contextFor, type RepositoryContext } from "./context.ts";
import { isWriteMethod, planWrite } from "./methods.ts";
import { type AnyRepository, callMethod, isBuiltIn } from "./repository.ts";
import type { Idempotency } from "./write/idempotency.ts";
import { type Operation, runOperations } from "./write/run-operations.ts";

/** A repository call that has been described, and not made. */
export interface DeferredCall {
  readonly context: RepositoryContext;
  readonly method: string;
  readonly args: readonly unknown[];
  /** The entity that it is about. A new one's id is drawn now, so that later calls can name it. */
  readonly id: string | undefined;
  readonly reserved: Key | undefined;
  /** Turns the result into the batch's answer. If it throws for a read, the batch is undone. */
  readonly mapResult?: (result: unknown) => unknown;
  /** Likewise for the problem that the call causes. */
  readonly mapError?: (error: Error) => Error;
}

/** Gives what looks like a repository, but whose methods only give a `DeferredCall`. */
export type DeferringRepo = (entity: AnyEntity | string) => AnyRepository;

export interface BatchOptions {
  readonly idempotency?: Idempotency | undefined;
  /** Whether the queries among the calls are in the names of the caller's view. */
  readonly isClientCall?: boolean;
  /** Marks a problem with the place of the call that caused it. */
  markError?(error: Error, index: number): Error;
}

/** Each write has keys of its own, so that what it creates sorts before the ids that later calls were promised. */
const keysOfOneWrite = (): KeyRange => newKeyRange(LIMITS.entitiesPerWrite);

export function deferringRepo(
  callerContext: CallerContext,
  isClientCall = false,
  drawKeys = keysOfOneWrite,
): DeferringRepo {
  const repositoryFor = (context: RepositoryContext): AnyRepository => {
    const { kind, extensions } = context;
    const defer =
      (method: string) =>
      (...args: unknown[]): DeferredCall => {
        if (isClientCall) refuseCallRoundOverride(context, method, args);
        const keys = isWriteMethod(method) ? drawKeys() : undefined;
        const reserved = method === "create" ? keys?.first : undefined;
        const named = prefixOf(args[0]) === kind.prefix ? String(args[0]) : undefined;
        const id = reserved ? encodeId(kind.prefix, reserved) : named;
        return { context: { ...context, drawKey: keys?.next }, method, args, reserved, id };
      };
    const narrowing: Record<string, unknown> = {
      under: (...ancestors: unknown[]) => repositoryFor(narrowToAncestors(context, ancestors)),
      related: (id: unknown, name: unknown) => repositoryFor(narrowToRelation(context, id, name)),
    };
    // Every request makes one of these to call one method, so the others are not made.
    const isMethod = (name: string): boolean =>
      (METHODS as readonly string[]).includes(name) || extensions.finders(kind).has(name);
    const get = (own: typeof narrowing, name: string): unknown => (isMethod(name) ? defer(name) : own[name]);
    return new Proxy(narrowing, { get }) as AnyRepository;
  };
  return (entity) => repositoryFor({ ...contextFor(callerContext, entity), isClientCall });
}

function refuseCallRoundOverride({ view, kind }: RepositoryContext, method: string, [, options]: unknown[]): void {
  refuseBypass(view, kind, wayOf(method));
  if (method === "findById" && isRecord(options) && options.asOf !== undefined) refuseBypass(view, kind, "asOf");
}

export function withIndex(error: Error, index: number): Error {
  if (!(error instanceof Problem)) return error;
  const { code, message, errors, headers, extensions, cause } = error;
  return new Problem(code, message, { errors, headers, cause, extensions: { ...extensions, index } });
}

export function checkBatchSize(size: number): void {
  if (size > LIMITS.batchOperations)
    throw new Problem("too_large", `A batch may hold at most ${LIMITS.batchOperations} operations.`);
}

/** Makes the calls in order, all or none. `describe` is called again if an id that it drew turns out to be wrong. */
export function runBatch(
  callerContext: CallerContext,
  describe: (repo: DeferringRepo) => readonly DeferredCall[],
  { idempotency, isClientCall, markError = withIndex }: BatchOptions = {},
): Promise<unknown[]> {
  const plan = (): Operation[] => {
    const ranges: KeyRange[] = [];
    const operations: Operation[] = [];
    const planFrom = (start: number): void => {
      let drawn = 0;
      const calls = describe(deferringRepo(callerContext, isClientCall, () => (ranges[drawn++] ??= keysOfOneWrite())));
      checkBatchSize(calls.length);
      operations.length = start;
      for (const [index, call] of [...calls.entries()].slice(start)) {
        const place = ranges.findIndex(({ first }) => first === call.reserved);
        // An override of `create` may answer with another entity than was promised. The later calls mean that one.
        const onCreated = (key: Key | undefined): void => {
          if (key === undefined || key === call.reserved) return;
          ranges[place] = { ...(ranges[place] as KeyRange), first: key };
          planFrom(index + 1);
        };
        operations.push(operationOf(call, (error) => markError(call.mapError?.(error) ?? error, index), onCreated));
      }
    };
    planFrom(0);
    return operations;
  };
  return runOperations(callerContext, plan, idempotency);
}

function operationOf(
  { context, method, args, reserved, mapResult = (result) => result }: DeferredCall,
  markError: Operation["markError"],
  onCreated: (key: Key | undefined) => void,
): Operation {
  const withKey = (): RepositoryContext => ({ ...context, reserved: reserved ? [reserved] : [] });
  try {
    if (isWriteMethod(method) && isBuiltIn(context, method))
      return { write: planWrite(withKey(), method, args), mapResult, markError };
  } catch (error) {
    throw markError(error as Error);
  }
  return {
    call: async (session) => {
      const outside = context.outside ?? context.session.outside ?? context.session;
      const result = await callMethod({ ...withKey(), session, outside }, method, args);
      if (reserved && isRecord(result)) onCreated(decodeId(context.kind.prefix, result.id));
      return result;
    },
    isolation: context.extensions.isolation(context.kind, method),
    described: { kind: context.kind, method, args },
    mapResult,
    markError,
  };
}
