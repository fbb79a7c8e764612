import type { Kind } from "./kind.ts";
import type { Model } from "./model.ts";

/** Each level includes those before it. */
export const LEVELS = ["read", "write", "admin"] as const;

export type Level = (typeof LEVELS)[number];

/** Whether the scopes grant this level on this kind. One that isn't ours, such as `openid`, grants nothing. */
export function grants(scopes: readonly string[], kind: Kind, level: Level): boolean {
  if (scopes.includes("*")) return true;
  return LEVELS.slice(LEVELS.indexOf(level)).some(
    (held) => scopes.includes(`${kind.domain}:${held}`) || scopes.includes(scopeOf(kind, held)),
  );
}

/** What scopes, roles and the OpenAPI document's tags call a kind. */
export function collectionName({ domain, plural }: Kind): string {
  return `${domain}.${plural}`;
}

export function scopeOf(kind: Kind, level: Level): string {
  return `${collectionName(kind)}:${level}`;
}

/** One of the application's commands or queries. Its subject is a `domain.plural`, or a domain. */
export interface NamedOperation {
  readonly subject: string;
  readonly name: string;
}

/** No level includes it: an operation may do more than its caller could. */
export function scopeOfOperation({ subject, name }: NamedOperation): string {
  return `${subject}:${name}`;
}

export function allScopes({ kinds }: Model, operations: readonly NamedOperation[] = []): string[] {
  const subjects = new Set(kinds.flatMap((kind) => [kind.domain, collectionName(kind)]));
  const levels = [...subjects].flatMap((subject) => LEVELS.map((level) => `${subject}:${level}`));
  return ["*", ...levels, ...operations.map(scopeOfOperation)];
}
