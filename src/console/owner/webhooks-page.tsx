import type { VNode } from "preact";
import { FormButton, type FormValues } from "../admin/form-button.tsx";
import type { Secret } from "../admin/new-secret.tsx";
import { type Call, call as read } from "../api/call.ts";
import { apiPath } from "../model/model.ts";
import type { Page } from "../model/outline.ts";
import { hrefOf } from "../state/route.ts";
import { useLoad } from "../state/use-load.ts";
import { Heading } from "../ui/heading.tsx";
import { Empty, Loaded } from "../ui/states.tsx";
import { headsOf, Table } from "../ui/table.tsx";
import { pendingOf, State, stateOf, WEBHOOKS, type Webhook, webhookBody, webhookFields } from "./webhook.tsx";

export function WebhooksPage(): VNode {
  const path = apiPath(WEBHOOKS);
  const load = useLoad(path, () => read<Page<Webhook>>(path));
  const create = async (values: FormValues, call: Call): Promise<Secret> => {
    const body = JSON.stringify(webhookBody(values));
    const { id, secret } = await call<Webhook & { secret: string }>(path, { method: "POST", body });
    load.reload();
    return { secret, link: { label: "Open the webhook", place: `${WEBHOOKS}/${id}` } };
  };
  return (
    <>
      <Heading title="Webhooks" crumbs={[{ label: "Settings" }]}>
        <FormButton label="New webhook" action="Create" style="primary" fields={webhookFields()} onSubmit={create} />
      </Heading>
      <div class="card">
        <Loaded load={load}>
          {({ data }) =>
            data.length === 0 ? (
              <Empty title="No webhooks">A webhook tells another system of each change.</Empty>
            ) : (
              <Table label="Table of webhooks" heads={headsOf("URL", "Events", "State", "Pending")}>
                {data.map((webhook) => (
                  <tr key={webhook.id}>
                    <th scope="row">
                      <a href={hrefOf(`${WEBHOOKS}/${webhook.id}`)}>{webhook.url}</a>
                    </th>
                    <td data-label="Events" class="wrapped">
                      <code>{webhook.events.join(", ")}</code>
                    </td>
                    <td data-label="State">
                      <State state={stateOf(webhook)} />
                    </td>
                    <td data-label="Pending">{pendingOf(webhook)}</td>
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
