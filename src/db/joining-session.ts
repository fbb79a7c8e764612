import { Problem } from "../model/problem.ts";
import type { Isolation, Session, TransactionSession } from "./session.ts";

// Code that runs inside a transaction may still hold the session from outside it. A call on that session would commit
// by itself, or wait for the transaction's locks. So each session asks here whether its caller is inside one.

/** A stretch of code, and all that it awaits, in which the calls on `owner` go to another session. */
interface Scope {
  readonly owner: object;
  readonly outer: Scope | undefined;
  /** Unset until `begin` has been called, in a scope whose transaction starts at its first write. */
  session?: Session | undefined;
  readonly begin?: (isolation?: Isolation) => Promise<Session>;
  hasEnded?: boolean;
}

interface ScopeStorage {
  getStore(): Scope | undefined;
  run<Result>(scope: Scope, work: () => Result): Result;
}

type Host = {
  process?: { getBuiltinModule?(name: string): { AsyncLocalStorage: new () => ScopeStorage } | undefined };
};

let storage: ScopeStorage | undefined;

/** The module is asked for at run time, so that no bundler has to know of it. */
function scopes(): ScopeStorage {
  if (storage) return storage;
  const hooks = (globalThis as Host).process?.getBuiltinModule?.("node:async_hooks");
  if (!hooks) {
    const fix = "In wrangler.toml, set compatibility_date to 2026-08-04 or later, or add the flag nodejs_compat.";
    throw new Problem("misconfigured", `Kindred needs AsyncLocalStorage. ${fix}`);
  }
  storage = new hooks.AsyncLocalStorage();
  return storage;
}

function scopeOf(owner: object): Scope | undefined {
  let scope = scopes().getStore();
  while (scope && (scope.owner !== owner || scope.hasEnded)) scope = scope.outer;
  return scope;
}

/** The session that stands in for `owner` in the running code, if there is one. */
export const joinedSession = (owner: object): Session | undefined => scopeOf(owner)?.session;

/** Whether the running code is inside an open transaction of any session. */
export function isInsideTransaction(): boolean {
  let scope = scopes().getStore();
  while (scope && (!scope.session || scope.hasEnded)) scope = scope.outer;
  return scope !== undefined;
}

/** Runs `work` with `session` standing in for `owner`. */
export async function withJoined<Result>(
  owner: object,
  session: Session,
  work: () => Promise<Result>,
): Promise<Result> {
  const scope: Scope = { owner, session, outer: scopes().getStore() };
  try {
    return await scopes().run(scope, work);
  } finally {
    scope.hasEnded = true;
  }
}

/** Wraps a session that is in no transaction, so that a call on it from inside one of its transactions joins that. */
export function joiningSession<Root extends Session>(root: Root): Root {
  const forWrite = async (isolation?: Isolation): Promise<Session | undefined> => {
    // A call that is not async has ended after this pause, so a write that it left running opens nothing.
    await undefined;
    const scope = scopeOf(root);
    return scope?.session ?? scope?.begin?.(isolation);
  };
  const transaction: Session["transaction"] = (work, isolation) =>
    root.transaction((session) => withJoined(root, session, () => work(session)), isolation);
  return {
    ...root,
    outside: root,
    get isTransaction() {
      return joinedSession(root) !== undefined;
    },
    read: (steps) => (joinedSession(root) ?? root).read(steps),
    write: async (steps) => ((await forWrite()) ?? root).write(steps),
    transaction: async (work, isolation) => {
      const joined = await forWrite(isolation);
      return joined ? joined.transaction(work, isolation) : transaction(work, isolation);
    },
  } satisfies Session;
}

type Transact = (work: (session: TransactionSession) => Promise<unknown>, isolation?: Isolation) => Promise<unknown>;

/**
 * Makes all the writes of `call` in one transaction, which `transact` opens at the first of them. A call that only
 * reads opens none. If the transaction has to be run again, so is the whole call.
 */
export function allOrNothing({ outside: root }: Session, transact: Transact, call: () => unknown): unknown {
  if (!root || scopeOf(root)) return call();
  const outcome = Promise.withResolvers<unknown>();
  const begun = Promise.withResolvers<Session>();
  const around: Scope = { owner: root, outer: scopes().getStore() };
  let committed: Promise<unknown> | undefined;
  const work = async (session: Session): Promise<unknown> => {
    if (scope.session) return call();
    scope.session = session;
    begun.resolve(session);
    return outcome.promise;
  };
  const begin = (isolation?: Isolation): Promise<Session> => {
    committed ??= scopes().run(around, () => transact(work, isolation));
    committed.catch(begun.reject);
    return begun.promise;
  };
  const scope: Scope = { ...around, begin };
  let returned: unknown;
  try {
    returned = scopes().run(scope, call);
  } finally {
    scope.hasEnded = !(returned instanceof Promise);
  }
  const end = (): unknown => {
    scope.hasEnded = true;
    if (committed) outcome.resolve(returned);
    return committed ?? returned;
  };
  return returned instanceof Promise ? returned.then(end, end) : returned;
}
