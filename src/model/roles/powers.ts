import { listOf, oneOf, optionMistake, optionsOf } from "../declare/option-schemas.ts";
import type { Kind } from "../graph/kind.ts";
import type { Model } from "../graph/model.ts";
import { collectionName, type NamedOperation } from "../graph/scopes.ts";
import type { Grant } from "./grant.ts";
import { GRANTABLE } from "./permissions.ts";
import type { RoleDeclaration } from "./role.ts";

export const MANAGED = ["members", "keys", "webhooks"] as const;

/** What a role can be allowed to manage, besides entities. */
export type Managed = (typeof MANAGED)[number];

/** A role that may do everything is declared as this. */
export const EVERYTHING = "*";

/** A role as the application writes it. */
export type WrittenRole = typeof EVERYTHING | (RoleDeclaration & { readonly manage?: readonly Managed[] });

/** A role with `"*"` and `manage` spelled out as ordinary grants. */
export interface Powers {
  readonly grants: RoleDeclaration;
  readonly manages: readonly Managed[];
  readonly isEverything: boolean;
}

/** What the application has, as far as it decides what a role means. */
export interface RoleSetting {
  /** The kind of the application's members, if it has any. */
  readonly members?: Kind | undefined;
  operations(): readonly NamedOperation[];
}

export function powersOf(model: Model, written: WrittenRole, { members, operations }: RoleSetting): Powers {
  if (written === EVERYTHING) return { grants: grantAll(model, operations()), manages: MANAGED, isEverything: true };
  const { manage: manages = [], ...grants } = written;
  if (!members || !manages.includes("members")) return { grants, manages, isEverything: false };
  const subject = collectionName(members);
  const managing: Grant[] = [...[grants[subject] ?? []].flat(), { can: ["write"] }];
  return { grants: { ...grants, [subject]: managing }, manages, isEverything: false };
}

function grantAll({ kinds }: Model, operations: readonly NamedOperation[]): RoleDeclaration {
  const grants: Record<string, Grant> = {};
  for (const kind of kinds)
    grants[collectionName(kind)] = { can: GRANTABLE, actions: Object.keys(kind.lifecycle?.actions ?? {}) };
  for (const [subject, declared] of Map.groupBy(operations, ({ subject }) => subject))
    grants[subject] = { ...grants[subject], operations: declared.map(({ name }) => name) };
  return grants;
}

const MANAGE = optionsOf('{ manage: ["keys"] }', {}, { manage: listOf('["keys"]', oneOf("ability", [...MANAGED])) });

export function manageMistake(manage: unknown): string | undefined {
  return optionMistake(MANAGE, { manage });
}
