import { readOnly } from "../../db/read-only-session.ts";
import type { Session } from "../../db/session.ts";
import { digest } from "../../model/digest.ts";
import type { Values } from "../../model/graph/field.ts";
import { type EntityKey, entityKeyOf, idOf } from "../../model/graph/kind.ts";
import { parseObject } from "../../model/input/parse-object.ts";
import { checkOptions } from "../../query/options.ts";
import { firstAllowed } from "../access/alternatives/choose.ts";
import { viewsForOperation } from "../access/alternatives/operation-views.ts";
import { showEntity } from "../access/shown-output.ts";
import { storedView, trustedView, type View } from "../access/view.ts";
import type { CallerContext } from "../context.ts";
import { checkIdempotencyKey } from "../write/idempotency.ts";
import { type Call, runOperations } from "../write/run-operations.ts";
import { expectedVersions, notAtVersion } from "../write/target.ts";
import type { DeclaredOperation } from "./operations.ts";
import { mapEntities, outputFor } from "./output.ts";
import { readTarget } from "./target-entity.ts";

/** The ancestors are those of a path such as `/orders/{id}/items/…`. */
export type OperationContext = CallerContext & { readonly ancestors: readonly EntityKey[] };

/** A call that the caller may make, with valid input. */
export interface OperationCall {
  readonly context: OperationContext;
  readonly operation: DeclaredOperation;
  readonly target: EntityKey | undefined;
  readonly input: Values;
  readonly versions: readonly number[] | undefined;
  readonly idempotencyKey: unknown;
  /** The input as it was given. */
  readonly given: unknown;
  /** Whether the entities in the output are wanted as the caller's version shows them. */
  readonly isClientCall?: boolean;
}

export type AnyOperationMethods = Record<"commands" | "queries", Record<string, (...args: unknown[]) => unknown>>;

/** Makes the call that `describe` gives, or defers it. */
type Make = (describe: () => OperationCall) => unknown;

export function domainMethods(context: CallerContext, domain: string, make: Make): AnyOperationMethods {
  return operationMethods({ ...context, ancestors: [] }, context.extensions.operations.of(domain), make);
}

export function operationMethods(
  context: OperationContext,
  operations: readonly DeclaredOperation[],
  make: Make,
): AnyOperationMethods {
  const methodsOf = (writes: boolean): AnyOperationMethods["commands"] =>
    Object.fromEntries(
      operations
        .filter((operation) => operation.writes === writes)
        .map((operation) => [operation.name, (...args) => make(() => describeCall(context, operation, args))]),
    );
  return { commands: methodsOf(true), queries: methodsOf(false) };
}

/** The arguments are an id if the operation is on an entity, then the input, then options. */
function describeCall(
  context: OperationContext,
  operation: DeclaredOperation,
  args: readonly unknown[],
): OperationCall {
  const refusal = context.view.operationRefusal?.(operation);
  if (refusal) throw refusal;
  const kind = operation.on === "entity" ? operation.kind : undefined;
  const [given = {}, options] = args.slice(kind ? 1 : 0);
  const allowed = operation.writes ? ["idempotencyKey", ...(kind ? ["ifVersion"] : [])] : [];
  const { idempotencyKey, ...precondition } = checkOptions(options, allowed);
  return {
    ...{ context, operation, given, idempotencyKey },
    target: kind && entityKeyOf(kind, args[0]),
    input: parseObject(operation.input, given),
    versions: expectedVersions(precondition),
  };
}

/** A call by itself. A command is made as a batch of one would make it. */
export async function callOperation(describe: () => OperationCall): Promise<unknown> {
  const call = describe();
  const { context, operation, idempotencyKey } = call;
  if (!operation.writes) return run(call, context.session);
  const idempotency =
    idempotencyKey === undefined
      ? undefined
      : { key: checkIdempotencyKey(idempotencyKey), fingerprint: await digest(JSON.stringify(identityOf(call))) };
  const step = { ...batchStepOf(call), mapResult: (result: unknown) => result, markError: (error: Error) => error };
  const [result] = await runOperations(context, () => [step], idempotency);
  // A result that was kept as JSON has null in place of nothing.
  return operation.returns ? result : undefined;
}

/** What makes two calls the same request. */
export function identityOf({ context, operation, target, given, versions }: OperationCall): unknown[] {
  return [operation.subject, operation.name, context.ancestors.map(idOf), target && idOf(target), given, versions];
}

export function batchStepOf(call: OperationCall): Call {
  const { isolation, returns, returnedKind } = call.operation;
  return {
    call: (session) => run(call, session),
    isolation,
    readsFirst: call.target !== undefined,
    // Values that are no entity may have come from any.
    described: { about: call.target, isSummary: Boolean(returns && !returnedKind) },
  };
}

/** For a caller with several alternatives, all of the operation runs in the view of the first that allows it. */
function run(call: OperationCall, session: Session): Promise<unknown> {
  const { context, operation } = call;
  const { model, view, extensions } = context;
  if (!view.alternatives) return runInView(call, session);
  const views = viewsForOperation(model, view.alternatives, operation, extensions.operations.all);
  let hooksRan = false;
  const onHooks = (): void => {
    hooksRan = true;
    context.onHooks?.();
  };
  const runAs = (own: View): Promise<unknown> => {
    const attempt = (inner: Session): Promise<unknown> =>
      runInView({ ...call, context: { ...context, view: own, onHooks } }, inner, view);
    return operation.writes && views.length > 1 ? session.transaction(attempt) : attempt(session);
  };
  // Another attempt would run the hooks again.
  return firstAllowed(views, runAs, () => hooksRan);
}

async function runInView(call: OperationCall, session: Session, combined?: View): Promise<unknown> {
  const { context, operation, target, input, versions, isClientCall } = call;
  const { caller, view, ancestors, openStore } = context;
  const outside = context.outside ?? context.session.outside ?? context.session;
  const own = { ...context, view: storedView(view), session: operation.writes ? session : readOnly(session), outside };
  const entity =
    target &&
    (await readTarget(
      { ...own, view: { ...own.view, combined } },
      target,
      ancestors,
      operation.writes ? "group" : undefined,
    ));
  if (target && versions?.includes(Number(entity?.version)) === false) throw notAtVersion(target.kind, entity?.version);
  const returned = await operation.run({
    ...(entity && { entity }),
    input,
    caller,
    store: openStore(own),
    trustedStore: openStore({ ...own, view: trustedView(view.tenant) }),
  });
  const output = await outputFor(own, operation, returned);
  return isClientCall ? mapEntities(context.model, output, (kind, row) => showEntity(view.shown(kind), row)) : output;
}
