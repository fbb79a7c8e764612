import { type Failure, failureOf, readJson, send } from "../api/http.ts";
import type { Outline } from "../api/outline.ts";
import { Store } from "./store.ts";

export interface Session {
  readonly token: string;
  readonly title: string;
  /** The operator has none: the admin token reads no entities. */
  readonly outline?: Outline;
}

type SignInState = { readonly session?: Session; readonly isPending?: boolean; readonly failure?: Failure };

/** Every API has this version, whose document names the others. */
const FIRST_VERSION = "v1";
/** Consoles under different mount paths of one origin don't share a credential. */
const STORAGE_KEY = `kindred ${document.baseURI}`;

export const signInState = new Store<SignInState>({});

export async function signIn(token: string, version = FIRST_VERSION): Promise<void> {
  const session = await identify(token, version);
  withStorage((storage) => storage.setItem(STORAGE_KEY, JSON.stringify({ token, version })));
  signInState.value = { session };
}

export function signOut(): void {
  withStorage((storage) => storage.removeItem(STORAGE_KEY));
  signInState.value = {};
}

export function signInByLink(token: string, version?: string): void {
  signInState.value = { isPending: true };
  signIn(token, version).catch((error: unknown) => {
    const failure = failureOf(error);
    if (failure.status === 401) signOut();
    signInState.value = { failure };
  });
}

/** Picks up this tab's session after a reload. */
export function resume(): void {
  const kept = withStorage((storage) => JSON.parse(storage.getItem(STORAGE_KEY) ?? "null"));
  if (kept) signInByLink(kept.token, kept.version);
}

async function identify(token: string, version: string): Promise<Session> {
  try {
    // The document may be public, but the feed answers any tenant's credential and nobody else.
    const [, { info, "x-kindred": outline }] = await Promise.all([
      send(token, `/api/${version}/changes?limit=1`),
      send(token, `/api/${version}/openapi.json`).then(readJson<{ info: { title: string }; "x-kindred": Outline }>),
    ]);
    return { token, title: info.title, outline };
  } catch (error) {
    if (failureOf(error).status !== 401) throw error;
    await send(token, "/admin/tenants?limit=1").catch(() => Promise.reject(error));
    return { token, title: "Operator" };
  }
}

/** A browser may forbid storage. The session then lasts until a reload. */
function withStorage<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(sessionStorage);
  } catch {
    return undefined;
  }
}
