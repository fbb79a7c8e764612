import type { VNode } from "preact";
import { call } from "../../api/call.ts";
import { apiPath } from "../../model/model.ts";
import type { Page } from "../../model/outline.ts";
import { route, withQuery } from "../../state/route.ts";
import { signInState } from "../../state/session.ts";
import { useLoad } from "../../state/use-load.ts";

interface Key {
  readonly id: string;
  readonly name: string;
}

/** Read once for each page that is opened, however many authors it names. */
let known: { readonly visit: number; readonly keys: Promise<readonly Key[]> } | undefined;

signInState.listen(() => {
  known = undefined;
});

async function readKeys(cursor?: string): Promise<readonly Key[]> {
  const { data, next } = await call<Page<Key>>(apiPath(withQuery("/keys", cursor ? { cursor } : {})));
  return next ? [...data, ...(await readKeys(next))] : data;
}

async function findKeyName(actor: string): Promise<string | undefined> {
  const { visit } = route.value;
  if (known?.visit !== visit) known = { visit, keys: readKeys() };
  return (await known.keys).find(({ id }) => id === actor)?.name;
}

/** Who made a change. Only an owner can read the names of keys, and only of those that are not revoked. */
export function Author({ actor, self = "You" }: { actor: string; self?: string }): VNode {
  const { me, manages } = signInState.value.session ?? {};
  const isSelf = actor === me?.actor;
  const { value, isLoading } = useLoad(actor, async () => (manages?.keys && !isSelf ? findKeyName(actor) : undefined));
  const name = isSelf ? self : !isLoading && value;
  return name ? <bdi title={actor}>{name}</bdi> : <code>{actor}</code>;
}
