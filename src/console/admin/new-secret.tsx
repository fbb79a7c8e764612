import type { VNode } from "preact";
import { go, hrefOf } from "../state/route.ts";
import { signInByLink } from "../state/session.ts";
import { SecretDialog } from "../ui/dialogs/secret-dialog.tsx";

/** What is shown only once: a key, or a webhook's secret. */
export type Secret = ({ readonly key: string } | { readonly secret: string }) & {
  /** The tenant or the webhook that was made with it. */
  readonly link?: { readonly label: string; readonly place: string };
};

export function NewSecret({ given, onClose }: { given: Secret; onClose(): void }): VNode {
  const link = given.link && (
    <a class="button" href={hrefOf(given.link.place)} onClick={() => setTimeout(onClose)}>
      {given.link.label}
    </a>
  );
  if ("secret" in given) {
    const about = "The receiver checks each delivery's signature with it. It can't be shown again.";
    return (
      <SecretDialog title="Copy the secret now" about={about} secret={given.secret} onClose={onClose}>
        {link}
      </SecretDialog>
    );
  }
  const signIn = (): void => {
    onClose();
    go("/");
    signInByLink(given.key);
  };
  return (
    <SecretDialog
      title="Copy the key now"
      about="Only its hash is stored, so it can't be shown again."
      secret={given.key}
      onClose={onClose}
    >
      <button type="button" onClick={signIn}>
        Sign in with it
      </button>
      {link}
    </SecretDialog>
  );
}
