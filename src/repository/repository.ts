import { withAdvice } from "../db/answer-size.ts";
import { allOrNothing } from "../db/joining-session.ts";
import {
  LIST_METHODS,
  METHODS,
  type Method,
  offers,
  REQUIRED_OPERATIONS,
} from "../model/declare/options/operations.ts";
import type { Values } from "../model/graph/field.ts";
import { permissionsFor } from "../model/roles/permissions.ts";
import { focusOn } from "./access/alternatives/combined-view.ts";
import { storedView } from "./access/view.ts";
import { narrowToAncestors, narrowToRelation } from "./ancestors.ts";
import { type RepositoryContext, subjectOf } from "./context.ts";
import type { AnyExtension } from "./extensions/extensions.ts";
import { overrideArguments } from "./extensions/override-arguments.ts";
import { runFinder } from "./extensions/run-finder.ts";
import { isWriteMethod, methodNotOffered, planWrite, READS, type WRITES } from "./methods.ts";
import { type AnyOperationMethods, callOperation, operationMethods } from "./operations/call-operation.ts";
import type { Page } from "./read/page.ts";
import { sizeAdviceFor } from "./read/size/size-advice.ts";
import { runWrite } from "./write/run-operations.ts";
import { inTransaction } from "./write/transaction.ts";
import type { Write } from "./write/write-types.ts";

type Bound<Definition> = Definition extends (context: RepositoryContext, ...args: infer Args) => infer Returned
  ? (...args: Args) => Promise<Returned extends Write<infer Result> ? Result : Awaited<Returned>>
  : never;

type Definitions = typeof READS & typeof WRITES;

/** `Repository` as the library sees it. */
export type AnyRepository = { [Name in Method]: Bound<Definitions[Name]> } & AnyOperationMethods & {
    under(...ancestors: unknown[]): AnyRepository;
    related(id: unknown, relation: unknown): AnyRepository;
    [finder: `searchBy${string}`]: (params: unknown, options?: unknown) => Promise<Page<Values>>;
  };

type Methods = Record<string, (...args: unknown[]) => unknown>;

type Read = (context: RepositoryContext, ...args: unknown[]) => Promise<unknown>;

/** The built-in methods and finders, under the application's own, less those that the entity doesn't offer. */
export function createRepository(context: RepositoryContext): AnyRepository {
  const methods = offeredMethods(context);
  const own = ownMethodNames(context).map((name) => [
    name,
    (...args: unknown[]) => callOwnMethod(context, name, () => methods[name]?.(...args)),
  ]);
  const operations = operationMethods(context, context.extensions.operations.of(context.kind), callOperation);
  return { ...operations, ...methods, ...Object.fromEntries(own) } as AnyRepository;
}

/** An application's method writes all or nothing. A declared isolation must hold for its reads too, so it begins at once. */
function callOwnMethod(context: RepositoryContext, name: string, call: () => unknown): unknown {
  const isolation = context.extensions.isolation(context.kind, name);
  if (isolation) return inTransaction(context, async () => call(), isolation);
  return allOrNothing(context.session, (work, wanted) => inTransaction(context, work, wanted), call);
}

/** Whether calling the method runs the built-in one and nothing else. */
export function isBuiltIn(context: RepositoryContext, method: string): boolean {
  return (
    (!(method in REQUIRED_OPERATIONS) || offers(context.kind, method as Method)) &&
    !ownMethodNames(context).includes(method)
  );
}

/** Calls one method. Unlike a repository, it takes a client's query too. */
export async function callMethod(
  context: RepositoryContext,
  method: string,
  args: readonly unknown[],
): Promise<unknown> {
  if (isBuiltIn(context, method)) return builtInMethod(context, method)(...args);
  const subject = subjectOf(context);
  const repository = createRepository({ ...context, isClientCall: false }) as unknown as Methods;
  return repository[method]?.(
    ...(context.isClientCall && subject.kind.stored ? overrideArguments(subject, method, args) : args),
  );
}

function offeredMethods(context: RepositoryContext): Methods {
  const withholding = METHODS.filter((method) => !offers(context.kind, method));
  const refusals = withholding.map((method) => [method, () => Promise.reject(methodNotOffered(context, method))]);
  return {
    ...extended(context, context.extensions.of(context.kind).length),
    ...Object.fromEntries(refusals),
    under: (...ancestors) => createRepository(narrowToAncestors(context, ancestors)),
  };
}

/** The others would not be narrowed to the holder. */
function listMethods(context: RepositoryContext): Methods {
  const repository = createRepository(context) as unknown as Methods;
  const names = [...LIST_METHODS, ...context.extensions.finders(context.kind).keys()];
  return Object.fromEntries(names.map((name) => [name, repository[name] as Methods[string]]));
}

function ownMethodNames(context: RepositoryContext): string[] {
  return context.extensions.of(context.kind).flatMap((extension, at) => {
    const members = Object.entries(extension.methods ? ownMethods(context, extension, extended(context, at)) : {});
    return members.flatMap(([name, member]) => (typeof member === "function" ? name : []));
  });
}

function ownMethods(context: RepositoryContext, { methods }: AnyExtension, base: Methods): object {
  return methods?.(base, context.openStore({ ...context, view: storedView(context.view) })) ?? {};
}

/** The repository as the first `count` extensions left it, which is what the next one sees as `base`. */
function extended(context: RepositoryContext, count: number): Methods {
  const under = (...ancestors: unknown[]): Methods => extended(narrowToAncestors(context, ancestors), count);
  const extension = context.extensions.of(context.kind)[count - 1];
  if (!extension) {
    const names = [...METHODS, ...context.extensions.finders(context.kind).keys()];
    const related = (id: unknown, name: unknown): Methods => listMethods(narrowToRelation(context, id, name));
    return { ...Object.fromEntries(names.map((name) => [name, builtInMethod(context, name)])), under, related };
  }
  const base = extended(context, count - 1);
  return { ...base, ...ownMethods(context, extension, base), under };
}

function builtInMethod(context: RepositoryContext, name: string): Methods[string] {
  const { kind, view, extensions, cache, session, caller } = context;
  if (isWriteMethod(name)) return (...args) => runWrite(context, () => planWrite(context, name, args));
  return async (...args) => {
    // An unsaved entity holds nothing of the tenant's, so whoever may read or create one may have it.
    const needed = name === "blank" && !view.allows(kind, "create") ? "findById" : name;
    for (const permission of permissionsFor(needed)) view.require(kind, permission);
    const reader = { kind, session, tenant: view.tenant, actor: caller.actor };
    const focused = view.alternatives ? { ...context, view: focusOn(view, kind, permissionsFor(needed)) } : context;
    const cached = name === "query" ? focused : { ...focused, session: cache.sessionFor(reader) };
    try {
      if (name in READS) return await (READS[name as keyof typeof READS] as Read)(cached, ...args);
      const finder = extensions.finders(kind).get(name);
      return finder && (await runFinder(cached, finder, args[0], args[1]));
    } catch (error) {
      const advice = sizeAdviceFor(name);
      throw advice ? withAdvice(error, advice) : error;
    }
  };
}
