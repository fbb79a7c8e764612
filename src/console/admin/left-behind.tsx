import type { VNode } from "preact";
import type { LeftBehind } from "../../client/caller.ts";
import type { Call } from "../api/call.ts";
import type { Work } from "../state/use-write.ts";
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
          {locksOut && <p class="notice bad">You are signed in with one of these keys, and will be signed out.</p>}
        </>
      )}
    </FormDialog>
  );
}
