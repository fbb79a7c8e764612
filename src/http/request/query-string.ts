import type { Kind } from "../../model/graph/kind.ts";
import { LIMITS } from "../../model/limits.ts";
import { invalidQuery, Problem } from "../../model/problem.ts";
import { unknownNameMessage } from "../../model/unknown-name.ts";
import { quoteMember, splitList } from "../../model/values/array.ts";
import { BOOLEAN, INTEGER } from "../../model/values/number.ts";
import type { Options } from "../../query/options.ts";
import { isNameTaken } from "../../query/relation-count.ts";

/** Turns a parameter's text into a repository option, which the repository then checks. Nothing means that it is absent. */
type Parser = (text: string) => unknown;

export type ParameterParsers = Readonly<Record<string, Parser>>;

/**
 * A parameter as it was sent: a dotted name, and its value each time that it was given. With `areMembers` it was written
 * as `name[]` or `name[0]`, so each text is one member of a list, commas and all.
 */
export type QueryParameter = readonly [name: string, texts: readonly string[], areMembers?: boolean];

/** A form sends the fields that were left empty too. */
export function unlessBlank(parse: Parser): Parser {
  return (text) => (text.trim() === "" ? undefined : parse(text.trim()));
}

export const splitNames = (text: string): string[] => splitList(text) ?? [text];

export const asText = unlessBlank((text) => text);
export const asNames = unlessBlank((text) => splitNames(text).filter((name) => name !== ""));
export const asNumber = unlessBlank(INTEGER.fromText);
export const asFlag = unlessBlank(BOOLEAN.fromText);
/** For a flag that decides what a write does. A bare `?dryRun` is refused, where it would be taken for absent. */
export const asDecision = BOOLEAN.fromText;

export const MATCH_PARAMETERS: ParameterParsers = {
  q: (text) => text || undefined,
  search: asText,
  lookup: asText,
  timeZone: asText,
};
export const SELECTION_PARAMETERS: ParameterParsers = { fields: asNames, include: asNames, deleted: asText };
export const PAGE_PARAMETERS: ParameterParsers = { limit: asNumber, cursor: asText, offset: asNumber, count: asFlag };
export const LIST_PARAMETERS: ParameterParsers = {
  ...SELECTION_PARAMETERS,
  ...PAGE_PARAMETERS,
  sort: asNames,
  ...MATCH_PARAMETERS,
};

/** What the OpenAPI document calls an object whose members are parameters. It must differ from the fields beside it. */
export function groupName(kind: Kind, name: string): string {
  return isNameTaken(kind, name) ? `_${name}` : name;
}

/** Some clients put such an object's name in front of its members: `conditions[freight.gte]`. */
export function withoutPrefix(query: readonly QueryParameter[], group: string): QueryParameter[] {
  return query.map(([name, ...rest]) => [name.startsWith(`${group}.`) ? name.slice(group.length + 1) : name, ...rest]);
}

/** `URLSearchParams` would put U+FFFD in place of bytes that are not UTF-8, and so search for something else. */
export function parseQueryString(search: string): QueryParameter[] {
  if (search === "") return [];
  if (search.length > LIMITS.queryParts) refuseTooManyParts(search);
  try {
    decodeURIComponent(search.replace(/%(?![0-9a-f]{2})/gi, ""));
  } catch {
    throw invalidQuery("", "The query string is not percent-encoded UTF-8.");
  }
  return gatherParameters(new URLSearchParams(search));
}

/** Each of these starts a parameter, a member of a list, or a part of JSON, which takes far more memory than its text. */
function refuseTooManyParts(search: string): void {
  const separators = /[&,:[{]|%(?:2c|3a|5b|7b)/gi;
  for (let count = 1; separators.test(search); count++) {
    if (count > LIMITS.queryParts)
      throw new Problem("too_large", `A query may hold at most ${LIMITS.queryParts} of the characters & , : [ and {.`);
  }
}

const BRACKETS = /\[([^[\]]*)\]/g;
const MEMBER = /\[\d*\]$/;

/** Reads brackets as axios, qs and PHP write them: `freight[gte]` is `freight.gte`, and `name[]` a member of `name`. */
export function gatherParameters(pairs: Iterable<readonly [name: string, text: string]>): QueryParameter[] {
  const read = Array.from(pairs, ([written, text]) => {
    const name = written.trim();
    return { name: name.replace(MEMBER, "").replace(BRACKETS, ".$1"), text, isMember: MEMBER.test(name) };
  });
  return [...Map.groupBy(read, ({ name }) => name)].map(([name, all]) => [
    name,
    all.map(({ text }) => text),
    all.some(({ isMember }) => isMember),
  ]);
}

/** Takes the named parameters as options, and gives the others back. */
export function takeParameters(
  query: readonly QueryParameter[],
  parameters: ParameterParsers,
): { options: Options; others: QueryParameter[] } {
  const options: Record<string, unknown> = {};
  const others: QueryParameter[] = [];
  for (const parameter of query) {
    const [name] = parameter;
    const parse = Object.hasOwn(parameters, name) ? parameters[name] : undefined;
    const value = parse && optionOf(parse, parameter);
    if (value !== undefined) options[name] = value;
    if (!parse) others.push(parameter);
  }
  return { options, others };
}

/** A list may be given in parts. Any other value may be repeated only as it is. */
function optionOf(parse: Parser, [name, texts, areMembers]: QueryParameter): unknown {
  const given = texts.filter((text) => texts.length === 1 || parse(text) !== undefined);
  const values = given.map(parse);
  if (values.length > 0 && values.every(Array.isArray))
    return areMembers ? parse(given.map(quoteMember).join()) : values.flat();
  if (new Set(given).size > 1) throw invalidQuery(name, "Must be given once.");
  return values[0];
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
