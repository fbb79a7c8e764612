import type { Kind } from "../../model/graph/kind.ts";
import { qualifiedName } from "../../model/graph/model.ts";
import { ACTIONS, matches } from "../event-types.ts";

// A pattern names entities and domains, which an application may rename. An entity's prefix never changes, so a webhook
// keeps the names that its patterns were written for, and its patterns are rewritten when those differ from the model's.

/** Each kind's `domain.name`, by its prefix. */
export type KindNames = Readonly<Record<string, string>>;

export function namesOf(kinds: readonly Kind[]): KindNames {
  return Object.fromEntries(kinds.map((kind) => [kind.prefix, qualifiedName(kind)]));
}

const domainOf = (name: string): string => name.split(".")[0] ?? "";
const covers = (pattern: string, name: string): boolean =>
  ACTIONS.some((action) => matches(pattern, `${name}.${action}`));
const coversAny = (pattern: string, names: KindNames): boolean =>
  Object.values(names).some((name) => covers(pattern, name));

/** Whether each pattern matches some kind. */
export const allMatch = (patterns: readonly string[], names: KindNames): boolean =>
  patterns.every((pattern) => coversAny(pattern, names));

/** Patterns that match under the names `now` what these matched under the names `before`. */
export function followRenames(patterns: readonly string[], before: KindNames, now: KindNames): string[] {
  const follow = (pattern: string): string[] => {
    const [domain = "", name = "*", action = "*"] = pattern.split(".");
    const wanted = Object.keys(before).flatMap(
      (prefix) => (covers(pattern, before[prefix] ?? "") && now[prefix]) || [],
    );
    if (wanted.length === 0) return [pattern];
    if (domain !== "*" && name !== "*") return wanted.map((one) => `${one}.${action}`);
    const wide = `${newNameOfDomain(domain, before, now)}${pattern.slice(domain.length)}`;
    const strays = wanted.filter((one) => !covers(wide, one)).map((one) => `${one}.${action}`);
    return coversAny(wide, now) ? [wide, ...strays] : strays;
  };
  return [...new Set(patterns.flatMap(follow))];
}

/** A domain was renamed if all its kinds went to one domain, and no other kind is known to be there. */
function newNameOfDomain(domain: string, before: KindNames, now: KindNames): string {
  const moves = Object.entries(before).flatMap(([prefix, name]) =>
    now[prefix] ? { from: domainOf(name), to: domainOf(now[prefix]) } : [],
  );
  const target = moves.find(({ from }) => from === domain)?.to;
  return target && moves.every(({ from, to }) => (from === domain) === (to === target)) ? target : domain;
}

export interface RenameClues {
  /** The names under which the webhook's log has its deliveries. */
  readonly logged: KindNames;
  /** Of the kinds that its patterns matched when they were set. Null if one of the patterns has no fixed kind. */
  readonly prefixes: readonly string[] | null;
}

/** The same for a webhook that was stored without names. It has only clues to what its patterns meant. */
export function recoverPatterns(
  patterns: readonly string[],
  { logged, prefixes }: RenameClues,
  now: KindNames,
): string[] {
  const domains = new Set(Object.values(now).map(domainOf));
  const formerDomains = new Map(
    Object.entries(logged).map(([prefix, name]) => [domainOf(now[prefix] ?? ""), domainOf(name)]),
  );
  const formerName = (name: string): string => {
    const former = formerDomains.get(domainOf(name));
    return former && !domains.has(former) ? name.replace(domainOf(name), former) : name;
  };
  const before = Object.fromEntries(
    Object.entries(now).map(([prefix, name]) => [prefix, logged[prefix] ?? formerName(name)]),
  );
  const followed = followRenames(patterns, before, now);
  const unmatched = (prefixes ?? Object.keys(now))
    .flatMap((prefix) => now[prefix] ?? [])
    .filter((name) => !followed.some((pattern) => covers(pattern, name)));

  const recover = (pattern: string): string[] => {
    if (coversAny(pattern, now)) return [pattern];
    const [domain = "", name = "*", action = "*"] = pattern.split(".");
    if (name === "*") return [domains.size === 1 ? `${[...domains][0]}${pattern.slice(domain.length)}` : pattern];
    const namesakes = unmatched.filter((one) => one.endsWith(`.${name}`));
    const found = namesakes.length === 1 && !domains.has(domain) ? namesakes : prefixes ? unmatched : [];
    return found.length > 0 ? found.map((one) => `${one}.${action}`) : [pattern];
  };
  return [...new Set(followed.flatMap(recover))];
}
