import { invalidQuery } from "../../model/problem.ts";
import { unknownNameMessage } from "../../model/unknown-name.ts";
import { BOOLEAN, integerType } from "../../model/values/number.ts";
import type { Options } from "../../query/options.ts";

/** Turns a parameter's text into the repository option of the same name, which the repository then checks. */
export type ParameterParsers = Readonly<Record<string, (text: string) => unknown>>;

/** A parameter as it was sent: a name, and its value each time that it was given. */
export type QueryParameter = readonly [name: string, texts: readonly string[]];

export const asText = (text: string): string => text;
export const asNames = (text: string): string[] => text.split(",").map((name) => name.trim());
export const asNumber = integerType("integer").fromText;
export const asFlag = BOOLEAN.fromText;

export const SELECTION_PARAMETERS: ParameterParsers = { fields: asNames, include: asNames, deleted: asText };
export const PAGE_PARAMETERS: ParameterParsers = { limit: asNumber, cursor: asText, offset: asNumber, count: asFlag };
export const LIST_PARAMETERS: ParameterParsers = {
  ...SELECTION_PARAMETERS,
  ...PAGE_PARAMETERS,
  sort: asNames,
  q: asText,
};

/** `URLSearchParams` would put U+FFFD in place of bytes that are not UTF-8, and so search for something else. */
export function parseQueryString(search: string): QueryParameter[] {
  try {
    decodeURIComponent(search.replace(/%(?![0-9a-f]{2})/gi, ""));
  } catch {
    throw invalidQuery("", "The query string is not percent-encoded UTF-8.");
  }
  const byName = Map.groupBy(new URLSearchParams(search), ([name]) => name);
  return [...byName].map(([name, pairs]) => [name, pairs.map(([, text]) => text)]);
}

/** Takes the named parameters as options, and gives the others back. */
export function takeParameters(
  query: readonly QueryParameter[],
  parameters: ParameterParsers,
): { options: Options; others: QueryParameter[] } {
  const options: Record<string, unknown> = {};
  const others: QueryParameter[] = [];
  for (const [name, texts] of query) {
    const parse = Object.hasOwn(parameters, name) ? parameters[name] : undefined;
    if (parse && texts.length > 1) throw invalidQuery(name, "Must be given once.");
    if (parse) options[name] = parse(texts[0] ?? "");
    else others.push([name, texts]);
  }
  return { options, others };
}

/** For a route that takes no filters. */
export function parseParameters(query: readonly QueryParameter[], parameters: ParameterParsers = {}): Options {
  const {
    options,
    others: [[unknownName] = []],
  } = takeParameters(query, parameters);
  if (unknownName !== undefined)
    throw invalidQuery(unknownName, unknownNameMessage("parameter", unknownName, Object.keys(parameters)));
  return options;
}
