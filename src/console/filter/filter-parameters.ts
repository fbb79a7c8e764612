import { quoteMember } from "../../model/values/array.ts";

/** A parameter of the API's: `["freight.gte", "50"]`. */
export type Parameter = readonly [name: string, value: string];

/** The parameters to add so that one of these conditions must hold, besides all that the query asks already. */
export function parametersFor(alternatives: readonly Parameter[], query: URLSearchParams): readonly Parameter[] {
  // The API would join a repeated name's values into one condition.
  if (alternatives.length === 1 && !alternatives.some(([name]) => query.has(name))) return alternatives;
  const group = Math.max(-1, ...[...query.keys()].map((name) => Number(/^and\.(\d+)\./.exec(name)?.[1] ?? -1))) + 1;
  return alternatives.map(([name, value], at) => [`and.${group}.or.${at}.${name}`, value]);
}

/** With CSV's quoting, as the API takes a list. */
export const joinList = (members: readonly string[]): string =>
  members.map((one) => (/[",[]|^\s|\s$/.test(one) ? quoteMember(one) : one)).join();
