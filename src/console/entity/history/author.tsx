import type { VNode } from "preact";
import { findActorName } from "../../api/actors.ts";
import { signInState } from "../../state/session.ts";
import { useLoad, useReport } from "../../state/use-load.ts";

/** Who made a change: a person or a key by name, and any other actor by its id. */
export function Author({ actor, self = "You" }: { actor: string; self?: string }): VNode {
  const isSelf = actor === signInState.value.session?.me?.actor;
  const { value, failure, isLoading } = useLoad(actor, async () => (isSelf ? undefined : findActorName(actor)));
  useReport(failure);
  const name = isSelf ? self : !isLoading && value;
  return name ? <bdi title={actor}>{name}</bdi> : <code aria-busy={isLoading}>{actor}</code>;
}
