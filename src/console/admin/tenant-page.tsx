import type { VNode } from "preact";
import { type Call, call as read } from "../api/call.ts";
import { go, isStillHere } from "../state/route.ts";
import { useLoad } from "../state/use-load.ts";
import { type Outcome, useWrite } from "../state/use-write.ts";
import { CopyCurl } from "../ui/copy-curl.tsx";
import { ConfirmButton } from "../ui/dialogs/confirm-button.tsx";
import { WriteStatus } from "../ui/dialogs/write-status.tsx";
import { Heading } from "../ui/heading.tsx";
import { Loaded } from "../ui/states.tsx";
import { FormButton } from "./form-button.tsx";
import { Keys } from "./keys.tsx";
import { patch } from "./patch.ts";
import { TENANT_FIELDS, TENANTS, type Tenant, TenantStatus, tenantBody } from "./tenant.tsx";

const CRUMBS = [{ label: "Admin" }, { label: "Tenants", place: "/" }];

export function TenantPage({ id }: { id: string }): VNode {
  const path = `${TENANTS}/${id}`;
  const load = useLoad(path, () => read<Tenant>(path));
  const write = useWrite();
  const tenant = load.value;
  if (!tenant) {
    return (
      <>
        <Heading title="Tenant" crumbs={CRUMBS} />
        <Loaded load={load}>{() => null}</Loaded>
      </>
    );
  }
  const { name, organizationId, timeZone, suspended } = tenant;
  if (tenant.erasing) {
    return (
      <>
        <Heading title={name} crumbs={[...CRUMBS, { label: id }]} badge={<TenantStatus tenant={tenant} />} />
        <p>This tenant is being erased. The work goes on by itself, and the tenant leaves the list when it is done.</p>
      </>
    );
  }
  const onDone = load.reload;
  const text = `${suspended ? "Resumed" : "Suspended"} “${name}”.`;
  const toggle = (call: Call): Promise<Outcome> =>
    patch(call, { path, from: { suspended }, to: { suspended: !suspended }, text, onDone });
  const erase = async (call: Call): Promise<Outcome> => {
    const isHere = isStillHere();
    const unfinished = await call<Tenant | undefined>(path, { method: "DELETE" });
    if (isHere()) go("/", "replaceState");
    return { text: unfinished?.erasing ? `Erasing “${name}”. The work goes on by itself.` : `Erased “${name}”.` };
  };
  return (
    <>
      <Heading title={name} crumbs={[...CRUMBS, { label: id }]} badge={<TenantStatus tenant={tenant} />}>
        <CopyCurl path={`${path}/keys`} />
        <FormButton
          label="Edit"
          action="Save"
          fields={TENANT_FIELDS}
          values={{ name, organizationId: organizationId ?? "", timeZone: timeZone ?? "" }}
          onSubmit={(values, call, initial) =>
            patch(call, { path, from: tenantBody(initial), to: tenantBody(values), text: "Saved.", onDone })
          }
        />
        <button type="button" aria-disabled={write.isBusy} onClick={() => write.run(toggle)}>
          {suspended ? "Resume" : "Suspend"}
        </button>
        <ConfirmButton action="Erase" subject={name} isTyped onConfirm={erase}>
          All of the tenant's entities, history, keys and webhooks are erased.
        </ConfirmButton>
      </Heading>
      <WriteStatus write={write} />
      <Keys path={`${path}/keys`} />
    </>
  );
}
