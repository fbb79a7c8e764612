import { signal } from "@preact/signals";
import type { Me } from "../../client/caller.ts";
import { type Failure, failureOf, transportFor } from "../api/http.ts";
import { completeOutline } from "../model/complete-outline.ts";
import type { Outline } from "../model/outline.ts";

export type { Me };

/** The parts of the OpenAPI document that are read. */
interface ApiDocument {
  readonly info: { readonly title: string };
  readonly paths: Readonly<Record<string, object>>;
  readonly "x-kindred": Outline;
}

export interface Session {
  readonly token: string;
  readonly title: string;
  /** The operator has none: the admin token reads no entities. */
  readonly outline?: Outline;
  readonly me?: Me | undefined;
  readonly hasEvents?: boolean;
  /** What of its tenant's the caller may manage. */
  readonly manages?: { readonly keys: boolean; readonly webhooks: boolean };
}

type SignInState = { readonly session?: Session; readonly isPending?: boolean; readonly failure?: Failure };

/** Every API has this version, whose document names the others. */
const FIRST_VERSION = "v1";
/** Consoles under different mount paths of one origin don't share a credential. */
const STORAGE_KEY = `kindred ${document.baseURI}`;
/** A credential is often copied from a request, with the start of its header. */
const HEADER_START = /^(authorization:\s*)?bearer\s+/i;

const state = signal<SignInState>({});
export const signInState = Object.assign(state, { listen: (listener: () => void) => state.subscribe(listener) });

export async function signIn(pasted: string, version = FIRST_VERSION): Promise<void> {
  const token = pasted.trim().replace(HEADER_START, "");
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
  const send = transportFor(token);
  const get = async <Body>(path: string): Promise<Body> => (await send({ method: "GET", path })).body as Body;
  try {
    // The document may be public, but the feed answers any tenant's credential and nobody else.
    const base = `/api/${version}`;
    const [, { info, paths, "x-kindred": whole }] = await Promise.all([
      get(`${base}/changes?cursor=now`),
      get<ApiDocument>(`${base}/openapi.json`),
    ]);
    // An application may have a domain or a route of its own at one of these paths.
    const read = async <Body>(path: string): Promise<Body | undefined> =>
      paths[`${base}${path}`] && get<Body>(`${base}${path}`).catch(() => undefined);
    const answer = await read<Partial<Me>>("/me");
    const me = answer?.can && answer.tenant ? (answer as Me) : undefined;
    // A group or an access rule also keeps a caller from being an owner, and only the route tells that.
    const mayBeOwner = me?.scopes.includes("*") && me.role === null;
    const [keys, webhooks] = mayBeOwner ? await Promise.all([read("/keys"), read("/webhooks")]) : [];
    const manages = { keys: Boolean(keys), webhooks: Boolean(webhooks) };
    const outline = completeOutline(whole);
    return { token, title: info.title, outline, me, manages, hasEvents: `${base}/changes/live` in paths };
  } catch (error) {
    if (failureOf(error).status !== 401) throw error;
    await get("/admin/tenants?limit=1").catch(() => Promise.reject(error));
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
