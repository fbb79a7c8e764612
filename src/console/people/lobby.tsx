import type { VNode } from "preact";
import { Door } from "../sign-in/door.tsx";
import { SignOutButton } from "../sign-in/sign-out-button.tsx";
import type { Lobby } from "../state/session.ts";
import { OwnTenants } from "./own-tenants.tsx";

/** Where a person chooses or creates a tenant: after signing up, and after leaving one or being removed. */
export function LobbyPage({ credential, notice }: Lobby): VNode {
  const email = credential.person?.email;
  return (
    <Door title="Your tenants" about={email && `You are signed in as ${email}.`} notice={notice}>
      <OwnTenants credential={credential} keepsPlace={!notice} />
      <div class="ways">
        <SignOutButton style="quiet" />
      </div>
    </Door>
  );
}
