import type { VNode } from "preact";
import type { Tenant } from "../../routes/tenant-schemas.ts";
import type { FormField, FormValues } from "./form-button.tsx";

export type { Tenant };

export const TENANTS = "/admin/tenants";

export const TENANT_FIELDS: readonly FormField[] = [
  { name: "name", label: "Name", isRequired: true },
  { name: "organizationId", label: "Organization", hint: "Your identity provider's id for it, if it signs in by JWT." },
  { name: "timeZone", label: "Time zone", hint: "Such as Europe/Berlin. Blank leaves it to the application." },
];

export function tenantBody({ name, organizationId, timeZone }: FormValues): Record<string, unknown> {
  return { name, organizationId: organizationId || null, timeZone: timeZone?.trim() || null };
}

export function TenantStatus({ tenant: { suspended, erasing } }: { tenant: Tenant }): VNode {
  if (erasing) return <span class="badge tone-4">erasing</span>;
  return <span class={suspended ? "badge tone-4" : "badge tone-3"}>{suspended ? "suspended" : "active"}</span>;
}
