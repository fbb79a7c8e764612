import type { VNode } from "preact";
import type { Key, LeftBehind } from "../../client/caller.ts";
import type { Call } from "../api/call.ts";
import { failureOf } from "../api/http.ts";
import { signInState, signOut } from "../state/session.ts";
import { usePages } from "../state/use-pages.ts";
import type { Outcome } from "../state/use-write.ts";
import { ConfirmButton } from "../ui/dialogs/confirm-button.tsx";
import { Pager } from "../ui/pager.tsx";
import { Empty, Loaded } from "../ui/states.tsx";
import { headsOf, Table } from "../ui/table.tsx";
import { Instant } from "../ui/value.tsx";
import { FormButton, type FormValues } from "./form-button.tsx";
import { useKeyFields } from "./key-fields.tsx";
import { openLastingDialog } from "./lasting-dialog.ts";
import { LeftBehindDialog } from "./left-behind.tsx";
import { wordsIn } from "./list-picker.tsx";
import type { Secret } from "./new-secret.tsx";

function keyBody({ name, scopes = "", role = "", group = "", expiresAt }: FormValues): string {
  return JSON.stringify({
    name,
    scopes: scopes.trim() ? wordsIn(scopes) : undefined,
    role: role.trim() || null,
    group: group.trim() || null,
    expiresAt: expiresAt?.trim() || null,
  });
}

const isOwn = ({ id }: Pick<Key, "id">): boolean => id === signInState.value.session?.me?.actor;

/** If the answer is lost, the repeat is refused with 401, which shows that the key is revoked. */
async function revokeOwnKey(call: Call, url: string): Promise<undefined> {
  await call(url, { method: "DELETE" }).catch((error: unknown) => {
    if (failureOf(error).status !== 401) throw error;
  });
  signOut();
}

function Expiry({ at }: { at: string | null }): VNode {
  if (!at) return <span class="faint">Never</span>;
  return (
    <>
      {Date.parse(at) <= Date.now() && <span class="badge tone-4">expired</span>} <Instant value={at} />
    </>
  );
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
      if (locksOut) return revokeOwnKey(call, url);
      await call(url, { method: "DELETE" });
      pages.reload();
      return { text: `Removed what “${name}” made.` };
    };
    openLastingDialog((close) => (
      <LeftBehindDialog keyName={name} made={made} locksOut={locksOut} onRemove={remove} onClose={close} />
    ));
  };
  const revoke = async (call: Call, id: string, name: string): Promise<Outcome | undefined> => {
    if (isOwn({ id })) return revokeOwnKey(call, `${path}/${id}`);
    const made = await call<LeftBehind | undefined>(`${path}/${id}`, { method: "DELETE" });
    pages.reload();
    if (made) offerRemoval(id, name, made);
    return { text: `Revoked “${name}”.` };
  };
  const makerOf = (actor: string): string => pages.value?.data.find(({ id }) => id === actor)?.name ?? actor;
  const rowOf = ({ id, name, scopes, role, group, expiresAt, createdBy }: Key): VNode => (
    <tr key={id}>
      <th scope="row">{name}</th>
      <td>
        <code>{id}</code> {isOwn({ id }) && <span class="badge tone-2">signed in</span>}
      </td>
      <td class="wrapped">
        <code>{scopes.join(", ")}</code>
      </td>
      <td>{role ?? <span class="faint">None</span>}</td>
      <td>{group ? <code>{group}</code> : <span class="faint">All</span>}</td>
      <td>
        <Expiry at={expiresAt} />
      </td>
      <td>{createdBy ? <bdi>{makerOf(createdBy)}</bdi> : <span class="faint">Unknown</span>}</td>
      <td class="actions">
        <ConfirmButton action="Revoke" subject={name} onConfirm={(call) => revoke(call, id, name)}>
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
              heads={headsOf("Name", "Id", "Scopes", "Role", "Entity group", "Expires", "Made by", "")}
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
