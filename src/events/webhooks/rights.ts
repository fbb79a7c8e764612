import { standingsOf } from "../../auth/powers/standings.ts";
import { readsWhole } from "../../auth/powers/whole-reading.ts";
import type { AuthenticatedRequest } from "../../http/request/authenticated-request.ts";
import { collectionName } from "../../model/graph/scopes.ts";
import { Problem } from "../../model/problem.ts";
import { kindsMatching } from "../event-types.ts";
import { prefixesFor } from "./inputs.ts";

/** A webhook sends all the data of its kinds. So only a manager who may read all of that can make, see or change it. */
export function eventsRefusal(
  { runtime, credential }: AuthenticatedRequest,
  events: readonly string[],
): Problem | undefined {
  const { kinds } = runtime.model;
  const unread = kindsMatching(kinds, events).find((kind) => !readsWhole(runtime, credential, kind));
  if (unread)
    return new Problem(
      "forbidden",
      `The webhook sends all of ${collectionName(unread)}, and you may not read all of that.`,
    );
  if (prefixesFor(kinds, events) !== null || standingsOf(runtime, credential).some(({ powers }) => powers.isEverything))
    return undefined;
  return new Problem(
    "forbidden",
    'Only an owner may have "*" for a domain or a kind, since it takes in future kinds too.',
  );
}

export function requireEvents(incoming: AuthenticatedRequest, events: readonly string[]): void {
  const problem = eventsRefusal(incoming, events);
  if (problem) throw problem;
}
