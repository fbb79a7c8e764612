import type { VNode } from "preact";
import type { LeftBehind } from "../../client/caller.ts";
import type { Call } from "../api/call.ts";
import type { Work } from "../state/use-write.ts";
import { Dialog } from "../ui/dialogs/dialog.tsx";
import { FormDialog } from "../ui/dialogs/form-dialog.tsx";

interface LeftBehindProps {
  keyName: string;
  made: LeftBehind;
  /** The key that is signed in is among those that it made. */
  locksOut: boolean;
  onRemove(call: Call): ReturnType<Work>;
  onClose(): void;
}

export function LeftBehindDialog({ keyName, made, locksOut, onRemove, onClose }: LeftBehindProps): VNode {
  return (
    <FormDialog
      title={`Remove what “${keyName}” made?`}
      action="Remove them"
      isGrave
      onSubmit={(_values, call) => onRemove(call)}
      onClose={onClose}
    >
      {() => (
        <>
          <p>The key is revoked. These came from it, and still work. If the key has leaked, remove them too.</p>
          <Made made={made} />
          {locksOut && <p class="notice bad">You are signed in with one of these keys, and will be signed out.</p>}
        </>
      )}
    </FormDialog>
  );
}

interface SignedOutProps {
  keyName: string;
  made: LeftBehind | "unknown";
  onClose(): void;
}

/** Follows a revoke that has signed the user out, who can then remove nothing more. */
export function SignedOutDialog({ keyName, made, onClose }: SignedOutProps): VNode {
  return (
    <Dialog title={`“${keyName}” is revoked`} onClose={onClose}>
      <div class="stack">
        {made === "unknown" ? (
          <p>The list of what it made did not arrive. Sign in with another key, and check the keys and webhooks.</p>
        ) : (
          <>
            <p>
              {made.cascade
                ? "These came from it, and were removed too."
                : "These came from it, and still work. To remove them, sign in with another key."}
            </p>
            <Made made={made} />
          </>
        )}
        <div class="buttons end">
          <button type="button" onClick={onClose}>
            Close
          </button>
        </div>
      </div>
    </Dialog>
  );
}

/** Gives its form `cascade`. */
export function CascadeTick({ maker }: { maker: "it" | "they" }): VNode {
  return (
    <div class="column-choices cascade">
      <label>
        <input type="checkbox" class="tick" name="cascade" value="true" />
        Also remove the keys and webhooks that {maker} made
      </label>
    </div>
  );
}

/** Follows the removal of a member who had made keys or webhooks. */
export function MemberRemovedDialog({
  name,
  made,
  onClose,
}: {
  name: string;
  made: LeftBehind;
  onClose(): void;
}): VNode {
  return (
    <Dialog title={`“${name}” is removed`} onClose={onClose}>
      <div class="stack">
        <p>
          {made.cascade
            ? "They made these, which were removed too."
            : "They made these, which still work, and may know their secrets. You can remove them under Settings."}
        </p>
        <Made made={made} />
        <form method="dialog" class="buttons end">
          <button type="submit">Close</button>
        </form>
      </div>
    </Dialog>
  );
}

function Made({ made }: { made: LeftBehind }): VNode {
  return (
    <ul>
      {made.keys.map(({ id, name }) => (
        <li key={id}>
          The key “<bdi>{name}</bdi>”
        </li>
      ))}
      {made.truncated && <li>More keys than can be listed</li>}
      {made.webhooks?.map(({ id, url }) => (
        <li key={id} class="address">
          The webhook to <code>{url}</code>
        </li>
      ))}
    </ul>
  );
}
