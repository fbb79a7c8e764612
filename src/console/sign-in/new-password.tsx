import type { VNode } from "preact";
import { callAuth } from "../api/cookie-session.ts";
import { passwordReset } from "../state/arrival.ts";
import { signOut } from "../state/session.ts";
import { announce } from "../ui/toast.tsx";
import { AuthForm } from "./auth-form.tsx";
import { Door } from "./door.tsx";

/** Where a mailed link to reset a password leads. */
export function NewPassword({ token }: { token: string }): VNode {
  const close = (): void => {
    passwordReset.value = undefined;
  };
  const save = async ({ password }: Readonly<Record<string, string>>): Promise<void> => {
    await callAuth("/reset-password", { token, newPassword: password });
    // After the form has ended its work, whose progress would replace the message.
    setTimeout(() => {
      signOut();
      close();
      announce("Your password is changed. Sign in with it.");
    });
  };
  return (
    <Door title="Choose a new password">
      <AuthForm inputs={["newPassword"]} action="Save the password" onSubmit={save} />
      <div class="ways">
        <button type="button" class="quiet" onClick={close}>
          Back to sign-in
        </button>
      </div>
    </Door>
  );
}
