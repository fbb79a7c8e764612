import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Key, LeftBehind } from "../../client/caller.ts";
import { call } from "../api/call.ts";
import { usePages } from "../state/use-pages.ts";
import { ConfirmButton } from "../ui/dialogs/confirm-button.tsx";
import { Pager } from "../ui/pager.tsx";
import { Empty, Loaded } from "../ui/states.tsx";
import { headsOf, Table } from "../ui/table.tsx";
import { Instant } from "../ui/value.tsx";
import { FormButton } from "./form-button.tsx";
import { useKeyFields } from "./key-fields.tsx";
import { LeftBehindDialog } from "./left-behind.tsx";
import { wordsIn } from "./list-picker.tsx";

function keyBody({ name, scopes = "", role = "", group = "", expiresAt }: Record<string, string>): string {
  return JSON.stringify({
    name,
    scopes: scopes.trim() ? wordsIn(scopes) : undefined,
    role: role.trim() || null,
    group: group.trim() || null,
    expiresAt: expiresAt ? new Date(expiresAt).toISOString() : null,
  });
}

export function Keys({ path }: { path: string }): VNode {
  const pages = usePages<Key>(path);
  const fields = useKeyFields();
  const [revoked, setRevoked] = useState<{ id: string; name: string; made: LeftBehind }>();
  const revoke = async (id: string, name: string): Promise<void> => {
    const made = await call<LeftBehind | undefined>(`${path}/${id}`, { method: "DELETE" });
    if (made) setRevoked({ id, name, made });
    pages.reload();
  };
  const makerOf = (actor: string): string => pages.value?.data.find(({ id }) => id === actor)?.name ?? actor;
  const rowOf = ({ id, name, scopes, role, group, expiresAt, createdBy }: Key): VNode => (
    <tr key={id}>
      <th scope="row">{name}</th>
      <td>
        <code>{id}</code>
      </td>
      <td class="wrapped">
        <code>{scopes.join(", ")}</code>
      </td>
      <td>{role ?? <span class="faint">None</span>}</td>
      <td>{group ? <code>{group}</code> : <span class="faint">All</span>}</td>
      <td>{expiresAt ? <Instant value={expiresAt} /> : <span class="faint">Never</span>}</td>
      <td>{createdBy ? <bdi>{makerOf(createdBy)}</bdi> : <span class="faint">Unknown</span>}</td>
      <td class="actions">
        <ConfirmButton action="Revoke" subject={name} onConfirm={() => revoke(id, name)}>
          The very next request with this key is refused.
        </ConfirmButton>
      </td>
    </tr>
  );
  return (
    <section class="card">
      <div class="card-head">
        <h2>Keys</h2>
        {fields && (
          <FormButton
            label="New key"
            action="Create"
            style="primary"
            fields={fields}
            onSubmit={(values) => call(path, { method: "POST", body: keyBody(values) })}
            onDone={pages.reload}
          />
        )}
      </div>
      <Loaded load={pages}>
        {({ data }) =>
          data.length === 0 ? (
            <Empty title="No keys" />
          ) : (
            <Table
              label="Table of keys"
              heads={headsOf("Name", "Id", "Scopes", "Role", "Entity group", "Expires", "Made by", "")}
            >
              {data.map(rowOf)}
            </Table>
          )
        }
      </Loaded>
      <Pager previous={pages.previous} next={pages.next} />
      {revoked && (
        <LeftBehindDialog
          keyName={revoked.name}
          made={revoked.made}
          onRemove={() => call(`${path}/${revoked.id}?cascade=true`, { method: "DELETE" }).then(pages.reload)}
          onClose={() => setRevoked(undefined)}
        />
      )}
    </section>
  );
}
