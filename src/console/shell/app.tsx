import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { identityOf } from "../api/credential.ts";
import { scrollOnceLoaded } from "../list/scroll-once-loaded.ts";
import { AcceptInvitation } from "../people/accept-invitation.tsx";
import { LobbyPage } from "../people/lobby.tsx";
import { SearchEverything } from "../search/search-everything.tsx";
import { NewPassword } from "../sign-in/new-password.tsx";
import { OfferedSignIn, SignIn } from "../sign-in/sign-in.tsx";
import { invitation, passwordReset } from "../state/arrival.ts";
import { useLiveChanges } from "../state/changes.ts";
import { route } from "../state/route.ts";
import { currentCredential, type Session, signInState } from "../state/session.ts";
import { Loading } from "../ui/states.tsx";
import { Toast } from "../ui/toast.tsx";
import { ReadNotice } from "./read-notice.tsx";
import { Screen } from "./screen.tsx";
import { Sidebar } from "./sidebar.tsx";

export function App(): VNode {
  const { session, lobby, offered, isResuming } = signInState.value;
  if (isResuming) return <Loading />;
  if (passwordReset.value) return <NewPassword key={passwordReset.value} token={passwordReset.value} />;
  if (offered) return <OfferedSignIn key={identityOf(offered)} credential={offered} />;
  const credential = currentCredential();
  // Only a person can accept an invitation, so it waits while the tab has a key.
  if (invitation.value && credential && (lobby || credential.tenant))
    return <AcceptInvitation key={invitation.value} secret={invitation.value} credential={credential} />;
  if (lobby) return <LobbyPage {...lobby} />;
  if (!session) return <SignIn />;
  return <Shell key={`${identityOf(credential)} ${session.outline?.version}`} session={session} />;
}

function Shell({ session }: { session: Session }): VNode {
  const here = route.value;
  useLiveChanges(session);
  const main = useRef<HTMLElement>(null);
  // As a page load would, so that the keyboard and a screen reader start at the new screen.
  useLayoutEffect(() => {
    main.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [here.path]);
  useLayoutEffect(() => (here.scrolledTo === undefined ? undefined : scrollOnceLoaded(here.scrolledTo)), [here]);
  return (
    <div class="shell">
      <button type="button" class="skip" onClick={() => main.current?.focus()}>
        Skip to the content
      </button>
      <Sidebar session={session} route={here} />
      <main ref={main} tabIndex={-1}>
        {session.outline && !session.me?.share && <SearchEverything />}
        <ReadNotice />
        <Screen key={here.path} route={here} isOperator={!session.outline} />
        <Toast />
      </main>
    </div>
  );
}
