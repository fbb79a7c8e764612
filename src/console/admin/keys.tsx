import type { VNode } from "preact";
import type { Key, LeftBehind } from "../../client/caller.ts";
import type { Call } from "../api/call.ts";
import { failureOf } from "../api/http.ts";
import { Author } from "../entity/history/author.tsx";
import { signInState, signOut } from "../state/session.ts";
import { usePages } from "../state/use-pages.ts";
import type { Outcome } from "../state/use-write.ts";
import { ConfirmButton } from "../ui/dialogs/confirm-button.tsx";
import { Pager } from "../ui/pager.tsx";
import { Empty, Loaded } from "../ui/states.tsx";
import { headsOf, Table } from "../ui/table.tsx";
import { FormButton, type FormValues } from "./form-button.tsx";
import { Expiry, useKeyFields } from "./key-fields.tsx";
import { openLastingDialog } from "./lasting-dialog.ts";
import { CascadeTick, LeftBehindDialog, SignedOutDialog } from "./left-behind.tsx";
import { wordsIn } from "./list-picker.tsx";
import type { Secret } from "./new-secret.tsx";

function keyBody({ name, scopes = "", roles = "", group = "", expiresAt }: FormValues): string {
  return JSON.stringify({
    name,
    scopes: scopes.trim() ? wordsIn(scopes) : undefined,
    roles: roles.trim() ? wordsIn(roles) : undefined,
    group: group.trim() || null,
    expiresAt: expiresAt?.trim() || null,
  });
}

const isOwn = ({ id }: Pick<Key, "id">): boolean => id === signInState.value.session?.me?.actor;

/** If the answer is lost, the repeat is refused with 401, which shows that the key is revoked, but not what it made. */
async function revokeOwnKey(call: Call, url: string, name: string): Promise<undefined> {
  const made = await call<LeftBehind | undefined>(url, { method: "DELETE" }).catch((error: unknown) => {
    if (failureOf(error).status !== 401) throw error;
    return "unknown" as const;
  });
  signOut();
  if (made) openLastingDialog((close) => <SignedOutDialog keyName={name} made={made} onClose={close} />);
}

export function Keys({ path }: { path: string }): VNode {
  const pages = usePages<Key>(path);
  const fields = useKeyFields();
  const create = async (values: FormValues, call: Call): Promise<Secret> => {
    const { key } = await call<{ key: string }>(path, { method: "POST", body: keyBody(values) });
    pages.reload();
    return { key };
  };
  const offerRemoval = (id: string, name: string, made: LeftBehind): void => {
    const [url, locksOut] = [`${path}/${id}?cascade=true`, made.keys.some(isOwn)];
    const remove = async (call: Call): Promise<Outcome | undefined> => {
      if (locksOut) return revokeOwnKey(call, url, name);
      await call(url, { method: "DELETE" });
      pages.reload();
      return { text: `Removed what “${name}” made.` };
    };
    openLastingDialog((close) => (
      <LeftBehindDialog keyName={name} made={made} locksOut={locksOut} onRemove={remove} onClose={close} />
    ));
  };
  const revoke = async (call: Call, id: string, name: string, cascade = "false"): Promise<Outcome | undefined> => {
    if (isOwn({ id })) return revokeOwnKey(call, `${path}/${id}?cascade=${cascade}`, name);
    const made = await call<LeftBehind | undefined>(`${path}/${id}`, { method: "DELETE" });
    pages.reload();
    if (made) offerRemoval(id, name, made);
    return { text: `Revoked “${name}”.` };
  };
  const makerOf = (actor: string): VNode => {
    const listed = pages.value?.data.find(({ id }) => id === actor);
    return listed ? <bdi>{listed.name}</bdi> : <Author actor={actor} />;
  };
  const rowOf = ({ id, name, scopes, roles, group, expiresAt, createdBy }: Key): VNode => (
    <tr key={id}>
      <th scope="row" class="text">
        {name}
      </th>
      <td data-label="Id">
        <code>{id}</code> {isOwn({ id }) && <span class="badge tone-2">signed in</span>}
      </td>
      <td data-label="Scopes" class="wrapped">
        <code>{scopes.join(", ")}</code>
      </td>
      <td data-label="Roles">{roles.join(", ") || <span class="faint">None</span>}</td>
      <td data-label="Entity group">{group ? <code>{group}</code> : <span class="faint">All</span>}</td>
      <td data-label="Expires">
        <Expiry at={expiresAt} />
      </td>
      <td data-label="Made by" class="text">
        {createdBy ? makerOf(createdBy) : <span class="faint">Unknown</span>}
      </td>
      <td class="actions">
        <ConfirmButton
          action="Revoke"
          subject={name}
          controls={isOwn({ id }) && <CascadeTick maker="it" />}
          onConfirm={(call, { cascade }) => revoke(call, id, name, cascade)}
        >
          {isOwn({ id }) && (
            <strong>
              You are signed in with this key. You will be signed out, and need another key to get back in.{" "}
            </strong>
          )}
          The very next request with this key is refused.
        </ConfirmButton>
      </td>
    </tr>
  );
  return (
    <section class="card">
      <div class="card-head">
        <h2>Keys</h2>
        {fields && <FormButton label="New key" action="Create" style="primary" fields={fields} onSubmit={create} />}
      </div>
      <Loaded load={pages}>
        {({ data }) =>
          data.length === 0 ? (
            <Empty title="No keys" />
          ) : (
            <Table
              label="Table of keys"
              heads={headsOf("Name", "Id", "Scopes", "Roles", "Entity group", "Expires", "Made by", "")}
            >
              {data.map(rowOf)}
            </Table>
          )
        }
      </Loaded>
      <Pager previous={pages.previous} next={pages.next} />
    </section>
  );
}
