import type { Session } from "../db/session.ts";
import { wayOf } from "../model/bypasses.ts";
import type { AnyEntity } from "../model/declare/declaration.ts";
import { METHODS } from "../model/declare/options/operations.ts";
import { idOf } from "../model/graph/kind.ts";
import { LIMITS } from "../model/limits.ts";
import { Problem } from "../model/problem.ts";
import { decodeId, encodeId, type Key, keyOfId, prefixOf } from "../model/storage/id.ts";
import { type KeyRange, newKeyRange } from "../model/storage/new-key.ts";
import { isRecord } from "../model/values/json.ts";
import { refuseBypass } from "../query/sql/table-source.ts";
import { narrowToAncestors, narrowToRelation } from "./ancestors.ts";
import { type CallerContext, contextFor, type RepositoryContext } from "./context.ts";
import { isWriteMethod, planWrite } from "./methods.ts";
import {
  type AnyOperationMethods,
  batchStepOf,
  callOperation,
  domainMethods,
  type OperationCall,
  operationMethods,
} from "./operations/call-operation.ts";
import { type AnyRepository, callMethod, isBuiltIn } from "./repository.ts";
import { bindSingle } from "./single/bind-single.ts";
import type { Idempotency } from "./write/idempotency.ts";
import { describeMethodCall } from "./write/kept-answers.ts";
import { type BatchStep, type Operation, runOperations } from "./write/run-operations.ts";

/** A repository call that has been described, and not made. */
export interface DeferredCall extends Deferral {
  readonly context: RepositoryContext;
  readonly method: string;
  readonly args: readonly unknown[];
}

/** The same for one of the application's commands or queries. */
export type DeferredOperation = OperationCall & Deferral;

export type Deferred = DeferredCall | DeferredOperation;

interface Deferral {
  /** The entity that it is about. A new one's id is given or drawn now, so that later calls can name it. */
  readonly id: string | undefined;
  readonly reserved: Key | undefined;
  /** Turns the result into the batch's answer. If it throws for a read, the batch is undone. */
  readonly mapResult?: (result: unknown) => unknown;
  /** Likewise for the problem that the call causes. */
  readonly mapError?: (error: Error) => Error;
}

/** Gives what looks like a repository, but whose methods only give a `DeferredCall`. */
export interface DeferringRepo {
  (entity: AnyEntity | string): AnyRepository;
  domain(name: string): AnyOperationMethods;
}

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
  const deferOperation = (describe: () => OperationCall): DeferredOperation => {
    const call = describe();
    const { context, operation, target } = call;
    if (call.idempotencyKey !== undefined)
      throw new Error("Give the idempotency key to the batch, and not to its calls.");
    const keys = operation.writes ? drawKeys() : undefined;
    // It stands in for the id of the entity that a command returns, until that is known.
    const reserved = operation.returnedKind && keys?.first;
    const about = reserved ? { kind: operation.returnedKind, key: keys?.answered ?? reserved } : target;
    return { ...call, isClientCall, context: { ...context, drawKey: keys?.next }, reserved, id: about && idOf(about) };
  };
  const repositoryFor = (context: RepositoryContext): AnyRepository => {
    const { kind, extensions } = context;
    const defer =
      (method: string) =>
      (...args: unknown[]): DeferredCall => {
        if (isClientCall) refuseCallRoundOverride(context, method, args);
        const keys = isWriteMethod(method) ? drawKeys() : undefined;
        const reserved = method === "create" ? keys?.first : undefined;
        const named = prefixOf(args[0]) === kind.prefix ? String(args[0]) : undefined;
        const given = isRecord(args[0]) ? decodeId(kind.prefix, args[0].id) : undefined;
        const id = reserved ? encodeId(kind.prefix, keys?.answered ?? given ?? reserved) : named;
        return { context: { ...context, drawKey: keys?.next }, method, args, reserved, id };
      };
    const narrowing: Record<string, unknown> = {
      under: (...ancestors: unknown[]) => repositoryFor(narrowToAncestors(context, ancestors)),
      related: (id: unknown, name: unknown) => repositoryFor(narrowToRelation(context, id, name)),
    };
    // Every request makes one of these to call one method, so the others are not made.
    const isMethod = (name: string): boolean =>
      (METHODS as readonly string[]).includes(name) || extensions.finders(kind).has(name);
    const get = (own: typeof narrowing, name: string): unknown => {
      if (name === "commands" || name === "queries")
        return operationMethods(context, extensions.operations.of(kind), deferOperation)[name];
      return isMethod(name) ? defer(name) : own[name];
    };
    return bindSingle(kind, new Proxy(narrowing, { get }) as AnyRepository);
  };
  const repo = (entity: AnyEntity | string): AnyRepository =>
    repositoryFor({ ...contextFor(callerContext, entity), isClientCall });
  repo.domain = (name: string): AnyOperationMethods => domainMethods(callerContext, name, deferOperation);
  return repo;
}

/** Makes a call that only reads, outside any batch. */
export function makeRead(call: Deferred): Promise<unknown> {
  return "operation" in call ? callOperation(() => call) : callMethod(call.context, call.method, call.args);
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
  describe: (repo: DeferringRepo) => readonly Deferred[],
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
          if (key === undefined || key === keyOfId(call.id)) return;
          ranges[place] = { ...(ranges[place] as KeyRange), answered: key };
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
  deferred: Deferred,
  markError: Operation["markError"],
  onCreated: (key: Key | undefined) => void,
): Operation {
  const { reserved, id, mapResult = (result) => result } = deferred;
  const step = stepOf(deferred, markError);
  if ("write" in step) return { ...step, mapResult, markError };
  const call = async (session: Session): Promise<unknown> => {
    const result = await step.call(session);
    if (reserved && isRecord(result)) onCreated(decodeId(String(prefixOf(id)), result.id));
    return result;
  };
  return { ...step, call, mapResult, markError };
}

function stepOf(deferred: Deferred, markError: Operation["markError"]): BatchStep {
  if ("operation" in deferred) return batchStepOf(deferred);
  const { context, method, args, reserved } = deferred;
  const withKey = (): RepositoryContext => ({ ...context, reserved: reserved ? [reserved] : [] });
  try {
    if (isWriteMethod(method) && isBuiltIn(context, method)) return { write: planWrite(withKey(), method, args) };
  } catch (error) {
    throw markError(error as Error);
  }
  const outside = context.outside ?? context.session.outside ?? context.session;
  return {
    call: (session) => callMethod({ ...withKey(), session, outside }, method, args),
    isolation: context.extensions.isolation(context.kind, method),
    described: describeMethodCall(context.kind, method, args),
  };
}
