import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Delivery } from "../../client/caller.ts";
import { allKinds } from "../model/model.ts";
import { usePages } from "../state/use-pages.ts";
import { Pager } from "../ui/pager.tsx";
import { Empty, Loaded } from "../ui/states.tsx";
import { headsOf, Table } from "../ui/table.tsx";
import { Instant, Reference } from "../ui/value.tsx";
import { State } from "./webhook.tsx";

interface DeliveriesProps {
  path: string;
  /** The page is read again when it changes. */
  moment: number;
  onRetry(id: string): void;
}

const HEADS = ["Event", "Entity", "Happened", "State", "Attempts", "Last answer", "Next attempt", ""];
const NONE = <span class="faint">—</span>;

export function Deliveries({ path, moment, onRetry }: DeliveriesProps): VNode {
  const [state, setState] = useState("");
  const pages = usePages<Delivery>(path, state ? { state } : {}, moment);
  return (
    <section class="card">
      <div class="card-head">
        <h2>Deliveries</h2>
        <select
          class="narrowing"
          aria-label="Deliveries to show"
          value={state}
          onChange={(event) => setState(event.currentTarget.value)}
        >
          <option value="">All</option>
          <option value="pending">Pending</option>
          <option value="failed">Failed</option>
          <option value="delivered">Delivered</option>
        </select>
      </div>
      <Loaded load={pages}>
        {({ data }) =>
          data.length === 0 ? (
            <Empty title="No deliveries" />
          ) : (
            <Table label="Table of deliveries" heads={headsOf(...HEADS)}>
              {data.map((delivery) => (
                <DeliveryRow key={delivery.id} delivery={delivery} onRetry={onRetry} />
              ))}
            </Table>
          )
        }
      </Loaded>
      <Pager previous={pages.previous} next={pages.next} labels={["Newer", "Older"]} />
    </section>
  );
}

function DeliveryRow({ delivery, onRetry }: { delivery: Delivery; onRetry(id: string): void }): VNode {
  const { id, type, entityId, at, state, attempts, lastStatus, lastError, nextAttemptAt } = delivery;
  const kind = allKinds().find(({ prefix }) => entityId?.startsWith(`${prefix}_`));
  return (
    <tr>
      <th scope="row">{type}</th>
      <td data-label="Entity">{kind && entityId ? <Reference kind={kind} id={entityId} /> : NONE}</td>
      <td data-label="Happened">
        <Instant value={at} />
      </td>
      <td data-label="State">
        <State state={state} />
      </td>
      <td data-label="Attempts">{attempts}</td>
      <td data-label="Last answer">{lastStatus ?? lastError ?? NONE}</td>
      <td data-label="Next attempt">{nextAttemptAt ? <Instant value={nextAttemptAt} /> : NONE}</td>
      <td class="actions">
        <button type="button" onClick={() => onRetry(id)}>
          {state === "delivered" ? "Send again" : "Retry"}
        </button>
      </td>
    </tr>
  );
}
