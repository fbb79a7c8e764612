import type { VNode } from "preact";
import type { Row } from "../model/outline.ts";
import { Instant } from "../ui/value.tsx";
import { Author } from "./history/author.tsx";

/** The id and the stamps. */
export function Details({ row }: { row: Row }): VNode {
  const stamp = (label: string, at: unknown, by: unknown): VNode => (
    <>
      <dt>{label}</dt>
      <dd>
        <Instant value={String(at)} />
        <p class="faint">
          by <Author actor={String(by)} self="you" />
        </p>
      </dd>
    </>
  );
  return (
    <section class="card">
      <div class="card-head">
        <h2>Details</h2>
      </div>
      <dl class="details">
        <dt>Id</dt>
        <dd>
          <code>{row.id}</code>
        </dd>
        <dt>Version</dt>
        <dd>{row.version}</dd>
        {stamp("Created", row.createdAt, row.createdBy)}
        {stamp("Updated", row.updatedAt, row.updatedBy)}
      </dl>
    </section>
  );
}
