import type { VNode } from "preact";
import { Failure, failureOf } from "../api/http.ts";
import { STALE_LINK } from "../state/arrival.ts";
import { useWrite } from "../state/use-write.ts";
import { errorAt, WriteStatus } from "../ui/dialogs/write-status.tsx";
import { Labelled } from "../ui/labelled.tsx";

const INPUTS = {
  name: { label: "Your name", name: "name", autocomplete: "name" },
  email: { label: "Email", name: "email", type: "email", autocomplete: "username" },
  password: { label: "Password", name: "password", type: "password", autocomplete: "current-password" },
  newPassword: { label: "New password", name: "password", type: "password", autocomplete: "new-password" },
} as const;

/** By the sign-in's code, the field that a refusal is about, and what to say there. */
const REFUSALS: Readonly<Record<string, readonly [field: string, message: string]>> = {
  INVALID_EMAIL: ["email", "Must be an email address."],
  INVALID_EMAIL_OR_PASSWORD: ["", "The email address or the password is wrong."],
  USER_ALREADY_EXISTS_USE_ANOTHER_EMAIL: ["email", "Can't be used for a new account. If it is yours, sign in."],
  PASSWORD_TOO_SHORT: ["password", "Is too short. Use at least 8 characters."],
  PASSWORD_TOO_LONG: ["password", "Is too long. Choose a shorter password."],
  INVALID_TOKEN: ["", STALE_LINK],
};

function inOwnWords(failure: Failure): Failure {
  const { status, code } = failure;
  if (status === 429) return new Failure({ status, detail: "There were too many attempts. Wait, and try again." });
  const [path, message] = REFUSALS[`${code}`] ?? [];
  return message ? new Failure({ status, detail: message, errors: path ? [{ path, message }] : [] }) : failure;
}

interface AuthFormProps {
  inputs: readonly (keyof typeof INPUTS)[];
  action: string;
  style?: string;
  onSubmit(values: Readonly<Record<string, string>>): Promise<void>;
}

/** A form that is sent to the built-in sign-in. */
export function AuthForm({ inputs, action, style = "primary", onSubmit }: AuthFormProps): VNode {
  const write = useWrite();
  const submit = (event: SubmitEvent): void => {
    event.preventDefault();
    const values = Object.fromEntries(new FormData(event.currentTarget as HTMLFormElement)) as Record<string, string>;
    void write.run(() => onSubmit(values).catch((error) => Promise.reject(inOwnWords(failureOf(error)))));
  };
  const shown = inputs.map((input) => INPUTS[input]);
  return (
    <form class="stack" onSubmit={submit}>
      {shown.map(({ label, ...input }) => (
        <Labelled key={label} label={label} error={errorAt(write.failure, input.name)}>
          {(tie) => <input {...tie} {...input} required />}
        </Labelled>
      ))}
      <WriteStatus write={write} placed={shown.map(({ name }) => name)} />
      <button type="submit" class={style} aria-disabled={write.isBusy}>
        {action}
      </button>
    </form>
  );
}
