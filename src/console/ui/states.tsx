import type { ComponentChildren, VNode } from "preact";
import type { Failure } from "../api/http.ts";
import { mayPass } from "../state/queries.ts";
import { mayLeave } from "../state/route.ts";
import { currentCredential, signOut } from "../state/session.ts";
import type { Load } from "../state/use-load.ts";

const TITLES: Readonly<Record<number, string>> = {
  400: "The API can't answer this view",
  403: "You have no access here",
  404: "Not found",
};

/** A cause that stops every request of the session. */
export function causeOf({ status, code }: Failure): string | undefined {
  if (code === "tenant_suspended") return "This tenant is suspended";
  if (status !== 401) return undefined;
  const { person, isShare } = currentCredential() ?? {};
  if (person) return "Your session has ended";
  return isShare ? "This link has expired or has been revoked" : "Your key has been revoked or has expired";
}

export function SignInAgain(): VNode {
  return (
    <button type="button" onClick={() => mayLeave() && signOut()}>
      Sign in again
    </button>
  );
}

export function Empty({ title, children }: { title: string; children?: ComponentChildren }): VNode {
  return (
    <div class="empty">
      <strong>{title}</strong>
      {children}
    </div>
  );
}

export function Loading(): VNode {
  return (
    <div class="loading" aria-busy="true">
      <span class="unseen">Loading…</span>
      <i />
      <i />
      <i />
    </div>
  );
}

/** Shows what was loaded, also after a failed refresh, or else that it is on its way, or why it didn't come. */
export function Loaded<Value>(props: { load: Load<Value>; children: (value: Value) => ComponentChildren }): VNode {
  const { value, failure, isLoading, reload } = props.load;
  if (value === undefined) return failure ? <Unloaded failure={failure} retry={reload} /> : <Loading />;
  return <div aria-busy={isLoading}>{props.children(value)}</div>;
}

function Unloaded({ failure, retry }: { failure: Failure; retry(): void }): VNode {
  const title = causeOf(failure) ?? TITLES[failure.status];
  return (
    <Empty title={title ?? "This could not be loaded"}>
      <p role={failure.status === 403 ? undefined : "alert"}>{failure.message}</p>
      {failure.status >= 500 && failure.requestId && <code>Request {failure.requestId}</code>}
      {failure.status === 401 && <SignInAgain />}
      {mayPass(failure) && <p>The console keeps trying.</p>}
      {!title && (
        <button type="button" onClick={retry}>
          Try again
        </button>
      )}
    </Empty>
  );
}
