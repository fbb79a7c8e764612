import type { VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { Failure } from "../api/http.ts";
import { signIn } from "../state/session.ts";
import { useTask } from "../state/use-task.ts";
import { Labelled } from "../ui/labelled.tsx";

/** `failure` is why a link, or the session that was kept, didn't sign in. */
export function SignIn({ failure }: { failure: Failure | undefined }): VNode {
  const task = useTask();
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => {
    document.title = "Sign in · Console";
    input.current?.focus();
  }, []);
  const submit = (event: Event): void => {
    event.preventDefault();
    void task.run(() => signIn(input.current?.value ?? ""));
  };
  const error = task.isBusy ? undefined : (task.failure ?? failure)?.message;
  return (
    <main class="sign-in">
      <form class="card padded stack" onSubmit={submit}>
        <img src="icon.svg" alt="" width="40" height="40" />
        <div>
          <h1>Sign in</h1>
          <p class="faint">A key opens its tenant's data. The admin token manages tenants and keys.</p>
        </div>
        <div aria-live="polite">
          <Labelled label="API key or admin token" hint="It is kept in this tab only." error={error}>
            {(tie) => <input {...tie} ref={input} type="password" autocomplete="off" required />}
          </Labelled>
        </div>
        <button type="submit" class="primary" aria-disabled={task.isBusy}>
          Sign in
        </button>
      </form>
    </main>
  );
}
