import type { VNode } from "preact";
import { call } from "../../api/call.ts";
import { apiPath } from "../../model/model.ts";
import type { Page } from "../../model/outline.ts";
import { route, withQuery } from "../../state/route.ts";
import { signInState } from "../../state/session.ts";
import { useLoad, useReport } from "../../state/use-load.ts";

interface Key {
  readonly id: string;
  readonly name: string;
}

/** Read once for each page that is opened, however many authors it names. */
let known: { readonly visit: number; readonly keys: Promise<readonly Key[]> } | undefined;

signInState.subscribe(() => {
  known = undefined;
});

async function readKeys(revoked: boolean, cursor?: string): Promise<readonly Key[]> {
  const { data, next } = await call<Page<Key>>(
    apiPath(withQuery("/keys", { revoked: `${revoked}`, ...(cursor && { cursor }) })),
  );
  return next ? [...data, ...(await readKeys(revoked, next))] : data;
}

async function findKeyName(actor: string): Promise<string | undefined> {
  const { visit } = route.value;
  if (known?.visit !== visit)
    known = { visit, keys: Promise.all([readKeys(false), readKeys(true)]).then((lists) => lists.flat()) };
  try {
    return (await known.keys).find(({ id }) => id === actor)?.name;
  } catch (error) {
    known = undefined;
    throw error;
  }
}

/** Who made a change. Only an owner can read the names of keys. */
export function Author({ actor, self = "You" }: { actor: string; self?: string }): VNode {
  const { me, manages } = signInState.value.session ?? {};
  const isSelf = actor === me?.actor;
  const { value, failure, isLoading } = useLoad(actor, async () =>
    manages?.keys && !isSelf ? findKeyName(actor) : undefined,
  );
  useReport(failure);
  const name = isSelf ? self : !isLoading && value;
  return name ? <bdi title={actor}>{name}</bdi> : <code aria-busy={isLoading}>{actor}</code>;
}
