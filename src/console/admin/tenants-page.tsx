import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Call } from "../api/call.ts";
import { hrefOf, withQuery } from "../state/route.ts";
import { usePages } from "../state/use-pages.ts";
import { CopyCurl } from "../ui/copy-curl.tsx";
import { Heading } from "../ui/heading.tsx";
import { Pager } from "../ui/pager.tsx";
import { Empty, Loaded } from "../ui/states.tsx";
import { headsOf, Table } from "../ui/table.tsx";
import { Instant } from "../ui/value.tsx";
import { FormButton, type FormValues } from "./form-button.tsx";
import type { Secret } from "./new-secret.tsx";
import { TENANT_FIELDS, TENANTS, type Tenant, TenantStatus, tenantBody } from "./tenant.tsx";

const PAUSE_MS = 250;

export function TenantsPage(): VNode {
  const [typed, setTyped] = useState("");
  const [search, setSearch] = useState("");
  useEffect(() => {
    const timer = setTimeout(() => setSearch(typed.trim()), PAUSE_MS);
    return () => clearTimeout(timer);
  }, [typed]);
  const query: Record<string, string> = search ? { search } : {};
  const pages = usePages<Tenant>(TENANTS, query);
  const create = async (values: FormValues, call: Call): Promise<Secret> => {
    const body = JSON.stringify(tenantBody(values));
    const { id, key } = await call<Tenant & { key: string }>(TENANTS, { method: "POST", body });
    pages.reload();
    return { key, link: { label: "Open the tenant", place: `/tenants/${id}` } };
  };
  return (
    <>
      <Heading title="Tenants" crumbs={[{ label: "Admin" }]}>
        <CopyCurl path={withQuery(TENANTS, query)} />
        <FormButton label="New tenant" action="Create" style="primary" fields={TENANT_FIELDS} onSubmit={create} />
      </Heading>
      <div class="card">
        <div class="card-head">
          <input
            class="narrowing"
            type="search"
            aria-label="Search tenants"
            placeholder="Name, organization or id"
            value={typed}
            onInput={(event) => setTyped(event.currentTarget.value)}
          />
        </div>
        <Loaded load={pages}>
          {({ data }) =>
            data.length === 0 ? (
              <Empty title={search ? "No tenant matches" : "No tenants yet"} />
            ) : (
              <Table label="Table of tenants" heads={headsOf("Name", "Id", "Status", "Created")}>
                {data.map((tenant) => (
                  <tr key={tenant.id}>
                    <th scope="row">
                      <a href={hrefOf(`/tenants/${tenant.id}`)}>{tenant.name}</a>
                    </th>
                    <td data-label="Id">
                      <code>{tenant.id}</code>
                    </td>
                    <td data-label="Status">
                      <TenantStatus tenant={tenant} />
                    </td>
                    <td data-label="Created">
                      <Instant value={tenant.createdAt} />
                    </td>
                  </tr>
                ))}
              </Table>
            )
          }
        </Loaded>
        <Pager previous={pages.previous} next={pages.next} />
      </div>
    </>
  );
}
