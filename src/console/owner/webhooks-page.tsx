import type { VNode } from "preact";
import { FormButton } from "../admin/form-button.tsx";
import { call } from "../api/call.ts";
import { apiPath } from "../model/model.ts";
import type { Page } from "../model/outline.ts";
import { hrefOf } from "../state/route.ts";
import { useLoad } from "../state/use-load.ts";
import { Heading } from "../ui/heading.tsx";
import { Empty, Loaded } from "../ui/states.tsx";
import { headsOf, Table } from "../ui/table.tsx";
import { State, WEBHOOKS, type Webhook, webhookBody, webhookFields } from "./webhook.tsx";

export function WebhooksPage(): VNode {
  const path = apiPath(WEBHOOKS);
  const load = useLoad(path, () => call<Page<Webhook>>(path));
  return (
    <>
      <Heading title="Webhooks" crumbs={[{ label: "Settings" }]}>
        <FormButton
          label="New webhook"
          action="Create"
          style="primary"
          fields={webhookFields()}
          onSubmit={(values) => call(path, { method: "POST", body: webhookBody(values) })}
          onDone={load.reload}
        />
      </Heading>
      <div class="card">
        <Loaded load={load}>
          {({ data }) =>
            data.length === 0 ? (
              <Empty title="No webhooks">A webhook tells another system of each change.</Empty>
            ) : (
              <Table label="Table of webhooks" heads={headsOf("URL", "Events", "State", "Pending")}>
                {data.map(({ id, url, events, state, pending }) => (
                  <tr key={id}>
                    <th scope="row">
                      <a href={hrefOf(`${WEBHOOKS}/${id}`)}>{url}</a>
                    </th>
                    <td class="wrapped">
                      <code>{events.join(", ")}</code>
                    </td>
                    <td>
                      <State state={state} />
                    </td>
                    <td>{pending.toLocaleString()}</td>
                  </tr>
                ))}
              </Table>
            )
          }
        </Loaded>
      </div>
    </>
  );
}
