import { signal } from "@preact/signals";
import type { Me } from "../../client/caller.ts";
import { failureOf, transportFor } from "../api/http.ts";
import type { Outline } from "../model/outline.ts";
import { askOpeningTab, type Credential, offerToNewTabs } from "./other-tabs.ts";
import { queries } from "./queries.ts";

export type { Credential, Me };

export interface Session {
  readonly token: string;
  readonly title: string;
  /** The operator has none: the admin token reads no entities. */
  readonly outline?: Outline;
  readonly me?: Me;
  readonly hasEvents?: boolean;
  /** What of its tenant's the caller may manage. */
  readonly manages?: { readonly keys: boolean; readonly webhooks: boolean };
}

interface SignInState {
  readonly session?: Session;
  /** Is being tried. It came from a link, another tab, or this tab before a reload. */
  readonly offered?: Credential;
}

/** Every API has this version, whose outline names the others. */
const FIRST_VERSION = "v1";
/** Consoles under different mount paths of one origin don't share a credential. */
const STORAGE_KEY = `kindred ${document.baseURI}`;
/** A credential is often copied from a request, with the start of its header. */
const HEADER_START = /^(authorization:\s*)?bearer\s+/i;

export const signInState = signal<SignInState>({});

offerToNewTabs(() => {
  const { session } = signInState.value;
  return session && { token: session.token, version: session.outline?.version };
});

/** It does nothing if the user has signed in or out by the time that the answer comes. */
export async function signIn(pasted: string, version = FIRST_VERSION): Promise<void> {
  const before = signInState.value;
  const token = pasted.trim().replace(HEADER_START, "");
  const session = await identify(token, version);
  if (signInState.value !== before) return;
  withStorage((storage) => storage.setItem(STORAGE_KEY, JSON.stringify({ token, version })));
  signInState.value = { session };
}

export function signOut(): void {
  forgetCredential();
  queries.clear();
  signInState.value = {};
}

export function forgetCredential(): void {
  withStorage((storage) => storage.removeItem(STORAGE_KEY));
}

export function signInByLink(token: string, version?: string): void {
  signInState.value = { offered: { token, version } };
}

/** Picks up this tab's session after a reload, or else that of the tab whose link opened this one. */
export async function resume(): Promise<void> {
  const before = signInState.value;
  const kept: Credential | undefined = withStorage((storage) => JSON.parse(storage.getItem(STORAGE_KEY) ?? "null"));
  const offered = kept ?? (await askOpeningTab());
  if (signInState.value === before) signInState.value = { offered };
}

async function identify(token: string, version: string): Promise<Session> {
  const get = async (path: string): Promise<unknown> => (await transportFor(token)({ method: "GET", path })).body;
  try {
    const outline = (await get(`/api/${version}/me/outline`)) as Outline;
    const { title, me, routes } = outline;
    const manages = { keys: routes.includes("GET /keys"), webhooks: routes.includes("GET /webhooks") };
    return { token, title, outline, me, manages, hasEvents: routes.includes("GET /changes/live") };
  } catch (error) {
    if (failureOf(error).status !== 401) throw error;
    await get("/admin/tenants?limit=1").catch((own) => Promise.reject(failureOf(own).status === 0 ? own : error));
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
