import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { type Call, call as read } from "../api/call.ts";
import { go } from "../state/route.ts";
import { type Credential, enterLobby, FIRST_VERSION, offer, signInState } from "../state/session.ts";
import { useLoad } from "../state/use-load.ts";
import { useWrite } from "../state/use-write.ts";
import { ConfirmButton } from "../ui/dialogs/confirm-button.tsx";
import { errorAt, WriteStatus } from "../ui/dialogs/write-status.tsx";
import { Heading } from "../ui/heading.tsx";
import { Labelled } from "../ui/labelled.tsx";
import { Loaded } from "../ui/states.tsx";

export interface OwnTenant {
  readonly id: string;
  readonly name: string;
  readonly roles: readonly string[];
}

export const OWN_TENANTS_PLACE = "/my-tenants";

/** For a person's own routes, which must work before an outline has named the version. */
export const personPath = (place: string): string => `/api/${FIRST_VERSION}${place}`;

export function openTenant(credential: Credential, { id, name }: OwnTenant, keepsPlace = false): void {
  offer({ ...credential, tenant: { id, name } });
  if (!keepsPlace) go("/");
}

export function OwnTenantsPage({ credential }: { credential: Credential }): VNode {
  return (
    <>
      <Heading title="Your tenants" />
      <div class="card padded narrow">
        <OwnTenants credential={credential} />
      </div>
    </>
  );
}

/** With `keepsPlace`, the tenant opens at the address that the person came with. */
export function OwnTenants({ credential, keepsPlace }: { credential: Credential; keepsPlace?: boolean }): VNode {
  const path = personPath("/me/tenants");
  const load = useLoad(path, () => read<{ data: OwnTenant[]; mayCreate: boolean }>(path));
  const leave = async (call: Call, { name }: OwnTenant): Promise<void> => {
    // After a lost answer, the repeat finds that the person is no member.
    await call(personPath("/me/membership"), { method: "DELETE" }).catch((error: unknown) => {
      if (!signInState.value.lobby) throw error;
    });
    enterLobby(credential, `You have left “${name}”.`);
  };
  const itemOf = (tenant: OwnTenant): VNode => (
    <li key={tenant.id} aria-label={tenant.name}>
      <p class="who">
        <strong>{tenant.name}</strong>
        <span>{tenant.roles.join(", ")}</span>
      </p>
      {tenant.id === credential.tenant?.id ? (
        <>
          <span class="badge tone-2">current</span>
          <ConfirmButton action="Leave" subject={tenant.name} onConfirm={(call) => leave(call, tenant)}>
            You lose your access at once, and need a new invitation to come back.
          </ConfirmButton>
        </>
      ) : (
        <button type="button" onClick={() => openTenant(credential, tenant, keepsPlace)}>
          Open
        </button>
      )}
    </li>
  );
  return (
    <Loaded load={load}>
      {({ data, mayCreate }) => (
        <div class="stack">
          {data.length > 0 ? (
            <ul class="entries">{data.map(itemOf)}</ul>
          ) : (
            <p>You are not a member of any tenant. To join one, open the link in your invitation.</p>
          )}
          {mayCreate && <NewTenant credential={credential} />}
        </div>
      )}
    </Loaded>
  );
}

function NewTenant({ credential }: { credential: Credential }): VNode {
  const [name, setName] = useState("");
  const write = useWrite();
  const submit = (event: Event): void => {
    event.preventDefault();
    void write.run(async (call) =>
      openTenant(credential, await call(personPath("/tenants"), { method: "POST", body: JSON.stringify({ name }) })),
    );
  };
  return (
    <form class="stack other-way" onSubmit={submit}>
      <Labelled
        label="Name of a new tenant"
        hint="Such as your company or team. You become its owner."
        error={errorAt(write.failure, "name")}
      >
        {(tie) => <input {...tie} value={name} required onInput={(event) => setName(event.currentTarget.value)} />}
      </Labelled>
      <WriteStatus write={write} placed={["name"]} />
      <div class="buttons">
        <button type="submit" class="primary" aria-disabled={write.isBusy}>
          Create the tenant
        </button>
      </div>
    </form>
  );
}
