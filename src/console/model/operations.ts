import { signInState } from "../state/session.ts";
import type { Kind, Operation } from "./outline.ts";

/** The application's commands and queries that the caller may use on one entity of the kind, or on its collection. */
export const operationsOn = ({ operations }: Kind, on: Operation["on"]): Operation[] =>
  operations.filter((operation) => operation.on === on);

/** By domain, those that the caller may use. */
export function domainOperations(): Map<string, readonly Operation[]> {
  const domains = signInState.value.session?.outline?.domains ?? [];
  return new Map(domains.map(({ name, operations }) => [name, operations]));
}
