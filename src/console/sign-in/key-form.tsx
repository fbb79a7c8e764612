import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import type { Failure } from "../api/http.ts";
import { mayPass } from "../state/queries.ts";
import { signIn } from "../state/session.ts";
import { useLoad } from "../state/use-load.ts";
import { Labelled } from "../ui/labelled.tsx";

/** A credential is often copied from a request, with the start of its header. */
const HEADER_START = /^(authorization:\s*)?bearer\s+/i;

export const wordsOfFailure = (failure: Failure): string =>
  `${failure.message}${mayPass(failure) ? " The console keeps trying." : ""}`;

/** Takes a pasted key or token. `earlier` is why an offered one didn't sign in. */
export function KeyForm({ earlier, isOnlyWay }: { earlier: Failure | undefined; isOnlyWay?: boolean }): VNode {
  const [token, setToken] = useState<string>();
  const attempt = useLoad(`${token}`, async () => (token === undefined ? undefined : signIn({ token })));
  const input = useRef<HTMLInputElement>(null);
  const submit = (event: Event): void => {
    event.preventDefault();
    setToken(input.current?.value.trim().replace(HEADER_START, ""));
    attempt.reload();
  };
  const failure = token === undefined ? earlier : attempt.failure;
  return (
    <form class={isOnlyWay ? "stack" : "stack other-way"} onSubmit={submit}>
      <div aria-live="polite">
        <Labelled
          label="API key or admin token"
          hint="It is kept until you close this tab."
          error={failure && wordsOfFailure(failure)}
        >
          {(tie) => <input {...tie} ref={input} type="password" autocomplete="off" required />}
        </Labelled>
      </div>
      <button
        type="submit"
        class={isOnlyWay ? "primary" : undefined}
        aria-disabled={token !== undefined && attempt.isLoading}
      >
        {isOnlyWay ? "Sign in" : "Use the key"}
      </button>
    </form>
  );
}
