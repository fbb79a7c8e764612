import type { VNode } from "preact";
import type { Call } from "../api/call.ts";
import { Door } from "../sign-in/door.tsx";
import { SignOutButton } from "../sign-in/sign-out-button.tsx";
import { invitation } from "../state/arrival.ts";
import type { Credential } from "../state/session.ts";
import { useWrite } from "../state/use-write.ts";
import { WriteStatus } from "../ui/dialogs/write-status.tsx";
import { type OwnTenant, openTenant, personPath } from "./own-tenants.tsx";

/** It waits for a press, since the link may have been opened under another account than the one that it is meant for. */
export function AcceptInvitation({ secret, credential }: { secret: string; credential: Credential }): VNode {
  const write = useWrite();
  const dismiss = (): void => {
    invitation.value = undefined;
  };
  const accept = async (call: Call): Promise<void> => {
    const body = JSON.stringify({ invitation: secret });
    openTenant(credential, await call<OwnTenant>(personPath("/invitations/accept"), { method: "POST", body }));
    dismiss();
  };
  const email = credential.person?.email;
  return (
    <Door
      title="You have been invited"
      about={`You are signed in${email ? ` as ${email}` : ""}. To join with another account, sign out first.`}
    >
      <WriteStatus write={write} />
      <button type="button" class="primary" aria-disabled={write.isBusy} onClick={() => write.run(accept)}>
        Accept the invitation
      </button>
      <div class="ways">
        <button type="button" class="quiet" onClick={dismiss}>
          Go on without it
        </button>
        <SignOutButton style="quiet" />
      </div>
    </Door>
  );
}
