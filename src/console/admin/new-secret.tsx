import type { VNode } from "preact";
import { ROOT } from "../api/http.ts";
import { go, hrefOf } from "../state/route.ts";
import { offer } from "../state/session.ts";
import { SecretDialog } from "../ui/dialogs/secret-dialog.tsx";

/** What is shown only once: a key, a webhook's secret, an invitation or a share's token. */
export type Secret = (
  | { readonly key: string }
  | { readonly secret: string }
  | { readonly invitation: string }
  | { readonly share: string }
) & {
  /** The tenant or the webhook that was made with it. */
  readonly link?: { readonly label: string; readonly place: string };
};

const linkWith = (name: string, secret: string): string => `${ROOT}/console#${new URLSearchParams({ [name]: secret })}`;

export function NewSecret({ given, onClose }: { given: Secret; onClose(): void }): VNode {
  if ("invitation" in given) {
    const about = "It is also sent by mail. It works once, for seven days, and can't be shown again.";
    const secret = linkWith("invitation", given.invitation);
    return <SecretDialog title="The invitation's link" about={about} secret={secret} onClose={onClose} />;
  }
  if ("share" in given) {
    const about = "Anyone who has it can use it. It can't be shown again.";
    const secret = linkWith("share", given.share);
    return <SecretDialog title="Copy the link now" about={about} secret={secret} onClose={onClose} />;
  }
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
    offer({ token: given.key });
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
