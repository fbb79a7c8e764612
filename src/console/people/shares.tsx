import type { VNode } from "preact";
import { FormButton, type FormValues } from "../admin/form-button.tsx";
import { EXPIRY_FIELD, Expiry } from "../admin/key-fields.tsx";
import type { Secret } from "../admin/new-secret.tsx";
import type { Call } from "../api/call.ts";
import { Author } from "../entity/history/author.tsx";
import { apiPath, placeOf } from "../model/model.ts";
import { nameOf } from "../model/names.ts";
import type { Kind, Row } from "../model/outline.ts";
import { wordsOf } from "../model/words.ts";
import { usePages } from "../state/use-pages.ts";
import type { Outcome } from "../state/use-write.ts";
import { ConfirmButton } from "../ui/dialogs/confirm-button.tsx";
import { Pager } from "../ui/pager.tsx";
import { Loaded } from "../ui/states.tsx";
import { Instant } from "../ui/value.tsx";

interface Share {
  readonly id: string;
  readonly expiresAt: string | null;
  readonly createdAt: string;
  readonly createdBy: string;
}

/** The links that open one entity to people who have no account. */
export function Shares({ kind, row }: { kind: Kind; row: Row }): VNode {
  const path = apiPath(`${placeOf(kind, row.id)}/shares`);
  const pages = usePages<Share>(path);
  const create = async ({ expiresAt }: FormValues, call: Call): Promise<Secret> => {
    const body = JSON.stringify({ expiresAt: expiresAt?.trim() || undefined });
    const { token } = await call<{ token: string }>(path, { method: "POST", body });
    pages.reload();
    return { share: token };
  };
  const revoke = async (call: Call, id: string): Promise<Outcome> => {
    await call(`${path}/${id}`, { method: "DELETE" });
    pages.reload();
    return { text: "Revoked the link." };
  };
  const itemOf = ({ id, expiresAt, createdAt, createdBy }: Share): VNode => (
    <li key={id}>
      <div>
        <p>
          Expires: <Expiry at={expiresAt} />
        </p>
        <p class="faint">
          <Author actor={createdBy} /> · <Instant value={createdAt} />
        </p>
      </div>
      <ConfirmButton action="Revoke" subject={`Link to ${nameOf(kind, row)}`} onConfirm={(call) => revoke(call, id)}>
        The link stops working at once, for everyone who has it.
      </ConfirmButton>
    </li>
  );
  return (
    <section class="card shares" aria-label="Shared links">
      <div class="card-head">
        <h2>Shared links</h2>
        <FormButton
          label="New link"
          action="Create"
          about={`Anyone who has the link can open this ${wordsOf(kind.name)} without signing in, until it expires or is revoked.`}
          fields={[EXPIRY_FIELD]}
          onSubmit={create}
        />
      </div>
      <Loaded load={pages}>
        {({ data }) => (
          <div class="padded">
            {data.length > 0 ? <ul class="entries">{data.map(itemOf)}</ul> : <p class="faint">No links</p>}
          </div>
        )}
      </Loaded>
      <Pager previous={pages.previous} next={pages.next} />
    </section>
  );
}
