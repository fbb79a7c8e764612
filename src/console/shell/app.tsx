import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { scrollOnceLoaded } from "../list/scroll-once-loaded.ts";
import { SearchEverything } from "../search/search-everything.tsx";
import { useLiveChanges } from "../state/changes.ts";
import { route } from "../state/route.ts";
import { type Session, signInState } from "../state/session.ts";
import { Toast } from "../ui/toast.tsx";
import { ReadNotice } from "./read-notice.tsx";
import { Screen } from "./screen.tsx";
import { Sidebar } from "./sidebar.tsx";
import { OfferedSignIn, SignIn } from "./sign-in.tsx";

export function App(): VNode {
  const { session, offered } = signInState.value;
  if (offered) return <OfferedSignIn key={offered.token} credential={offered} />;
  if (!session) return <SignIn />;
  return <Shell key={`${session.token} ${session.outline?.version}`} session={session} />;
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
        {session.outline && <SearchEverything />}
        <ReadNotice />
        <Screen key={here.path} route={here} isOperator={!session.outline} />
        <Toast />
      </main>
    </div>
  );
}
