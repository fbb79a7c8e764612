import type { VNode } from "preact";
import { call } from "../api/call.ts";
import { hrefOf } from "../state/route.ts";
import { usePages } from "../state/use-pages.ts";
import { CopyCurl } from "../ui/copy-curl.tsx";
import { Heading } from "../ui/heading.tsx";
import { Pager } from "../ui/pager.tsx";
import { Empty, Loaded } from "../ui/states.tsx";
import { headsOf, Table } from "../ui/table.tsx";
import { Instant } from "../ui/value.tsx";
import { FormButton } from "./form-button.tsx";
import { TENANT_FIELDS, TENANTS, type Tenant, TenantStatus, tenantBody } from "./tenant.tsx";

export function TenantsPage(): VNode {
  const pages = usePages<Tenant>(TENANTS);
  return (
    <>
      <Heading title="Tenants" crumbs={[{ label: "Admin" }]}>
        <CopyCurl path={TENANTS} />
        <FormButton
          label="New tenant"
          action="Create"
          style="primary"
          fields={TENANT_FIELDS}
          onSubmit={(values) => call(TENANTS, { method: "POST", body: tenantBody(values) })}
          onDone={pages.reload}
        />
      </Heading>
      <div class="card">
        <Loaded load={pages}>
          {({ data }) =>
            data.length === 0 ? (
              <Empty title="No tenants yet" />
            ) : (
              <Table label="Table of tenants" heads={headsOf("Name", "Id", "Status", "Created")}>
                {data.map((tenant) => (
                  <tr key={tenant.id}>
                    <th scope="row">
                      <a href={hrefOf(`/tenants/${tenant.id}`)}>{tenant.name}</a>
                    </th>
                    <td>
                      <code>{tenant.id}</code>
                    </td>
                    <td>
                      <TenantStatus tenant={tenant} />
                    </td>
                    <td>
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
