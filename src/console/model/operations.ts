import { signInState } from "../state/session.ts";
import type { Kind, Operation } from "./outline.ts";

/** `subject` is what `/me` calls their place. The outline of a published document lists those of every caller. */
function granted(subject: string, operations: readonly Operation[]): Operation[] {
  const me = signInState.value.session?.me;
  return operations.filter(({ name }) => !me || me.can[subject]?.includes(name));
}

/** The application's commands and queries that the caller may use on one entity of the kind, or on its collection. */
export const operationsOn = ({ domain, plural, operations }: Kind, on: Operation["on"]): Operation[] =>
  granted(`${domain}.${plural}`, operations).filter((operation) => operation.on === on);

/** By domain, those that the caller may use. */
export function domainOperations(): Map<string, Operation[]> {
  const domains = signInState.value.session?.outline?.domains ?? [];
  return new Map(domains.map(({ name, operations }) => [name, granted(name, operations)]));
}
