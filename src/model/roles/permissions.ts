import { ABILITIES, type Method, offers, REQUIRED_OPERATIONS } from "../declare/options/operations.ts";
import type { Kind } from "../graph/kind.ts";
import type { Level } from "../graph/scopes.ts";

/** `share` has an effect only on the kinds that the application lists under `shares`. */
export const GRANTABLE = [...ABILITIES, "share"] as const;

export type Ability = (typeof GRANTABLE)[number];

/** One thing that a caller may do with a kind. A scope's level grants a whole class of them, and a role each by itself. */
export type Permission = Ability | `action ${string}`;

export const READING = ["get", "list", "aggregate", "history"] as const satisfies Ability[];

export function levelOf(permission: Permission): Level {
  if (READING.some((one) => one === permission)) return "read";
  return ["purge", "createInAnyState", "share"].includes(permission) ? "admin" : "write";
}

/** Where a method needs other permissions than the operations that it needs to be offered. */
const EXCEPTIONS: Partial<Record<Method, readonly Permission[]>> = {
  findById: ["get"],
  findManyById: ["get"],
  query: ["list"],
  // It needs `create` only for an entry that finds no entity.
  upsertMany: ["update"],
  restore: ["restore"],
  purge: ["purge"],
};

/** What a call needs, by its method and its second argument. A finder needs what a list does. */
export function permissionsFor(method: string, second?: unknown): readonly Permission[] {
  if (method === "act") return [`action ${String(second)}`];
  return EXCEPTIONS[method as Method] ?? REQUIRED_OPERATIONS[method as Method] ?? ["list"];
}

/** All that can be done with the kind, whoever asks. */
export function offeredPermissions(kind: Kind): Permission[] {
  const isOffered: Partial<Record<Ability, boolean>> = {
    restore: offers(kind, "restore"),
    purge: offers(kind, "purge"),
    bulk: offers(kind, "updateMany") || offers(kind, "deleteMany"),
    createInAnyState:
      offers(kind, "create") && (kind.lifecycle !== undefined || Object.keys(kind.sequences).length > 0),
  };
  const actions = offers(kind, "act") ? Object.keys(kind.lifecycle?.actions ?? {}) : [];
  return [
    ...ABILITIES.filter((ability) => isOffered[ability] ?? !kind.withheld.some((one) => one === ability)),
    ...actions.map((action) => `action ${action}` as const),
  ];
}

export function nameOfPermission(permission: Permission): string {
  return permission.replace("action ", "");
}
