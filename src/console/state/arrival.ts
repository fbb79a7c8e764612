import { signal } from "@preact/signals";
import { pause } from "../../client/transport/send.ts";
import { freshJwt } from "../api/cookie-session.ts";
import type { Credential } from "../api/credential.ts";
import { keptCredential, keptInvitation, lastOpened } from "./kept.ts";
import { askOpeningTab, handInvitationOver, takeInvitationOver } from "./other-tabs.ts";
import { currentCredential, offer, signInState, signOut } from "./session.ts";

// What a tab does with the link that opened it, and how it finds a session without one.

/** For the tab whose link opened this one to answer, since its credential comes before the cookie. */
const OPENER_MS = 150;

export const STALE_LINK = "This link has expired, or has been used. Ask for a new one.";

/** By the sign-in's code. */
const LINK_ERRORS = new Map([
  ["INVALID_TOKEN", STALE_LINK],
  ["TOKEN_EXPIRED", STALE_LINK],
  ["SIGN_IN_FIRST", "Sign in, and then open the link again."],
  ["account_not_linked", "That provider isn't linked to an account here. Sign in with a password, or by mail."],
]);

/** The secret of an invitation that waits to be accepted. */
export const invitation = signal(keptInvitation.read());
invitation.subscribe(keptInvitation.write);

/** The secret of a link that resets a password. */
export const passwordReset = signal<string | undefined>(undefined);

/** Why a mailed link or a provider didn't sign the person in. */
export const linkError = signal<string | undefined>(undefined);

handInvitationOver(() => {
  const secret = currentCredential() ? undefined : invitation.value;
  if (secret) invitation.value = undefined;
  return secret;
});

/** By the name that each has in the address, as in `/console#invitation=…`. */
export const LINKS: Readonly<Record<string, (secret: string) => void>> = {
  key: (token) => offer({ token }),
  share: (token) => offer({ token, isShare: true }),
  invitation: (secret) => {
    invitation.value = secret;
    // A key can't accept it, so the tab asks for a person's sign-in.
    const { session } = signInState.value;
    if (session && !session.credential.tenant) signOut();
  },
};

/** The sign-in sends a person back with `?token=` for a reset, or with `?error=`. Both leave the address at once. */
export function readRedirect(): void {
  const url = new URL(location.href);
  passwordReset.value = url.searchParams.get("token") ?? undefined;
  const error = url.searchParams.get("error");
  if (error !== null) linkError.value = LINK_ERRORS.get(error) ?? "You could not be signed in that way. Try another.";
  for (const name of ["token", "error", "error_description"]) url.searchParams.delete(name);
  if (passwordReset.value || linkError.value) history.replaceState(history.state, "", url);
}

/** The person whose session is in the cookie, in the tenant that they last opened. */
export async function findPerson(): Promise<Credential> {
  const { person: id, email } = await freshJwt();
  const last = lastOpened.read();
  return { person: { id, email }, tenant: last?.person?.id === id ? last.tenant : undefined };
}

/** Picks up this tab's session after a reload, or else that of the tab whose link opened this one, or the cookie's. */
export async function resume(): Promise<void> {
  if (!signInState.value.isResuming) return;
  const kept = keptCredential.read();
  if (kept && (kept.person || kept.tenant || !invitation.value)) return offer(kept);
  const opener = askOpeningTab();
  const person = Promise.all([findPerson().catch(() => undefined), pause(OPENER_MS, undefined)]);
  const offered = await Promise.race([opener, person.then(([found]) => found)]);
  if (!signInState.value.isResuming) return;
  // It would otherwise be shown at the next sign-out.
  if (offered) linkError.value = undefined;
  const settled = { offered };
  signInState.value = settled;
  if (offered?.person) invitation.value ??= await takeInvitationOver();
  else if (!offered) void opener.then((late) => signInState.value === settled && offer(late));
}
