import { apiPath } from "../model/model.ts";
import type { Page } from "../model/outline.ts";
import { route, withQuery } from "../state/route.ts";
import { signInState } from "../state/session.ts";
import { call } from "./call.ts";

interface Actor {
  readonly id: string;
  readonly name: string;
}

const MOST_IDS = 100;

/** Read once for each page that is opened. */
const known = new Map<string, Promise<string | undefined>>();
let gathering: { readonly ids: string[]; readonly page: Promise<Page<Actor>> } | undefined;

for (const state of [signInState, route]) state.subscribe(() => known.clear());

/** The name of a member or a key, if the API tells it. The names that are asked for together take one request. */
export function findActorName(id: string): Promise<string | undefined> {
  const name = known.get(id) ?? gather(id);
  known.set(id, name);
  name.catch(() => known.delete(id));
  return name;
}

async function gather(id: string): Promise<string | undefined> {
  if (!signInState.value.session?.outline?.routes.includes("GET /me/actors")) return undefined;
  if (!gathering || gathering.ids.length === MOST_IDS) {
    const ids: string[] = [];
    const page = new Promise((resolve) => setTimeout(resolve)).then(() => {
      gathering = undefined;
      return call<Page<Actor>>(apiPath(withQuery("/me/actors", { id: ids.join() })));
    });
    gathering = { ids, page };
  }
  gathering.ids.push(id);
  return (await gathering.page).data.find((actor) => actor.id === id)?.name;
}
