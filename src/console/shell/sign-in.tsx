import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { type Failure, failureOf } from "../api/http.ts";
import { mayPass } from "../state/queries.ts";
import { type Credential, forgetCredential, signIn } from "../state/session.ts";
import { useLoad } from "../state/use-load.ts";
import { Labelled } from "../ui/labelled.tsx";
import { Loading } from "../ui/states.tsx";

/** Tries a credential that the user didn't type. If that fails, it shows the form. */
export function OfferedSignIn({ credential: { token, version } }: { credential: Credential }): VNode {
  const { failure } = useLoad(`${version}`, () =>
    signIn(token, version).catch((error: unknown) => {
      if (failureOf(error).status === 401) forgetCredential();
      throw error;
    }),
  );
  return failure ? <SignIn earlier={failure} /> : <Loading />;
}

/** `earlier` is why an offered credential didn't sign in. */
export function SignIn({ earlier }: { earlier?: Failure }): VNode {
  const [typed, setTyped] = useState<string>();
  const attempt = useLoad(`${typed}`, async () => (typed === undefined ? undefined : signIn(typed)));
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => {
    document.title = "Sign in · Console";
    input.current?.focus();
  }, []);
  const submit = (event: Event): void => {
    event.preventDefault();
    setTyped(input.current?.value ?? "");
    attempt.reload();
  };
  const failure = typed === undefined ? earlier : attempt.failure;
  const error = failure && `${failure.message}${mayPass(failure) ? " The console keeps trying." : ""}`;
  return (
    <main class="sign-in">
      <form class="card padded stack" onSubmit={submit}>
        <img src="icon.svg" alt="" width="40" height="40" />
        <div>
          <h1>Sign in</h1>
          <p class="faint">A key opens its tenant's data. The admin token manages tenants and keys.</p>
        </div>
        <div aria-live="polite">
          <Labelled label="API key or admin token" hint="It is kept until you close this tab." error={error}>
            {(tie) => <input {...tie} ref={input} type="password" autocomplete="off" required />}
          </Labelled>
        </div>
        <button type="submit" class="primary" aria-disabled={typed !== undefined && attempt.isLoading}>
          Sign in
        </button>
      </form>
    </main>
  );
}
