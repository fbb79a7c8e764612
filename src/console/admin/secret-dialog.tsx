import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { go } from "../state/route.ts";
import { signInByLink } from "../state/session.ts";
import { Dialog } from "../ui/dialogs/dialog.tsx";

export function SecretDialog({ secret, onClose }: { secret: string; onClose(): void }): VNode {
  const [label, setLabel] = useState("Copy");
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(secret);
      setLabel("Copied");
    } catch {
      setLabel("Select it to copy");
    }
  };
  const open = (): void => {
    go("/");
    signInByLink(secret);
  };
  return (
    <Dialog title="Copy the key now" onClose={onClose}>
      <p>Only its hash is stored, so it can't be shown again.</p>
      <code class="secret">{secret}</code>
      <div class="buttons end">
        <button type="button" onClick={copy}>
          {label}
        </button>
        <button type="button" onClick={open}>
          Sign in with it
        </button>
        <button type="button" class="primary" onClick={onClose}>
          Done
        </button>
      </div>
    </Dialog>
  );
}
