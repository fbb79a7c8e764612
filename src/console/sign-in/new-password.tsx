import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import { callAuth } from "../api/cookie-session.ts";
import { Failure, failureOf } from "../api/http.ts";
import { passwordReset } from "../state/arrival.ts";
import { signOut } from "../state/session.ts";
import { announce } from "../ui/toast.tsx";
import { AuthForm } from "./auth-form.tsx";
import { Door } from "./door.tsx";

const UNKNOWN = "An answer was lost, so your password may have changed. Go back to sign-in, and try the new one.";

/** Where a mailed link to reset a password leads. */
export function NewPassword({ token }: { token: string }): VNode {
  const wasLost = useRef(false);
  const close = (): void => {
    passwordReset.value = undefined;
  };
  const save = async ({ password }: Readonly<Record<string, string>>): Promise<void> => {
    await callAuth("/reset-password", { token, newPassword: password }).catch((error: unknown) => {
      wasLost.current ||= failureOf(error).status === 0;
      // The link works once, so after a lost answer its refusal proves nothing.
      const isUnknown =
        failureOf(error).status === 0 || (wasLost.current && `${failureOf(error).code}` === "INVALID_TOKEN");
      throw isUnknown ? new Failure({ detail: UNKNOWN }) : error;
    });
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
