import type { VNode } from "preact";
import { callAuth, type SignInMethods } from "../api/cookie-session.ts";
import { type Failure, failureOf } from "../api/http.ts";
import { keptCredential } from "../state/kept.ts";
import { mayPass } from "../state/queries.ts";
import { type Credential, signIn } from "../state/session.ts";
import { useLoad } from "../state/use-load.ts";
import { Loading } from "../ui/states.tsx";
import { Door } from "./door.tsx";
import { KeyForm, wordsOfFailure } from "./key-form.tsx";
import { PersonSignIn } from "./person-sign-in.tsx";

/** Tries a credential that the user didn't type. If that fails, it shows the form. */
export function OfferedSignIn({ credential }: { credential: Credential }): VNode {
  const { failure } = useLoad(`${credential.version}`, () =>
    signIn(credential).catch((error: unknown) => {
      if (failureOf(error).status === 401) keptCredential.write(undefined);
      throw error;
    }),
  );
  if (!failure) return <Loading />;
  if (!credential.person && !credential.isShare) return <SignIn keyFailure={failure} />;
  const ended = credential.person ? "Your session has ended." : "This link has expired, or has been revoked.";
  return <SignIn notice={failure.status === 401 ? ended : wordsOfFailure(failure)} />;
}

/** Null for an API that has no sign-in of its own. */
const readMethods = (): Promise<SignInMethods | null> =>
  callAuth<SignInMethods>("/methods").catch((error) => (mayPass(failureOf(error)) ? Promise.reject(error) : null));

/** `keyFailure` is why an offered key didn't sign in, and `notice` says the same of a person or a share. */
export function SignIn({ keyFailure, notice }: { keyFailure?: Failure; notice?: string }): VNode {
  const { value: methods, failure } = useLoad("methods", readMethods);
  if (methods === undefined && !failure) return <Loading />;
  if (methods) {
    return (
      <PersonSignIn methods={methods} notice={notice}>
        <KeyForm earlier={keyFailure} />
      </PersonSignIn>
    );
  }
  return (
    <Door
      title="Sign in"
      about="A key opens its tenant's data. The admin token manages tenants and keys."
      notice={notice ?? (keyFailure ? undefined : failure?.message)}
    >
      <KeyForm earlier={keyFailure} isOnlyWay />
    </Door>
  );
}
