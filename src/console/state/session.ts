import { signal } from "@preact/signals";
import type { Me } from "../../client/caller.ts";
import { callAuth, forgetJwt } from "../api/cookie-session.ts";
import { type Credential, identityOf, transportAs } from "../api/credential.ts";
import { type Failure, failureOf } from "../api/http.ts";
import type { Outline } from "../model/outline.ts";
import { keptCredential, lastOpened } from "./kept.ts";
import { offerToNewTabs, onPersonSignedOut, tellPersonSignedOut } from "./other-tabs.ts";
import { queries } from "./queries.ts";

export type { Credential, Me };

export interface Session {
  readonly credential: Credential;
  readonly title: string;
  /** The operator has none: the admin token reads no entities. */
  readonly outline?: Outline;
  readonly me?: Me;
  readonly hasEvents?: boolean;
  /** What of its tenant's the caller may manage. */
  readonly manages?: { readonly keys: boolean; readonly webhooks: boolean };
}

/** A person who is signed in, and has no tenant open. */
export interface Lobby {
  readonly credential: Credential;
  /** Why the tenant that was open is closed. */
  readonly notice?: string | undefined;
}

/** With none of these, the sign-in form is shown. */
interface SignInState {
  readonly session?: Session;
  readonly lobby?: Lobby;
  /** Is being tried. It came from a link, another tab, the cookie, or this tab before a reload. */
  readonly offered?: Credential | undefined;
  /** The page has just loaded, and is looking for a session. */
  readonly isResuming?: boolean;
}

/** Every API has this version, whose outline names the others. */
export const FIRST_VERSION = "v1";

export const signInState = signal<SignInState>({ isResuming: true });

export const currentCredential = (): Credential | undefined =>
  (signInState.value.session ?? signInState.value.lobby)?.credential;

/** Whether the tab still acts as this credential, in its tenant. */
export const isCurrent = (credential: Credential | undefined): boolean =>
  identityOf(credential) === identityOf(currentCredential());

offerToNewTabs(() => signInState.value.session?.credential);
onPersonSignedOut(() => currentCredential()?.person && signOut());

/** It does nothing if the user has signed in or out by the time that the answer comes. */
export async function signIn(credential: Credential): Promise<void> {
  const before = signInState.value;
  const after = await identify(credential).then(
    (session): SignInState => ({ session }),
    (error: unknown) => ({ lobby: lobbyAfter(credential, failureOf(error)) ?? rethrow(error) }),
  );
  if (signInState.value === before) settle(after);
}

/** Takes the screen down at once, so that nothing of one tenant is shown beside the name of the next. */
export function offer(credential: Credential): void {
  signInState.value = { offered: credential };
}

/** Closes the tenant, and keeps the person signed in. */
export function enterLobby(credential: Credential, notice?: string): void {
  settle({ lobby: { credential: { ...credential, tenant: undefined }, notice } });
}

/** Any request may be the one that finds out that the person has been removed. */
export function noticeRemoval(credential: Credential, failure: Failure): void {
  const isRemoved = failure.isOfStranger && signInState.value.session && isCurrent(credential);
  if (isRemoved) settle({ lobby: lobbyAfter(credential, failure) });
}

/** Signs this tab out. A person's cookie stays. */
export function signOut(): void {
  keptCredential.write(undefined);
  forgetJwt();
  queries.clear();
  signInState.value = {};
}

/** Also ends a person's session, which all tabs share. If the server can't be told, the person stays signed in. */
export async function endSession(): Promise<void> {
  if (currentCredential()?.person) {
    await callAuth("/sign-out", {});
    lastOpened.write(undefined);
    tellPersonSignedOut();
  }
  signOut();
}

function settle(state: SignInState): void {
  signInState.value = state;
  const credential = currentCredential();
  keptCredential.write(credential);
  if (credential?.person) lastOpened.write(credential);
}

function rethrow(error: unknown): never {
  throw error;
}

/** For a refusal that another of the person's tenants may not give. */
function lobbyAfter({ tenant, ...credential }: Credential, { status, code, isOfStranger }: Failure): Lobby | undefined {
  if (isOfStranger) return { credential, notice: tenant && `You are no longer a member of “${tenant.name}”.` };
  // The person has several tenants, and has named none.
  if (status === 400 && !tenant) return { credential };
  if (code === "tenant_suspended" && (tenant || credential.person))
    return { credential, notice: `${tenant ? `“${tenant.name}”` : "Your tenant"} is suspended.` };
  return undefined;
}

async function identify(credential: Credential): Promise<Session> {
  const get = async (path: string): Promise<unknown> => (await transportAs(credential)({ method: "GET", path })).body;
  try {
    const outline = (await get(`/api/${credential.version ?? FIRST_VERSION}/me/outline`)) as Outline;
    const { title, me, routes } = outline;
    const manages = { keys: routes.includes("GET /keys"), webhooks: routes.includes("GET /webhooks") };
    // Named from here on, so that the tab stays in this tenant when the person joins another.
    const tenant = me.member ? { id: me.tenant.id, name: me.tenant.name } : undefined;
    const hasEvents = routes.includes("GET /changes/live");
    return { credential: { ...credential, tenant }, title, outline, me, manages, hasEvents };
  } catch (error) {
    if (failureOf(error).status !== 401 || credential.person || credential.isShare) throw error;
    await get("/admin/tenants?limit=1").catch((own) => Promise.reject(failureOf(own).status === 0 ? own : error));
    return { credential, title: "Operator" };
  }
}
