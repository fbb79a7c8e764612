import type { VNode } from "preact";
import { call } from "../api/call.ts";
import { go, isStillHere } from "../state/route.ts";
import { useLoad } from "../state/use-load.ts";
import { CopyCurl } from "../ui/copy-curl.tsx";
import { ConfirmButton } from "../ui/dialogs/confirm-button.tsx";
import { Heading } from "../ui/heading.tsx";
import { Loaded } from "../ui/states.tsx";
import { announce, announceFailure } from "../ui/toast.tsx";
import { FormButton } from "./form-button.tsx";
import { Keys } from "./keys.tsx";
import { TENANT_FIELDS, TENANTS, type Tenant, TenantStatus, tenantBody } from "./tenant.tsx";

const CRUMBS = [{ label: "Admin" }, { label: "Tenants", place: "/" }];

export function TenantPage({ id }: { id: string }): VNode {
  const path = `${TENANTS}/${id}`;
  const load = useLoad(path, () => call<Tenant>(path));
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
  const toggle = (): Promise<void> =>
    call(path, { method: "PATCH", body: JSON.stringify({ suspended: !suspended }) }).then(load.reload, announceFailure);
  const erase = async (): Promise<void> => {
    const isHere = isStillHere();
    const unfinished = await call<Tenant | undefined>(path, { method: "DELETE" });
    if (isHere()) go("/", "replaceState");
    announce(unfinished?.erasing ? `Erasing “${name}”. The work goes on by itself.` : `Erased “${name}”.`);
  };
  return (
    <>
      <Heading title={name} crumbs={[...CRUMBS, { label: id }]} badge={<TenantStatus tenant={tenant} />}>
        <CopyCurl path={`${path}/keys`} />
        <FormButton
          label="Edit"
          action="Save"
          fields={TENANT_FIELDS}
          values={{ name, organizationId, timeZone }}
          onSubmit={(values) => call(path, { method: "PATCH", body: tenantBody(values) })}
          onDone={load.reload}
        />
        <button type="button" onClick={toggle}>
          {suspended ? "Resume" : "Suspend"}
        </button>
        <ConfirmButton action="Erase" subject={name} isTyped onConfirm={erase}>
          All of the tenant's entities, history, keys and webhooks are erased.
        </ConfirmButton>
      </Heading>
      <Keys path={`${path}/keys`} />
    </>
  );
}
